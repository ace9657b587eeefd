"""Whether run.py finds wheels for other systems: python -m benchmarks.wheels [system ...]

It asks pip's index, as run.py would there, and installs nothing.
"""

from __future__ import annotations

import contextlib
import io
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial

from packaging.markers import Marker

import run
from benchmarks.common import print_table

_LINUX = ["manylinux2014", *(f"manylinux_2_{minor}" for minor in range(17, 37))]
SYSTEMS = {
    "Windows": ["win_amd64"],
    "ARM-Mac": ["macosx_14_0_arm64"],
    "Intel-Mac": ["macosx_14_0_x86_64"],
    "ARM-Linux": [f"{tag}_aarch64" for tag in _LINUX],
}
_MARKERS = {
    "Windows": ("win32", "AMD64"),
    "ARM-Mac": ("darwin", "arm64"),
    "Intel-Mac": ("darwin", "x86_64"),
    "ARM-Linux": ("linux", "aarch64"),
}
PYTHONS = ("3.11", "3.14")


def _applies(word: str, system: str, python: str) -> bool:
    """pip would judge markers by this machine."""
    platform, machine = _MARKERS[system]
    there = {"sys_platform": platform, "platform_machine": machine, "python_version": python}
    return ";" not in word or Marker(word.split(";")[1]).evaluate(there)


def _resolve(system: str, python: str, words: list[str]) -> str | None:
    words = [word.split(";")[0] for word in words if _applies(word, system, python)]
    with tempfile.TemporaryDirectory() as target:
        command = [sys.executable, "-m", "pip", "install", "--dry-run", "--ignore-installed"]
        command += ["--only-binary=:all:", "--target", target, "--python-version", python]
        command += [f"--platform={tag}" for tag in SYSTEMS[system]]
        done = subprocess.run([*command, *words], capture_output=True, text=True, check=False)
    errors = [line for line in done.stderr.splitlines() if line.startswith("ERROR")]
    return (errors or ["failed"])[-1] if done.returncode else None


def _rows(systems: list[str]) -> Iterator[list[str]]:
    for system in systems:
        for python in PYTHONS:
            try:
                with contextlib.redirect_stdout(io.StringIO()) as said:
                    missing = run.install_packages(partial(_resolve, system, python), [])
                versions = "others" if said.getvalue() else "the tested ones"
                yield [system, python, versions, ", ".join(missing) or "nothing"]
            except SystemExit as failure:
                yield [system, python, "NONE", str(failure).splitlines()[0]]


if __name__ == "__main__":
    print_table(["system", "Python", "versions", "left out"], _rows(sys.argv[1:] or list(SYSTEMS)))
