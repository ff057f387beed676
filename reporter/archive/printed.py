"""printed.csv: each figure of results.csv that a page shows, and where."""

import csv
import io
import re
from collections.abc import Iterable
from typing import NamedTuple

from reporter.csv_text import csv_text
from reporter.numerals import spanish_number

_SCALES = (1, 100, 1000)
_NUMERAL = re.compile(r"−?\d{1,20}(,\d{1,20})?")


class PrintedFigure(NamedTuple):
    """`key` begins its row of results.csv. `position` is in `PageText.letters`, counting from 0."""

    key: str
    printed: str
    page: int
    position: int


def write_printed(figures: Iterable[PrintedFigure]) -> bytes:
    return csv_text([PrintedFigure._fields, *figures]).encode()


def read_printed(content: bytes) -> list[PrintedFigure]:
    """Raise `ValueError` if it is not such a file."""
    try:
        _header, *rows = csv.reader(io.StringIO(content.decode()))
    except csv.Error as error:
        raise ValueError(error) from None
    return [PrintedFigure(key, text, int(page), int(at)) for key, text, page, at in rows]


def spans_on(page: int, figures: Iterable[PrintedFigure]) -> list[tuple[int, int]]:
    return [(x.position, x.position + len(x.printed)) for x in figures if x.page == page]


def unspaced(text: str) -> str:
    return "".join(text.split())


def shows(printed: str, value: float) -> bool:
    """Say whether a numeral is a value rounded: as it is, per cent or per thousand.

    A sentence may give the sign in words.
    """
    if not _NUMERAL.fullmatch(printed):
        return False
    decimals = len(printed.partition(",")[2])
    forms = (scale * x for scale in _SCALES for x in (value, abs(value)))
    return any(unspaced(spanish_number(x, decimals)) == printed for x in forms)
