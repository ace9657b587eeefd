"""The list of algorithms. Each is described in its own file."""

from aco_core.engine.algorithm import Recipe, recipe_for, register
from aco_core.engine.algorithms import baco, bacok_plus, kmeans, shelokar, thorough, trejos

__all__ = ["Recipe", "recipe_for"]

register(
    baco.BACOK,
    bacok_plus.BACOK_PLUS,
    thorough.THOROUGH_SEARCH,
    baco.BACO,
    kmeans.KMEANS,
    shelokar.SHELOKAR,
    shelokar.KAO_CHENG,
    trejos.TREJOS,
)
