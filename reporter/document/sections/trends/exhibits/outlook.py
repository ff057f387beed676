"""The cuadros and gráficos of a mortality projection."""

import math
from collections.abc import Sequence

from markupsafe import Markup

from reporter.demography.types import Sex, Span
from reporter.document.cuadro import Cell, Column, Cuadro, Label, labels, noted, numbers
from reporter.document.exhibits.parts import (
    GROUP_AXIS,
    SEX_STYLES,
    age_stub,
    panel_title,
)
from reporter.document.figures import given
from reporter.document.grafico import Grafico, Panel, Series, Style
from reporter.document.sections.trends.exhibits import course
from reporter.document.spanish import SEX
from reporter.document.symbols import rich
from reporter.document.view import View
from reporter.methods.trends.mortality_projection import Projection
from reporter.methods.trends.steps.projection_options import ProjectionOptions
from reporter.methods.trends.steps.years import landmarks

ProjectionView = View[ProjectionOptions, Projection]

_MOST_ROWS = 12
_LIMITS = {"Inferior": "_lower", "Superior": "_upper"}
_FIT = (
    ("Variación explicada (%)", "lc_explained", 1, 100),
    ("Deriva anual del índice, $d$", "lc_drift", 3, 1),
    ("Error estándar de la deriva", "lc_drift_standard_error", 3, 1),
    ("Desviación anual del índice, $σ$", "lc_sigma", 3, 1),
)


def _head(sex: Sex, view: ProjectionView, alone: str = "") -> str:
    return SEX[sex].head if len(view.result.sexes) > 1 else alone


def source(view: ProjectionView) -> Markup:
    """Name the chapter of the rates, since its summary cuadro does not have them."""
    options = view.options
    origin = view.context.views[options.trend or options.life_table or ""].location
    return view.source(origin, *filter(None, (options.e0, options.gains)))


def reservation(view: ProjectionView) -> Markup | None:
    said = Markup("El modelo se ajusta mal a los datos{}, y su proyección no debe usarse.")
    unsound = view.result.unsound
    whose = f" de {SEX[unsound[0]].people}" if 0 < len(unsound) < len(view.result.sexes) else ""
    return said.format(whose) if unsound else None


def _joined(*sentences: str | None) -> Markup | None:
    return Markup(" ").join(filter(None, sentences)) or None


def summary_rows(view: ProjectionView) -> list[Span]:
    return landmarks(list(view.result.by_span), (), _MOST_ROWS)


def summary(view: ProjectionView) -> Cuadro:
    result, start = view.result, view.result.used[-1]
    spans = [start, *summary_rows(view)]

    def cells(quantity: str, sex: Sex, age: int, decimals: int, scale: int = 1) -> list[Cell]:
        first = view.fig("ex_observed" if quantity == "ex" else quantity, sex, age, start.label)
        later = (view.fig(quantity, sex, age, span.label) for span in spans[1:])
        return numbers([first, *later], decimals, scale)

    stub = [
        Label(start.label, Markup("Cifras no proyectadas.")),
        *labels(x.label for x in spans[1:]),
    ]
    columns, limits = [Column(course.time_head(spans), stub)], _LIMITS if result.bounds else {}
    for sex in course.all_sexes(view):
        columns.append(Column(rich("$e_0$"), cells("ex", sex, 0, 2), _head(sex, view)))
        if sex in result.sexes:
            columns += [
                Column(x, cells(f"ex{y}", sex, 0, 2), _head(sex, view)) for x, y in limits.items()
            ]
            columns.append(Column(rich("$_1q_0$"), cells("xq0", sex, 1, 1, 1000), _head(sex, view)))
    lacking = any(len(result.bounds.get(x, ())) < len(result.sexes) for x in spans[1:])
    bounds = f"Inferior y superior limitan el intervalo {_confidence(view)} de la esperanza de vida"
    bounds += ", y faltan donde el modelo no lo da." if lacking else "."
    return Cuadro(
        **course.dated(
            view, f"mortalidad{course.of_one_sex(view)} proyectada", list(result.by_span)
        ),
        columns=columns,
        remark=_joined(
            rich(
                "$e_0$: esperanza de vida al nacer, en años; $_1q_0$: probabilidad de morir en el"
                " primer año, por mil."
            ),
            bounds * bool(limits),
            reservation(view),
        ),
        source=source(view),
    )


def _confidence(view: ProjectionView) -> str:
    return f"del {given(view.options.confidence)} por ciento"


def expectancy(view: ProjectionView) -> Grafico:
    result, panels = view.result, []
    ahead, start = list(result.by_span), result.used[-1]
    past = [span for span in result.unpooled if span not in ahead]
    for sex in result.sexes:
        seen = ("ex_observed", sex, 0)
        bounded = [span for span in ahead if sex in result.bounds.get(span, ())]
        series = [
            course.through_time(view, result.used, "Observada", "points", seen),
            course.through_time(
                view,
                [x for x in past if x not in result.used],
                "Observada, fuera del cálculo",
                "hollow",
                seen,
            ),
            _from(view, start, ahead, "Proyectada", "line", ("ex", sex)),
        ]
        if is_tested(view):
            key = ("backtest_ex", sex)
            series.append(
                _from(
                    view, result.trained[-1], result.tested, "Prueba retrospectiva", "dashed", key
                )
            )
        # A band across dates that have no interval would make one up.
        if bounded := [x for x, y in zip(bounded, ahead, strict=False) if x == y]:
            low, high = (
                _from(view, start, bounded, "", "line", (f"ex{x}", sex)) for x in _LIMITS.values()
            )
            series.append(Series.band(f"Intervalo {_confidence(view)}", low.x, low.y, high.y))
        panels.append(Panel(series, panel_title(sex, result.sexes)))
    subject = f"esperanza de vida al nacer{course.of_whom(view)}, observada y proyectada"
    return Grafico(
        **course.dated(view, subject, [*past, *ahead]),
        **course.time_axis(view, [*past, *ahead], len(panels)),
        panels=panels,
        y_label="Esperanza de vida (años)",
        remark=reservation(view),
        source=source(view),
    )


def is_tested(view: ProjectionView) -> bool:
    """A given path is tested on the observed e0, so it has no error in that."""
    return bool(view.result.tested) and not view.options.follows_given_e0


def _from(
    view: ProjectionView,
    start: Span,
    spans: Sequence[Span],
    label: str,
    style: Style,
    key: tuple[str, Sex],
) -> Series:
    """Draw a course of e0 from the observed one at which it sets out."""
    first = view.fig("ex_observed", key[1], 0, start.label) or math.nan
    later = course.through_time(view, spans, label, style, (*key, 0))
    return Series(label, style, course.dates(view, [start, *spans]), [first, *later.y])


def fit(view: ProjectionView) -> Cuadro:
    sexes = view.result.sexes[:1] if view.options.coherent else view.result.sexes
    columns = [Column("Medida", labels(rich(row[0]) for row in _FIT))]
    for sex in sexes:
        cells = [numbers([view.fig(name, sex)], *form)[0] for _head, name, *form in _FIT]
        columns.append(Column("Los dos sexos" if view.options.coherent else SEX[sex].head, cells))
    return Cuadro(
        **course.dated(view, "ajuste del modelo de Lee y Carter", view.result.used),
        columns=columns,
        remark=Markup("La deriva es el cambio medio del índice de mortalidad en un año."),
        source=source(view),
    )


def changes(view: ProjectionView) -> Grafico:
    sexes = view.result.sexes[:1] if view.options.coherent else view.result.sexes
    series = [
        Series.by_age(SEX[x].head, SEX_STYLES[x], view.series("rate_annual_change", x), scale=100)
        for x in sexes
    ]
    subject = f"cambio anual proyectado de las tasas de mortalidad{course.of_whom(view)}, por edad"
    return Grafico(
        **course.dated(view, subject, list(view.result.by_span)),
        panels=[Panel(series, level=0)],
        x_label=GROUP_AXIS,
        y_label="Cambio anual (%)",
        source=source(view),
    )


def parameters(view: ProjectionView) -> Cuadro:
    sexes = view.result.sexes
    ages = list(view.series("lc_a", sexes[0]))
    columns = [age_stub(ages)]
    for sex in sexes:
        columns += [
            Column(rich(f"${x}_x$"), view.cells(f"lc_{x}", sex, ages, 4), SEX[sex].head)
            for x in "ab"
        ]
        change = numbers(view.series("rate_annual_change", sex).values(), 2, 100)
        columns.append(Column("Cambio anual (%)", change, SEX[sex].head))
    return Cuadro(
        **course.dated(view, "parámetros por edad del modelo de Lee y Carter", view.result.used),
        columns=columns,
        remark=rich(
            "$a_x$: promedio del logaritmo de la tasa; $b_x$: su respuesta al índice de mortalidad."
            " El cambio anual es el de la tasa proyectada."
        ),
        source=source(view),
    )


def backtest(view: ProjectionView) -> Cuadro:
    result = view.result
    spans = landmarks(result.tested, (), _MOST_ROWS)
    means = {"Error absoluto medio": "absolute", "Error si se supone que nada cambia": "constant"}
    columns = [Column(course.time_head(spans), labels([*(x.label for x in spans), *means]))]
    outside = Markup("Fuera del intervalo {} de la prueba.").format(_confidence(view))
    for sex in result.sexes:
        seen, made, errors = (
            numbers((view.fig(quantity, sex, 0, x.label) for x in spans), 2)
            for quantity in ("ex_observed", "backtest_ex", "backtest_error")
        )
        inside = (view.fig("backtest_inside", sex, 0, x.label) for x in spans)
        missed = [row for row, x in enumerate(inside) if x is not None and not x]
        errors += numbers((view.fig(f"backtest_{x}_error", sex, 0) for x in means.values()), 2)
        columns += [
            Column("Observada", [*noted(seen, missed, outside), None, None], SEX[sex].head),
            Column("Proyectada", [*made, None, None], SEX[sex].head),
            Column("Error", errors, SEX[sex].head),
        ]
    remark = f"La prueba proyecta desde {result.trained[-1].label}."
    remark += " El error es la cifra proyectada menos la observada."
    return Cuadro(
        **course.dated(
            view, "prueba retrospectiva de la esperanza de vida al nacer", result.tested
        ),
        unit="Años",
        columns=columns,
        totals=[len(spans)],
        remark=_joined(
            remark,
            "Los promedios abarcan todas las fechas de la prueba."
            * (len(spans) < len(result.tested)),
        ),
        source=source(view),
    )
