"""A run as a URL, and back."""

from __future__ import annotations

import math
import re
import time
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import Any

from aco_core import limits
from aco_core.datasets.entries import CATALOGUE
from aco_core.engine.algorithm import METHODS
from aco_core.engine.changes import Change, parse_change
from aco_core.engine.checks import check_k
from aco_core.engine.params import ARGUMENTS, Params
from aco_core.engine.settings import RULE, SEED, SETTINGS, TUNABLE, Setting
from aco_core.engine.starts import as_start, hashable, parse_start, spelled_start
from aco_core.errors import InputError
from aco_core.phrases import quoted
from aco_core.point_set import PointSet
from aco_core.spec import AnySpec, Data, Spec
from aco_ui.lessons import opening

OWN = "own"
UNNAMED_SET = "islands"
"""What a link without a set means to a newcomer. Links are promised to keep their runs."""
KEYS = ("set", "seed", "changes", "init", "controls", *ARGUMENTS)
CONTROLS = {
    "experiments": "Experiments",
    **{name: SETTINGS[name].symbol for name in ("k", *TUNABLE)},
    "align": "Alignment",
    "rules": "Trail rules",
    "seed": "Seed",
    "algorithm": "Algorithm",
    "data": "Data set",
    "more": "The rest",
}
"""Of the Watch page, with their titles. A link can show only some."""
ALL_CONTROLS = tuple(CONTROLS)
CANNOT_CARRY = (
    "A link cannot carry uploaded, drawn or re-prepared data. "
    "Share the saved run instead: it holds the data, the settings and the result."
)
STALE_SECONDS = 5
"""After quick slider moves, a request may still carry an address that was replaced this lately."""
_TRUTHS = {"true": True, "1": True, "false": False, "0": False}


def fits_in_link(data: PointSet) -> bool:
    """Whether a link can name this data."""
    return data.is_untouched and data.reference_w == CATALOGUE[data.name or ""].reference_w


def in_address(query: Mapping[str, str]) -> dict[str, str]:
    """The part of a query that is about a run."""
    return {key: value for key, value in query.items() if key in KEYS}


def query_of(spec: AnySpec, controls: Collection[str] = ALL_CONTROLS) -> dict[str, str]:
    name = spec.data.name if fits_in_link(spec.data) else OWN
    values = {"set": name, **spec.params.choices(), "seed": spec.seed}
    query = {key: str(value).lower().removesuffix(".0") for key, value in values.items()}
    if query.pop("variant", None):  # a link has its name alone, which the server may know
        query["algorithm"] = spec.params.algorithm
    if spec.changes:
        query["changes"] = ",".join(change.spelled() for change in spec.changes)
    if spec.init and name != OWN:  # an address must tell nothing of someone's own data
        query["init"] = spelled_start(spec.init)
    if len(controls) < len(CONTROLS):
        query["controls"] = ",".join(name for name in CONTROLS if name in controls) or "none"
    return query


def controls_of(query: Mapping[str, str]) -> tuple[tuple[str, ...], list[str]]:
    """The controls that a link shows, and a sentence if it names an unknown one."""
    named = query.get("controls", ",".join(CONTROLS)).lower().replace(" ", "").split(",")
    if unknown := [name for name in named if name not in (*CONTROLS, "none", "")]:
        known = f"Choose from {', '.join(CONTROLS)}, or none. Showing all instead."
        return ALL_CONTROLS, [f"In the link, there is no control {quoted(unknown[0])}. {known}"]
    return tuple(name for name in CONTROLS if name in named), []


def spec_of(
    query: Mapping[str, str], current: Spec[Data], load: Callable[[str], Data]
) -> tuple[Spec[Data], list[str]]:
    """The run that a link names, and a sentence for each part that fell back to its default."""
    problems = []

    def read(key: str, parse: Callable[[str], Any], default: Any) -> Any:
        try:
            return parse(query[key]) if key in query else default
        except InputError as error:
            cause = re.sub(r"^(A|Only|The|There)\b", lambda word: word[0].lower(), str(error))
            problems.append(f"In the link, {cause} Using the default instead.")
            return default

    data = current.data
    if query.get("set") != OWN:
        data = load(UNNAMED_SET) if data.name == opening.SET else data
        data = read("set", lambda name: load(name.lower()), data)
    elif fits_in_link(data):
        problems.append(
            "That link was about someone's own data, which a link cannot carry. "
            "Upload the table or its saved run."
        )
        return current, problems

    def k_of(text: str) -> int:
        k: int = replace(SETTINGS["k"], high=limits.CLUSTERS).parse(text)
        check_k(data.points, k)
        return k

    def algorithm_of(text: str) -> Any:
        if (own := current.params.variant) and own.name == text:
            return own  # that of a saved run, whose code is not here
        # A "+" typed into a URL arrives as a space.
        return Params(algorithm=text if text in METHODS else text.replace(" ", "+")).algorithm

    algorithm = read("algorithm", algorithm_of, None)
    effort = read("effort", lambda t: Params(algorithm=algorithm, effort=t).effort, "default")
    method = Params(algorithm=algorithm, effort=effort)

    def checked(name: str, value: Any) -> Any:
        """A trail rule may not be one of this algorithm's."""
        Params.from_mapping(method.choices() | {name: value})
        return value

    def setting_of(setting: Setting) -> Any:
        return read(setting.name, lambda text: checked(setting.name, setting.parse(text)), None)

    def changes_of(text: str) -> tuple[Change, ...]:
        changes = map(parse_change, text.split(","))
        return tuple(one._replace(value=checked(one.name, one.value)) for one in changes)

    settings = {one.name: setting_of(one) for one in (*SETTINGS.values(), RULE) if one.name != "k"}
    settings["k"] = read("k", k_of, data.k or current.params.k)
    settings["align"] = read("align", lambda t: checked("align", _TRUTHS.get(t.lower(), t)), True)
    params = Params.from_mapping(method.choices() | settings)
    changes = read("changes", changes_of, ())
    shape = params.k, data.points.shape[1]
    init = read("init", lambda text: hashable(as_start(parse_start(text), *shape)), None)
    return Spec(data, params, read("seed", SEED.parse, 0), changes, init=init), problems


class WrittenAddresses:
    """Those that the Watch page wrote itself, and so must not follow as links."""

    def __init__(self) -> None:
        self._valid_until: list[tuple[dict[str, str], float]] = []

    def __contains__(self, query: dict[str, str]) -> bool:
        return any(query == own and time.monotonic() < until for own, until in self._valid_until)

    def add(self, query: dict[str, str]) -> None:
        now = time.monotonic()
        earlier = [(own, min(until, now + STALE_SECONDS)) for own, until in self._valid_until]
        self._valid_until = [*(pair for pair in earlier if pair[1] > now), (query, math.inf)]

    def clear(self) -> None:
        self._valid_until = []
