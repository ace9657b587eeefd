import pytest

from aco_core.engine.algorithm import METHODS


@pytest.fixture(autouse=True)
def only_the_built_in_algorithms():
    """A test or an example may register more."""
    before = dict(METHODS)
    yield
    METHODS.clear()
    METHODS.update(before)
