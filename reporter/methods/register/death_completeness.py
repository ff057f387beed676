"""The completeness of registered deaths between two censuses: GGB, SEG and GGB-SEG."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from reporter.demography import completeness as formulas
from reporter.demography.logit import Line
from reporter.demography.types import Floats, Ints, Sex
from reporter.engine.inputs import takes
from reporter.engine.kinds import Completeness
from reporter.engine.method import Method
from reporter.engine.run import Run
from reporter.messages import _
from reporter.methods.register.steps import balance_line as shared
from reporter.methods.steps import age_groups
from reporter.methods.steps.census_matching import TwoCensuses, known_interval
from reporter.methods.steps.option_rules import chosen_sexes
from reporter.study.options import Ages, BySex, option
from reporter.study.tables import Deaths, Migration, Population

_LONG_INTERVAL = 15


class CompletenessOptions(TwoCensuses):
    deaths: Annotated[str, takes(Deaths)] = option(_("Registered deaths"))
    migration: Annotated[str, takes(Migration)] | None = option(
        _("Net immigration, by age at the time of moving"), None
    )
    ggb_ages: BySex[Ages] = option(_("Ages that enter the line (15 to 65)"), None)
    seg_ages: BySex[Ages] = option(_("Ages that enter the mean (15 to 60)"), None)
    open_expectancy: BySex[Annotated[float, Field(gt=0, lt=60)]] = option(
        _("Life expectancy in the open group (from its corrected death rate)"), None
    )
    line: shared.LineRule = shared.line_option()
    adopt: Literal["ggb-seg", "ggb", "seg"] = option(_("Method whose result is adopted"), "ggb-seg")


@dataclass(frozen=True, kw_only=True)
class TwoCensusCompleteness(Completeness):
    ggb_left_out: Mapping[Sex, list[int]]
    seg_left_out: Mapping[Sex, list[int]]


@dataclass(frozen=True)
class _Counts:
    """One sex. Deaths and migrants are annual."""

    sex: Sex
    limits: Ints
    first: Floats
    second: Floats
    deaths: Floats
    migrants: Floats
    years: float

    @property
    def ages(self) -> Ints:
        return self.limits[1:-1]


def estimate(options: CompletenessOptions, run: Run) -> TwoCensusCompleteness:
    years = known_interval(options, run)
    run.record("both", interval=years)
    if years > _LONG_INTERVAL:
        run.warn(_("The censuses are over 15 years apart, which strains the method's averages."))
    sexes = chosen_sexes(run, options.sexes, run.table(options.deaths, Deaths).by_sex)
    mean, first, second, ggb_out, seg_out = {}, {}, {}, {}, {}
    for sex in sexes:
        counts = _counts(options, run, sex, years)
        line, ggb_out[sex] = _ggb(options, run, counts)
        ratio = formulas.coverage_ratio(line, years)
        seg, both, seg_out[sex] = _seg(options, run, counts, line, ratio)
        # Each method's result, as it applies to the mean of the censuses as they were counted.
        relative = {
            "ggb": 1 / line.beta,
            "seg": seg,
            "ggb-seg": formulas.relative_to_their_mean(both, ratio),
        }
        mean[sex] = relative[options.adopt]
        first[sex], second[sex] = formulas.relative_to_each_census(
            mean[sex], 1 if options.adopt == "seg" else ratio
        )
        run.record(sex, completeness=mean[sex])
        if abs(relative["ggb"] - relative["ggb-seg"]) > 0.1:
            run.warn(_("The growth balance and the combined method are over 0.1 apart."), sex)
    return TwoCensusCompleteness(
        completeness=mean,
        by_census={options.first: first, options.second: second},
        ggb_left_out=ggb_out,
        seg_left_out=seg_out,
    )


def _counts(options: CompletenessOptions, run: Run, sex: Sex, years: float) -> _Counts:
    first, second = (run.table(name, Population) for name in (options.first, options.second))
    deaths = run.table(options.deaths, Deaths)
    moves = [run.table(options.migration, Migration)] if options.migration else []
    limits = age_groups.five_year_limits([first, second, deaths, *moves], shared.LOWEST_OPEN_AGE)
    dead = age_groups.grouped(run, "deaths", deaths, sex, limits)
    migrants = np.zeros(len(limits))
    if options.migration:
        migrants = age_groups.grouped(run, "migration", moves[0], sex, limits)
        migrants = migrants / age_groups.years_covered(run, options.migration)
        run.record(sex, limits, annual_migration=migrants)
    for name, what in ((options.deaths, _("deaths")), (options.migration, _("migrants"))):
        if name and run.plan.study.entries.data[name].years is None:
            message = _("The {what} were taken as those of one year.", what=what)
            run.warn(message, advice=_("Give years in [data.{name}].", name=name))
    counts = _Counts(
        sex,
        limits,
        age_groups.people(run, "first", first, sex, limits),
        age_groups.people(run, "second", second, sex, limits),
        dead / age_groups.years_covered(run, options.deaths),
        migrants,
        years,
    )
    run.record(
        sex,
        limits,
        first_census=counts.first,
        second_census=counts.second,
        annual_deaths=counts.deaths,
    )
    return counts


def _ggb(options: CompletenessOptions, run: Run, counts: _Counts) -> tuple[Line, list[int]]:
    sex = counts.sex
    x, y = formulas.balance(
        counts.first, counts.second, counts.deaths, counts.migrants, counts.years
    )
    kept = shared.choose_ages(run, "ggb_ages", options.ggb_ages, sex, counts.ages, last=65)
    line = shared.fit_balance(run, sex, options.line, x[kept], y[kept])
    ratio = formulas.coverage_ratio(line, counts.years)
    run.record(sex, counts.ages, ggb_death_rate=x, ggb_entry_minus_growth=y, ggb_fitted=line(x))
    run.record(
        sex,
        ggb_intercept=line.alpha,
        ggb_slope=line.beta,
        ggb_coverage_ratio=ratio,
        ggb_relative_completeness=1 / line.beta,
        ggb_completeness=formulas.completeness_of_better_census(line, ratio),
    )
    if not 0.9 <= ratio <= 1.1:
        message = _("The first census covers {ratio:.2f} times what the second does.", ratio=ratio)
        run.warn(message, sex)
    return line, counts.ages[~kept].tolist()


def _seg(
    options: CompletenessOptions, run: Run, counts: _Counts, line: Line, ratio: float
) -> tuple[float, float, list[int]]:
    """Return the completeness by SEG and by GGB-SEG, and the ages left out of both."""
    sex, expectancy = counts.sex, _open_expectancy(options, run, counts, line)
    kept = shared.choose_ages(run, "seg_ages", options.seg_ages, sex, counts.ages, last=60)
    means = []
    for name, first in (("seg", counts.first), ("ggbseg", counts.first / ratio)):
        by_age = formulas.extinct_generations(
            first, counts.second, counts.deaths, counts.migrants, counts.years, expectancy
        )
        means.append(float(by_age[kept].mean()))
        run.record(sex, counts.ages, **{f"{name}_completeness_by_age": by_age})
        run.record(sex, **{f"{name}_completeness": means[-1]})
    return means[0], means[1], counts.ages[~kept].tolist()


def _open_expectancy(options: CompletenessOptions, run: Run, counts: _Counts, line: Line) -> float:
    expectancy = options.open_expectancy.get(counts.sex)
    if expectancy is None and counts.deaths[-1] == 0:
        cause = _("there are no deaths in the open group.")
        raise run.error(cause, _("Add the key {name}.", name="open_expectancy"), sex=counts.sex)
    if expectancy is None:
        expectancy = formulas.open_expectancy(counts.first, counts.second, counts.deaths, line)
        run.warn(
            _("Life expectancy in the open group was taken from its death rate, and may run high."),
            advice=_("Add the key {name}.", name="open_expectancy"),
        )
    run.record(counts.sex, open_expectancy=expectancy)
    return run.settle("open_expectancy", float(expectancy), counts.sex)


METHOD = Method(
    "death-completeness",
    _("The completeness of registered deaths between two censuses: GGB, SEG and GGB-SEG."),
    ("manual-x", "moultrie-2013"),
    CompletenessOptions,
    TwoCensusCompleteness,
    estimate,
)
