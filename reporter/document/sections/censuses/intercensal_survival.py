from collections.abc import Callable

from markupsafe import Markup

from reporter.demography.types import Sex
from reporter.document.claims import change
from reporter.document.cuadro import Cell, Column, Cuadro, noted
from reporter.document.exhibits.parts import (
    AGE_AXIS,
    age_stub,
    count_decimals,
    extremes,
    panel_title,
)
from reporter.document.grafico import Grafico, Panel, Series
from reporter.document.spanish import SEX, count
from reporter.document.symbols import rich
from reporter.document.view import Description, View
from reporter.methods.censuses.intercensal_survival import IntercensalOptions, Stationary

StationaryView = View[IntercensalOptions, Stationary]


def describe(view: StationaryView) -> Description:
    sexes = list(view.result.survival)
    exhibits: dict[str, Cuadro | Grafico] = {sex: _cuadro(view, sex) for sex in sexes}
    exhibits["population"] = _grafico(view, sexes)
    ratios = {sex: list(view.series("survival_ratio", sex).values())[:-1] for sex in sexes}
    closed = [ratio for sex in sexes for ratio in ratios[sex]]
    excess = [ratio for ratio in closed if change(1, ratio, 5) == "up"]
    above = {sex: [x.key.age for x in excess if x.key.sex == sex] for sex in sexes}
    rising = {sex: _rising(view, sex) for sex in sexes}
    return Description(
        "La supervivencia entre los dos censos",
        exhibits,
        principal=sexes,
        facts={
            "sexes": sexes,
            "above": {sex: ages for sex, ages in above.items() if ages},
            "rising": {sex: ages for sex, ages in rising.items() if ages},
            "excess": excess,
            "excess_in_first": any(x.key.age == 0 for x in excess),
            "excess_in_others": any(x.key.age for x in excess),
            "cohorts": len(closed),
            "extremes": extremes(closed),
        },
    )


def _rising(view: StationaryView, sex: Sex) -> list[int]:
    nLx, digits = view.series("nLx", sex), count_decimals(view.options.radix)
    return [age for age in nLx if age and change(nLx[age - 5], nLx[age], digits) == "up"]


def _cuadro(view: StationaryView, sex: Sex) -> Cuadro:
    options, span = view.options, view.result.span
    last = int(view.result.ratios[sex][0][-1])
    aligned = span % 5 == 0
    ages = list(range(0, last + span * aligned + 1, 5))
    digits = count_decimals(options.radix)

    def by_cohort(quantity: str, decimals: int) -> list[Cell]:
        note = Markup("Grupo de {} años y más.").format(last)
        return noted(view.cells(quantity, sex, ages, decimals), [ages.index(last)], note)

    is_smoothed = view.result.smoothing == "five-year-ratios"
    chains = "Sin suavizar" if is_smoothed else ""
    stationary = rich("Población estacionaria, $_5L_x$")
    columns = [
        age_stub(ages, last_width=None if aligned else 5),
        *([] if options.ratios else _censuses(view, sex, ages, by_cohort)),
        Column(rich(f"Relación, $_{{{span}}}P_x$"), by_cohort("survival_ratio", 5), chains),
        Column(stationary, view.cells("nLx_chain", sex, ages, digits), chains),
    ]
    if is_smoothed:
        smoothed = "Tras suavizar"
        columns += [
            Column(
                rich("Relación, $_5P_x$"), view.cells("survival_ratio_5", sex, ages, 5), smoothed
            ),
            Column(stationary, view.cells("nLx", sex, ages, digits), smoothed),
        ]
    columns.append(Column(rich("Logito, $Y(x)$"), view.cells("logit", sex, ages, 4)))
    inputs = (options.first, options.second, options.ratios, options.migration, options.childhood)
    return Cuadro(
        subject=f"estimación preliminar de la población estacionaria {SEX[sex].feminine}",
        columns=columns,
        source=view.source(*filter(None, inputs)),
    )


def _censuses(
    view: StationaryView, sex: Sex, ages: list[int], by_cohort: Callable[[str, int], list[Cell]]
) -> list[Column]:
    """The second census stands at its own ages if they are rows, and otherwise by its cohort."""
    options, span = view.options, view.result.span
    moved = Markup("Población trasladada a {} años antes del segundo censo.").format(count(span))
    older = Markup("La misma cohorte, {} años mayor.").format(count(span)) if span % 5 else None
    columns = [
        Column(
            view.input_title(options.first, "Primer censo"),
            by_cohort("first_census", 0),
            "Población",
            moved if view.fig("growth_rate", sex) is not None else None,
        ),
        Column(
            view.input_title(options.second, "Segundo censo"),
            view.cells("second_census", sex, [age + span * bool(older) for age in ages], 0),
            "Población",
            older,
        ),
    ]
    if options.migration:
        columns.append(Column("Migración neta", by_cohort("net_migration", 0)))
    return columns


def _grafico(view: StationaryView, sexes: list[Sex]) -> Grafico:
    scale = 1 / (5 * view.options.radix)
    panels = []
    for sex in sexes:
        closed = int(view.result.ratios[sex][0][-1]) + view.result.span // 5 * 5
        chains = {age: x for age, x in view.series("nLx_chain", sex).items() if age < closed}
        series = [Series.by_age("Sin suavizar", "zigzag", chains, 2.5, scale)]
        if view.result.smoothing == "five-year-ratios":
            smoothed = view.series("nLx", sex)
            series.append(Series.by_age("Suavizada", "line", smoothed, 2.5, scale))
        panels.append(Panel(series, panel_title(sex, sexes)))
    return Grafico(
        subject="población estacionaria preliminar, por edad",
        unit="Proporción de los nacidos que sobrevive en cada grupo de edad",
        panels=panels,
        x_label=AGE_AXIS,
        y_label="Proporción de sobrevivientes",
        from_zero=True,
        source=view.source(view.own_source(*sexes)),
    )
