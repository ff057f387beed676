"""A trend's cuadros and gráficos of its course through time."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from markupsafe import Markup

from reporter.demography.types import Sex, Span
from reporter.document.cuadro import Cell, Column, Cuadro, Label, labels, numbers
from reporter.document.exhibits.life_tables import life_table_cuadro
from reporter.document.exhibits.parts import SEX_LINES, SEX_STYLES, panel_title
from reporter.document.grafico import Grafico, Panel, Series, Style
from reporter.document.spanish import SEX, count, listed
from reporter.document.symbols import rich
from reporter.document.view import View
from reporter.engine.kinds import TableOfSpan
from reporter.methods.trends.mortality_trend import MeasuredTrend
from reporter.methods.trends.steps.options import TrendOptions
from reporter.methods.trends.steps.slopes import INDICATORS
from reporter.methods.trends.steps.years import landmarks
from reporter.study.spans import extent, stretches

TrendView = View[TrendOptions, MeasuredTrend]
# Of a trend or of a projection.
SeriesView = View[Any, Any]

_MOST_ROWS = 20
# Beyond this many, marks run together.
_MOST_MARKS = 35
_MARKED: dict[Sex, Style] = {**SEX_STYLES, "both": "joined"}
# Head, quantity, age, decimals and scale.
_SUMMARY = (
    ("$e_0$ (años)", "ex", 0, 2, 1),
    ("$e_{60}$ (años)", "ex", 60, 2, 1),
    ("$_1q_0$ (por mil)", "xq0", 1, 1, 1000),
    ("$_{45}q_{15}$ (por mil)", "q_15_60", None, 1, 1000),
)
_MEANINGS = {
    ("ex", 0): ("$e_0$", "esperanza de vida al nacer"),
    ("ex", 60): ("$e_{60}$", "esperanza de vida a los 60 años"),
    ("xq0", 1): ("$_1q_0$", "probabilidad de morir en el primer año"),
    ("xq0", 5): ("$_5q_0$", "probabilidad de morir antes de los 5 años"),
    ("q_15_60", None): ("$_{45}q_{15}$", "probabilidad de morir entre los 15 y los 60 años"),
}


def is_yearly(spans: Sequence[Span]) -> bool:
    return all(span.years == 1 for span in spans)


def time_head(spans: Sequence[Span]) -> str:
    return "Año" if is_yearly(spans) else "Período"


def dated(view: SeriesView, subject: str, spans: Sequence[Span]) -> dict[str, Any]:
    """Title an exhibit with its own years, which need not be the study's period."""
    return {"subject": f"{subject}, {extent(spans)}", "scope": view.context.study.report.place}


def data_source(view: SeriesView) -> Markup:
    return view.source(*view.context.outcome.plan.steps[view.estimate.name].inputs)


def all_sexes(view: SeriesView) -> list[Sex]:
    return list(next(iter(view.result.by_span.values())))


def touched(view: TrendView) -> list[Span]:
    """Return the spans whose tables hold a shock."""
    return list(filter(view.result.holds_shock, view.result.by_span))


def summary_rows(view: TrendView) -> list[Span]:
    return landmarks(list(view.result.by_span), view.result.shocks, _MOST_ROWS)


def pooled(view: TrendView) -> str:
    """Return what a title adds if the tables are pooled."""
    unit = time_head(list(view.result.by_span)).lower()
    return f", en tablas de {count(view.options.pool)} {unit}s" if view.options.pool > 1 else ""


def _pooling(view: TrendView) -> Markup | None:
    said = Markup("Cada tabla reúne las defunciones de {} {} y lleva la fecha del central.")
    unit = time_head(list(view.result.by_span)).lower() + "s"
    return said.format(count(view.options.pool), unit) if view.options.pool > 1 else None


def _shock_note(view: TrendView) -> Markup:
    return Markup("Abarca la crisis." if view.options.pool > 1 else "Fecha de la crisis.")


def summary(view: TrendView) -> Cuadro:
    spans, shocks = summary_rows(view), touched(view)
    stub: list[Cell] = [Label(x.label, _shock_note(view) if x in shocks else None) for x in spans]
    columns, meanings = [Column(time_head(spans), stub)], []
    for head, quantity, age, decimals, scale in _SUMMARY:
        sexes = all_sexes(view) if age == 0 else view.result.sexes
        found = {x: [view.fig(quantity, x, age, span.label) for span in spans] for x in sexes}
        if any(figure is not None for own in found.values() for figure in own):
            meanings.append(": ".join(_MEANINGS[quantity, age]))
            for sex, figures in found.items():
                heads = (SEX[sex].head, rich(head)) if len(sexes) > 1 else (rich(head), "")
                columns.append(Column(heads[0], numbers(figures, decimals, scale), heads[1]))
    return Cuadro(
        **dated(view, f"indicadores de la mortalidad{of_one_sex(view)}{pooled(view)}", spans),
        columns=columns,
        remark=Markup(" ").join(filter(None, (rich("; ".join(meanings) + "."), _pooling(view)))),
        source=data_source(view),
    )


def of_one_sex(view: SeriesView) -> str:
    return f" {SEX[view.result.sexes[0]].feminine}" if len(view.result.sexes) == 1 else ""


def of_whom(view: SeriesView) -> str:
    """Name the sex in a title, unless the exhibit has several."""
    return f" de {SEX[view.result.sexes[0]].people}" if len(view.result.sexes) == 1 else ""


def through_time(
    view: SeriesView,
    spans: Sequence[Span],
    label: str,
    style: Style,
    key: tuple[str, Sex, int | None],
    scale: float = 1,
) -> Series:
    """A year is drawn at its number, where a reader looks for it, and a period at its middle."""
    found = [view.fig(*key, span.label) for span in spans]
    values = [math.nan if figure is None else scale * figure for figure in found]
    return Series(label, style, dates(view, spans), values)


def dates(view: SeriesView, spans: Sequence[Span]) -> list[float]:
    return [span.date - 0.5 * is_yearly(list(view.result.unpooled)) for span in spans]


def time_axis(view: SeriesView, spans: Sequence[Span], panels: int) -> dict[str, Any]:
    """Ticks fall on whole years, however few there are."""
    first, *_others, last = dates(view, [*spans, spans[-1]])
    most = 11 if panels == 1 else 6
    step = next(x for x in (1, 2, 5, 10, 20, 50, 100, 500) if (last - first) / x <= most)
    ticks = range(math.ceil(first / step) * step, math.floor(last) + 1, step)
    return {"x_label": "Año", "x_years": True, "x_ticks": list(ticks)}


def expectancy(view: TrendView) -> Grafico:
    result, spans = view.result, list(view.result.unpooled)
    is_pooled, panels = view.options.pool > 1, []
    marks: Style = "joined" if len(spans) <= _MOST_MARKS else "line"
    for sex in result.sexes:
        own = ("ex_observed", sex, 0)
        series = [through_time(view, spans, "Observada", "points" if is_pooled else marks, own)]
        if is_pooled:
            label = f"Tablas de {count(view.options.pool)} {time_head(spans).lower()}s"
            series.append(through_time(view, list(result.by_span), label, "line", ("ex", sex, 0)))
        if result.shock:
            series.append(expected(view, "Esperada", "ex_fitted", ("ex_expected", sex, 0)))
            series.append(through_time(view, result.shock.spans, "Crisis", "hollow", own))
        panels.append(Panel(series, panel_title(sex, result.sexes)))
    return Grafico(
        **dated(view, f"esperanza de vida al nacer{of_whom(view)}{pooled(view)}", spans),
        **time_axis(view, spans, len(panels)),
        panels=panels,
        y_label="Esperanza de vida (años)",
        source=data_source(view),
    )


def near_shock(view: TrendView) -> list[Span]:
    """Return the spans that are judged, up to three after the shock or its baseline."""
    shock = view.result.shock
    assert shock
    later = [x for x in shock.judged if x > max(shock.spans[-1], shock.baseline[-1])]
    return [span for span in shock.judged if span not in later[3:]]


def expected(view: TrendView, label: str, fitted: str, key: tuple[str, Sex, int | None]) -> Series:
    """Draw what was `fitted` to the baseline, and on from it what is expected."""
    assert view.result.shock
    spans = sorted({*view.result.shock.baseline, *near_shock(view)})
    values = [view.fig(fitted, *key[1:], x.label) or view.fig(*key, x.label) for x in spans]
    return Series(label, "dashed", dates(view, spans), [x or math.nan for x in values])


def infants(view: TrendView) -> Grafico | None:
    spans, sexes = list(view.result.by_span), view.result.sexes
    if not all(len(view.figs("xq0", sexes, 1, span.label)) == len(sexes) for span in spans):
        return None
    styles = _MARKED if len(spans) <= _MOST_MARKS else SEX_LINES
    series = [through_time(view, spans, SEX[x].head, styles[x], ("xq0", x, 1), 1000) for x in sexes]
    return Grafico(
        **dated(view, f"mortalidad infantil{of_one_sex(view)}{pooled(view)}", spans),
        **time_axis(view, spans, 1),
        panels=[Panel(series)],
        y_label="Probabilidad de morir (por mil)",
        from_zero=True,
        remark=_pooling(view),
        source=data_source(view),
    )


def left_out(view: TrendView) -> list[Span]:
    """Return the spans that the slopes skip between their first and their last."""
    fitted = view.result.fitted
    return [x for x in view.result.unpooled if fitted[0] < x < fitted[-1] and x not in fitted]


def slopes(view: TrendView) -> Cuadro:
    sexes, fitted = all_sexes(view), view.result.fitted
    rows = [x for x in INDICATORS if view.figs(x.slope, sexes, x.age)]
    names = [
        f"{_MEANINGS[x.quantity, x.age][1].capitalize()} ({'años' if x.is_expectancy else '%'})"
        for x in rows
    ]
    columns = [Column("Indicador", labels(names))]
    parts = {"": "Cambio", "_standard_error": "Error"} if len(fitted) > 2 else {"": "Cambio"}
    for sex in sexes:
        for suffix, head in parts.items():
            cells = [
                numbers([view.fig(x.slope + suffix, sex, x.age)], *_scale(x.is_expectancy))[0]
                for x in rows
            ]
            columns.append(Column(head, cells, SEX[sex].head))
    remark = ["El error es el error estándar de la pendiente."] * (len(parts) > 1)
    if left := left_out(view):
        remark.append(Markup("El ajuste deja fuera {}.").format(listed(stretches(left))))
    return Cuadro(
        **dated(view, "cambio medio anual de la mortalidad", fitted),
        columns=columns,
        remark=Markup(" ").join(remark) or None,
        source=data_source(view),
    )


def _scale(is_expectancy: bool) -> tuple[int, int]:
    return (3, 1) if is_expectancy else (2, 100)


def life_tables(view: TrendView, spans: Sequence[Span]) -> dict[str, Cuadro]:
    return whole_tables(view, spans, data_source(view), _pooling(view))


def whole_tables(
    view: SeriesView, spans: Sequence[Span], source: Markup, remark: Markup | None, kind: str = ""
) -> dict[str, Cuadro]:
    return {
        f"{span.label}-{sex}": replace(
            life_table_cuadro(
                view, sex, view.result.by_span[span][sex], "", source, variant=span.label
            ),
            **dated(view, f"tabla abreviada de mortalidad {SEX[sex].feminine}{kind}", [span]),
            remark=remark,
        )
        for span in spans
        for sex in view.result.sexes
    }


def printed_elsewhere(view: SeriesView) -> list[Span]:
    """Return the spans whose tables have a chapter of their own."""
    return [
        other.result.span
        for other in view.context.views.values()
        if isinstance(other.result, TableOfSpan) and other.options.series == view.estimate.name
    ]
