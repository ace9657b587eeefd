"""How a run was made and how it scores, for those who ask."""

from __future__ import annotations

import numpy as np
import pandas as pd

from aco_core.engine.edits import Merge
from aco_core.engine.settings import SETTINGS, TUNABLE
from aco_core.engine.snapshot import Result
from aco_core.phrases import counted, listed, one_line, rounded
from aco_core.preparation.choices import SCALES
from aco_core.preparation.dataset import Dataset
from aco_core.results.library_scores import SILHOUETTE_SAMPLE
from aco_core.results.run import Run
from aco_core.results.words import choice_of_k
from aco_core.studies.run_verdicts import verdict

MOST_KNOWN_CLASSES = 50
NAMED_COLUMNS = 25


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
