"""From a Table to a Dataset with every choice made, and a finding for each."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np

from aco_core import limits
from aco_core.arrays import Floats, Indices
from aco_core.engine.checks import as_points
from aco_core.errors import InputError
from aco_core.phrases import amount, counted, listed, names, quoted
from aco_core.preparation import extremes, missing_codes
from aco_core.preparation.assembly import assemble
from aco_core.preparation.choices import AUTO, Choices, check_columns
from aco_core.preparation.column_roles import CLUSTERABLE, RoleJudge
from aco_core.preparation.dataset import Dataset
from aco_core.preparation.findings import ColumnRole, Finding, Kind
from aco_core.preparation.selection import role_findings, select_columns
from aco_core.preparation.transform import DONORS, Encoding, Transform
from aco_core.preparation.weights import row_weights, weights_finding
from aco_core.progress import Progress, Steps
from aco_core.tables.base_table import BaseTable
from aco_core.tables.roles import Role

FEWEST_ROWS = 3
LEAST_DIVERSITY = 0.25
"""A rarer answer is scaled as if two rows differed this often, or it would outweigh all else."""
NAMED_OUTLIERS = 3


def prepare_automatically(table: BaseTable, choices: Choices) -> Steps[Dataset]:
    return _Preparer(table, choices).steps()


class _Preparer:
    def __init__(self, table: BaseTable, choices: Choices) -> None:
        self.table, self.choices = table, choices
        self.judge = RoleJudge(table, choices)
        self.roles: dict[str, ColumnRole] = {}
        self.encodings: dict[str, Encoding] = {}
        self.findings: list[Finding] = []

    def steps(self) -> Steps[Dataset]:
        table, columns = self.table, list(self.table.frame.columns)
        check_columns(self.choices.named_columns(), columns)
        _check_rows(len(table.frame), "The table has")
        for done, column in enumerate(columns):
            yield Progress(0.5 * done / len(columns), "Looking at the columns")
            self.roles[column] = self.judge.role_of(column)
        weights = row_weights(table, self.choices.weight)
        codes = self._find_codes()
        self._select(codes)
        self._note_codes(codes)

        transform = Transform(tuple(self.encodings.values()), self.choices.missing)
        values = transform.read(table.frame)
        usable = self._usable_rows(transform, values)
        distances = np.zeros((len(usable), len(transform.encodings)))
        for done, block in enumerate(transform.blocks):
            yield Progress(0.5 + 0.4 * done / len(self.encodings), "Looking for outliers")
            distances[:, done] = self._judge_extremes(
                transform.encodings[done], values[usable, block.start]
            )
        outliers = self._set_aside(usable, distances)
        rows = np.setdiff1d(usable, outliers)
        if self.choices.weight is not None and weights is not None:
            self.findings.append(weights_finding(self.choices.weight, weights))
            rows = rows[weights[rows] > 0]
            _check_rows(len(rows), f"{quoted(self.choices.weight)} gives weight to")
            weights = weights[rows]
        fitted = values[rows]

        yield Progress(0.9, "Scaling")
        scaled = [
            self._with_scale(encoding, fitted[:, block], weights)
            for encoding, block in zip(self.encodings.values(), transform.blocks, strict=True)
        ]
        self._note_scales()
        donors = self._donors(fitted)
        transform = Transform(tuple(scaled), self.choices.missing, donors)
        return assemble(table, self.choices, self.roles, transform, outliers, self.findings)

    def _note(
        self,
        kind: Kind,
        sentence: str,
        columns: Any,
        overrule: dict[str, Any],
        rows: Any = (),
        sure: bool = True,
    ) -> None:
        found = Finding(kind, sentence, tuple(columns), tuple(map(int, rows)), overrule, sure)
        self.findings.append(found)

    def _numbers(self, column: str) -> Floats:
        numbers: Floats = self.table.frame[column].to_numpy(np.float64, na_value=np.nan)
        return numbers

    def _find_codes(self) -> dict[str, list[missing_codes.Code]]:
        numeric = [c for c, r in self.roles.items() if r.role in CLUSTERABLE and not r.levels]
        given = self.choices.missing_codes
        codes = missing_codes.find_codes({c: self._numbers(c) for c in numeric if c not in given})
        return codes | {
            c: [missing_codes.Code(v, True) for v in given[c]] for c in numeric if c in given
        }

    def _select(self, codes: dict[str, list[missing_codes.Code]]) -> None:
        candidates, filled = {}, {}
        for column, role in self.roles.items():
            if role.role in CLUSTERABLE:
                own = tuple(code.value for code in codes.get(column, []))
                candidates[column] = Encoding(column, role.role, role.levels, own)
                cells = candidates[column].read(self.table.frame[column])
                filled[column] = float((~np.isnan(cells[:, 0])).mean())
        # In a table that is sparse throughout, the fuller columns still have something to say.
        enough = min(0.5, max(filled.values(), default=0) / 1.5)
        for column, share in filled.items():
            asked = self.choices.wants(column) or column in self.choices.roles
            if not share or (share < enough and not asked):
                self.roles[column] = ColumnRole(Role.IGNORED, "most cells are missing")
        clustered = select_columns(self.roles, self.choices)
        self.findings += role_findings(self.roles, clustered, self.judge.can_cluster)
        if not clustered:
            reasons = " ".join(finding.sentence for finding in self.findings[:4])
            raise InputError(f"The table has nothing to cluster. {reasons}")
        limits.check_selected(len(clustered))
        self.encodings = {column: candidates[column] for column in clustered}
        self.table.check_sizes(c for c, e in self.encodings.items() if not (e.codes or e.levels))

    def _note_codes(self, codes: dict[str, list[missing_codes.Code]]) -> None:
        columns_of: dict[missing_codes.Code, list[str]] = defaultdict(list)
        for column, found in codes.items():
            for code in found:
                columns_of[code].append(column)
        for (value, sure), columns in columns_of.items():
            cells = np.column_stack([self._numbers(column) == value for column in columns])
            sentence = (
                f"Took {value:.15g} for a code that means “missing” in {names(columns)} "
                f"({counted(int(cells.sum()), 'cell')}){'' if sure else '; check that'}."
            )
            overrule: dict[str, Any] = {"missing_codes": {column: [] for column in columns}}
            rows = np.flatnonzero(cells.any(axis=1))
            self._note(Kind.MISSING_CODE, sentence, columns, overrule, rows, sure)
        plain = [c for c, e in self.encodings.items() if not e.levels and c not in codes]
        if odd := [c for c in plain if missing_codes.has_odd_zeros(self._numbers(c))]:
            sentence = f"Kept the zeros in {names(odd)}, but they may mean “missing”; check that."
            overrule = {"missing_codes": {column: [0] for column in odd}}
            self._note(Kind.MISSING_CODE, sentence, odd, overrule, sure=False)

    def _usable_rows(self, transform: Transform, values: Floats) -> Indices:
        usable, gaps = transform.usable_rows(values), transform.gaps(values)
        columns, missing = np.array(list(self.encodings), object), self.choices.missing
        dropped = np.setdiff1d(np.arange(len(values)), usable)
        if len(dropped):
            where = columns[gaps[dropped].any(axis=0)].tolist()
            why = f"a missing cell in {names(where)}" if missing == "drop" else "most cells missing"
            sentence = f"Left out {counted(len(dropped), 'row')} with {why}."
            self._note(Kind.DROPPED_ROWS, sentence, where, {"missing": "median"}, dropped)
            _check_rows(len(usable), f"{sentence} That leaves")
        if (gaps := gaps[usable]).any():
            where = columns[gaps.any(axis=0)].tolist()
            how = "with the median" if missing == "median" else "from the most similar row"
            sentence = f"Filled {counted(int(gaps.sum()), 'missing cell')} of {names(where)} {how}."
            self._note(
                Kind.FILLED_CELLS, sentence, where, {"missing": "drop"}, usable[gaps.any(axis=1)]
            )
        if empty := columns[gaps.all(axis=0)].tolist():
            raise InputError(f"The rows that have enough cells have none in {names(empty)}.")
        return usable

    def _judge_extremes(self, encoding: Encoding, values: Floats) -> Floats | float:
        """Give a measurement its log scale, if any, and say how far out each value then is."""
        if encoding.role is not Role.MEASUREMENT:
            return 0.0
        present = as_points(values[~np.isnan(values), None])[:, 0]
        wanted = self.choices.log.get(encoding.column)
        if wanted or (
            wanted is None and self.choices.scale == AUTO and extremes.has_long_tail(present)
        ):
            tail = extremes.log_scale(present)
            self.encodings[encoding.column], values = replace(encoding, tail=tail), tail(values)
        return extremes.far_out(values) if self.choices.outliers == AUTO else 0.0

    def _set_aside(self, usable: Indices, distances: Floats) -> Indices:
        farthest = distances.max(axis=1)
        found = extremes.outlying_rows(farthest)
        if len(found):
            columns = np.array(list(self.encodings), object)[distances.argmax(axis=1)]
            examples = [
                f"row {usable[at] + 1} ({quoted(columns[at])} is "
                f"{amount(self.table.frame[columns[at]].iloc[usable[at]])})"
                for at in found[np.argsort(-farthest[found], kind="stable")[:NAMED_OUTLIERS]]
            ]
            more = [f"{len(found) - len(examples):,} more"] if len(found) > len(examples) else []
            sentence = (
                f"Set {counted(len(found), 'outlier')} aside, then marked and placed in the "
                f"nearest group: {listed(examples + more)}."
            )
            where = dict.fromkeys(columns[found].tolist())
            self._note(Kind.OUTLIERS, sentence, where, {"outliers": "keep"}, usable[found])
        return usable[found]

    def _with_scale(self, encoding: Encoding, values: Floats, weights: Floats | None) -> Encoding:
        filled = ~np.isnan(values[:, 0])
        values, scale = encoding.scaled(values[filled]), self.choices.scale
        if not len(values) or np.ptp(values, axis=0).max() == 0:
            return replace(encoding, spread=0.0)
        if scale == "none":
            return encoding
        if scale == "minmax":
            return replace(encoding, offset=float(values.min()), spread=float(np.ptp(values)))
        means, variances = _moments(values, None if weights is None else weights[filled])
        if encoding.shares:
            least = LEAST_DIVERSITY / 2 if len(encoding.shares) == 1 else LEAST_DIVERSITY
            return replace(encoding, spread=max(float(variances.sum()), least) ** 0.5)
        return replace(encoding, offset=float(means[0]), spread=float(np.sqrt(variances[0])))

    def _note_scales(self) -> None:
        if logged := [column for column, encoding in self.encodings.items() if encoding.tail]:
            sentence = (
                f"Put {names(logged)} on a log scale, so that a few very large values "
                "do not decide the groups."
            )
            self._note(Kind.LONG_TAIL, sentence, logged, {"log": dict.fromkeys(logged, False)})
        if self.choices.scale != "none" and len(self.encodings) > 1:
            sentence = "Scaled the columns, so that each has the same say whatever its unit."
            self._note(Kind.SCALING, sentence, self.encodings, {"scale": "none"})

    def _donors(self, fitted: Floats) -> Floats | None:
        if self.choices.missing == "drop":
            return None
        known = ~np.isnan(fitted)
        if self.choices.missing == "median":
            return np.ma.median(np.ma.masked_array(fitted, ~known), axis=0).filled(0)[None]
        evenly = np.linspace(0, len(fitted) - 1, min(len(fitted), DONORS)).astype(np.intp)
        return fitted[np.union1d(evenly, known.argmax(axis=0))]  # no column is without a donor


def _moments(values: Floats, weights: Floats | None) -> tuple[Floats, Floats]:
    """The mean and variance of each column."""
    means = np.average(values, axis=0, weights=weights)
    return means, np.average((values - means) ** 2, axis=0, weights=weights)


def _check_rows(rows: int, lead: str) -> None:
    if rows < FEWEST_ROWS:
        raise InputError(
            f"{lead} only {counted(rows, 'row')}: too few to look for groups, "
            f"which takes at least {FEWEST_ROWS}."
        )
