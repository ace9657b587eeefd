"""The examples in the docs run, and their links lead somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from aco_core.cli import execute
from aco_ui.reports.html_report import report_bytes
from aco_ui.reports.slides.deck import slides_bytes

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[1]


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name
)
def test_examples_and_links(page, tmp_path, monkeypatch):
    text = page.read_text(encoding="utf-8")
    shutil.copytree(ROOT / "sample_data", tmp_path / "sample_data")
    monkeypatch.chdir(tmp_path)
    for language, code in re.findall(r"```(python|sh)\n(.*?)```", text, re.S):
        if language == "python":
            exec(code, {})
        for line in re.findall(r"^aco-cluster (.*)", code, re.M):
            assert execute(shlex.split(line), report_bytes, slides_bytes) == 0, line
    for target in re.findall(r"\]\(([^)#]+)", text):
        assert (page.parent / target).exists(), target
