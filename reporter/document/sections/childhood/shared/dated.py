"""The cuadros, the gráfico and the facts of a dated trend from the mothers' reports."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from markupsafe import Markup

from reporter.demography.types import Sex
from reporter.document.cuadro import Column, Cuadro, labels, noted, numbers
from reporter.document.exhibits import dated_series
from reporter.document.grafico import Grafico, Panel, Series
from reporter.document.sections.childhood.shared.words import CHILDREN
from reporter.document.spanish import capitalized, group_labels
from reporter.document.symbols import rich
from reporter.document.view import Description, View
from reporter.engine.kinds import working_sexes
from reporter.methods.childhood.steps.dated_reports import Reports

DatedView = View[Any, Any]

_YOUNGEST = 15


@dataclass(frozen=True)
class Variant:
    """`index` places an estimate in a family, under `index_head`. `kind` is the word for one."""

    name: str
    index: str
    index_head: str
    kind: str
    families: Mapping[Any, str]
    works: Sequence[str]


def describe_dated(view: DatedView, variant: Variant) -> Description:
    reports: Reports = view.result.reports
    works = (Markup.escape(view.context.citations.cite(key)) for key in variant.works)
    source, ages = view.source(view.options.children, *works), reports.ages.tolist()
    translated = any(view.series(variant.index, sex) for sex in working_sexes(reports.sexes))
    exhibits: dict[str, Cuadro | Grafico] = {
        "estimates": _estimates(view, variant, source),
        "trend": _trend(view, translated),
    }
    if any(view.fig("under_five_mortality", variant=x) is not None for x in variant.families):
        exhibits["families"] = _families(view, variant, source)
    return Description(
        "La tendencia de la mortalidad en la niñez",
        exhibits,
        principal=["estimates"],
        essential=["estimates"],
        facts={
            "method": variant.name,
            "kind": variant.kind,
            "groups": reports.groups,
            "translated": translated,
            "course": dated_series.course(view, "implied_5q0", "both", without=[_YOUNGEST]),
            "outside": [
                age
                for age in ages
                if len(view.figs(variant.index, reports.sexes, age)) < len(reports.sexes)
            ],
            "child_age": int(reports.child_ages[reports.averaged][0]),
        },
        label=variant.name,
    )


def _estimates(view: DatedView, variant: Variant, source: Markup) -> Cuadro:
    reports, ages = view.result.reports, view.result.reports.ages.tolist()

    def column(head: str, quantity: str, decimals: int, span: str = "", scale: int = 1) -> Column:
        keys = reports.child_ages.tolist() if quantity == "xq0" else ages
        figures = (view.fig(quantity, sex, key) for sex in reports.sexes for key in keys)
        return Column(rich(head), numbers(figures, decimals, scale), span)

    doubt = Markup("Hijos de madres muy jóvenes, que suelen correr mayor riesgo.")
    stub = noted(labels(group_labels(ages, last_width=5)), [0], doubt)
    stub = noted(stub, map(ages.index, reports.groups), Markup("Grupo elegido para el resumen."))
    panels: dict[int, str] = {n * len(ages): CHILDREN[x] for n, x in enumerate(reports.sexes)}
    return Cuadro(
        subject=f"mortalidad en la niñez y fecha a que se refiere, según el {variant.name}",
        columns=[
            Column("Edad de las mujeres", stub * len(reports.sexes)),
            column("$P_i$", "mean_parity", 3),
            column("$D_i$", "proportion_dead", 4),
            column("$k_i$", "multiplier", 4),
            Column(rich("$x$"), numbers(reports.child_ages.tolist()) * len(reports.sexes)),
            column("$q(x)$", "xq0", 4),
            Column(
                "Fecha", [x for sex in reports.sexes for x in dated_series.dates(view, sex, ages)]
            ),
            column(variant.index_head, variant.index, 1),
            column("$_1q_0$", "implied_1q0", 1, "Por mil", 1000),
            column("$_5q_0$", "implied_5q0", 1, "Por mil", 1000),
        ],
        panels=panels if len(panels) > 1 else {},
        source=source,
    )


def _trend(view: DatedView, translated: bool) -> Grafico:
    """Where no model table turns them into common measures, the q(x) themselves are drawn."""
    reports, panels = view.result.reports, []
    for sex in working_sexes(reports.sexes):
        if translated:
            measures = {
                "en el primer año": dated_series.per_thousand(view, "implied_1q0", sex),
                "antes de los cinco años": dated_series.per_thousand(view, "implied_5q0", sex),
            }
        else:
            xq0 = dated_series.per_thousand(view, "xq0", sex)
            ages = zip(reports.ages.tolist(), reports.child_ages.tolist(), strict=True)
            measures = {"hasta la edad de cada grupo": {x: xq0[y] for x, y in ages if y in xq0}}
        panels += [_panel(view, sex, span, values) for span, values in measures.items()]
    return Grafico(
        subject=f"{'tendencia de la probabilidad' if translated else 'probabilidades'} de morir"
        " en la niñez",
        panels=panels,
        x_label="Fecha de referencia",
        y_label="Probabilidad de morir (por mil)",
        from_zero=True,
        x_years=True,
        source=view.source(view.own_source("estimates")),
    )


def _panel(view: DatedView, sex: Sex, span: str, values: dict[int, float]) -> Panel:
    older = view.series("reference_date", sex)
    youngest = {_YOUNGEST: older.pop(_YOUNGEST)}
    series = [
        Series.paired("Madres de 20 años y más", "joined", older, values),
        Series.paired("Madres de 15 a 19 años", "hollow", youngest, values),
    ]
    return Panel(series, f"{CHILDREN[sex]}, {span}")


def _families(view: DatedView, variant: Variant, source: Markup) -> Cuadro:
    columns = [
        Column(capitalized(variant.kind), labels(map(capitalized, variant.families.values())))
    ]
    for span, quantity in (("$_1q_0$", "infant_mortality"), ("$_5q_0$", "under_five_mortality")):
        for sex in view.result.reports.sexes:
            figures = (view.fig(quantity, sex, variant=family) for family in variant.families)
            columns.append(Column(CHILDREN[sex], numbers(figures, 1, 1000), rich(span)))
    return Cuadro(
        subject=f"mortalidad media en la niñez según cada {variant.kind} de tablas modelo",
        unit="Por mil",
        columns=columns,
        source=source,
    )
