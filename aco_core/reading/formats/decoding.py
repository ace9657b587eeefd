"""From bytes in any encoding to UTF-8 whose lines end in a line feed."""

from __future__ import annotations

import codecs
import re

from aco_core.errors import InputError
from aco_core.limits import MB

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_LEGACY = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "mac_roman"]
_LEGACY += ["cp850", "cp932", "gb18030", "big5", "cp949"]
# Western text has its accents one or two at a time, and no symbols in the middle of words.
_NOT_WESTERN = re.compile(r"[À-ÿ]{4}|[A-Za-z][¡-¬®-³¶¸-¿‚ƒ„†‡ˆ‰‹›˜][a-z]|[ƒ‚†‡ˆ‰¤¦¨¯¸]|[a-z][ŠŽŸŒ]")
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1b]")


def to_utf8(content: bytes, encoding: str | None) -> tuple[bytes, str, list[str]]:
    """Return the text as UTF-8, the encoding it had, and a note if that was a guess."""
    notes: list[str] = []
    encoding = encoding or _marked_encoding(content)
    if checked := encoding is None and _is_utf8(content):
        encoding = "utf-8"
    if encoding is None and (mended := _nearly_utf8(content)):
        content, encoding = mended, "utf-8"
        notes.append("A few bytes are not valid UTF-8; they appear as �.")
    if encoding is None:
        _refuse_binary(content)
        encoding = _guess_code_page(content)
        notes.append(f"Read the text as {encoding}. If letters look wrong, change the encoding.")
    check_encoding(encoding)
    try:
        if not checked:
            content = content.decode(encoding).encode("utf-8")
    except ValueError as error:
        raise InputError(f"The file is not valid {encoding} text. Try another encoding.") from error
    while content.startswith(codecs.BOM_UTF8):
        content = content[3:]
    content = content.rstrip(b"\x1a\x00")  # old programs end or pad a file with these
    zeros = b"\x00" in content
    _refuse_binary(content if zeros else content[:4096])
    if zeros:
        content = content.replace(b"\x00", "�".encode())
        notes.append("A few bytes are zero; they appear as �.")
    return _without_lone_returns(content) if b"\r" in content else content, encoding, notes


def check_encoding(encoding: str) -> None:
    try:
        "a".encode(encoding)
    except (LookupError, ValueError) as error:
        raise InputError(f"There is no encoding {encoding!r}. Try utf-8 or cp1252.") from error


def _without_lone_returns(text: bytes) -> bytes:
    """For old Macs' line ends. A line break inside quotes is part of its cell."""
    if not re.search(rb"\r[^\n]", text[:MB]):
        return text
    parts = text.split(b'"') if text.count(b'"') % 2 == 0 and b"\n" in text else [text]
    parts[::2] = [re.sub(rb"\r+\n|\r", b"\n", part) for part in parts[::2]]
    return b'"'.join(parts)


def _refuse_binary(content: bytes) -> None:
    head = content[:4096]
    if (b"\x00" in content and content.count(0) > 1 + len(content) / 1000) or len(
        _CONTROL.findall(head)
    ) > len(head) / 50:
        raise InputError("The file holds binary data, not a table. Save it as CSV or xlsx.")


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 5 and min(even, odd) < max(even, odd) / 5:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _is_utf8(content: bytes) -> bool:
    try:
        return content.isascii() or bool(content.decode("utf-8"))
    except UnicodeDecodeError:
        return False


def _nearly_utf8(content: bytes) -> bytes | None:
    """A code page seldom forms valid UTF-8, so if most of it is valid, the rest is damage."""
    text = content.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    valid = len(text) - len(text.encode("ascii", "ignore")) - broken
    return text.encode() if valid > broken else None


def _guess_code_page(content: bytes) -> str:
    from charset_normalizer import from_bytes

    # Digits say nothing of a code page, and a detector given only a few words guesses wildly.
    first = re.search(rb"[\x80-\xff]", content)
    start = max(first.start() - 40, 0) if first else 0
    words = re.findall(rb"[^\s,;]*[\x80-\xff][^\s,;]*", content[start : start + 8000])
    sample = b" ".join(words)
    western = sample.decode("cp1252", "replace")
    if "\ufffd" not in western and not _NOT_WESTERN.search(western):
        candidates = ["cp1252"]
    else:
        candidates = [match.encoding for match in from_bytes(sample, cp_isolation=_LEGACY)]
    for encoding in candidates:
        try:
            content.decode(encoding)
        except UnicodeDecodeError:
            continue
        return encoding
    return "latin-1"
