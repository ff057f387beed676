"""Survival to ages 2, 3 and 4, which an abridged table lacks and the indirect methods need."""

import numpy as np

from reporter.demography.graduation import single_year_survivors
from reporter.demography.life_table import LifeTable
from reporter.demography.types import SEX_RATIO_AT_BIRTH, Survival, both_sexes


def with_childhood_years(table: LifeTable) -> Survival:
    """Return l(x) at 1, 2, 3, 4 and the table's later ages, by opening its groups smoothly."""
    ages = np.union1d([2, 3, 4], table.ages[1:])
    return Survival(ages, single_year_survivors(table.ages, table.lx / table.radix)[ages])


def mean_survival(
    male: Survival, female: Survival, sex_ratio: float = SEX_RATIO_AT_BIRTH
) -> Survival:
    return Survival(male.ages, both_sexes(male.values, female.values, sex_ratio))
