"""A table whose adult mortality comes from two censuses alone."""

from collections.abc import Iterator

import numpy as np

from reporter.demography.life_table import LifeTable
from reporter.demography.projection import closed_ratios, mean_adult_ratio
from reporter.engine.kinds import ChildEstimate, SurvivalRatios
from reporter.messages import _
from reporter.review.finding import Check, Doubt, Other, graded, per_cent, times_apart, years
from reporter.review.subject import Subject

_LOW_MORTALITY = 65
_KEPT = 1.2
_COVERAGE = 0.01
# Where mortality is low, the UN's Latin American women lose at most 1 per cent a decade more than
# the West model of their childhood. Violence takes men up to 4, so theirs tells nothing.
_LOST_WOMEN = 0.015

_UNEQUAL = _(
    "Unless war or an epidemic explains it, the censuses differ in coverage, or migration is being"
    " read as mortality."
)


def _weight_of_coverage(table: LifeTable, span: int) -> float:
    """Return the years of e0 that a cohort's losing 1 per cent more in each span takes, from 5."""
    ages = np.arange(5.0, 131)
    lived = -np.diff(table.person_years_above(ages)) / table.radix
    return float(lived @ (1 - (1 - _COVERAGE) ** ((ages[:-1] - 4.5) / span)))


def _lost_women(observed: SurvivalRatios, model: LifeTable) -> float:
    """Return the share of their cohorts that is missing in a decade, beyond the model's deaths."""
    ages, ratios = observed.ratios["female"]
    means = mean_adult_ratio(ages[:-1], ratios[:-1], closed_ratios(model, ages[:-1], observed.span))
    return float(1 - (means[0] / means[1]) ** (10 / observed.span)) if means else 0.0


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
            severity = graded(-gap, 4, 5 if sex == "female" else 6) or graded(gap, 6, 9)
            lost = _lost_women(observed, model) if is_low and name and sex == "female" else 0
            if is_kept and severity and (severity == "grave" or lost <= _LOST_WOMEN):
                facts = _(
                    "The censuses give a life expectancy at birth of {e0}, where the childhood of"
                    " {other} goes with one of about {model}.",
                    e0=years(table.ex[0]),
                    other=Other(name),
                    model=years(model.ex[0]),
                )
                yield Doubt(sex, severity, facts, _UNEQUAL, remedy)
            elif is_kept and lost > _LOST_WOMEN:
                facts = _(
                    "In a decade, the cohorts of women aged 5 to 54 lose {lost} more than goes with"
                    " the childhood of {other}, and each 1 per cent takes about {error} from life"
                    " expectancy at birth.",
                    lost=per_cent(lost),
                    other=Other(name),
                    error=years(_weight_of_coverage(table, 10)),
                )
                yield Doubt(sex, "grave", facts, _UNEQUAL, remedy)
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
