from collections.abc import Mapping
from dataclasses import replace

from markupsafe import Markup

from reporter.demography.types import Sex
from reporter.document.claims import as_printed
from reporter.document.cuadro import Column, Cuadro, labels, numbers
from reporter.document.exhibits.parts import age_stub, panel_title
from reporter.document.exhibits.pyramid import pyramid
from reporter.document.grafico import Grafico, Panel, Series
from reporter.document.spanish import SEX
from reporter.document.view import Description, View
from reporter.methods.censuses.age_quality import AgeQuality, QualityOptions

QualityView = View[QualityOptions, AgeQuality]

# The United Nations' scale starts at 100. Well under it, final digits 0 and 5 are avoided.
_WHIPPLE_CLASSES = (
    (95, ""),
    (105, "muy precisos"),
    (110, "bastante precisos"),
    (125, "aproximados"),
    (175, "deficientes"),
    (float("inf"), "muy deficientes"),
)


def describe(view: QualityView) -> Description:
    result, name = view.result, view.options.population
    source, unit = view.source(name), view.input_title(name, "")
    exhibits: dict[str, Cuadro | Grafico] = {
        "pyramid": _pyramid(view, source, unit),
        "indices": _indices(view, source, unit),
    }
    main = result.sexes[-1]
    digits = view.series("myers_percent", main)
    if digits:
        exhibits["digits"] = _digits(view, source, unit)
    if "un" in result.indices:
        exhibits["ratios"] = _ratios(view, source, unit)
    return Description(
        "La calidad de la edad declarada",
        exhibits,
        principal=["indices"],
        annexed=["ratios"] if "ratios" in exhibits else [],
        facts={
            "main": main,
            "grades": _grades(view),
            **_extreme_digits(digits),
        },
    )


def _grades(view: QualityView) -> dict[str, list[Sex]]:
    """Return the sexes in each class of Whipple's index."""
    grades: dict[str, list[Sex]] = {}
    for index in view.figs("whipple", view.result.pyramid):
        word = next(word for limit, word in _WHIPPLE_CLASSES if as_printed(index, 1) < limit)
        grades.setdefault(word, []).append(index.key.sex)
    return grades


def _extreme_digits(shares: Mapping[int, float]) -> dict[str, list[int]]:
    """Return all the digits that tie as the most frequent, and as the least."""
    printed = {digit: as_printed(share, 1) for digit, share in shares.items()}
    return {
        name: [digit for digit in printed if printed[digit] == pick(printed.values())]
        for name, pick in (("preferred", max), ("avoided", min))
    }


def _pyramid(view: QualityView, source: Markup, unit: str) -> Grafico:
    shares = {sex: view.series("population_percent", sex) for sex in view.result.pyramid}
    return replace(pyramid("pirámide de la población", shares, source), unit=unit)


def _indices(view: QualityView, source: Markup, unit: str) -> Cuadro:
    result, (first, last) = view.result, view.result.myers_ages
    names = {
        "whipple": "Whipple, de 23 a 62 años (escala de 100 a 500)",
        "myers": f"Myers, de {first} a {last} años (escala de 0 a 90)",
        "age_ratio_score": "Desviación media de las razones de edad",
        "sex_ratio_score": "Variación media de la razón de sexos",
        "age_sex_accuracy": f"Naciones Unidas, de 0 a {result.un_last_group + 4} años",
    }
    rows = [key for key in names if any(view.fig(key, sex) is not None for sex in result.sexes)]
    columns = [
        Column(SEX[x].head, numbers((view.fig(key, x) for key in rows), 1)) for x in result.sexes
    ]
    return Cuadro(
        subject="índices de calidad de la edad declarada",
        unit=unit,
        columns=[Column("Índice", labels(names[key] for key in rows)), *columns],
        source=source,
    )


def _digits(view: QualityView, source: Markup, unit: str) -> Grafico:
    panels = []
    for sex in view.result.pyramid:
        shares = view.series("myers_percent", sex).items()
        bars = [Series("", "bar", [digit, digit], [0, share - 10]) for digit, share in shares]
        panels.append(Panel(bars, panel_title(sex, view.result.pyramid), level=0))
    return Grafico(
        subject="preferencia por cada dígito final de la edad",
        unit=unit,
        panels=panels,
        x_label="Dígito final",
        y_label="Desviación del 10 por ciento",
        x_ticks=range(10),
        source=source,
    )


def _ratios(view: QualityView, source: Markup, unit: str) -> Cuadro:
    ages = list(view.series("sex_ratio"))
    columns = [age_stub(ages, last_width=5)]
    for span, quantity, decimals in (
        ("Población", "population", 0),
        ("Razón de edad", "age_ratio", 1),
    ):
        columns += [
            Column(SEX[sex].head, view.cells(quantity, sex, ages, decimals), span)
            for sex in view.result.pyramid
        ]
    columns.append(Column("Hombres por cien mujeres", view.cells("sex_ratio", "both", ages, 1)))
    return Cuadro(subject="razones de edad y de sexos", unit=unit, columns=columns, source=source)
