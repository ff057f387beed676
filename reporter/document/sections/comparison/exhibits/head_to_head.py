"""Two life tables of one sex, function by function."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from reporter.demography.types import Sex
from reporter.document.claims import change, direction
from reporter.document.cuadro import Column, Cuadro, labels
from reporter.document.exhibits.naming import table_title
from reporter.document.exhibits.parts import (
    AGE_AXIS,
    AGE_GROUP,
    GROUP_AXIS,
    count_decimals,
    panel_title,
)
from reporter.document.grafico import Grafico, Panel, Series, Style
from reporter.document.spanish import SEX, group_labels
from reporter.document.symbols import rich
from reporter.document.view import View
from reporter.methods.comparison.life_table_comparison import (
    Entry,
    Pair,
    TableComparison,
    TablesOptions,
)

TablesView = View[TablesOptions, TableComparison]

_STYLES: tuple[Style, Style] = ("line", "dashed")
# By the key of each gráfico: its quantity, its subject, the label of its axis, and its scale.
# Dying is drawn as rates, since the probabilities of unequal groups make a false peak at age 5.
_FUNCTIONS: dict[str, tuple[str, str, str, float]] = {
    "Sx": ("Sx", "relaciones de supervivencia quinquenales", "Relación de supervivencia", 1),
    "lx": ("lx", "sobrevivientes", "Proporción de sobrevivientes", 1),
    "nqx": ("nMx", "tasas de mortalidad", "Tasa de mortalidad (por mil)", 1000),
    "ex": ("ex", "esperanza de vida", "Esperanza de vida (años)", 1),
}


@dataclass(frozen=True)
class Groups:
    """The closed age groups in which two tables are compared, and the quantity that has them."""

    quantity: str
    ages: list[int]
    labels: list[str]


@dataclass(frozen=True)
class Tally:
    """In how many of the groups the second table's probability of dying is lower, and higher."""

    sex: Sex
    groups: int
    lower: int
    higher: int


def _groups(pair: Pair) -> Groups:
    """Use the tables' own groups if they are the same abridged ones, and else five-year groups."""
    end = min(entry.table.open_age for entry in pair)
    first, second = ([x for x in entry.table.ages.tolist() if x <= end] for entry in pair)
    if first == second and all(age % 5 == 0 for age in first if age >= 5):
        return Groups("nqx", first[:-1], group_labels(first)[:-1])
    limits = list(range(0, end + 1, 5))
    return Groups("5qx", limits[:-1], group_labels(limits)[:-1])


def pair_facts(view: TablesView) -> dict[str, object]:
    """`names` are the two estimates, if they are the same for every sex."""
    tallies, changes = [], []
    for pair in view.result.head_to_head:
        sex, groups = pair[0].sex, _groups(pair)
        first, second = (view.series(groups.quantity, sex, entry.name) for entry in pair)
        ways = {age: change(first[age], second[age], 5) for age in groups.ages}
        counts = Counter(ways.values())
        tallies.append(Tally(sex, len(ways), counts["down"], counts["up"]))
        percent = view.series(f"{groups.quantity}_change_percent", sex)
        changes += [
            (percent[age], label)
            for age, label in zip(groups.ages, groups.labels, strict=True)
            if age in percent and ways[age] != "level" and direction(percent[age], 1) != "level"
        ]
    names = {(first.name, second.name) for first, second in view.result.head_to_head}
    return {
        "tallies": tallies,
        "widest": max(changes, key=lambda found: abs(found[0]), default=None),
        "names": names.pop() if len(names) == 1 else None,
    }


def pair_exhibits(view: TablesView) -> dict[str, Cuadro | Grafico]:
    exhibits: dict[str, Cuadro | Grafico] = {}
    for pair in view.result.head_to_head:
        exhibits[f"dying-{pair[0].sex}"] = _dying(view, pair)
        exhibits[f"living-{pair[0].sex}"] = _living(view, pair)
    for key in _FUNCTIONS:
        exhibits[key] = _grafico(view, key)
    return exhibits


def _columns(
    view: TablesView, pair: Pair, quantity: str, ages: list[int], decimals: int, span: str
) -> list[Column]:
    return [
        Column(
            table_title(view, entry.name),
            view.cells(quantity, entry.sex, ages, decimals, entry.name),
            rich(span),
        )
        for entry in pair
    ]


def _dying(view: TablesView, pair: Pair) -> Cuadro:
    sex, groups = pair[0].sex, _groups(pair)
    difference = Column(
        "Diferencia (%)",
        view.cells(f"{groups.quantity}_change_percent", sex, groups.ages, 1),
        note=rich("Segunda tabla menos primera, como porcentaje de la primera."),
    )
    return Cuadro(
        subject=f"mortalidad y supervivencia por edad de {SEX[sex].people} según dos tablas",
        columns=[
            Column(AGE_GROUP, labels(groups.labels)),
            *_columns(
                view, pair, groups.quantity, groups.ages, 5, "Probabilidad de morir, $_nq_x$"
            ),
            difference,
            *_columns(view, pair, "Sx", groups.ages, 5, "Relación quinquenal, $_5P_x$"),
        ],
        remark=rich("La relación de la primera fila es la del grupo de 0 a 4 años.")
        if 1 in groups.ages
        else None,
        source=view.source(pair[0].name, pair[1].name),
    )


def _living(view: TablesView, pair: Pair) -> Cuadro:
    ages = sorted({age for entry in pair for age in entry.table.ages.tolist()})
    digits = count_decimals(pair[0].table.radix)
    return Cuadro(
        subject=f"sobrevivientes y esperanza de vida de {SEX[pair[0].sex].people} según dos tablas",
        columns=[
            Column("Edad exacta", labels(map(str, ages))),
            *_columns(view, pair, "lx", ages, digits, "Sobrevivientes, $l_x$"),
            *_columns(view, pair, "ex", ages, 2, "Esperanza de vida, $e_x$"),
        ],
        source=view.source(pair[0].name, pair[1].name),
    )


def _grafico(view: TablesView, key: str) -> Grafico:
    quantity, subject, y_label, scale = _FUNCTIONS[key]
    pairs, panels, observers = view.result.head_to_head, [], []
    for pair in pairs:
        sex = pair[0].sex
        if key == "lx":
            scale = 1 / pair[0].table.radix
        series = [
            Series.by_age(
                table_title(view, entry.name),
                style,
                _function(view, entry, quantity),
                0,
                scale,
            )
            for entry, style in zip(pair, _STYLES, strict=True)
        ]
        if key == "Sx" and (observer := _observer(view, pair)):
            series.append(_observed(observer, sex))
            observers.append(observer.own_source(f"ratios-{sex}"))
        panels.append(Panel(series, panel_title(sex, pairs)))
    kind = "dying" if key in ("Sx", "nqx") else "living"
    shown = view.own_source(*(f"{kind}-{pair[0].sex}" for pair in pairs))
    tables = [entry.name for pair in pairs for entry in pair]
    return Grafico(
        subject=f"{subject} según dos tablas, por edad",
        panels=panels,
        x_label=AGE_AXIS if kind == "living" else GROUP_AXIS,
        y_label=y_label,
        unit="Por mil, en escala logarítmica" if key == "nqx" else "",
        log_y=key == "nqx",
        from_zero=kind == "living",
        source=view.source(*(tables if kind == "dying" else [shown]), *observers),
    )


def _function(view: TablesView, entry: Entry, quantity: str) -> Mapping[int, float]:
    if quantity == "nMx":
        return dict(zip(entry.table.ages[:-1].tolist(), entry.table.nMx[:-1], strict=True))
    return view.series(quantity, entry.sex, entry.name)


def _observer(view: TablesView, pair: Pair) -> View[Any, Any] | None:
    """Return the estimate, if either is one, that drew its table from observed survival ratios."""
    others = (view.context.views[entry.name] for entry in pair)
    return next((x for x in others if x.series("observed_ratio_5", pair[0].sex)), None)


def _observed(observer: View[Any, Any], sex: Sex) -> Series:
    closed = dict(list(observer.series("observed_ratio_5", sex).items())[:-1])
    shift = ((observer.fig("working_interval") or 5) - 5) / 2
    return Series.by_age("Observadas", "points", closed, shift)
