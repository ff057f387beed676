"""A table's level and shape, against what human populations have shown.

docs/review.md gives the basis of each threshold.
"""

import math
from collections.abc import Iterator
from itertools import pairwise

from reporter.demography.life_table import sex_gap
from reporter.demography.types import Sex
from reporter.engine.kinds import (
    AdultLevel,
    Registration,
    has_two_sexes,
)
from reporter.messages import _
from reporter.review.childhood import childhood_limits, counted_childhood, under_five
from reporter.review.finding import Check, Doubt, by_chance, graded, per_thousand, years
from reporter.review.subject import Subject

_BASE_YEAR, _EARLIEST_YEAR, _USUAL_YEAR = 2010, 1950, 2025
_HIGHEST_E0: dict[Sex, float] = {"male": 82.2, "female": 87.1, "both": 84.7}
_LOWEST_E0, _IMPOSSIBLE_E0 = 30, 20
_E60: dict[Sex, tuple[float, float]] = {
    "male": (9.9, 22.8),
    "female": (11.5, 26.9),
    "both": (10.7, 24.9),
}
YEARS_BEYOND = 3
_FEWEST_CHILDREN = 0.001
SEX_GAP = (-1.5, 12.1)
_GRAVE_SEX_GAP = 18
# ln H(15-60) = a + b ln H(0-5), where H = -ln(1 - q).
ADULT_ON_CHILD: dict[Sex, tuple[float, float]] = {
    "male": (-0.202, 0.378),
    "female": (-0.219, 0.508),
    "both": (-0.231, 0.428),
}

_TOO_FEW_DEATHS = _(
    "Most likely deaths are missing, the population is overstated or old ages are exaggerated."
)
_TOO_MANY_DEATHS = _(
    "Most likely the data or the model overstate mortality, as when people who left or were missed"
    " count as dead."
)
_CHILDREN_MISSING = _(
    "No population has so few, and chance does not explain it: deaths are missing."
)
_EXTEND_EARLIER = _("Check the oldest ages, and try a lower extend_from.")
_CHECK_INPUTS = _("Check the units, the years that the deaths cover and their completeness.")


def _years_on(subject: Subject) -> float:
    return max(subject.span.date if subject.span else _USUAL_YEAR, _EARLIEST_YEAR) - _BASE_YEAR


def _highest_e0(subject: Subject, sex: Sex) -> float:
    return ceiling_of_e0(sex, _BASE_YEAR + _years_on(subject))


def ceiling_of_e0(sex: Sex, date: float) -> float:
    elapsed = date - _BASE_YEAR
    return _HIGHEST_E0[sex] + elapsed * (0.15 if elapsed > 0 else 0.2)


def _life_expectancy(subject: Subject) -> Iterator[Doubt]:
    for sex, table in subject.tables.items():
        e0, highest = float(table.ex[0]), _highest_e0(subject, sex)
        if severity := graded(e0 - highest, 0, YEARS_BEYOND):
            facts = _(
                "Life expectancy at birth is {e0}, and the highest to be expected of any country"
                " at that date is about {highest}.",
                e0=years(e0),
                highest=years(highest),
            )
            yield Doubt(sex, severity, facts, _TOO_FEW_DEATHS, _CHECK_INPUTS)
        elif e0 < _LOWEST_E0:
            facts = _("Life expectancy at birth is {e0}, a level of famine or war.", e0=years(e0))
            severity = "grave" if e0 < _IMPOSSIBLE_E0 else "caution"
            yield Doubt(sex, severity, facts, _TOO_MANY_DEATHS, _CHECK_INPUTS)
    for sex in _HIGHEST_E0 if subject.gives(AdultLevel) else ():
        e10 = subject.figure("ex", sex, 10)
        # Even where it is lowest, childhood takes a little from the years that its survivors live.
        beyond = 0 if e10 is None else max(e10 + 9.5 - _highest_e0(subject, sex), 30 - e10)
        if e10 is not None and (severity := graded(beyond, 0, YEARS_BEYOND)):
            yield Doubt(
                sex,
                severity,
                _("Life expectancy at age 10 is {e10}, which no country has had.", e10=years(e10)),
                _("Most likely the censuses differ in coverage, or there was much migration."),
                _("Check the interval and the two totals, or use registered deaths."),
            )


def _old_age(subject: Subject) -> Iterator[Doubt]:
    for sex, table in subject.tables.items():
        if (e60 := table.expectancy(60)) is None:
            continue
        low, high = _E60[sex][0], _E60[sex][1] + 0.12 * max(_years_on(subject), 0)
        if severity := graded(max(low - e60, e60 - high), 0, YEARS_BEYOND):
            facts = _(
                "Life expectancy at age 60 is {e60}, and nearly all countries lie {usual}.",
                e60=years(e60),
                usual=_("between {low:.1f} and {high:.1f}", low=low, high=high),
            )
            remedy = _("Check the oldest ages, and try another closing or a lower open_age.")
            cause = _TOO_MANY_DEATHS if e60 < low else _TOO_FEW_DEATHS
            yield Doubt(
                sex, severity, facts, cause, _EXTEND_EARLIER if table.is_complete else remedy
            )


def _sex_gap(subject: Subject) -> Iterator[Doubt]:
    tables = subject.all_tables
    if has_two_sexes(tables):
        gap = sex_gap(tables)
        if severity := graded(gap, SEX_GAP[1], _GRAVE_SEX_GAP):
            yield Doubt(
                "both",
                severity,
                _("Women outlive men by {gap}, which is rare outside a war.", gap=years(gap)),
                _("The data of one sex may be less complete, or more affected by migration."),
                _("Compare the inputs of the two sexes, and their completeness."),
            )


def _child_adult(subject: Subject) -> Iterator[Doubt]:
    for sex, table in () if subject.is_model else subject.tables.items():
        child, adult = table.dying(0, 5), table.dying(15, 60)
        if not child or adult is None or max(child, adult) >= 1:
            continue
        a, b = ADULT_ON_CHILD[sex]
        usual = math.exp(a + b * math.log(-math.log1p(-child)))
        ratio = max(-math.log1p(-adult), 1e-9) / usual
        if severity := graded(ratio, 2, 4) or graded(1 / ratio, 2.5, 5):
            facts = _(
                "The probability of dying before age 5 is {child}, and between 15 and 60, {adult};"
                " with that childhood, the usual one is about {usual}.",
                child=per_thousand(child),
                adult=per_thousand(adult),
                usual=per_thousand(-math.expm1(-usual)),
            )
            cause = (
                _("Children's deaths may be missing, or violence or emigration weigh on adults.")
                if ratio > 1
                else _("Adults' deaths may be missing, or childhood mortality overstated.")
            )
            remedy = _(
                "Estimate childhood from another source, and the completeness at adult ages."
            )
            yield Doubt(sex, severity, facts, cause, remedy)


def _falling_rates(subject: Subject) -> Iterator[Doubt]:
    remedy = _('Check the oldest groups, and try a lower open_age or closing = "kannisto".')
    for sex, own in subject.tables.items():
        table = own.abridged()
        rates = [x for x in zip(table.ages.tolist(), table.nMx.tolist(), strict=True) if x[0] >= 60]
        if ages := [age for (_age, before), (age, rate) in pairwise(rates) if rate < before]:
            yield Doubt(
                sex,
                "grave" if rates[-1][0] >= 75 and rates[-1][1] < rates[0][1] else "caution",
                _("The death rate falls on reaching age {ages}.", ages=ages),
                _("In old age it always rises, so ages are misstated or the deaths are few."),
                _EXTEND_EARLIER if own.is_complete else remedy,
            )


def _childhood_level(subject: Subject) -> Iterator[Doubt]:
    remedy = _("Check the columns and rows of childhood.")
    for sex, q in under_five(subject).items():
        facts = _("The probability of dying before age 5 is {q}.", q=per_thousand(q))
        counted = counted_childhood(subject, sex)
        if severity := graded(q, 0.4, 0.55):
            cause = _("That is beyond modern experience: the living may be counted as dead.")
            yield Doubt(sex, severity, facts, cause, remedy)
        elif counted and childhood_limits(subject, sex, q)[1] < _FEWEST_CHILDREN:
            yield Doubt(sex, "grave", facts, _CHILDREN_MISSING, remedy)
        elif counted and _lacks_infants(counted):
            facts = _(
                "There are {deaths:,.0f} deaths under age 1 in {exposure:,.0f} person-years.",
                deaths=counted.deaths[0],
                exposure=counted.exposure[0],
            )
            yield Doubt(sex, "grave", facts, _CHILDREN_MISSING, remedy)
        elif q < 0.0015:
            cause = _("No large population has so few, so deaths are missing or too few to tell.")
            yield Doubt(sex, "caution", facts, cause, remedy)


def _lacks_infants(counted: Registration) -> bool:
    most = by_chance(counted.deaths)[1][0] / counted.exposure[0]
    return bool(counted.ages[1] == 1 and most < _FEWEST_CHILDREN / 2)


CHECKS = (
    Check("life-expectancy", _("a life expectancy outside human experience"), _life_expectancy),
    Check("old-age", _("an unusual life expectancy in old age"), _old_age),
    Check("sex-gap", _("an unusual gap between the sexes"), _sex_gap),
    Check("childhood-level", _("an extreme level of mortality in childhood"), _childhood_level),
    Check("child-adult", _("a mismatch between child and adult mortality"), _child_adult),
    Check("falling-rates", _("death rates that fall in old age"), _falling_rates),
)
