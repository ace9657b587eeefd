"""The values that a choice can give to single columns, as Python and as flags spell them."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from numbers import Real
from typing import Any, NamedTuple

from aco_core.errors import InputError
from aco_core.preparation.recoding import Recode
from aco_core.tables.roles import Role

_ROLE_SPELLINGS = {spelling: role for role in Role for spelling in (role, role.label.lower())}


class Kind(NamedTuple):
    check: Callable[[Any], Any]
    parse: Callable[[list[str]], Any]


def _several(value: Any) -> list[Any]:
    return [value] if isinstance(value, str) or not isinstance(value, Iterable) else list(value)


def texts(value: Any) -> list[str]:
    return list(dict.fromkeys(map(str, _several(value))))


def _role(value: Any) -> Role:
    if str(value).lower() not in _ROLE_SPELLINGS:
        raise InputError(f"A role must be one of {', '.join(Role)}; got {value!r:.40}.")
    return _ROLE_SPELLINGS[str(value).lower()]


def _recode(value: Any) -> Recode:
    if str(value).lower() not in tuple(Recode):
        raise InputError(f"A recoding must be one of {', '.join(Recode)}; got {value!r:.40}.")
    return Recode(str(value).lower())


def _truth(value: Any) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"log must be true or false for each column; got {value!r:.40}.")
    return value


def _parse_truth(said: list[str]) -> bool:
    if (text := said[-1].lower()) not in ("yes", "no", "true", "false"):
        raise InputError(f"--log takes yes or no; got {said[-1]!r:.40}.")
    return text in ("yes", "true")


def _numbers(value: Any) -> list[float]:
    codes = _several(value)
    if not all(isinstance(code, Real) and math.isfinite(code) for code in codes):
        raise InputError(f"The codes for missing must be numbers; got {value!r:.40}.")
    return [float(code) for code in codes]


def _period(value: Any) -> float:
    if isinstance(value, bool) or not (isinstance(value, Real) and 0 <= float(value) < 1e100):
        raise InputError(
            f"A period must be a number such as 360, or 0 for none; got {value!r:.40}."
        )
    return float(value)


def _parse_period(said: list[str]) -> float | str:
    try:
        return float(said[-1])
    except ValueError:
        return said[-1]


def _parse_numbers(said: list[str]) -> list[float]:
    try:
        return [float(part) for text in said if text != "none" for part in text.split(",")]
    except ValueError as error:
        raise InputError(f"--missing-code takes numbers or none; got {said[-1]!r:.40}.") from error


ROLE = Kind(_role, lambda said: said[-1])
PERIOD = Kind(_period, _parse_period)
RECODE = Kind(_recode, lambda said: said[-1])
TRUTH = Kind(_truth, _parse_truth)
NUMBERS = Kind(_numbers, _parse_numbers)
# One answer to a flag, where answers have commas in them.
TEXTS = Kind(texts, lambda said: said if said[1:] else said[0].split(","))
