"""Install aco-cluster into .venv beside this file, then start the dashboard or the tests.

python3 run.py [--host ADDRESS] [--port N] [--no-browser] [--variant FILE.py]
python3 run.py test [--quick] [pytest arguments]
"""

from __future__ import annotations

import hashlib
import os
import re
import subprocess
import sys
import tempfile
import time
import venv
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)
SIDE_BY_SIDE = ["--numprocesses=logical", "--maxprocesses=4", "--dist=worksteal"]
THREAD_COUNTS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS")
WHEELS_ONLY = ["--only-binary=:all:", "--no-binary=odfpy"]  # a test tool, in pure Python
ALWAYS_PINNED = ("streamlit", "plotly")
OPTIONAL = {
    "numba": "Runs will use NumPy alone: much more slowly, and a tie may fall another way.",
    "pyreadstat": "SPSS and Stata files cannot be read.",
}
REPORT_SECONDS = 5


def requirements(file: str) -> list[tuple[str, str]]:
    """Each line, after the name of its package."""
    lines = (ROOT / file).read_text(encoding="utf-8").splitlines()
    return [(name[0], line) for line in lines if (name := re.match(r"[\w.-]+", line))]


def install_packages(pip: Callable[[list[str]], str | None], extras: list[str]) -> list[str]:
    """The tested versions, or else what has wheels here. Returns the optional ones left out."""
    files = ["requirements.txt", *(f"requirements-{extra}.txt" for extra in extras)]
    wanted = [pair for file in files for pair in requirements(file)]
    if pip(["-c", str(ROOT / "constraints.txt"), *(line for _, line in wanted)]) is None:
        return []
    print("The tested versions cannot all be had here; trying others.", flush=True)
    pins = [line for name, line in requirements("constraints.txt") if name in ALWAYS_PINNED]
    needed = [*pins, *(line for name, line in wanted if name not in OPTIONAL)]
    if failure := pip(needed):
        sys.exit(f"{failure}\nThe installation failed; pip's message is above.")
    missing = []
    for optional in OPTIONAL:
        lines = [line for name, line in wanted if name == optional]
        if pip([*needed, *lines]) is None:
            needed += lines
        else:
            missing.append(optional)
    return missing


def pip_install(words: list[str]) -> str | None:
    """Says what pip is doing as it goes. Returns the end of its output if it fails."""
    # Python compiles the modules that are used when they are; most never are.
    command = [str(PYTHON), "-u", "-m", "pip", "install", "--no-compile", *WHEELS_ONLY, *words]
    began = time.monotonic()
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "pip.log")
        with log.open("w") as file, subprocess.Popen(command, stdout=file, stderr=file) as pip:
            while True:
                try:
                    failed = pip.wait(REPORT_SECONDS)
                    break
                except subprocess.TimeoutExpired:
                    said = log.read_text(errors="replace")
                    steps = re.findall(r"(?m)^\s*((?:Collecting|Downloading|Installing) .*)", said)
                    now = steps[-1] if steps else "Looking for packages"
                    print(f"  {time.monotonic() - began:3.0f} s  {now:.70}", flush=True)
        return (
            "\n".join(log.read_text(errors="replace").splitlines()[-12:]) or "?" if failed else None
        )


def environment_works() -> bool:
    """Not so once the Python that it was made from is gone, or has become another."""
    check = "import importlib.util, sys; sys.exit(not importlib.util.find_spec('pip'))"
    try:
        return not subprocess.call([PYTHON, "-I", "-c", check], stderr=subprocess.DEVNULL)
    except OSError:
        return False


def make_environment() -> None:
    is_broken = (ENVIRONMENT / "pyvenv.cfg").exists()
    if is_broken:
        print("The Python behind .venv is gone or has changed; building it again.", flush=True)
    try:
        venv.create(ENVIRONMENT, clear=is_broken, with_pip=True, symlinks=os.name != "nt")
    except PermissionError as error:
        sys.exit(f"Cannot create {ENVIRONMENT}: {error}\nThe folder must be writable.")
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(
            f"Cannot create {ENVIRONMENT}: {error}\nOn Debian or Ubuntu, install python3-venv."
        )


def install(extras: list[str]) -> None:
    """Install unless these very requirements already are, so that later starts need no network."""
    if not environment_works():
        make_environment()
    sources = [ROOT / "pyproject.toml", ROOT / "constraints.txt", *ROOT.glob("requirements*.txt")]
    wanted = b"".join(map(Path.read_bytes, sorted(sources))) + f"{extras}{ROOT}".encode()
    stamp = ENVIRONMENT / f"installed-{hashlib.sha256(wanted).hexdigest()[:16]}"
    if not stamp.exists():
        print("Installing into .venv. This takes a minute or two, once.", flush=True)
        missing = install_packages(pip_install, extras)
        if failure := pip_install(["--no-deps", "-e", str(ROOT)]):
            sys.exit(f"{failure}\nThe installation failed; pip's message is above.")
        stamp.write_text(
            "".join(f"{name} has no wheel here. {OPTIONAL[name]}\n" for name in missing)
        )
    print(stamp.read_text(), end="", flush=True)


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"aco-cluster needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or every start would compile the libraries
    testing = arguments[:1] == ["test"]
    install(["dev", "dask"] if testing else [])
    for at in range(1, len(arguments)):
        if arguments[at - 1] == "--variant":  # before the folder changes
            arguments[at] = os.path.abspath(arguments[at])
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
