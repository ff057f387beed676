import math

from markupsafe import Markup

from reporter.demography.types import Sex
from reporter.document.claims import change, position
from reporter.document.cuadro import Column, Cuadro, labels, numbers
from reporter.document.exhibits import life_tables
from reporter.document.exhibits.correction import correction_facts
from reporter.document.exhibits.parts import AGE_AXIS, age_stub, log_grafico, panel_title
from reporter.document.figures import given
from reporter.document.grafico import Grafico, Panel, Series
from reporter.document.spanish import SEX
from reporter.document.view import Description, View
from reporter.methods.register.topals import TopalsOptions, TopalsTables

TopalsView = View[TopalsOptions, TopalsTables]

_LABEL = "TOPALS"


def describe(view: TopalsView) -> Description:
    options, result = view.options, view.result
    sexes = result.sexes
    estimates = [x for x in map(options.completeness.get, sexes) if isinstance(x, str)]
    source = view.source(view.own_source("deaths"), *result.region, *estimates)
    exhibits = life_tables.life_table_cuadros(view, source, _LABEL)
    exhibits |= {
        "deaths": _deaths(view, sexes),
        "curves": _curves(view, sexes),
        "intervals": _intervals(view),
    }
    return Description(
        "Las tablas de mortalidad" if len(sexes) > 1 else "La tabla de mortalidad",
        exhibits,
        principal=list(result.tables),
        facts={
            **life_tables.life_table_facts(view),
            **correction_facts(view, sexes),
            **_facts(view),
        },
        label=_LABEL,
        topic="La tabla de un área menor",
    )


def _facts(view: TopalsView) -> dict[str, object]:
    sexes, sides = view.result.sexes, dict[str, list[Sex]]()
    for sex in sexes:
        lower, upper, theirs = (
            view.figs(x, [sex], 0) for x in ("ex_lower", "ex_upper", "standard_ex")
        )
        above, below = change(theirs, lower, 2) == "up", change(theirs, upper, 2) == "down"
        sides.setdefault("above" if above else "below" if below else "within", []).append(sex)
    checks = {
        x.check.name for x in view.context.review.findings if x.estimate == view.estimate.name
    }
    return {
        "sexes": sexes,
        "sides": sides,
        "borrowed": [
            x for x in sexes if position(view.figs("own_weight", [x]), 50, 100, 0, 100) == "below"
        ],
        "is_suspect": "expected-deaths" in checks,
        "region_is_corrected": any(
            float(x) != 1 for x in view.figs("standard_completeness", sexes)
        ),
    }


def _deaths(view: TopalsView, sexes: list[Sex]) -> Cuadro:
    """A sex whose group has nobody joins it to the one before, and leaves its own row empty."""
    options = view.options
    ages = sorted({age for sex in sexes for age in view.series("population", sex)})
    columns = [age_stub(ages, "Total")]
    heads = {
        "population": ("Población", 0),
        "deaths": ("Registradas", 0),
        "expected_deaths": ("Esperadas", 1),
    }
    for sex in sexes:
        columns += [
            Column(head, view.cells(quantity, sex, [*ages, None], decimals), SEX[sex].head)
            for quantity, (head, decimals) in heads.items()
        ]
    remark = Markup("Las defunciones esperadas son las que habría con las tasas del estándar")
    if any(x.is_corrected for x in view.result.registration.values()):
        remark += " y la cobertura de este registro"
    if (years := view.context.study.data[options.deaths].years or 1) != 1:
        remark += f"; unas y otras son las de {given(years)} años"
    if any(len(view.series("population", sex)) < len(ages) for sex in sexes):
        remark += ". Un grupo sin población se suma al contiguo"
    return Cuadro(
        subject="población media y defunciones registradas y esperadas, por edad",
        columns=columns,
        totals=[len(ages)],
        remark=remark + ".",
        source=view.source(options.population, options.deaths, *view.result.region),
    )


def _curves(view: TopalsView, sexes: list[Sex]) -> Grafico:
    panels = []
    for sex in sexes:
        own, theirs = (
            {age: math.exp(x) for age, x in view.series(name, sex).items()}
            for name in ("log_rate", "standard_log_rate")
        )
        registered = view.series("registered_rate", sex)
        ends = [*list(registered)[1:], max(registered) + 10]
        middles = [(age + end - 1) / 2 for age, end in zip(registered, ends, strict=True)]
        series = [
            Series("Registradas", "points", middles, [1000 * x for x in registered.values()]),
            Series.by_age("Estimadas", "line", own, scale=1000),
            Series.by_age("Estándar", "dashed", theirs, scale=1000),
        ]
        panels.append(Panel(series, panel_title(sex, sexes)))
    has_none = not all(x for sex in sexes for x in view.series("deaths", sex).values())
    remark = Markup("Los grupos sin defunciones no pueden dibujarse en esta escala.")
    return log_grafico(
        "tasas de mortalidad registradas, estimadas y del estándar, por edad",
        panels,
        view.source(view.own_source("deaths"), *view.result.region),
        x_label=AGE_AXIS,
        y_label="Tasa (por mil)",
        remark=remark if has_none else None,
    )


def _intervals(view: TopalsView) -> Cuadro:
    sexes = list(view.result.tables)

    def column(head: str, quantity: str, span: str = "") -> Column:
        return Column(head, numbers(view.figs(quantity, sexes, 0), 2), span)

    return Cuadro(
        subject="esperanza de vida al nacer, su intervalo de confianza y peso de los datos propios",
        unit="Años",
        columns=[
            Column("Sexo", labels(SEX[sex].head for sex in sexes)),
            column("Estimación", "ex"),
            column("Error estándar", "ex_standard_error"),
            column("Desde", "ex_lower", "Intervalo del 95 por ciento"),
            column("Hasta", "ex_upper", "Intervalo del 95 por ciento"),
            column("Tabla estándar", "standard_ex"),
            Column("Peso propio (por ciento)", numbers(view.figs("own_weight", sexes), 0, 100)),
        ],
        remark=Markup(
            "El peso propio es la parte del nivel estimado que se debe a los datos del área."
        ),
        source=view.source(view.own_source("deaths", *sexes)),
    )
