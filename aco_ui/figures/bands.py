"""A coloured table that is too wide for its chart, cut into bands one below the other."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

from aco_ui import escaping
from aco_ui.figures import narrow
from aco_ui.figures.base import frame_around, ticks

LEAST_CELL = 58
"""In pixels. A column's title needs them."""
GAP = 14


@dataclass(frozen=True)
class Bands:
    """All texts are plain. `cells` has, for each attribute of a heatmap, its rows of values."""

    rows: list[str]
    columns: list[str]
    texts: list[list[str]]
    cells: dict[str, list[list[Any]]]
    framed_row: int | None = None
    framed_column: int | None = None

    def turned(self) -> Bands:
        def turn(table: list[list[Any]]) -> list[list[Any]]:
            return [list(column) for column in zip(*table, strict=True)]

        cells = {name: turn(table) for name, table in self.cells.items()}
        frames = self.framed_column, self.framed_row
        return Bands(self.columns, self.rows, turn(self.texts), cells, *frames)

    def form(self, width: int, look: dict[str, Any]) -> dict[str, Any]:
        """For `narrow.add_form`. `look` is what the bands' heatmaps have in common."""
        longest = narrow.LETTER * max(map(narrow.letters, self.rows))
        side = min(0.29 * width, longest + narrow.LETTER)
        room, count = width - side - 4, len(self.columns)
        figures = [text for row in self.texts for text in row if not is_words(text)]
        least = max([LEAST_CELL, *(narrow.LETTER * len(text) + 10 for text in figures)])
        bands = -(-count // max(int(room // least), 1))
        across = -(-count // bands)
        cell = room / across
        rows = [narrow.wrapped(title, side, 4) for title in self.rows]
        columns = [narrow.wrapped(title, cell - 2, 5) for title in self.columns]
        texts = [[in_a_cell(text, cell - 4) for text in row] for row in self.texts]
        body = len(rows) * (6 + max(map(narrow.height_of, [rows, *texts])))
        parts = [slice(first, first + across) for first in range(0, count, across)]
        heads = [narrow.height_of(columns[part]) + GAP for part in parts]
        height = sum(heads) + len(parts) * body

        traces, layout, shapes, top = [], {}, [], height
        for index, (part, head) in enumerate(zip(parts, heads, strict=True)):
            suffix = str(index + 1) if index else ""
            x, y, titles, top = f"x{suffix}", f"y{suffix}", columns[part], top - head
            own = {n: [row[part] for row in t] for n, t in (self.cells | {"text": texts}).items()}
            traces.append(look | own | {"xaxis": x, "yaxis": y, "showscale": not index})
            fixed = {"tickfont": narrow.FONT, "tickangle": 0, "automargin": False}
            layout[f"xaxis{suffix}"] = ticks(
                titles, side="top", anchor=y, domain=[0, len(titles) / across], **fixed
            )
            down = [max(top - body, 0) / height, top / height]
            layout[f"yaxis{suffix}"] = ticks(
                rows, autorange="reversed", ticklabelstandoff=3, anchor=x, domain=down, **fixed
            )
            shapes += frame_around(self.framed_row, y, x)
            if self.framed_column is not None and self.framed_column in range(count)[part]:
                shapes += frame_around(self.framed_column - part.start, x, y)
            top -= body
        margin = {"l": side + 4, "r": 2, "t": 0, "b": 44, "autoexpand": False}
        return layout | {
            "traces": traces,
            "shapes": shapes,
            "margin": margin,
            "height": round(height) + margin["b"],
        }


def is_words(text: str) -> bool:
    return any(letter.isalpha() for letter in text) and not re.fullmatch(r"-?[\d.]+e[+-]\d+", text)


def in_a_cell(text: str, width: float) -> str:
    """An answer is wrapped, and a number stays whole."""
    return narrow.wrapped(text, width) if is_words(text) else escaping.plotly(text)
