"""If these fail after an upgrade, Streamlit has changed something that we rely on."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
import streamlit
from packaging.requirements import Requirement
from packaging.version import Version
from streamlit.testing.v1 import AppTest

import run
from aco_ui.teaching.titles import PAGES
from aco_ui.visit import streamlit_adapter as adapter
from aco_ui.visit.server import Server, this_server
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


def hooks_in(source):
    """The names of Streamlit's page that some code relies on, as its scripts spell them."""

    def attribute(name):
        return "data-" + re.sub("[A-Z]", lambda capital: f"-{capital[0].lower()}", name)

    tests = re.findall(r"""\[(data-[\w-]+)(?:\W?=\\?["']?([\w-]+))?""", source)
    tests += [(name, "") for name in re.findall(r"""["'](data-[\w-]+)["']""", source)]
    read = re.findall(r"""\.dataset\??\.(\w+)(?: [!=]==? ["']([\w-]+))?""", source)
    tests += [(attribute(name), value) for name, value in read]
    written = re.findall(r"\.dataset\.(\w+) = ", source)
    for fields in re.findall(r"\.dataset, \{(.*?)\}", source, re.DOTALL):
        written += re.findall(r"(?:^|,)\s*(\w+)", fields)
    ours = {*map(attribute, written), *re.findall(r"""["'](data-[\w-]+)["']:""", source)}
    hooks = {part for test in tests if test[0] not in ours for part in test if part}
    hooks |= {*re.findall(r"(?<![\w-])(st[A-Z][\w-]*|st-key-|st-(?!key-)[\w-]+)", source)}
    # A style variable is made from a prefix and the name of a field of the theme.
    for name in re.findall(r"--st-([\w-]+)", source):
        hooks |= {"--st", re.sub("-(.)", lambda letter: letter[1].upper(), name)}
    return hooks


@pytest.fixture(scope="module")
def missing():
    """Which of some hooks are no whole name in Streamlit's scripts."""
    names = set()
    for path in (Path(streamlit.__file__).parent / "static").rglob("*.js"):
        names.update(re.findall(r"[\w-]+", path.read_text(encoding="utf-8"), re.ASCII))

    def is_there(hook):
        start, dash, end = hook.partition("-")  # as stBaseButton-primary is put together
        return hook in names or (start[2:3].isupper() and {start + dash, end} <= names)

    return lambda hooks: {hook for hook in hooks if not is_there(hook)}


def test_streamlit_has_every_name_that_our_scripts_and_styles_rely_on(missing):
    paths = [ROOT / "app.py", *(ROOT / "pages").rglob("*"), *(ROOT / "aco_ui").rglob("*")]
    code = [path for path in paths if path.suffix in (".js", ".css", ".html", ".py")]
    code = [path for path in code if path.parent != ROOT / "aco_ui/web/site"]  # it has no Streamlit
    hooks = hooks_in("\n".join(path.read_text(encoding="utf-8") for path in code))
    assert {"stButton", "st-key-", "data-test-connection-state", "CONNECTED"} <= hooks
    assert not missing(hooks), f"Streamlit {streamlit.__version__} no longer has these"


@pytest.mark.parametrize(
    ("source", "gone"),
    [
        ('[data-testid="stDownloadButton"] [data-testid=stBaseButton-primary]', set()),
        ('[data-testid="stDownloadButto"], .stButto', {"stDownloadButto", "stButto"}),
        ("[data-test-script-state=dozing] [data-test-script]", {"dozing", "data-test-script"}),
        ('app.dataset.testLineState === "DOZING"', {"data-test-line-state", "DOZING"}),
        ('attributeFilter: ["data-test-line"]', {"data-test-line"}),
        (".st-key-any, .st-lock-any { color: var(--st-ink-color) }", {"st-lock-any", "inkColor"}),
        ('node.dataset.ownMark = 1; closest("[data-own-mark=dozing]")', set()),
    ],
)
def test_a_name_that_streamlit_lacks_is_noticed(missing, source, gone):
    assert missing(hooks_in(source)) == gone


def test_only_the_tested_release_of_streamlit_can_be_installed():
    (wanted,), (pinned,) = (
        [
            Requirement(line).specifier
            for name, line in run.requirements(file)
            if name == "streamlit"
        ]
        for file in ("requirements.txt", "constraints.txt")
    )
    major, minor, *_ = Version(next(iter(pinned)).version).release
    assert wanted == f">={major}.{minor},<{major}.{minor + 1}"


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
