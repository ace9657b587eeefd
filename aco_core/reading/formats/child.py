"""Parsers written in C or Rust abort on some files, so they run in a process of their own."""

from __future__ import annotations

import datetime
import json
import os
import re
import subprocess
import sys
from pathlib import Path
from typing import Any, NamedTuple

from aco_core import limits
from aco_core.errors import InputError

MEMORY_BYTES = 1500 * limits.MB
SECONDS = 120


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
    try:
        child = subprocess.run(
            command,
            input=content,
            capture_output=True,
            timeout=seconds,
            check=False,
            env=os.environ | threads,
        )
    except subprocess.TimeoutExpired as error:
        raise InputError(f"The file took over {seconds} s to read. Save it as CSV.") from error
    if missing := re.search(rb"ModuleNotFoundError: No module named '(\w+)'", child.stderr):
        raise InputError(
            f"Reading this file needs {missing[1].decode()}, which is not installed. "
            "Save the data as CSV."
        )
    limits.check_unpacked(len(child.stdout) // 2)
    messages = [json.loads(line, object_hook=_dated) for line in child.stdout.split(b"\n")[:-1]]
    memory = re.search(rb"memory allocation|MemoryError|too large|exceed", child.stderr)
    return Answer(messages, child.returncode != 0, bool(child.returncode and memory))


def _dated(item: dict[str, Any]) -> Any:
    if "timedelta" in item:
        return datetime.timedelta(seconds=item["timedelta"])
    if "time" in item:
        return datetime.time.fromisoformat(item["time"])
    text = item.get("date") or item.get("datetime")
    return datetime.datetime.fromisoformat(text) if text else item
