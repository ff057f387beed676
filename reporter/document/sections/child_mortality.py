from collections.abc import Sequence

from markupsafe import Markup

from reporter.demography.types import SEXES
from reporter.document.cuadro import Column, Cuadro, labels, noted, numbers
from reporter.document.figures import printed
from reporter.document.sections.common import count_decimals
from reporter.document.spanish import FAMILY, SEX, group_labels
from reporter.document.symbols import rich
from reporter.document.view import Description, View
from reporter.methods.child_mortality import ChildMortality, ChildOptions
from reporter.study.tables import Children

ChildView = View[ChildOptions, ChildMortality]

_WOMEN_AGE = "Edad de las mujeres"


def describe(view: ChildView) -> Description:
    table = view.context.outcome.plan.tables[view.options.children, Children]
    assert isinstance(table, Children)
    apart = bool((table.women_born != table.women_surviving).any())
    groups = group_labels(view.result.mother_ages, last_width=5)
    return Description(
        "La mortalidad en la niñez",
        {
            "data": _data(view, table, groups, apart),
            "estimates": _estimates(view, groups),
            "model": _model(view),
        },
        principal=["model"],
        facts={"apart": apart, "used": sorted(view.options.level_ages)},
    )


def _data(view: ChildView, table: Children, groups: Sequence[str], apart: bool) -> Cuadro:
    if apart:
        born, surviving = "Hijos nacidos vivos", "Hijos sobrevivientes"
        columns = [
            Column("Mujeres que responden", numbers(table.women_born), born),
            Column("Hijos", numbers(table.born), born),
            Column("Mujeres que responden", numbers(table.women_surviving), surviving),
            Column("Hijos", numbers(table.surviving), surviving),
        ]
    else:
        columns = [
            Column("Mujeres", numbers(table.women_born)),
            Column("Nacidos vivos", numbers(table.born), "Hijos"),
            Column("Sobrevivientes", numbers(table.surviving), "Hijos"),
        ]
    return Cuadro(
        scope=view.context.study.report.place,
        subject="mujeres, hijos nacidos vivos e hijos sobrevivientes, por edad de las mujeres",
        unit=view.context.study.data[view.options.children].title or "",
        columns=[Column(_WOMEN_AGE, labels(groups)), *columns],
        source=view.source(view.options.children),
    )


def _estimates(view: ChildView, groups: Sequence[str]) -> Cuadro:
    mothers, children = view.result.mother_ages, view.result.child_ages
    guide = view.fig("p2_p3")
    assert guide is not None
    averaged = [row for row, age in enumerate(children) if age in view.options.level_ages]
    levels = view.cells("level", "both", children, 2)
    mean = "Promedio de hijos"
    return Cuadro(
        scope=view.context.study.report.place,
        subject="estimación de la mortalidad en la niñez por el método de Brass",
        unit="Ambos sexos",
        columns=[
            Column(_WOMEN_AGE, labels(groups)),
            Column(rich("Nacidos, $P_i$"), view.cells("mean_parity", "both", mothers, 4), mean),
            Column(rich("Vivos, $S_i$"), view.cells("mean_surviving", "both", mothers, 4), mean),
            Column(rich("$D_i$"), view.cells("proportion_dead", "both", mothers, 4)),
            Column(
                rich("$k_i$"),
                view.cells("multiplier", "both", mothers, 3),
                note=rich("Multiplicadores interpolados con $P_2/P_3$ = {}.", printed(guide, 3)),
            ),
            Column(rich("Edad del hijo, $x$"), numbers(children)),
            Column(rich("$q(x)$"), view.cells("xq0", "both", children, 4)),
            Column(rich("$l(x)$"), view.cells("survival", "both", children, 4)),
            Column(
                f"Nivel {FAMILY[view.options.family]}",
                noted(levels, averaged, Markup("Entra en el nivel medio.")),
            ),
        ],
        source=view.source(view.own_source("data"), f"{view.options.family}-1"),
    )


def _model(view: ChildView) -> Cuadro:
    def column(head: str, quantity: str, span: str, age: int | None = None) -> Column:
        figures = [view.fig(quantity, sex, age) for sex in SEXES]
        if age is None:
            return Column(rich(head), numbers(figures, 1, scale=1000), span)
        return Column(rich(head), numbers(figures, count_decimals(view.options.radix)), span)

    dying, living = "Probabilidad de morir (por mil)", "Población estacionaria"
    return Cuadro(
        scope=view.context.study.report.place,
        subject="mortalidad en la niñez según la tabla modelo adoptada, por sexo",
        columns=[
            Column("Sexo", labels(SEX[sex].head for sex in SEXES)),
            column("$q(1)$", "infant_mortality", dying),
            column("$q(5)$", "under_five_mortality", dying),
            column("$_5L_0$", "nLx", living, 0),
            column("$_5L_5$", "nLx", living, 5),
            Column(rich("$e_0$ del modelo"), numbers((view.fig("model_e0", s) for s in SEXES), 2)),
        ],
        source=view.source(view.own_source("estimates"), f"{view.options.family}-1"),
    )
