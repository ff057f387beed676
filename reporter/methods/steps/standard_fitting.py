"""Fit observed survival to a standard, as the options of an estimate ask."""

from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np

from reporter.demography import logit
from reporter.demography.types import Floats, Mask, Sex, Survival
from reporter.engine.inputs import takes
from reporter.engine.kinds import SurvivalPoints, SurvivalRatios, working_sexes
from reporter.engine.method import Options
from reporter.engine.run import Run
from reporter.engine.standards import Standard
from reporter.errors import SEX_NAMES
from reporter.messages import _
from reporter.methods.steps.cautions import ages_of_rise
from reporter.study.options import AgeHalves, Ages, BySex, Positive, option
from reporter.study.validation import as_key, as_toml

LineRule = Literal["least-squares", "two-means", "fixed-slope"]

USUAL_SLOPES = (0.6, 1.4)


class FitOptions(Options):
    survival: Annotated[str, takes(SurvivalPoints)] = option(_("Observed survival"))
    standard_sex: BySex[Sex] = option(_("Sex of the standard (the one being fitted)"), None)
    line: BySex[LineRule] = option(_("How the line is fitted"), "least-squares")
    slope: BySex[Positive] = option(_("Slope of a fixed-slope line (1)"), None)
    groups: BySex[AgeHalves] = option(
        _("Younger and older ages of a two-means line (halves)"), None
    )
    exclude: BySex[Ages] = option(_("Ages left out of the fit"), [])

    def rule(self, sex: Sex) -> LineRule:
        return self.line.or_default(sex, "least-squares")


@dataclass(frozen=True)
class Points:
    """Observed survival, and which of its points enter a fit."""

    observed: Survival
    kept: Mask

    @property
    def logits(self) -> Floats:
        return logit.logit(self.observed.values[self.kept])

    @property
    def kept_ages(self) -> list[int]:
        return list(self.observed.ages[self.kept].tolist())

    @property
    def left_out(self) -> list[int]:
        return list(self.observed.ages[~self.kept].tolist())


@dataclass(frozen=True)
class Pattern:
    """One sex of a standard. `paired` is exact or grouped, like the points it is fitted to."""

    name: str
    sex: Sex
    exact: Survival
    paired: Survival

    def logits(self, points: Points) -> Floats:
        return logit.logit(self.paired.at(points.observed.ages[points.kept]))


def choose_points(
    run: Run, observed: Survival, exclude: Ages | None, sex: Sex | None, fewest: int
) -> Points:
    ages = observed.ages.tolist()
    if exclude is not None:
        run.check_ages(exclude, ages, "exclude", sex)
    kept = np.array([exclude is None or age not in exclude for age in ages])
    if (undefined := kept & ~logit.has_logit(observed.values)).any():
        raise run.error(
            _(
                "survival at age {ages} is not between 0 and 1, so it has no logit.",
                ages=observed.ages[undefined].tolist(),
            ),
            _("Check the counts behind those ages, or leave them out with exclude."),
            "exclude",
            sex=sex,
        )
    if kept.sum() < fewest:
        raise run.error(
            _("too few points are left to fit: {count}.", count=int(kept.sum())),
            _("Keep at least {count}.", count=fewest),
            "exclude",
            sex=sex,
        )
    return Points(observed, kept)


def observed_points(options: FitOptions, run: Run) -> dict[Sex, Points]:
    survival = run.survival(options.survival)
    sexes = working_sexes(survival)
    run.check_sexes(sexes)
    for name, rule in (("slope", "fixed-slope"), ("groups", "two-means")):
        given: BySex[object] = getattr(options, name)
        served = [sex for sex in sexes if given.get(sex) is not None]
        if served and not any(options.rule(sex) == rule for sex in served):
            remedy = _('Add line = "{rule}", or remove this key.', rule=rule)
            raise run.error(_("the line chosen does not use this option."), remedy, name)
    _refuse_growing_cohorts(options, run, {sex: survival[sex] for sex in sexes})
    points = {}
    for sex in sexes:
        fewest = 3 if options.rule(sex) == "least-squares" else 2
        points[sex] = choose_points(run, survival[sex], options.exclude.get(sex), sex, fewest)
        if points[sex].kept.mean() < 0.5:
            run.warn(_("More than half of the points were left out of the fit."), sex)
        rising = ages_of_rise(survival[sex].ages, survival[sex].values).tolist()
        if rising and options.survival not in run.plan.steps:  # An estimate warns of its own.
            run.warn(_("Observed survival rises on reaching age {ages}.", ages=rising), sex)
    return points


def _refuse_growing_cohorts(options: FitOptions, run: Run, survival: dict[Sex, Survival]) -> None:
    """Lead out of the error that two censuses give when few people die between them."""
    is_made = options.survival in run.plan.steps
    cohorts = run.result(options.survival, SurvivalPoints) if is_made else None
    reached, excluded = set(), {}
    for sex, curve in survival.items():
        given = options.exclude.get(sex) or ()
        ages = curve.ages[curve.values >= 1].tolist()
        reached |= {age for age in ages if age not in given}
        excluded[sex] = [age for age in curve.ages.tolist() if age in given or age in ages]
    if reached and isinstance(cohorts, SurvivalRatios):
        cause = _(
            "the cohorts shrink so little between the censuses that survival reaches 1 at age"
            " {ages}, and has no logit.",
            ages=sorted(reached),
        )
        leaving_out = _(
            "Most likely the censuses missed children. Write exclude = {ages} in"
            " [estimate.{name}].",
            ages=as_toml(excluded),
            name=as_key(run.name),
        )
        raise run.error(cause, cohorts.way_out or leaving_out, "survival")


def standard_curve(run: Run, standard: Standard, sex: Sex, option: str) -> Survival:
    """Return one sex of a standard, which must fall from each age to the next."""
    if sex not in standard.exact:
        raise run.error(
            _('"{name}" has no figures for {sex}.', name=standard.name, sex=SEX_NAMES[sex]),
            _("Set standard_sex to one that it has: {sexes}.", sexes=list(standard.exact)),
            option,
        )
    curve = standard.exact[sex]
    if flat := curve.ages[np.diff(curve.values, prepend=1.0) >= 0].tolist():
        raise run.error(
            _('survival in "{name}" does not fall at age {ages}.', name=standard.name, ages=flat),
            _("Check those ages, or choose another standard."),
            option,
            sex=sex,
        )
    return curve


def require_ages(run: Run, name: str, curve: Survival, ages: list[int]) -> None:
    if lacking := [age for age in ages if age not in curve.ages]:
        raise run.error(
            _('the standard "{name}" has no figure for age {ages}.', name=name, ages=lacking),
            _("Choose a standard that has those ages; `reporter standards` lists them."),
            "standard",
        )


def check_unproven(run: Run, standard: Standard, sex: Sex, used: list[int]) -> None:
    if doubtful := [age for age in standard.unproven.get(sex, ()) if age in used]:
        run.warn(
            _(
                "The figure of the standard at age {ages} could not be confirmed in its source.",
                ages=doubtful,
            )
        )


def choose_pattern(
    options: FitOptions, run: Run, name: str, sex: Sex, points: Points, option: str
) -> Pattern:
    standard = run.standard(name)
    chosen = standard.fixed_sex or options.standard_sex.or_default(sex, sex)
    exact = standard_curve(run, standard, chosen, option)
    paired = standard.grouped[chosen] if points.observed.grouped else exact
    if lacking := [age for age in points.kept_ages if age not in paired.ages]:
        raise run.error(
            _('the standard "{name}" has no figure for age {ages}.', name=name, ages=lacking),
            _("Leave those ages out with exclude, or choose another standard."),
            option,
            sex=sex,
        )
    return Pattern(name, chosen, exact, paired)


def fit_line(
    options: FitOptions, run: Run, sex: Sex, points: Points, pattern: Pattern
) -> logit.Fit:
    x, y = pattern.logits(points), points.logits
    match options.rule(sex):
        case "least-squares":
            fit = logit.least_squares(x, y)
        case "two-means":
            fit = logit.two_means(x, y, _younger_half(options, run, sex, points.kept_ages))
        case "fixed-slope":
            slope = run.settle("slope", options.slope.or_default(sex, 1.0), sex)
            fit = logit.fixed_slope(x, y, slope)
    if fit.beta <= 0:
        raise run.error(
            _("the fitted slope is {beta:.3f}: survival would not fall with age.", beta=fit.beta),
            _("Check the observed survival and the ages left out."),
            sex=sex,
        )
    return fit


def check_slope(run: Run, beta: float, sex: Sex, variant: str = "") -> None:
    if not USUAL_SLOPES[0] <= beta <= USUAL_SLOPES[1]:
        message = _(
            "The slope, {beta:.3f}, lies outside 0.6 to 1.4: the standard may not suit these data.",
            beta=beta,
        )
        run.warn(message, sex, variant)


def record_fit(run: Run, sex: Sex, fit: logit.Fit, variant: str = "") -> None:
    run.record(
        sex,
        None,
        variant,
        alpha=fit.alpha,
        beta=fit.beta,
        standard_error=fit.standard_error,
        r=fit.r,
        f_statistic=fit.f_statistic,
        points=fit.points,
    )


def _younger_half(options: FitOptions, run: Run, sex: Sex, ages: list[int]) -> Mask:
    halves = options.groups.get(sex)
    if halves is None:
        younger, older = ages[: len(ages) // 2], ages[len(ages) // 2 :]
    else:
        younger = [age for age in ages if age in halves.younger]
        older = [age for age in ages if age in halves.older]
    if not younger or not older or sorted(younger + older) != ages:
        raise run.error(
            _("the two groups are empty, overlap, or miss a point that is kept."),
            _("Put each of the ages {ages} in one group, or leave it out with exclude.", ages=ages),
            "groups",
            sex=sex,
        )
    run.settle("groups", {"younger": younger, "older": older}, sex)
    return np.isin(ages, younger)
