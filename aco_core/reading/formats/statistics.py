"""SPSS and Stata files, with their value labels and declared missing codes."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from aco_core import limits
from aco_core.errors import InputError
from aco_core.phrases import counted, names, number_text, quoted
from aco_core.reading.formats.child import ask
from aco_core.reading.formats.decoding import check_encoding
from aco_core.reading.formats.statistics_times import as_times
from aco_core.tables.cells import Cells
from aco_core.tables.grid import Grid
from aco_core.tables.roles import Declared, Role

# Before version 13 of Stata: the release, the byte order, and two fixed bytes.
_STATA = re.compile(rb"<stata_dta>|[\x68\x69\x6c\x6e-\x73][\x01\x02]\x01")
_BYTES_A_CELL = 48
_ENDINGS = {"SPSS": "sav", "Stata": "dta"}


def statistics_program(content: bytes) -> str | None:
    if content.startswith((b"$FL2", b"$FL3")):
        return "SPSS"
    return "Stata" if _STATA.match(content) else None


def read_variables(
    content: bytes, program: str, encoding: str | None, types: Mapping[str, str]
) -> tuple[Grid, str | None]:
    """Also returns the encoding, if the user set it or the file's own was at fault."""
    if encoding:
        check_encoding(encoding)
    most = limits.in_force()
    cells = min(len(content), most.cells)  # a compressed one may take a single byte
    limits.check_memory(cells // 4)
    answer = ask(
        "variables",
        content,
        _ENDINGS[program],
        encoding,
        most.rows,
        most.cells,
        memory=_BYTES_A_CELL * cells + 3 * len(content),
        convert=lambda message: _Variable(message, types) if "values" in message else message,
    )
    if answer.messages:
        limits.check_shape(*answer.messages[0])
    if answer.out_of_memory:
        raise InputError(f"The {program} file is too large to read, or broken.")
    if answer.failed:
        raise InputError(f"The {program} file is broken or cut off. Save it again, or as CSV.")
    variables, text = answer.messages[1:-1], answer.messages[-1]
    grid = Grid.with_names([v.name for v in variables], [v.cells for v in variables])
    limits.check_shape(grid.height - 1, len(variables))
    grid.declared = {at: v.declared for at, v in enumerate(variables) if v.declared}
    encoding = text["encoding"] and text["encoding"].lower()
    if text["mended"]:
        grid.notes.append(
            f"Some bytes are not valid {encoding}, and were read as Western letters, as in "
            f"{quoted(text['mended'][0])}. If that looks wrong, set the encoding."
        )
    if labelled := [v.name for v in variables if v.declared and v.declared.order]:
        grid.notes.append(f"Read {names(labelled)} by the labels of the values.")
    if coded := [v for v in variables if v.missing]:
        grid.notes.append(
            f"Counted {counted(sum(v.missing for v in coded), 'cell')} of "
            f"{names([v.name for v in coded])} as missing, as the file declares."
        )
    return grid, encoding


class _Variable:
    """Its labels replace its codes if every value has one: not on a scale labelled at the ends."""

    def __init__(self, about: dict[str, Any], types: Mapping[str, str]) -> None:
        self.name, values = about["name"] or "", about["values"]
        # A scale's midpoints are often labelled with a mere dot.
        labels = {code: text for code, text in about["labels"] if re.search(r"\w", str(text))}
        distinct = {value for value in values if value is not None and value != ""}
        absent = {value for value in distinct if _is_declared_missing(value, about)}
        present = distinct - absent
        self.missing = sum(value in absent for value in values) if absent else 0
        self.declared: Declared | None = None
        shown: dict[Any, Any] = {code: _missing_text(code, labels.get(code)) for code in absent}
        if present and all(map(labels.get, present)) and types.get(self.name) != "number":
            shown |= {code: labels[code] for code in present}
            order = tuple(dict.fromkeys(labels[code].strip() for code in sorted(present)))
            self.declared = Declared(Role.ORDERED if about["measure"] == "ordinal" else None, order)
        elif named := [code for code in present & labels.keys() if not isinstance(code, str)]:
            self.declared = Declared(labels=tuple((float(c), labels[c]) for c in sorted(named)))
        if about["single"] and not (self.declared and self.declared.order):  # not 5.099999904632568
            shown |= {v: float(str(np.float32(v))) for v in present if isinstance(v, float)}
        if not (self.declared and self.declared.order):
            shown |= as_times([v for v in present if not isinstance(v, str)], about["format"])
        if title := " ".join(about["title"].split()):
            self.declared = (self.declared or Declared())._replace(title=title)
        self.cells = Cells.of([shown.get(value, value) for value in values])


def _is_declared_missing(value: Any, about: dict[str, Any]) -> bool:
    ranges = [(low, high) for low, high in about["ranges"] if type(low) is type(value)]
    return value in about["tags"] or any(low <= value <= high for low, high in ranges)


def _missing_text(code: Any, label: str | None) -> str:
    """Keeps the code for an export, in words that read back as missing."""
    text = number_text(code) if isinstance(code, float) else str(code)
    return f"missing ({text}: {' '.join(label.split())})" if label else f"missing ({text})"
