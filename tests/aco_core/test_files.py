import os
import stat
import subprocess
import sys

import pytest

from aco_core.files import write_whole


@pytest.mark.skipif(os.name == "nt", reason="needs modes and links")
def test_writing_over_a_file_keeps_its_mode_and_its_links(tmp_path):
    private, link = tmp_path / "private.csv", tmp_path / "link.csv"
    private.touch(0o600)
    link.symlink_to(private)
    write_whole(link, b"new")
    assert link.is_symlink() and private.read_bytes() == b"new"
    assert stat.S_IMODE(private.stat().st_mode) == 0o600
    assert len(list(tmp_path.iterdir())) == 2


@pytest.mark.slow
def test_redirected_output_keeps_greek_letters_on_a_legacy_system():
    printed = subprocess.check_output(
        [sys.executable, "-m", "aco_ui", "run", "--help"],
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
    )
    assert "Γ" in printed.decode("utf-8")
