"""Parsers written in C or Rust abort on some files, so they run in a process of their own."""

from __future__ import annotations

import datetime
import json
import os
import re
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import psutil

from aco_core import limits
from aco_core.errors import InputError

MEMORY_BYTES = 1500 * limits.MB
SECONDS = 120
_WATCH_SECONDS = 0.01
_WATCHED_SHARE = 0.9
"""Of the cap. The child may grow by the rest between two looks."""


class Answer(NamedTuple):
    messages: list[Any]
    failed: bool
    out_of_memory: bool


def ask(job: str, content: bytes, *arguments: object, seconds: int = SECONDS) -> Answer:
    """Run one of `child_jobs` on a file. It may have said some things before it failed."""
    script = Path(__file__).with_name("child_jobs") / "__main__.py"
    # -P keeps the script's folder off the path, where our modules could hide others.
    command = [sys.executable, "-P", str(script), json.dumps([MEMORY_BYTES, job, *arguments])]
    threads = {"OPENBLAS_NUM_THREADS": "1"}  # each would reserve a share of the memory
    pipe, ended, too_large = subprocess.PIPE, threading.Event(), threading.Event()
    with subprocess.Popen(
        command, stdin=pipe, stdout=pipe, stderr=pipe, env=os.environ | threads
    ) as child:
        threading.Thread(target=_watch, args=(child.pid, ended, too_large), daemon=True).start()
        try:
            output, errors = child.communicate(content, seconds)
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
    messages = [json.loads(line, object_hook=_dated) for line in output.split(b"\n")[:-1]]
    memory = too_large.is_set() or re.search(
        rb"memory allocation|MemoryError|too large|exceed", errors
    )
    return Answer(messages, child.returncode != 0, bool(child.returncode and memory))


def _watch(pid: int, ended: threading.Event, too_large: threading.Event) -> None:
    """Ends a child that outgrows the cap, since only Linux lets it limit itself."""
    with suppress(psutil.Error):  # it has ended
        child = psutil.Process(pid)
        while not ended.wait(_WATCH_SECONDS):
            # On Windows, a virtual environment's Python is a launcher of the real one.
            family = [*(child.children() if psutil.WINDOWS else ()), child]
            if sum(one.memory_info().rss for one in family) > _WATCHED_SHARE * MEMORY_BYTES:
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
