"""What a column is called in sentences and charts, and its unit."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from aco_core.errors import InputError
from aco_core.phrases import both_ends, one_line, quoted
from aco_core.preparation.choices import check_columns
from aco_core.preparation.dataset import Dataset
from aco_core.preparation.entities import RECENCY
from aco_core.preparation.recoding import Recode
from aco_core.results.describing import questions
from aco_core.results.describing.series import Series
from aco_core.tables.units import currency_of, unit_of

LONGEST_LABEL, LONGEST_UNIT = 60, 12
FRACTION = "fraction"
"""The unit that shows 0.6 as 60%."""
_BRACKETS = re.compile(r"\s*[(\[]([^()\[\]]*)[)\]]\s*$")
_SUFFIX = re.compile(r"(?<=\w\w)[_ .](mm|cm|km|mg|kg|g|ml|deg|usd|eur|gbp)$")
_COUNT_OF = re.compile(r"^(num|mnt|amt|nb|n|(no\.?|number|amount) of) (?=\w{3})")
_WORD_BREAK = re.compile(r"(?<!\d)_|_(?!\d)|(?<=[a-z])\.(?=[A-Za-z])")
_CAMEL_CASE = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
_IN_FRONT = re.compile(r"(k?)([A-Z]{0,2}[$£€¥₹₩])")
_SPELLED_OUT = {"lat": "latitude", "lon": "longitude", "lng": "longitude"}
_COUNTED = re.compile(
    r"(?i)(.* )?(orders|visits|purchases|calls|items|trips|children)|days since .*"
)


class Label(NamedTuple):
    text: str
    """As it stands within a sentence."""
    unit: str = ""
    is_phrase: bool = False
    """It is a question or a statement, so "high" or "no" cannot stand in front of it."""
    is_clock: bool = False
    is_count: bool = False
    """One has many or few of it, rather than a high or a low one."""

    @property
    def factor(self) -> int:
        return 100 if self.unit == FRACTION else 1

    def with_unit(self, number: str) -> str:
        """
        >>> [Label("", unit).with_unit("-5") for unit in ("£", "k$", "%", "kg", "")]
        ['-£5', '-$5k', '-5%', '-5 kg', '-5']
        """
        if self.unit == FRACTION:
            return f"{number}%"
        if found := _IN_FRONT.fullmatch(self.unit):
            number += "0" * bool(re.search(r"\.\d$", number) and not found[1])
            return f"{'-' * number.startswith('-')}{found[2]}{number.removeprefix('-')}{found[1]}"
        return number + " " * (self.unit not in ("", "%", "°")) + self.unit

    def given(self, text: str | None, unit: str | None) -> Label:
        """With what the user said. An empty unit takes ours away."""
        label = self if unit is None else self._replace(unit=one_line(unit))
        if not text:
            return label
        is_count = self.is_count and bool(_COUNTED.fullmatch(text))
        return label._replace(
            text=one_line(text), is_phrase=len(text.split()) > 4, is_count=is_count
        )


def checked_texts(data: Dataset, texts: object, what: str, longest: int) -> dict[str, str]:
    """Labels or units, by column."""
    if not isinstance(texts, Mapping) or not all(isinstance(t, str) for t in texts.values()):
        raise InputError(f"Give each {what} as text, by its column: {{'column': 'text'}}.")
    check_columns(list(texts), list(dict.fromkeys([*data.cases.frame, *data.table.frame])))
    for column, text in texts.items():
        if len(text.strip()) > longest:
            raise InputError(f"The {what} for {quoted(column)} has more than {longest} characters.")
    return {column: " ".join(text.split()) for column, text in texts.items()}


def suggested_labels(
    data: Dataset, columns: list[str], whole: set[str], series: Series | None
) -> dict[str, Label]:
    """The columns in `whole` hold whole numbers only."""
    titles = {column: data.table.declared(column).title or column for column in columns}
    if data.entities and (log := data.entities.aggregation.log) and RECENCY in titles:
        titles[RECENCY] = f"{RECENCY} {log.columns[1].removesuffix('s')}"
    labels = short_labels(titles)
    for column in whole:
        is_count = bool(_COUNTED.fullmatch(labels[column].text))
        labels[column] = labels[column]._replace(is_count=is_count)
    for at, column in enumerate(series.columns if series else ()):
        if series and series.subject.lower() in ("", "nm", "hz"):  # "Higher 2020" says nothing
            labels[column] = Label(f"value {series.where(at)}")
    for one in data.recodings:
        if one.kind is Recode.CLOCK and one.column in labels:
            labels[one.column] = labels[one.column]._replace(unit="", is_clock=True)
    return labels


def short_labels(titles: dict[str, str]) -> dict[str, Label]:
    """For each column, from its name or the title that its file gives it. No two are alike."""
    options, stems = questions.options(titles), Counter(title[:-1] for title in titles.values())
    labels, sharing = {}, defaultdict(list)
    for column, title in titles.items():
        is_numbered = stems[title[:-1]] > 1 and title[-2:] == "_g"  # item_g beside item_f
        labels[column] = _label(options.get(column, title), column in options, is_numbered)
        sharing[labels[column].text.casefold()].append(column)
    for alike in (columns for columns in sharing.values() if columns[1:]):
        tails = questions.differences([titles[column] for column in alike])
        for at, column in enumerate(alike):
            label = labels[column]
            text = (
                f"{label.text.removesuffix('…')} ({tails[at]})"
                if tails
                else both_ends(column, LONGEST_LABEL)
            )
            labels[column] = label._replace(text=text)
    return labels


def _label(title: str, is_option: bool, is_numbered: bool) -> Label:
    """
    >>> [_label(name, False, False)[:2] for name in ("body_mass_g", "NumWebVisits", "GDP (US$)")]
    [('body mass', 'g'), ('web visits', ''), ('GDP', 'US$')]
    """
    text, unit = one_line(title), ""
    if (
        (found := _BRACKETS.search(text))
        and found.start()
        and (_is_unit(found[1]) or not is_option)
    ):
        text, unit = text[: found.start()], found[1] * _is_unit(found[1])
    elif (found := _SUFFIX.search(text)) and not is_numbered:
        unit = found[1].upper() if currency_of(found[1]) else found[1].replace("deg", "°")
        text = text[: found.start()]
    if is_option:
        return Label(questions.shortened(text), unit, len(text.split()) > 3)
    if "?" in text or len(text.split()) > 4 or text.startswith("I "):
        return Label(questions.subject_of(text), unit, True)
    text = _SPELLED_OUT.get(text.lower(), text)
    return Label(text if len(text) == 2 else _in_words(text), unit)  # Pb stays


def _is_unit(text: str) -> bool:
    parts = text.replace("k$", "$").replace("k€", "€").split("/")
    return len(text) <= LONGEST_UNIT and all(unit_of(part) or currency_of(part) for part in parts)


def _in_words(name: str) -> str:
    name, colon, option = name.partition(": ")
    spaced = _WORD_BREAK.sub(" ", name if " " in name else _CAMEL_CASE.sub(" ", name))
    is_shouted = spaced.isupper() and bool(re.search("[A-Z]{6}", spaced))  # GDP and NO2 are not
    words = [
        word.lower()
        if is_shouted or (word.isascii() and word.istitle() and word[1:].replace("/", "").isalpha())
        else word
        for word in spaced.split()
    ]
    return both_ends((_COUNT_OF.sub("", " ".join(words)) or name) + colon + option, 40)
