"""How a run was made and how it scores, for those who ask."""

from __future__ import annotations

import numpy as np
import pandas as pd

from aco_core.engine.edits import Merge
from aco_core.engine.lines import ENOUGH_AGREEING, MOST_LINES
from aco_core.engine.settings import SETTINGS, TUNABLE
from aco_core.engine.snapshot import Result
from aco_core.phrases import counted, listed, one_line, rounded
from aco_core.preparation.choices import SCALES
from aco_core.preparation.dataset import Dataset
from aco_core.results.run import Run
from aco_core.results.words import choice_of_k
from aco_core.studies.scores import SILHOUETTE_SAMPLE, centroid_index, found_in, gap, is_hit

MOST_KNOWN_CLASSES = 50
NAMED_COLUMNS = 25
NEAR_THE_BEST = 0.01
"""Further off, well placed centroids hide misplaced points, and are nothing to praise."""


def method_lines(run: Run, is_technical: bool = True) -> list[str]:
    """Unless it `is_technical`, without settings and scores."""
    data, own = run.data, run.result.params.description
    columns = listed([one_line(column, 60) for column in data.columns], NAMED_COLUMNS)
    search = "A colony of artificial ants" if own.has_ants else own.title
    aim = f"the grouping that keeps {data.nouns} nearest to their group's average"
    credit = [f"Data: {one_line(data.credit)}."] if data.credit else []
    counting = f"Figures count every {data.noun} that has a group, and leave empty cells out."
    if not is_technical:
        summaries = run.description.summaries.values()
        labels = listed([one.label.text for one in summaries if one.is_clustered], 8)
        lines = [f"{search} searched for {aim}.", f"It looked at {labels}.", *edit_lines(run)]
        return [*lines, counting, *credit]
    return [
        f"{search} searched for {aim}.",
        f"Columns: {columns}. Scaling: {_scaling(data)}.",
        *filter(None, [choice_of_k(run)]),
        *["W, the scores and the centroids are those of the sample."] * bool(data.rest),
        f"{settings_line(run.searched)}. {verdict(data, run.searched)}",
        *edit_lines(run),
        *["The scores and the centroids are those of the groups as they are now."]
        * bool(run.edits),
        f"{counting} Each rule was tested on every third {data.noun} of each group, and fitted on "
        "the others.",
        *credit,
    ]


def edit_lines(run: Run) -> list[str]:
    """What was done by hand, in order. The numbers are those that the groups had at the time."""
    lines = []
    while before := run.before_last_edit:
        edit, sizes = run.edits[-1], [counted(size, run.data.noun) for size in before.sizes]
        if isinstance(edit, Merge):
            groups = listed([f"{group + 1} ({sizes[group]})" for group in edit.groups], 12)
            lines.append(f"By hand, groups {groups} were merged into one.")
        else:
            parts = f"{run.sizes[edit.group]:,} and {run.sizes[-1]:,}"
            lines.append(
                f"By hand, group {edit.group + 1} ({sizes[edit.group]}) was split into {parts}."
            )
        run = before
    return lines[::-1]


def _scaling(data: Dataset) -> str:
    encodings = [feature.encoding for feature in data.features]
    scaling = SCALES[data.preparation.scale].lower()
    if any(encoding.stretch != 1 for encoding in encodings):
        scaling = "by the spread within the groups"
    logged = [one_line(encoding.column, 60) for encoding in encodings if encoding.tail]
    return scaling + f", after a log scale for {listed(logged)}" * bool(logged)


def score_rows(run: Run) -> list[tuple[str, str, str]]:
    """The title, value and meaning of each score."""

    def value(name: str, spelling: str = "") -> str:
        score = run.scores[name]
        return (
            "undefined"
            if score is None
            else format(score, spelling)
            if spelling
            else rounded(score, 5)
        )

    scaled = "" if run.data.preparation.scale == "none" else ", on the scaled columns"
    sampled = (
        f", on {SILHOUETTE_SAMPLE:,} sampled rows"
        if len(run.data.points) > SILHOUETTE_SAMPLE
        else ""
    )
    rows = [
        (
            "Explained",
            value("explained", ".1%"),
            "The share of all spread that lies between groups.",
        ),
        ("Within, W", value("w"), f"Spread inside the groups{scaled}. Lower is better."),
        ("Between, B", value("b"), f"Spread between the groups{scaled}. W + B is fixed."),
        ("Silhouette", value("silhouette", ".2f"), f"1 is far apart, 0 is touching{sampled}."),
    ]
    if run.data.labels is not None:
        meaning = "1 matches the known classes, 0 is chance."
        rows.append(("Adjusted Rand", value("adjusted_rand", ".2f"), meaning))
    return rows


def cross_table(run: Run) -> pd.DataFrame | None:
    """Rows of each known class in each group, unless there are too many classes to show."""
    known, classes = run.data.labels, run.data.label_names
    if known is None or len(classes) > MOST_KNOWN_CLASSES:
        return None
    counts = np.zeros((run.k, len(classes)), int)
    np.add.at(counts, (run.result.labels, known), 1)
    return pd.DataFrame(counts, index=run.titles, columns=classes)


def verdict(data: Dataset, result: Result, for_learners: bool = False) -> str:
    """The closing line of a run: W, the gap to the reference and the centroid index.

    In place of the index, learners hear when W was reached.
    """
    ending = "Finished" if result.finished else "Stopped"
    line = f"{ending} after {counted(result.iterations, 'iteration')}: W = {rounded(result.w)}"
    reference = data.reference_for(result.params.k)
    if reference is None:
        share = f"{result.explained:.1%}" if result.inertia else "an undefined share"
        line += f", which explains {share} of the spread."
        line += "" if result.lines else " No best W is known to compare with."
    elif is_hit(result.w, reference):
        line += ", the best known." if for_learners else ", the best known (gap 0%)."
    else:
        line += f", {rounded(100 * gap(result.w, reference), 2)}% above the best known."
    line += f" {agreement(result)}" if result.lines else ""
    if for_learners:
        has_gone_on = result.params.description.has_ants and result.finished and not result.lines
        if has_gone_on and (last_gain := found_in(result)) < result.iterations:
            line += f" W last fell in iteration {last_gain}."
        return line
    if data.true_centroids is not None and len(data.true_centroids) == result.params.k:
        if index := centroid_index(result.centroids, data.true_centroids):
            line += f" Centroid index {index}: {counted(index, 'cluster')} misplaced."
        elif reference is None or gap(result.w, reference) < NEAR_THE_BEST:
            line += " Centroid index 0: one centroid per true class."
    return line


def agreement(result: Result) -> str:
    """What the lines of a thorough search say about whether more effort would pay."""
    same, lines = result.agreeing_lines, len(result.lines)
    count = f"{same} of {counted(lines, 'independent line')} of search ended at this W"
    if same >= ENOUGH_AGREEING:
        return f"{count}, so more effort is unlikely to pay."
    if not result.finished or lines < MOST_LINES:
        return f"{count}; the search ended before it could tell whether more effort would pay."
    spread = rounded(100 * gap(float(np.median(result.lines)), result.w), 2)
    return (
        f"{count}, and the typical line {spread}% above it. "
        "More ants or another seed may find a slightly lower one."
    )


def settings_line(result: Result) -> str:
    params = result.params
    parts = [params.title, f"K = {params.k}"]
    if params.description.has_ants:
        parts += [
            SETTINGS[name].stated(getattr(params, name))
            for name in TUNABLE
            if params.description.uses(name)
        ]
        parts += [
            f"{SETTINGS[name].title} {SETTINGS[name].spelled(value)}"
            for name, value in params.choices().items()
            if name in SETTINGS and name not in ("k", *TUNABLE)
        ]
        parts += [] if params.align else ["no alignment"]
    parts += [] if result.init is None else ["given starting centroids"]
    parts.append(f"seed {result.seed}")
    parts += [change.describe() for change in result.changes]
    return ", ".join(parts)
