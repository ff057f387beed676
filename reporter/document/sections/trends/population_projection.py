from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from markupsafe import Markup

from reporter.demography.types import SEXES, TWO_SEXES, Sex
from reporter.document.claims import position
from reporter.document.cuadro import Column, Cuadro, labels, numbers
from reporter.document.exhibits.parts import GROUP_AXIS, SEX_STYLES, age_stub
from reporter.document.exhibits.pyramid import Shares, pyramid
from reporter.document.grafico import Grafico, Panel, Series
from reporter.document.sections.trends.exhibits.variants import told_apart
from reporter.document.spanish import SEX, group_labels, listed
from reporter.document.view import Description, View
from reporter.engine.kinds import working_sexes
from reporter.engine.projections import JudgedProjection
from reporter.methods.trends.population_projection import PopulationProjection
from reporter.methods.trends.steps.components import ComponentOptions

PopulationView = View[ComponentOptions, PopulationProjection]

_MOST_DATES = 7
# The per cent within which a group agrees with its fellow.
_CLOSE = 2


def describe(view: PopulationView) -> Description:
    result, options = view.result, view.options
    exhibits: dict[str, Cuadro | Grafico] = {
        "assumptions": _assumptions(view),
        "balance": _balance(view),
        "structure": _structure(view),
        "pyramid": _pyramid(view),
    }
    annexed: dict[str, Cuadro] = {sex: _by_age(view, sex) for sex in TWO_SEXES}
    if result.compared:
        exhibits |= {"compared": _compared(view), "ratios": _ratios(view)}
        annexed |= {f"against-{n}": _against(view, x) for n, x in enumerate(result.compared)}
    mortality = view.context.views[options.mortality].result
    standings = [_standing(view, name) for name in result.compared]
    title = "La proyección de la población"
    return Description(
        title
        + ", con los migrantes al final de cada quinquenio" * (options.migration_timing == "end"),
        told_apart(view, "", exhibits | annexed),
        principal=["structure"],
        annexed=list(annexed),
        essential=["balance", "structure"],
        facts={
            "first": result.years[0],
            "last": result.years[-1],
            **_of_the_course(view),
            "is_unsound": isinstance(mortality, JudgedProjection) and bool(mortality.unsound),
            "has_observed": isinstance(mortality, JudgedProjection)
            and min(mortality.by_span).start > result.steps[0].start,
            "close": list(dict.fromkeys(x["year"] for x in standings if x["is_close"])),
            "apart": [x for x in standings if not x["is_close"]],
            "against_keys": [key for key in annexed if key not in TWO_SEXES],
        },
        topic=title,
    )


def _of_the_course(view: PopulationView) -> dict[str, object]:
    def of(quantity: str, variant: str) -> float:
        return round(view.fig(quantity, "both", None, variant) or 0)

    years, steps = view.result.years, [step.label for step in view.result.steps]
    peak = max(years, key=lambda year: of("population", year))
    return {
        "peak": peak if peak in years[1:-1] else None,
        "shrinking": next((x for x in steps if of("deaths", x) > of("births", x)), None),
    }


def _standing(view: PopulationView, name: str) -> dict[str, object]:
    """Return what may be said of a compared table, in the sex that stands for all."""
    sex = _sexes_of(view, name)[-1]
    gaps = view.series("difference_percent", sex, name)
    age = max(gaps, key=lambda x: abs(gaps[x]))
    every = [x for one in SEXES for x in view.series("difference_percent", one, name).values()]
    ages = list(view.series("projected", sex, name))
    return {
        "name": name,
        "sex": sex,
        "year": _year(view, name),
        "age": age,
        "group": group_labels(ages)[ages.index(age)],
        "is_open": age == ages[-1],
        "is_close": position(every, -_CLOSE, _CLOSE, 1) == "within",
    }


def _year(view: PopulationView, name: str) -> str:
    return str(int(view.result.compared[name]))


def _sexes_of(view: PopulationView, name: str) -> list[Sex]:
    return [figure.key.sex for figure in view.figs("ratio", SEXES, None, name)]


def _titled(view: PopulationView, subject: str, *compared: str) -> dict[str, Any]:
    """The `{years}` of a subject are those of the tables `compared`, or else the projection's."""
    options, years = view.options, view.result.years
    dates = listed(sorted({_year(view, name) for name in compared}))
    tables = view.context.views[options.mortality].location
    inputs = (options.population, options.fertility, options.total_fertility, options.migration)
    return {
        "subject": subject.format(years=dates or f"{years[0]}-{years[-1]}"),
        "scope": view.context.study.report.place,
        "source": view.source(tables, *filter(None, inputs), *compared),
    }


def _column(
    view: PopulationView,
    head: str,
    key: tuple[str, Sex, int | None],
    variants: Sequence[str],
    form: tuple[int, int] = (0, 1),
    span: str = "",
) -> Column:
    """`form` has the decimals and the scale."""
    return Column(head, numbers((view.fig(*key, x) for x in variants), *form), span)


def _assumptions(view: PopulationView) -> Cuadro:
    steps, e0 = [x.label for x in view.result.steps], "Esperanza de vida al nacer (años)"
    columns = [
        Column("Quinquenio", labels(steps)),
        *(_column(view, SEX[x].head, ("ex", x, 0), steps, (2, 1), e0) for x in TWO_SEXES),
        _column(view, "Hijos por mujer", ("total_fertility", "female", None), steps, (2, 1)),
    ]
    for sex in TWO_SEXES if view.options.migration else ():
        key: tuple[str, Sex, None] = ("net_migration", sex, None)
        columns.append(_column(view, SEX[sex].head, key, steps, span="Saldo migratorio"))
    return Cuadro(
        **_titled(view, "supuestos de la proyección de población, {years}"), columns=columns
    )


def _balance(view: PopulationView) -> Cuadro:
    steps, years = [x.label for x in view.result.steps], view.result.years
    parts = [
        ("Población inicial", "population", years[:-1]),
        ("Nacimientos", "births", steps),
        ("Defunciones", "deaths", steps),
        *[("Saldo migratorio", "net_migration", steps)] * bool(view.options.migration),
        ("Población final", "population", years[1:]),
    ]
    columns = [Column("Quinquenio", labels(steps))]
    columns += [_column(view, head, (name, "both", None), own) for head, name, own in parts]
    columns.append(
        _column(view, "Crecimiento anual (%)", ("growth_rate", "both", None), steps, (2, 100))
    )
    return Cuadro(
        **_titled(view, "componentes del cambio de la población proyectada, {years}"),
        columns=columns,
    )


def _structure(view: PopulationView) -> Cuadro:
    years, share = view.result.years, "Porcentaje"
    dependency = _column(
        view, "Relación de dependencia", ("dependency_ratio", "both", None), years, (1, 100)
    )
    note = Markup("Menores de 15 años y personas de 65 y más, por cada cien de 15 a 64.")
    columns = [
        Column("Año", labels(years)),
        *(
            _column(view, SEX[x].head, ("population", x, None), years, span="Población")
            for x in SEXES
        ),
        _column(view, "0-14 años", ("share_0_14", "both", None), years, (1, 100), share),
        _column(view, "65 y más", ("share_65", "both", None), years, (1, 100), share),
        replace(dependency, note=note),
    ]
    return Cuadro(
        **_titled(view, "población proyectada y su estructura por edad, {years}"), columns=columns
    )


def _pyramid(view: PopulationView) -> Grafico:
    def shares(year: str) -> Shares:
        total = view.fig("population", "both", None, year) or 1
        counts = {sex: view.series("population", sex, year) for sex in TWO_SEXES}
        return {
            sex: {age: 100 * x / total for age, x in own.items()} for sex, own in counts.items()
        }

    first, *_others, last = view.result.years
    titled = _titled(view, f"pirámides de la población, {first} y {last}")
    drawn = pyramid(titled["subject"], shares(last), titled["source"], last, (first, shares(first)))
    return replace(drawn, **titled)


def _by_age(view: PopulationView, sex: Sex) -> Cuadro:
    years = view.result.years
    every = -(-(len(years) - 1) // (_MOST_DATES - 1))
    ages = list(view.series("population", sex, years[0]))
    return Cuadro(
        **_titled(view, f"población {SEX[sex].feminine} proyectada, por edad, {{years}}"),
        columns=[
            age_stub(ages, "Total"),
            *(
                Column(x, view.cells("population", sex, [*ages, None], 0, x))
                for x in [*years[:-1:every], years[-1]]
            ),
        ],
        totals=[len(ages)],
    )


_RATIO = Markup("El cociente es la población de la otra fuente dividida por la proyectada.")


def _compared(view: PopulationView) -> Cuadro:
    names = list(view.result.compared)
    rows = [(name, sex) for name in names for sex in _sexes_of(view, name)]

    def column(head: str, quantity: str, decimals: int) -> Column:
        return Column(
            head, numbers((view.fig(quantity, sex, None, x) for x, sex in rows), decimals)
        )

    absolute = column("Diferencia absoluta (%)", "absolute_difference_percent", 2)
    note = Markup("Suma sin signo de las diferencias por edad, sobre el total de la otra fuente.")
    return Cuadro(
        **_titled(view, "la población proyectada frente a otras fuentes, {years}", *names),
        columns=[
            Column("Sexo", labels(SEX[sex].head for _name, sex in rows)),
            column("Otra fuente", "enumerated", 0),
            column("Proyectada", "projected", 0),
            column("Diferencia", "difference", 0),
            column("Cociente", "ratio", 3),
            replace(absolute, note=note),
        ],
        panels={rows.index((x, _sexes_of(view, x)[0])): view.input_title(x) for x in names},
        remark=_RATIO,
    )


def _ratios(view: PopulationView) -> Grafico:
    names = list(view.result.compared)
    panels = [
        Panel(
            [
                Series.by_age(
                    SEX[x].head, SEX_STYLES[x], view.series("difference_percent", x, name)
                )
                for x in working_sexes(_sexes_of(view, name))
            ],
            view.input_title(name),
            level=0,
        )
        for name in names
    ]
    return Grafico(
        **_titled(
            view,
            "diferencia entre otras fuentes y la población proyectada, por edad, {years}",
            *names,
        ),
        panels=panels,
        x_label=GROUP_AXIS,
        y_label="Diferencia (% de la proyectada)",
    )


def _against(view: PopulationView, name: str) -> Cuadro:
    sexes = working_sexes(_sexes_of(view, name))
    ages = list(view.series("projected", sexes[0], name))
    columns = [age_stub(ages, "Total")]
    for sex in sexes:
        for head, quantity in (
            ("Otra fuente", "enumerated"),
            ("Proyectada", "projected"),
            ("Cociente", "ratio"),
        ):
            cells = view.cells(quantity, sex, [*ages, None], 3 * (quantity == "ratio"), name)
            columns.append(Column(head, cells, SEX[sex].head))
    subject = "la población proyectada frente a otra fuente, por edad, {years}"
    return Cuadro(
        **_titled(view, subject, name),
        unit=view.input_title(name, ""),
        columns=columns,
        totals=[len(ages)],
        remark=_RATIO,
    )
