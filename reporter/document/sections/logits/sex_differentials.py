from collections.abc import Sequence

from markupsafe import Markup

from reporter.demography.types import Sex
from reporter.document.claims import as_printed, change, direction
from reporter.document.cuadro import Cell, Column, Cuadro, Number, labels, noted, numbers
from reporter.document.exhibits.naming import table_phrase, table_title
from reporter.document.exhibits.parts import AGE_GROUP, GROUP_AXIS, extremes, fit_series, highest
from reporter.document.figures import Figure
from reporter.document.grafico import Grafico, Panel, Series
from reporter.document.sections.logits.shared.judging import Relation
from reporter.document.spanish import SEX, capitalized, group_label
from reporter.document.symbols import rich
from reporter.document.view import Description, View
from reporter.methods.logits.sex_differentials import Differentials, DifferentialsOptions
from reporter.study.tables import QuotedColumns, QuotedFigures

DifferentialsView = View[DifferentialsOptions, Differentials]

_SCOPE = "Tablas seleccionadas"
_TABLE = "Tabla de mortalidad"
_TABLES_ACROSS = 4
_WELL_ALIGNED = 0.99
_NOTABLE_CORRELATION = 0.5


def describe(view: DifferentialsView) -> Description:
    names = list(view.result.pairs)
    count = -(-len(names) // _TABLES_ACROSS)
    bounds = [len(names) * part // count for part in range(count + 1)]
    appendix = {
        f"logits-{part}": _appendix(view, names[bounds[part] : bounds[part + 1]], part + 1, count)
        for part in range(count)
    }
    source = view.source(view.own_source(*appendix))
    exhibits: dict[str, Cuadro | Grafico] = {
        "differences": _differences(view, source),
        "departures": _departures(view, source),
        "fits": _fits(view, view.own_source(*appendix)),
        "indices": _indices(view, source),
        **appendix,
    }
    errors = _across(view, "survival_error", "male", 1)
    if errors:
        exhibits["infancy"] = _infancy(view, list(errors), source)
    facts = {**_facts(view), **_infancy_facts(view, errors), "appendix": list(appendix)}
    if view.options.overmortality:
        quoted = view.table(view.options.overmortality, QuotedColumns)
        exhibits["quoted"] = _quoted(view, view.options.overmortality, quoted)
        values = [cell.value for column in quoted.columns.values() for cell in column if cell]
        facts["quoted"] = {
            "lowest": min(values),
            "highest": max(values),
            "below": sum(value < 100 for value in values),
            "count": len(values),
        }
    return Description(
        "La diferencia entre los sexos en tablas conocidas",
        exhibits,
        principal=["fits"],
        annexed=list(appendix),
        facts=facts,
    )


def _across(
    view: DifferentialsView, quantity: str, sex: Sex = "both", age: int | None = None
) -> dict[str, Figure]:
    found = ((name, view.fig(quantity, sex, age, name)) for name in view.result.pairs)
    return {name: figure for name, figure in found if figure is not None}


def _facts(view: DifferentialsView) -> dict[str, object]:
    def spread(quantity: str, name: str) -> float:
        values = [index for age, index in view.series(quantity, "both", name).items() if age >= 5]
        return max(values, default=0.0) - min(values, default=0.0)

    pairs, shown = view.result.pairs, view.result.highlighted
    differences = [
        x for name in shown for x in view.series("logit_difference", "both", name).values()
    ]
    flatter = [
        name
        for name in shown
        if change(spread("overmortality", name), spread("fitted_overmortality", name), 1) == "down"
    ]
    alphas, betas = (extremes(_across(view, x).values()) for x in ("alpha", "beta"))
    levels = _across(view, "ex", "female", 0).values()
    weakest = min(_across(view, "r").values())
    link = view.fig("alpha_e0_correlation")
    return {
        "count": len(pairs),
        "alphas": alphas,
        "betas": betas,
        "coherent": Relation(alphas[0], betas[0], 3).coherent,
        "weakest": weakest,
        "aligned": as_printed(weakest, 4) > _WELL_ALIGNED,
        "link": link if link and abs(link) > _NOTABLE_CORRELATION else None,
        "levels": extremes(levels) if levels else None,
        "left_out": sorted({age for pair in pairs.values() for age in pair.left_out}),
        "all_positive": direction(differences, 4) == "up",
        "crossing": [name for name, pair in pairs.items() if pair.reversed_ages],
        "flatter": flatter,
        "mostly_flatter": 2 * len(flatter) > len(shown),
    }


def _infancy_facts(view: DifferentialsView, errors: dict[str, Figure]) -> dict[str, object]:
    overstated = {name: x for name, x in errors.items() if direction(x, 1, 1000) == "up"}
    worst = highest(overstated) if overstated else None
    return {
        "errors": errors,
        "overstated": overstated,
        "mostly_overstated": 2 * len(overstated) > len(errors),
        "worst": worst and (overstated[worst], table_phrase(view, worst)),
    }


def _ages(view: DifferentialsView, names: Sequence[str]) -> list[int]:
    return sorted({age for name in names for age in view.series("survival", "female", name)})


def _expectancy(view: DifferentialsView, name: str, sex: Sex) -> Cell:
    if (e0 := view.fig("ex", sex, 0, name)) is None or view.options.expectancies is None:
        return None
    quoted = view.table(view.options.expectancies, QuotedFigures)
    return Number(e0, quoted.figures[name]["ex", 0, sex].decimals)


def _quoted(view: DifferentialsView, name: str, table: QuotedColumns) -> Cuadro:
    heads = view.context.study.data[name].labels
    columns = [
        Column(
            heads.get(key) or _head(key),
            [Number(x.value, x.decimals) if x else None for x in cells],
        )
        for key, cells in table.columns.items()
    ]
    return Cuadro(
        scope="Poblaciones seleccionadas",
        subject="índice de sobremortalidad masculina, por edad",
        unit="Mortalidad de los hombres, con la de las mujeres igual a 100",
        columns=[Column(AGE_GROUP, labels(map(group_label, table.groups))), *columns],
        source=view.source(name),
    )


def _head(column: str) -> str:
    """Make words of a column's name, which is all there is if the study gives it no label."""
    return capitalized(column.replace("_", " "))


def _differences(view: DifferentialsView, source: Markup) -> Cuadro:
    names = view.result.highlighted
    ages = _ages(view, names)
    sexes = [sex for sex in SEX if any(_expectancy(view, name, sex) for name in names)]
    stub = [*map(str, ages), *(rich("$e_0$, {}", SEX[sex].noun) for sex in sexes)]
    columns = [Column("Edad exacta", labels(stub))]
    for name in names:
        levels = [_expectancy(view, name, sex) for sex in sexes]
        cells = view.cells("logit_difference", "both", ages, 4, name)
        columns.append(Column(table_title(view, name), [*cells, *levels]))
    return Cuadro(
        scope=_SCOPE,
        subject="diferencia entre el logito masculino y el femenino, por edad",
        columns=columns,
        totals=[len(ages)] if sexes else [],
        source=view.source(source[:-1], *filter(None, [view.options.expectancies])),
    )


def _departures(view: DifferentialsView, source: Markup) -> Grafico:
    panels = []
    for name in view.result.highlighted:
        female = view.series("logit", "female", name)
        fitted = view.series("fitted_logit", "male", name)
        trend = {age: fitted[age] - female[age] for age in female}
        observed = view.series("logit_difference", "both", name)
        points = fit_series(female, observed, view.result.pairs[name].left_out)
        line = Series.paired("Recta ajustada", "line", female, trend)
        panels.append(Panel([*points, line], table_title(view, name)))
    return Grafico(
        scope=_SCOPE,
        subject="diferencia entre los logitos de los dos sexos en función del logito femenino",
        panels=panels,
        x_label="Logito femenino",
        y_label="Masculino menos femenino",
        source=source,
    )


def _fits(view: DifferentialsView, source: Markup) -> Cuadro:
    names = list(view.result.pairs)

    def cells(
        quantity: str, decimals: int, sex: Sex = "both", age: int | None = None
    ) -> list[Cell]:
        return numbers((view.fig(quantity, sex, age, name) for name in names), decimals)

    crossing = [row for row, name in enumerate(names) if view.result.pairs[name].reversed_ages]
    visible = Markup(
        "La curva masculina ajustada queda por encima de la femenina en alguna edad de la tabla."
    )
    columns = [Column(_TABLE, labels(table_title(view, name) for name in names))]
    if _across(view, "ex", "female", 0):
        columns.append(Column(rich("$e_0$ femenina"), cells("ex", 1, "female", 0)))
    columns += [
        Column(rich("$α_0$"), cells("alpha", 3), "Parámetros"),
        Column(rich("$β_0$"), cells("beta", 3), "Parámetros"),
        Column(rich("$r$"), cells("r", 4), "Calidad del ajuste"),
        Column(rich("$F$"), cells("f_statistic", 0), "Calidad del ajuste"),
        Column(
            "Cruce",
            noted(cells("intersection", 3), crossing, visible),
            note=Markup(
                "Proporción de sobrevivientes en la que se cortan las curvas de los dos sexos."
            ),
        ),
    ]
    return Cuadro(
        scope=_SCOPE,
        subject="ajuste por mínimos cuadrados de la relación entre los sexos",
        columns=columns,
        source=view.source(source, *filter(None, [view.options.expectancies])),
    )


def _infancy(view: DifferentialsView, names: list[str], source: Markup) -> Cuadro:
    heads = {
        "survival": "Observados",
        "fitted_survival": "Ajustados",
        "survival_error": "Diferencia",
    }
    columns = [
        Column(head, numbers((view.fig(quantity, "male", 1, name) for name in names), 1, 1000))
        for quantity, head in heads.items()
    ]
    return Cuadro(
        scope=_SCOPE,
        subject="hombres que sobreviven al primer año, observados y ajustados",
        unit="Por mil nacidos vivos",
        columns=[Column(_TABLE, labels(table_title(view, name) for name in names)), *columns],
        source=source,
    )


def _indices(view: DifferentialsView, source: Markup) -> Grafico:
    panels = [
        Panel(
            [
                Series.by_age("Observado", "zigzag", view.series("overmortality", "both", name)),
                Series.by_age(
                    "Ajustado", "line", view.series("fitted_overmortality", "both", name)
                ),
            ],
            table_title(view, name),
            level=100,
        )
        for name in view.result.highlighted
    ]
    return Grafico(
        scope=_SCOPE,
        subject="índice de sobremortalidad masculina observado y ajustado, por edad",
        unit="Probabilidad de morir de los hombres, con la de las mujeres igual a 100",
        panels=panels,
        x_label=GROUP_AXIS,
        y_label="Índice",
        source=source,
    )


def _appendix(view: DifferentialsView, names: list[str], part: int, parts: int) -> Cuadro:
    ages = _ages(view, names)
    columns = [Column("Edad", labels(map(str, ages)))]
    for name in names:
        title = table_title(view, name)
        columns += [
            Column(rich("$Y_F$"), view.cells("logit", "female", ages, 4, name), title),
            Column(rich("$Y_M$"), view.cells("logit", "male", ages, 4, name), title),
            Column(rich("$l_M$"), view.cells("fitted_survival", "male", ages, 4, name), title),
        ]
    return Cuadro(
        scope=_SCOPE,
        subject="logitos y sobrevivientes ajustados" + f", parte {part} de {parts}" * (parts > 1),
        unit=rich(
            "$Y_F$ y $Y_M$: logitos femenino y masculino;"
            " $l_M$: sobrevivientes masculinos según la recta"
        ),
        columns=columns,
        source=view.source(*names),
    )
