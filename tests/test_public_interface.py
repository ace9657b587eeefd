"""What is public is documented. The examples themselves run as doctests."""

import inspect
import re
from functools import cached_property

import pytest

import aco_core
import aco_ui
from aco_core.preparation.choices import CHOICES
from aco_core.results.run import Run

PUBLIC = [getattr(package, name) for package in (aco_core, aco_ui) for name in package.__all__]


def documented(thing):
    """The names that begin a line of its docstring."""
    heads = re.findall(r"^(\**\w+(?:, \**\w+)*)(?: :|$)", inspect.getdoc(thing), re.M)
    return {name.strip("*") for head in heads for name in head.split(", ")}


@pytest.mark.parametrize("thing", [*PUBLIC, Run], ids=lambda thing: thing.__name__)
def test_parameters_and_attributes_are_documented_with_an_example(thing):
    names = set() if thing in (aco_core.InputError, aco_core.ShiftWarning) else None
    if names is None:
        names = set(inspect.signature(thing).parameters)
    for owner in getattr(thing, "__mro__", ()):
        if owner.__module__.startswith("aco_"):
            members = vars(owner).items()
            names |= {name for name, one in members if isinstance(one, property | cached_property)}
    names |= set(CHOICES) if thing is aco_core.analyse else set()
    assert not {name for name in names if name[0] != "_"} - documented(thing)
    assert ">>> " in inspect.getdoc(thing).partition("Examples\n--------")[2]


def test_a_dataset_still_tells_the_features_of_its_categories():
    colours, pets = ("red", "green", "blue"), ("cat", "dog", "fish", "bird")
    rows = "".join(f"{colours[row % 3]},{pets[row // 3 % 4]}\n" for row in range(60))
    data = aco_core.analyse(f"colour,pet\n{rows}".encode(), k=2).data
    assert data.indicator_blocks == [slice(0, 3), slice(3, 7)]
