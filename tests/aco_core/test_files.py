import os
import stat
import subprocess
import sys
from contextlib import contextmanager

import pytest

from aco_core.errors import InputError
from aco_core.files import write_all, write_whole

STALLED = """
import os, sys
from pathlib import Path
from aco_core.files import write_all

def stall(*_):
    print(flush=True)
    sys.stdin.readline()

def chunks():
    yield b"half"
    if sys.argv[2] == "writing":
        stall()

if sys.argv[2] == "placing":
    os.replace = stall
if sys.argv[3] == "named":
    vars(os).pop("O_TMPFILE", None)
write_all({Path(sys.argv[1], "a"): b"new", Path(sys.argv[1], "b"): chunks()})
"""


@pytest.fixture(params=["unnamed", "named", "no links"])
def folder(request, tmp_path, monkeypatch):
    """With an old file "a": as on Linux, on other systems, and on a memory stick."""

    def refuse(*_, **__):
        raise PermissionError(1, "Operation not permitted")

    if request.param == "named":
        monkeypatch.delattr(os, "O_TMPFILE", raising=False)
    if request.param == "no links":
        monkeypatch.setattr(os, "link", refuse)
    (tmp_path / "a").write_bytes(b"old")
    return tmp_path


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@contextmanager
def stalled_writer(folder, when, drafts):
    """It is killed at the end."""
    words = [sys.executable, "-c", STALLED, folder, when, drafts]
    with subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as writer:
        try:
            assert writer.stdout.readline()
            yield
        finally:
            writer.kill()


def test_bytes_and_chunks_are_written_with_the_usual_mode(folder):
    usual = (folder / "a").stat().st_mode
    write_all({folder / "a": b"new", folder / "b": iter([b"x", b"", b"y"])})
    assert contents(folder) == {"a": b"new", "b": b"xy"}
    assert (folder / "b").stat().st_mode == usual


@pytest.mark.parametrize("error", [ZeroDivisionError, KeyboardInterrupt])
def test_an_error_among_the_chunks_leaves_all_old(folder, error):
    def chunks():
        yield b"half"
        raise error

    with pytest.raises(error):
        write_all({folder / "a": b"new", folder / "b": chunks()})
    assert contents(folder) == {"a": b"old"}


@pytest.mark.parametrize("bad", ["no/where", ".", "/dev/full"])
def test_a_path_that_cannot_be_written_leaves_all_old(folder, bad):
    if bad == "/dev/full" and not os.path.exists(bad):
        pytest.skip("needs a device that is always full")
    with pytest.raises(InputError, match="Cannot write"):
        write_all({folder / "a": b"new", folder / bad: b"new"})
    assert contents(folder) == {"a": b"old"}


def test_an_interruption_after_a_file_was_replaced_brings_it_back(folder, monkeypatch):
    replace, before = os.replace, (folder / "a").stat()

    def interrupted(source, target):
        replace(source, target)
        if target.name == "b":
            raise KeyboardInterrupt

    monkeypatch.setattr(os, "replace", interrupted)
    with pytest.raises(KeyboardInterrupt):
        write_all({folder / name: b"new" for name in "abc"})
    assert contents(folder) == {"a": b"old"}
    assert (folder / "a").stat().st_mtime_ns == before.st_mtime_ns


def test_a_file_that_cannot_be_brought_back_is_named(folder, monkeypatch):
    def unplugged(*_):
        raise OSError(5, "Input/output error")

    def last_time(*given):
        replace(*given)
        monkeypatch.setattr(os, "replace", unplugged)

    replace = os.replace
    monkeypatch.setattr(os, "replace", last_time)
    with pytest.raises(InputError, match=r"b: Input/output error\. .*a is new"):
        write_all({folder / name: b"new" for name in "ab"})


@pytest.mark.skipif(not hasattr(os, "O_TMPFILE"), reason="needs files without a name")
def test_a_killed_write_leaves_nothing_on_linux(tmp_path):
    with stalled_writer(tmp_path, "writing", "unnamed"):
        pass
    assert not contents(tmp_path)


@pytest.mark.parametrize(("when", "drafts"), [("writing", "named"), ("placing", "unnamed")])
def test_the_next_write_clears_the_drafts_of_the_dead_only(tmp_path, when, drafts):
    others = {"a": b"old", ".aco-mine.lock": b"", ".aco-mine.new": b"mine"}
    for name, content in others.items():
        (tmp_path / name).write_bytes(content)
    with stalled_writer(tmp_path, when, drafts):
        live = set(os.listdir(tmp_path))
        write_whole(tmp_path / "c", b"1")
        assert live > set(others) and set(os.listdir(tmp_path)) == live | {"c"}
    write_whole(tmp_path / "c", b"2")
    assert contents(tmp_path) == others | {"c": b"2"}


@pytest.mark.skipif(os.name == "nt", reason="needs a named pipe")
def test_a_pipe_stays_one_and_gets_nothing_if_a_file_fails(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        with pytest.raises(InputError):
            write_all({pipe: b"early", tmp_path / "no" / "where": b""})
        write_whole(pipe, [b"x", b"y"])
        assert reader.read() == b"xy" and pipe.is_fifo()


@pytest.mark.skipif(os.name == "nt", reason="needs modes and links")
def test_writing_over_a_file_keeps_its_mode_and_its_links(folder):
    private, link = folder / "a", folder / "link.csv"
    private.chmod(0o600)
    link.symlink_to(private)
    write_whole(link, b"new")
    assert link.is_symlink() and private.read_bytes() == b"new"
    assert stat.S_IMODE(private.stat().st_mode) == 0o600
    assert len(contents(folder)) == 2


@pytest.mark.slow
def test_redirected_output_keeps_greek_letters_on_a_legacy_system():
    printed = subprocess.check_output(
        [sys.executable, "-m", "aco_ui", "run", "--help"],
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
    )
    assert "Γ" in printed.decode("utf-8")
