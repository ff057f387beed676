"""Child mortality from children ever born and surviving, by Brass's multipliers."""

import math
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from reporter.demography import child_mortality as brass
from reporter.demography.coale_demeny import LEVELS, FamilyName
from reporter.demography.types import SEXES, Floats, Ints, Sex, ratio_or_nan
from reporter.errors import InputError
from reporter.messages import _
from reporter.methods.base import Level, Method, Options, Radix, SexRatio, distinct, either, takes
from reporter.methods.common import options as shared
from reporter.methods.common.checks import ages_of_rise, check_level, check_sex_ratio, group_labels
from reporter.methods.kinds import ChildEstimate, ModelLevel
from reporter.methods.run import Run
from reporter.study.options import option
from reporter.study.tables import Children

ChildAge = Literal[1, 2, 3, 5, 10, 15, 20, 25, 30, 35]

_FEW_DEATHS = 30
_LEVEL_SPREAD = 2


class ChildOptions(Options):
    children: Annotated[str, takes(Children)] = option(_("Children ever born and surviving"))
    multipliers: Literal["brass"] = option(_("Multipliers"), "brass")
    family: FamilyName = shared.family_option()
    level: Annotated[
        Literal["mean", "rounded"] | Level,
        either(_('Write "mean", "rounded" or a level from 1 to 25.')),
    ] = option(_("Level adopted: the mean, the rounded mean, or a number"), "mean")
    level_ages: Annotated[list[ChildAge], Field(min_length=1), distinct] = option(
        _("Ages of the child whose levels are averaged"), [2, 3, 5]
    )
    level_grid: shared.LevelGrid | None = shared.grid_option()
    sex_ratio_at_birth: SexRatio = shared.sex_ratio_option()
    radix: Radix = shared.radix_option()


@dataclass(frozen=True, kw_only=True)
class ChildMortality(ChildEstimate):
    mother_ages: list[int]
    child_ages: list[int]


def estimate(options: ChildOptions, run: Run) -> ChildMortality:
    table = run.table(options.children, Children)
    groups = np.searchsorted(brass.MOTHER_AGES, table.ages)
    child_ages = brass.CHILD_AGES[groups]
    _require_groups(options, table)

    parity = ratio_or_nan(table.born, table.women_born)
    surviving = ratio_or_nan(table.surviving, table.women_surviving)
    dead = brass.proportion_dead(np.where(parity > 0, parity, np.nan), surviving)
    multipliers = _multipliers(run, table, parity)[groups]
    xq0 = multipliers * dead
    for row in np.flatnonzero((xq0 >= 1) | (multipliers <= 0)).tolist():
        raise InputError(
            table.place(row),
            _("this row gives an impossible probability of dying, {q:.3f}.", q=xq0[row]),
            _("Check the counts of children born and surviving, here and at ages 20 to 29."),
        )
    run.record(
        "both",
        table.ages,
        mean_parity=parity,
        mean_surviving=surviving,
        proportion_dead=dead,
        multiplier=multipliers,
    )
    run.record("both", child_ages, xq0=xq0, survival=1 - xq0)
    _check_patterns(run, table, parity, child_ages, xq0)
    _check_deaths(run, table, np.isin(child_ages, options.level_ages) * dead * table.born, options)

    level = _adopt_level(options, run, table, child_ages, 1 - xq0)
    return ChildMortality(
        childhood={sex: _model_childhood(options, run, sex, level) for sex in SEXES},
        mother_ages=table.ages.tolist(),
        child_ages=child_ages.tolist(),
    )


def _require_groups(options: ChildOptions, table: Children) -> None:
    for_levels = brass.MOTHER_AGES[np.isin(brass.CHILD_AGES, options.level_ages)].tolist()
    for age in sorted({20, 25, *for_levels}):
        group = f"{age}-{age + 4}"
        row = int(np.clip(np.searchsorted(table.ages, age), 0, len(table.ages) - 1))
        if table.ages[row] != age:
            raise InputError(
                table.place(row),
                _("age group {group} is missing, and the estimate needs it.", group=group),
                _("Add its row, keeping the groups from the youngest to the oldest."),
            )
        if not (table.women_born[row] and table.women_surviving[row] and table.born[row]):
            raise InputError(
                table.place(row),
                _("group {group} has no women or no births, and it is needed.", group=group),
                _("Check the row against its source."),
            )


def _multipliers(run: Run, table: Children, parity: Floats) -> Floats:
    by_age = dict(zip(table.ages.tolist(), parity, strict=True))
    guide = by_age[20] / by_age[25]
    run.record("both", p2_p3=guide)
    sheet = run.constants.coefficients("brass-child-multipliers")
    guides = sheet.column("p2_p3")
    if not guides.min() <= guide <= guides.max():
        run.warn(
            _(
                "{name} is {value:.3f}, outside the table of multipliers ({low:g} to {high:g}),"
                " whose end segment was prolonged.",
                name="P2/P3",
                value=guide,
                low=guides.min(),
                high=guides.max(),
            )
        )
    rows = np.column_stack([sheet.column(f"k{age}") for age in brass.CHILD_AGES])
    return brass.interpolate_rows(guides, rows, guide)


def _check_patterns(run: Run, table: Children, parity: Floats, ages: Ints, xq0: Floats) -> None:
    if falling := group_labels(ages_of_rise(table.ages, -parity)):
        run.warn(
            _(
                "Mean parity falls on reaching ages {groups}, a sign that children were omitted.",
                groups=falling,
            )
        )
    if dips := ages_of_rise(ages[ages >= 2], -xq0[ages >= 2]).tolist():
        run.warn(_("The probability of having died falls on reaching age {ages}.", ages=dips))


def _check_deaths(run: Run, table: Children, deaths: Floats, options: ChildOptions) -> None:
    used = brass.MOTHER_AGES[np.isin(brass.CHILD_AGES, options.level_ages)]
    if scarce := group_labels(table.ages[np.isin(table.ages, used) & (deaths < _FEW_DEATHS)]):
        run.warn(
            _(
                "Women aged {groups} report fewer than 30 dead children, so chance weighs heavily"
                " on the estimate.",
                groups=scarce,
            )
        )


def _adopt_level(
    options: ChildOptions, run: Run, table: Children, ages: Ints, survival: Floats
) -> float:
    check_sex_ratio(run, options.sex_ratio_at_birth)
    tables = run.constants.family(options.family).tables("both", options.sex_ratio_at_birth)
    grid = options.level_grid or LEVELS
    points = zip(ages.tolist(), survival, strict=True)
    levels = np.array([tables.level_of_survival(age, lx, grid) for age, lx in points])
    used = np.isin(ages, options.level_ages)
    given = not isinstance(options.level, str)
    for row in np.flatnonzero(np.isnan(levels) & used & (not given)).tolist():
        raise InputError(
            table.place(row),
            _(
                "survival to age {age} is {lx:.4f}, outside model levels {first} to {last}.",
                age=int(ages[row]),
                lx=survival[row],
                first=grid[0],
                last=grid[-1],
            ),
            _("Check the row, leave that age out of level_ages, or give the level itself."),
        )
    if outside := ages[np.isnan(levels)].tolist():
        run.warn(_("No model level matches survival to age {ages}.", ages=outside))
    mean, spread = float(levels[used].mean()), float(np.ptp(levels[used]))
    if spread > _LEVEL_SPREAD:
        run.warn(_("The model levels averaged lie {spread:.1f} levels apart.", spread=spread))
    if isinstance(options.level, str):
        level = math.floor(mean + 0.5) if options.level == "rounded" else mean
    else:
        level = options.level
    check_level(run, level)
    run.record("both", ages, level=levels)
    run.record("both", mean_level=mean, level_spread=spread, level=level)
    return level


def _model_childhood(options: ChildOptions, run: Run, sex: Sex, level: float) -> ModelLevel:
    tables = run.constants.family(options.family).tables(sex, options.sex_ratio_at_birth)
    table = tables.life_table(level).scaled(options.radix)
    l1, l2, l5 = tables.survival(level).at(np.array([1, 2, 5]))
    run.record(sex, [0, 5], nLx=table.in_five_year_groups().nLx[:2])
    run.record(sex, [2], smoothed_survival=l2)
    run.record(sex, infant_mortality=1 - l1, under_five_mortality=1 - l5, model_e0=table.ex[0])
    return ModelLevel(options.family, level, table)


METHOD = Method(
    "child-mortality",
    _("Child mortality from children ever born and surviving, and its model level."),
    ("brass-1968", "manual-iv", "coale-demeny-1966"),
    ChildOptions,
    ChildMortality,
    estimate,
)
