"""Where there is no gap, two groups fit best and say little. Finer slices may be as stable."""

from __future__ import annotations

from aco_core import limits
from aco_core.engine.checks import distinct_rows
from aco_core.engine.partition import nearest
from aco_core.errors import InputError
from aco_core.progress import Steps, stage
from aco_core.results.run import Run
from aco_core.results.run_spec import running, spec_of_run
from aco_core.results.trust_words import ENOUGH_ROWS_A_GROUP, has_too_few_rows
from aco_core.trust.assessment import sample_of
from aco_core.trust.quick_fit import QuickFitter
from aco_core.trust.stability import STABLE, bootstrap_stability

MOST_SLICES = 8


def may_be_sliced_finer(run: Run) -> bool:
    choice = run.data.k_choice
    is_ours = choice is not None and choice.best.k == run.k == 2 and not run.edits
    return is_ours and run.evidence == "none" and not has_too_few_rows(run)


def finest_stable(run: Run) -> Steps[Run | None]:
    """The run with the most groups, beyond those of `run`, of which none is shaky.

    Each K is tried on quick fits first, which give up early. Only one that passes gets the ants.
    """
    data = run.data
    rows = sample_of(data.points, run.result.labels, run.k)
    rows = rows if data.weights is None else rows[data.weights[rows] > 0]
    points, weights = data.points[rows], None if data.weights is None else data.weights[rows]
    most = distinct_rows(points, max(min(MOST_SLICES, len(rows) // ENOUGH_ROWS_A_GROUP), 1))
    most = min(most, max(one.k for one in data.k_choice.ranked)) if data.k_choice else most
    for done, k in enumerate(range(most, run.k, -1)):
        low, high = done / (most - run.k), (done + 1) / (most - run.k)
        labels = nearest(points, QuickFitter(points).fit(k).centroids)
        if len({*labels.tolist()}) < k or not _is_allowed(run, k):
            continue
        trying = bootstrap_stability(points, labels, k, weights=weights, least=STABLE)
        if (yield from stage(low, high, trying)).min() >= STABLE:
            finer = yield from stage(high, high, running(spec_of_run(run).restarted(k=k)))
            if min(finer.stability) >= STABLE:
                return finer
    return None


def _is_allowed(run: Run, k: int) -> bool:
    try:
        limits.check_run(run.data.points.shape, k, run.searched.params.ants)
    except InputError:
        return False
    return True
