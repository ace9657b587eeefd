"""An automatic preparation as JSON. A saved run is opened by what was decided, not by the rules."""

from __future__ import annotations

from dataclasses import asdict, replace
from typing import Any

import numpy as np

from aco_core import limits
from aco_core.engine.checks import LARGEST_VALUE
from aco_core.preparation.assembly import assemble
from aco_core.preparation.choices import Choices, check_columns
from aco_core.preparation.column_names import Name
from aco_core.preparation.cycles import Cycle
from aco_core.preparation.dataset import Dataset
from aco_core.preparation.draft import Draft
from aco_core.preparation.entities import LOG_COLUMNS, Aggregation, Entities, Log
from aco_core.preparation.findings import ColumnRole, Finding, Kind
from aco_core.preparation.k_choice import Candidate, KChoice
from aco_core.preparation.multi_select import MOST_OPTIONS
from aco_core.preparation.recoding import Recode, Recoded, Recoding
from aco_core.preparation.transform import Encoding, Tail, Transform
from aco_core.results.saved_members import Members
from aco_core.tables.base_table import BaseTable
from aco_core.tables.roles import Role

Record = dict[str, Any]


def analysis_record(data: Dataset) -> Record | None:
    if not (data.choices and data.transform and data.k_choice):
        return None
    donors = data.transform.donors
    return {
        "choices": data.choices.given(),
        "roles": {column: role._asdict() for column, role in data.roles.items()},
        "encodings": [asdict(encoding) for encoding in data.transform.encodings],
        "donors": 0 if donors is None else len(donors),
        "near_donors": data.transform.near_donors,
        "recodings": [one._asdict() for one in data.recodings],
        "aggregation": data.entities and _aggregation_record(data.entities.aggregation),
        "outliers": data.outliers.rows.tolist() if data.outliers else [],
        "rest": len(data.rest) if data.rest else 0,
        "findings": [vars(finding) for finding in data.findings],
        "candidates": [candidate._asdict() for candidate in data.k_choice.ranked],
        "searched_rows": data.k_choice.rows,
    }


def _aggregation_record(how: Aggregation) -> Record:
    return vars(how) | {"log": how.log and how.log._asdict()}


def _entities(table: BaseTable, record: Record) -> Entities:
    log = record["log"] and Log(**record["log"] | {"amount": _texts(record["log"]["amount"])})
    how = Aggregation(
        str(record["key"]),
        Name(record["key"]).noun,
        log,
        {column: tuple(map(float, codes)) for column, codes in record["averaged"].items()},
        _texts(record["commonest"]),
        {column: _texts(levels) for column, levels in record["ever"].items()},
    )
    check_columns(how.sources([]), list(table.frame))
    return how.apply(table)


def analysed_dataset(table: BaseTable, record: Record, members: Members) -> Dataset:
    choices = Choices.from_mapping(record["choices"])
    # Up to format 3 nothing was recoded or aggregated, and the nearest donor filled a cell.
    recoded = Recoded.of(table, map(_recoding, record.get("recodings", ())))
    records = recoded.table if recoded else table
    entities = _entities(records, record["aggregation"]) if record.get("aggregation") else None
    near_donors = max(int(record.get("near_donors", 0)), 0)
    cases = entities.table if entities else records
    roles = {column: _role(record["roles"][column]) for column in cases.frame}
    transform = Transform(
        tuple(map(_encoding, record["encodings"])), choices.missing, None, near_donors
    )
    check_columns(choices.named_columns(), [*records.frame, *LOG_COLUMNS])
    width, donors = len(transform.features), int(record["donors"])
    rest = np.empty(0, np.intp)
    if record.get("rest"):
        rest = np.flatnonzero(members.array("rest", np.bool_, (len(cases.frame),)))
    limits.check_cells(max(len(cases.frame) - len(rest), donors) * width)
    if choices.missing != "drop":
        stored = members.array(
            "donors", np.float64, (donors, width), gappy=True, largest=LARGEST_VALUE
        )
        transform = replace(transform, donors=stored)
    outliers = np.array(record["outliers"], np.intp)
    findings = tuple(map(_finding, record["findings"]))
    draft = Draft(
        table, choices, entities, roles, transform=transform, outliers=outliers, findings=findings
    )
    data = assemble(replace(draft, recoded=recoded, rest=rest))
    choice = KChoice(tuple(map(_candidate, record["candidates"])), int(record["searched_rows"]))
    return replace(data, k=choice.best.k, k_choice=choice)


def _texts(values: list[Any]) -> tuple[str, ...]:
    return tuple(map(str, values))


def _recoding(record: Record) -> Recoding:
    column, kind, low, separator, options, words = (record[name] for name in Recoding._fields)
    if len(options) > MOST_OPTIONS or not np.isfinite(low):
        raise ValueError("a recoding is impossible")
    texts = _texts(options), _texts(words)
    return Recoding(str(column), Recode(kind), float(low), str(separator), *texts)


def _role(record: Record) -> ColumnRole:
    role, reason, sure, levels = (record[name] for name in ColumnRole._fields)
    return ColumnRole(Role(role), str(reason), bool(sure), _texts(levels))


def _encoding(record: Record) -> Encoding:
    return Encoding(
        str(record["column"]),
        Role(record["role"]),
        _texts(record["levels"]),
        tuple(map(float, record["codes"])),
        Tail(*map(float, record["tail"])) if record["tail"] else None,
        float(record["offset"]),
        float(record["spread"]),
        float(record["stretch"]),
        _cycle(*map(float, record["cycle"])) if record.get("cycle") else None,
    )


def _cycle(period: float, low: float, cut: float) -> Cycle:
    if not 0 < period < np.inf or not np.isfinite([low, cut]).all():
        raise ValueError("a cycle is impossible")
    return Cycle(period, low, cut)


def _finding(record: Record) -> Finding:
    Choices.from_mapping(record["overrule"])
    return Finding(
        Kind(record["kind"]),
        str(record["sentence"]),
        _texts(record["columns"]),
        tuple(map(int, record["rows"])),
        record["overrule"],
        bool(record["sure"]),
        dict(record.get("values", {})),
    )


def _candidate(record: Record) -> Candidate:
    k, w, silhouette, crowd, islands, start = (record[name] for name in Candidate._fields)
    start = start and tuple(tuple(map(float, centroid)) for centroid in start)
    return Candidate(
        int(k), float(w), float(silhouette), crowd and float(crowd), int(islands), start
    )
