"""Your own rule: an algorithm with some of its steps replaced by NumPy functions."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from aco_core.arrays import Floats, Indices
from aco_core.engine import trail_rules
from aco_core.engine.algorithm import METHODS, Algorithm, BaseVariant, Phase
from aco_core.engine.algorithms import baco
from aco_core.engine.hooks import Hook
from aco_core.engine.params import Params
from aco_core.engine.plain import Attraction
from aco_core.engine.settings import SETTINGS
from aco_core.engine.snapshot import Snapshot
from aco_core.engine.swarm import Swarm
from aco_core.errors import InputError
from aco_core.pausing import give_way

Function = Callable[..., Any]
_NO_DEPOSITS = {"deposit": "its update function replaces the deposits, which presets also set"}
_pickling = threading.Lock()


class Variant(BaseVariant):
    """An algorithm with your own rule. It goes wherever an algorithm's name does.

    Below, n counts the objects, K the classes and M the ants. Each function returns an array of
    the shape of `trail`, finite and without negative numbers. Its arrays are copies.

    Parameters
    ----------
    name : str
        Up to 40 letters, digits, spaces and `_ . + - = ( )`. Results and menus show it.
    choose : function of (trail, distances), optional
        Weighs the ants' choices, at each of the n steps of a tour. Both arrays are M×K: for the
        object that each ant stands on, its row of Γ and its squared distances to that ant's
        centroids. The roulette's sectors are in proportion to the weights that it returns.
    update : function of (trail, labels, w), optional
        Returns the next Γ, in place of evaporation and all deposits. `trail` is Γ, n×K. `labels`
        is M×n, each ant's class for each object, and `w` has the M ants' W.
    after_update : function of (trail), optional
        Returns Γ adjusted, once the update is over.
    base : str
        The algorithm that does all the rest, compiled. BACO by default.
    **defaults
        Settings of `Params` that this variant has unless a run gives others, such as `alpha=1`.

    A function gets more by naming it as an argument: `alpha`, `beta`, `rho`, `q`, `iteration`
    (from 1) and `rng`, a NumPy generator that follows the run's seed. `choose` can have `objects`
    (M), the rows that the ants stand on. The other two can have `labels`, `w`, `best_labels` (n),
    `best_w`, and `distances` (M×n), the squared distance of each choice when it was made.

    Attributes
    ----------
    name, base : str
        As given.
    description : Algorithm
        Its phases, settings and defaults.

    Examples
    --------
    >>> from aco_core import cluster
    >>> def floored(trail):
    ...     return np.maximum(trail, 0.05 * trail.max(axis=1, keepdims=True))
    >>> mine = Variant("floored", after_update=floored, alpha=1)
    >>> result = cluster([[0], [1], [10], [11]], 2, mine)
    >>> result.params.algorithm, result.w
    ('floored', 0.25)
    """

    def __init__(
        self,
        name: str,
        *,
        choose: Function | None = None,
        update: Function | None = None,
        after_update: Function | None = None,
        base: str = "baco",
        **defaults: Any,
    ) -> None:
        super().__init__(name, base)
        given = {"choose": choose, "update": update, "after_update": after_update}
        self._functions = {role: one for role, one in given.items() if one is not None}
        hooks = {role: Hook(name, role, one) for role, one in self._functions.items()}
        self._defaults, own = defaults, self.description
        _check(METHODS[base], hooks, defaults)
        self.description = replace(
            own,
            phases=_phases(own.phases, hooks.get("update"), hooks.get("after_update")),
            settings=tuple(one for one in own.settings if one != "deposit" or update is None),
            unused_because={**own.unused_because, **(_NO_DEPOSITS if update else {})},
            defaults={**own.defaults, **defaults},
            attraction=partial(_attraction, hooks["choose"]) if "choose" in hooks else None,
        )
        Params(algorithm=self)  # checks the defaults

    def __reduce__(self) -> tuple[Any, ...]:
        """With its functions' code, since a worker cannot import a notebook or a script."""
        import cloudpickle

        names = (getattr(one, "__module__", None) or "" for one in self._functions.values())
        own = {name for name in names if name.partition(".")[0] not in _INSTALLED}
        with _pickling:
            own -= cloudpickle.list_registry_pickle_by_value()
            modules = [sys.modules[name] for name in own if name in sys.modules]
            for module in modules:
                cloudpickle.register_pickle_by_value(module)
            try:
                return _unpickled, (
                    self.name,
                    self.base,
                    cloudpickle.dumps(self._functions),
                    self._defaults,
                )
            finally:
                for module in modules:
                    cloudpickle.unregister_pickle_by_value(module)


_INSTALLED = {"numpy", "scipy", *sys.stdlib_module_names}


def _unpickled(name: str, base: str, functions: bytes, defaults: dict[str, Any]) -> Variant:
    import pickle

    return Variant(name, base=base, **pickle.loads(functions), **defaults)


def _check(base: Algorithm, hooks: dict[str, Hook], defaults: dict[str, Any]) -> None:
    if not base.has_ants or base.thorough_form_of:
        raise InputError(f"{base.title} cannot be the base of a variant. Choose another.")
    needs_tours = "choose" in hooks or any(hook.wants("distances") for hook in hooks.values())
    if needs_tours and not base.makes_tours:
        raise InputError(f"“{base.title}” makes no tours, so it has neither choose nor distances.")
    if unknown := [name for name in defaults if name not in SETTINGS or name == "k"]:
        known = ", ".join(name for name in SETTINGS if name != "k")
        raise InputError(
            f"A variant has no argument {unknown[0]!r}. It takes choose, update, after_update "
            f"and base, and defaults for {known}."
        )


def _phases(usual: tuple[Phase, ...], update: Hook | None, after: Hook | None) -> tuple[Phase, ...]:
    places = [at for at, phase in enumerate(usual) if phase.changes_trail]
    middle = usual[places[0] : places[-1] + 1]
    if update:
        action = partial(_update, update)
        middle = (Phase("update", "Update", action, _tell_update, True, renumbers=True),)
    if after:
        told = "The variant's own function adjusted the trail."
        middle += (Phase("adjust", "Adjust", partial(_replace_trail, after), told, True),)
    return *usual[: places[0]], *middle, *usual[places[-1] + 1 :]


def _tell_update(now: Snapshot, params: Params) -> str:
    laid = "The variant's own function laid the new trail."
    return baco.tell_alignment_for_deposit(now, params) + laid + baco.tell_floor(params)


def _for_all(hook: Hook, swarm: Swarm) -> dict[str, Any]:
    values = {name: getattr(swarm.params, name) for name in ("alpha", "beta", "rho", "q")}
    # Apart from the ants' streams, and the same whenever an iteration is traced or repeated.
    seeds = swarm.seed, swarm.iteration, len(hook.role)
    return values | {"iteration": swarm.iteration, "rng": np.random.default_rng(seeds)}


def _attraction(hook: Hook, swarm: Swarm) -> Attraction:
    pheromone, values = swarm.trail + swarm.start_left, _for_all(hook, swarm)

    def weigh(objects: Indices, distances: Floats) -> Floats:
        give_way()
        own = {
            "trail": pheromone[objects],
            "distances": distances.copy(),
            "objects": objects.copy(),
        }
        return hook(values | own)

    return weigh


def _update(hook: Hook, swarm: Swarm) -> None:
    baco.align_for_deposit(swarm)
    _replace_trail(hook, swarm)
    trail_rules.raise_to_floor(swarm)


def _replace_trail(hook: Hook, swarm: Swarm) -> None:
    before = swarm.trail + swarm.start_left
    values = _for_all(hook, swarm) | {"trail": before.copy(), "best_w": swarm.best_w}
    values |= {name: getattr(swarm, name).copy() for name in ("labels", "w", "best_labels")}
    after = hook(values | ({"distances": 1 / swarm.visibility} if hook.wants("distances") else {}))
    # Γ stays split into deposits and a start value, so an untouched cell keeps its digits.
    start_left = min(swarm.start_left, float(after.min()))
    kept = swarm.trail + (swarm.start_left - start_left)
    swarm.trail[:] = np.where(after == before, kept, after - start_left)
    swarm.start_left = start_left
