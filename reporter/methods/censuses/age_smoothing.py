"""A census made ready for rates: corrected for omission, smoothed, moved and split, in order."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from reporter.demography import age_quality, sprague
from reporter.demography.age_smoothing import FORMULAS, Formula, smoothed
from reporter.demography.types import AgeCounts, Floats, Ints, Sex, both_or_own, ratio_or_nan
from reporter.engine.kinds import MadePopulation, has_two_sexes, working_sexes
from reporter.engine.method import Method
from reporter.engine.run import Run
from reporter.messages import _
from reporter.methods.censuses.steps import moving
from reporter.methods.censuses.steps.omission import GivenOmission, corrected
from reporter.methods.steps import age_groups
from reporter.methods.steps.cautions import group_labels
from reporter.methods.steps.options import either
from reporter.study.options import BySex, option
from reporter.study.tables import Population

Counts = Mapping[Sex, AgeCounts]

_FEWEST_YEARS = 40
_USUAL_END = 80
_LARGE_CHANGE = 0.15
_UN_INDEX_END = 75


class SmoothingOptions(moving.MovingOptions):
    omission: BySex[GivenOmission] = option(
        _("Share of the true population that was missed, or its table by age"), None
    )
    smoothing: Literal[Formula, "none"] = option(_("Formula that smooths the groups"), "arriaga")
    smooth_from: Annotated[int, Field(ge=0, le=10, multiple_of=10)] = option(
        _("Age at which the smoothing begins (10, or 0)"), 10
    )
    smooth_to: Annotated[int, Field(ge=_FEWEST_YEARS, multiple_of=10)] | None = option(
        _("Age at which it ends (80, or the end of the last whole decade)"), None
    )
    single_years: Annotated[bool | Literal["keep"], either(_('Write true, false or "keep".'))] = (
        option(_('Single years (true splits the groups; "keep" leaves those of the census)'), False)
    )


@dataclass(frozen=True, kw_only=True)
class SmoothedPopulation(MadePopulation):
    """`smooth_to` is None if the census allows no formula, and none was asked for."""

    sexes: list[Sex]
    smooth_to: int | None
    move: moving.Move | None


def estimate(options: SmoothingOptions, run: Run) -> SmoothedPopulation:
    table = run.table(options.population, Population)
    sexes = working_sexes(table.by_sex)
    run.check_sexes(sexes)
    _check_kept_years(options, run, table)
    limits, move = _limits(options, run, table), moving.plan_move(options, run)
    counted = {sex: table.by_sex[sex] for sex in sexes}
    whole = {
        sex: corrected(run, sex, x, options.omission.or_default(sex, 0.0))
        for sex, x in counted.items()
    }
    groups = {sex: x.summed(limits) for sex, x in whole.items()}
    end = _smoothing_end(options, run, groups)
    adopted = {sex: _smoothed(options, run, sex, x, end) for sex, x in groups.items()}
    moved = {sex: _moved(options, run, sex, x, end, move) for sex, x in adopted.items()}
    final = {sex: _final(options, run, sex, whole[sex], x) for sex, x in moved.items()}

    _record(run, "enumerated_population", {sex: x.summed(limits) for sex, x in counted.items()})
    if "omission" in options.model_fields_set:
        _record_omission(run, counted, whole, limits)
    _record(run, "smoothed_population", adopted)
    if end and run.records:
        _compare_formulas(options, run, groups, adopted, end)
    if move:
        _record(run, "moved_population", moved)
    _record(run, "population", final)
    date = options.date or run.date_of(options.population)
    run.record("both", population_date=date or np.nan)
    rows = dict.fromkeys(final[sexes[0]].ages.tolist(), run.place())
    return SmoothedPopulation(
        population=Population(table.file, final, rows, {}),
        date=date,
        census=run.census_of(options.population),
        raised=_raised(options, run, counted, whole),
        is_smoothed=options.smoothing != "none"
        or options.single_years is True
        or (options.population in run.plan.steps and _made(run, options.population).is_smoothed),
        sexes=sexes,
        smooth_to=end,
        move=move,
    )


def _made(run: Run, name: str) -> MadePopulation:
    return run.result(name, MadePopulation)


def _raised(
    options: SmoothingOptions, run: Run, counted: Counts, whole: Counts
) -> dict[str, Mapping[Sex, float]]:
    """Return each census behind the result, with the factor that corrected its ages from 5."""

    def behind(name: str) -> dict[str, Mapping[Sex, float]]:
        return dict(_made(run, name).raised) if name in run.plan.steps else {str(name): {}}

    factors, census = behind(options.population), run.census_of(options.population)
    own: dict[Sex, float] = {}
    for sex, before in both_or_own(counted).items():
        seen, true = (x.counts[x.ages >= 5].sum() for x in (before, both_or_own(whole)[sex]))
        own[sex] = factors[census].get(sex, 1.0) * (float(true / seen) if seen else 1.0)
    if options.other_census:
        factors = behind(options.other_census) | factors
        theirs = factors[run.census_of(options.other_census)]
        if any(x != 1 for x in own.values()) != any(x != 1 for x in theirs.values()):
            message = _(
                "Only one of the two censuses was corrected for omission, so the growth between"
                " them holds that correction."
            )
            advice = _('Correct the other in an estimate of its own, with smoothing = "none".')
            run.warn(message, advice=advice)
    return factors | {census: own}


def _check_kept_years(options: SmoothingOptions, run: Run, table: Population) -> None:
    if options.single_years != "keep":
        return
    if options.smoothing != "none":
        cause = _("a census cannot be smoothed and also keep its own single years.")
        remedy = _('Write smoothing = "none", or else single_years = true.')
        raise run.error(cause, remedy, "single_years")
    if not table.rows.keys() >= set(range(min(table.rows), min(table.rows) + 6)):
        cause = _("the census has no single years to keep.")
        raise run.error(cause, _("Write single_years = true, to split its groups."), "single_years")


def _limits(options: SmoothingOptions, run: Run, table: Population) -> Ints:
    """Only a census that is neither smoothed nor split may lack its youngest ages."""
    others = [run.table(options.other_census, Population)] if options.other_census else []
    needs_all = options.smoothing != "none" or options.single_years is True
    first = 0 if needs_all else min(table.rows) // 5 * 5
    limits = age_groups.five_year_limits([table, *others], first + 5)[first // 5 :]
    age_groups.require_limits(table, np.array(list(table.rows)), limits)
    return limits


def _smoothing_end(options: SmoothingOptions, run: Run, groups: Counts) -> int | None:
    ages = next(iter(groups.values())).ages
    last = int(ages[-1]) // 10 * 10
    end = options.smooth_to or max(min(_USUAL_END, last), _FEWEST_YEARS)
    if options.smoothing == "none" and options.smooth_to is None:
        run.unused.update(("smooth_from", "smooth_to"))
        is_possible = ages[0] == 0 and end <= last
        return end if is_possible and all(_decades(x, end).all() for x in groups.values()) else None
    if end > last or ages[0]:
        raise run.error(
            _("smoothing to age {end} needs five-year groups from 0 to that age.", end=end),
            _('Lower smooth_to, to 40 at the least, or remove it and write smoothing = "none".'),
            "smooth_to",
        )
    for sex, counts in groups.items():
        _require_decades(run, "population", sex, counts, end)
    return run.settle("smooth_to", end)


def _decades(groups: AgeCounts, end: int) -> Floats:
    return groups.summed(np.arange(0, end + 1, 10)).counts[:-1]


def _require_decades(run: Run, key: str, sex: Sex, groups: AgeCounts, end: int) -> None:
    for age in (10 * np.flatnonzero(_decades(groups, end) == 0)).tolist():
        raise run.error(
            _("nobody is counted from age {first} to {last}.", first=age, last=age + 9),
            _('Check the table. If it is right, lower smooth_to or write smoothing = "none".'),
            key,
            sex=sex,
        )


def _by_formula(
    options: SmoothingOptions, formula: Formula, groups: AgeCounts, end: int
) -> tuple[AgeCounts, list[str]]:
    """Return all the groups, and the decades that the formula could not divide."""
    young, failed = smoothed(groups.counts[: end // 5], formula, options.smooth_from == 0)
    counts = np.append(young, groups.counts[end // 5 :])
    return AgeCounts(groups.ages, counts), [f"{x}-{x + 9}" for x in 10 * np.flatnonzero(failed)]


def _smoothed(
    options: SmoothingOptions, run: Run, sex: Sex, groups: AgeCounts, end: int | None
) -> AgeCounts:
    if options.smoothing == "none" or end is None:
        return groups
    result, failed = _by_formula(options, options.smoothing, groups, end)
    if failed:
        message = _(
            "The formula would empty a group at ages {ages}, which keep their proportions.",
            ages=failed,
        )
        run.warn(message, sex)
    is_large = np.abs(result.counts - groups.counts) > _LARGE_CHANGE * groups.counts
    if large := group_labels(groups.ages[is_large]):
        run.warn(_("Smoothing changes ages {ages} by over 15 per cent.", ages=large), sex)
    return result


def _moved(
    options: SmoothingOptions,
    run: Run,
    sex: Sex,
    groups: AgeCounts,
    end: int | None,
    move: moving.Move | None,
) -> AgeCounts:
    if move is None:
        return groups
    rates: Floats | float
    if move.to_other is None:
        rates = moving.given_rate(options, run, sex)
    else:
        table = run.table(options.other_census or "", Population)
        other = AgeCounts(
            groups.ages, age_groups.grouped(run, "other_census", table, sex, groups.ages)
        )
        if end and options.smoothing != "none":
            _require_decades(run, "other_census", sex, other, end)
            other = _by_formula(options, options.smoothing, other, end)[0]
        rates = moving.rates_between(options, run, sex, groups, other, move.to_other)
    return AgeCounts(groups.ages, groups.counts * np.exp(rates * move.years))


def _final(
    options: SmoothingOptions, run: Run, sex: Sex, census: AgeCounts, groups: AgeCounts
) -> AgeCounts:
    """Divide the finished groups. `census` is corrected for omission, and has its own ages."""
    group_of = np.searchsorted(groups.ages, census.ages, side="right") - 1
    shares = np.nan_to_num(ratio_or_nan(census.counts, census.summed(groups.ages).counts[group_of]))
    if options.single_years == "keep":
        return AgeCounts(census.ages, shares * groups.counts[group_of])
    shows_infants = census.ages[:2].tolist() == [0, 1] and shares[group_of == 0].any()
    infants = shares[0] * groups.counts[0] if shows_infants else None
    if options.single_years:
        return _split(run, sex, groups, infants)
    if infants is None:
        return groups
    counts = np.concatenate([[infants, groups.counts[0] - infants], groups.counts[1:]])
    return AgeCounts(np.insert(groups.ages, 1, 1), counts)


def _split(run: Run, sex: Sex, groups: AgeCounts, infants: float | None) -> AgeCounts:
    closed = groups.counts[:-1]
    if len(closed) < sprague.FEWEST_GROUPS:
        cause = _("splitting needs five-year groups up to age 25 at least.")
        raise run.error(cause, _("Give a finer table, or remove this key."), "single_years")
    sheet, heads = run.constants.coefficients("sprague"), ("g1", "g2", "g3", "g4", "g5")
    panels = (np.array(sheet.where(panel=x).numbers(*heads)) for x in sprague.Panels._fields)
    years, failed = sprague.single_years(closed, sprague.Panels(*panels))
    if ages := group_labels(groups.ages[:-1][failed]):
        message = _(
            "The multipliers would empty some year at ages {ages}, which were divided in a"
            " geometric progression.",
            ages=ages,
        )
        run.warn(message, sex)
    if (np.diff(years[-1]) > 0).any():
        (last,) = group_labels(groups.ages[-2:-1])
        run.warn(_("The single years rise within the last closed group, {ages}.", ages=last), sex)
    if infants is not None:
        years[0] = np.append(infants, years[0, 1:] * (closed[0] - infants) / years[0, 1:].sum())
    return AgeCounts(np.arange(groups.open_age + 1), np.append(years, groups.counts[-1]))


def _record(run: Run, quantity: str, by_sex: Counts, variant: str = "") -> None:
    for sex, x in both_or_own(by_sex).items():
        run.record(sex, x.ages, variant, **{quantity: x.counts})
        run.record(sex, None, variant, **{quantity: x.counts.sum()})


def _record_omission(run: Run, counted: Counts, whole: Counts, limits: Ints) -> None:
    _record(run, "corrected_population", {sex: x.summed(limits) for sex, x in whole.items()})
    for sex, census in both_or_own(counted).items():
        seen, true = (x.summed(limits).counts for x in (census, both_or_own(whole)[sex]))
        run.record(sex, limits, omission=1 - ratio_or_nan(seen, true))
        run.record(sex, omission=1 - ratio_or_nan(seen.sum(), true.sum()))


def _compare_formulas(
    options: SmoothingOptions, run: Run, groups: Counts, adopted: Counts, end: int
) -> None:
    _record_index(run, "enumerated", groups)
    _record_index(run, "", adopted)
    for formula in FORMULAS:
        by_sex = {sex: _by_formula(options, formula, x, end)[0] for sex, x in groups.items()}
        _record(run, "smoothed_population", by_sex, formula)
        _record_index(run, formula, by_sex)
    for sex, before in both_or_own(groups).items() if options.smoothing != "none" else ():
        change = both_or_own(adopted)[sex].counts - before.counts
        run.record(sex, before.ages, smoothing_change=ratio_or_nan(change, before.counts))
        run.record(sex, smoothing_displaced=np.abs(change).sum() / 2 / before.counts.sum())


def _record_index(run: Run, variant: str, by_sex: Counts) -> None:
    """Record the UN's index, or as much of it as one sex allows."""
    groups = {sex: x.counts[:-1][: _UN_INDEX_END // 5] for sex, x in by_sex.items()}
    if not all(x.all() for x in groups.values()):
        return
    scores = {x: age_quality.age_ratio_score(age_quality.age_ratios(groups[x])) for x in groups}
    for sex, score in scores.items():
        run.record(sex, None, variant, age_ratio_score=score)
    if has_two_sexes(groups):
        sex_score = age_quality.sex_ratio_score(100 * groups["male"] / groups["female"])
        index = age_quality.age_sex_accuracy(sex_score, *scores.values())
        run.record("both", None, variant, age_sex_accuracy=index)


METHOD = Method(
    "age-smoothing",
    _("A census corrected for omission, smoothed, moved to a date and split into single years."),
    ("arriaga-1994", "carrier-farrag-1959", "sprague-1880"),
    SmoothingOptions,
    SmoothedPopulation,
    estimate,
)
