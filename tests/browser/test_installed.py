"""The built wheel, outside the checkout. Set ACO_INSTALLED to test a real installation instead."""

import json
import os
import subprocess
import sys
import zipfile

import pytest
from playwright.sync_api import expect

from aco_ui.teaching.titles import PAGES
from benchmarks.serving import ROOT, serve


@pytest.fixture
def installed(tmp_path):
    """The `aco-cluster` command and its environment."""
    if os.environ.get("ACO_INSTALLED"):
        return [os.environ["ACO_INSTALLED"]], {"PYTHONPATH": ""}
    subprocess.check_output(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT
    )
    (wheel,) = tmp_path.glob("*.whl")
    site = tmp_path / "site packages"
    assert {name.split("/")[0].split("-")[0] for name in zipfile.ZipFile(wheel).namelist()} == {
        "aco_core",
        "aco_ui",
        "aco_cluster",
    }
    subprocess.check_output(
        [sys.executable, "-m", "pip", "install", "--no-index", "--no-deps", "--target", site, wheel]
    )
    # A file where Numba would make its cache folder is, even to root, as good as read-only.
    kernels = site / "aco_core" / "engine" / "kernels"
    for cached in (kernels / "__pycache__").iterdir():
        cached.unlink()
    (kernels / "__pycache__").rmdir()
    (kernels / "__pycache__").touch()
    environment = {"PYTHONPATH": str(site), "XDG_CACHE_HOME": str(tmp_path / "cache")}
    where = subprocess.check_output(
        [sys.executable, "-c", "import aco_ui.paths as p; print(p.SITE)"],
        env=os.environ | environment,
        cwd=tmp_path,
        text=True,
    )
    assert where.startswith(str(site))
    return [sys.executable, str(site / "bin" / "aco-cluster")], environment


@pytest.mark.skipif(os.name == "nt", reason="runs the POSIX form of the command")
def test_the_wheel_runs_and_serves_every_page(visit, installed, tmp_path):
    command, environment = installed
    printed = subprocess.check_output(
        [*command, "run", "glass", "--json"], env=os.environ | environment, cwd=tmp_path
    )
    assert json.loads(printed)["w"] == pytest.approx(1.57037635)
    with serve([*command, "app"], environment, tmp_path) as server:
        tab = visit("?set=wine", server.url)
        tab.page.set_default_timeout(240_000)  # the run waits for the first compilation
        assert "W = 13,318.5, the best known" in tab.finish()
        expect(tab.button("▶ Replay")).to_have_css("background-color", "rgb(11, 107, 107)")
        for title in [*PAGES.values()][1:]:
            tab.go(title)
            expect(tab.page.get_by_role("heading", level=1)).to_be_visible()
            expect(tab.page.get_by_test_id("stException")).to_have_count(0)
        tab.page.goto("about:blank")


@pytest.mark.skipif(os.name == "nt", reason="runs the POSIX form of the command")
def test_the_wheel_builds_the_same_site_without_node(browser, installed, site_folder, tmp_path):
    command, environment = installed
    environment |= {"PATH": ""}
    subprocess.check_output([*command, "site", "ants"], env=os.environ | environment, cwd=tmp_path)
    # It holds a digest of all the other files.
    built, expected = (one / "aco-offline.js" for one in (tmp_path / "ants", site_folder))
    assert built.read_text() == expected.read_text()
