"""The lab notebook, run as Jupyter would run it."""

import runpy

import nbformat
import pytest
from nbclient import NotebookClient

from benchmarks.serving import ROOT

LAB = ROOT / "lab"
CLAIMS = """
assert table.loc[0].sum() <= 1 and table.loc[4, "floor 0"] <= 8
assert table.loc[1, "floor 0.1"] >= 18 and table.loc[4, "floor 0.6"] >= 17
assert table.loc[1, "floor 0.9"] <= 5 and table.loc[4, "floor 0.1"] <= 8
assert gap(run(floored(0.6), alpha=4)) < 1e-6
print("as the answers say")
"""


def test_the_students_version_is_the_solutions_without_them():
    students = (LAB / "lab.ipynb").read_text(encoding="utf-8")
    assert students == runpy.run_path(LAB / "remove_solutions.py")["student_version"]()
    assert students.count("NotImplementedError") == 5
    assert "SOLUTION" not in students and "**Answer" not in students


@pytest.mark.slow
def test_the_solutions_pass_their_checks_and_bear_out_their_answers():
    notebook = nbformat.read(LAB / "solutions.ipynb", 4)
    notebook.cells.append(nbformat.v4.new_code_cell(CLAIMS))
    NotebookClient(notebook, timeout=300).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("<iframe" in one.get("data", {}).get("text/html", "") for one in outputs) == 2
    assert outputs[-1].text == "as the answers say\n"
