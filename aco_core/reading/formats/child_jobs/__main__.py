"""What `child.ask` runs: a file on standard input, lines of JSON on standard output.

The jobs import nothing of ours, and so start quickly.
"""

import contextlib
import datetime
import io
import json
import runpy
import sys
from pathlib import Path
from typing import Any


def dated(cell: datetime.date | datetime.time | datetime.timedelta) -> dict[str, Any]:
    if isinstance(cell, datetime.timedelta):
        return {"timedelta": cell.total_seconds()}
    return {type(cell).__name__: cell.isoformat()}


def main(memory: int, job: str, *arguments: object) -> None:
    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    run = runpy.run_path(str(Path(__file__).with_name(f"{job}.py")))["run"]
    for message in run(io.BytesIO(sys.stdin.buffer.read()), *arguments):
        print(json.dumps(message, default=dated), flush=True)


if __name__ == "__main__":
    main(*json.loads(sys.argv[1]))
