"""run.py's choices, with pip replaced, and a server that must ask no outside host."""

import subprocess
import sys
from email import message_from_string

import pytest
from hatchling.builders.wheel import WheelBuilder
from packaging.requirements import Requirement

import run
from aco_core import Params
from aco_core.engine.duration import expected_seconds
from benchmarks.serving import ROOT


def test_every_requirement_is_pinned_within_its_range():
    pins = {name: line.split("==")[1] for name, line in run.requirements("constraints.txt")}
    for name, line in run.requirements("requirements.txt"):
        wanted = Requirement(line)
        assert pins[name] in wanted.specifier or "<" in line  # a last version for an old system


def test_requirements_txt_has_pytest_and_the_package_leaves_it_to_the_dev_extra(monkeypatch):
    monkeypatch.chdir(ROOT)
    builder = WheelBuilder(str(ROOT))
    metadata = message_from_string(builder.config.core_metadata_constructor(builder.metadata))
    required = [Requirement(line) for line in metadata.get_all("Requires-Dist")]
    assert [str(one.marker) for one in required if one.name == "pytest"] == ['extra == "dev"']
    listed = {name for name, _ in run.requirements("requirements.txt")}
    assert listed - {one.name for one in required if "extra" not in str(one.marker)} == {"pytest"}


def test_without_a_wheel_for_numba_the_rest_is_installed():
    installed = []

    def pip(words):
        if any(word.startswith("numba") for word in words):
            return "no wheel"
        installed.extend(words)

    assert run.install_packages(pip, []) == ["numba"]
    assert {"streamlit==", "pyreadstat>", "scipy>="} <= {w[:n] for w in installed for n in (7, 11)}
    with pytest.raises(SystemExit, match="no network"):
        run.install_packages(lambda words: "no network", [])


@pytest.mark.skipif(sys.platform == "win32", reason="needs a symbolic link")
def test_an_environment_whose_python_is_gone_is_built_again(tmp_path, monkeypatch):
    python = tmp_path / "bin" / "python"
    python.parent.mkdir()
    python.symlink_to(tmp_path / "gone")
    (tmp_path / "pyvenv.cfg").touch()
    (tmp_path / "installed-before").touch()
    monkeypatch.setattr(run, "ENVIRONMENT", tmp_path)
    monkeypatch.setattr(run, "PYTHON", python)
    monkeypatch.setattr(run.venv.EnvBuilder, "_setup_pip", lambda *_: None)
    assert not run.environment_works()
    run.make_environment()
    assert python.exists() and not (tmp_path / "installed-before").exists()


_GREETING = """
import socket, sys
def refuse(*_):
    sys.exit("it reached out")
socket.socket.connect = socket.getaddrinfo = refuse
from streamlit import config
from streamlit.web import bootstrap
from streamlit.web.server import server_util
from aco_ui.visit import streamlit_adapter
config.get_config_options(options_from_flags={"server.address": "0.0.0.0", "server.headless": True})
bootstrap._print_url(False)
streamlit_adapter.forgo_address_lookups()
assert not server_util.is_url_from_allowed_origins("http://elsewhere.invalid")
"""


@pytest.mark.slow
def test_serving_the_network_asks_nobody_for_an_address():
    """No server is started, and any connection ends the process before it is made."""
    said = subprocess.check_output([sys.executable, "-c", _GREETING], cwd=ROOT, text=True)
    assert "http://localhost" in said


def test_the_heaviest_link_is_expected_to_take_minutes_and_a_usual_one_is_not():
    assert expected_seconds(4898, 11, Params(200, ants=200)) > 90
    assert expected_seconds(7500, 2, Params(50)) < 10


def test_what_it_starts_may_keep_bytecode_although_the_system_says_no(monkeypatch):
    """Many container images set this, and pip is told not to compile."""
    seen = []
    monkeypatch.chdir(ROOT)
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    monkeypatch.setattr(run, "install", lambda _: None)
    monkeypatch.setattr(run.os, "execv", lambda *_: None)
    monkeypatch.setattr(run.subprocess, "call", lambda _: seen.append(dict(run.os.environ)))
    run.main([])
    assert "PYTHONDONTWRITEBYTECODE" not in seen[0]
