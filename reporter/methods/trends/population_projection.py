"""A population by age and sex, carried on by its births, deaths and migration."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from reporter.demography import cohort_component
from reporter.demography.cohort_component import BySex, Components, Step
from reporter.demography.types import (
    SEXES,
    TWO_SEXES,
    AgeCounts,
    Floats,
    Ints,
    Sex,
    Span,
    both_or_own,
    ratio_or_nan,
    sexes_within,
)
from reporter.engine.kinds import working_sexes
from reporter.engine.method import Method
from reporter.engine.projections import ProjectedPopulation
from reporter.engine.run import Run
from reporter.engine.variant import VariantRun
from reporter.messages import _
from reporter.methods.steps.age_groups import (
    five_year_limits,
    grouped,
    require_limits,
    required_date,
)
from reporter.methods.steps.cautions import check_sex_ratio
from reporter.methods.steps.enumerated import odd_groups, odd_total, record_against
from reporter.methods.steps.option_rules import refuse_idle
from reporter.methods.trends.steps.components import ComponentOptions, components, life_tables
from reporter.methods.trends.steps.horizon import periods_until, require_horizon
from reporter.study.spans import stretches
from reporter.study.tables import Population
from reporter.study.tables.over_time import ALWAYS

_OLD, _USUAL_OPEN_AGE = 65, 80
_USUAL_CHILDREN = (1, 8)
# 1 July is 0.496 of a year, which must pass for 0.5.
_SAME_DATE = 0.01


@dataclass(frozen=True, kw_only=True)
class PopulationProjection(ProjectedPopulation):
    """`compared` has the date of each table that it was set against."""

    open_age: int
    has_one_table: bool
    compared: Mapping[str, float]


def estimate(options: ComponentOptions, run: Run) -> PopulationProjection:
    refuse_idle(options, run)
    base, date = run.table(options.population, Population), _date(run, options.population)
    require_horizon(run, options.to, math.floor(date) + 1)
    steps = periods_until(date, options.to)
    tables = life_tables(options, run, steps)
    ages = _ages(run, base, min(x.open_age for own in tables.values() for x in own.values()))
    check_sex_ratio(run, options.sex_ratio_at_birth)
    people: list[BySex] = [{x: grouped(run, "population", base, x, ages) for x in TWO_SEXES}]
    _require_people(run, ages, people[0], steps[0], "population")
    given = dict(zip(steps, components(options, run, tables, ages, steps), strict=True))
    for span, assumed in given.items():
        step = cohort_component.step(people[-1], assumed)
        for counts in (step.exposed, step.population):
            _require_not_negative(run, ages, counts, span)
        _require_people(run, ages, step.population, span, "to")
        _record_step(run, ages, span.label, people[-1], assumed, step)
        people.append(step.population)
    _check_fertility(run, given)
    result = PopulationProjection(
        steps=steps,
        open_age=int(ages[-1]),
        has_one_table=ALWAYS in tables,
        compared={str(name): _date(run, name) for name in options.compare},
    )
    for year, counts in zip(result.years, people, strict=True):
        _record_date(run, ages, year, counts)
    for index, name in enumerate(options.compare):
        _compare(run, result, ages, people, name, index)
    return result


def _date(run: Run, name: str) -> float:
    return required_date(run, name, _("the projection needs the date of this population."))


def _ages(run: Run, base: Population, last_of_tables: int) -> Ints:
    ages = five_year_limits([base], 0, last_of_tables)
    if ages[-1] < _OLD:
        raise run.error(
            _("the open group begins at age {age}, too early for a projection.", age=int(ages[-1])),
            _("Give ages up to 65 at least, and better up to 80."),
            "mortality" if last_of_tables < _OLD else "population",
        )
    if ages[-1] < _USUAL_OPEN_AGE:
        message = _(
            "The open group begins at age {age}, so the number of old people is only rough.",
            age=int(ages[-1]),
        )
        run.warn(message)
    return ages


def _require_not_negative(run: Run, ages: Ints, people: BySex, step: Span) -> None:
    for sex, counts in people.items():
        for age in ages[counts < 0].tolist():
            raise run.error(
                _(
                    "in {years}, more people leave the group that begins at age {age} than it has.",
                    years=step.label,
                    age=age,
                ),
                _("Check that the migrants and the population are in the same units."),
                "migration",
                sex=sex,
            )


def _require_people(run: Run, ages: Ints, people: BySex, step: Span, key: str) -> None:
    for sex in (x for x, own in people.items() if not own[(ages >= 15) & (ages < _OLD)].any()):
        cause = _("in {years}, there is nobody aged 15 to 64.", years=step.label)
        raise run.error(cause, _("Check the population and its fertility."), key, sex=sex)


def _with_total(people: BySex) -> dict[Sex, Floats]:
    return {**people, "both": people["male"] + people["female"]}


def _record_date(run: Run, ages: Ints, year: str, people: BySex) -> None:
    for sex, counts in _with_total(people).items():
        total, young, old = counts.sum(), counts[ages < 15].sum(), counts[ages >= _OLD].sum()
        run.record(sex, ages, year, population=counts)
        run.record(
            sex, None, year, population=total, share_65=old / total, share_0_14=young / total
        )
        run.record(sex, None, year, dependency_ratio=(young + old) / (total - young - old))


def _record_step(
    run: Run, ages: Ints, label: str, start: BySex, assumed: Components, step: Step
) -> None:
    for sex in SEXES:
        own = sexes_within(sex)
        before, after, migrants = (
            sum(counts[x].sum() for x in own)
            for counts in (start, step.population, assumed.migrants)
        )
        births, deaths = (sum(events[x] for x in own) for events in (step.births, step.deaths))
        lived = 2.5 * (before + after)
        run.record(sex, None, label, births=births, deaths=deaths, net_migration=migrants)
        run.record(sex, None, label, growth_rate=math.log(after / before) / 5)
        run.record(
            sex, None, label, crude_birth_rate=births / lived, crude_death_rate=deaths / lived
        )
        run.record(sex, None, label, net_migration_rate=migrants / lived)
        moved = sum(np.abs(assumed.migrants[x]).sum() for x in own)
        run.record(sex, None, label, absolute_migration_rate=moved / lived)
    for sex, nLx in assumed.person_years.items():
        run.record(sex, ages[:-1], label, Sx=cohort_component.survival_ratios(nLx))
        run.record(sex, None, label, birth_survival_ratio=nLx[0] / 5)
        run.record(sex, [0], label, ex=nLx.sum())
    run.record("female", None, label, total_fertility=5 * assumed.fertility.sum())


def _check_fertility(run: Run, given: Mapping[Span, Components]) -> None:
    low, high = _USUAL_CHILDREN
    odd = (x for x, own in given.items() if not low <= round(5 * own.fertility.sum(), 2) <= high)
    if years := stretches(odd):
        run.warn(_("Total fertility is outside 1 to 8 children in {years}.", years=years))


def _compare(
    run: Run,
    result: PopulationProjection,
    ages: Ints,
    people: Sequence[BySex],
    name: str,
    index: int,
) -> None:
    table, date = run.table(name, Population), result.compared[name]
    dates = np.array([result.steps[0].start, *(step.end for step in result.steps)])
    if not dates[0] - _SAME_DATE <= date <= dates[-1] + _SAME_DATE:
        raise run.error(
            _(
                "its date, {date:.2f}, is outside the projection, from {start:.2f} to {end:.2f}.",
                date=date,
                start=dates[0],
                end=dates[-1],
            ),
            _("Check that date, or project more years."),
            "compare",
            index,
        )
    if name in (*result.years, *(step.label for step in result.steps)):
        cause = _('"{name}" is also a date of the projection, in results.csv.', name=name)
        raise run.error(cause, _("Rename the one in the study."), "compare", index)
    limits, part = five_year_limits([table], 15, result.open_age), VariantRun(run, name)
    for sex, counts in both_or_own(table.by_sex).items():
        require_limits(table, counts.ages, limits)
        course = np.array([_with_total(x)[sex] for x in people])
        ours = AgeCounts(ages, cohort_component.at_date(date, dates, course)).summed(limits)
        record_against(part, sex, theirs := counts.summed(limits), ours)
        percent = 100 * (ratio_or_nan(theirs.counts, ours.counts) - 1)
        part.record(sex, limits, difference_percent=percent)
        part.record(sex, difference_percent=100 * (theirs.counts.sum() / ours.counts.sum() - 1))
        if sex in working_sexes(table.by_sex):
            _check(run, sex, str(math.floor(date)), theirs, ours)


def _check(run: Run, sex: Sex, year: str, theirs: AgeCounts, ours: AgeCounts) -> None:
    if total := odd_total(theirs, ours):
        message = _(
            "The other source's population of {year} is {ratio:.2f} times the projected one.",
            year=year,
            ratio=total,
        )
        run.warn(message, sex)
    if labels := odd_groups(theirs, ours):
        message = _(
            "In {year}, the other source and the projection differ by over 20 per cent at ages"
            " {ages}.",
            year=year,
            ages=labels,
        )
        run.warn(message, sex)


METHOD = Method(
    "population-projection",
    _("A population projected by cohort components, and set against later ones."),
    ("preston-2001",),
    ComponentOptions,
    PopulationProjection,
    estimate,
)
