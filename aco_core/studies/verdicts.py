"""What is said of a comparison."""

from __future__ import annotations

import numpy as np
import pandas as pd

from aco_core.engine.algorithm import METHODS
from aco_core.phrases import counted, listed, rounded, share
from aco_core.studies.compare import Comparison
from aco_core.studies.contenders import RESTARTED
from aco_core.studies.paired_tests import SIGNIFICANCE
from aco_core.studies.scores import HIT_TOLERANCE

FEWEST_RUNS = 10
"""With fewer, an algorithm that misses one run in four may well hit every time."""
RELIABLE = 0.95
_SIMPLE = (METHODS["kmeans"].title, RESTARTED.title)


def _all(titles: list[str]) -> str:
    return listed(titles, len(titles))


def _differences(study: Comparison, tests: pd.DataFrame, index: int) -> pd.DataFrame:
    return tests[tests["differs"] & (tests["data"] == study.set_names()[index])]


def unbeaten_on(study: Comparison, tests: pd.DataFrame, index: int) -> list[str]:
    beaten = {*_differences(study, tests, index)["worse"]}
    titles = [one.title for one in study.contenders]
    return [title for title in titles if title not in beaten] or titles


def _too_few(runs: int, tests: pd.DataFrame) -> str:
    """Says so if not even a win in every run would pass the test, so that a tie means nothing."""
    needed = int(np.log2(2 * max(len(tests), 1) / SIGNIFICANCE)) + 1
    if runs >= needed or tests["differs"].any() or not (tests["wins"] + tests["losses"]).any():
        return ""
    return (
        f"No verdict: with {counted(len(tests), 'test')}, it takes at least {needed} runs to show "
        f"a difference, and there {'is' if runs == 1 else 'are'} {runs}."
    )


def verdict(study: Comparison, tests: pd.DataFrame, ranks: pd.Series[float]) -> str:
    """One sentence on all sets."""
    count = len(study.sets)
    if count == 1:
        return verdict_on(study, tests, 0)
    if len(ranks) == 1:
        return f"{ranks.index[0]} ran alone, so there is nothing to compare it with."
    unbeaten = pd.Series([t for at in range(count) for t in unbeaten_on(study, tests, at)])
    times, sets = unbeaten.value_counts().reindex(ranks.index, fill_value=0), f"the {count} sets"
    everywhere = times.index[times == count].tolist()
    if len(everywhere) > 1:
        done = (~np.isnan(study.outcomes[:, :, 0])).sum(axis=1)
        runs = counted(int(done.min()), "run") + " or more" * bool(np.ptp(done))
        tie = f"A tie between {_all(everywhere)}: in {runs}, none is beaten on any of {sets}."
        return _too_few(int(done.min()), tests) or tie
    if everywhere:
        rank = rounded(ranks[everywhere[0]], 3)
        others = "each of the others is beaten on at least one set"
        return f"{everywhere[0]} wins, with a mean rank of {rank}: {others}."
    best = ranks.index[ranks == ranks.min()].tolist()
    return (
        f"Each contender is beaten on one of {sets} or more; {_all(best)} "
        f"{'share' if best[1:] else 'has'} the best mean rank, {rounded(ranks.min(), 3)}."
    )


def verdict_on(study: Comparison, tests: pd.DataFrame, index: int) -> str:
    """One sentence on one set. It calls nothing better that the tests do not."""
    titles, leaders = [one.title for one in study.contenders], unbeaten_on(study, tests, index)
    gaps = pd.DataFrame(study.gaps(index).T, columns=titles)
    rates, runs = (gaps <= HIT_TOLERANCE).sum() / gaps.count(), int(gaps.count().min())
    if len(leaders) == 1:
        return _of_a_winner(leaders[0], rates[leaders[0]], gaps, _differences(study, tests, index))
    if too_few := _too_few(runs, tests):
        return too_few
    why = f"{counted(runs, 'run')} cannot tell them apart"
    if not np.ptp(gaps[leaders].dropna().to_numpy(), axis=1).any():
        why = f"{'all' if leaders[2:] else 'both'} end at the same W in every run"
    said = f"A tie between {_all(leaders)}: {why}"
    enough = [title for title in _SIMPLE if title in leaders and rates[title] >= RELIABLE]
    if enough and runs >= FEWEST_RUNS:
        said += f", so {enough[0]} is enough here"
    if beaten := [title for title in titles if title not in leaders]:
        said += f"; {_all(beaten)} {'do' if beaten[1:] else 'does'} worse"
    return f"{said}."


def _of_a_winner(title: str, rate: float, gaps: pd.DataFrame, differences: pd.DataFrame) -> str:
    hits, others = f"hits in {share(rate)} of runs", gaps.columns.drop(title).tolist()
    if not others:
        return f"{title} {hits}."
    won = differences[differences["better"] == title].sort_values("difference")
    if near := _all([one for one in others if one not in {*won["worse"]}]):
        return f"Only {title} is unbeaten, and {hits}, but its lead over {near} could be chance."
    second, lead = won["worse"].iloc[0], won["difference"].iloc[0]
    by = f"on average {rounded(100 * lead / (1 + gaps[second].mean()), 2)}%"
    return (
        f"{title} wins: it {hits}, and its W is {by if lead > 0 else 'mostly'} lower than that of "
        f"{second}{', the next best' * bool(others[1:])}."
    )
