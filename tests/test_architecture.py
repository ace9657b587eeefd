import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


def imported_by(folder):
    nodes = [
        node
        for path in (ROOT / folder).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
    ]
    names = {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    return names | {node.module for node in nodes if isinstance(node, ast.ImportFrom)}


@pytest.mark.parametrize(
    ("folder", "forbidden"),
    [
        ("aco_core", "streamlit plotly aco_ui pages benchmarks"),
        (
            "aco_core/engine",
            "pandas pathlib aco_core.files aco_core.data aco_core.studies aco_core.results",
        ),
        ("aco_core/trust", "pandas aco_core.data aco_core.results aco_core.analysis"),
        ("aco_core/data", "aco_core.studies aco_core.results aco_core.cli aco_core.work"),
        ("aco_core/data", "aco_core.analysis"),
        ("aco_core/results", "aco_core.analysis aco_core.cli"),
        ("aco_ui", "pages benchmarks"),
    ],
)
def test_imports_run_one_way(folder, forbidden):
    names = imported_by(folder)
    assert names and not {name for name in names if name.startswith(tuple(forbidden.split()))}
