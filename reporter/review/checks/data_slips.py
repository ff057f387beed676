"""The usual slips in preparing tables."""

import math
from collections.abc import Iterator

import numpy as np

from reporter.demography.life_table import sex_gap
from reporter.demography.types import above
from reporter.engine.dates import span_in, span_of_table
from reporter.engine.kinds import FromRegion, FromRegister, Registration, has_two_sexes
from reporter.messages import Message, _
from reporter.review.checks.human_range import SEX_GAP
from reporter.review.finding import (
    Check,
    Doubt,
    Severity,
    by_chance,
    graded,
    per_cent,
    per_thousand,
    times_apart,
    years,
)
from reporter.review.populations import populations_of
from reporter.review.subject import Subject
from reporter.study.ages import AgeGroup
from reporter.study.tables import Children, Population

_ENOUGH_PEOPLE = 2000
_WOMEN_AHEAD_SINCE = 1990

EXCHANGED = _("Most likely the columns of men and women were exchanged.")
CHECK_COLUMNS = _('See how each column was read with `reporter inspect`: "M" may be either sex.')


def _sexes_exchanged(subject: Subject) -> Iterator[Doubt]:
    if has_two_sexes(tables := subject.all_tables):
        gap = sex_gap(tables)
        margins = [x.margin for x in subject.registration.values()]
        facts = _("Men outlive women by {gap}, which is almost unknown.", gap=years(-gap))
        is_recent = subject.span is None or subject.span.date >= _WOMEN_AHEAD_SINCE
        if gap + math.hypot(*margins) < 0 and (gap < SEX_GAP[0] or (margins and is_recent)):
            yield Doubt("both", "grave", facts, EXCHANGED, CHECK_COLUMNS)
        elif gap < SEX_GAP[0] and not subject.gives(FromRegion):
            cause = _("With so few deaths it may be chance, unless the sexes were exchanged.")
            yield Doubt("both", "caution", facts, cause, CHECK_COLUMNS)
    for _name, census in subject.data(Population):
        if not has_two_sexes(census.by_sex):
            continue
        (boys, men), (girls, women) = (
            (x.counts[x.ages < 10].sum(), x.counts[x.ages >= 65].sum())
            for x in (census.by_sex["male"], census.by_sex["female"])
        )
        if min(boys, women) > _ENOUGH_PEOPLE and boys < 0.985 * girls and men > 1.03 * women:
            facts = _(
                "A population has {boys:.0f} boys for every 100 girls under 10, and {men:.0f} men"
                " for every 100 women from 65 on: the reverse of what is usual.",
                boys=100 * boys / girls,
                men=100 * men / women,
            )
            yield Doubt("both", "grave", facts, EXCHANGED, CHECK_COLUMNS)


def _turnover(counted: Registration) -> float | None:
    """Return deaths above an age over the people who reach it: 1 in a stationary population."""
    at = [i for i, age in enumerate(counted.ages[:-1].tolist()) if age in (50, 55, 60, 65, 70)]
    if not at:
        return None
    widths = np.diff(counted.ages)
    yearly = counted.exposure[:-1] / widths
    entries = np.sqrt(yearly[np.array(at) - 1] * yearly[at])
    return float(np.median(above(counted.deaths)[at] / entries)) / counted.completeness


def _lacks_years(subject: Subject, register: FromRegister) -> bool:
    entries = subject.outcome.plan.study.entries
    deaths = entries.data[register.deaths]
    period = span_in(deaths.period or entries.report.period)
    return deaths.years is None and period is not None and period.end - period.start > 1


def years_not_given(subject: Subject) -> Message | None:
    """Two years of deaths taken for one may look like a higher mortality, and nothing else."""
    register = subject.gives(FromRegister)
    if not register or not _lacks_years(subject, register):
        return None
    if span_of_table(subject.outcome.plan.study.entries.data[register.deaths]) is None:
        return _(
            "The period is of several years, and [data.{name}] was taken as the deaths of one."
            " Give its years, even if that is 1, and its period, or its table is printed as of the"
            " report's.",
            name=register.deaths,
        )
    return _(
        "The period is of several years, and [data.{name}] was taken as the deaths of one."
        " Give its years, even if that is 1.",
        name=register.deaths,
    )


def _years_of_deaths(subject: Subject) -> Iterator[Doubt]:
    if not (register := subject.gives(FromRegister)):
        return
    unstated = _lacks_years(subject, register)
    remedy = _("Give in [data.{name}] the years that the deaths cover.", name=register.deaths)
    for sex, counted in register.registration.items():
        if (turnover := _turnover(counted)) is None or counted.deaths.sum() < 100:
            continue
        facts = _(
            "For every 100 people who reach old age each year, {count:,.0f} old people die; in real"
            " populations it is seldom under 35 or over 120.",
            count=100 * turnover,
        )
        if severity := graded(turnover, 1.25, 1.6):
            cause = _("Most likely the deaths of several years were taken for those of one.")
            yield Doubt(sex, "grave" if unstated else severity, facts, cause, remedy)
        elif 0.01 < turnover < 0.25:
            cause = _("Most deaths are missing, or those of one year were spread over several.")
            yield Doubt(sex, "grave" if turnover < 0.15 else "caution", facts, cause, remedy)


def _thousands(subject: Subject) -> Iterator[Doubt]:
    cause = _("One of the tables is most likely in thousands.")
    remedy = _("Give that table unit = 1000.")
    for sex, counted in subject.registration.items():
        if subject.gives(FromRegion) and not counted.deaths.any():
            continue  # That is ordinary in a small area, and is judged against its region.
        rate = float(counted.deaths.sum() / counted.exposure.sum()) / counted.completeness
        if not 1e-4 < rate < 1:
            facts = _("The crude death rate is {rate:,.3f} per thousand.", rate=1000 * rate)
            yield Doubt(sex, "grave", facts, cause, remedy)
    totals = [
        sum(float(own.counts.sum()) for own in x.population.by_sex.values())
        for x in populations_of(subject)
    ]
    if totals and times_apart(min(totals), max(totals)) > 100:
        facts = _(
            "One population counts {times:,.0f} times the people of another.",
            times=times_apart(min(totals), max(totals)),
        )
        yield Doubt("both", "grave", facts, cause, remedy)


def _mothers_only(subject: Subject) -> Iterator[Doubt]:
    for _name, table in subject.data(Children):
        parity = table.born["both"][0] / max(table.women_born[0], 1e-9)
        if table.ages[0] == 15 and parity > 0.6:
            severity: Severity = "grave" if parity >= 1 else "caution"
            yield Doubt(
                "both",
                severity,
                _("Women aged 15-19 have had {parity:.1f} children each.", parity=parity),
                _("That suggests that only mothers were counted, and not all women."),
                _("Give all the women of each group, with or without children."),
            )


def _age_curve(subject: Subject) -> Iterator[Doubt]:
    for sex, counted in subject.registration.items():
        low, high = (x / counted.exposure for x in by_chance(counted.deaths))
        rates = counted.deaths / counted.exposure
        for i in range(1, len(rates) - 1):
            age, beside = int(counted.ages[i]), [i - 1, i + 1]
            # Rates are at their lowest before 15, so a trough there is no slip.
            trough = low[beside].min() / high[i] if age >= 15 else 0
            if severity := graded(max(low[i] / high[beside].max(), trough), 2, 3.5):
                facts = _(
                    "The death rate at age {group} is {rate}, and {others} in its neighbours.",
                    group=str(AgeGroup(age, int(counted.ages[i + 1]))),
                    rate=per_thousand(rates[i]),
                    others=[per_thousand(x) for x in rates[beside]],
                )
                cause = _("Most likely its deaths or its population were copied wrong.")
                yield Doubt(sex, severity, facts, cause, _("Check that row in both tables."))


def _children(subject: Subject) -> Iterator[Doubt]:
    remedy = _("Check the rows and columns of that table.")
    for _name, table in subject.data(Children):
        born = table.born["both"]
        parity = born / np.maximum(table.women_born, 1e-9)
        if severity := graded(parity.max(), 10, 12):
            facts = _("Some women have had, on average, {most:.1f} children.", most=parity.max())
            cause = _("No population has had so many, so women and children do not correspond.")
            yield Doubt("both", severity, facts, cause, remedy)
        used = (table.ages >= 20) & (table.ages < 50) & (born > 0) & (table.women_surviving > 0)
        alive = table.surviving["both"][used] / table.women_surviving[used] / parity[used]
        low, high = (x / born[used] for x in by_chance((1 - alive).clip(0) * born[used]))
        leaps = np.maximum(low[1:] / high[:-1], low[:-1] / high[1:])
        if severity := graded(leaps.max(initial=0), 2, 4):
            at = int(leaps.argmax())
            facts = _(
                "The share of children who have died leaps from {one} to {other} between two"
                " neighbouring groups of women.",
                one=per_cent(1 - alive[at]),
                other=per_cent(1 - alive[at + 1]),
            )
            cause = _("It changes slowly with the mother's age, so some figure is wrong.")
            yield Doubt("both", severity, facts, cause, remedy)


CHECKS = (
    Check("sexes-exchanged", _("signs that the sexes were exchanged"), _sexes_exchanged),
    Check(
        "years-of-deaths",
        _("a number of deaths that does not suit the population"),
        _years_of_deaths,
    ),
    Check("thousands", _("signs that a table is in thousands"), _thousands),
    Check("mothers-only", _("signs that only mothers were counted"), _mothers_only),
    Check("children", _("answers on children that are not credible"), _children),
    Check("age-curve", _("a death rate far from those of the ages beside it"), _age_curve),
)
