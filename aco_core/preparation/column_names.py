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
    " liking"
)
_READINGS = _words(
    "age height weight length width depth temp temperature speed pressure score grade mark rating"
    " rate ratio mean avg average price level test exam sensor bmi ph"
)
_ANGLES = _words(
    "direction dir wdir winddir wd bearing heading azimuth aspect angle orientation course hue"
    " phase yaw richtung windrichtung winkel direccion direcao direzione richting windrichting"
)
_HOURS = _words("hour hr hod bedtime clock uhrzeit stunde hora heure ora")
_HABITS = _words(
    "bed bedtime wake wakeup waking woke asleep onset lights breakfast lunch dinner supper"
    " schlafenszeit aufstehen coucher lever acostarse bedtijd"
)
_DATES = _words(
    "date datetime timestamp time dt datum fecha dob created updated joined hired signup"
    " at ts period"
)
_YEARS = _words("year yr jahr ano anio annee")
_AGES = _words("birth born built build founded model construction geburtsjahr")
_CALENDAR = _words("month day weekday dow dayofweek hour quarter week mnth monat mes")
_CLASSES = _words("class label target species diagnosis cultivar variety klasse clase classe")
_COUNTS = _words("number num no nr n count total sum")
_CATEGORIES = _words(
    "type kind category cat group segment region zone district state country city sex gender race"
    " ethnicity colour color channel department dept branch site status brand occupation"
    " religion origin treatment batch code key"
)
_KEY_WORDS = _KEYS | _LAST_OF_KEYS | _words("name unique email hash token")
_BUYERS = _words("customer client buyer shopper user member account guest donor subscriber")
_PEOPLE = _BUYERS | _words(
    "patient subject participant respondent student pupil employee player person household child"
    " driver animal"
)
_SELLERS = _words("shop store branch outlet vendor seller supplier merchant")
_PLACES = _words("country state city county region district school hospital clinic")
_THINGS = _words(
    "firm company site station product machine device sensor vehicle team plant farm plot hotel"
    " restaurant bank order invoice"
)
ENTITIES = _PEOPLE | _SELLERS | _PLACES | _THINGS
_SAME_NOUN = dict.fromkeys(("cust", "kunde", "kunden", "cliente"), "customer") | {
    "pat": "patient", "subj": "subject", "emp": "employee", "acct": "account", "filiale": "shop",
}  # fmt: skip
_JOINED_KEY = re.compile(r"(\w+?)(id|no|nr|key|name|code|number|nummer)")
_PERIODS = _CALENDAR | _YEARS | _words(
    "time t visit wave period session trial round occasion days timepoint season cycle"
)  # fmt: skip
_ORDERS = _words("order invoice transaction txn trans receipt basket booking bestell rechnungs")
_TOTALS = _words("amount total sales revenue spend spent value paid payment betrag umsatz amt")
_QUANTITIES = _words("quantity qty units items menge anzahl")
_PRICES = _words("price unitprice cost fare fee preis prix precio")
_EVENTS = _words(
    "churn churned attrition attrited default defaulted response responded exited converted"
    " conversion fraud fraudulent survived died death deceased readmitted cancelled canceled"
    " cancellation purchased subscribed clicked outcome retained renewed dropout resigned"
    " terminated bankrupt delinquent"
)
_BARE_EVENTS = _words("y left bought quit bad approved")
_ABOUT_THE_PERSON = (
    "gender|sex|age|height|weight|income|salary|education|educ|marital|married|region|location"
    "|ethnicity|race|occupation|employment|children|kids|household|nationality|country|state|city"
    "|religion|birth|born|geschlecht|alter|einkommen"
)
_DEMOGRAPHIC = re.compile(rf"\b({_ABOUT_THE_PERSON})\b")
_ASKS_ABOUT_THE_PERSON = re.compile(
    r"how (old|tall) are you|where do you live|do you have (any )?(children|kids)|were you born"
    rf"|^(what|which|please).* your (\w+ ){{0,3}}({_ABOUT_THE_PERSON})\b"
)
_WORD_IN_ID = re.compile(r"([aeiou]|[lcpvmbk]|gr|br|ig|an)id$")
"""Paid, fluid, valid, acid, lipid, humid, bid, grid, hybrid and their like."""
_UNNAMED = re.compile(r"(column|col|unnamed|var|field|v|x|)[\s:._]*\d*( \(\d+\))?|\.*\d+", re.I)
_EARLIER_RESULT = re.compile(
    r"(k-?means[\s_]?)?(clusters?([\s_]?(name|id|label|number|no|note|clarity)s?)?|outlier)"
    r"( \((new|\d+)\))*",
    re.I,
)
_GRAND_TOTAL = re.compile(r"grand total|gesamtergebnis|total g[eé]n[eé]ral|eindtotaal|総計", re.I)
_IN_BRACKETS = re.compile(r"\(.*?\)")
_NEW_WORD = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_WORD = re.compile(r"no\d|[^\W\d_]+")  # NO2 is a gas


def _without_accents(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))


class Name:
    def __init__(self, text: str) -> None:
        self.text = text
        plain = text if text.isascii() else _without_accents(text)
        plain = _IN_BRACKETS.sub(" ", plain).replace("#", " no ")
        self._words = _WORD.findall(_NEW_WORD.sub(" ", plain).lower())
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
    def is_reading(self) -> bool:
        """Nobody has none of it, so a blank is unknown."""
        return self._has(_READINGS) or self.text.startswith("pH")

    @property
    def is_longitude(self) -> bool:
        return self._has(_words("longitude lon lng longitud")) or self._words == ["long"]

    @property
    def is_angle(self) -> bool:
        return self._has(_ANGLES) and (self._last in _ANGLES or not self.is_amount)

    @property
    def is_hour_of_day(self) -> bool:
        is_a_time = "time" in self._words and not self.is_amount
        return (is_a_time or self._has(_HOURS)) and "per" not in self._words

    @property
    def is_habit(self) -> bool:
        """Its time of day tells of a person, where most only stamp a row."""
        return self._has(_HABITS)

    @property
    def is_key(self) -> bool:
        joined = re.fullmatch(r"(\w+?)(id|no|nr|key|number|nummer)", self._last)
        if self._last in _KEYS or (joined and joined[1] in _KEY_HOLDERS):
            return True
        if self._last in _LAST_OF_KEYS and self._words[-2:-1] and self._words[-2] in _KEY_HOLDERS:
            return True
        return self._has(_KEYS) and not self.is_amount

    @property
    def is_code(self) -> bool:
        """Such as "InvoiceNo" or "stock code": its numbers only name things."""
        return self.is_key or self._last == "code"

    @property
    def is_percentage(self) -> bool:
        return "%" in self.text or self._has(_words("percent percentage pct"))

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
    def is_count_or_goal(self) -> bool:
        """ "Number of species" and "Sales target" are no classes, as "Price class" is."""
        return not _COUNTS.isdisjoint(self._words[:-1]) or (
            self._last == "target" and self.is_amount
        )

    @property
    def is_numbered(self) -> bool:
        """As "Item1" is one of a questionnaire's."""
        return self.text[-1:].isdigit()

    @property
    def is_category(self) -> bool:
        return self._last in _CATEGORIES and not self.is_amount

    @property
    def is_grand_total(self) -> bool:
        return bool(_GRAND_TOTAL.fullmatch(self.text))

    @property
    def is_earlier_result(self) -> bool:
        return bool(_EARLIER_RESULT.fullmatch(self.text))

    @property
    def _key_of(self) -> str:
        """What it would be the key of: "customer" for CustomerID, but not for customer_type."""
        words = [word for word in self._words if word not in _KEY_WORDS]
        word = words[0] if len(words) == 1 else ""
        joined = _JOINED_KEY.fullmatch(word)
        word = joined[1] if joined and word not in ENTITIES else word
        return _SAME_NOUN.get(word, word)

    @property
    def entity(self) -> str | None:
        return self._key_of if self._key_of in ENTITIES else None

    @property
    def noun(self) -> str:
        """For one of its values."""
        return self.entity or "case"

    @property
    def is_person(self) -> bool:
        return self._key_of in _PEOPLE or self._words in (["email"], ["e", "mail"])

    @property
    def is_trader(self) -> bool:
        return self._key_of in _BUYERS | _SELLERS

    @property
    def is_bare_key(self) -> bool:
        return self._words in (["id"], ["name"])

    @property
    def is_order(self) -> bool:
        return self._key_of in _ORDERS and not self.is_total

    @property
    def is_time(self) -> bool:
        words = [word for word in self._words if word not in _KEY_WORDS]
        return len(words) == 1 and words[0] in _PERIODS

    @property
    def may_date_an_event(self) -> bool:
        return not self._has(_words("birth dob born ship shipped delivery due joined signup"))

    @property
    def is_total(self) -> bool:
        is_part = self._has(_words("discount tax unit shipping")) or self.is_quantity
        return self._has(_TOTALS) and not is_part

    @property
    def is_quantity(self) -> bool:
        return self._has(_QUANTITIES)

    @property
    def is_price(self) -> bool:
        return self._has(_PRICES)

    @property
    def is_outcome(self) -> bool:
        is_bare = len(self._words) == 1 and self._last in _BARE_EVENTS
        return is_bare or (self._has(_EVENTS) and not self.is_question)

    @property
    def is_question(self) -> bool:
        return "?" in self.text and len(self._words) > 2

    @property
    def is_demographic(self) -> bool:
        """A long question has to ask for it: one on children in planes is not."""
        pattern = _DEMOGRAPHIC if len(self._words) <= 3 else _ASKS_ABOUT_THE_PERSON
        return bool(pattern.search(" ".join(self._words)))
