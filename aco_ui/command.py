"""The `aco-cluster` command: the core's commands, and what needs the interface."""

from __future__ import annotations

import gc
import os
import shlex
import subprocess
import sys
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from aco_core.cli import execute
from aco_core.engine.variant_files import load_variants
from aco_core.studies.workers import head_start
from aco_ui.paths import SITE

if TYPE_CHECKING:
    from aco_core.results.assigning.waves import Waves
    from aco_core.results.run import Run


def app(
    host: Annotated[str, typer.Option(help="0.0.0.0 serves the whole network.")] = "localhost",
    port: Annotated[
        int | None, typer.Option(min=1, max=65535, help="Default: 8501 or next.")
    ] = None,
    browser: Annotated[bool, typer.Option(help="Open a browser window.")] = True,
    variant: Annotated[
        list[str] | None, typer.Option(metavar="FILE.py", help="Offer its variants too. Repeat.")
    ] = None,
) -> None:
    """Start the dashboard."""
    files = [os.path.abspath(file) for file in variant or ()]
    for file in variant or ():
        load_variants(file)  # so that a fault costs one line, and no server
    words = [sys.executable, "-m", "aco_ui.serve", *files, "run", str(SITE / "app.py")]
    words += ["--server.address", host, "--browser.gatherUsageStats", "false"]
    if host in ("0.0.0.0", "::"):
        from aco_ui.visit.room import own_addresses

        for address in own_addresses():
            print(f"Others can reach it at http://{address}:{port or 8501}", flush=True)
    else:
        words += ["--browser.serverAddress", host]
    words += ["--server.port", str(port)] if port else []
    words += [] if browser else ["--server.headless", "true"]
    if os.name != "nt":  # become the server, so that signals reach it
        os.execv(sys.executable, words)
    raise typer.Exit(subprocess.call(words))


def site(folder: Annotated[Path, typer.Argument(help="It is made if it is missing.")]) -> None:
    """Write Watch, the lessons and the homework as files for any web server."""
    from aco_ui.static_site.build import write_site

    size = write_site(folder, lambda step: print(f"{step}…", file=sys.stderr, flush=True))
    print(f"Wrote the site to {folder} ({size / 1e6:.1f} MB). Copy that folder to any web server.")
    words = f"python3 -m http.server --bind 127.0.0.1 --directory {shlex.quote(str(folder))}"
    print(f"To try it, run this and open http://127.0.0.1:8000\n    {words}")


def _report(run: Run) -> bytes:
    from aco_ui.reports.html_report import report_bytes

    return report_bytes(run)


def _slides(run: Run, waves: Waves | None = None) -> bytes:
    from aco_ui.reports.slides.deck import slides_bytes

    return slides_bytes(run, waves)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A file can hold any letter. A legacy console has no Greek ones.
        spelling = {"errors": "replace"} | ({} if stream.isatty() else {"encoding": "utf-8"})
        stream.reconfigure(**spelling)  # type: ignore[union-attr]
    gc.set_threshold(100_000)  # importing makes many objects and little garbage
    with head_start() if sys.argv[1:2] in (["sweep"], ["compare"], ["tune"]) else nullcontext():
        code = execute(sys.argv[1:], _report, _slides, [app, site])
    gc.freeze()  # or Python would scan them all on its way out
    sys.exit(code)
