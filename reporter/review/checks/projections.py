"""Projections of mortality and of population. docs/review.md gives the basis of each threshold."""

from collections.abc import Iterator

from reporter.demography.life_table import sex_gap
from reporter.demography.types import Sex
from reporter.engine.kinds import has_two_sexes
from reporter.engine.projections import JudgedProjection, ProjectedPopulation
from reporter.messages import Message, _
from reporter.review.checks.human_range import SEX_GAP, YEARS_BEYOND, ceiling_of_e0
from reporter.review.finding import Check, Doubt, graded, per_cent, per_thousand, times_apart, years
from reporter.review.subject import Subject

_YEARS_LOST = 5
_MOST_CHILDREN, _FEWEST_CHILDREN = (8.5, 10), (0.7, 0.4)
_MUCH_MIGRATION, _HARDLY_ANY = (0.03, 0.1), 5e-6


def _figure(
    subject: Subject, quantity: str, sex: Sex = "both", variant: str = "", age: int | None = None
) -> float:
    return subject.figure(quantity, sex, age, variant) or 0.0


def _fit(subject: Subject) -> Iterator[Doubt]:
    if not (result := subject.gives(JudgedProjection)):
        return
    remedy = _('Fit more years, or use model = "e0-path".')
    for sex in result.sexes:
        if sex in result.flaws.get("noisy", ()):
            share = per_cent(_figure(subject, "lc_explained", sex))
            facts = _("The model explains {share} of the variation of the rates.", share=share)
            cause = _("The rest is chance or a change of pattern, so its rates by age are unsure.")
        elif sex in result.flaws.get("level", ()):
            facts = _("The drift of the model's index is within two standard errors of zero.")
            cause = _("The series is too short or too irregular to show where mortality is going.")
        else:
            continue
        if sex in result.unsound:
            cause = _(
                "With no sure trend to carry on, the projection extends the chance of a few years,"
                " and should not be used."
            )
        yield Doubt(sex, "grave" if sex in result.unsound else "caution", facts, cause, remedy)


def _backtest(subject: Subject) -> Iterator[Doubt]:
    if not (result := subject.gives(JudgedProjection)):
        return
    remedy = _("Try later fit_years, or another model.")
    cause = _("The pace of the earlier years did not go on, and that of the whole series may not.")
    for sex in result.flaws.get("failed", ()):
        error, constant = (
            _figure(subject, f"backtest_{x}_error", sex, age=0) for x in ("absolute", "constant")
        )
        facts = _(
            "In the back-test, life expectancy is missed by {error} on average, and by {constant}"
            " if no change is assumed.",
            error=_("{value:.2f} years", value=error),
            constant=_("{value:.2f} years", value=constant),
        )
        yield Doubt(sex, "grave" if error - constant >= 2 else "caution", facts, cause, remedy)
    for sex in result.flaws.get("narrow", ()):
        facts = _(
            "In the back-test, the intervals hold {share} of the life expectancies observed.",
            share=per_cent(_figure(subject, "backtest_coverage", sex)),
        )
        yield Doubt(sex, "caution", facts, _("They understate what may happen."), remedy)


def _expectancy(subject: Subject) -> Iterator[Doubt]:
    if not (result := subject.gives(JudgedProjection)):
        return
    remedy = _("Check the years fitted or the figures of the path, or project fewer years.")
    for sex in result.sexes:
        e0 = {span: float(tables[sex].ex[0]) for span, tables in result.by_span.items()}
        beyond = {span: x - ceiling_of_e0(sex, span.date) for span, x in e0.items()}
        span, last = max(beyond, key=beyond.__getitem__), max(e0)
        lost = -_figure(subject, "ex_projected_gain", sex, age=0)
        if severity := graded(beyond[span], 0, YEARS_BEYOND):
            facts = _(
                "The life expectancy projected for {year} is {e0}, and the highest to be expected"
                " of any country then is about {highest}.",
                year=span.label,
                e0=years(e0[span]),
                highest=years(ceiling_of_e0(sex, span.date)),
            )
            cause = _("The pace assumed is too fast to last, or the starting level is too high.")
            yield Doubt(sex, severity, facts, cause, remedy)
        elif severity := graded(lost, 0.1, _YEARS_LOST):
            facts = _(
                "Life expectancy falls by {lost} up to {year}.", lost=years(lost), year=last.label
            )
            cause = _(
                "A lasting fall is rare: it may prolong a crisis or a register that improves, or"
                " join figures that are not comparable."
            )
            yield Doubt(sex, severity, facts, cause, remedy)


def _sexes(subject: Subject) -> Iterator[Doubt]:
    if not (result := subject.gives(JudgedProjection)) or not has_two_sexes(result.sexes):
        return
    gaps = {span: sex_gap(tables) for span, tables in result.by_span.items()}
    least, most = min(gaps, key=gaps.__getitem__), max(gaps, key=gaps.__getitem__)
    cause = _("Each sex is carried on by itself, unless their figures were exchanged.")
    remedy = _("Try coherent = true, or check the columns of the path.")
    if severity := graded(-gaps[least], 0.05, -SEX_GAP[0]):
        facts = _(
            "In {year}, men outlive women by {gap}.", year=least.label, gap=years(-gaps[least])
        )
        yield Doubt("both", severity, facts, cause, remedy)
    elif gaps[most] > SEX_GAP[1]:
        facts = _("In {year}, women outlive men by {gap}.", year=most.label, gap=years(gaps[most]))
        yield Doubt("both", "caution", facts, _("So wide a gap is rare outside a war."), remedy)


def _fertility(subject: Subject) -> Iterator[Doubt]:
    if not (result := subject.gives(ProjectedPopulation)):
        return
    totals = {x.label: _figure(subject, "total_fertility", "female", x.label) for x in result.steps}
    least, most = min(totals, key=totals.__getitem__), max(totals, key=totals.__getitem__)
    first, counted = (
        result.steps[0].label,
        _figure(subject, "population", "both", result.years[0], 0),
    )
    born = _figure(subject, "population", "both", result.years[1], 0)
    remedy = _("Give births a year per woman, or add total_fertility to a pattern.")
    cause = _("Most likely fertility is in other units, or is a pattern taken for rates.")

    def total(step: str) -> Message:
        return _(
            "Total fertility is {total:.2f} children in {year}.", total=totals[step], year=step
        )

    if severity := graded(totals[most], *_MOST_CHILDREN):
        yield Doubt("both", severity, total(most), cause, remedy)
    elif severity := graded(-totals[least], -_FEWEST_CHILDREN[0], -_FEWEST_CHILDREN[1]):
        yield Doubt("both", severity, total(least), cause, remedy)
    elif severity := graded(times_apart(born, counted), 1.4, 2):
        facts = _(
            "The children under age 5 go from {before:,.0f} to {after:,.0f} in {year}.",
            before=counted,
            after=born,
            year=first,
        )
        cause = _("The fertility assumed is not this population's, or its base missed children.")
        yield Doubt("both", severity, facts, cause, remedy)


def _migration(subject: Subject) -> Iterator[Doubt]:
    if not (result := subject.gives(ProjectedPopulation)):
        return
    rates = {
        x.label: _figure(subject, "absolute_migration_rate", "both", x.label) for x in result.steps
    }
    step = max(rates, key=rates.__getitem__)
    remedy = _("Give the net migrants of each whole period, in the units of the population.")
    if severity := graded(rates[step], *_MUCH_MIGRATION):
        facts = _(
            "In {year}, migration adds or removes {rate} of the population each year.",
            year=step,
            rate=per_thousand(rates[step]),
        )
        cause = _("Few populations have had so much: the two may be in different units.")
        yield Doubt("both", severity, facts, cause, remedy)
    elif 0 < rates[step] < _HARDLY_ANY:
        facts = _("Migration never reaches five people a year in each million.")
        cause = _("It may be given in thousands, or as rates.")
        yield Doubt("both", "caution", facts, cause, remedy)


def _compared(subject: Subject) -> Iterator[Doubt]:
    for key, ratio in subject.estimate.figures if subject.gives(ProjectedPopulation) else ():
        is_total = key[1:] == ("both", "ratio", None)
        if is_total and (severity := graded(times_apart(ratio, 1), 1.1, 1.5)):
            yield Doubt(
                "both",
                severity,
                _("A population set against the projection is {ratio:,.3f} times it.", ratio=ratio),
                _("The assumptions are far off, or the two differ in units, area or date."),
                _("Check the tables named in compare, and then migration and fertility."),
            )


CHECKS = (
    Check("projection-fit", _("a projection whose model fits its data badly"), _fit),
    Check("backtest", _("a projection that fails its back-test"), _backtest),
    Check("projected-expectancy", _("an implausible projected life expectancy"), _expectancy),
    Check("projected-sexes", _("an unusual projected gap between the sexes"), _sexes),
    Check("projected-fertility", _("an implausible assumption of fertility"), _fertility),
    Check("projected-migration", _("an implausible assumption of migration"), _migration),
    Check("projected-population", _("a projected population far from another source's"), _compared),
)
