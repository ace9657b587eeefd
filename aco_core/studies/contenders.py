"""Who takes part in a comparison, and how one is written in a flag or a link."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from aco_core.engine.algorithm import METHODS, BaseVariant
from aco_core.engine.params import Params
from aco_core.engine.settings import RULE, RULE_PRESETS, SEED, SETTINGS, SWEEPABLE, stated
from aco_core.errors import InputError
from aco_core.phrases import one_line, quoted

RESTARTS = 10
OWN = "Your settings"
LONGEST_NAME = 40


class Contender(NamedTuple):
    title: str
    params: Params
    """Its K is replaced by each set's."""
    restarts: int = 0
    first_seed: int | None = None
    """In place of the comparison's."""

    def settings(self) -> dict[str, Any]:
        """The algorithm, and what differs from its defaults."""
        own = {n: v for n, v in self.params.choices().items() if n not in ("k", "variant")}
        own |= {"algorithm": "kmeans++"} if self.restarts else {}
        return own | ({} if self.first_seed is None else {"seed": self.first_seed})

    def spelled(self) -> str:
        """As `parse_contender` reads it."""
        known = [name for name, one in known_contenders().items() if one == self]
        said = (f"{n}={str(value).removesuffix('.0')}" for n, value in self.settings().items())
        return known[0] if known else f"{self.title}:{','.join(said)}"


RESTARTED = Contender(f"k-means++ × {RESTARTS}", Params(algorithm="kmeans"), RESTARTS)


def known_contenders() -> dict[str, Contender]:
    """Every algorithm at its defaults, and a few more."""
    own = {name: Contender(one.title, Params(**one.arguments)) for name, one in METHODS.items()}
    published = {
        f"{name}-published": Contender(
            f"{own[name].title} as published", Params(algorithm=name, align=False)
        )
        for name in ("baco", "bacok")
    }
    rules = {
        name: Contender(f"BACO as {preset.title}", Params(algorithm="baco", **preset.settings))
        for name, preset in RULE_PRESETS.items()
        if name != RULE.default
    }
    found = published | rules | {"kmeans++": RESTARTED}
    found = own | {name: one for name, one in found.items() if name not in own}
    return {name: found[name] for name in (*usual_contenders(), *found)}


def usual_contenders() -> list[str]:
    """With the user's variants."""
    variants = [name for name, one in METHODS.items() if one.variant]
    return ["kmeans", "kmeans++", "baco", "bacok", "bacok+", *variants]


def changed_settings(params: Params) -> str:
    """Those that are not at their defaults, such as "β = 6, M = 2"."""
    return stated(vars(params), [name for name in params.choices() if name in SWEEPABLE])


def contender_of(given: Any, name: object = None) -> Contender:
    """From a known name, a variant, `Params`, or a dict of settings that may have a `seed`."""
    if isinstance(given, str):
        if given not in (known := known_contenders()):
            raise InputError(f"algorithms must be from {', '.join(known)}; got {given!r:.40}.")
        found = known[given]
    elif isinstance(given, BaseVariant | Params):
        params = given if isinstance(given, Params) else Params(algorithm=given)
        found = Contender(params.title, params)
    elif isinstance(given, Mapping):
        found = _with_settings(dict(given))
    else:
        kinds = "an algorithm's name, a dict of settings, Params or a Variant"
        raise InputError(f"A contender is {kinds}; got {given!r:.40}.")
    if name is None:
        return found
    if not 0 < len(title := one_line(name).strip()) <= LONGEST_NAME:
        raise InputError(f"A contender's name has 1 to {LONGEST_NAME} letters; got {quoted(name)}.")
    return found._replace(title=title)


def _with_settings(settings: dict[str, Any]) -> Contender:
    seed = SEED.check(settings.pop("seed")) if "seed" in settings else None
    if "k" in settings:
        raise InputError("K belongs to the data, and is the same for all contenders.")
    base = contender_of(settings.pop("algorithm")) if "algorithm" in settings else None
    if base and base.restarts and settings:
        raise InputError(f"{base.title} has no setting {next(iter(settings))!r}.")
    params = Params.from_mapping((base.params.choices() if base else {}) | settings)
    return Contender(params.title, params, base.restarts if base else 0, seed)


def parse_contender(text: str) -> Contender:
    """
    >>> parse_contender("keen: algorithm=baco, beta=6").spelled()
    'keen:algorithm=baco,beta=6'
    """
    name, colon, said = text.rpartition(":")
    if not colon:
        return contender_of(_with_its_plus(text))
    settings: dict[str, Any] = {}
    for part in said.split(","):
        key, equals, value = part.partition("=")
        if not equals:
            example = "keen:algorithm=baco,beta=6"
            raise InputError(f"A contender is written like {example}; got {text!r:.60}.")
        if (key := key.strip()) in (*SETTINGS, SEED.name):
            settings[key] = SETTINGS.get(key, SEED).parse(value.strip())
        else:
            truth = {"true": True, "false": False}.get(value.strip().lower())
            settings[key] = _with_its_plus(value) if truth is None else truth
    return contender_of(settings, name)


def _with_its_plus(name: str) -> str:
    """A "+" typed into a URL arrives as a space."""
    return plus if (plus := name.replace(" ", "+")) in known_contenders() else name.strip()
