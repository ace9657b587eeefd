"""The words that totals, averages and other statistics go by."""

from __future__ import annotations

import re

import numpy as np

from aco_core.arrays import Mask
from aco_core.reading.locating.sample import SAMPLE_ROWS
from aco_core.reading.parsing.digits import matches
from aco_core.tables.cells import Cells

_SUMS = (
    "(?:sub|grand)?-? ?tot(?:als?|ale|aal|alt|aux)|sum|summe|(?:zwischen|gesamt)summe"
    "|gesamt(?:ergebnis)?|insgesamt|somme|suma|soma|razem|celkem|yhteensä|overall|all|итого|всего"
)
_MEANS = "average|avg|mean|mittel(?:wert)?|durchschnitt|moyenne|media|média|promedio|gemiddelde|ø"
_UNSPACED = "合计|合計|总计|總計|小计|小計|平均|합계"
_OTHERS = (
    r"median|min(?:imum)?|max(?:imum)?|std\.?(?: ?dev(?:iation)?\.?)?|stdev|sd|standard deviation"
    "|count|n|anzahl"
)
_LABEL = f"(?i)(?:^|[^a-zà-ÿ])(?:{_SUMS}|{_MEANS})(?:[^a-zà-ÿ]|$)|{_UNSPACED}"
MEAN = re.compile(f"(?i){_MEANS}|平均")
BARE_LABEL = re.compile(f"(?i)(?:grand )?(?:{_SUMS}|{_MEANS}|{_UNSPACED}):?")
NEVER_A_NAME = re.compile("(?i)(grand |sub-? ?)totals?:?|zwischensumme|gesamtergebnis")
STATISTIC = re.compile(f"(?i)(?:{_OTHERS}):?")
LIMIT = re.compile(
    r"L?LO[DQR]|[MI]DL|NWG|(?i:((method )?detection|reporting|quantification) limits?"
    r"|limits? of (detection|quantification)|(nachweis|bestimmungs)grenze|grenzwert)"
)
"""What a laboratory puts beside its samples."""
_SENTENCE = r"(\S+\s+){6}"
_LONG = 20_000


def labelled(cells: Cells) -> Mask:
    """Of its `text_rows`. A long report with subtotals has one near an end."""
    text = cells.only_text()
    ends = [text] if len(text) < _LONG else [text[:SAMPLE_ROWS], text[-SAMPLE_ROWS:]]
    worded = [part for part in ends if matches(part, "[^-0-9., ]").any()]
    if any(matches(part, _LABEL).any() for part in worded):
        return matches(text, _LABEL) & ~matches(text, _SENTENCE)
    return np.zeros(len(text), np.bool_)
