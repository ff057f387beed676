from markupsafe import Markup

from reporter.demography.types import Sex
from reporter.document.claims import change
from reporter.document.cuadro import Column, Cuadro, labels, numbers
from reporter.document.exhibits import life_tables
from reporter.document.exhibits.correction import correction_facts
from reporter.document.exhibits.infants import infant_cuadro, infant_facts
from reporter.document.exhibits.parts import age_stub, log_grafico, panel_title
from reporter.document.figures import given
from reporter.document.grafico import Grafico, Panel, Series
from reporter.document.spanish import SEX
from reporter.document.symbols import rich
from reporter.document.view import Description, View
from reporter.engine.kinds import LifeTables
from reporter.methods.register.registered_deaths import RegisteredOptions, RegisteredTables

RegisteredView = View[RegisteredOptions, RegisteredTables]

_INTERVAL_AGES = (0, 15, 60)


def describe(view: RegisteredView) -> Description:
    options, sexes = view.options, view.result.sexes
    is_corrected = any(x.is_corrected for x in view.result.registration.values())
    label = "registro ajustado" if is_corrected else "defunciones registradas"
    infants = infant_facts(view, sexes)
    estimates = [x for x in map(options.completeness.get, sexes) if isinstance(x, str)]
    counts = view.own_source("rates", "infants") if infants else view.own_source("rates")
    source = view.source(counts, *estimates, *filter(None, [options.childhood]))
    exhibits = life_tables.life_table_cuadros(view, source, label)
    exhibits |= {
        "rates": _rates(view, sexes),
        "curves": _curves(view, sexes),
        "intervals": _intervals(view, sexes),
        "dying": life_tables.dying_grafico(view, label),
    }
    if infants:
        exhibits["infants"] = infant_cuadro(view, infants, options.population, options.second)
    return Description(
        "Las tablas de mortalidad" if len(sexes) > 1 else "La tabla de mortalidad",
        exhibits,
        principal=list(view.result.tables),
        facts={
            **life_tables.life_table_facts(view),
            **_facts(view),
            **correction_facts(view, sexes, 5 if options.childhood else 1 if infants else 0),
            "infants": infants,
        },
        label=label,
        topic="La tabla de las defunciones registradas",
    )


def _facts(view: RegisteredView) -> dict[str, object]:
    options, result, views = view.options, view.result, view.context.views
    infant_rules: dict[str, list[Sex]] = {}
    for sex in result.sexes:
        own = options.infant_separation.get(sex)
        rule = "measured" if isinstance(own, str) else "given" if own else options.infant_rule
        infant_rules.setdefault(rule, []).append(sex)
    uncorrected = [x for x in result.sexes if view.fig("ex_uncorrected", x, 0) is not None]
    moved = [abs(x) for x in view.figs("ex_correction", uncorrected, 0)]
    widths = [2 * result.registration[sex].margin for sex in uncorrected]
    high = {age for sex in result.sexes for age in view.series("constant_risk_rate", sex)}
    return {
        "childhood_is_model": bool(options.childhood)
        and isinstance(views[options.childhood or ""].result, LifeTables),
        "infant_rules": infant_rules,
        "constant_risk": sorted(x for x in high if 5 <= x < result.data_open_age),
        "uncorrected": uncorrected,
        "outweighs_chance": bool(moved) and change(widths, moved, 2) == "up",
    }


def _rates(view: RegisteredView, sexes: list[Sex]) -> Cuadro:
    options, ages = view.options, list(view.series("population", sexes[0]))
    years = view.context.study.data[options.deaths].years or 1
    columns = [age_stub(ages)]
    for sex in sexes:
        rates = numbers(view.series("registered_rate", sex).values(), 2, 1000)
        columns += [
            Column("Población", view.cells("population", sex, ages, 0), SEX[sex].head),
            Column("Defunciones", view.cells("deaths", sex, ages, 0), SEX[sex].head),
            Column("Tasa por mil", rates, SEX[sex].head),
        ]
    return Cuadro(
        subject="población media, defunciones registradas y tasas anuales sin corregir",
        columns=columns,
        remark=None
        if years == 1
        else Markup("Las defunciones son las de {} años.").format(given(years)),
        source=view.source(*filter(None, (options.population, options.second, options.deaths))),
    )


def _curves(view: RegisteredView, sexes: list[Sex]) -> Grafico:
    panels = []
    for sex in sexes:
        closed = {
            x: m for x, m in view.series("nMx", sex).items() if x < view.result.tables[sex].open_age
        }
        series = [
            Series.by_age("Registradas", "points", view.series("registered_rate", sex), scale=1000),
            Series.by_age("De la tabla", "line", closed, scale=1000),
            Series.by_age(
                "Curva de Kannisto", "dashed", view.series("kannisto_rate", sex), scale=1000
            ),
        ]
        panels.append(Panel(series, panel_title(sex, sexes)))
    subject = "tasas de mortalidad registradas y de la tabla, por edad"
    source = view.source(view.own_source("rates", *sexes))
    return log_grafico(subject, panels, source, y_label="Tasa (por mil)")


def _intervals(view: RegisteredView, sexes: list[Sex]) -> Cuadro:
    ages = [age for age in _INTERVAL_AGES if age <= view.result.data_open_age]
    columns = [Column("Edad", labels(map(str, ages)))]
    heads = {"ex": "$e_x$", "ex_standard_error": "Error", "ex_lower": "Desde", "ex_upper": "Hasta"}
    for sex in sexes:
        columns += [
            Column(rich(head), view.cells(quantity, sex, ages, 2), SEX[sex].head)
            for quantity, head in heads.items()
        ]
    return Cuadro(
        subject="esperanza de vida, error estándar e intervalo de confianza del 95 por ciento",
        unit="Años",
        columns=columns,
        remark=Markup("Solo recoge el azar de las defunciones."),
        source=view.source(view.own_source("rates", *sexes)),
    )
