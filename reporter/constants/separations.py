"""The years lived by those who die under age 5, by the published rules."""

from typing import Literal

import numpy as np

from reporter.constants.catalogue import Constants
from reporter.demography import period_table
from reporter.demography.coale_demeny import FamilyName
from reporter.demography.types import SEX_RATIO_AT_BIRTH, TWO_SEXES, Floats, Sex, both_sexes

InfantRule = Literal["andreev-kingkade", "coale-demeny"]


def separations(
    constants: Constants,
    sex: Sex,
    rate: float,
    infant: InfantRule | float = "andreev-kingkade",
    family: FamilyName = "west",
    sex_ratio: float = SEX_RATIO_AT_BIRTH,
) -> Floats:
    """Return 1a0 and 4a1 for a death rate at age 0. `infant` is the rule for 1a0, or its value."""
    if sex == "both":
        male, female = (separations(constants, one, rate, infant, family) for one in TWO_SEXES)
        return both_sexes(male, female, sex_ratio)
    rules = constants.family(family).regressions[sex]
    if infant == "andreev-kingkade":
        sheet = constants.coefficients("andreev-kingkade").where(sex=sex)
        infant = period_table.andreev_kingkade(rate, sheet.numbers("m0_from", "intercept", "slope"))
    elif infant == "coale-demeny":
        infant = period_table.infant_factor(rate, rules.infant_separation)
    return np.array([infant, rules.child_separation(period_table.infant_probability(rate, infant))])
