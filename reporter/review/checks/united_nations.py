"""Results against the UN's figures for the study's country."""

import operator
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from reporter.constants import united_nations
from reporter.demography.life_table import LifeTable
from reporter.demography.types import SEXES, Sex, Span
from reporter.engine.dates import span_in
from reporter.engine.kinds import AdultLevel, ChildLevel, LifeTables
from reporter.engine.plan import Plan
from reporter.messages import Message, _
from reporter.review.childhood import childhood_limits, under_five
from reporter.review.finding import Check, Doubt, graded, per_thousand, years
from reporter.review.subject import Subject

# Mothers' reports that bear no date describe about this many years before the inquiry.
_REPORTS_LAG = 5

_CAUSE = _(
    "Unless the study is of a small part of the country, a gap so wide points to a fault in the"
    " data or in the method."
)
_REMEDY = _("Check the inputs, and compare with another method; for a small part, remove country.")


@dataclass(frozen=True)
class _Indicator:
    """`gap` says how far one figure is above another; `limits` are of a caution and a grave one."""

    of: Callable[[LifeTable], float | None]
    gap: Callable[[float, float], float]
    limits: tuple[float, float]


@dataclass(frozen=True)
class _Reading:
    """A figure of ours, which for all that chance can tell lies from `least` to `most`."""

    sex: Sex
    span: Span | None
    indicator: _Indicator
    value: float
    least: float
    most: float


_AT_BIRTH = _Indicator(lambda table: table.expectancy(0), operator.sub, (3, 10))
_AT_10 = _Indicator(lambda table: table.expectancy(10), operator.sub, (3, 10))
_UNDER_FIVE = _Indicator(
    lambda table: 1000 * (table.dying(0, 5) or 0), lambda a, b: a / max(b, 1e-6), (1.5, 3)
)


def yardstick_years(span: Span, known: Sequence[int]) -> list[int]:
    """Return the tenth years around a period, less that of the pandemic unless it holds it."""
    if span.end < known[0] - 5 or span.start > known[-1] + 5:
        return []
    pandemic = united_nations.PANDEMIC
    usable = [x for x in known if x != pandemic or (span.start < x + 2 and span.end > x)]
    nearest = sorted(usable, key=lambda year: abs(year + 0.5 - span.date))
    around = {
        *[year for year in nearest if year + 0.5 <= span.date][:1],
        *[year for year in nearest if year + 0.5 >= span.date][:1],
        *[year for year in nearest if span.start <= year + 0.5 <= span.end][:3],
    }
    return sorted(around if len(around) > 1 else nearest[:2])


def why_not(plan: Plan) -> Message | None:
    """Say why a study that names its country is not set against the UN's figures."""
    report = plan.study.entries.report
    if report.country is None:
        return None
    if report.country not in (known := united_nations.countries(plan.constants)):
        return _(
            'The UN\'s figures for "{code}" are not shipped, so nothing was compared with them.'
            " There are those of {codes}.",
            code=report.country,
            codes=list(known),
        )
    span = span_in(report.period)
    if span is None or not yardstick_years(span, united_nations.years(plan.constants)):
        return _("The period names no year from 1950 to 2050, to compare with the UN's figures.")
    return None


def _years(plan: Plan, span: Span | None) -> list[int]:
    """Return the years whose tables serve for a span: none, if the study's country has none."""
    country = plan.study.entries.report.country
    if country is None or span is None or country not in united_nations.countries(plan.constants):
        return []
    return yardstick_years(span, united_nations.years(plan.constants))


def compares(subject: Subject) -> bool:
    has_figures = under_five(subject) or _at_age_10(subject)
    return bool(has_figures and _years(subject.outcome.plan, subject.span))


def _at_age_10(subject: Subject) -> dict[Sex, float]:
    """Return e10 of an adult level, unless it goes into a table, which is compared instead."""
    adult, outcome = subject.gives(AdultLevel), subject.outcome
    tables = (name for name, x in outcome.estimates.items() if isinstance(x.result, LifeTables))
    if not adult or any(subject.name in outcome.plan.grounds(name) for name in tables):
        return {}
    models = outcome.plan.constants.family(adult.family).tables
    found = {sex: models(sex).life_table(x).expectancy(10) for sex, x in adult.adult_level.items()}
    own = ((sex, subject.figure("ex", sex, 10)) for sex in SEXES)
    return {sex: x for sex, x in (*found.items(), *own) if x is not None}


def _expectancies(subject: Subject) -> Iterator[_Reading]:
    for sex, table in subject.tables.items():
        counted = subject.registration.get(sex)
        e0, chance = float(table.ex[0]), counted.margin if counted else 0
        yield _Reading(sex, subject.span, _AT_BIRTH, e0, e0 - chance, e0 + chance)
    for sex, e10 in _at_age_10(subject).items():
        yield _Reading(sex, subject.span, _AT_10, e10, e10, e10)


def _childhoods(subject: Subject) -> Iterator[_Reading]:
    child = None if subject.is_model else subject.gives(ChildLevel)
    for sex, q in under_five(subject).items():
        span = subject.span
        if child and sex in child.under_five and (date := child.under_five[sex].date):
            span = Span(date, date)
        elif child and span:
            span = Span(span.start - _REPORTS_LAG, span.end)
        least, most = childhood_limits(subject, sex, q)
        yield _Reading(sex, span, _UNDER_FIVE, q, 1000 * least, 1000 * most)


def _far_apart(subject: Subject) -> Iterator[Doubt]:
    plan = subject.outcome.plan
    country = plan.study.entries.report.country or ""
    for own in (*_expectancies(subject), *_childhoods(subject)) if country else ():
        if not (dates := _years(plan, own.span)):
            continue
        tables = (united_nations.life_table(plan.constants, country, x, own.sex) for x in dates)
        theirs = [own.indicator.of(table) or 0 for table in tables]
        low, high, gap = min(theirs), max(theirs), own.indicator.gap
        if severity := graded(max(gap(low, own.most), gap(own.least, high)), *own.indicator.limits):
            facts = _facts(own, dates=dates, low=low, high=high)
            yield Doubt(own.sex, severity, facts, _CAUSE, _REMEDY)


def _facts(own: _Reading, **theirs: object) -> Message:
    """Each is a whole sentence, since the sexes are told together when their templates agree."""
    if own.indicator is _UNDER_FIVE:
        return _(
            "The probability of dying before age 5 is {q}, and the United Nations' figures for"
            " {dates} lie between {low:.1f} and {high:.1f}.",
            q=per_thousand(own.value),
            **theirs,
        )
    if own.indicator is _AT_10:
        return _(
            "Life expectancy at age 10 is {e10}, and the United Nations' figures for {dates} lie"
            " between {low:.1f} and {high:.1f}.",
            e10=years(own.value),
            **theirs,
        )
    return _(
        "Life expectancy at birth is {e0}, and the United Nations' figures for {dates} lie between"
        " {low:.1f} and {high:.1f}.",
        e0=years(own.value),
        **theirs,
    )


CHECKS = (Check("united-nations", _("figures far from those of the United Nations"), _far_apart),)
