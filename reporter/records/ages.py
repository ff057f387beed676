"""From a column of ages or their codes to completed years. A group counts as its first year."""

import math
import re
from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from reporter.letters import unaccented
from reporter.records.chunks import Column, Ints
from reporter.records.codes import Codes, code, number, says_unknown
from reporter.records.layout import OLDEST, Age, span

UNKNOWN, STRANGE = -1, -2
_YEARS = re.compile(r"\s*(a[ñn]os?|years?)$", re.IGNORECASE)
_UNDER_ONE = re.compile(r"(menor(es)?|menos|under|less than) (de )?(1|un|um|one) [a-z]+")
_IN_A_YEAR = {
    "minuto|minute": 365 * 24 * 60,
    "hora|hour": 365 * 24,
    "dia|day": 365,
    "semana|week": 365 / 7,
    "mes|month": 12,
}


class Ages:
    def __init__(self, age: Age) -> None:
        self._age = age
        self._unknown = Codes(age.unknown)
        self._codes = [(Codes([codes]), span(own)[0]) for codes, own in age.codes.items()]
        self._is_grouped = bool(age.groups)
        self._subtract = [(Codes([codes]), excess) for codes, excess in age.subtract.items()]
        self._per_year = {code(unit): count for unit, count in age.per_year.items()}
        self._amount = lru_cache(maxsize=1 << 16)(self._read)

    def of(self, column: Column, columns: Mapping[str, Column]) -> Ints:
        """Return the age of each row, or else UNKNOWN, or STRANGE if it is not understood."""
        amounts = column.numbers(lambda text: self._amount(text, column.labels.get(text)))
        if self._age.unit:
            per_year = columns[self._age.unit].numbers(self._units_in_a_year)
            amounts = np.where(
                per_year == UNKNOWN, UNKNOWN, np.where(amounts < 0, amounts, amounts / per_year)
            )
        return np.where(amounts < OLDEST + 1, amounts, STRANGE).astype(np.intp)

    def _units_in_a_year(self, unit: str) -> float:
        return self._per_year.get(code(unit), UNKNOWN if says_unknown(unit) else math.nan)

    def _read(self, text: str, label: str | None) -> float:
        if text in self._unknown:
            return UNKNOWN
        for codes, years in self._codes:
            if text in codes:
                return years
        if self._is_grouped:  # A code that is not listed must not pass for an age.
            return UNKNOWN if says_unknown(label or text) else math.nan
        for codes, excess in self._subtract:
            if text in codes:
                return amount if (amount := number(text) - excess) >= 0 else math.nan
        amount = math.nan if self._subtract else number(_YEARS.sub("", text))
        if math.isnan(amount) and not self._age.unit:
            amount = _in_years(unaccented(text).casefold())
        if (label or math.isnan(amount)) and says_unknown(label or text):
            return UNKNOWN
        return amount


def _in_years(text: str) -> float:
    """Read an age that has its unit beside it, like `7 meses`."""
    for unit, count in _IN_A_YEAR.items():
        if found := re.fullmatch(rf"(\d{{1,4}}) ?({unit})e?s?", text):
            return int(found[1]) / count
    return 0 if _UNDER_ONE.fullmatch(text) else math.nan
