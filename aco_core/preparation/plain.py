"""From a Table to a Dataset: columns, missing cells, scaling and the label."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import pandas as pd

from aco_core import limits
from aco_core.arrays import Floats, Labels, frozen
from aco_core.engine.checks import as_points
from aco_core.errors import InputError
from aco_core.phrases import all_names, counted, names, quoted
from aco_core.preparation.choices import MISSING, SCALES, check_columns, one_of
from aco_core.preparation.dataset import Dataset, Preparation
from aco_core.preparation.findings import Finding, Kind
from aco_core.preparation.transform import Encoding, Transform
from aco_core.tables.base_table import BaseTable
from aco_core.tables.levels import level_text
from aco_core.tables.roles import Role

_OUR_CLUSTERS = re.compile(r"cluster( \(new\))*")
UNEVEN_SPREAD = 10
"""With one column's deviation this many times another's, the narrow one hardly counts."""


def prepare(
    table: BaseTable,
    columns: Sequence[str] | None,
    scale: str | None,
    missing: str,
    label: str | None,
) -> Dataset:
    scale, missing = one_of("scale", scale or "none", SCALES), one_of("missing", missing, MISSING)
    chosen = default_columns(table, label) if columns is None else columns
    chosen = [chosen] if isinstance(chosen, str) else list(dict.fromkeys(chosen))
    _check_columns(table, chosen, label)
    findings = _role_findings(table, chosen, label)

    values = table.frame[chosen].to_numpy(np.float64, copy=True)
    gaps = np.isnan(values)
    rows, gappy_rows = np.arange(len(values)), tuple(np.flatnonzero(gaps.any(axis=1)).tolist())
    gappy = tuple(name for name, has_gap in zip(chosen, gaps.any(axis=0), strict=True) if has_gap)
    medians = np.nanmedian(values, axis=0)[None] if missing == "median" else None
    if gappy and medians is not None:
        values = np.where(gaps, medians, values)
        sentence = f"Filled {counted(int(gaps.sum()), 'cell')} of {names(gappy)} with the median."
        findings.append(
            Finding(Kind.FILLED_CELLS, sentence, gappy, gappy_rows, {"missing": "drop"})
        )
    elif gappy:
        rows = np.flatnonzero(~gaps.any(axis=1))
        if not len(rows):
            raise InputError(
                f"Every row has a missing cell in {names(gappy)}. "
                "Deselect such a column, or fill missing cells with the median."
            )
        sentence = (
            f"Dropped {counted(len(gappy_rows), 'row')} with a missing cell in {names(gappy)}."
        )
        findings.append(
            Finding(Kind.DROPPED_ROWS, sentence, gappy, gappy_rows, {"missing": "median"})
        )
        values = values[rows]
    unscaled = frozen(as_points(values))
    transform = Transform(_encodings(unscaled, chosen, scale, findings), missing, medians)
    labels, label_names = known_classes(table.frame[label].iloc[rows]) if label else (None, [])
    return Dataset(
        points=unscaled if scale == "none" else frozen(transform.points_of(unscaled)),
        unscaled=unscaled,
        rows=frozen(rows),
        table=table,
        preparation=Preparation(tuple(chosen), scale, missing, label),
        title=table.name,
        k=len(label_names) or None,
        labels=labels,
        label_names=label_names,
        notes=[finding.sentence for finding in findings],
        findings=tuple(findings),
        transform=transform,
    )


def default_columns(table: BaseTable, label: str | None = None) -> list[str]:
    numeric = [name for name in table.numeric_columns if name != label]
    return [name for name in numeric if not _unfit(table, name)] or numeric


def _unfit(table: BaseTable, name: str) -> str | None:
    """Why a column is not clustered by default, in words that hold for several too."""
    if name not in table.numeric_columns:
        return "text, not numbers"
    if name in table.roles.identifiers:
        return "an identifier, not a measurement"
    if name in table.roles.mostly_empty:
        return "most cells are missing"
    if table.declared(name).role in (Role.CLASS, Role.IGNORED):
        return "as the file declares"
    cells = table.frame[name]
    if _OUR_CLUSTERS.fullmatch(name) and cells.dropna().isin(range(1, limits.CLUSTERS + 1)).all():
        return "the result of an earlier clustering"
    return None


def _check_columns(table: BaseTable, chosen: list[str], label: str | None) -> None:
    check_columns(chosen if label is None else [*chosen, label], list(table.frame))
    if not table.numeric_columns:
        raise InputError(
            f"The table has no numeric column to cluster ({table.reading.describe()}). "
            "To cluster its categories, use analyse."
        )
    if text := [name for name in chosen if name not in table.numeric_columns]:
        raise InputError(f"{table.first_word(text[0])} It can be a label, but cannot be clustered.")
    if not chosen:
        raise InputError("Choose at least one numeric column to cluster.")
    limits.check_selected(len(chosen))
    table.check_sizes(chosen)


def _role_findings(table: BaseTable, chosen: list[str], label: str | None) -> list[Finding]:
    findings = []
    reasons = defaultdict(list)
    for name in table.frame:
        if name not in chosen:
            reason = "the known classes" if name == label else _unfit(table, name)
            reasons[reason or "not chosen"].append(name)
    for reason, left in reasons.items():
        fit = [name for name in left if name in table.numeric_columns and name != label]
        reason = (
            reason.replace("an identifier, not a measurement", "identifiers")
            if left[1:]
            else reason
        )
        sentence = f"Left out {all_names(left)}: {reason}."
        overrule = {"columns": [*chosen, *fit]} if fit else {}
        findings.append(Finding(Kind.LEFT_OUT, sentence, tuple(left), overrule=overrule))
    if found := tuple(name for name in table.roles.class_codes if name in chosen):
        sentence = f"{names(found)} may be {'class codes' if found[1:] else 'a class code'}. "
        sentence += f"If so, make {'one' if found[1:] else 'it'} the label column."
        findings.append(
            Finding(Kind.DOUBTFUL_ROLE, sentence, found, (), {"label": found[0]}, False)
        )
    return findings


def _encodings(
    values: Floats, columns: list[str], scale: str, findings: list[Finding]
) -> tuple[Encoding, ...]:
    # The range is exactly zero for a constant column; its deviation may be rounding noise.
    ranges = np.ptp(values, axis=0)
    deviations = values.std(axis=0)
    varies = (ranges > 0) & (deviations > 0)
    if constant := tuple(name for name, moves in zip(columns, varies, strict=True) if not moves):
        sentence = "are constant, so they have" if constant[1:] else "is constant, so it has"
        sentence = f"{names(constant)} {sentence} no effect on the clusters."
        others = [name for name in columns if name not in constant]
        findings.append(Finding(Kind.CONSTANT, sentence, constant, overrule={"columns": others}))
    if scale == "none":
        if varies.any() and deviations[varies].max() > UNEVEN_SPREAD * deviations[varies].min():
            widest = columns[deviations.argmax()]
            sentence = (
                f"The columns are on very different scales, so {quoted(widest)} outweighs the "
                "others. Standardise them to give each the same say."
            )
            findings.append(
                Finding(Kind.UNEVEN_SCALES, sentence, (widest,), (), {"scale": "standard"})
            )
        return tuple(map(Encoding, columns))
    standard = scale == "standard"
    offsets = values.mean(axis=0) if standard else values.min(axis=0)
    spreads = np.where(varies, deviations if standard else ranges, 0.0)
    return tuple(
        Encoding(name, offset=float(offset), spread=float(spread))
        for name, offset, spread in zip(columns, offsets, spreads, strict=True)
    )


def known_classes(column: pd.Series) -> tuple[Labels, list[str]]:
    codes, values = pd.factorize(column, sort=True)
    titles = [level_text(value) for value in values]
    if (codes < 0).any():
        codes = np.where(codes < 0, len(titles), codes)
        titles.append("(missing)")
    return frozen(codes.astype(np.int32)), titles
