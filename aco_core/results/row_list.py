"""The table's rows for reading on screen, with how each sits in its group."""

from __future__ import annotations

import numpy as np
import pandas as pd

from aco_core.arrays import Indices
from aco_core.results.describing.rows import from_the_middle_out
from aco_core.results.exports import unused_name
from aco_core.results.run import Run
from aco_core.trust.assessment import BORDER_WIDTH


class RowList:
    def __init__(self, run: Run) -> None:
        data, n = run.data, len(run.case_groups)
        self._run = run
        clarity, others = run.clarities
        self._others = np.where(clarity < BORDER_WIDTH, others, -1)
        """For a borderline row, the group on the other side."""
        self._is_outlier = np.isin(np.arange(n), data.outliers.rows if data.outliers else [])

    def found(self, group: int | None, words: str = "", marked: bool = False) -> Indices:
        """A group's rows from the most typical on, or all in the table's order."""
        run, table = self._run, self._run.data.cases
        rows = np.arange(len(run.case_groups)) if group is None else from_the_middle_out(run, group)
        if marked:
            rows = rows[(self._others[rows] >= 0) | self._is_outlier[rows]]
        for word in words.split():
            could_be_number = not word.strip("0123456789.-")
            has_it = np.zeros(len(rows), np.bool_)
            for frame in (table.frame, table.spelled):
                for name in frame:
                    if could_be_number or frame[name].dtype.kind not in "iuf":
                        cells = frame[name].iloc[rows].astype("string[pyarrow]")
                        has_it |= cells.str.contains(word, False, na=False, regex=False).to_numpy(
                            bool
                        )
            rows = rows[has_it]
        return rows

    def shown(self, rows: Indices, titles: list[str], columns: int | None = None) -> pd.DataFrame:
        table = self._run.data.cases
        frame = table.frame.iloc[rows, :columns].copy()
        for name in table.spelled.columns.intersection(frame.columns):
            if (spelled := table.spelled[name].iloc[rows]).notna().all():
                frame[name] = spelled
        marks = [
            "outlier" if is_outlier else f"borderline, near {titles[other]}" if other >= 0 else ""
            for is_outlier, other in zip(self._is_outlier[rows], self._others[rows], strict=True)
        ]
        groups = np.array([*titles, "(none)"], object)[self._run.case_groups[rows]]
        for name, cells in (("mark", marks), ("group", groups)):
            frame.insert(0, unused_name(name, frame.columns), cells)
        return frame.set_axis(pd.Index(rows + 1, name="row"))
