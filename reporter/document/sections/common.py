"""Cuadros, gráficos and columns that several methods show alike."""

from collections.abc import Mapping, Sequence
from typing import Any

from markupsafe import Markup

from reporter.demography.life_table import LifeTable
from reporter.demography.types import Sex
from reporter.document.cuadro import Cell, Column, Cuadro, labels, noted, numbers
from reporter.document.figures import Figure
from reporter.document.grafico import Grafico, Panel, Series, Style
from reporter.document.spanish import SEX, group_labels
from reporter.document.symbols import rich
from reporter.document.view import View
from reporter.methods.kinds import working_sexes

AGE_GROUP = "Grupo de edad"
AGE_AXIS = "Edad (años)"
SEX_STYLES: Mapping[Sex, Style] = {"male": "joined", "female": "joined-squares", "both": "line"}

_TABLE_COLUMNS = (
    ("$_nm_x$", "nMx", 5),
    ("$_nq_x$", "nqx", 5),
    ("$l_x$", "lx", 0),
    ("$_nd_x$", "ndx", 0),
    ("$_nL_x$", "nLx", 0),
    ("$T_x$", "Tx", 0),
    ("$e_x$", "ex", 2),
)
_COUNTS = ("lx", "ndx", "nLx", "Tx")


def count_decimals(radix: float) -> int:
    """Return the decimals that give survivors at least four digits, on any radix."""
    return 0 if radix >= 10_000 else 6 - len(str(round(radix)))


def lowest(figures: Mapping[Any, Figure]) -> Any:
    return min(figures, key=figures.__getitem__)


def highest(figures: Mapping[Any, Figure]) -> Any:
    return max(figures, key=figures.__getitem__)


def fit_series(
    x: Mapping[int, float], y: Mapping[int, float], left_out: Sequence[int]
) -> list[Series]:
    """Return the points of a fit, hollow where they were left out."""
    kept = {age: value for age, value in x.items() if age not in left_out}
    rest = {age: value for age, value in x.items() if age in left_out}
    return [
        Series.paired("Puntos usados en el ajuste", "points", kept, y),
        Series.paired("Puntos excluidos", "hollow", rest, y),
    ]


def life_table_cuadro(
    view: View[Any, Any], sex: Sex, table: LifeTable, subject: str, source: Markup
) -> Cuadro:
    ages = table.ages.tolist()
    columns = [Column(AGE_GROUP, labels(["Nacimientos", *group_labels(ages)]))]
    for head, quantity, decimals in _TABLE_COLUMNS:
        digits = count_decimals(table.radix) if quantity in _COUNTS else decimals
        columns.append(Column(rich(head), [None, *view.cells(quantity, sex, ages, digits)]))
    for span, quantity, births in (
        (5, "Sx", "birth_survival_ratio"),
        (10, "survival_ratio_10", "birth_survival_ratio_10"),
    ):
        cells = [*numbers([view.fig(births, sex)], 5), *view.cells(quantity, sex, ages, 5)]
        head = rich(f"$_{{{span}}}P_x$")
        columns.append(Column(head, _with_ratio_notes(cells, ages, span)))
    return Cuadro(subject=subject, columns=columns, source=source)


def _with_ratio_notes(cells: list[Cell], ages: list[int], span: int) -> list[Cell]:
    last = ages[-1]
    first_note = rich("Supervivencia de los nacimientos: $_5L_0$/5$l_0$ y $_5L_5$/5$l_0$.")
    last_note = rich(
        f"Grupos abiertos: $T_{{{last}}}/T_{{{last - 5}}}$ y $T_{{{last}}}/T_{{{last - 10}}}$."
    )
    cells = noted(noted(cells, [0], first_note), [ages.index(last - span) + 1], last_note)
    if 1 in ages:
        cells = noted(cells, [1], Markup("Corresponde al grupo de 0 a 4 años."))
    return cells


def dying_grafico(view: View[Any, Any], tables: Mapping[Sex, LifeTable], subject: str) -> Grafico:
    sexes = working_sexes(tables)
    series = []
    for sex in sexes:
        open_age = tables[sex].open_age
        nqx = {age: q for age, q in view.series("nqx", sex).items() if age < open_age and q > 0}
        series.append(Series.by_age(SEX[sex].head, SEX_STYLES[sex], nqx, scale=1000))
    return Grafico(
        subject=subject,
        unit="Por mil, en escala logarítmica",
        panels=[Panel(series)],
        x_label="Edad al comienzo del grupo (años)",
        y_label="Probabilidad de morir (por mil)",
        log_y=True,
        source=view.own_source(*sexes) + ".",
    )
