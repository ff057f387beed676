"""The cuadros, the gráfico and the facts of any life table, however it was made."""

from collections.abc import Mapping
from typing import Any

from markupsafe import Markup

from reporter.demography.life_table import LifeTable
from reporter.demography.types import Sex
from reporter.document.cuadro import Cell, Column, Cuadro, labels, noted, numbers
from reporter.document.exhibits import shapes
from reporter.document.exhibits.parts import (
    AGE_AXIS,
    AGE_GROUP,
    SEX_LINES,
    SEX_STYLES,
    count_decimals,
    highest,
    log_grafico,
    lowest,
)
from reporter.document.grafico import Grafico, Panel, Series
from reporter.document.spanish import SEX, group_labels
from reporter.document.symbols import rich
from reporter.document.view import View
from reporter.engine.kinds import FromModel, LifeTables, has_two_sexes, working_sexes
from reporter.methods.steps.table_from_survival import TableOptions

_TABLE_COLUMNS = (
    ("$_nm_x$", "nMx", 5),
    ("$_nq_x$", "nqx", 5),
    ("$l_x$", "lx", 0),
    ("$_nd_x$", "ndx", 0),
    ("$_nL_x$", "nLx", 0),
    ("$T_x$", "Tx", 0),
    ("$e_x$", "ex", 2),
)
_RATIOS = ((5, "Sx", "birth_survival_ratio"), (10, "survival_ratio_10", "birth_survival_ratio_10"))
_COUNTS = ("lx", "ndx", "nLx", "Tx")


def distinction(view: View[Any, Any], label: str) -> Markup:
    """Return what a title adds to tell this table from the study's others, if there are any."""
    if view.letter:
        return Markup(' <span class="m">{}</span>').format(view.letter)
    others = (other for other in view.context.views.values() if other is not view)
    results = (other.result for other in others if other.years_taken == view.years_taken)
    if any(isinstance(x, LifeTables) and not isinstance(x, FromModel) for x in results):
        return Markup(" ({})").format(view.qualified(label))
    return Markup()


def life_table_cuadros(
    view: View[Any, Any], source: Markup, label: str, units: Mapping[Sex, str] | None = None
) -> dict[str, Cuadro | Grafico]:
    return {
        sex: life_table_cuadro(
            view,
            sex,
            table,
            subject_of(table, sex) + distinction(view, label),
            source,
            (units or {}).get(sex, ""),
        )
        for sex, table in view.result.tables.items()
    }


def subject_of(table: LifeTable, sex: Sex) -> str:
    kind = "completa" if table.is_complete else "abreviada"
    return f"tabla {kind} de mortalidad {SEX[sex].feminine}"


def life_table_cuadro(
    view: View[Any, Any],
    sex: Sex,
    table: LifeTable,
    subject: str,
    source: Markup,
    unit: str = "",
    variant: str = "",
) -> Cuadro:
    """A table added up from the estimate's own has, under `variant`, the columns that changed.

    Neither it nor a brief estimate's has survival ratios, so that two fit on a page.
    """
    if table.is_complete:
        columns = _single_year_columns(view, sex, table)
        return Cuadro(subject=subject, unit=unit, columns=columns, source=source, folded=True)
    ages, above = table.ages.tolist(), [] if view.brief or variant else ["Nacimientos"]
    columns = [Column(AGE_GROUP, labels([*above, *group_labels(ages)]))]
    for head, quantity, decimals in _TABLE_COLUMNS:
        digits = count_decimals(table.radix) if quantity in _COUNTS else decimals
        own = variant if view.series(quantity, sex, variant) else ""
        cells = view.cells(quantity, sex, ages, digits, own)
        columns.append(Column(rich(head), [*(None for _row in above), *cells]))
    for span, quantity, births in _RATIOS if above else ():
        cells = [*numbers([view.fig(births, sex)], 5), *view.cells(quantity, sex, ages, 5)]
        columns.append(Column(rich(f"$_{{{span}}}P_x$"), _with_ratio_notes(cells, ages, span)))
    return Cuadro(subject=subject, unit=unit, columns=columns, source=source)


def _single_year_columns(view: View[Any, Any], sex: Sex, table: LifeTable) -> list[Column]:
    ages = table.ages.tolist()
    columns = [single_ages(ages)]
    for head, quantity, decimals in _TABLE_COLUMNS:
        digits = count_decimals(table.radix) if quantity in _COUNTS else decimals
        cells = view.cells(quantity, sex, ages, digits)
        columns.append(Column(rich(head.replace("_n", "")), cells))
    return columns


def single_ages(ages: list[int]) -> Column:
    """Return a stub narrow enough for a folded cuadro. The last age is open."""
    note = Markup("Grupo abierto de {} años y más.").format(ages[-1])
    return Column("Edad", noted(labels(map(str, ages)), [-1], note), align="right")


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


def ratios_cuadro(view: View[Any, Any], label: str, source: Markup) -> Cuadro:
    """Return the survival ratios of five-year groups, for tables that are printed without them."""
    tables = view.result.tables
    last = max(table.open_age for table in tables.values())
    ages = list(range(0, last, 5))
    columns = [Column(AGE_GROUP, labels(["Nacimientos", *group_labels(ages, 5)]))]
    for sex in tables:
        for span, quantity, births in _RATIOS:
            cells = [*numbers([view.fig(births, sex)], 5), *view.cells(quantity, sex, ages, 5)]
            columns.append(Column(rich(f"$_{{{span}}}P_x$"), cells, SEX[sex].head))
    remark = rich(
        "Las de los nacimientos son $_5L_0$/5$l_0$ y $_5L_5$/5$l_0$; las últimas, de grupos"
        f" abiertos, $T_{{{last}}}/T_{{{last - 5}}}$ y $T_{{{last}}}/T_{{{last - 10}}}$."
    )
    subject = "relaciones de supervivencia" + distinction(view, label)
    return Cuadro(subject=subject, columns=columns, remark=remark, source=source)


def dying_grafico(view: View[Any, Any], label: str) -> Grafico:
    """Rates, since probabilities over one year and over five draw a false peak on one line."""
    tables = view.result.tables
    sexes = working_sexes(tables)
    is_complete = tables[sexes[0]].is_complete
    series, styles = [], SEX_LINES if is_complete else SEX_STYLES
    for sex in sexes:
        open_age = tables[sex].open_age
        rates = {age: m for age, m in view.series("nMx", sex).items() if age < open_age}
        series.append(Series.by_age(SEX[sex].head, styles[sex], rates, scale=1000))
    subject = f"tasas de mortalidad, por {'sexo y ' * (len(sexes) > 1)}edad"
    source = view.own_source(*sexes) + "."
    axes = {"y_label": "Tasa anual (por mil)"} | ({"x_label": AGE_AXIS} if is_complete else {})
    return log_grafico(subject + distinction(view, label), [Panel(series)], source, **axes)


def life_table_facts(view: View[Any, Any], before: int | None = None) -> dict[str, object]:
    """Return what the shared prose of life tables needs. `main` is the sex that it dwells on.

    The shape of mortality is judged in the closed groups, or only in those `before` an age.
    """
    tables = view.result.tables
    main = list(tables)[-1]
    ends = {sex: min(table.open_age, before or table.open_age) for sex, table in tables.items()}
    closed = {
        sex: {age: q for age, q in view.series("nqx", sex).items() if age < end}
        for sex, end in ends.items()
    }
    safest = shapes.safest_ages(closed[main])
    excess = {age: x for age, x in view.series("overmortality").items() if age in closed[main]}
    facts = {
        "sexes": working_sexes(tables),
        "two": has_two_sexes(tables),
        "main": main,
        "open_age": tables[main].open_age,
        "has_adults": all(view.fig("q_15_60", sex) is not None for sex in tables),
        "safest": safest,
        "rises_steadily": shapes.rises_from(closed[main], safest[-1]),
        "longest": shapes.age_of_longest_life(view.series("ex", main)),
        "excess": None,
    }
    if excess:
        gap = (view.fig(x, "both", 0) or 0 for x in ("ex_sex_gap", "ex_sex_gap_under_five"))
        facts |= {
            "excess": shapes.excess_of(closed["male"], closed["female"]),
            "excess_range": (excess[lowest(excess)], excess[highest(excess)]),
            "gap_is_childhoods": shapes.is_mostly(*gap),
        }
    if isinstance(view.options, TableOptions):
        facts["origins"] = _origins(view, view.options)
    return facts


def _origins(view: View[Any, Any], options: TableOptions) -> dict[str, str]:
    """Return where the separation factors came from; with "measured", the estimate's name."""
    sexes = working_sexes(view.result.tables)
    given = [getattr(options, name).get(sex) for name in view.result.rules.factors for sex in sexes]
    kinds = ("measured" if isinstance(x, str) else "model" if x is None else "given" for x in given)
    return dict(zip(kinds, map(str, given), strict=True))
