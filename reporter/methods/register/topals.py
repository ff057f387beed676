"""The life table of a small area, from its few deaths and the pattern of its region."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import Annotated

import numpy as np
from pydantic import AfterValidator, Field

from reporter.demography import period_table, topals
from reporter.demography.life_table import LifeTable
from reporter.demography.topals import Counts, Fit
from reporter.demography.types import (
    Z95,
    Floats,
    Sex,
    both_sexes,
    sexes_within,
)
from reporter.engine.inputs import takes
from reporter.engine.kinds import (
    Borrowing,
    FromRegion,
    LifeTables,
    Registration,
    has_two_sexes,
    survival_of,
)
from reporter.engine.method import Method
from reporter.engine.regions import RegionalOptions
from reporter.engine.run import Run
from reporter.messages import _
from reporter.methods.register.steps import paired_counts
from reporter.methods.register.steps.topals_figures import (
    record_borrowing,
    record_both,
    record_fit,
    record_groups,
)
from reporter.methods.steps import age_groups
from reporter.methods.steps import options as shared
from reporter.methods.steps.chance_error import record_errors
from reporter.methods.steps.completeness import (
    CorrectionOptions,
    completeness_of,
    record_correction,
)
from reporter.methods.steps.life_table_figures import record_life_tables, with_both_sexes
from reporter.methods.steps.option_rules import chosen_sexes
from reporter.methods.steps.table_from_rates import EXTINCT, nobody_lives
from reporter.study.options import BySex, OptionError, option
from reporter.study.reading.cells.words import is_year
from reporter.study.tables import Deaths, Population

_OLDEST_PRINTED, _USUAL_OPEN_AGE, _ENOUGH_DEATHS = 95, 80, 1000


def _rising(knots: list[int]) -> list[int]:
    if knots[:1] != [0] or any(a >= b for a, b in pairwise([*knots, topals.LAST_AGE])):
        raise OptionError(
            _("the knots must rise from 0 to under 99."),
            _("Write them like [0, 1, 10, 20, 40, 70]."),
        )
    return knots


class TopalsOptions(CorrectionOptions, RegionalOptions):
    population: Annotated[str, takes(Population)] = option(
        _("Population in the middle of the period")
    )
    deaths: Annotated[str, takes(Deaths)] = option(_("Registered deaths"))
    standard_population: Annotated[str, takes(Population)] | None = option(
        _("Population of a larger region (in a series, the sum of its areas)"), None
    )
    standard_deaths: Annotated[str, takes(Deaths)] | None = option(
        _("Deaths of that region (in a series, the sum of its areas)"), None
    )
    standard_completeness: BySex[shared.Coverage] = option(
        _("Share of the region's deaths that is registered"), 1.0
    )
    knots: Annotated[list[int], AfterValidator(_rising)] = option(
        _("Ages at which the departure from the region may bend, besides 99"),
        [0, 1, 10, 20, 40, 70],
    )
    penalty: Annotated[float, Field(gt=0, le=1e6)] = option(
        _("Penalty on changes in that departure from one knot to the next"), 1.0
    )
    prior_deaths: Annotated[float, Field(ge=0, le=1e6)] = option(
        _("Deaths added at the region's rates; 0 gives the published method"), 40.0
    )
    sexes: shared.Sexes = shared.sexes_option()
    open_age: Annotated[int, Field(ge=20, le=_OLDEST_PRINTED, multiple_of=5)] | None = option(
        _("First age of the open group (that of the data)"), None
    )
    sex_ratio_at_birth: shared.SexRatio = shared.sex_ratio_option()
    radix: shared.Radix = shared.radix_option()

    def of_region(self) -> Mapping[str, str]:
        if self.standard_population or self.standard_deaths:
            return {}
        return {"standard_population": self.population, "standard_deaths": self.deaths}


@dataclass(frozen=True, kw_only=True)
class TopalsTables(LifeTables, FromRegion):
    """`sexes` were estimated apart. `data_open_age` ends the area's data."""

    sexes: list[Sex]
    data_open_age: int
    prior_deaths: float


@dataclass(frozen=True)
class _InfantRule:
    """Andreev and Kingkade's segments of one sex, or of each."""

    segments: tuple[tuple[tuple[float, ...], ...], ...]
    sex_ratio: float

    def __call__(self, rate: float) -> float:
        male, *female = (period_table.andreev_kingkade(rate, x) for x in self.segments)
        return float(both_sexes(male, female[0], self.sex_ratio)) if female else male


def estimate(options: TopalsOptions, run: Run) -> TopalsTables:
    area = paired_counts.Pair.of(run, "population", options.population, "deaths", options.deaths)
    region = _region(options, run, area)
    sexes = chosen_sexes(run, options.sexes, area.deaths.by_sex)
    _check_data(options, run, area, region)
    # A population that is its own region would count its deaths twice.
    prior = 0.0 if region is area else options.prior_deaths
    usual = min(area.open_age // 5 * 5, _OLDEST_PRINTED)
    open_age = run.settle("open_age", options.open_age or usual)
    tables, registration, borrowing = {}, {}, {}
    for sex in sexes:
        found = _one_sex(options, run, sex, area, region, prior, open_age)
        tables[sex], registration[sex], borrowing[sex] = found
    tables = with_both_sexes(run, tables, options.sex_ratio_at_birth)
    # Men ahead of women is for the review to judge, since here it may be chance.
    record_life_tables(run, tables, is_precise=False)
    if has_two_sexes(sexes) and "both" not in sexes:
        ratio = options.sex_ratio_at_birth
        record_both(run, tables["both"], registration, borrowing, prior, ratio)
    return TopalsTables(
        tables=tables,
        survival=survival_of(tables),
        deaths=str(options.deaths),
        registration=registration,
        region=() if region is area else region.names,
        borrowing=borrowing,
        sexes=sexes,
        data_open_age=area.open_age,
        prior_deaths=prior,
    )


def _region(options: TopalsOptions, run: Run, area: paired_counts.Pair) -> paired_counts.Pair:
    people, deaths = options.standard_population, options.standard_deaths
    if (people, deaths) == area.names or (options.of_region() and _is_whole(options, run)):
        run.unused.update(("prior_deaths", "standard_completeness"))
        return area
    if people is None or deaths is None:
        raise run.error(
            _("the method needs the population and the deaths of a larger region."),
            _(
                "Name them in standard_population and standard_deaths, or leave both out and run"
                " reporter series, which adds up the areas."
            ),
            "standard_deaths" if people else "standard_population",
        )
    return paired_counts.Pair.of(run, "standard_population", people, "standard_deaths", deaths)


def _is_whole(options: TopalsOptions, run: Run) -> bool:
    """Say whether this is the study of a series, run on the total of its areas."""
    entries = run.plan.study.entries
    entry = entries.data[options.deaths]
    chosen = (label for labels in entry.where.values() for label in labels)
    return bool(entries.series) and not entry.area and all(map(is_year, chosen))


def _check_data(
    options: TopalsOptions, run: Run, area: paired_counts.Pair, region: paired_counts.Pair
) -> None:
    remedy = _("Give the region's tables groups 0 and 1-4.")
    age_groups.require_first_year((region.people, region.deaths), remedy)
    if 1 not in area.ages:
        run.warn(
            _("The area's first year of life is not apart, so it follows the shape of the region.")
        )
    if (age := min(area.open_age, region.open_age)) < _USUAL_OPEN_AGE:
        run.warn(_("The data end at age {age}, and the older rates are extrapolated.", age=age))
    if (deaths := region.all_deaths) < _ENOUGH_DEATHS:
        message = _("The standard rests on only {count:,.0f} deaths.", count=deaths)
        run.warn(message, advice=_("Use a larger region, or more years."))
    is_corrected = any(options.completeness.or_default(x, 1.0) != 1 for x in area.deaths.by_sex)
    is_given = "standard_completeness" in options.model_fields_set
    if is_corrected and not is_given and region is not area:
        run.warn(
            _("The area's deaths are corrected, but those of its region are taken as complete."),
            advice=_("Give standard_completeness, even if it is 1."),
        )


def _one_sex(
    options: TopalsOptions,
    run: Run,
    sex: Sex,
    area: paired_counts.Pair,
    region: paired_counts.Pair,
    prior: float,
    open_age: int,
) -> tuple[LifeTable, Registration, Borrowing]:
    counts, infant = area.counts(run, sex), _infant_rule(options, run, sex)
    completeness = completeness_of(options, run, sex, options.population)
    theirs = completeness if region is area else options.standard_completeness.or_default(sex, 1.0)
    region.require_deaths(run, sex, _("Use a larger region, or more years."))
    if not prior:
        area.require_deaths(run, sex, _("Give prior_deaths above 0, or add years or areas."))
    if ages := counts.ages[(counts.exposure == 0) & (counts.deaths > 0)].tolist():
        message = _(
            "At age {ages} there are deaths but no population; they were left out.", ages=ages
        )
        run.warn(message, sex)

    def fitted(own: float, regional: float) -> Fit:
        pooled = _corrected(region.counts(run, sex), regional, options.correct_from)
        columns = (tuple(x.tolist()) for x in (pooled.ages, pooled.deaths, pooled.exposure))
        standard, stationary = _standard(*columns, infant)
        corrected = _corrected(counts, own, options.correct_from)
        return topals.fit(corrected, standard, stationary, options.knots, options.penalty, prior)

    try:
        found = fitted(completeness, theirs)
    except (topals.NoConvergenceError, FloatingPointError):
        for pair in (area, region):
            pair.require_survivors(run, sex)
        raise run.error(
            _("the fit does not settle on any rates."),
            _("Check the units of the tables, or raise prior_deaths or penalty."),
            sex=sex,
        ) from None
    whole = topals.life_table(found.log_rates, infant)
    if not whole.lx[-1] > EXTINCT:
        raise nobody_lives(run, sex, topals.LAST_AGE)
    table = period_table.closed_at(whole.abridged(), open_age).scaled(options.radix)
    errors, scatter = topals.expectancy_errors(found, infant, table.ages)
    record_errors(run, sex, table.ages, table.ex, errors)
    uncorrected = None
    if completeness != 1 and run.records:
        with suppress(ArithmeticError):
            uncorrected = float(topals.life_table(fitted(1, 1).log_rates, infant).ex[0])
            record_correction(run, sex, whole, uncorrected)
    expected = float(found.expected.sum())
    standard_e0 = float(topals.life_table(found.standard, infant).ex[0])
    borrowing = Borrowing(expected, expected / (expected + prior), standard_e0, float(scatter[0]))
    shown = paired_counts.abridged(counts)
    record_fit(run, sex, found, options.knots, theirs)
    record_groups(run, sex, area, counts, shown, found)
    record_borrowing(run, sex, float(counts.deaths.sum()), borrowing)
    margin = Z95 * float(errors[0])
    counted = Registration(
        shown.ages, shown.deaths, shown.exposure, completeness, margin, uncorrected
    )
    return table, counted, borrowing


def _infant_rule(options: TopalsOptions, run: Run, sex: Sex) -> _InfantRule:
    sheet = run.constants.coefficients("andreev-kingkade")
    sheets = (sheet.where(sex=x) for x in sexes_within(sex))
    rows = (x.numbers("m0_from", "intercept", "slope") for x in sheets)
    return _InfantRule(tuple(tuple(map(tuple, x)) for x in rows), options.sex_ratio_at_birth)


def _corrected(counts: Counts, completeness: float, from_age: int) -> Counts:
    """The exposure is corrected and never the deaths, so the errors are of those counted."""
    factors = period_table.coverage(counts.ages, completeness, from_age)
    return replace(counts, exposure=counts.exposure * factors)


@lru_cache(maxsize=256)
def _standard(
    ages: tuple[int, ...],
    deaths: tuple[float, ...],
    exposure: tuple[float, ...],
    infant: _InfantRule,
) -> tuple[Floats, Floats]:
    """Return the log rates and their stationary population, once for all the areas of a region."""
    region = Counts(np.array(ages), np.array(deaths), np.array(exposure))
    log_rates = topals.standard_of(region, infant)
    return log_rates, topals.life_table(log_rates, infant).nLx


METHOD = Method(
    "topals",
    _("The life table of a small area, from its deaths and the pattern of its region."),
    ("de-beer-2012", "gonzaga-schmertmann-2016", "andreev-kingkade-2015"),
    TopalsOptions,
    TopalsTables,
    estimate,
)
