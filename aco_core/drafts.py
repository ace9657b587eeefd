"""A file's next content, kept beside it so that a killed writer leaves nothing for good.

On Linux a draft has no name until it is complete. Whatever has a name also has a lock, which the
system frees when its writer dies; the next writer in that folder clears what nobody holds.
"""

from __future__ import annotations

import os
import shutil
import stat
import uuid
from collections.abc import Iterable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import IO

_LOCKS = f".aco-{'[0-9a-f]' * 32}.lock"
_NO_LOCK = (OSError, NotImplementedError)  # someone holds it, or the drive has none


class Draft:
    """Closing `cleanup` removes every trace of it."""

    def __init__(self, target: Path, cleanup: ExitStack) -> None:
        self._target, self._cleanup = target, cleanup
        self._lock = target.parent / f".aco-{uuid.uuid4().hex}.lock"
        self._new, self._old = _guarded_by(self._lock)
        self._unnamed: IO[bytes] | None = None

    def write(self, chunks: Iterable[bytes]) -> None:
        _clear_abandoned(self._target.parent)
        if (descriptor := _open_unnamed(self._target.parent)) is not None:
            self._unnamed = self._cleanup.enter_context(open(descriptor, "rb"))  # noqa: SIM115
            self._fill(os.dup(descriptor), chunks)
        else:
            self._claim_names()
            self._fill(self._new, chunks)

    def get_ready(self, keep_old: bool) -> None:
        """Do all that can fail before any file is replaced. `take_back` needs `keep_old`."""
        if self._unnamed:
            self._claim_names()
            descriptor = self._unnamed.fileno()
            try:
                # Python follows this link only if it is given a descriptor too.
                os.link(f"/proc/self/fd/{descriptor}", self._new, src_dir_fd=descriptor)
            except OSError:
                self._unnamed.seek(0)
                self._fill(self._new, self._unnamed)
        if keep_old and self._target.exists():
            with suppress(OSError):  # some drives have no links
                # In a folder like /tmp, we could not remove a link to another's file again.
                if self._target.stat().st_uid == self._new.stat().st_uid:
                    os.link(self._target, self._old)
                    return
            shutil.copy2(self._target, self._old)

    def put_in_place(self) -> None:
        os.replace(self._new, self._target)

    def take_back(self) -> None:
        if self._new.exists():  # it never was in place
            return
        if self._old.exists():
            os.replace(self._old, self._target)
        else:
            self._target.unlink()

    def _fill(self, place: Path | int, chunks: Iterable[bytes]) -> None:
        with open(place, "xb") as file:
            with suppress(FileNotFoundError, PermissionError):  # some drives have no modes
                os.chmod(place, stat.S_IMODE(self._target.stat().st_mode))
            file.writelines(chunks)
            file.flush()
            os.fsync(file.fileno())

    def _claim_names(self) -> None:
        from filelock import FileLock

        self._target.parent.stat()  # the lock would create a missing folder
        self._cleanup.callback(_remove, self._lock)
        with suppress(*_NO_LOCK):
            self._cleanup.enter_context(FileLock(self._lock, timeout=5))
        self._cleanup.callback(_remove, self._new, self._old)


def _guarded_by(lock: Path) -> tuple[Path, Path]:
    return lock.with_suffix(".new"), lock.with_suffix(".old")


def _open_unnamed(folder: Path) -> int | None:
    if unnamed := getattr(os, "O_TMPFILE", None):
        with suppress(OSError):  # not every drive can
            return os.open(folder, unnamed | os.O_RDWR, 0o666)
    return None


def _clear_abandoned(folder: Path) -> None:
    from filelock import FileLock

    for lock in folder.glob(_LOCKS):
        with suppress(*_NO_LOCK), FileLock(lock, timeout=0):
            # The lock goes while it is held, or a writer who is just taking it could lose it.
            _remove(*_guarded_by(lock), lock)


def _remove(*paths: Path) -> None:
    for path in paths:
        with suppress(OSError):
            path.unlink()
