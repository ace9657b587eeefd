"""gzip, and zip archives that hold a table."""

from __future__ import annotations

import gzip
import io
import re
import zipfile
import zlib
from typing import IO, NamedTuple

from aco_core import limits
from aco_core.errors import InputError
from aco_core.phrases import names, quoted
from aco_core.reading.refusal import ReadingError

ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)
BROKEN_WORKBOOK = "The workbook is broken or protected by a password. Open it and save it again."
_BY_THE_WAY = re.compile(
    r"(?i)(^|/)(__MACOSX/|\.|~\$|thumbs\.db$|index$|(read ?me|licen[sc]e|citation|metadata_)[^/]*$)"
    r"|(/|\.(md|pdf|docx?|rtf|html?|xml|png|jpe?g|gif|svg|names|info|py|r|ipynb|exe|ini))$"
)
"""What comes along with a table without being one."""


class Unpacked(NamedTuple):
    content: bytes
    member: str | None = None
    members: tuple[str, ...] = ()
    """All the tables of the archive, if it has several."""


def is_zip(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def unpack(content: bytes, wanted: str | None) -> Unpacked:
    """`wanted` picks among several tables, by name or number. A workbook is left as it is."""
    content = _without_gzip(content)
    if not is_zip(content):
        return Unpacked(content)
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except ZIP_ERRORS as error:
        raise InputError("The zip archive or workbook is broken. Save it again.") from error
    if is_workbook(archive):
        return Unpacked(content)
    if "[Content_Types].xml" in archive.namelist():
        raise InputError("The file is a document, not a table. Save the data as CSV or xlsx.")
    tables = [name for name in archive.namelist() if not _BY_THE_WAY.search(name)]
    member = _choose(tables, wanted)
    try:
        inner = read_member(archive, member)
    except InputError:
        raise
    except ZIP_ERRORS as error:
        raise InputError("The zip archive is broken or protected by a password.") from error
    return Unpacked(_without_gzip(inner), member, tuple(tables) if tables[1:] else ())


def is_workbook(archive: zipfile.ZipFile) -> bool:
    return any(name.startswith("xl/") or name == "content.xml" for name in archive.namelist())


def read_member(archive: zipfile.ZipFile, name: str, most: int | None = None) -> bytes:
    """Never more than its stated size, which is checked first."""
    with open_member(archive, name, most) as member:
        return member.read(archive.getinfo(name).file_size + 1)


def open_member(archive: zipfile.ZipFile, name: str, most: int | None = None) -> IO[bytes]:
    about = archive.getinfo(name)
    limits.check_unpacked(about.file_size, most)
    if about.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        # Python unpacks bzip2 and LZMA without a bound.
        raise InputError("The zip archive is packed in an unusual way. Unpack it first.")
    return archive.open(about)


def _choose(tables: list[str], wanted: str | None) -> str:
    if not tables:
        raise InputError("The zip archive holds no table.")
    if len(tables) == 1:
        return tables[0]
    numbered = {str(number): name for number, name in enumerate(tables, 1)}
    if wanted is not None and (wanted in tables or wanted in numbered):
        return wanted if wanted in tables else numbered[wanted]
    lead = "holds several files" if wanted is None else f"has no table {quoted(wanted)}"
    raise ReadingError(f"The zip archive {lead}. Set the sheet to one of {names(tables)}.", tables)


def _without_gzip(content: bytes) -> bytes:
    if content.startswith(b"\x1f\x8b"):
        unpacked = io.BytesIO()
        try:
            with gzip.GzipFile(fileobj=io.BytesIO(content)) as file:
                while unpacked.write(file.read(limits.MB)):
                    limits.check_unpacked(unpacked.tell())
        except (OSError, EOFError, zlib.error) as error:
            raise InputError(f"The gzip file is broken or cut off: {error}.") from error
        return unpacked.getvalue()
    return content
