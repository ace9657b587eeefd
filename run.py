"""Install aco-cluster into .venv beside this file, then start the dashboard or the tests.

python3 run.py [--host ADDRESS] [--port N] [--no-browser]
python3 run.py test [--quick] [pytest arguments]
"""

from __future__ import annotations

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)
SIDE_BY_SIDE = ["--numprocesses=logical", "--maxprocesses=4", "--dist=worksteal"]
THREAD_COUNTS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS")


def install(extras: str) -> None:
    """Install unless these very requirements already are, so that later starts need no network."""
    sources = [ROOT / "pyproject.toml", *sorted(ROOT.glob("requirements*.txt"))]
    wanted = b"".join(map(Path.read_bytes, sources)) + f"{extras}{ROOT}".encode()
    stamp = ENVIRONMENT / f"installed-{hashlib.sha256(wanted).hexdigest()[:16]}"
    if stamp.exists() and PYTHON.exists():
        return
    print("Installing into .venv. This takes a few minutes, once.", flush=True)
    try:
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(
            f"Cannot create {ENVIRONMENT}: {error}\n"
            "The folder must be writable. On Debian or Ubuntu, install python3-venv."
        )
    if subprocess.call([PYTHON, "-m", "pip", "install", "--quiet", "-e", f".{extras}"], cwd=ROOT):
        sys.exit("The installation failed; pip's message is above. Is the network reachable?")
    stamp.touch()


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"aco-cluster needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    testing = arguments[:1] == ["test"]
    install("[dev]" if testing else "")
    module = ["pytest", *SIDE_BY_SIDE, *arguments[1:]] if testing else ["aco_ui", "app", *arguments]
    for variable in THREAD_COUNTS if testing else ():
        os.environ.setdefault(variable, "1")  # the workers already use every core
    os.chdir(ROOT)
    if os.name != "nt":  # become the program, so that signals reach it
        os.execv(PYTHON, [str(PYTHON), "-m", *module])
    try:
        return subprocess.call([PYTHON, "-m", *module])
    except KeyboardInterrupt:
        return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
