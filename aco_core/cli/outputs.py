"""What `run` and `analyse` write and print."""

from __future__ import annotations

import json
import shlex
from collections.abc import Callable
from pathlib import Path
from typing import Any

from aco_core.cli.options import flag, with_flags
from aco_core.files import Content, write_all
from aco_core.phrases import listed, one_line
from aco_core.preparation.findings import Finding
from aco_core.results import method, reproduce, words
from aco_core.results.cards import cards
from aco_core.results.exports import table_export
from aco_core.results.headline import headline
from aco_core.results.own_files import SUFFIX
from aco_core.results.run import Run
from aco_core.results.saved_run import run_bytes
from aco_core.results.slicing import may_be_sliced_finer

Outputs = dict[str, Path]
Maker = Callable[..., bytes]
"""It is given a run, and for slides of new rows their `Waves` too."""
LONGEST_HINT = 100

with_output_flags = with_flags(
    "outputs",
    dict,
    [
        flag(
            "clusters",
            Path | None,
            "--out",
            "-o",
            help="Your table with clusters: .csv, .tsv, .xlsx.",
        ),
        flag("centroids", Path | None, help="The centroids, likewise."),
        flag("pheromone", Path | None, help="Γ, likewise."),
        flag("history", Path | None, help="W by iteration, likewise."),
        flag("snippet", Path | None, help="Python that repeats the run."),
        flag("save", Path | None, help=f"The whole run: {SUFFIX}."),
        flag("report", Path | None, help="An offline report with replay: .html."),
        flag("slides", Path | None, help="Slides with editable charts: .pptx."),
    ],
)


def deliver(run: Run, outputs: Outputs, as_json: bool, documents: dict[str, Maker]) -> None:
    """`documents` makes those outputs that need the interface."""
    makers: dict[str, Maker] = documents | {
        "snippet": lambda run: reproduce.python_snippet(run).encode(),
        "save": run_bytes,
    }
    files: dict[Path, Content] = {
        path: makers[what](run) if what in makers else table_export(run, what).content_for(path)
        for what, path in outputs.items()
    }
    summary = json.dumps(as_record(run)) if as_json else as_text(run)
    write_all(files)
    print(summary)


def as_record(run: Run) -> dict[str, Any]:
    data, result = run.data, run.result
    candidates = data.k_choice.ranked if data.k_choice else ()
    return {
        "data": data.title,
        "headline": headline(run),
        "caveat": words.caveat(run),
        "summary": words.overview(run),
        "per": data.entities and data.entities.aggregation.key,
        "outcome": run.outcome,
        "n": len(data.points),
        "k": run.k,
        "evidence": run.evidence,
        "apart": run.trust.apart,
        "islands": run.trust.islands,
        "stability": run.stability,
        "algorithm": result.params.algorithm,
        "seed": result.seed,
        **run.scores,
        "iterations": result.iterations,
        "lines": result.lines,
        "agreeing_lines": result.agreeing_lines,
        "sizes": run.sizes,
        "shares": run.shares,
        "names": run.titles,
        "cards": [card.as_text() for card in cards(run)],
        "settings": run.searched.params.record(),
        "edits": method.edit_lines(run),
        "reading": data.table.reading._asdict(),
        **data.preparation._asdict(),
        "roles": {column: role.role for column, role in data.roles.items()},
        "notes": data.table.notes + data.notes,
        "findings": [vars(finding) for finding in data.findings],
        "k_candidates": [
            {name: value for name, value in candidate._asdict().items() if name != "start"}
            for candidate in candidates
        ],
        "command": reproduce.command_line(run),
        "features": [feature.name for feature in data.features],
        "centroids": run.means.tolist(),
        "rows": data.rows.tolist(),
        "labels": result.labels.tolist(),
        "groups": run.groups.tolist(),
        "outliers": data.outliers.rows.tolist() if data.outliers else [],
    }


def as_text(run: Run) -> str:
    data = run.data
    notes = [*data.table.notes, *map(_with_hint, words.what_was_done(data))]
    if data.k_choice:
        others = listed([str(other.k) for other in data.k_choice.runners_up(run.searched.params.k)])
        notes.insert(0, f"{words.choice_of_k(run)}{f' Next best for -k: {others}.' * bool(others)}")
    if may_be_sliced_finer(run) and (finer := run.finest_stable()):
        notes.insert(1, f"The finest slicing that is still stable: -k {finer.k}.")
    notes += words.doubtful_units(run)
    notes += run.outcome_by_group.remarks if run.outcome_by_group else []
    lines = [f"{one_line(data.title)} ({data.table.reading.describe()})"]
    lines += [f"{headline(run)}. {words.overview(run)}", ""]
    for card in cards(run):
        lines += [f"Group {card.number}: {card.name} ({card.size})"]
        lines += [*(f"  {line}" for line in card.as_text()), ""]
    lines += [f"Note: {one_line(note)}" for note in notes]
    lines += [method.settings_line(run.searched), method.verdict(data, run.searched)]
    return "\n".join([*lines, *method.edit_lines(run)])


def _with_hint(finding: Finding) -> str:
    words = reproduce.flags(finding.overrule)
    hint = shlex.join(words)
    hint = hint if len(hint) <= LONGEST_HINT else f"{shlex.join(words[:2])} …"
    return f"{finding.sentence} [otherwise: {hint}]" if hint else finding.sentence
