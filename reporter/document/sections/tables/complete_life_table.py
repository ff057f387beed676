from dataclasses import replace
from typing import Any

from markupsafe import Markup

from reporter.demography.types import Sex
from reporter.document.claims import position
from reporter.document.cuadro import Column, Cuadro, labels, numbers
from reporter.document.exhibits import life_tables
from reporter.document.exhibits.correction import correction_facts, correction_of
from reporter.document.exhibits.infants import infant_cuadro, infant_facts
from reporter.document.exhibits.parts import AGE_AXIS, log_grafico, panel_title
from reporter.document.figures import given
from reporter.document.grafico import Grafico, Panel, Series
from reporter.document.spanish import SEX
from reporter.document.view import Description, View
from reporter.engine.kinds import working_sexes
from reporter.methods.tables.complete_life_table import (
    ABRIDGED,
    CompleteTables,
    GraduatedTables,
)
from reporter.methods.tables.steps.complete_options import CompleteOptions
from reporter.methods.tables.steps.old_ages import EARLY_EXTENSION, USUAL_SLOPES

CompleteView = View[CompleteOptions, CompleteTables]
Exhibits = dict[str, Cuadro | Grafico]

_COMPARED_AGES = (0, 5, 15, 40, 60, 70, 80)
# With some 80 degrees of freedom, chance alone hardly ever gives this much.
_OVERDISPERSED = 1.5


def describe(view: CompleteView) -> Description:
    result, sexes = view.result, working_sexes(view.result.tables)
    if isinstance(result, GraduatedTables):
        is_corrected = any(x.is_corrected for x in result.registration.values())
        label = "registro ajustado y graduado" if is_corrected else "registro graduado"
        source, exhibits, facts = _of_a_register(view, sexes)
    else:
        label = "grupos desagregados"
        source, exhibits, facts = _of_a_table(
            view, sexes, view.context.views[view.options.life_table or ""]
        )
    exhibits |= life_tables.life_table_cuadros(view, source, label)
    exhibits["dying"] = life_tables.dying_grafico(view, label)
    abridged = {f"abridged-{sex}": _abridged(view, sex, label) for sex in result.tables}
    exhibits["ratios"] = life_tables.ratios_cuadro(
        view, label, view.source(view.own_source(*result.tables))
    )
    counts = [key for key in exhibits if key.startswith("rates-")]
    return Description(
        "Las tablas completas de mortalidad"
        if len(sexes) > 1
        else "La tabla completa de mortalidad",
        exhibits | abridged,
        principal=list(result.tables),
        essential=list(result.tables),
        annexed=[*counts, *abridged, "ratios"],
        facts={
            **life_tables.life_table_facts(view, before=result.extension.start),
            **_old_age_facts(view, sexes),
            **facts,
            "abridged_tables": list(abridged),
            "counts": counts,
        },
        label=label,
        topic="La tabla desagregada" if view.options.life_table else "La tabla graduada",
    )


def _of_a_register(
    view: CompleteView, sexes: list[Sex]
) -> tuple[Markup, Exhibits, dict[str, object]]:
    options, infants = view.options, infant_facts(view, sexes)
    exhibits: Exhibits = {f"rates-{sex}": _rates(view, sex) for sex in sexes}
    counts = view.own_source(*exhibits)
    if infants:
        exhibits["infants"] = infant_cuadro(view, infants, options.population)
    # A brief chapter prints no counts to cite.
    data = filter(None, (options.population, options.deaths, options.births))
    estimates = [x for x in map(options.completeness.get, sexes) if isinstance(x, str)]
    source = view.source(*(data if view.brief else [view.own_source(*exhibits)]), *estimates)
    registered = {
        sex: Series.by_age("Registradas", "dots", view.series("registered_rate", sex), scale=1000)
        for sex in sexes
    }
    curves = _curves(view, registered, "registradas", counts)
    remark = Markup("Las tasas registradas no llevan el ajuste por cobertura.")
    exhibits["curves"] = replace(curves, remark=remark) if _is_adjusted(view, sexes) else curves
    exhibits["departures"] = _departures(view, sexes, counts)
    dispersions = view.figs("dispersion", sexes)
    separations = {sex: options.infant_separation.get(sex) for sex in sexes}
    facts = {
        **correction_facts(view, sexes, 1 if infants else 0),
        "infants": infants,
        "original": None,
        "set_smoothing": [x for x in sexes if options.smoothing_parameter.get(x)],
        "scattered": [
            x.key.sex for x in dispersions if position(x, 0, _OVERDISPERSED, 1) == "above"
        ],
        "no_infant_deaths": [x for x in sexes if not (infants or view.fig("deaths", x, 0))],
        "set_separation": [sex for sex, x in separations.items() if x is not None],
        "uncorrected": view.figs("ex_uncorrected", sexes, 0),
    }
    return source, exhibits, facts


def _of_a_table(
    view: CompleteView, sexes: list[Sex], original: View[Any, Any]
) -> tuple[Markup, Exhibits, dict[str, object]]:
    steps = {}
    for sex in sexes:
        table = original.result.tables[sex]
        x = [age for age in table.ages.tolist() for _side in range(2)][1:-1]
        y = [1000 * rate for rate in table.nMx[:-1].tolist() for _side in range(2)]
        # The rate of a single year is drawn at its age, which is half a year short of its middle.
        steps[sex] = Series("De la tabla de partida", "pale", [max(age - 0.5, 0) for age in x], y)
    name = original.estimate.name
    exhibits: Exhibits = {
        "curves": _curves(view, steps, "de la tabla de partida", name),
        "differences": _differences(view, sexes, original),
    }
    facts = {
        "original": original,
        "was_complete": table.is_complete,
        "is_split": "family" not in view.estimate.unused,
    }
    return view.source(name), exhibits, facts


def _old_age_facts(view: CompleteView, sexes: list[Sex]) -> dict[str, object]:
    extension = view.result.extension
    first, last = extension.fitted[0], extension.fitted[-1]
    return {
        "start": extension.start,
        "is_range": len(extension.fitted) == last - first + 1,
        "is_early": extension.start < EARLY_EXTENSION,
        "slope_is": position(view.figs("kannisto_d", sexes), *USUAL_SLOPES, 3),
    }


def _abridged(view: CompleteView, sex: Sex, label: str) -> Cuadro:
    table = view.result.tables[sex].abridged()
    subject = f"{life_tables.subject_of(table, sex)} derivada de la completa"
    source = view.source(view.own_source(sex))
    return life_tables.life_table_cuadro(
        view, sex, table, subject + life_tables.distinction(view, label), source, variant=ABRIDGED
    )


def _is_adjusted(view: CompleteView, sexes: list[Sex]) -> bool:
    return correction_of(view.figs("completeness", sexes)) != "none"


def _rates(view: CompleteView, sex: Sex) -> Cuadro:
    options, ages = view.options, list(view.series("population", sex))
    columns = [
        life_tables.single_ages(ages),
        Column("Población", view.cells("population", sex, ages, 0)),
        Column("Defunciones", view.cells("deaths", sex, ages, 0)),
    ]
    for head, quantity in (("Registrada", "registered_rate"), ("Graduada", "graduated_rate")):
        rates = numbers((view.fig(quantity, sex, age) for age in ages), 2, 1000)
        columns.append(Column(head, rates, "Tasa por mil"))
    years, said = view.context.study.data[options.deaths or ""].years or 1, []
    if years != 1:
        said.append(f"Las defunciones son las de {given(years)} años.")
    if _is_adjusted(view, [sex]):
        said.append("Solo la tasa graduada lleva el ajuste por cobertura.")
    if options.births:
        said.append("La tasa graduada de la edad 0 es la que resulta de los nacimientos.")
    return Cuadro(
        subject=f"población media, defunciones y tasas anuales de {SEX[sex].people}, por edad",
        columns=columns,
        remark=Markup(" ").join(said) or None,
        source=view.source(*filter(None, (options.population, options.deaths))),
        folded=True,
    )


def _curves(view: CompleteView, observed: dict[Sex, Series], which: str, source: str) -> Grafico:
    start, panels = view.result.extension.start, []
    for sex, points in observed.items():
        rates = dict(list(view.series("nMx", sex).items())[:-1])
        own = {age: m for age, m in rates.items() if age < start}
        curve = {age: m for age, m in rates.items() if age >= start - 1} if start in rates else {}
        series = [
            points,
            Series.by_age("De la tabla completa", "line", own, scale=1000),
            Series.by_age("Curva de Kannisto", "dashed", curve, scale=1000),
        ]
        if curve:
            ends = [1000 * min(m for m in rates.values() if m > 0), 1000 * max(rates.values())]
            series.append(Series("Comienzo de la curva", "dotted", [start, start], ends))
        panels.append(Panel(series, panel_title(sex, observed)))
    return log_grafico(
        f"tasas de mortalidad {which} y de la tabla completa, por edad",
        panels,
        view.source(view.own_source(*observed), source),
        x_label=AGE_AXIS,
        y_label="Tasa anual (por mil)",
        per_row=1,
    )


def _departures(view: CompleteView, sexes: list[Sex], source: Markup) -> Grafico:
    panels = [
        Panel(
            [Series.by_age("", "zigzag", view.series("graduation_ratio", sex))],
            panel_title(sex, sexes),
            level=1,
        )
        for sex in sexes
    ]
    adjusted = Markup("Las dos tasas llevan el ajuste por cobertura.")
    return Grafico(
        subject="razón entre la tasa sin graduar y la graduada, por edad",
        panels=panels,
        x_label=AGE_AXIS,
        y_label="Razón",
        remark=adjusted if _is_adjusted(view, sexes) else None,
        source=view.source(source),
    )


def _differences(view: CompleteView, sexes: list[Sex], original: View[Any, Any]) -> Cuadro:
    ages = [x for x in _COMPARED_AGES if len(view.figs("ex_difference", sexes, x)) == len(sexes)]
    columns = [Column("Edad", labels(map(str, ages)))]
    for sex in sexes:
        columns += [
            Column("De partida", original.cells("ex", sex, ages, 2), SEX[sex].head),
            Column("Completa", view.cells("ex", sex, ages, 2), SEX[sex].head),
            Column("Diferencia", view.cells("ex_difference", sex, ages, 2), SEX[sex].head),
        ]
    return Cuadro(
        subject="esperanza de vida según la tabla de partida y la completa",
        unit="Años",
        columns=columns,
        remark=Markup("La diferencia, segunda menos primera, se calculó antes de redondear."),
        source=view.source(original.estimate.name, view.own_source(*sexes)),
    )
