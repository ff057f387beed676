from collections.abc import Sequence
from dataclasses import dataclass

from markupsafe import Markup

from reporter.demography.trend import student_95
from reporter.demography.types import Sex, Span
from reporter.document.claims import Direction, as_printed, change, direction, position
from reporter.document.cuadro import Cuadro
from reporter.document.exhibits.correction import correction_of
from reporter.document.grafico import Grafico
from reporter.document.sections.trends.exhibits import course, shock
from reporter.document.sections.trends.exhibits.course import TrendView
from reporter.document.spanish import Phrase, listed
from reporter.document.view import Description
from reporter.document.whole_study import is_future
from reporter.engine.figures import Key
from reporter.engine.kinds import has_two_sexes
from reporter.methods.steps.table_from_rates import RateOptions
from reporter.methods.trends.steps.shock import Shock
from reporter.methods.trends.steps.slopes import halves
from reporter.study.spans import extent, stretches

# A change in the yearly gain of e0 that is not worth a conclusion.
_SLIGHT = 0.05


@dataclass(frozen=True)
class Cost:
    """What may be said of a shock, in the sex that stands for all. Spans go by their labels.

    `clear` are the shock's years whose excess is above its margin, and `unclear` the others.
    `after` is the last year shown that follows it, and `left` where its excess then stands.
    """

    years: Markup
    baseline: Markup
    distant: Markup
    is_long: bool
    worst: str
    clear: Sequence[str]
    unclear: Sequence[str]
    hardest: tuple[int, int | None] | None
    after: str | None
    left: Direction | None


def describe(view: TrendView) -> Description:
    result, options = view.result, view.options
    exhibits: dict[str, Cuadro | Grafico] = {
        "series": course.summary(view),
        "expectancy": course.expectancy(view),
    }
    same_trend, same_cost = _twin(view, "ex_annual_gain"), _twin(view, "ex_lost")
    if not same_trend:
        exhibits["slopes"] = course.slopes(view)
    if infants := course.infants(view):
        exhibits["infants"] = infants
    if result.shock and not same_cost:
        exhibits["cost"] = shock.cost(view, result.shock)
    if result.shock and result.deaths and not same_cost:
        exhibits["deaths"] = shock.deaths(view, result.shock)
        exhibits["ages"] = shock.by_age(view, result.shock)
    elsewhere = course.printed_elsewhere(view)
    printed = [span for span in result.printed if span not in elsewhere]
    others = [span for span in result.by_span if span not in (*printed, *elsewhere)]
    tables = course.life_tables(view, printed)
    annexed = course.life_tables(view, others if options.annex else [])
    title, unit = "La evolución de la mortalidad", course.time_head(list(result.unpooled)).lower()
    return Description(
        title + course.pooled(view),
        exhibits | tables | annexed,
        principal=["series"],
        annexed=list(annexed),
        essential=[key for key in ("series", "slopes", "cost") if key in exhibits],
        facts={
            **_of_the_data(view),
            **_of_the_course(view),
            "unit": unit,
            "same_trend": same_trend,
            "same_cost": same_cost,
            "has_infants": bool(infants),
            "cost": result.shock and _cost(view, result.shock),
            "printed": _named(printed),
            "tables": list(tables),
            "has_annex": bool(annexed),
        },
        topic=title,
    )


def _twin(view: TrendView, quantity: str) -> Phrase | None:
    """Return where an earlier trend, such as one that differs only in its pool, tells the same."""

    def figures(own: TrendView) -> dict[Key, float]:
        return {key: x for key, x in own.estimate.figures if key.quantity == quantity}

    views = list(view.context.views.values())
    for other in views[: views.index(view)]:
        is_told = other.estimate.method is view.estimate.method and not other.brief
        if is_told and figures(view) and figures(other) == figures(view):
            return other.section
    return None


def _named(spans: Sequence[Span]) -> Markup:
    return listed(stretches(spans))


def _of_the_data(view: TrendView) -> dict[str, object]:
    options, result = view.options, view.result
    shares = [view.figs("completeness", result.sexes, None, x.label) for x in result.by_span]
    origins: dict[str, list[Sex]] = {}
    for sex in result.sexes:
        given = options.completeness.get(sex)
        origins.setdefault(given if isinstance(given, str) else "", []).append(sex)
    return {
        "sexes": result.sexes,
        "two": has_two_sexes(result.sexes),
        "main": course.all_sexes(view)[-1],
        "covered": _named(list(result.by_span)),
        "rules": repr([getattr(options, name) for name in RateOptions.own_fields()]),
        "correction": correction_of([share for own in shares for share in own]),
        "coverage_varies": bool(shares[0]) and change(shares[0], shares[-1], 3) != "level",
        "origins": origins,
        "adjusts_infants": any(
            share.or_default(sex, 1) != 1
            for share in (options.infant_completeness, options.births_completeness)
            for sex in result.sexes
        ),
        "is_separation_given": any(map(options.infant_separation.get, result.sexes)),
    }


def _of_the_course(view: TrendView) -> dict[str, object]:
    result, spans = view.result, list(view.result.by_span)
    first, last = spans[0].label, spans[-1].label
    infants = [view.figs("xq0", result.sexes, 1, x) for x in (first, last)]
    gains = [view.figs(f"ex_{half}_gain", result.sexes, 0) for half in ("early", "late")]
    turns = [as_printed(late, 2) - as_printed(early, 2) for early, late in zip(*gains, strict=True)]
    return {
        "first": first,
        "is_unbroken": len(stretches(spans)) <= 2,
        "is_ahead": is_future(result.fitted[-1].label[-4:], view.context.study.report),
        "has_future": is_future(last[-4:], view.context.study.report),
        "last": last,
        "ends_in_shock": spans[-1] in course.touched(view),
        "is_abridged": len(course.summary_rows(view)) < len(spans),
        "infant_change": change(infants[0], infants[1], 1, 1000) if all(infants) else None,
        "fitted": extent(result.fitted),
        "skipped": _named(course.left_out(view)),
        "has_errors": len(result.fitted) > 2,
        "doubtful": [sex for sex in result.sexes if _may_be_level(view, sex)],
        "halves": list(map(extent, halves(result.fitted))),
        "pace_change": change(gains[0], gains[1], 2) if all(gains) else None,
        "has_turned": bool(turns) and position(turns, -_SLIGHT, _SLIGHT, 2) in ("below", "above"),
    }


def _may_be_level(view: TrendView, sex: Sex) -> bool:
    """Say whether the 95 per cent interval of the gain in e0 holds zero."""
    gain, error = (view.fig(f"ex_annual_gain{x}", sex, 0) for x in ("", "_standard_error"))
    if gain is None or error is None:
        return False
    reach = student_95(len(view.result.fitted) - 2)
    return abs(as_printed(gain, 3)) <= reach * as_printed(error, 3)


def _cost(view: TrendView, own: Shock) -> Cost:
    main = course.all_sexes(view)[-1]

    def excess(span: Span) -> Direction | None:
        ends = (f"excess_deaths_{end}" for end in ("lower", "upper"))
        limits = [x for end in ends for x in view.figs(end, [main], None, span.label)]
        return direction(limits, 0) if limits else None

    shares = {age: as_printed(x, 1) for age, x in view.series("broad_percent", main).items()}
    highest = [age for age, share in shares.items() if share == max(shares.values()) and share > 0]
    ages = [*view.series("broad_excess", main), None]
    later = [span for span in course.near_shock(view) if span > own.spans[-1]]
    return Cost(
        years=_named(own.spans),
        baseline=_named(own.baseline),
        distant=_named(own.distant),
        is_long=len(own.spans) > 1,
        worst=max(own.spans, key=lambda x: view.fig("ex_lost", main, 0, x.label) or 0).label,
        clear=stretches(span for span in own.spans if excess(span) == "up"),
        unclear=stretches(span for span in own.spans if excess(span) != "up"),
        hardest=(highest[0], ages[ages.index(highest[0]) + 1]) if len(highest) == 1 else None,
        after=later[-1].label if later else None,
        left=excess(later[-1]) if later else None,
    )
