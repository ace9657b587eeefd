"""If these fail after an upgrade, Streamlit has changed what visit/streamlit_adapter.py uses."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
import streamlit
from streamlit.testing.v1 import AppTest

from aco_ui.visit import streamlit_adapter as adapter
from aco_ui.visit.server import Server, this_server
from aco_ui.widgets.navigation import PAGES
from benchmarks.serving import ROOT

CHANGED = f"Streamlit {streamlit.__version__} needs a change in {adapter.__name__}"


@pytest.fixture(scope="module")
def seen():
    """In a process of its own, because a process has one runtime for good."""
    command = [sys.executable, Path(__file__).with_name("streamlit_probe.py")]
    probe = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=120)
    assert probe.returncode == 0, f"{CHANGED}:\n{probe.stderr}"
    return json.loads(probe.stdout.splitlines()[-1]), probe.stderr


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        ("session_id", "the session"),
        ("is_back_or_forward", [False, True]),
        ("is_connected", [True, False]),
        ("drop_upload", ["the other file"]),
        ("close_session", {"open while connected": True, "files afterwards": []}),
        ("reconnection_seconds", 120),
        ("keep_uploads_in_memory", {"on disk before": True, "on disk afterwards": False}),
    ],
)
def test_it_does_what_we_rely_on(seen, function, expected):
    assert seen[0][function] == expected, f"{CHANGED}.{function}\n{seen[1]}"


def test_the_browser_code_finds_the_states_that_it_watches():
    folder = Path(streamlit.__file__).parent / "static"
    scripts = b"".join(path.read_bytes() for path in folder.rglob("index*.js"))
    for mark in (b"data-test-connection-state", b"data-test-script-state", b"CONNECTED"):
        assert mark in scripts, f"Streamlit no longer has {mark}; see tab.js and the player"


def test_every_page_works_without_the_internals_and_the_log_says_why(monkeypatch, caplog):
    def gone():
        raise AttributeError("moved in the next release")

    monkeypatch.setattr(adapter, "_runtime", gone)
    monkeypatch.setattr(adapter, "_script_context", gone)
    monkeypatch.setattr(adapter, "_reported", set())
    monkeypatch.setattr("aco_ui.visit.server._servers", [Server()])  # without its thread
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    app.query_params["set"] = "wine-red"
    app.run()
    for name in PAGES:
        this_server().tidy()
        app.switch_page(f"pages/{name}.py").run()
        assert not app.exception and not app.error, name
    assert "Red wine" in app.switch_page("pages/data.py").run().title[0].value
    assert adapter.is_connected("any") is adapter.is_connected("other") is None
    for function in ("session_id", "is_connected"):
        assert caplog.text.count(f"{function} does not work with Streamlit") == 1
    assert "moved in the next release" in caplog.text


def test_a_session_without_an_id_is_not_taken_for_absent(monkeypatch):
    monkeypatch.setattr(adapter, "_runtime", lambda: pytest.fail("it would answer no"))
    assert adapter.is_connected(f"{adapter.STAND_IN}1") is None
