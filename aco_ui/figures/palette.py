"""Colours that hold up on white and on black, and for colour-blind viewers."""

from __future__ import annotations

from functools import cache
from itertools import product

import numpy as np

from aco_core import limits

# Okabe and Ito's colours, without their yellow and black, which vanish on one background each.
_FIRST = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00")
SHAPES = ("circle", "square", "triangle-up", "cross", "triangle-down", "star", "x")
"""As Plotly names them; web/marks.js draws the same. The diamond stands for an ant's centroid."""
MOST_BY_COLOUR = 8
GRID = "rgba(128,128,128,0.2)"
MUTED = "#868e94"
ACCENT = "#1a9c98"
TRAIL = {
    "light": [[0, "#f7f5ef"], [0.25, "#b5ddd3"], [0.6, "#2f9a96"], [1, "#073b45"]],
    "dark": [[0, "#1a2327"], [0.25, "#17585c"], [0.6, "#2fb1a7"], [1, "#eafbe9"]],
}


@cache
def _palette() -> list[str]:
    """Each further colour is the one least like all before it."""
    first = [[int(colour[i : i + 2], 16) for i in (1, 3, 5)] for colour in _FIRST]
    rgb = np.array(first + list(product(range(15, 256, 24), repeat=3)), np.float64)
    red, green, blue = rgb.T
    light = 0.3 * red + 0.59 * green + 0.11 * blue
    usable = (light > 80) & (light < 190) & (np.ptp(rgb, axis=1) > 40) & (np.ptp(rgb, axis=1) < 170)
    # Red against green counts for little, as that is the difference most often not seen.
    seen = np.column_stack([1.5 * light, (red + green) / 2 - blue, 0.45 * (red - green)])
    chosen: list[int] = []
    distance = np.where(usable, np.inf, -1.0)
    while len(chosen) < limits.CLUSTERS:
        chosen.append(len(chosen) if len(chosen) < len(first) else int(distance.argmax()))
        distance = np.minimum(distance, ((seen - seen[chosen[-1]]) ** 2).sum(axis=1))
    return ["#{:02x}{:02x}{:02x}".format(*rgb[index].astype(int)) for index in chosen]


def colours(count: int) -> list[str]:
    return [_palette()[index % limits.CLUSTERS] for index in range(count)]


def shape_of(colour: str) -> str:
    """A colour has the same shape on every page."""
    return SHAPES[_palette().index(colour) % len(SHAPES) if colour in _palette() else 0]


def shapes(count: int) -> list[str]:
    """For the player: one for each of `colours(count)`, where those are too many to tell apart."""
    return [shape_of(colour) if count > MOST_BY_COLOUR else SHAPES[0] for colour in colours(count)]
