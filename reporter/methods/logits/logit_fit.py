"""Smooth observed survival with a line on a standard's logits, keeping the sexes coherent."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np

from reporter.demography import logit
from reporter.demography.sex_relation import implied_relation, is_coherent, other_slope
from reporter.demography.types import Sex, Survival
from reporter.engine.inputs import takes
from reporter.engine.kinds import (
    ChildEstimate,
    Derivation,
    SexRelation,
    SurvivalPoints,
    has_two_sexes,
)
from reporter.engine.method import Method
from reporter.engine.run import Run
from reporter.engine.standards import Standard
from reporter.messages import _
from reporter.methods.logits.steps.kept_childhood import childhood_behind, joined
from reporter.methods.logits.steps.sex_pairs import check_crossing, check_relation
from reporter.methods.steps import standard_fitting
from reporter.methods.steps.option_rules import refuse_unused
from reporter.methods.steps.options import either
from reporter.study.options import BySex, Parameters, Positive, option


class LogitFitOptions(standard_fitting.FitOptions):
    standard: BySex[Annotated[str, takes(Standard)]] = option(_("Standard life table"))
    coherent_with: Annotated[
        Annotated[str, takes(SexRelation)] | Positive | None,
        either(_('Name a "sex-relation" estimate, or write a slope above 0.')),
    ] = option(_("Slope to impose between the sexes, or the estimate that gives it"), None)
    keep: Literal["male", "female"] = option(_("Sex whose line the constraint keeps"), "male")
    adopted: BySex[Parameters] = option(
        _("Alpha and beta to use in place of the fitted ones"), None
    )
    keep_childhood: Annotated[
        bool | Annotated[str, takes(ChildEstimate)],
        either(_("Write true or false, or name an estimate of childhood.")),
    ] = option(_("Childhood that stands up to age 5 (true: the one behind the survival)"), False)


@dataclass(frozen=True, kw_only=True)
class LogitFit(SurvivalPoints):
    """`coherent` judges the free fits; it is None unless both sexes share one standard.

    `childhood` names the estimate whose survival was kept up to age 5.
    """

    points: Mapping[Sex, standard_fitting.Points]
    patterns: Mapping[Sex, standard_fitting.Pattern]
    coherent: bool | None
    refitted: Sex | None
    adopted: list[Sex]
    childhood: str | None


def estimate(options: LogitFitOptions, run: Run) -> LogitFit:
    points = standard_fitting.observed_points(options, run)
    patterns = {sex: _pattern(options, run, sex, points[sex]) for sex in points}
    free = {
        sex: standard_fitting.fit_line(options, run, sex, points[sex], patterns[sex])
        for sex in points
    }
    shared = has_two_sexes(points) and len({(p.name, p.sex) for p in patterns.values()}) == 1

    final, refitted = dict(free), None
    adopted = {sex: given for sex in points if (given := options.adopted.get(sex))}
    for sex, given in adopted.items():
        x, y = patterns[sex].logits(points[sex]), points[sex].logits
        final[sex] = logit.given_line(x, y, logit.Line(given.alpha, given.beta))
    if options.coherent_with is not None:
        refuse_unused(options, run, "coherent_with", "adopted")
        refitted, slope = _constrained_slope(options, run, free, shared)
        x, y = patterns[refitted].logits(points[refitted]), points[refitted].logits
        final[refitted] = logit.fixed_slope(x, y, slope)
    elif "keep" in options.model_fields_set:
        cause = _("there is no constraint for this option to guide.")
        raise run.error(cause, _("Add coherent_with, or remove this key."), "keep")
    else:
        run.unused.add("keep")

    if refitted or adopted:
        _record_free(run, free, shared)
    survival = {
        sex: _record(run, sex, final[sex], free[sex], points[sex], patterns[sex]) for sex in points
    }
    if childhood := _kept_childhood(options, run):
        survival = {sex: joined(run, sex, curve, childhood) for sex, curve in survival.items()}
    for sex, curve in survival.items():
        run.record(sex, curve.ages, survival=curve.values)
    if shared:
        relation = implied_relation(final["male"], final["female"])
        run.record("both", alpha=relation.alpha, beta=relation.beta)
        check_relation(run, relation)
    if has_two_sexes(survival):
        male, female = survival["male"], survival["female"]
        ages = np.intersect1d(male.ages, female.ages)
        check_crossing(run, ages[male.at(ages) > female.at(ages)].tolist())
    coherent = is_coherent(implied_relation(free["male"], free["female"])) if shared else None
    return LogitFit(
        survival=survival,
        derivations={
            x: Derivation(options.survival, p.name, p.sex, final[x]) for x, p in patterns.items()
        },
        points=points,
        patterns=patterns,
        coherent=coherent,
        refitted=refitted,
        adopted=list(adopted),
        childhood=childhood,
    )


def _kept_childhood(options: LogitFitOptions, run: Run) -> str | None:
    if options.keep_childhood is True:
        return childhood_behind(run, options.survival)
    return str(options.keep_childhood) if options.keep_childhood else None


def _pattern(
    options: LogitFitOptions, run: Run, sex: Sex, points: standard_fitting.Points
) -> standard_fitting.Pattern:
    if (name := options.standard.get(sex)) is None:
        raise run.error(_("no standard is named."), _("Add it."), "standard", sex=sex)
    pattern = standard_fitting.choose_pattern(options, run, str(name), sex, points, "standard")
    run.settle("standard_sex", pattern.sex, sex)
    standard_fitting.check_unproven(
        run, run.standard(pattern.name), pattern.sex, pattern.exact.ages.tolist()
    )
    return pattern


def _constrained_slope(
    options: LogitFitOptions, run: Run, free: Mapping[Sex, logit.Fit], shared: bool
) -> tuple[Sex, float]:
    """Return the sex to refit and its slope."""
    if not shared:
        raise run.error(
            _("the constraint needs males and females fitted on one and the same standard."),
            _('Name one standard and one standard_sex, such as "both".'),
            "coherent_with",
        )
    target = options.coherent_with
    if isinstance(target, str):
        target = run.result(target, SexRelation).sex_slope
    if target is None or target <= 0:
        raise run.error(
            _("the slope between the sexes is not positive."),
            _('Name a "sex-relation" estimate, or write a slope above 0.'),
            "coherent_with",
        )
    refitted: Sex = "female" if options.keep == "male" else "male"
    return refitted, other_slope(options.keep, free[options.keep], target)


def _record_free(run: Run, free: Mapping[Sex, logit.Fit], shared: bool) -> None:
    for sex, fit in free.items():
        run.record(
            sex, alpha_free=fit.alpha, beta_free=fit.beta, standard_error_free=fit.standard_error
        )
    if shared:
        relation = implied_relation(free["male"], free["female"])
        run.record("both", alpha_free=relation.alpha, beta_free=relation.beta)


def _record(
    run: Run,
    sex: Sex,
    fit: logit.Fit,
    free: logit.Fit,
    points: standard_fitting.Points,
    pattern: standard_fitting.Pattern,
) -> Survival:
    fitted = fit.survival(pattern.exact)
    if not logit.has_logit(fitted.values).all():
        raise run.error(
            _("the line gives a survival of exactly 0 or 1 at some age."),
            _("Look for an extreme figure among its options and tables."),
            sex=sex,
        )
    observed = points.observed.where(np.isin(points.observed.ages, pattern.paired.ages))
    standard = logit.logit(pattern.paired.at(observed.ages))
    standard_fitting.record_fit(run, sex, fit)
    standard_fitting.check_slope(run, fit.beta, sex)
    run.record(
        sex,
        observed.ages,
        logit=logit.logit_or_nan(observed.values),
        standard_logit=standard,
        fitted_logit=fit(standard),
    )
    if fit is not free:
        run.record(sex, observed.ages, fitted_logit_free=free(standard))
    run.record(sex, fitted.ages, standard_survival=pattern.exact.values)
    return fitted


METHOD = Method(
    "logit-fit",
    _("Observed survival smoothed on a standard with Brass's logit system."),
    ("brass-1971", "rosero-bixby-1976"),
    LogitFitOptions,
    LogitFit,
    estimate,
)
