"""Each year's deaths, and the person-years behind them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

import numpy as np

from reporter.demography import period_table
from reporter.demography.infants import InfantCounts
from reporter.demography.trend import population_at
from reporter.demography.types import Floats, Ints, Sex, Span
from reporter.engine.run import Run
from reporter.errors import InputError
from reporter.messages import _
from reporter.methods.steps import age_groups
from reporter.methods.steps.completeness import completeness_of
from reporter.methods.steps.infants import infant_rate, record_counts
from reporter.methods.steps.option_rules import chosen_sexes
from reporter.methods.trends.steps.options import TrendOptions
from reporter.study.schema import WRITE_A_DATE
from reporter.study.spans import stretches
from reporter.study.tables import Population
from reporter.study.tables.over_time import (
    OverTime,
    YearlyBirths,
    YearlyCompleteness,
    YearlyDeaths,
    YearlyPopulation,
)

_LOWEST_OPEN_AGE = 20
# Years outside the censuses.
_FAR, _TOO_FAR = 2, 10


@dataclass(frozen=True)
class Counts:
    """One sex's, by age. `exposure` is corrected for `completeness`, and `person_years` not."""

    deaths: Floats
    population: Floats
    person_years: Floats
    exposure: Floats
    completeness: float
    infants: InfantCounts | None

    @classmethod
    def pooled(cls, parts: Sequence[Self]) -> Self:
        infants = [x.infants for x in parts if x.infants]
        names = ("deaths", "death_years", "births", "birth_years")
        sums = {name: sum(getattr(x, name) for x in infants) for name in names}
        return cls(
            np.sum([x.deaths for x in parts], axis=0),
            np.mean([x.population for x in parts], axis=0),
            np.sum([x.person_years for x in parts], axis=0),
            np.sum([x.exposure for x in parts], axis=0),
            float(np.mean([x.completeness for x in parts])),
            replace(infants[0], **sums) if infants else None,
        )

    def on_births(self, options: TrendOptions, run: Run, sex: Sex) -> Self:
        """Give age 0 the exposure on which its deaths yield their ratio to the births."""
        if not (infants := self.infants):
            return self
        record_counts(run, sex, infants)
        first = infants.yearly_births * infants.death_years * infants.death_completeness
        if infants.deaths:
            first = infants.deaths / infant_rate(options, run, sex, infants)
        return replace(self, exposure=np.append(first, self.exposure[1:]))

    @property
    def rates(self) -> Floats:
        return self.deaths / self.exposure


@dataclass(frozen=True)
class Register:
    sexes: list[Sex]
    ages: Ints
    by_span: Mapping[Span, Mapping[Sex, Counts]]


def read_register(options: TrendOptions, run: Run) -> Register:
    deaths = run.table(options.deaths or "", YearlyDeaths)
    for name in filter(None, (options.deaths, options.births)):
        _refuse_years_key(run, name)
    sexes = chosen_sexes(run, options.sexes, deaths.sexes)
    people = (_Censuses if options.censuses else _Estimates)(options, run, deaths.spans)
    ages = _limits(options, [*people.tables, deaths.at(deaths.spans[0])])
    by_span: dict[Span, dict[Sex, Counts]] = {span: {} for span in deaths.spans}
    for sex in sexes:
        shares = _completeness(options, run, sex, deaths.spans)
        for span, population, share in zip(by_span, people.of(sex, ages), shares, strict=True):
            years = population * span.years
            counted = age_groups.grouped(run, "deaths", deaths.at(span), sex, ages)
            exposure = years * period_table.coverage(ages, share, options.correct_from)
            infants = _infants(options, run, sex, span, float(counted[0]))
            by_span[span][sex] = Counts(counted, population, years, exposure, share, infants)
    return Register(sexes, ages, by_span)


def _infants(
    options: TrendOptions, run: Run, sex: Sex, span: Span, deaths: float
) -> InfantCounts | None:
    if not options.births:
        return None
    table = run.table(options.births, YearlyBirths)
    (own,) = _matching(run, "births", table, [span])
    born = table.at(own).of_each_sex(options.sex_ratio_at_birth)
    return InfantCounts(
        deaths,
        span.years,
        options.infant_completeness.or_default(sex, 1.0),
        run.of_sex(born, sex, options.births, "births"),
        span.years,
        options.births_completeness.or_default(sex, 1.0),
    )


def _matching(run: Run, option: str, table: OverTime, spans: Sequence[Span]) -> list[Span]:
    """Return a table's own spans with the labels of the deaths."""
    by_label = {span.label: span for span in table.spans}
    if lacking := [span for span in spans if span.label not in by_label]:
        raise run.error(
            _("there are deaths for {years}, which this table lacks.", years=stretches(lacking)),
            _("Add those years, or list in the deaths' where the years to keep."),
            option,
        )
    return [by_label[span.label] for span in spans]


def _refuse_years_key(run: Run, name: str) -> None:
    if age_groups.years_covered(run, name) != 1:
        raise InputError(
            run.plan.study.source.place("data", name, "years"),
            _("in a series, each label says the years that its figures cover."),
            _("Remove that key."),
        )


def _limits(options: TrendOptions, tables: Sequence[Population]) -> Ints:
    age_groups.require_first_year(tables, _("Give groups 0 and 1-4."))
    limits = age_groups.five_year_limits(tables, _LOWEST_OPEN_AGE, options.open_age or 125)
    return np.insert(limits, 1, 1)


class _Estimates:
    """A population for each year."""

    def __init__(self, options: TrendOptions, run: Run, spans: Sequence[Span]) -> None:
        self._run = run
        table = run.table(options.population or "", YearlyPopulation)
        self.tables = list(map(table.at, _matching(run, "population", table, spans)))

    def of(self, sex: Sex, ages: Ints) -> list[Floats]:
        return [age_groups.people(self._run, "population", x, sex, ages) for x in self.tables]


class _Censuses:
    """Censuses, between which each age group grows at a steady rate."""

    def __init__(self, options: TrendOptions, run: Run, spans: Sequence[Span]) -> None:
        self._run, self._spans = run, spans
        dated = sorted((self._date(name), name) for name in options.censuses or ())
        for (date, name), (later, other) in pairwise(dated):
            if date == later:
                cause = _('"{one}" and "{other}" have the same date.', one=name, other=other)
                raise run.error(cause, _("Correct one of the dates."), "censuses")
        self._dates = np.array([date for date, _name in dated])
        self.tables = [run.table(name, Population) for _date, name in dated]
        self._check_reach()

    def _date(self, name: str) -> float:
        if (date := self._run.date_of(name)) is None:
            raise self._run.error(
                _('the population is interpolated in time, and "{name}" has no date.', name=name),
                WRITE_A_DATE,
                "censuses",
            )
        return date

    def _check_reach(self) -> None:
        beyond = {x: max(self._dates[0] - x.date, x.date - self._dates[-1]) for x in self._spans}
        if years := stretches(span for span, gap in beyond.items() if gap > _TOO_FAR):
            raise self._run.error(
                _("the population of {years} is over 10 years from any census.", years=years),
                _("Check the dates of the censuses, add one, or give a population for each year."),
                "censuses",
            )
        if years := stretches(span for span, gap in beyond.items() if gap > _FAR):
            message = _(
                "The population of {years} is extrapolated over two years beyond the censuses.",
                years=years,
            )
            self._run.warn(message)

    def of(self, sex: Sex, ages: Ints) -> list[Floats]:
        counts = [age_groups.people(self._run, "censuses", x, sex, ages) for x in self.tables]
        return [population_at(x.date, self._dates, np.array(counts)) for x in self._spans]


def _completeness(options: TrendOptions, run: Run, sex: Sex, spans: Sequence[Span]) -> list[float]:
    given = options.completeness.or_default(sex, 1.0)
    if not isinstance(given, str) or given in run.plan.steps:
        return [completeness_of(options, run, sex, None)] * len(spans)
    table = run.table(given, YearlyCompleteness)
    by_sex = {own: table.of(own) for own in table.sexes}
    if table.sexes == ["both"]:
        by_sex[sex] = by_sex["both"]
    shares = run.of_sex(by_sex, sex, given, "completeness")
    known = [span.date for span in shares], list(shares.values())
    return [min(float(np.interp(x.date, *known)), options.max_completeness or 2) for x in spans]
