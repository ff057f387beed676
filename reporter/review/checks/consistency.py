"""A table against its own inputs, and against the study's other estimates."""

from collections.abc import Iterator

from reporter.demography.projection import closed_ratios, mean_adult_ratio
from reporter.demography.types import Sex
from reporter.engine.figures import Key
from reporter.engine.kinds import (
    ChildEstimate,
    ChildLevel,
    Contrast,
    SurvivalPoints,
    SurvivalRatios,
)
from reporter.messages import Message, _
from reporter.review.finding import (
    Check,
    Doubt,
    Other,
    graded,
    per_cent,
    per_thousand,
    times_apart,
    years,
)
from reporter.review.subject import Subject
from reporter.study.validation import as_key

_LEAST_DIFFERENCE = 0.002
_SAME_TIME = 3

_UNEQUAL_CENSUSES = _(
    "Most likely the censuses differ in coverage, or migration is being read as mortality."
)


def _starting_points(subject: Subject, sex: Sex) -> Iterator[tuple[str, float]]:
    """Yield each 5q0 that a table started from, with the estimate that gave it."""
    childhoods, table = subject.childhoods(), subject.tables[sex]
    for name, child in childhoods.items():
        if sex in child.under_five:
            yield name, child.under_five[sex].probability
    for name, points in () if childhoods else subject.resting_on(SurvivalPoints):
        curve = points.survival.get(sex)
        if curve and curve.grouped and curve.ages[0] == 0:
            # Given 5L0 alone, the years lost before age 5 are as the deaths.
            lost = 1 - float(table.in_five_year_groups().nLx[0]) / (5 * table.radix)
            yield name, (table.dying(0, 5) or 0.0) * (1 - float(curve.values[0])) / max(lost, 1e-9)


def _childhood_moved(subject: Subject) -> Iterator[Doubt]:
    for sex, table in subject.tables.items():
        own = table.dying(0, 5) or 0.0
        for name, given in _starting_points(subject, sex):
            severity = graded(times_apart(own, given), 1.2, 1.5)
            if severity and abs(own - given) >= _LEAST_DIFFERENCE:
                facts = _(
                    "The table has a probability of dying before age 5 of {own}, though it started"
                    " from {given}, in {other}.",
                    own=per_thousand(own),
                    given=per_thousand(given),
                    other=Other(name),
                )
                cause = _(
                    "The fit carries into childhood whatever is wrong at adult ages, such as"
                    " unequal coverage or migration, or the standard does not suit this population."
                )
                yield Doubt(sex, severity, facts, cause, _to_keep_childhood(subject))


def _to_keep_childhood(subject: Subject) -> Message:
    steps = (x for x in subject.outcome.plan.steps.values() if x.name in subject.grounds)
    fits = [x.name for x in steps if getattr(x.options, "keep_childhood", None) is False]
    if fits and any(isinstance(x, ChildEstimate) for x in subject.childhoods().values()):
        return _(
            "Write keep_childhood = true in [estimate.{name}]. That does not mend the adult ages,"
            " so check coverage and migration too.",
            name=as_key(fits[-1]),
        )
    return _(
        "Check coverage and migration first: leaving ages out hides such a fault and does not mend"
        " it. Then try another standard, or use registered deaths."
    )


def _survival_ratios(subject: Subject) -> Iterator[Doubt]:
    for _name, observed in subject.resting_on(SurvivalRatios):
        for sex in (sex for sex in subject.tables if sex in observed.ratios):
            ages, ratios = observed.ratios[sex][0][:-1], observed.ratios[sex][1][:-1]
            fitted = closed_ratios(subject.tables[sex], ages, observed.span)
            if (means := mean_adult_ratio(ages, ratios, fitted)) is None:
                continue
            seen, own = means
            apart = abs(seen - own) * 10 / observed.span
            if severity := "grave" if seen >= 1 else graded(apart, 0.03, 0.08):
                facts = _(
                    "From one census to the next, the cohorts aged 5 to 54 keep {seen} of them"
                    " on average, and by the table they would keep {own}.",
                    seen=per_cent(seen),
                    own=per_cent(own),
                )
                remedy = _("Check the interval, give migration, or use registered deaths.")
                yield Doubt(sex, severity, facts, _UNEQUAL_CENSUSES, observed.way_out or remedy)


def _fit_moved(subject: Subject) -> Iterator[Doubt]:
    for name, _observed in subject.resting_on(SurvivalRatios):
        for sex, table in subject.tables.items():
            unfitted = subject.outcome.estimates[name].figures.get(Key("", sex, "ex", 0))
            if unfitted is not None and abs(table.ex[0] - unfitted) > 1.5:
                facts = _(
                    "Life expectancy at birth is {e0} here, and before the fit, in {other}, it is"
                    " {unfitted}.",
                    e0=years(table.ex[0]),
                    other=Other(name),
                    unfitted=years(unfitted),
                )
                cause = _(
                    "The fit either mends exaggerated old ages, or imposes a pattern that is not"
                    " this population's."
                )
                remedy = _('Compare several standards in a "standard-ranking" estimate.')
                yield Doubt(sex, "caution", facts, cause, remedy)


def _are_contrasted(one: Subject, other: Subject) -> bool:
    results = (estimate.result for estimate in one.outcome.estimates.values())
    pairs = (set(result.apart) for result in results if isinstance(result, Contrast))
    return any(pair & one.grounds and pair & other.grounds - one.grounds for pair in pairs)


def _rivals(subject: Subject) -> Iterator[Subject]:
    for other in subject.others() if subject.is_headline else ():
        ours, theirs = subject.span, other.span
        if (
            not other.is_model
            and not _are_contrasted(subject, other)
            and not (ours and theirs and abs(ours.date - theirs.date) > _SAME_TIME)
        ):
            yield other


def _rival_tables(subject: Subject) -> Iterator[Doubt]:
    rivals = list(_rivals(subject))
    for sex, table in subject.all_tables.items():
        e0 = float(table.ex[0])
        theirs = {x.name: float(x.tables[sex].ex[0]) for x in rivals if sex in x.tables}
        name = max(theirs, key=lambda x: abs(theirs[x] - e0), default="")
        if name and (severity := graded(abs(theirs[name] - e0), 3, 10)):
            facts = _(
                "Life expectancy at birth is {e0} here, and {theirs}.",
                e0=years(e0),
                theirs=_("{figure} in {other}", figure=years(theirs[name]), other=Other(name)),
            )
            cause = _("The two rest on different data or assumptions, and at least one is off.")
            yield Doubt(
                sex, severity, facts, cause, _("Say in the text why this one is preferred.")
            )


def _rival_childhood(subject: Subject) -> Iterator[Doubt]:
    rivals = {x.name: child for x in _rivals(subject) if (child := x.gives(ChildLevel))}
    for sex, table in subject.all_tables.items():
        own = table.dying(0, 5) or 0.0
        levels = ((name, x.under_five.get(sex)) for name, x in rivals.items())
        theirs = {name: level.probability for name, level in levels if level}
        name = max(theirs, key=lambda x: times_apart(theirs[x], own), default="")
        if not name or abs(theirs[name] - own) < _LEAST_DIFFERENCE:
            continue
        if severity := graded(times_apart(theirs[name], own), 1.3, 2.5):
            facts = _(
                "The probability of dying before age 5 is {own} here, and {theirs}.",
                own=per_thousand(own),
                theirs=_(
                    "{figure} in {other}", figure=per_thousand(theirs[name]), other=Other(name)
                ),
            )
            cause = _("Mothers' reports describe earlier years, and registers often miss children.")
            yield Doubt(
                sex, severity, facts, cause, _("Consider taking childhood from that estimate.")
            )


CHECKS = (
    Check(
        "childhood-moved",
        _("a childhood mortality far from the one it started from"),
        _childhood_moved,
    ),
    Check("survival-ratios", _("censuses that do not bear out the table"), _survival_ratios),
    Check("fit-moved", _("a fit that moves life expectancy away from the censuses'"), _fit_moved),
    Check("rival-tables", _("life tables that disagree"), _rival_tables),
    Check("rival-childhood", _("estimates of childhood mortality that disagree"), _rival_childhood),
)
