"""Whether a table's cases are its columns, as on a lab's sheet with a column for each sample."""

from __future__ import annotations

import re
from collections import Counter
from enum import Enum, auto
from functools import cached_property

import numpy as np

from aco_core.reading.locating.signs import is_unit
from aco_core.reading.locating.transposing import Transposition
from aco_core.reading.parsing.columns import parse_columns
from aco_core.reading.parsing.looks import Look, look_of, says_no_value
from aco_core.tables.grid import Grid, Row

FEWEST_COLUMNS = 6
_JUDGED_LINES, _JUDGED_COLUMNS, _NAME_LINES = 30, 40, 3
_NEARLY_ALL = 0.8
_OTHER_SCALE = 5
"""The least ratio between the typical values of two rows."""
_NUMBERED = re.compile(r"(\D*?)[\W_]*(\d{1,9})[a-z]?")
_CASES = re.compile(
    r"(sample|specimen|respondent|resp|participant|subject|subj|patient|person|student|customer"
    r"|case|obs|observation|donor|animal|mouse|rat|plant|plot|site|station|well|batch|gsm"
    r"|probe|proband|teilnehmer|befragter?|muestra|encuestado|paciente|amostra|[ée]chantillon"
    r"|r[ée]pondant|sujet|campione|paziente|monster|próbka|образец|проба|样品|样本|試料|サンプル)"
    r"s?([\W_]*(id|no|nr|name|number))?\W*"
)
_INITIALS = ("s", "p", "r", "id")
"""Of samples, participants and respondents; but also of sensors, periods and rounds."""
_OTHER_CASES = re.compile(r"country|region|state|city|town|company|firm|shop|store|product|team")
_GENES = re.compile(r"(gene|transcript|otu|asv)s?([\W_]*(id|name|symbol))?|ens[a-z]{1,4}\d{11}.*")
_VARIABLES = re.compile(
    r"(parameter|param[eè]tre|par[aáâ]metro|variable|variabile|variável|analyte?|attribute|feature"
    r"|measure(ment)?|metric|indicator|property|trait|characteristic|question|element|compound"
    r"|merkmal|messgröße|frage)s?([\W_]*name)?"
)


class Evidence(Enum):
    NONE = auto()
    PLAUSIBLE = auto()
    STRONG = auto()


class Orientation:
    def __init__(self, grid: Grid, whole: Transposition, decimal: str | None) -> None:
        self._decimal = decimal
        self._cases, self._variables = len(whole.columns) - 1, len(whole.lines) - 1
        self._corner = whole.corner(_JUDGED_LINES, _JUDGED_COLUMNS).apply(grid)
        rows = [[cell.strip() for cell in cells.shown()] for cells in self._corner.columns]
        stems = [_stem(row[1:]) for row in rows[:_NAME_LINES]]
        top = next((at for at, stem in enumerate(stems) if _is_case(stem)), 0)
        self._stem, self._names, self._rows = stems[top], rows[top], rows[top + 1 :]
        self._top, self._title = top, self._names[0].casefold()

    @property
    def has_row_names(self) -> bool:
        """Whether the first column stands apart from a numbered series, whatever it holds."""
        return self._stem is not None and _stem([self._title]) != self._stem

    def evidence(self) -> Evidence:
        if not self._names_variables():
            return Evidence.NONE
        if _GENES.fullmatch(self._title) or _GENES.fullmatch(self._rows[-1][0].casefold()):
            return Evidence.PLAUSIBLE  # the genes themselves may be what is to be clustered
        wide = self._cases >= max(2 * self._variables, 8)
        of_variables = bool(_VARIABLES.fullmatch(self._title))
        if _is_case(self._stem) or (self._stem == "" and self._names[1] == "1" and of_variables):
            initial = self._stem in _INITIALS
            if not (self._differ_in_scale or self._rows_of_words):
                return Evidence.PLAUSIBLE if wide and not initial else Evidence.NONE
            if wide and (of_variables or self._title_agrees()):
                return Evidence.STRONG
            plausible = not initial or self._cases > self._variables
        elif of_variables:
            plausible = self._cases > self._variables and self._differ_in_scale
        else:  # above the numbers, words may be a further row of the header
            plausible = wide and any(at > self._rows_of_numbers[0] for at in self._rows_of_words)
        return Evidence.PLAUSIBLE if plausible else Evidence.NONE

    def _title_agrees(self) -> bool:
        """Under "Patient", the rows are the cases, and "Sample 7" is a repeated measurement."""
        if _CASES.fullmatch(self._title) or _OTHER_CASES.fullmatch(self._title):
            return bool(_CASES.fullmatch(self._title)) and self._title.startswith(self._stem or "")
        return self._stem not in _INITIALS or self._title in ("", "id")

    def _names_variables(self) -> bool:
        labels = [row[0] for row in self._rows if row[0] or Look.NUMBER in map(look_of, row)]
        words = {label for label in labels if look_of(label) in (Look.WORD, Look.QUANTITY)}
        named = len(words) >= max(_NEARLY_ALL * len(labels), 2)
        return named and not _is_case(_stem(labels))

    def _rows_mostly(self, *looks: Look) -> list[int]:
        found = []
        for at, row in enumerate(self._rows):
            own = [look_of(cell) for cell in row[1:] if not says_no_value(cell)]
            own = [look for look in own if look not in (Look.EMPTY, Look.MISSING)]
            if 2 * len(own) > len(row) and np.mean([o in looks for o in own]) >= _NEARLY_ALL:
                found.append(at)
        return found

    @cached_property
    def _rows_of_numbers(self) -> list[int]:
        return self._rows_mostly(Look.NUMBER, Look.BOUND, Look.QUANTITY)

    @cached_property
    def _rows_of_words(self) -> list[int]:
        """Of categories beside rows of numbers; not of units, or of a question for each column."""
        rows = {at: self._rows[at] for at in self._rows_mostly(Look.WORD)}
        return [
            at
            for at, (name, *cells) in rows.items()
            if name
            and 1 < len({*cells}) <= len(cells) / 2
            and not all(map(is_unit, filter(None, cells)))
            and self._rows_of_numbers
        ]

    @cached_property
    def _differ_in_scale(self) -> bool:
        """Whether the rows do, and more so than the columns."""
        below, body = self._corner.columns[self._top + 1 :], np.arange(1, self._corner.height)
        named = {str(at): below[at].take(body) for at in self._rows_of_numbers}
        frame = parse_columns(named, self._corner, self._decimal).frame.select_dtypes("number")
        sizes = frame.astype(np.float64).abs()
        powers = np.log10(sizes.where((sizes > 0) & (sizes < np.inf)))
        of_rows = powers.median().dropna()
        if len(of_rows) < 2:
            return False
        of_columns = (powers - of_rows).dropna(how="all").median(axis="columns")
        apart = of_rows.max() - of_rows.min() >= np.log10(_OTHER_SCALE)
        return bool(apart and of_rows.std() > 1.5 * of_columns.std())


def _stem(names: Row) -> str | None:
    """What nearly all these names have before a number of their own: "sample" for "Sample 7"."""
    found = [_NUMBERED.fullmatch(name) for name in {name.casefold() for name in names}]
    stems = Counter(match[1] for match in found if match).most_common(1)
    return stems[0][0] if stems and stems[0][1] >= _NEARLY_ALL * len(names) else None


def _is_case(stem: str | None) -> bool:
    return stem in _INITIALS or bool(_CASES.fullmatch(stem or ""))
