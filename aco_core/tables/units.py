"""The currencies, units and words for thousands that may stand beside a number."""

from __future__ import annotations

from typing import NamedTuple


class Unit(NamedTuple):
    kind: str
    """Only units of one kind can be converted."""
    size: float = 1.0
    zero: float = 0.0


_CURRENCY_CODES = (
    "USD EUR GBP JPY CNY CHF CAD AUD NZD SEK NOK DKK ISK PLN CZK HUF RON BGN RSD TRY RUB UAH INR"
    " PKR BDT LKR BRL MXN ARS CLP COP PEN CRC ZAR NGN KES EGP MAD GHS AED SAR QAR ILS KRW HKD TWD"
    " SGD MYR THB IDR PHP VND R$ C$ A$ NZ$ HK$ S$ kr zł Kč Ft lei Rp RM ₽ ₩ ₺ ₪ ₫ ₱ ₦ ₴ ฿ ₡ ¢"
)
_CURRENCY_SPELLINGS = {
    "USD": "$ US$ dollar dollars",
    "EUR": "€ euro euros",
    "GBP": "£",
    "JPY": "¥ ￥ 円 yen",
    "CNY": "RMB 元",
    "INR": "₹ Rs",
    "CHF": "Fr SFr",
}
_CURRENCIES = {code.lower(): code for code in _CURRENCY_CODES.split()} | {
    spelling.lower(): code
    for code, text in _CURRENCY_SPELLINGS.items()
    for spelling in text.split()
}

_SIZES: dict[str, dict[str, float]] = {
    "mass": {
        "µg μg ug mcg": 1e-6,
        "mg": 1e-3,
        "g gr gram grams": 1,
        "kg kgs kilo kilos kilogram kilograms": 1e3,
        "t ton tons tonne tonnes": 1e6,
        "oz": 28.349523125,
        "lb lbs pound pounds": 453.59237,
    },
    "length": {
        "nm": 1e-9,
        "µm μm um": 1e-6,
        "mm": 1e-3,
        "cm": 0.01,
        "m meter meters metre metres": 1,
        "km kms": 1e3,
        'in inch inches " ″ ”': 0.0254,
        "ft foot feet ' ′ ’": 0.3048,
        "yd": 0.9144,
        "mi mile miles": 1609.344,
    },
    "area": {"cm² cm2": 1e-4, "m² m2 sqm qm": 1, "ha": 1e4, "km² km2": 1e6, "ft² sqft": 0.09290304},
    "volume": {"µl μl": 1e-6, "ml cc": 1e-3, "cl": 0.01, "l litre litres liter liters": 1},
    "time": {
        "ns": 1e-9,
        "µs μs": 1e-6,
        "ms": 1e-3,
        "s sec secs second seconds sek": 1,
        "min mins minute minutes minuten": 60,
        "h hr hrs hour hours std": 3600,
        "d day days tag tage": 86_400,
        "wk wks week weeks": 604_800,
        "mo month months monate": 2_629_800,
        "y yr yrs year years jahre": 31_557_600,
    },
    "speed": {"m/s": 1, "km/h kph kmh": 1 / 3.6, "mph": 0.44704},
    "power": {"W watt watts": 1, "kW": 1e3, "MW": 1e6, "GW": 1e9, "hp bhp": 745.7},
    "energy": {"kJ": 1 / 3.6, "kcal": 4.184 / 3.6, "Wh": 1, "kWh": 1e3, "MWh": 1e6, "GWh": 1e9},
    "frequency": {"Hz": 1, "kHz": 1e3, "MHz": 1e6, "GHz": 1e9},
    "pressure": {"Pa": 1, "hPa mbar": 100, "kPa": 1e3, "bar": 1e5, "mmHg": 133.322, "psi": 6894.76},
    "voltage": {"mV": 1e-3, "V": 1, "kV": 1e3},
    "data": {"byte bytes": 1, "kB": 1e3, "MB": 1e6, "GB": 1e9, "TB": 1e12},
    "concentration": {"ng/l": 1e-6, "µg/l μg/l ug/l": 1e-3, "mg/l": 1, "mg/dl": 10, "g/l": 1e3},
    "share": {"ppb": 1e-9, "ppm": 1e-6, "‰": 1e-3, "% ％ pct percent": 0.01},
    "angle": {"° º deg": 1},
    "pieces": {"pc pcs piece pieces stk stück x": 1},
}
_UNITS = {
    spelling: Unit(kind, size)
    for kind, sizes in _SIZES.items()
    for spellings, size in sizes.items()
    for spelling in spellings.split()
}
_UNITS |= dict.fromkeys(("°C", "ºC", "℃"), Unit("temperature"))
_UNITS |= dict.fromkeys(("°F", "ºF", "℉"), Unit("temperature", 5 / 9, -160 / 9))
_UNITS["L"] = _UNITS["l"]
# Case matters in one letter (g, G), and where it tells milli from mega.
_UNITS_IN_ANY_CASE = {
    spelling.lower(): unit
    for spelling, unit in _UNITS.items()
    if len(spelling) > 1 and spelling not in ("MW", "mV")
}

_MAGNITUDES = {
    word: size
    for words, size in {
        "k tsd thousand 千": 1e3,
        "万 萬 만": 1e4,
        "lakh": 1e5,
        "m mn mio mln million millions millionen": 1e6,
        "crore 千万": 1e7,
        "亿 億 억": 1e8,
        "b bn mrd billion billions": 1e9,
        "tn trillion": 1e12,
    }.items()
    for word in words.split()
}


def currency_of(text: str) -> str | None:
    return _CURRENCIES.get(text.lower().removesuffix("."))


def unit_of(text: str) -> Unit | None:
    bare = text.replace(" ", "").replace(".", "")
    return _UNITS.get(bare) or _UNITS_IN_ANY_CASE.get(bare.lower())


def magnitude_of(text: str) -> float | None:
    return _MAGNITUDES.get(text.lower().removesuffix("."))
