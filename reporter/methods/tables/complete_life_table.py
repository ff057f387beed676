"""Life tables by single years: graduated from a register, or opened from an abridged table."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

from reporter.demography import complete_table, period_table
from reporter.demography.life_table import LifeTable
from reporter.demography.types import Sex
from reporter.engine.kinds import FromRegister, LifeTables, Restated, survival_of, working_sexes
from reporter.engine.method import Method
from reporter.engine.run import Run
from reporter.errors import InputError
from reporter.messages import _
from reporter.methods.steps import age_groups
from reporter.methods.steps.completeness import record_correction
from reporter.methods.steps.infants import check_census
from reporter.methods.steps.life_table_figures import record_life_tables, with_both_sexes
from reporter.methods.tables.steps import graduating, old_ages, opening
from reporter.methods.tables.steps.complete_options import CompleteOptions

# The variant of the columns that change when the table is added up in groups.
ABRIDGED = "abridged"
SAME_E0 = 0.2


@dataclass(frozen=True, kw_only=True)
class CompleteTables(LifeTables):
    extension: old_ages.Extension


@dataclass(frozen=True, kw_only=True)
class GraduatedTables(CompleteTables, FromRegister):
    pass


@dataclass(frozen=True, kw_only=True)
class OpenedTables(CompleteTables, Restated):
    pass


def estimate(options: CompleteOptions, run: Run) -> CompleteTables:
    run.unused.update(options.without_effect())
    if options.life_table is None:
        return _graduated(options, run)
    return _opened(options, run, options.life_table)


def _graduated(options: CompleteOptions, run: Run) -> GraduatedTables:
    counts = graduating.counted(options, run)
    whole, extension = _from_counts(options, run, counts)
    uncorrected = _uncorrected(options, run, counts, whole)
    years = age_groups.years_covered(run, options.deaths or "")
    for sex, own in counts.items():
        if own.infants:
            check_census(run, sex, own.infants, whole[sex], float(own.exposure[0]) / years)
    tables = _closed(options, run, whole)
    return GraduatedTables(
        tables=tables,
        survival=survival_of(tables),
        extension=extension,
        deaths=str(options.deaths),
        registration={
            sex: graduating.registration(own, whole[sex], uncorrected.get(sex))
            for sex, own in counts.items()
        },
    )


def _from_counts(
    options: CompleteOptions, run: Run, counts: Mapping[Sex, graduating.Counts]
) -> tuple[dict[Sex, LifeTable], old_ages.Extension]:
    schedules = {sex: graduating.graduated(options, run, sex, own) for sex, own in counts.items()}
    return old_ages.extend(options, run, schedules)


def _uncorrected(
    options: CompleteOptions,
    run: Run,
    counts: Mapping[Sex, graduating.Counts],
    corrected: Mapping[Sex, LifeTable],
) -> dict[Sex, float]:
    """Record and return the e0 that each corrected sex would have with a complete register."""
    sexes = [sex for sex, own in counts.items() if own.completeness != 1]
    found = {}
    if sexes and run.records:
        # Only the corrected rates have to give a table.
        with suppress(InputError, ArithmeticError):
            plain = {sex: own.uncorrected() for sex, own in counts.items()}
            tables, _extension = _from_counts(options, run.aside(), plain)
            found = {sex: float(tables[sex].ex[0]) for sex in sexes}
    for sex, e0 in found.items():
        record_correction(run, sex, corrected[sex], e0)
    return found


def _opened(options: CompleteOptions, run: Run, name: str) -> OpenedTables:
    sexes = working_sexes(run.survival(name))
    run.check_sexes(sexes)
    given = run.result(name, LifeTables).tables
    schedules = opening.opened(options, run, {sex: given[sex] for sex in sexes})
    whole, extension = old_ages.extend(options, run, schedules)
    tables, is_faithful = _closed(options, run, whole), True
    for sex in sexes:
        shared = given[sex].ages <= options.open_age
        limits = given[sex].ages[shared]
        moved = tables[sex].ex[limits] - given[sex].ex[shared]
        run.record(sex, limits, ex_difference=moved)
        if round(abs(moved[0]), 2) > SAME_E0:
            is_faithful = False
            message = _(
                "Life expectancy at birth differs by {years:.2f} years from the original table's.",
                years=abs(moved[0]),
            )
            run.warn(message, sex)
    return OpenedTables(
        tables=tables,
        survival=survival_of(tables),
        extension=extension,
        original=name,
        is_faithful=is_faithful,
    )


def _closed(
    options: CompleteOptions, run: Run, whole: Mapping[Sex, LifeTable]
) -> dict[Sex, LifeTable]:
    """Close the tables at the open age, add that of both sexes, and record them."""
    closed = {sex: period_table.closed_at(table, options.open_age) for sex, table in whole.items()}
    tables = with_both_sexes(run, closed, options.sex_ratio_at_birth)
    record_life_tables(run, tables)
    for sex, table in tables.items() if run.records else ():
        ratios = complete_table.yearly_survival_ratios(table)
        run.record(sex, table.ages[:-1], survival_ratio_1=ratios)
        groups = table.abridged()
        columns = {name: getattr(groups, name) for name in ("nMx", "nqx", "ndx", "nLx")}
        run.record(sex, groups.ages, ABRIDGED, **columns)
    return tables


METHOD = Method(
    "complete-life-table",
    _("Life tables by single years, graduated from a register or opened from an abridged table."),
    ("whittaker-1923", "eilers-marx-1996", "sevcikova-2016", "andreev-kingkade-2015"),
    CompleteOptions,
    CompleteTables,
    estimate,
)
