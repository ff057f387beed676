"""The single-year rates of a register, corrected and graduated."""

from dataclasses import dataclass, replace
from itertools import compress, pairwise

import numpy as np

from reporter.demography import graduation, period_table
from reporter.demography.graduation import Graduation
from reporter.demography.infants import InfantCounts
from reporter.demography.life_table import LifeTable
from reporter.demography.types import Z95, AgeCounts, Floats, Ints, Mask, Sex
from reporter.engine.kinds import Registration, working_sexes
from reporter.engine.run import Run
from reporter.errors import InputError
from reporter.messages import _
from reporter.methods.steps import age_groups
from reporter.methods.steps.completeness import completeness_of
from reporter.methods.steps.infants import infant_counts, infant_rate
from reporter.methods.steps.table_from_rates import young_separations
from reporter.methods.tables.steps.complete_options import LOWEST_EXTENSION, CompleteOptions
from reporter.methods.tables.steps.old_ages import Schedule
from reporter.study.ages import AgeGroup
from reporter.study.tables import Deaths, Population

_FEW_DEATHS, _FEWEST_DEATHS = 1000, 100
_OLDEST, _USUAL_EXTENSION = 100, 90
# Ratios between the deaths and the curve's: of one age, and of a group.
_MISCOPIED, _FLATTENED = 3, 1.2
_YOUNG_LIMITS = (1, 2, 5, 10, 15, 20, 25, 30)
_STIFFENED = 0.15  # of a rate
_BEYOND_CHANCE = 4  # standard deviations


@dataclass(frozen=True)
class Counts:
    """One sex's deaths and person-years at ages 0, 1 ... and, last, above those graduated."""

    deaths: Floats
    exposure: Floats
    completeness: float
    infants: InfantCounts | None

    def uncorrected(self) -> "Counts":
        return replace(self, completeness=1.0)

    def covered(self, correct_from: int) -> Floats:
        """Return the person-years whose deaths were registered, at the ages graduated."""
        ages = np.arange(len(self.exposure) - 1)
        return self.exposure[:-1] * period_table.coverage(ages, self.completeness, correct_from)


def counted(options: CompleteOptions, run: Run) -> dict[Sex, Counts]:
    people = run.table(options.population or "", Population)
    dead = run.table(options.deaths or "", Deaths)
    sexes = working_sexes(dead.by_sex)
    run.check_sexes(sexes)
    if options.population in run.plan.steps and 2 not in people.rows:
        raise InputError(
            people.place(0),
            _("this population is made in groups, and graduation needs single years."),
            _('Add single_years = "keep", with smoothing = "none"; or else single_years = true.'),
        )
    ages = _peopled(options, run, people, sexes, _single_ages(people, dead))
    years = age_groups.years_covered(run, options.deaths or "")
    found = {}
    for sex in sexes:
        population = age_groups.grouped(run, "population", people, sex, ages)
        deaths = age_groups.grouped(run, "deaths", dead, sex, ages)
        _require_deaths(run, sex, float(deaths[:-1].sum()))
        exposure = years * population
        run.record(sex, ages, population=population, deaths=deaths)
        run.record(sex, ages[:-1], registered_rate=deaths[:-1] / exposure[:-1])
        run.record(sex, deaths=deaths.sum())
        infants = infant_counts(
            options, run, sex, options.deaths or "", float(deaths[0]), options.sex_ratio_at_birth
        )
        completeness = completeness_of(options, run, sex, options.population)
        found[sex] = Counts(deaths, exposure, completeness, infants)
    return found


def _single_ages(*tables: Population) -> Ints:
    oldest = min(_OLDEST, *(max(table.rows) for table in tables))
    for table in tables:
        for age in (age for age in range(oldest + 1) if age not in table.rows):
            raise InputError(
                table.place(max((x for x in table.rows if x < age), default=0)),
                _("age {age} has no row of its own, and graduation needs single years.", age=age),
                _('With groups, name a "registered-deaths" estimate in life_table.'),
            )
        if (end := max(table.rows)) < LOWEST_EXTENSION:
            raise InputError(
                table.place(end),
                _("the table ends at age {age}, and has to reach 70.", age=end),
                _("Add the other ages."),
            )
    return np.arange(oldest + 1)


def _peopled(
    options: CompleteOptions, run: Run, people: Population, sexes: list[Sex], ages: Ints
) -> Ints:
    """End the ages at the first with nobody, if the analyst has begun the curve by then."""
    for sex in sexes:
        counts = age_groups.grouped(run, "population", people, sex, ages)
        for age in np.flatnonzero(counts[:-1] <= 0)[:1].tolist():
            if options.extend_from is None or options.extend_from > age:
                raise InputError(
                    people.place(age, sex),
                    _("nobody is counted in the group that begins at age {age}.", age=age),
                    _("Check the count. If it is right, give an extend_from up to that age.")
                    if age >= LOWEST_EXTENSION
                    else _('Add years or areas together, or use "registered-deaths".'),
                )
            ages = ages[: age + 1]
    return ages


def _require_deaths(run: Run, sex: Sex, total: float) -> None:
    if total < _FEWEST_DEATHS:
        raise run.error(
            _("{deaths:,.0f} deaths are too few for single years, which need 100.", deaths=total),
            _('Add years or areas together, or use "registered-deaths".'),
            "deaths",
            sex=sex,
        )
    if total < _FEW_DEATHS:
        message = _("The curve by single years rests on only {deaths:,.0f} deaths.", deaths=total)
        run.warn(message, sex, advice=_("Add years or areas together."))


def graduated(options: CompleteOptions, run: Run, sex: Sex, counts: Counts) -> Schedule:
    """Return the graduated rates up to the curve's start. Age 0 keeps its own."""
    deaths, covered = counts.deaths[:-1], counts.covered(options.correct_from)
    try:
        fit = graduation.graduate(deaths, covered, given := options.smoothing_parameter.get(sex))
        supple = None if given else graduation.loosened(deaths, covered, fit)
    except graduation.ConvergenceError as error:
        raise run.error(
            _("no smooth curve fits these deaths."),
            _("Check both tables, or give a higher smoothing_parameter."),
            sex=sex,
        ) from error
    run.settle("smoothing_parameter", fit.smoothing, sex)
    rates = fit.rates.copy()
    if counts.infants:
        rates[0] = infant_rate(options, run, sex, counts.infants)
    elif deaths[0]:
        rates[0] = deaths[0] / covered[0]
    else:
        message = _("No death under age 1 was registered, so that rate is the graduated one.")
        run.warn(message, sex)
    start = run.settle("extend_from", _start(options, run, len(rates)))
    _record(run, sex, fit, rates, deaths / covered)
    fitted = (covered * fit.rates)[:start]
    _check_rows(run, sex, deaths[:start], fitted)
    if not (supple and _warn_of_heaping(run, sex, fit, supple)):
        _check_youth(run, sex, deaths[:start], fitted)
    return Schedule(rates[:start], float(young_separations(options, run, sex, float(rates[0]))[0]))


def _start(options: CompleteOptions, run: Run, oldest: int) -> int:
    if (start := options.extend_from or min(oldest, _USUAL_EXTENSION)) > oldest:
        raise run.error(
            _("the graduated rates end before age {age}.", age=oldest),
            _("Choose an age from 70 to {age}.", age=oldest),
            "extend_from",
        )
    return start


def _record(run: Run, sex: Sex, fit: Graduation, rates: Floats, observed: Floats) -> None:
    ages = np.arange(len(rates))
    run.record(sex, ages, graduated_rate=rates)
    run.record(sex, ages[1:], graduation_ratio=observed[1:] / rates[1:])
    run.record(
        sex,
        smoothing_parameter=fit.smoothing,
        degrees_of_freedom=fit.degrees_of_freedom,
        deviance=fit.deviance,
        dispersion=fit.dispersion,
    )


def _check_rows(run: Run, sex: Sex, deaths: Floats, fitted: Floats) -> None:
    """Catch a miscopied row, which the curve smooths over."""
    if ages := np.flatnonzero(_stray(deaths, fitted, _MISCOPIED)).tolist():
        message = _(
            "At age {ages} the deaths are over three times, or under a third of, those of the"
            " graduated curve.",
            ages=ages,
        )
        run.warn(message, sex, advice=_("Check that row in both tables."))


def _warn_of_heaping(run: Run, sex: Sex, fit: Graduation, supple: Graduation) -> bool:
    """Say how far heaping has moved the young rates, if that is far, and return whether it is."""
    young = slice(_YOUNG_LIMITS[0], _YOUNG_LIMITS[-1])
    apart = float(np.abs(fit.rates[young] / supple.rates[young] - 1).max())
    if apart > _STIFFENED:
        message = _(
            "Irregular ages have made the curve too stiff for childhood and youth: under age 30,"
            " its rates are up to {apart} from those of a suppler one, with a"
            " smoothing parameter of {smoothing:.0f}.",
            apart=_("{value:,.1f} per cent", value=100 * apart),
            smoothing=supple.smoothing,
        )
        run.warn(message, sex, advice=_("Write that in smoothing_parameter, which may be by sex."))
    return apart > _STIFFENED


def _check_youth(run: Run, sex: Sex, deaths: Floats, fitted: Floats) -> None:
    deaths, fitted = (np.add.reduceat(x, _YOUNG_LIMITS)[:-1] for x in (deaths, fitted))
    if (flat := _stray(deaths, fitted, _FLATTENED)).any():
        groups = (str(AgeGroup(*ends)) for ends in pairwise(_YOUNG_LIMITS))
        message = _(
            "The graduated curve is too stiff for childhood and youth: it is over a fifth from the"
            " registered deaths at ages {ages}.",
            ages=list(compress(groups, flat)),
        )
        advice = _(
            "Give a lower smoothing_parameter or, if ages are heaped, open an abridged table."
        )
        run.warn(message, sex, advice=advice)


def _stray(deaths: Floats, fitted: Floats, times: float) -> Mask:
    is_far = (deaths > times * fitted) | (times * deaths < fitted)
    # The square root of a count has a standard deviation of a half.
    return np.asarray(is_far & (2 * np.abs(np.sqrt(deaths) - np.sqrt(fitted)) > _BEYOND_CHANCE))


def registration(counts: Counts, whole: LifeTable, uncorrected_e0: float | None) -> Registration:
    """Add the counts up in abridged groups, where heaping cancels out, for the review."""
    ages = np.arange(len(counts.deaths))
    table = period_table.closed_at(whole.abridged(), int(ages[-1]) // 5 * 5)
    deaths, exposure = (
        AgeCounts(ages, x).summed(table.ages).counts for x in (counts.deaths, counts.exposure)
    )
    margin = Z95 * float(period_table.expectancy_errors(table, deaths)[0])
    # The review divides by the person-years, and there may be nobody in the open group.
    kept = np.flatnonzero(exposure > 0)
    deaths, exposure = (np.add.reduceat(x, kept) for x in (deaths, exposure))
    return Registration(
        table.ages[kept],
        deaths,
        exposure,
        counts.completeness,
        margin,
        uncorrected_e0,
        counts.infants,
    )
