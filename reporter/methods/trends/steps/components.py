"""The mortality, fertility and migration of each step of a population projection."""

import math
from abc import ABC
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Annotated, Literal

import numpy as np

from reporter.demography.cohort_component import Components, person_years
from reporter.demography.life_table import LifeTable
from reporter.demography.types import TWO_SEXES, Floats, Ints, Sex, Span
from reporter.engine.inputs import takes
from reporter.engine.kinds import LifeTables, TablesThroughTime
from reporter.engine.method import Options
from reporter.engine.run import Run
from reporter.errors import InputError
from reporter.messages import Message, _
from reporter.methods.steps.age_groups import grouped
from reporter.methods.steps.options import SexRatio, distinct, sex_ratio_option
from reporter.methods.trends.steps.years import Year
from reporter.study.options import option
from reporter.study.spans import stretches
from reporter.study.tables import Population
from reporter.study.tables.assumptions import Fertility, TotalFertility, YearlyMigration
from reporter.study.tables.over_time import ALWAYS

Tables = Mapping[Span, Mapping[Sex, LifeTable]]

_HIGHEST_RATE = 0.5
# Years of a step, less the few days by which 1 July misses the middle of a year.
_LEAST_COVERED, _WHOLE = 3.99, 4.99
_ALL_BUT_DAYS = 0.99


class Mortality(ABC):  # noqa: B024
    """A series of life tables, or a single one."""


Mortality.register(TablesThroughTime)
Mortality.register(LifeTables)


class ComponentOptions(Options):
    population: Annotated[str, takes(Population)] = option(_("Base population, with its date"))
    to: Year = option(_("Last year projected, at most 100 years ahead"))
    mortality: Annotated[str, takes(Mortality)] = option(
        _("A mortality projection, a trend, or one life table to keep throughout")
    )
    fertility: Annotated[str, takes(Fertility)] = option(
        _("Births a year per woman, by five-year group and by year or period")
    )
    total_fertility: Annotated[str, takes(TotalFertility)] | None = option(
        _("Children per woman; with it, fertility is only a pattern"), None
    )
    sex_ratio_at_birth: SexRatio = sex_ratio_option()
    migration: Annotated[str, takes(YearlyMigration)] | None = option(
        _("Net immigrants in the whole of each year or period, by age and sex"), None
    )
    migration_timing: Literal["even", "end"] = option(
        _("Migrants come throughout each step, or all at its end"), "even"
    )
    compare: Annotated[list[Annotated[str, takes(Population)]], distinct] = option(
        _("Dated populations to set it against: later censuses, or other projections"), []
    )

    def without_effect(self) -> dict[str, Message]:
        return {} if self.migration else {"migration_timing": _("there is no migration.")}

    def only_compared(self) -> Collection[str]:
        return [name for name in self.compare if name != self.population]


def life_tables(options: ComponentOptions, run: Run, steps: Sequence[Span]) -> Tables:
    """Return the tables that the steps touch. A single one is of all time."""
    given: object = run.result(options.mortality, Mortality)
    if isinstance(given, TablesThroughTime):
        by_span = given.unpooled
    else:
        by_span = {ALWAYS: run.result(options.mortality, LifeTables).tables}
        if len(steps) > 2:
            run.warn(_("One life table is kept for over ten years, as if mortality stood still."))
    _require_covered(options, run, "mortality", by_span, steps)
    return {
        span: {sex: run.of_sex(own, sex, options.mortality, "mortality") for sex in TWO_SEXES}
        for span, own in by_span.items()
        if span.shared_with(steps[0].start, steps[-1].end)
    }


def components(
    options: ComponentOptions, run: Run, tables: Tables, ages: Ints, steps: Sequence[Span]
) -> list[Components]:
    lived = {
        sex: {span: person_years(own[sex], int(ages[-1])) for span, own in tables.items()}
        for sex in TWO_SEXES
    }
    fertility = _fertility(options, run, ages, steps)
    migrants = _migrants(options, run, ages, steps)
    return [
        Components(
            {sex: _mean(lived[sex], step) for sex in TWO_SEXES},
            fertility[step],
            migrants[step],
            options.sex_ratio_at_birth,
            options.migration_timing == "end",
        )
        for step in steps
    ]


def _covered(spans: Iterable[Span], step: Span) -> float:
    return sum(span.shared_with(step.start, step.end) for span in spans)


def _mean(by_span: Mapping[Span, Floats], step: Span) -> Floats:
    weights = [span.shared_with(step.start, step.end) for span in by_span]
    return np.asarray(np.average(list(by_span.values()), axis=0, weights=weights))


def _reach(spans: Collection[Span], step: Span, year: int) -> bool:
    """Say whether some figures cover a step up to a year within it."""
    asked = Span(step.start, year, step.label)
    return year < step.end and _covered(spans, asked) >= _ALL_BUT_DAYS * asked.years


def _require_covered(
    options: ComponentOptions, run: Run, key: str, spans: Collection[Span], steps: Sequence[Span]
) -> None:
    """The last step may run past `to`, and figures that end there need not follow it."""
    component = _("mortality") if key == "mortality" else _("fertility")
    short = [step for step in steps if _covered(spans, step) < _LEAST_COVERED]
    for step in short:
        if _reach(spans, step, options.to):
            message = _(
                "The last step, {step}, goes beyond the figures of {component}, and those of its"
                " first {covered:.1f} years stand for all five.",
                step=step.label,
                component=component,
                covered=_covered(spans, step),
            )
            advice = _("To avoid it, extend them to {year}.", year=str(math.ceil(step.end)))
            run.warn(message, advice=advice)
            continue
        remedy = _(
            "They are of {years}. Extend them, project fewer years, or check the date of the"
            " population.",
            years=stretches(spans),
        )
        if step != steps[0]:
            remedy = _(
                "They are of {years}. Extend them to {end}, or write to = {last} in this estimate.",
                years=stretches(spans),
                end=str(options.to),
                last=str(math.floor(step.start)),
            )
        raise run.error(
            _(
                "its figures cover under four years of the step from {start:.2f} to {end:.2f}.",
                start=step.start,
                end=step.end,
            ),
            remedy,
            key,
        )
    if partly := stretches(x for x in steps if x not in short and _covered(spans, x) < _WHOLE):
        message = _(
            "The figures of {component} do not cover the whole of {years}, and stand for the"
            " months that they lack.",
            component=component,
            years=partly,
        )
        run.warn(message, advice=_("Periods that run from July to July take period_offset = 0.5."))


def _fertility(
    options: ComponentOptions, run: Run, ages: Ints, steps: Sequence[Span]
) -> dict[Span, Floats]:
    table = run.table(options.fertility, Fertility)
    sex: Sex = "female" if "female" in table.sexes else "both"
    _require_covered(options, run, "fertility", table.spans, steps)
    given = {}
    for span, own in table.by_span.items():
        given[span] = np.zeros(len(ages))
        given[span][table.ages // 5] = rates = run.of_sex(own, sex, options.fertility, "fertility")
        place = table.places[span][sex][int(rates.argmax())]
        if options.total_fertility and not rates.any():
            cause = _("every rate is zero, so they give no pattern of fertility.")
            raise InputError(place, cause, _("Check the figure against its source."))
        if not options.total_fertility and rates.max() > _HIGHEST_RATE:
            raise InputError(
                place,
                _("{rate:g} births a year per woman is impossible.", rate=rates.max()),
                _(
                    "Give the rates per woman, not per hundred or per thousand. If they are only a"
                    " pattern, add the key total_fertility."
                ),
            )
    found = {step: _mean(given, step) for step in steps}
    if not options.total_fertility:
        return found
    totals = run.table(options.total_fertility, TotalFertility)
    _require_covered(options, run, "total_fertility", totals.spans, steps)
    sex = "female" if "female" in totals.sexes else "both"
    levels = {
        span: run.of_sex(own, sex, options.total_fertility, "total_fertility")
        for span, own in totals.by_span.items()
    }
    return {step: _mean(levels, step) * own / (5 * own.sum()) for step, own in found.items()}


def _migrants(
    options: ComponentOptions, run: Run, ages: Ints, steps: Sequence[Span]
) -> dict[Span, dict[Sex, Floats]]:
    found = {step: {sex: np.zeros(len(ages)) for sex in TWO_SEXES} for step in steps}
    if not options.migration:
        run.warn(_("No migration is assumed."))
        return found
    table = run.table(options.migration, YearlyMigration)
    for span in table.spans:
        for sex in TWO_SEXES:
            # The table may end in an earlier open group, if nobody in it moves.
            is_still = not any(x[-1] for x in table.by_span[span].values())
            limits = ages[ages <= table.ages[-1]] if is_still else ages
            counts = grouped(run, "migration", table.at(span), sex, limits)
            counts = np.pad(counts, (0, len(ages) - len(limits)))
            for step in steps:
                found[step][sex] += counts * span.shared_with(step.start, step.end) / span.years
    if lacking := stretches(step for step in steps if _covered(table.spans, step) < _WHOLE):
        message = _(
            "The figures of migration do not cover the whole of {years}, and the time that they"
            " lack is taken to have none.",
            years=lacking,
        )
        run.warn(message)
    return found
