"""A real server and a real Chromium, both kept to loopback. The browser tests use these too."""

from __future__ import annotations

import contextlib
import os
import shutil
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import IO, Any, NamedTuple

import psutil

ROOT = Path(__file__).resolve().parents[1]
_BROWSERS = (
    "chromium-headless-shell",
    "chromium",
    "chromium-browser",
    "google-chrome",
    "chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
)
_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


class Server(NamedTuple):
    url: str
    port: int
    process: psutil.Process


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def wait_until(condition: Callable[[], object], seconds: float = 90) -> None:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"still waiting after {seconds} s")
        time.sleep(0.01)


def _listens(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextlib.contextmanager
def serve(
    command: Sequence[str] = (sys.executable, "-m", "aco_ui", "app"),
    environment: Mapping[str, str] | None = None,
    folder: Path = ROOT,
    log: IO[Any] | int = subprocess.DEVNULL,
    port: int | None = None,
) -> Iterator[Server]:
    """`command` is a launcher of ours, or `streamlit run`."""
    port = port or free_port()
    flags = ["--host", "127.0.0.1", "--port", str(port), "--no-browser"]
    if "streamlit" in command:
        flags = [
            "--server.address",
            "127.0.0.1",
            "--server.port",
            str(port),
            "--server.headless",
            "1",
        ]
    variables = os.environ | dict(environment or {})
    process = psutil.Popen([*command, *flags], cwd=folder, env=variables, stdout=log, stderr=log)
    try:
        wait_until(lambda: _listens(port) or process.poll() is not None, 600)
        yield Server(f"http://127.0.0.1:{port}/", port, process)
    finally:
        with contextlib.suppress(psutil.NoSuchProcess):
            for member in [process, *process.children(recursive=True)]:
                with contextlib.suppress(psutil.NoSuchProcess):
                    member.kill()
        process.wait()


class FileServer(NamedTuple):
    url: str
    sent: list[tuple[str, int]]
    """The path and the size of each file so far."""
    stop: Callable[[], None]


@contextlib.contextmanager
def serve_files(folder: Path) -> Iterator[FileServer]:
    """The plainest kind of server: it compresses nothing, and sets no special header."""
    sent: list[tuple[str, int]] = []

    class Handler(SimpleHTTPRequestHandler):
        def send_header(self, keyword: str, value: str) -> None:
            if keyword == "Content-Length":
                sent.append((self.path, int(value)))
            super().send_header(keyword, value)

        def log_message(self, *_: Any) -> None:
            pass

    class Roomy(ThreadingHTTPServer):
        request_queue_size = 64

    server = Roomy(("127.0.0.1", 0), partial(Handler, directory=folder))
    threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()

    def stop() -> None:
        server.shutdown()
        server.server_close()

    try:
        yield FileServer(f"http://127.0.0.1:{server.server_port}/", sent, stop)
    finally:
        stop()


def find_browser() -> str | None:
    return next(
        filter(None, map(shutil.which, [os.environ.get("ACO_BROWSER", ""), *_BROWSERS])), None
    )


@contextlib.contextmanager
def chromium(*more_flags: str) -> Iterator[Any]:
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=find_browser(), args=[*_FLAGS, *more_flags]
        )
