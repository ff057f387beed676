"""The exhibits that the methods of death distribution share."""

from collections.abc import Mapping, Sequence
from typing import Any

from markupsafe import Markup

from reporter.demography.types import Sex
from reporter.document.cuadro import Column, Cuadro, labels, numbers
from reporter.document.exhibits.by_age import Item
from reporter.document.exhibits.parts import fit_series, panel_title
from reporter.document.grafico import Grafico, Panel, Series
from reporter.document.spanish import SEX
from reporter.document.symbols import rich
from reporter.document.view import View


def by_sex(
    view: View[Any, Any], sexes: Sequence[Sex], items: Sequence[Item], source: Markup
) -> Cuadro:
    columns = [
        Column(
            SEX[sex].head,
            [numbers([view.fig(key, sex)], digits)[0] for _head, key, digits in items],
        )
        for sex in sexes
    ]
    return Cuadro(
        subject="cobertura del registro de defunciones",
        columns=[Column("Concepto", labels(rich(item[0]) for item in items)), *columns],
        source=source,
    )


def line_grafico(
    view: View[Any, Any], left_out: Mapping[Sex, list[int]], names: Sequence[str], y_label: str
) -> Grafico:
    """`names` are the quantities of the abscissa, the ordinate and the line."""
    panels = []
    for sex, hollow in left_out.items():
        x, y, line = (view.series(name, sex) for name in names)
        series = [*fit_series(x, y, hollow), Series.paired("Recta ajustada", "line", x, line)]
        panels.append(Panel(series, panel_title(sex, left_out)))
    return Grafico(
        subject="balance del crecimiento por encima de cada edad",
        panels=panels,
        x_label="Tasa de mortalidad registrada",
        y_label=y_label,
        source=view.source(view.own_source(*left_out)),
    )


def counted(view: View[Any, Any], *populations: str) -> str:
    """Qualify the population to which a completeness is relative."""
    return "ajustada" if any(map(view.other, populations)) else "censada"
