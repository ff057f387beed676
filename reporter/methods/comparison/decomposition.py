"""Where a difference in life expectancy comes from: by age, and by cause of death."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Annotated

import numpy as np
from pydantic import AfterValidator, Field

from reporter.demography import decomposition as arriaga
from reporter.demography.life_table import LifeTable
from reporter.demography.types import SEXES, TWO_SEXES, Floats, Ints, Sex, shared_ages
from reporter.engine.inputs import takes
from reporter.engine.kinds import Contrast, LifeTables, has_two_sexes
from reporter.engine.method import Method, Options
from reporter.engine.run import Run
from reporter.messages import _
from reporter.methods.comparison.steps.causes import Causes, common_causes
from reporter.methods.comparison.steps.own_time import span_of_data
from reporter.methods.steps.options import distinct
from reporter.study.options import option
from reporter.study.reading.wording import quoted
from reporter.study.tables import DeathsByCause

Limits = Annotated[
    list[Annotated[int, Field(ge=0)]], Field(min_length=2), distinct, AfterValidator(sorted)
]
Pair = tuple[LifeTable, LifeTable]

_TEMPORARY_AGES = (0, 15, 45, 65, 80)
_EFFECTS = ("direct_effect", "indirect_effect", "interaction_effect")
# Years. Shares of a smaller difference mean nothing.
_SMALLEST = 0.05
# The open group's share of all contributions, and a cause's share of its deaths.
_HEAVY_OPEN_GROUP, _CAUSE_OF_OLD_AGE = 1 / 3, 0.25


class DecompositionOptions(Options):
    first: Annotated[str, takes(LifeTables)] = option(_("Life table from which to measure"))
    second: Annotated[str, takes(LifeTables)] | None = option(
        _("Life table set against it (its own women, against its men)"), None
    )
    symmetric: bool = option(_("Average both directions; advised for sexes and areas"), False)
    ages: Limits | None = option(_("First age of each group (all that the tables share)"), None)
    temporary_ages: Limits | None = option(
        _("Limits of the temporary expectancies (0, 15, 45, 65 and 80)"), None
    )
    years: Annotated[float, Field(ge=0.1, le=500)] | None = option(
        _("Years between the tables, for annual changes"), None
    )
    first_causes: Annotated[str, takes(DeathsByCause)] | None = option(
        _("Deaths by cause of the first table"), None
    )
    second_causes: Annotated[str, takes(DeathsByCause)] | None = option(
        _("Deaths by cause of the second table"), None
    )


@dataclass(frozen=True, kw_only=True)
class Decomposition(Contrast):
    """`stages` begin broader groups. Between men and women, the only one of `sexes` is "both".

    The gain without an `overstated` cause is too high in some table.
    """

    sexes: Sequence[Sex]
    ages: Sequence[int]
    stages: Sequence[int]
    temporary_ages: Sequence[int]
    causes: Sequence[str]
    overstated: Collection[str] = ()


def estimate(options: DecompositionOptions, run: Run) -> Decomposition:
    pairs, causes = _pairs(options, run), _causes(options, run)
    limits = [table.ages for pair in pairs.values() for table in pair]
    ages = _ages(options, run, shared_ages([*limits, *(x.table.ages for x in causes)]))
    result = Decomposition(
        apart=_apart(options, run),
        sexes=list(pairs),
        ages=ages.tolist(),
        stages=arriaga.stages_among(ages.tolist()),
        temporary_ages=_temporary_ages(options, run, shared_ages(limits)),
        causes=common_causes(run, *causes) if causes else (),
    )
    _check_years(options, run)
    overstated: set[str] = set()
    for sex, (first, second) in pairs.items():
        _temporary(run, sex, (first, second), result.temporary_ages, options.years)
        pair = arriaga.regrouped(first, ages), arriaga.regrouped(second, ages)
        _by_age(run, sex, pair, result, options.symmetric)
        if causes:
            sides = zip(causes, (sex, sex) if options.second else TWO_SEXES, pair, strict=True)
            shares = [x.shares(run, result.causes, own, table) for x, own, table in sides]
            _by_cause(run, sex, pair, shares, result, options.symmetric)
            overstated |= _removed(run, sex, pair, shares, result)
    return replace(result, overstated=overstated)


def _pairs(options: DecompositionOptions, run: Run) -> Mapping[Sex, Pair]:
    first = run.result(options.first, LifeTables).tables
    if options.second:
        second = run.result(options.second, LifeTables).tables
        if pairs := {
            sex: (first[sex], second[sex]) for sex in SEXES if sex in first and sex in second
        }:
            return pairs
        cause = _("the two life tables have no sex in common.")
        raise run.error(cause, _("Estimate both for the same sex."), "second")
    for name in ("second_causes", "years"):
        if getattr(options, name):
            cause = _("it is not used between the sexes of one life table.")
            raise run.error(cause, _("Add the key second, or remove this one."), name)
    if not has_two_sexes(first):
        raise run.error(
            _('"{name}" does not have a table for each sex.', name=options.first),
            _("Add the key {name}.", name="second"),
            "first",
        )
    return {"both": (first["male"], first["female"])}


def _apart(options: DecompositionOptions, run: Run) -> Collection[str]:
    """Two tables that share some data may be rival estimates of one mortality."""
    if options.second is None:
        return ()
    shared = run.plan.grounds(options.first) & run.plan.grounds(options.second)
    are_apart = options.years or shared.isdisjoint(run.plan.study.entries.data)
    return (options.first, options.second) if are_apart else ()


def _causes(options: DecompositionOptions, run: Run) -> list[Causes]:
    """Return those of each table, or none."""
    sides = [("first_causes", options.first_causes, options.first)]
    sides += [("second_causes", options.second_causes, options.second)] if options.second else sides
    given = [Causes(key, x, of, run.table(x, DeathsByCause)) for key, x, of in sides if x]
    for key in (key for key, name, _of in sides if given and not name):
        cause = _("only one of the life tables has its causes.")
        raise run.error(cause, _("Add the key {name}.", name=key), given[0].option)
    return given


def _ages(options: DecompositionOptions, run: Run, shared: list[int]) -> Ints:
    if len(shared) < 2 or shared[0]:
        raise run.error(
            _("the tables do not share two age groups from birth."),
            _("Give the causes in the groups of the life tables, or in sums of them."),
        )
    if options.ages and options.ages[0]:
        raise run.error(_("the groups do not begin at birth."), _("Add 0 to the list."), "ages")
    _check_limits(run, options.ages or (), shared, "ages")
    return np.array(run.settle("ages", options.ages or shared))


def _temporary_ages(options: DecompositionOptions, run: Run, shared: list[int]) -> list[int]:
    _check_limits(run, options.temporary_ages or (), shared, "temporary_ages")
    usual = [age for age in _TEMPORARY_AGES if age in shared]
    return run.settle("temporary_ages", options.temporary_ages or usual)


def _check_limits(run: Run, ages: Sequence[int], shared: list[int], key: str) -> None:
    if missing := [age for age in ages if age not in shared]:
        raise run.error(
            _("not every table has a group that begins at {ages}.", ages=missing),
            _("Their ages are {ages}.", ages=shared),
            key,
        )


def _check_years(options: DecompositionOptions, run: Run) -> None:
    if not (options.second and options.years):
        return
    first, second = (span_of_data(run.plan, name) for name in (options.first, options.second))
    if not (first or second):
        message = _(
            "The two tables are {years:g} years apart, but their data bear no date, so both are"
            " given as of the period of the report.",
            years=options.years,
        )
        run.warn(message, advice=_("Give each table of data its period or its date."))
    if first and second and abs(second.date - first.date - options.years) > 1:
        message = _(
            "The annual changes take the second table to be {years:g} years later than the first,"
            " but the dates of their data give {apart:.1f}.",
            years=options.years,
            apart=second.date - first.date,
        )
        run.warn(message, advice=_("Check years, and the order of first and second."))


def _by_age(run: Run, sex: Sex, pair: Pair, result: Decomposition, symmetric: bool) -> None:
    first, second = pair
    effects = arriaga.effects(first, second)
    if symmetric:
        effects = (effects - arriaga.effects(second, first)) / 2
    contribution, difference = effects.sum(axis=0), _difference(pair)
    run.record(sex, [0], "first", ex=first.ex[0])
    run.record(sex, [0], "second", ex=second.ex[0])
    run.record(sex, [0], ex_difference=difference)
    _record(run, sex, "", contribution, difference, result)
    run.record(sex, result.ages, contribution_percent=_percent(contribution, difference))
    run.record(sex, result.ages, **dict(zip(_EFFECTS, effects, strict=True)))
    run.record(sex, **dict(zip(_EFFECTS, effects.sum(axis=1), strict=True)))
    sizes = np.abs(contribution)
    if sizes.sum() >= _SMALLEST and sizes[-1] > _HEAVY_OPEN_GROUP * sizes.sum():
        message = _(
            "The group of {age} and over gives more than a third of all the contributions, and"
            " its part depends on how each table was closed.",
            age=result.ages[-1],
        )
        run.warn(message, sex if len(result.sexes) > 1 else None)


def _by_cause(
    run: Run, sex: Sex, pair: Pair, shares: list[Floats], result: Decomposition, symmetric: bool
) -> None:
    parts = arriaga.by_cause(*pair, *shares)
    if symmetric:
        parts = (parts - arriaga.by_cause(pair[1], pair[0], shares[1], shares[0])) / 2
    for cause, contribution in zip(result.causes, parts, strict=True):
        _record(run, sex, cause, contribution, _difference(pair), result)


def _record(
    run: Run, sex: Sex, cause: str, contribution: Floats, difference: float, result: Decomposition
) -> None:
    """Record a cause, or all of them, in each group, in each stage and at all ages."""
    stages = np.add.reduceat(contribution, np.searchsorted(result.ages, result.stages))
    total = contribution.sum(keepdims=True)
    run.record(sex, result.ages, cause, contribution=contribution)
    run.record(sex, result.stages, cause, stage_contribution=stages)
    run.record(sex, result.stages, cause, stage_percent=_percent(stages, difference))
    run.record(
        sex, None, cause, contribution=total, contribution_percent=_percent(total, difference)
    )


def _difference(pair: Pair) -> float:
    return float(pair[1].ex[0] - pair[0].ex[0])


def _percent(parts: Floats, difference: float) -> Floats:
    return parts * (100 / difference if abs(difference) >= _SMALLEST else np.nan)


def _removed(
    run: Run, sex: Sex, pair: Pair, shares: list[Floats], result: Decomposition
) -> set[str]:
    """Record the gain without each cause, and return those for which it is too high."""
    overstated = []
    for side, table, own in zip(("first_gain", "second_gain"), pair, shares, strict=True):
        for cause, share in zip(result.causes, own, strict=True):
            gain = arriaga.gain_without(table, share)
            run.record(sex, [0], cause, **{side: gain})
            overstated += [cause] if share[-1] > _CAUSE_OF_OLD_AGE and not np.isnan(gain) else []
    if overstated and (sex != "both" or len(result.sexes) == 1):
        message = _(
            "The gain without {causes} is overstated, since it takes over a quarter of the deaths"
            " at {age} and over.",
            causes=quoted(overstated),
            age=result.ages[-1],
        )
        run.warn(message, sex if len(result.sexes) > 1 else None)
    return set(overstated)


def _temporary(run: Run, sex: Sex, pair: Pair, ages: Sequence[int], years: float | None) -> None:
    spans: dict[int | None, tuple[int, int]] = {span[0]: span for span in pairwise(ages)}
    if spans:
        spans[None] = ages[0], ages[-1]
    for age, (start, end) in spans.items():
        at = None if age is None else [age]
        first, second = (arriaga.temporary_expectancy(table, start, end) for table in pair)
        run.record(sex, at, "first", temporary_ex=first)
        run.record(sex, at, "second", temporary_ex=second)
        change = arriaga.relative_change(first, second, end - start)
        run.record(sex, at, relative_change=change)
        if years:
            run.record(sex, at, annual_relative_change=arriaga.annual_change(change, years))


METHOD = Method(
    "decomposition",
    _("A difference in life expectancy between sexes, dates or areas, by age and by cause."),
    ("arriaga-1984",),
    DecompositionOptions,
    Decomposition,
    estimate,
)
