"""A life table for each span: from deaths, from rates, or from the study's own."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

from reporter.demography import period_table
from reporter.demography.life_table import LifeTable
from reporter.demography.types import SEXES, Floats, Sex, Span
from reporter.engine.kinds import FromRegister, LifeTables, Registration, working_sexes
from reporter.engine.run import Run
from reporter.errors import InputError
from reporter.messages import _
from reporter.methods.steps.chance_error import check_groups, record_intervals
from reporter.methods.steps.completeness import record_correction
from reporter.methods.steps.infants import USUAL_CENSUS_RATIO
from reporter.methods.steps.life_table_figures import with_both_sexes
from reporter.methods.steps.option_rules import chosen_sexes
from reporter.methods.trends.steps.counts import Counts, read_register
from reporter.methods.trends.steps.each_span import EachSpan, naming
from reporter.methods.trends.steps.options import TrendOptions
from reporter.methods.trends.steps.trend import TableRules, Trend
from reporter.study.tables.over_time import YearlyRates

Tables = Mapping[Sex, LifeTable]


def from_deaths(options: TrendOptions, run: Run, each: EachSpan) -> Trend:
    register = read_register(options, run)
    rules, counts = TableRules(options, run, register.ages), register.by_span
    by_span, registers, pools = {}, {}, _pools(options, run, list(counts))
    for span, members in pools.items():
        tables, registration = {}, {}
        with each.of(span) as part:
            own_rules = replace(rules, run=part)
            for sex in register.sexes:
                pooled = Counts.pooled([counts[one][sex] for one in members])
                tables[sex], registration[sex] = _counted_table(options, own_rules, sex, pooled)
        by_span[span] = with_both_sexes(run, tables, options.sex_ratio_at_birth)
        registers[span] = FromRegister(deaths=str(options.deaths), registration=registration)
    quiet = replace(rules, run=run.aside())
    single = {}
    for span, own in counts.items():
        with naming(span):
            single[span] = {sex: x.on_births(options, quiet.run, sex) for sex, x in own.items()}
    rates = {span: {sex: x.rates for sex, x in own.items()} for span, own in single.items()}
    return Trend(
        by_span=by_span,
        unpooled=by_span if options.pool == 1 else tables_of(quiet, rates),
        pools=pools,
        registers=registers,
        sexes=register.sexes,
        sex_ratio_at_birth=options.sex_ratio_at_birth,
        rules=quiet,
        rates=rates,
        deaths={span: {sex: x.deaths for sex, x in own.items()} for span, own in counts.items()},
        exposure={span: {x: y.exposure for x, y in own.items()} for span, own in single.items()},
    )


def _pools(options: TrendOptions, run: Run, spans: Sequence[Span]) -> dict[Span, Sequence[Span]]:
    """Return the spans that each table rests on, by the middle one."""
    size = options.pool
    if size > len(spans):
        cause = _("the deaths are of {count} years, too few for this pool.", count=len(spans))
        raise run.error(cause, _("Pool fewer years."), "pool")
    for earlier, later in pairwise(spans if size > 1 else ()):
        if earlier.end != later.start:
            raise run.error(
                _(
                    "a pool cannot span the gap between {one} and {other}.",
                    one=earlier.label,
                    other=later.label,
                ),
                _("Add the missing years, or remove this key."),
                "pool",
            )
    return {spans[x + size // 2]: spans[x : x + size] for x in range(len(spans) - size + 1)}


def _counted_table(
    options: TrendOptions, rules: TableRules, sex: Sex, counts: Counts
) -> tuple[LifeTable, Registration]:
    ages, deaths = rules.ages, counts.deaths
    run, counts = rules.run, counts.on_births(options, rules.run, sex)
    registered = deaths / counts.person_years
    run.record(sex, ages, population=counts.population, deaths=deaths, registered_rate=registered)
    run.record(sex, completeness=counts.completeness, deaths=deaths.sum())
    whole = rules.whole(sex, counts.rates)
    observed = period_table.closed_at(whole, int(ages[-1]))
    margin, e0 = record_intervals(run, sex, observed, deaths), None
    check_groups(options, run, sex, observed, ages[deaths == 0])
    if counts.infants:
        _check_infants(run, sex, counts.population[0] / counts.infants.expected_infants(whole))
        registered[0] = counts.rates[0]
    if counts.completeness != 1 and run.records:
        # Only the corrected rates have to give a table.
        with suppress(InputError, ArithmeticError):
            e0 = float(replace(rules, run=run.aside()).whole(sex, registered).ex[0])
            record_correction(run, sex, whole, e0)
    return rules.closed(whole), Registration(
        ages, deaths, counts.person_years, counts.completeness, margin, e0, counts.infants
    )


def _check_infants(run: Run, sex: Sex, ratio: float) -> None:
    run.record(sex, infant_census_ratio=ratio)
    if not USUAL_CENSUS_RATIO[0] <= round(ratio, 3) <= USUAL_CENSUS_RATIO[1]:
        run.warn(
            _("The population under age 1 is over 10 per cent from the one that the births leave."),
            sex,
            advice=_("If the census is not at fault, check the years and coverage of the births."),
        )


def from_rates(options: TrendOptions, run: Run, each: EachSpan) -> Trend:
    table = run.table(name := options.rates or "", YearlyRates)
    sexes = chosen_sexes(run, options.sexes, table.sexes)
    rates = {
        span: {sex: run.of_sex(own, sex, name, "rates") for sex in sexes}
        for span, own in table.by_span.items()
    }
    rules, by_span = TableRules(options, run, table.ages), {}
    for span, own in rates.items():
        with each.of(span) as part:
            tables = {sex: replace(rules, run=part).table(sex, x) for sex, x in own.items()}
        by_span[span] = with_both_sexes(run, tables, options.sex_ratio_at_birth)
    return Trend(
        by_span=by_span,
        unpooled=by_span,
        sexes=sexes,
        sex_ratio_at_birth=options.sex_ratio_at_birth,
        rules=replace(rules, run=run.aside()),
        rates=rates,
    )


def tables_of(rules: TableRules, rates: Mapping[Span, Mapping[Sex, Floats]]) -> dict[Span, Tables]:
    """Make tables that are not recorded."""
    made: dict[Span, Tables] = {}
    for span, own in rates.items():
        with naming(span):
            tables = {sex: rules.table(sex, x) for sex, x in own.items()}
        made[span] = with_both_sexes(rules.run, tables, rules.options.sex_ratio_at_birth)
    return made


def from_life_tables(options: TrendOptions, run: Run, _each: EachSpan) -> Trend:
    named = sorted((x.period.span, x.life_table) for x in options.life_tables or ())
    for (earlier, _name), (later, _other) in pairwise(named):
        if later.start < earlier.end:
            raise run.error(
                _(
                    '"{one}" and "{other}" cover some of the same time.',
                    one=earlier.label,
                    other=later.label,
                ),
                _("Give each table a period of its own."),
                "life_tables",
            )
    found = {name: run.result(name, LifeTables).tables for _span, name in named}
    shared = [sex for sex in SEXES if all(sex in tables for tables in found.values())]
    if not (sexes := run.settle("sexes", options.sexes or working_sexes(shared))):
        cause = _("the tables have no sex in common.")
        raise run.error(cause, _("Name tables of the same sexes."), "life_tables")
    kept: Collection[Sex] = sexes if options.sexes and len(sexes) == 1 else {*shared, *sexes}
    by_span = {
        span: {x: run.of_sex(found[name], x, name, "life_tables") for x in SEXES if x in kept}
        for span, name in named
    }
    return Trend(
        by_span=by_span,
        unpooled=by_span,
        sexes=sexes,
        sex_ratio_at_birth=options.sex_ratio_at_birth,
    )
