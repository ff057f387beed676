from markupsafe import Markup

from reporter.demography.types import Sex
from reporter.document.cuadro import Column, Cuadro, labels, noted
from reporter.document.grafico import Grafico, Panel, Series
from reporter.document.sections.common import AGE_AXIS, AGE_GROUP, count_decimals
from reporter.document.spanish import SEX, group_labels
from reporter.document.symbols import rich
from reporter.document.view import Description, View
from reporter.methods.intercensal_survival import IntercensalOptions, Stationary

StationaryView = View[IntercensalOptions, Stationary]


def describe(view: StationaryView) -> Description:
    sexes = list(view.result.survival)
    exhibits: dict[str, Cuadro | Grafico] = {sex: _cuadro(view, sex) for sex in sexes}
    exhibits["population"] = _grafico(view, sexes)
    above, rising = {}, {}
    for sex in sexes:
        closed = list(view.series("survival_ratio", sex).items())[:-1]
        above[sex] = [age for age, ratio in closed if ratio > 1]
        nLx = view.series("nLx", sex)
        rising[sex] = [age for age in nLx if age and nLx[age] > nLx[age - 5]]
    return Description(
        "La supervivencia entre los dos censos",
        exhibits,
        principal=sexes,
        facts={
            "sexes": sexes,
            "above": {sex: ages for sex, ages in above.items() if ages},
            "rising": {sex: ages for sex, ages in rising.items() if ages},
            "closed": [sex for sex in sexes if view.fig("ex", sex, 0) is not None],
            "moved": [sex for sex in sexes if view.fig("growth_rate", sex) is not None],
        },
    )


def _cuadro(view: StationaryView, sex: Sex) -> Cuadro:
    options, span = view.options, view.result.span
    last = int(view.result.ratios[sex][0][-1])
    ages = list(range(0, last + span + 1, 5))
    digits = count_decimals(options.radix)
    open_row, open_note = [ages.index(last)], Markup("Grupo de {} años y más.").format(last)
    moved = Markup("Población trasladada a diez años antes del segundo censo.")
    columns = [
        Column(AGE_GROUP, labels(group_labels(ages))),
        Column(
            view.input_title(options.first, "Primer censo"),
            noted(view.cells("first_census", sex, ages, 0), open_row, open_note),
            "Población",
            note=moved if view.fig("growth_rate", sex) is not None else None,
        ),
        Column(
            view.input_title(options.second, "Segundo censo"),
            view.cells("second_census", sex, ages, 0),
            "Población",
        ),
        Column(
            rich("$_{10}P_x$"),
            noted(view.cells("survival_ratio", sex, ages, 5), open_row, open_note),
            "Relaciones decenales",
        ),
        Column(rich("$_5L_x$"), view.cells("nLx_chain", sex, ages, digits), "Relaciones decenales"),
    ]
    if options.smoothing == "five-year-ratios":
        smoothed = "Relaciones quinquenales"
        columns += [
            Column(rich("$_5P_x$"), view.cells("survival_ratio_5", sex, ages, 5), smoothed),
            Column(rich("$_5L_x$"), view.cells("nLx", sex, ages, digits), smoothed),
        ]
    columns.append(Column(rich("Logito, $Y(x)$"), view.cells("logit", sex, ages, 4)))
    return Cuadro(
        subject=f"estimación preliminar de la población estacionaria {SEX[sex].feminine}",
        columns=columns,
        source=view.source(*filter(None, (options.first, options.second, options.childhood))),
    )


def _grafico(view: StationaryView, sexes: list[Sex]) -> Grafico:
    scale = 1 / (5 * view.options.radix)
    panels = []
    for sex in sexes:
        last = int(view.result.ratios[sex][0][-1])
        chains = {age: x for age, x in view.series("nLx_chain", sex).items() if age <= last + 5}
        series = [Series.by_age("Con relaciones decenales", "zigzag", chains, 2.5, scale)]
        if view.options.smoothing == "five-year-ratios":
            smoothed = view.series("nLx", sex)
            series.append(
                Series.by_age("Con relaciones quinquenales", "line", smoothed, 2.5, scale)
            )
        panels.append(Panel(series, SEX[sex].head))
    return Grafico(
        subject="población estacionaria preliminar, por edad",
        unit="Proporción de los nacidos que sobrevive en cada grupo de edad",
        panels=panels,
        x_label=AGE_AXIS,
        y_label="Proporción de sobrevivientes",
        from_zero=True,
        source=view.source(view.own_source(*sexes)),
    )
