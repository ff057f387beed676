"""Births that do not suit the population, which would give a wrong infant mortality."""

import math
from collections.abc import Iterator

import numpy as np

from reporter.demography.types import SEXES
from reporter.engine.kinds import has_two_sexes
from reporter.messages import _
from reporter.review.checks.data_slips import CHECK_COLUMNS, EXCHANGED
from reporter.review.finding import Check, Doubt, by_chance, graded
from reporter.review.subject import Subject
from reporter.study.tables import LiveBirths


def _against_the_census(subject: Subject) -> Iterator[Doubt]:
    for sex in SEXES:
        counted, expected = (
            subject.figure(name, sex) for name in ("counted_infants", "expected_infants")
        )
        if not counted or not expected:
            continue
        low, high = (float(x[0]) for x in by_chance(np.array([expected])))
        if severity := graded(max(low / counted, counted / high), 1.25, 1.6):
            facts = _(
                "The population has {counted:,.0f} children under age 1, and the births leave"
                " {expected:,.0f}.",
                counted=counted,
                expected=expected,
            )
            cause = (
                _("Either the census missed many, or several years of births were taken for one.")
                if counted < expected
                else _("Births are missing, or those of one year were spread over several.")
            )
            remedy = _("Check the years, the unit and the completeness of the births.")
            yield Doubt(sex, severity, facts, cause, remedy)


def _more_girls(subject: Subject) -> Iterator[Doubt]:
    for _name, table in subject.data(LiveBirths):
        if not has_two_sexes(table.by_sex):
            continue
        boys, girls = table.by_sex["male"], table.by_sex["female"]
        if girls - boys > 3 * math.sqrt(boys + girls):
            facts = _(
                "There are {boys:.0f} boys born for every 100 girls.", boys=100 * boys / girls
            )
            yield Doubt("both", "grave", facts, EXCHANGED, CHECK_COLUMNS)


def _births(subject: Subject) -> Iterator[Doubt]:
    yield from _against_the_census(subject)
    yield from _more_girls(subject)


CHECKS = (Check("births", _("a number of births that is not credible"), _births),)
