"""Parsers written in C or Rust abort on some files, so they run in a process of their own."""

from __future__ import annotations

import datetime
import io
import json
import os
import re
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import psutil

from aco_core import limits
from aco_core.errors import InputError
from aco_core.pausing import give_way
from aco_core.progress import report

MEMORY_BYTES = 1500 * limits.MB
SECONDS = 120
_WATCH_SECONDS = 0.01
_USUAL_BYTES_A_SECOND = 5 * limits.MB
_WATCHED_SHARE = 0.9
"""Of the cap. The child may grow by the rest between two looks."""


class Answer(NamedTuple):
    messages: list[Any]
    failed: bool
    out_of_memory: bool


def ask(
    job: str,
    content: bytes,
    *arguments: object,
    seconds: int = SECONDS,
    memory: int = 0,
    convert: Callable[[Any], Any] = lambda message: message,
) -> Answer:
    """Run one of `child_jobs` on a file. It may have said some things before it failed.

    A large file may need more `memory` than the usual. Each message is passed through `convert`
    as it is parsed, so that they need not all be Python's objects at once.
    """
    script, memory = (
        Path(__file__).with_name("child_jobs") / "__main__.py",
        max(memory, MEMORY_BYTES),
    )
    seconds = seconds * memory // MEMORY_BYTES
    # -P keeps the script's folder off the path, where our modules could hide others.
    command = [sys.executable, "-P", str(script), json.dumps([memory, job, *arguments])]
    threads = {"OPENBLAS_NUM_THREADS": "1"}  # each would reserve a share of the memory
    pipe, ended, too_large = subprocess.PIPE, threading.Event(), threading.Event()
    with (
        subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=pipe, env=os.environ | threads
        ) as child,
        ThreadPoolExecutor(2, "aco-child") as helpers,
    ):
        helpers.submit(_watch, child.pid, memory, ended, too_large)
        talk, began = helpers.submit(child.communicate, content, seconds), time.monotonic()
        try:
            while not wait([talk], 0.1).done:
                usual = 1 + len(content) / _USUAL_BYTES_A_SECOND
                report(0.6 * (1 - 0.3 ** ((time.monotonic() - began) / usual)), "Opening the file")
            output, errors = talk.result()
        except subprocess.TimeoutExpired as error:
            raise InputError(f"The file took over {seconds} s to read. Save it as CSV.") from error
        finally:
            ended.set()
            child.kill()
    if missing := re.search(rb"ModuleNotFoundError: No module named '(\w+)'", errors):
        raise InputError(
            f"Reading this file needs {missing[1].decode()}, which is not installed. "
            "Save the data as CSV."
        )
    limits.check_unpacked(len(output) // 2)
    messages = []
    for line in (line for line in io.BytesIO(output) if line.endswith(b"\n")):
        give_way()
        messages.append(convert(json.loads(line, object_hook=_dated)))
    is_full = too_large.is_set() or re.search(
        rb"memory allocation|MemoryError|too large|exceed", errors
    )
    return Answer(messages, child.returncode != 0, bool(child.returncode and is_full))


def _watch(pid: int, memory: int, ended: threading.Event, too_large: threading.Event) -> None:
    """Ends a child that outgrows the cap, since only Linux lets it limit itself."""
    with suppress(psutil.Error):  # it has ended
        child = psutil.Process(pid)
        while not ended.wait(_WATCH_SECONDS):
            # On Windows, a virtual environment's Python is a launcher of the real one.
            family = [*(child.children() if psutil.WINDOWS else ()), child]
            if sum(one.memory_info().rss for one in family) > _WATCHED_SHARE * memory:
                too_large.set()
                for one in family:
                    one.kill()
                return


def _dated(item: dict[str, Any]) -> Any:
    if "timedelta" in item:
        return datetime.timedelta(seconds=item["timedelta"])
    if "time" in item:
        return datetime.time.fromisoformat(item["time"])
    text = item.get("date") or item.get("datetime")
    return datetime.datetime.fromisoformat(text) if text else item
