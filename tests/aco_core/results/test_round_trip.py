"""A table in any format and dressing reads as its points, and its export gives back every cell."""

import csv
import io
import os

import numpy as np
import openpyxl
import pytest

from aco_core import Colony, Params, read_table
from aco_core.results.exports import export_table
from aco_core.results.run import Run
from benchmarks.dressed_tables import FORMATS, dressed_table

pytestmark = pytest.mark.slow

# A workbook, SPSS and Stata each cost a process.
TABLES = dict.fromkeys(FORMATS, 10) | {"csv": 60, "xlsx": 8, "ods": 2, "sav": 2, "dta": 2}
MORE = int(os.environ.get("ACO_MORE_TABLES", "1"))


def same(given, back):
    if isinstance(given, str):
        return back == given or (given.startswith("=") and back == f"'{given}")
    return float(back) == given


@pytest.mark.parametrize("kind", FORMATS)
def test_dressed_tables(kind):
    for seed in range(TABLES[kind] * MORE):
        dressed, as_xlsx = dressed_table(seed, kind), kind in ("xlsx", "ods")
        data = read_table(dressed.source).to_dataset()
        np.testing.assert_array_equal(data.points, dressed.points, f"seed {seed}")

        colony = Colony(data.points, Params(2, algorithm="kmeans"))
        run = Run.of(data, colony.run(), colony.snapshot().pheromone)
        export = export_table(run, "clusters", as_xlsx)
        if as_xlsx:
            sheet = openpyxl.load_workbook(io.BytesIO(export)).worksheets[0]
            rows = [["" if cell is None else cell for cell in row] for row in sheet.values]
        else:
            lines = io.StringIO(export.decode("utf-8-sig"), newline="")
            rows = list(csv.reader(lines, delimiter=dressed.separator))
        for given, back in zip(dressed.cells, rows, strict=True):
            assert len(back) >= len(given) and all(map(same, given, back)), (seed, given, back)

        others = [] if as_xlsx or seed % 50 else [export_table(run, "clusters", xlsx=True)]
        for content in (export, *others):
            again = read_table(content)
            np.testing.assert_array_equal(again.to_dataset().points, data.points, f"seed {seed}")
            assert (again.frame["cluster"] - 1).tolist() == run.groups.tolist(), seed
