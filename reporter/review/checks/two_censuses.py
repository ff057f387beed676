"""A table whose adult mortality comes from two censuses alone."""

from collections.abc import Iterator

import numpy as np

from reporter.demography.life_table import LifeTable
from reporter.engine.kinds import ChildEstimate, SurvivalRatios
from reporter.messages import _
from reporter.review.finding import Check, Doubt, Other, graded, times_apart, years
from reporter.review.subject import Subject

_LOW_MORTALITY = 65
_KEPT = 1.2
_COVERAGE = 0.01


def _weight_of_coverage(table: LifeTable, span: int) -> float:
    """Return the years of e0 that a cohort's losing 1 per cent more in each span takes, from 5."""
    ages = np.arange(5.0, 131)
    lived = -np.diff(table.person_years_above(ages)) / table.radix
    return float(lived @ (1 - (1 - _COVERAGE) ** ((ages[:-1] - 4.5) / span)))


def _two_censuses(subject: Subject) -> Iterator[Doubt]:
    for _name, observed in subject.resting_on(SurvivalRatios):
        remedy = observed.way_out or _("Compare with registered deaths, if there are any.")
        models = {
            sex: (name, level.table)
            for name, child in subject.childhoods().items()
            if isinstance(child, ChildEstimate)
            for sex, level in child.childhood.items()
        }
        own = {sex: x for sex, x in subject.tables.items() if sex in observed.ratios}
        e0 = [x.ex[0] for x in (*own.values(), *(models[x][1] for x in own if x in models))]
        is_low = bool(own) and max(np.mean(e0[: len(own)]), np.mean(e0)) > _LOW_MORTALITY
        for sex, table in own.items():
            name, model = models.get(sex, ("", table))
            gap = float(table.ex[0] - model.ex[0])
            # A table that left its childhood has that finding already.
            is_kept = times_apart(table.dying(0, 5) or 0, model.dying(0, 5) or 0) <= _KEPT
            shortfall = graded(-gap, 4, 5 if sex == "female" else 6)
            if is_kept and (severity := shortfall or graded(gap, 6, 9)):
                facts = _(
                    "The censuses give a life expectancy at birth of {e0}, where the childhood of"
                    " {other} goes with one of about {model}.",
                    e0=years(table.ex[0]),
                    other=Other(name),
                    model=years(model.ex[0]),
                )
                cause = _(
                    "Unless war or an epidemic explains it, the censuses differ in coverage, or"
                    " migration is being read as mortality."
                )
                yield Doubt(sex, severity, facts, cause, remedy)
            elif is_low:
                facts = _(
                    "If one census covers 1 per cent more than the other, life expectancy at birth"
                    " is off by about {error}.",
                    error=years(_weight_of_coverage(table, observed.span)),
                )
                cause = _(
                    "Such a difference is common, and so few adults die that the censuses cannot"
                    " reveal it: the table is not to be trusted until another source confirms it."
                )
                yield Doubt(sex, "caution", facts, cause, remedy)


CHECKS = (
    Check(
        "two-censuses", _("an adult mortality that two censuses cannot vouch for"), _two_censuses
    ),
)
