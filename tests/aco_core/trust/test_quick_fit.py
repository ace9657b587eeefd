import numpy as np
import pytest

from aco_core.trust import quick_fit
from aco_core.trust.quick_fit import QuickFitter


@pytest.mark.parametrize("decimals", [0, 8])
@pytest.mark.parametrize(("n", "p", "k"), [(5, 1, 2), (40, 1, 6), (300, 4, 5), (200, 30, 9)])
def test_the_compiled_and_the_numpy_form_find_the_same_groups(monkeypatch, n, p, k, decimals):
    pytest.importorskip("numba")
    points = np.random.default_rng(n).normal(0, 2, (n, p)).round(decimals)
    fits = []
    for work in (0, np.inf):
        monkeypatch.setattr(quick_fit, "SMALL_WORK", work)
        fitter = QuickFitter(np.asfortranarray(points))
        fits.append(fitter.fit(k, fitter.fit(k + 2).centroids))
    plain, compiled = fits
    assert compiled.labels.tolist() == plain.labels.tolist()
    assert compiled.centroids == pytest.approx(plain.centroids)
    assert compiled.w == pytest.approx(((points - plain.centroids[plain.labels]) ** 2).sum() / n)
