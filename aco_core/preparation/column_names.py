"""What a column's name says about its role."""

from __future__ import annotations

import re
import unicodedata


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_KEYS = _words("id ids uid uuid guid pk identifier ident ssn isbn ean sku iban")
_LAST_OF_KEYS = _words(
    "key code no nr num number nummer numero serial ref reference zip zipcode postcode plz fips"
    " phone telephone tel barcode"
)
_KEY_HOLDERS = _words(
    "customer client user member account patient subject participant respondent student employee"
    " order invoice ticket sample record case serial product item store household passenger"
    " person kunde obs observation"
)
_COUNTERS = _words("index idx row rownames rowid rownum no nr seq seqn")
_AMOUNTS = _words(
    "age income salary price cost amount spend spending revenue sales total count score weight"
    " height length width depth size mass area volume distance duration days years months hours"
    " minutes seconds rate ratio percent pct balance value population pop visits tenure quantity"
    " qty temp temperature speed mean avg average sum since of per limit frequency n mpg"
)
_DATES = _words(
    "date datetime timestamp time dt datum fecha dob created updated joined hired signup"
    " at ts period"
)
_YEARS = _words("year yr jahr ano anio annee")
_AGES = _words("birth born built build founded model construction geburtsjahr")
_CALENDAR = _words("month day weekday dow dayofweek hour quarter week mnth monat mes")
_CLASSES = _words("class label target species diagnosis cultivar variety klasse clase classe")
_CATEGORIES = _words(
    "type kind category cat group segment region zone district state country city sex gender race"
    " ethnicity colour color channel department dept branch site status brand occupation"
    " religion origin treatment batch code key"
)
_WORD_IN_ID = re.compile(r"([aeiou]|[lcpvmbk]|gr|br|ig|an)id$")
"""Paid, fluid, valid, acid, lipid, humid, bid, grid, hybrid and their like."""
_UNNAMED = re.compile(r"(column|col|unnamed|var|field|v|x|)[\s:._]*\d*( \(\d+\))?|\.*\d+", re.I)
_EARLIER_RESULT = re.compile(
    r"(k-?means[\s_]?)?(clusters?([\s_]?(name|id|label|number|no|note)s?)?|outlier)"
    r"( \((new|\d+)\))*",
    re.I,
)


class Name:
    def __init__(self, text: str) -> None:
        self.text = text
        plain = "".join(
            c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)
        )
        plain = re.sub(r"\(.*?\)", " ", plain).replace("#", " no ")
        spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", plain)
        self._words = re.findall(r"no\d|[^\W\d_]+", spaced.lower())  # NO2 is a gas
        self._last = self._words[-1] if self._words else ""

    def _has(self, known: frozenset[str]) -> bool:
        return not known.isdisjoint(self._words)

    @property
    def says_nothing(self) -> bool:
        return bool(_UNNAMED.fullmatch(self.text)) and self.text.lower() != "x"

    @property
    def was_blank(self) -> bool:
        """As our reader, pandas and R name a column that has no name."""
        return bool(re.fullmatch(r"column \d+|Unnamed: \d+|\.+\d+", self.text))

    @property
    def is_amount(self) -> bool:
        return self._has(_AMOUNTS)

    @property
    def is_key(self) -> bool:
        joined = re.fullmatch(r"(\w+?)(id|no|nr|key|number|nummer)", self._last)
        if self._last in _KEYS or (joined and joined[1] in _KEY_HOLDERS):
            return True
        if self._last in _LAST_OF_KEYS and self._words[-2:-1] and self._words[-2] in _KEY_HOLDERS:
            return True
        return self._has(_KEYS) and not self.is_amount

    @property
    def is_likely_key(self) -> bool:
        """Such as "subject" or "patid"."""
        if len(self._words) == 1 and self._last in _KEY_HOLDERS:
            return True
        return self._last.endswith("id") and not _WORD_IN_ID.search(self._last)

    @property
    def may_be_key(self) -> bool:
        """ "Room number" is one, "number" may be a count."""
        if len(self._words) == 1 and self._last in _COUNTERS:
            return True
        return self._last in _LAST_OF_KEYS or self._last.endswith("nummer")

    @property
    def is_date(self) -> bool:
        return self._has(_DATES) or self._last.endswith(("date", "datum"))

    @property
    def is_year(self) -> bool:
        return self._has(_YEARS) or self._last.endswith("year")

    @property
    def tells_an_age(self) -> bool:
        return self._has(_AGES) or self._last.startswith("birth")

    @property
    def is_calendar(self) -> bool:
        return "".join(self._words) in _CALENDAR

    @property
    def is_class(self) -> bool:
        return self._last in _CLASSES or self._last.removesuffix("s") in _CLASSES

    @property
    def is_category(self) -> bool:
        return self._last in _CATEGORIES and not self.is_amount

    @property
    def is_earlier_result(self) -> bool:
        return bool(_EARLIER_RESULT.fullmatch(self.text))
