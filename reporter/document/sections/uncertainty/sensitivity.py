import re
from dataclasses import dataclass

from markupsafe import Markup

from reporter.document.claims import direction
from reporter.document.cuadro import Column, Cuadro, labels, noted, numbers
from reporter.document.figures import Figure, given
from reporter.document.grafico import Grafico, Panel, Series
from reporter.document.spanish import FAMILY, NBSP, PATTERN, SEX
from reporter.document.symbols import rich
from reporter.document.view import Description, View
from reporter.engine.kinds import working_sexes
from reporter.methods.uncertainty.sensitivity import (
    Listed,
    Sensitivity,
    SensitivityOptions,
    Variant,
)
from reporter.numerals import spanish_marks

SensitivityView = View[SensitivityOptions, Sensitivity]

# Quantity, age, head, title and unit, decimals and scale.
_UNMOVED = 0.005
_EFFECTS = (
    ("ex", 0, "$e_0$ (años)", "Esperanza de vida", "Años", 2, 1),
    ("xq0", 5, "$_5q_0$ (por mil)", "Muerte antes de los 5", "Por mil", 1, 1000),
    ("q_15_60", None, "$_{45}q_{15}$ (por mil)", "Muerte de los 15 a los 60", "Por mil", 1, 1000),
)
_FAMILIES: dict[str, str] = {
    **{str(key): name for key, name in FAMILY.items()},
    **{key: f"Patrón {name}" for key, name in PATTERN.items()},
}
_FACTORS = {
    "standard": "Estándar",
    "family": "Familia del modelo",
    "ages": "Edades del ajuste",
    "coverage": "Cobertura censal",
}


@dataclass(frozen=True)
class Effect:
    """What a variant is, as a noun phrase, and what it does to e0."""

    phrase: Markup
    effect: Figure


def describe(view: SensitivityView) -> Description:
    result, groups = view.result, _groups(view)
    effects = [(x, found) for x in result.applied if (found := _effect(view, x))]
    raised = [found for x, found in effects if x.factor == "coverage" and x.scale > 1]
    return Description(
        "La sensibilidad de los resultados",
        {"effects": _cuadro(view, groups), "ranges": _ranges(view, groups)},
        principal=["effects"],
        facts={
            "sexes": working_sexes(result.sexes),
            "has_adults": bool(view.figs("q_15_60", result.sexes)),
            "largest": max((x for _v, x in effects), key=lambda x: abs(x.effect), default=None),
            "census": raised[-1] if raised else None,
            "refused": _phrases(view, [variant for variant, _why in result.refused]),
        },
    )


def _effect(view: SensitivityView, variant: Variant) -> Effect | None:
    """Return the effect on the sex that it moves most, as the cuadro has them, if it shows."""
    figures = view.figs("ex_difference", working_sexes(view.result.sexes), 0, variant.name)
    largest = max(figures, key=abs, default=None)
    if largest is None or direction(largest, 2) == "level":
        return None
    return Effect(_phrase(view, variant), largest)


def _phrases(view: SensitivityView, variants: list[Variant]) -> list[Markup]:
    """Name some variants, with all the standards in one phrase."""
    standards = [x for x in variants if x.factor == "standard"]
    others = [_phrase(view, x) for x in variants if x.factor != "standard"]
    if len(standards) < 2:
        return [*(_phrase(view, x) for x in standards), *others]
    names = "; ".join(_label(view, x) for x in standards)
    return [Markup("algunos estándares ({})").format(names), *others]


def _phrase(view: SensitivityView, variant: Variant) -> Markup:
    match variant.factor:
        case "standard":
            return Markup("el uso {} como estándar").format(view.input_phrase(variant.value).of)
        case "family" if variant.value in PATTERN:
            return Markup("el uso del {}").format(_lowered(_label(view, variant)))
        case "family":
            return Markup("el uso de la familia {}").format(_label(view, variant))
        case "ages":
            place = view.context.views[variant.subject].section.of
            return Markup("la supresión de la selección de edades {}").format(place)
        case "coverage":
            return Markup("un {} de un {} por ciento en {}").format(
                "aumento" if variant.scale > 1 else "descenso",
                given(view.options.coverage),
                view.context.data[variant.subject].phrase.the,
            )
    label, factor = _label(view, variant), _lowered(_factor(view, variant))
    if re.fullmatch(r"Alternativa \d+", label):
        return Markup("la {} ({})").format(label.lower(), factor)
    is_number = re.fullmatch(r"−?[\d\s,]+", label)
    return Markup("el valor {} ({})" if is_number else "la opción «{}» ({})").format(label, factor)


def _lowered(title: str) -> str:
    return title[:1].lower() + title[1:]


def _factor(view: SensitivityView, variant: Variant) -> str:
    if not isinstance(variant.factor, Listed):
        return _FACTORS[variant.factor]
    options = view.context.outcome.plan.steps[variant.subject].options
    meaning = options.meaning(variant.factor.option).text("es")
    return variant.factor.title or re.split(r" \(|:|, o ", meaning)[0]


def _label(view: SensitivityView, variant: Variant) -> str:
    match variant.factor:
        case "standard":
            return view.input_title(variant.value)
        case "family":
            return _FAMILIES[variant.value]
        case "ages":
            return Markup("Sin la selección {}").format(
                view.context.views[variant.subject].section.of
            )
        case "coverage":
            return f"{view.input_title(variant.subject)}, {spanish_marks(variant.value)}{NBSP}%"
        case Listed() as listed:
            return variant.value if listed.labels else _unlabelled(view, variant, listed)


def _unlabelled(view: SensitivityView, variant: Variant, listed: Listed) -> str:
    """A number speaks for itself, and a table has a title. Any other value is a key of ours."""
    value = variant.changes[listed.estimate][listed.option]
    if isinstance(value, int | float) and not isinstance(value, bool):
        return given(value)
    if isinstance(value, str) and (value in view.context.data or view.other(value)):
        return view.input_title(value)
    return f"Alternativa {listed.values.index(value) + 1}"


def _groups(view: SensitivityView) -> dict[str, list[Variant]]:
    groups: dict[str, list[Variant]] = {}
    for variant in view.result.applied:
        groups.setdefault(_factor(view, variant), []).append(variant)
    return groups


def _cuadro(view: SensitivityView, groups: dict[str, list[Variant]]) -> Cuadro:
    variants = [variant for group in groups.values() for variant in group]
    stub = labels(["Valor estimado", *(_label(view, variant) for variant in variants)])
    matched = [n for n, x in enumerate(variants, start=1) if x.name in view.result.matched]
    note = Markup(
        "Se compara con una base calculada con sus mismos grupos de edad y su mismo cierre."
    )
    columns = [Column("Variante", noted(stub, matched, note))]
    for quantity, age, head, _title, _unit, decimals, scale in _EFFECTS:
        for sex in working_sexes(view.result.sexes):
            effects = (view.fig(f"{quantity}_difference", sex, age, x.name) for x in variants)
            cells = numbers([view.fig(quantity, sex, age), *effects], decimals, scale)
            columns += [Column(SEX[sex].head, cells, rich(head))] if cells[0] else []
    return Cuadro(
        subject="efecto de cada variante sobre los indicadores principales",
        unit="Diferencia con el valor estimado",
        columns=columns,
        panels={1 + variants.index(group[0]): title for title, group in groups.items()},
        source=view.source(view.options.life_table),
    )


def _ranges(view: SensitivityView, groups: dict[str, list[Variant]]) -> Grafico:
    sex = view.result.sexes[-1]
    panels: list[Panel] = []
    for quantity, age, _head, title, unit, _decimals, scale in _EFFECTS:
        if (base := view.fig(quantity, sex, age)) is None:
            continue
        series = []
        for row, group in enumerate(groups.values()):
            effects = (view.fig(f"{quantity}_difference", sex, age, x.name) for x in group)
            values = [scale * (base + effect) for effect in effects if effect is not None]
            ends = [min([scale * base, *values]), max([scale * base, *values])]
            series += [
                Series("", "pale", ends, [row] * 2),
                Series("", "points", values, [row] * len(values)),
            ]
        # A figure that nothing moves, such as a childhood that is kept, has no axis to draw.
        if not panels or any(abs(x - scale * base) > _UNMOVED for one in series for x in one.x):
            panels.append(Panel(series, title, level=scale * base, y_label=unit))
    return Grafico(
        subject=f"recorrido de los indicadores de {SEX[sex].people} al variar cada supuesto",
        unit="La línea vertical es el valor estimado",
        panels=panels,
        x_label="",
        y_label="",
        per_row=3,
        rows=list(groups),
        source=view.source(view.options.life_table),
    )
