"""The UN's life tables: of each country, from its published death rates, and of its patterns."""

import numpy as np

from reporter.constants.catalogue import Constants, remembered
from reporter.constants.separations import separations
from reporter.demography import period_table
from reporter.demography.childhood_years import mean_survival, with_childhood_years
from reporter.demography.life_table import LifeTable, of_both_sexes
from reporter.demography.types import SEX_RATIO_AT_BIRTH, TWO_SEXES, Sex, Survival
from reporter.demography.un_patterns import Pattern, PatternName

RATES, PATTERNS = "wpp-2024-rates", "un-1982-patterns"
PANDEMIC = 2020
LAST_ESTIMATE = 2020

_AGES = np.array([0, 1, *range(5, 101, 5)])


@remembered
def countries(constants: Constants) -> dict[str, str]:
    """Return each country's Spanish name, by its ISO 3166 code."""
    return {row["code"]: row["country"] for row in constants.coefficients(RATES).rows}


@remembered
def years(constants: Constants) -> list[int]:
    return sorted({int(row["year"]) for row in constants.coefficients(RATES).rows})


@remembered
def life_table(constants: Constants, country: str, year: int, sex: Sex) -> LifeTable:
    """Build it on radix 1, by the default rules for registered deaths."""
    if sex == "both":
        male, female = (life_table(constants, country, year, one) for one in TWO_SEXES)
        return of_both_sexes(male, female, SEX_RATIO_AT_BIRTH)
    row = constants.coefficients(RATES).where(code=country, year=str(year), sex=sex)
    rates = np.array(row.numbers(*map(str, _AGES))[0])
    nAx = np.append(separations(constants, sex, rates[0]), period_table.greville(rates[1:]))
    return period_table.from_rates(_AGES, rates, nAx)


@remembered
def country_survival(constants: Constants, country: str, year: int, sex: Sex) -> Survival:
    if sex == "both":
        male, female = (country_survival(constants, country, year, one) for one in TWO_SEXES)
        return mean_survival(male, female)
    return with_childhood_years(life_table(constants, country, year, sex))


@remembered
def pattern(constants: Constants, family: PatternName, sex: Sex) -> Pattern:
    rows = constants.coefficients(PATTERNS).where(family=family, sex=sex)
    west = constants.family("west").regressions[sex]
    return Pattern(
        rows.column("pattern"),
        rows.column("component"),
        west.infant_separation,
        west.child_separation,
    )


@remembered
def model_table(constants: Constants, family: PatternName, e0: float, sex: Sex) -> LifeTable:
    """Return it on radix 1. That of both sexes is the mean of two tables that each have that e0."""
    if sex == "both":
        male, female = (model_table(constants, family, e0, one) for one in TWO_SEXES)
        return of_both_sexes(male, female, SEX_RATIO_AT_BIRTH)
    model = pattern(constants, family, sex)
    return model.table(model.score_of_expectancy(e0))


@remembered
def model_survival(constants: Constants, family: PatternName, e0: float, sex: Sex) -> Survival:
    if sex == "both":
        male, female = (model_survival(constants, family, e0, one) for one in TWO_SEXES)
        return mean_survival(male, female)
    return with_childhood_years(model_table(constants, family, e0, sex))
