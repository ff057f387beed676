"""A trend's cuadros and gráfico of what a shock cost."""

from dataclasses import replace

from markupsafe import Markup

from reporter.document.cuadro import Column, Cuadro, Label, numbers
from reporter.document.exhibits.parts import age_stub, panel_title
from reporter.document.grafico import Grafico, Panel, Series
from reporter.document.sections.trends.exhibits import course
from reporter.document.sections.trends.exhibits.course import TrendView, dated
from reporter.document.spanish import SEX, listed
from reporter.methods.trends.steps.shock import Shock
from reporter.study.spans import stretches

_E0, _DEATHS, _INTERVAL = "Esperanza de vida al nacer", "Defunciones", "Intervalo del exceso"
# Span, head, quantity, age and decimals.
_OF_TABLES = (
    (_E0, "Observada", "ex_observed", 0, 2),
    (_E0, "Esperada", "ex_expected", 0, 2),
    (_E0, "Pérdida", "ex_lost", 0, 2),
)
_OF_COUNTS = (
    (_DEATHS, "Registradas", "observed_deaths", None, 0),
    (_DEATHS, "Esperadas", "expected_deaths", None, 0),
    (_DEATHS, "Exceso", "excess_deaths", None, 0),
    (_DEATHS, "%", "excess_percent", None, 1),
    (_INTERVAL, "Desde", "excess_deaths_lower", None, 0),
    (_INTERVAL, "Hasta", "excess_deaths_upper", None, 0),
)
_MOST_AROUND = 3
_THOUSANDS = 5000


def _basis(view: TrendView, shock: Shock) -> Markup:
    rule = "la tendencia" if view.options.expected == "trend" else "el promedio"
    said = Markup("Lo esperado sigue {} de las tasas de {}.")
    return said.format(rule, listed(stretches(shock.baseline)))


def cost(view: TrendView, shock: Shock) -> Cuadro:
    is_counted, sexes = bool(view.result.deaths), course.all_sexes(view)
    around = [span for span in course.near_shock(view) if span not in shock.spans]
    spans = sorted([*shock.spans, *around[-_MOST_AROUND:]])
    note = Markup("Fecha de la crisis.")
    stub = [Label(x.label, note if x in shock.spans and around else None) for x in spans]
    variants = [span.label for span in spans]
    if is_counted and len(shock.spans) > 1:
        stub.insert(row := spans.index(shock.spans[-1]) + 1, Label("Toda la crisis"))
        variants.insert(row, "")
    columns = [Column(course.time_head(spans), stub * len(sexes))]
    for span, head, quantity, age, decimals in (*_OF_TABLES, *_OF_COUNTS * is_counted):
        figures = (view.fig(quantity, sex, age, x) for sex in sexes for x in variants)
        columns.append(Column(head, numbers(figures, decimals), span))
    subject = "pérdida de esperanza de vida" + " y exceso de defunciones" * is_counted
    interval = " El intervalo es de confianza, del 95 por ciento." * is_counted
    return Cuadro(
        **dated(view, subject + course.of_whom(view), spans),
        unit="Esperanza de vida en años",
        columns=columns,
        panels={n * len(stub): SEX[x].head for n, x in enumerate(sexes) if len(sexes) > 1},
        remark=_basis(view, shock) + interval,
        source=course.data_source(view),
    )


def by_age(view: TrendView, shock: Shock) -> Cuadro:
    sexes = course.all_sexes(view)
    ages = list(view.series("broad_excess", sexes[0]))
    columns = [age_stub(ages, "Total")]
    for sex in sexes:
        for head, quantity, total, decimals in (
            ("Exceso", "broad_excess", "excess_deaths", 0),
            ("% de las esperadas", "broad_percent", "excess_percent", 1),
        ):
            figures = [*(view.fig(quantity, sex, age) for age in ages), view.fig(total, sex)]
            columns.append(Column(head, numbers(figures, decimals), SEX[sex].head))
    return Cuadro(
        subject="exceso de defunciones por edad, " + listed(stretches(shock.spans)).unescape(),
        scope=view.context.study.report.place,
        columns=columns,
        totals=[len(ages)],
        remark=_basis(view, shock),
        source=course.data_source(view),
    )


def deaths(view: TrendView, shock: Shock) -> Grafico:
    judged, sexes, panels = course.near_shock(view), view.result.sexes, []
    ends = sorted({*shock.baseline, *judged})
    spans = [span for span in view.result.unpooled if ends[0] <= span <= ends[-1]]
    for sex in sexes:
        own = ("observed_deaths", sex, None)
        series = [
            course.through_time(view, spans, "Registradas", "joined", own),
            course.expected(view, "Esperadas", "fitted_deaths", ("expected_deaths", sex, None)),
            course.through_time(view, shock.spans, "Crisis", "hollow", own),
        ]
        for span, date in zip(judged, course.dates(view, judged), strict=True):
            observed, lower, upper = (
                view.fig(quantity, sex, None, span.label) or 0
                for quantity in ("observed_deaths", "excess_deaths_lower", "excess_deaths_upper")
            )
            limits = [max(observed - upper, 0), observed - lower]
            series.append(Series("Margen del 95 %", "pale", [date, date], limits))
        panels.append(Panel(series, panel_title(sex, sexes)))
    most = max(y for panel in panels for series in panel.series for y in series.y)
    if most >= _THOUSANDS:
        panels = [
            replace(panel, series=[replace(x, y=[y / 1000 for y in x.y]) for x in panel.series])
            for panel in panels
        ]
    return Grafico(
        **dated(view, f"defunciones registradas y esperadas{course.of_whom(view)}", spans),
        **course.time_axis(view, spans, len(panels)),
        panels=panels,
        y_label="Defunciones (miles)" if most >= _THOUSANDS else "Defunciones",
        remark=_basis(view, shock),
        source=course.data_source(view),
    )
