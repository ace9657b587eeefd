"""How a file was read, and the ways to correct that."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape
from typing import Any

import streamlit as st

from aco_core.reading.locating.notes import MAY_BE_TRANSPOSED
from aco_core.reading.options import HIDDEN_ROWS, ORIENTS, TYPES, lines_text
from aco_core.reading.separator_names import SEPARATORS
from aco_core.tables.base_table import BaseTable
from aco_core.tables.glimpse import ShownRow
from aco_core.tables.layout import Part
from aco_ui.visit.tables import read_again
from aco_ui.visit.upload import Upload
from aco_ui.visit.visitor import Visitor

_ENCODINGS = "utf-8 cp1252 utf-16 cp1250 cp1251 mac_roman cp850 cp932 gb18030"
_LONGEST_CELL = 40
_YES_NO = {"yes": True, "no": False}


def correct_reading(
    visitor: Visitor,
    upload: Upload,
    table: BaseTable | None,
    sheets: Sequence[str],
    rows: Sequence[ShownRow],
) -> None:
    """Of the table in use, or of the file that was refused."""
    chosen = reading_options(visitor.widget_key("table"), upload, table, sheets, rows)
    if chosen != upload.options:
        read_again(visitor, chosen)
        st.rerun()


def reading_options(
    key: str,
    upload: Upload,
    table: BaseTable | None,
    sheets: Sequence[str],
    rows: Sequence[ShownRow],
    is_folded: bool = False,
) -> dict[str, Any]:
    """Every guess of the reader, each with a way to overrule it. Returns what is chosen now."""
    fields, above = _Fields(upload, table, key), st.container()
    plain = [row.part for row in rows if row.part != Part.DATA] == [Part.HEADER]
    title = "The file's first and last rows, and what each was taken for"
    box = st.expander(
        "How the file was read" if is_folded else title,
        expanded=not (plain or is_folded) or bool(upload.options),
    )
    with (box if is_folded else above).container(horizontal=True):
        fields.of_the_file(sheets, rows)
    with box:
        if rows:
            st.html(_as_html(rows))
        with st.container(horizontal=True):
            fields.of_the_table()
    chosen = {name: value for name, value in fields.chosen.items() if value or value is False}
    if chosen.get("transpose") != upload.options.get("transpose"):
        chosen.pop("types", None)  # they name columns that may be gone
    return chosen


class _Fields:
    def __init__(self, upload: Upload, table: BaseTable | None, key: str) -> None:
        self.table, self.key = table, key
        self.chosen = dict(upload.options)
        self.guessed: dict[str, Any] = table.reading._asdict() if table else {}

    def of_the_file(self, sheets: Sequence[str], rows: Sequence[ShownRow]) -> None:
        table, guessed = self.table, self.guessed
        layout = table.layout if table else None
        transposed, parts = bool(layout and layout.transposed), [row.part for row in rows]
        if sheets:
            self._choose("sheet", "Sheet", sheets)
        if guessed.get("encoding") or not (table or sheets) or "encoding" in self.chosen:
            self._choose("encoding", "Encoding", _ENCODINGS.split(), accept_new_options=True)
        if guessed.get("separator") or not table:
            self._choose("separator", "Separator", list(SEPARATORS), accept_new_options=True)
        self._choose("decimal", "Decimal mark", ["point", "comma"])
        if guessed.get("header") is not None or not table or transposed:
            found = lines_text(row.line for row in rows if row.part == Part.HEADER)
            hint = f"{found or 0} (guessed)" if table else "guess"
            self._type("header", "Header is in row (0 for none)", hint)
        if guessed.get("format") == "JSON" or "orient" in self.chosen:
            self._choose("orient", "Orient (what the outer keys are)", ORIENTS)
        hides = Part.HIDDEN in parts or (layout and Part.HIDDEN in layout.parts)
        if hides or "hidden_rows" in self.chosen:
            guessed["hidden_rows"] = "skip"
            self._choose("hidden_rows", "Hidden rows", HIDDEN_ROWS)
        if transposed or "transpose" in self.chosen or (table and _may_be_transposed(table)):
            self._transpose(transposed)

    def _transpose(self, transposed: bool) -> None:
        words = {value: word for word, value in _YES_NO.items()}
        self.guessed["transpose"] = words[transposed]
        self.chosen["transpose"] = words.get(self.chosen.get("transpose", ""))
        self._choose("transpose", "Transpose (cases are columns)", list(_YES_NO))
        self.chosen["transpose"] = _YES_NO.get(self.chosen["transpose"])

    def of_the_table(self) -> None:
        self._type("skip_rows", "Rows to leave out", "such as 2, 9-12")
        self._type("keep_rows", "Rows to keep as data", "such as 14")
        given, table = self.chosen.get("types", {}), self.table
        types: dict[str, str] = {}
        for kind in TYPES:
            own = [column for column in given if given[column] == kind]
            others = [
                column
                for column in (table.frame if table else ())
                if table and column not in given and table.is_numeric(column) == (kind == "text")
            ]
            label, key = f"Set the type to {kind} for", f"{self.key}-{kind}"
            picked = st.multiselect(label, [*own, *others], own, key=key, placeholder="columns")
            types |= dict.fromkeys(picked, kind)
        self.chosen["types"] = types

    def _choose(self, name: str, label: str, options: Sequence[str], **more: Any) -> None:
        given, guess = self.chosen.get(name), self.guessed.get(name)
        options = list(dict.fromkeys([*options, *([given] if given else [])]))
        guess = {".": "point", ",": "comma"}.get(guess or "", guess)
        index = options.index(given) if given else None
        hint, key = f"{guess} (guessed)" if guess else "guess", f"{self.key}-{name}"
        self.chosen[name] = st.selectbox(label, options, index, key=key, placeholder=hint, **more)

    def _type(self, name: str, label: str, hint: str) -> None:
        given, key = self.chosen.get(name, ""), f"{self.key}-{name}"
        self.chosen[name] = st.text_input(label, given, key=key, placeholder=hint).strip()


def _may_be_transposed(table: BaseTable) -> bool:
    return len(table.frame.columns) > len(table.frame) or MAY_BE_TRANSPOSED in table.notes


def _as_html(rows: Sequence[ShownRow]) -> str:
    width = max((at + 1 for row in rows for at, cell in enumerate(row.cells) if cell), default=1)
    before = [-1, *(row.line for row in rows)]
    body = "".join(
        _row(row, width, row.line > line + 1) for row, line in zip(rows, before, strict=False)
    )
    return (
        '<div class="aco-glimpse" tabindex="0" role="region" aria-label="Rows of the file">'
        '<table><thead><tr><th scope="col">Line</th><th scope="col">Taken for</th>'
        f'<th scope="col" colspan="{width}">Cells</th></tr></thead>'
        f"<tbody>{body}</tbody></table></div>"
    )


def _row(row: ShownRow, width: int, after_gap: bool) -> str:
    def cell(text: str, columns: int = 1) -> str:
        most = _LONGEST_CELL * min(columns, 3)
        return f'<td colspan="{columns}">{escape(text[:most])}{"…" * (len(text) > most)}</td>'

    line, part, cells = row
    look = {Part.DATA: "", None: "", Part.HEADER: "aco-header"}.get(part, "aco-aside")
    taken = "" if part is None else part.label.capitalize()
    shown = "".join(map(cell, cells[:width])) if any(cells[1:]) else cell(cells[0], width)
    return (
        f'<tr class="{look}{" aco-after-gap" * after_gap}"><th scope="row">{line + 1}</th>'
        f"<td>{taken}</td>{shown}</tr>"
    )
