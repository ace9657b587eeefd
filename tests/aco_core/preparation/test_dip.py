import numpy as np
import pytest

from aco_core.preparation.dip import critical_dip, plain_dip

diptest = pytest.importorskip("diptest").diptest


@pytest.mark.parametrize("n", [15, 100, 3000])
def test_the_plain_form_agrees_with_the_library(n):
    random, verdicts = np.random.default_rng(n), []
    for apart in np.linspace(0, 8, 50):
        sample = random.normal(size=n) + apart * (random.random(n) < 0.4)
        dip, chance = diptest(sample)
        assert plain_dip(sample) == pytest.approx(dip)
        verdicts.append((dip > critical_dip(n, 0.01)) == (chance < 0.01))
    assert sum(verdicts) >= 48
