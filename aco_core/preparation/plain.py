"""`Table.to_dataset`: a preset of the steps that does only what it is told."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from aco_core import limits
from aco_core.engine.checks import as_points
from aco_core.errors import InputError
from aco_core.preparation import row_steps
from aco_core.preparation.choices import MISSING, SCALES, ZERO, Choices, check_columns, one_of
from aco_core.preparation.dataset import Dataset
from aco_core.preparation.draft import Draft
from aco_core.preparation.findings import Finding, Kind
from aco_core.preparation.pipeline import prepare
from aco_core.preparation.recoding import Recode, Recoded, Recoding
from aco_core.preparation.recoding_step import recoding_findings
from aco_core.preparation.transform import Encoding, Transform
from aco_core.preparation.wording import finding
from aco_core.progress import completed
from aco_core.tables.base_table import BaseTable
from aco_core.tables.roles import Role

_OUR_CLUSTERS = re.compile(r"cluster( \(new\))*")
_SPARSE = "most cells are missing"
UNEVEN_SPREAD = 10
"""With one column's deviation this many times another's, the narrow one hardly counts."""


def prepare_plainly(
    table: BaseTable,
    columns: Sequence[str] | None,
    scale: str | None,
    missing: str,
    label: str | None,
) -> Dataset:
    scale, missing = one_of("scale", scale or "none", SCALES), one_of("missing", missing, MISSING)
    chosen = default_columns(table, label, missing) if columns is None else columns
    chosen = [chosen] if isinstance(chosen, str) else list(dict.fromkeys(chosen))
    choices = Choices(columns=chosen, label=label, scale=scale, missing=missing)
    steps = (
        _take_columns,
        row_steps.drop_incomplete_rows,
        row_steps.note_filled_cells,
        row_steps.read_values,
        row_steps.choose_donors,
        _scale_filled_rows,
    )
    data = completed(prepare(Draft(table, choices), steps))
    points = data.unscaled if scale == "none" else data.points
    return replace(data, points=points, choices=None, k=len(data.label_names) or None)


def _take_columns(draft: Draft) -> Draft:
    table, chosen, label = draft.table, draft.choices.columns or [], draft.choices.label
    _check_columns(table, chosen, label)
    transform = Transform(tuple(map(Encoding, chosen)), draft.choices.missing)
    zeros = [Recoding(column, Recode.ZERO) for column in chosen if draft.choices.missing == ZERO]
    recoded = Recoded.of(table, zeros)
    findings = [*_role_findings(table, chosen, label), *recoding_findings(draft, recoded)]
    return draft.noting(*findings, transform=transform, recoded=recoded)


def default_columns(table: BaseTable, label: str | None = None, missing: str = "drop") -> list[str]:
    numeric = [name for name in table.numeric_columns if name != label]
    harmless = (None, _SPARSE) if missing == ZERO else (None,)
    return [name for name in numeric if _unfit(table, name) in harmless] or numeric


def _unfit(table: BaseTable, name: str) -> str | None:
    """Why a column is not clustered by default, in words that hold for several too."""
    if not table.is_numeric(name):
        return "text, not numbers"
    if name in table.roles.identifiers:
        return "an identifier, not a measurement"
    if name in table.roles.mostly_empty:
        return _SPARSE
    if table.declared(name).role in (Role.CLASS, Role.IGNORED):
        return "as the file declares"
    cells = table.frame[name]
    if _OUR_CLUSTERS.fullmatch(name) and cells.dropna().isin(range(1, limits.CLUSTERS + 1)).all():
        return "the result of an earlier clustering"
    if name.startswith("cluster clarity") and cells.dropna().between(0, 1).all():
        return "the result of an earlier clustering"
    return None


def _check_columns(table: BaseTable, chosen: list[str], label: str | None) -> None:
    check_columns(chosen if label is None else [*chosen, label], list(table.frame))
    if not table.numeric_columns:
        raise InputError(
            f"The table has no numeric column to cluster ({table.reading.describe()}). "
            "To cluster its categories, use analyse."
        )
    if text := [name for name in chosen if not table.is_numeric(name)]:
        raise InputError(f"{table.first_word(text[0])} It can be a label, but cannot be clustered.")
    if not chosen:
        raise InputError("Choose at least one numeric column to cluster.")
    table.check_sizes(chosen)


def _role_findings(table: BaseTable, chosen: list[str], label: str | None) -> list[Finding]:
    findings = []
    reasons = defaultdict(list)
    for name in table.frame.columns.difference(chosen, sort=False):
        reason = "the known classes" if name == label else _unfit(table, name)
        reasons[reason or "not chosen"].append(name)
    for reason, left in reasons.items():
        fit = [name for name in left if table.is_numeric(name) and name != label]
        reason = (
            reason.replace("an identifier, not a measurement", "identifiers")
            if left[1:]
            else reason
        )
        overrule = {"columns": [*chosen, *fit]} if fit else {}
        findings.append(finding(Kind.LEFT_OUT, left, overrule, reason=reason))
    if codes := [name for name in table.roles.class_codes if name in chosen]:
        as_label = {"label": codes[0]}
        findings.append(finding(Kind.DOUBTFUL_ROLE, codes, as_label, sure=False, role=Role.CLASS))
    return findings


def _scale_filled_rows(draft: Draft) -> Draft:
    """Unlike `scale_columns` it counts filled cells. Seeds depend on every bit of its output."""
    values = as_points(draft.transform.filled(draft.values))
    columns, scale = draft.columns, draft.choices.scale
    # The range is exactly zero for a constant column; its deviation may be rounding noise.
    ranges, deviations = np.ptp(values, axis=0), values.std(axis=0)
    varies = (ranges > 0) & (deviations > 0)
    if constant := [name for name, moves in zip(columns, varies, strict=True) if not moves]:
        others = [name for name in columns if name not in constant]
        draft = draft.noting(finding(Kind.CONSTANT, constant, {"columns": others}))
    if scale == "none":
        if varies.any() and deviations[varies].max() > UNEVEN_SPREAD * deviations[varies].min():
            widest = columns[deviations.argmax()]
            return draft.noting(finding(Kind.UNEVEN_SCALES, [widest], {"scale": "standard"}))
        return draft
    offsets = values.mean(axis=0) if scale == "standard" else values.min(axis=0)
    spreads = np.where(varies, deviations if scale == "standard" else ranges, 0.0)
    encodings = tuple(
        Encoding(name, offset=float(offset), spread=float(spread))
        for name, offset, spread in zip(columns, offsets, spreads, strict=True)
    )
    return replace(draft, transform=replace(draft.transform, encodings=encodings))
