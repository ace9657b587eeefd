"""The rules on imports hold, and each of them notices when it is broken."""

import ast
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
ADAPTER = Path("aco_ui/visit/streamlit_adapter.py")
PUBLIC = re.compile(r"streamlit(\.(typing|delta_generator|components\.v[12])\.[A-Za-z]\w*)?")
BREACHES = [
    ("No circles", "aco_core/tables/base_table.py", "def f(): import aco_core.preparation.dataset"),
    ("No circles", "aco_ui/widgets/navigation.py", "from . import shell"),
    ("The core knows no interface", "aco_core/phrases.py", "import plotly.io"),
    ("The core knows no interface", "aco_core/limits.py", "from aco_ui import paths"),
    ("Layers of the core", "aco_core/tables/levels.py", "from aco_core import studies"),
    ("Layers of the core", "aco_core/loose.py", "import math"),
    ("The engine and trust see arrays only", "aco_core/engine/params.py", "import pandas"),
    ("Layers of the interface", "aco_ui/player/live.py", "from aco_ui.visit import visitor"),
    ("Layers of the interface", "aco_ui/loose.py", "import math"),
    *(
        (
            "Streamlit is for panels, widgets and the adapter",
            f"aco_ui/{file}.py",
            "import streamlit",
        )
        for file in (
            "reports/html_report",
            "lessons/content",
            "player/scene",
            "figures/base",
            "visit/visitor",
        )
    ),
    *(
        ("What runs in a browser needs NumPy alone", file, line)
        for file, line in (
            ("aco_core/engine/colony.py", "def f(): import scipy.stats"),
            ("aco_ui/player/frames.py", "from aco_core.results import run"),
            ("aco_ui/lessons/content.py", "import plotly"),
        )
    ),
    ("The interface knows no page", "aco_ui/panels/data.py", "import pages.data"),
]


def lint(folder):
    code = "from importlinter.cli import lint_imports_command as lint; lint()"
    command = [sys.executable, "-X", "utf8", "-c", code, "--no-cache"]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=False)


def internals_used(source):
    """import-linter sees other packages only as a whole."""
    names = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            names += [f"{node.module}.{alias.name}" for alias in node.names]
        elif isinstance(node, ast.Attribute) and re.fullmatch(
            r"st\.(runtime|web|proto|_\w+)", ast.unparse(node)
        ):
            names.append(f"streamlit.{node.attr}")
    return [
        n for n in names if n.startswith(("streamlit", "starlette")) and not PUBLIC.fullmatch(n)
    ]


def test_the_contracts_are_kept():
    outcome = lint(ROOT)
    assert outcome.returncode == 0, outcome.stdout + outcome.stderr


def test_only_the_adapter_uses_the_internals_of_streamlit():
    paths = [ROOT / "app.py", *ROOT.glob("pages/*.py"), *ROOT.glob("aco_ui/**/*.py")]
    assert [p.relative_to(ROOT) for p in paths if internals_used(p.read_bytes())] == [ADAPTER]


@pytest.mark.parametrize(
    "source",
    ["from streamlit import runtime", "import streamlit.web.server", "st.runtime.exists()"],
)
def test_a_use_of_internals_is_noticed(source):
    assert internals_used(source)


def test_every_contract_is_broken_below():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    contracts = settings["tool"]["importlinter"]["contracts"]
    assert {contract["name"] for contract in contracts} == {name for name, _, _ in BREACHES}


@pytest.mark.slow
@pytest.mark.parametrize(("contract", "file", "line"), BREACHES)
def test_a_breach_is_noticed(contract, file, line, tmp_path):
    for package in ("aco_core", "aco_ui"):
        others = shutil.ignore_patterns("__pycache__", "web")
        shutil.copytree(ROOT / package, tmp_path / package, ignore=others)
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    with (tmp_path / file).open("a", encoding="utf-8") as source:
        source.write(f"\n{line}\n")
    assert f"{contract} BROKEN" in lint(tmp_path).stdout
