"""A register's completeness, and whether its deaths are enough for a table."""

from collections.abc import Iterator

from reporter.engine.kinds import (
    Completeness,
    FromRegion,
    FromRegister,
)
from reporter.messages import _
from reporter.review.finding import (
    Check,
    Doubt,
    Severity,
    graded,
    per_cent,
    times_apart,
    years,
)
from reporter.review.subject import Subject

_FEW_PERSON_YEARS = 5000


def _completeness(subject: Subject) -> Iterator[Doubt]:
    register, estimated = subject.gives(FromRegister), subject.gives(Completeness)
    values = {sex: x.completeness for sex, x in subject.registration.items()}
    if estimated and not _is_applied(subject):
        values = dict(estimated.completeness)
    for sex, value in values.items():
        severity: Severity = "caution" if 0.6 <= round(value, 3) <= 1.25 else "grave"
        if value < 0.75:
            facts = (
                _("The table takes only {share} of deaths to be registered.", share=per_cent(value))
                if register
                else _(
                    "The register seems to have only {share} of the deaths.", share=per_cent(value)
                )
            )
            cause = _("Those registered may not be like the rest, so a correction is unsafe.")
        elif register and value >= 1.005:
            facts = _(
                "With a completeness of {share}, the registered deaths were reduced by {cut}.",
                share=per_cent(value),
                cut=per_cent(1 - 1 / value),
            )
            cause = _("That is right only if the censuses missed more than the register did.")
        elif value > 1.1:
            facts = _("The register seems to have {share} of the deaths.", share=per_cent(value))
            cause = _("Either the censuses missed many people, or the method does not suit them.")
        else:
            continue
        if times_apart(value, 1) > 100:
            cause = _("One of the tables is most likely in thousands.")
        elif value > 1.7:
            cause = _("Most likely the deaths of several years were taken for those of one.")
        yield Doubt(
            sex, severity, facts, cause, _("Check years and unit, and the ages of the fit.")
        )


def _is_applied(subject: Subject) -> bool:
    """Say whether a table is corrected by this completeness, and so is reviewed for it."""
    estimates, steps = subject.outcome.estimates, subject.outcome.plan.steps
    users = (x for name, x in estimates.items() if subject.name in steps[name].inputs)
    return any(isinstance(x.result, FromRegister) for x in users)


def _correction(subject: Subject) -> Iterator[Doubt]:
    for sex, counted in subject.registration.items():
        if counted.uncorrected_e0 is None or sex not in subject.tables:
            continue
        moved = abs(float(subject.tables[sex].ex[0]) - counted.uncorrected_e0)
        if moved > max(4 * counted.margin, 0.25):
            facts = _(
                "The correction moves life expectancy at birth by {moved}, while its confidence"
                " interval reaches only {margin} either way.",
                moved=_("{value:.2f} years", value=moved),
                margin=_("{value:.2f} years", value=counted.margin),
            )
            cause = _("The result depends on the completeness much more than on chance.")
            yield Doubt(sex, "caution", facts, cause, _('Vary it in a "sensitivity" estimate.'))


def _small_numbers(subject: Subject) -> Iterator[Doubt]:
    for sex, counted in subject.registration.items():
        exposure = float(counted.exposure.sum())
        severity = "grave" if exposure < _FEW_PERSON_YEARS else graded(2 * counted.margin, 5, 20)
        if subject.gives(FromRegion):  # Few deaths are what it is for, and it prints its margin.
            severity = graded(2 * counted.margin, 20, 20)
        if severity:
            facts = _(
                "The table rests on {counts}, and the interval of life expectancy at birth is"
                " {width} wide.",
                counts=_(
                    "{deaths:,.0f} deaths in {exposure:,.0f} person-years",
                    deaths=float(counted.deaths.sum()),
                    exposure=exposure,
                ),
                width=years(2 * counted.margin),
            )
            cause = _("The deaths are too few for a precise table, unless they are in thousands.")
            remedy = _(
                "Add years or areas together; if the figures are thousands, give unit = 1000."
            )
            yield Doubt(sex, severity, facts, cause, remedy)


CHECKS = (
    Check(
        "completeness", _("a register whose coverage is not that of the censuses"), _completeness
    ),
    Check("correction", _("a correction much larger than the chance error"), _correction),
    Check("small-numbers", _("too few deaths for a precise table"), _small_numbers),
)
