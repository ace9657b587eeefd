"""What the files of sweeps and searches share: a line of JSON, then CSV that only ever grows."""

from __future__ import annotations

import io
import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import pandas as pd

from aco_core.engine.settings import SETTINGS
from aco_core.errors import InputError
from aco_core.phrases import one_line
from aco_core.studies.experiment import Experiment, Subject

LARGEST_W = 1e250
MEASURES = ["w", "iterations", "seconds"]
_DAMAGE = (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError)


def heading(study: Experiment, version: int, plan: dict[str, Any], columns: list[str]) -> bytes:
    said = {"format": f"aco-cluster {study.kind}", "version": version}
    said |= {"data": study.subject._asdict(), "settings": study.base.record()}
    said |= plan | {"searched_w": study.searched_w, "engine": study.engine}
    return f"# {json.dumps(said)}\n{','.join(columns)}\n".encode()


def is_of(kind: str, start: bytes) -> bool:
    return start.startswith(b"# {") and f'"aco-cluster {kind}"'.encode() in start


@contextmanager
def reading(kind: str, version: int, content: bytes) -> Iterator[tuple[Any, pd.DataFrame]]:
    """The plan and the rows. A last line that a kill cut short is ignored."""
    first, _, rows = content.partition(b"\n")
    if not is_of(kind, first):
        command = "tune" if kind == "search" else kind
        raise InputError(f"This is not a result file of aco-cluster {command}.")
    try:
        plan = json.loads(first[2:])
        if plan["version"] > version:
            raise InputError(f"This {kind} was written by a newer aco-cluster. Upgrade to open it.")
        whole_lines = io.BytesIO(rows[: rows.rfind(b"\n") + 1])
        yield plan, pd.read_csv(whole_lines, engine="pyarrow")  # exact digits
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"The {kind}'s result file is damaged ({error!r:.100}).") from error


def subject_of(plan: Any) -> Subject:
    title, name, fingerprint, known = (plan["data"][field] for field in Subject._fields)
    return Subject(str(title), str(name) if name else None, str(fingerprint), _w(known))


def take_origin(study: Experiment, plan: Any) -> None:
    study.searched_w = _w(plan.get("searched_w"))
    study.engine = one_line(plan["engine"], 40) if plan.get("engine") else None


def _w(value: Any) -> float | None:
    if value is not None and not 0 <= float(value) <= LARGEST_W:
        raise ValueError(f"{value} cannot be a W")
    return None if value is None else float(value)


def checked_rows(rows: pd.DataFrame) -> pd.DataFrame:
    words = [name for name, one in SETTINGS.items() if one.options and name in rows]
    numbers = rows.drop(columns=words).astype(float)
    if not ((numbers >= 0) & (numbers <= LARGEST_W)).all(axis=None):
        raise ValueError("a row is incomplete")
    return rows[words].join(numbers)


def check_resumable(
    path: Path, earlier: Experiment, study: Experiment, varied: list[str], own: Mapping[str, bool]
) -> None:
    """`own` says for each further part of the plan whether it differs."""
    differences = {"data": earlier.subject.fingerprint != study.subject.fingerprint, **own}
    differences["seed"] = earlier.first_seed != study.first_seed
    for name, value in earlier.base.record().items():
        differences[name] = name not in varied and value != study.base.record().get(name)
    if changed := [name for name, differs in differences.items() if differs]:
        raise InputError(
            f"Cannot resume {path}: it was started with different {', '.join(changed)}. "
            "Repeat the first command, or write to another file."
        )


def append(path: Path, rows: bytes) -> None:
    try:
        with open(path, "ab") as file:
            file.write(rows)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from error


@contextmanager
def sole_writer(path: Path) -> Iterator[None]:
    """The system frees the lock of a command that is killed."""
    from filelock import FileLock, Timeout

    target = path.resolve()
    lock = FileLock(target.with_name(f".{target.name}.lock"), timeout=0)
    try:
        lock.acquire()
    except Timeout as error:
        raise InputError(
            f"Another command is writing {path}. Wait for it, or write to another file."
        ) from error
    except OSError as error:
        raise InputError(f"Cannot write beside {path}: {error.strerror}.") from error
    try:
        yield
    finally:
        with suppress(OSError):  # while it is held, or the next writer's lock could be removed
            Path(lock.lock_file).unlink()
        lock.release()
