"""The bytes of a user's file, as text."""

import codecs
import re
from dataclasses import dataclass

from reporter.errors import InputError, Place
from reporter.messages import _

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# What Excel writes as "CSV", "CSV (MS-DOS)" and "CSV (Macintosh)".
_CODE_PAGES = ("cp1252", "cp850", "mac-roman")
_LIKELY = re.compile("[áéíóúñüçãõâêôÁÉÍÓÚÑ–]|(?<=[0-9])\N{NO-BREAK SPACE}(?=[0-9])")
_BINARY = re.compile("[\x00-\x08\x0e-\x19]")


@dataclass(frozen=True)
class DataFile:
    """`name` is the file as messages call it."""

    name: str
    content: bytes


def decode(file: DataFile, encoding: str | None = None) -> tuple[str, str | None]:
    """Return the text and, if it had to be inferred from the letters, the code page."""
    known = encoding or _evident_encoding(file.content)
    try:
        text, guessed = file.content.decode(known or "utf-8"), None
    except UnicodeError:
        if known:
            raise _not_text(file) from None
        text, guessed = _by_code_page(file)
    if _BINARY.search(text):
        raise _not_text(file)
    return text.lstrip("\ufeff").rstrip("\x1a"), guessed


def _evident_encoding(content: bytes) -> str | None:
    for mark, name in _MARKS.items():
        if content.startswith(mark):
            return name
    start = content[:400]
    for name, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > 0.8 * len(high_bytes):
            return name
    return None


def _by_code_page(file: DataFile) -> tuple[str, str]:
    readings = {name: file.content.decode(name, errors="replace") for name in _CODE_PAGES}
    best = max(readings, key=lambda name: len(_LIKELY.findall(readings[name][:1_000_000])))
    if re.search("[ÃÂ][\xa1-\xbf]", readings["cp1252"]):
        raise _not_text(file)  # UTF-8 with some foreign bytes: either reading would be wrong.
    return readings[best], best


def _not_text(file: DataFile) -> InputError:
    return InputError(
        Place(file.name),
        _("the file is not text in a known encoding, or it mixes two."),
        _("Save it again in UTF-8. A table may also be xlsx, xls or ods."),
    )
