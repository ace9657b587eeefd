"""What a changed setting did to a run, and why one could not matter."""

from __future__ import annotations

from typing import Any

import numpy as np

from aco_core.engine.settings import SETTINGS
from aco_core.engine.snapshot import Result
from aco_core.phrases import counted, listed, rounded
from aco_core.studies.scores import found_in, gap, is_hit

_OF_THE_TRAIL = {"alpha", "rho", "q", "initial_pheromone", "align", "deposit", "floor"}
"""Γ is even during the first tour, so these act only from the second iteration on."""
_MOST_NAMED = 3


def percent(share: float) -> str:
    """
    >>> percent(1.253), percent(0.0123), percent(0.00004)
    ('125%', '1.2%', '0.004%')
    """
    return f"{rounded(100 * share, 2)}%"


def differences(before: Result, now: Result) -> dict[str, str]:
    """What was changed between two runs, in a few words for each name."""
    old: dict[str, Any] = vars(before.params)
    new: dict[str, Any] = vars(now.params)
    found = {}
    if before.params.method != now.params.method:
        found["algorithm"] = f"{before.params.title} → {now.params.title}"
    both_have_ants = before.params.description.has_ants and now.params.description.has_ants
    for name, setting in SETTINGS.items():
        both_use_it = before.params.description.uses(name) and now.params.description.uses(name)
        if old[name] != new[name] and (both_use_it or "algorithm" not in found):
            found[name] = (
                f"{setting.short} {setting.spelled(old[name])} → {setting.spelled(new[name])}"
            )
    if old["align"] != new["align"] and both_have_ants:
        found["align"] = f"alignment {'on' if new['align'] else 'off'}"
    if before.seed != now.seed:
        found["seed"] = f"seed {before.seed} → {now.seed}"
    if not np.array_equal(np.asarray(before.init), np.asarray(now.init)):
        found["init"] = "another start"
    for change in (one for one in before.changes if now.params.description.uses(one.name)):
        if all(other.name != change.name for other in now.changes):
            found[change.name] = f"{SETTINGS[change.name].stated(new[change.name])} from the start"
        elif change not in now.changes:
            found.setdefault(change.name, f"no {change.describe()}")
    for change in now.changes:
        if change not in before.changes:
            found[change.name] = change.describe()
    return found


def what_changed(before: Result, now: Result) -> str:
    changed = differences(before, now)
    words = list(changed.values())
    cause = ", ".join(words[:_MOST_NAMED]) + (" and more" if words[_MOST_NAMED:] else "")
    cause = cause[:1].upper() + cause[1:] if cause[:1].isascii() else cause
    reason = _why(before, now, set(changed))
    return f"{cause or 'The same settings'}: {_effect(before, now)} {reason}".strip()


def _same_w(before: Result, now: Result) -> bool:
    return is_hit(before.w, now.w) and is_hit(now.w, before.w)


def _effect(before: Result, now: Result) -> str:
    if _same_w(before, now):
        then, when = found_in(before), found_in(now)
        timing = "as before" if then == when else f"instead of {then}"
        return f"W stays {rounded(now.w, 4)}, reached in iteration {when} {timing}."
    digits = next(d for d in range(4, 18) if rounded(before.w, d) != rounded(now.w, d))
    verb, sign = ("rose", "+") if now.w > before.w else ("fell", "−")
    share = f" ({sign}{percent(abs(gap(now.w, before.w)))})" if before.w else ""
    timing = (
        "as before" if before.iterations == now.iterations else f"instead of {before.iterations}"
    )
    return (
        f"W {verb} from {rounded(before.w, digits)} to {rounded(now.w, digits)}{share}, "
        f"in {counted(now.iterations, 'iteration')} {timing}."
    )


def _why(before: Result, now: Result, changed: set[str]) -> str:
    if "k" in changed:
        return "More clusters can always fit more tightly, so W cannot choose K."
    if not changed or not changed <= _OF_THE_TRAIL:
        return ""
    names = listed([SETTINGS[n].short if n in SETTINGS else "alignment" for n in sorted(changed)])
    if _same_w(before, now) and found_in(before) == found_in(now) == 1:
        return f"That is before any ant can follow a trail, so {names} played no part."
    if not changed & {"alpha", "align"} and _ignores_the_trail(now):
        return f"With α = 0 the ants ignore the trail, so {names} cannot matter."
    if changed == {"q"}:
        return "Q scales all trails alike, so it counts only against the faint start value."
    return ""


def _ignores_the_trail(result: Result) -> bool:
    return result.params.alpha == 0 and all(change.name != "alpha" for change in result.changes)


def before_any_change(now: Result, reference: float | None) -> str:
    if not now.params.description.has_ants or found_in(now) > 1:
        return "Change a setting, and this run stays in the W plot as a grey line."
    if reference and is_hit(now.w, reference):
        return "Solved in iteration 1, before any trail exists, so α, ρ and Q cannot matter here."
    return "The best W came in iteration 1, before any trail existed, so the trail added nothing."
