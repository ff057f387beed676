"""Synthetic censuses of a stable population that dies at the UN's rates for a country and year."""

import csv
from dataclasses import dataclass
from functools import cache

import numpy as np

from support.studies import ROOT
from support.synthetic import Mortality


@cache
def _hazards(code, year, sex):
    with (ROOT / "standards/coefficients/wpp-2024-rates.csv").open(encoding="utf-8") as file:
        rows = csv.DictReader(line for line in file if not line.startswith("#"))
        row = next(x for x in rows if (x["code"], x["year"], x["sex"]) == (code, str(year), sex))
    ages = [int(key) for key in row if key.isdigit()]
    limits = np.array([*ages, 200])
    return limits, np.r_[0, np.cumsum([float(row[str(x)]) for x in ages] * np.diff(limits))]


@dataclass(frozen=True)
class Observed(Mortality):
    """Each rate holds through its age group."""

    alpha: float = 0
    code: str = ""
    year: int = 0
    sex: str = ""

    def survival(self, age):
        return np.exp(-np.interp(age, *_hazards(self.code, self.year, self.sex)))
