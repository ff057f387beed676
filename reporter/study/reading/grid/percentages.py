"""Shares that are written as percentages."""

import re
from dataclasses import replace
from decimal import Decimal

from reporter.study.reading.cells import words
from reporter.study.reading.cells.cell import Native
from reporter.study.reading.grid.sheet import Sheet

_PERCENTAGE = re.compile(r"([-+]?\d{1,3}(?:[.,]\d{1,15})?)\s?%")


class Converted(Native):
    """The share that a cell gave with a per cent sign."""

    __slots__ = ()


def as_shares(sheet: Sheet) -> Sheet:
    return replace(sheet, rows=[tuple(map(_as_share, row)) for row in sheet.rows])


def _as_share(text: str) -> str:
    found = _PERCENTAGE.fullmatch(text.replace("\N{MINUS SIGN}", "-"))
    return Converted(f"{Decimal(found[1].replace(',', '.')) / 100:f}") if found else text


def says_per_cent(text: str) -> bool:
    return words.has(
        r"%|porcent\w+|percent\w*|pct|por (ciento|cento|cien|100)|per cent", words.fold(text)
    )
