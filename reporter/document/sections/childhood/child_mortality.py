from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import groupby

from markupsafe import Markup

from reporter.demography.types import SEXES, Sex
from reporter.document.cuadro import Cell, Column, Cuadro, labels, noted, numbers
from reporter.document.exhibits.parts import count_decimals
from reporter.document.figures import Figure, given, printed
from reporter.document.grafico import Grafico, Panel, Series
from reporter.document.sections.childhood.shared.words import CHILDREN
from reporter.document.spanish import FAMILY, SEX, capitalized, group_labels
from reporter.document.symbols import rich
from reporter.document.view import Description, View
from reporter.engine.kinds import working_sexes
from reporter.methods.childhood.child_mortality import ChildMortality, ChildOptions
from reporter.study.tables import Children

ChildView = View[ChildOptions, ChildMortality]

_WOMEN_AGE = "Edad de las mujeres"
_METHODS = {"brass": "el método de Brass", "sullivan": "la variante de Sullivan"}
_SOUND_AGES = (2, 3, 5)
_GUIDES = {
    "p1-p2": ("el cociente $P_1/P_2$, que vale {}", 3),
    "p2-p3": ("el cociente $P_2/P_3$, que vale {}", 3),
    "mean-age": ("la edad media de la fecundidad, de {} años", 2),
    "median-age": ("la edad mediana de la fecundidad, de {} años", 2),
}


def describe(view: ChildView) -> Description:
    options, context = view.options, view.context
    table = view.table(options.children, Children)
    holder = context.first_with(f"children {options.children}", view)
    exhibits: dict[str, Cuadro | Grafico] = {"data": _data(view, table)} if holder is view else {}
    exhibits["estimates"] = _estimates(view, holder.own_source("data"))
    if options.smoothing == "logit":
        exhibits["logits"] = _logits(view)
    elif options.smoothing == "model-level":
        exhibits["model"] = _model(view)
    if options.show_levels:
        exhibits["levels"] = _levels(view)
    if options.multipliers == "brass" and view.series("model_xq0", view.result.sexes[0]):
        exhibits["dying"] = _grafico(view)
    if view.series("fertility_rate"):
        exhibits["fertility"] = _fertility(view)
    rivals = (x for x in context.views.values() if isinstance(x.result, ChildMortality))
    alone = [*rivals] == [view]
    return Description(
        "La mortalidad en la niñez" if alone else capitalized(_METHODS[options.multipliers]),
        exhibits,
        principal=["model" if "model" in exhibits else "estimates"],
        annexed=[key for key in exhibits if key == "fertility"],
        facts={
            "apart": bool((table.women_born != table.women_surviving).any()),
            "used": view.options.used_ages,
            "sexes": working_sexes(view.result.sexes),
            "holder": holder,
            "guides": _guides(view),
            "exhibits": list(exhibits),
            "method": _METHODS[options.multipliers],
            "rule": _rule(view),
            "spread": _spread(view),
            "weak": [age for age in options.used_ages if age not in _SOUND_AGES],
            "age_given": options.fertility_age is not None
            and any(guide.endswith("age") for guide in view.result.guides),
        },
        label=_METHODS[options.multipliers][3:],
        dated_by=dict.fromkeys(exhibits, options.children)
        | ({"fertility": options.births} if options.births else {}),
        topic="La mortalidad en la niñez",
    )


def _rule(view: ChildView) -> str:
    """Say how the level was adopted. Unless all sexes share a rule, it counts as given."""
    rules = {view.options.level.or_default(x, "mean") for x in working_sexes(view.result.sexes)}
    return next((rule for rule in ("mean", "rounded") if rules == {rule}), "given")


def _spread(view: ChildView) -> Figure | None:
    """Return the widest gap between the levels of the ages used, if every sex has several."""
    sexes = working_sexes(view.result.sexes)
    spreads = view.figs("level_spread", sexes)
    return max(spreads) if len(spreads) == len(sexes) and len(view.options.used_ages) > 1 else None


def _guides(view: ChildView) -> Markup:
    """Say which guide served which women: "el cociente P2/P3, que vale 0,492"."""
    pairs = zip(view.result.guides, view.result.mother_ages, strict=True)
    runs = [(guide, [age for _guide, age in run]) for guide, run in groupby(pairs, lambda x: x[0])]
    phrases = []
    for guide, ages in runs:
        text, decimals = _GUIDES[guide]
        figure = view.fig(guide.replace("-", "_"))
        assert figure is not None
        women = f", para las mujeres de {ages[0]} a {ages[-1] + 4} años" if len(runs) > 1 else ""
        phrases.append(rich(text, printed(figure, decimals)) + women)
    return Markup(", y con ").join(phrases)


def _cuadro(
    view: ChildView, subject: str, columns: list[Column], *sources: str, unit: str = ""
) -> Cuadro:
    return Cuadro(subject=subject, unit=unit, columns=columns, source=view.source(*sources))


def _data(view: ChildView, table: Children) -> Cuadro:
    apart = (table.women_born != table.women_surviving).any()
    columns = [Column(_WOMEN_AGE, labels(group_labels(view.result.mother_ages, last_width=5)))]
    if not apart:
        columns.append(Column("Mujeres", numbers(table.women_born)))
    for span, women, counts in (
        ("Hijos nacidos vivos", table.women_born, table.born),
        ("Hijos sobrevivientes", table.women_surviving, table.surviving),
    ):
        if apart:
            columns.append(Column("Mujeres que responden", numbers(women), span))
        for sex in working_sexes(counts):
            head = "Hijos" if sex == "both" else CHILDREN[sex]
            alone = sex == "both" and not apart
            columns.append(
                Column(span if alone else head, numbers(counts[sex]), "" if alone else span)
            )
    subject = "mujeres, hijos nacidos vivos e hijos sobrevivientes, por edad de las mujeres"
    title = view.context.study.data[view.options.children].title or ""
    return _cuadro(view, subject, columns, view.options.children, unit=title)


def _stacked(view: ChildView, cells: Callable[[Sex], list[Cell]]) -> list[Cell]:
    return [cell for sex in working_sexes(view.result.sexes) for cell in cells(sex)]


def _with_panels(view: ChildView, cuadro: Cuadro) -> Cuadro:
    sexes = working_sexes(view.result.sexes)
    if len(sexes) == 1:
        return replace(cuadro, unit=SEX[sexes[0]].head)
    rows = len(cuadro.rows) // len(sexes)
    return replace(cuadro, panels={index * rows: CHILDREN[sex] for index, sex in enumerate(sexes)})


def _estimates(view: ChildView, data: Markup) -> Cuadro:
    result, options = view.result, view.options
    rows = [i for i, age in enumerate(result.mother_ages) if view.fig("multiplier", "both", age)]
    mothers, children = (
        [ages[i] for i in rows] for ages in (result.mother_ages, result.child_ages)
    )
    averaged = [row for row, age in enumerate(children) if age in view.options.used_ages]
    note = Markup("Estimación que se emplea.")

    def column(head: str, quantity: str, ages: list[int], decimals: int, span: str = "") -> Column:
        return Column(
            rich(head), _stacked(view, lambda sex: view.cells(quantity, sex, ages, decimals)), span
        )

    mean = "Promedio de hijos"
    multipliers = view.cells("multiplier", "both", mothers, 3)
    columns = [
        Column(_WOMEN_AGE, _stacked(view, lambda sex: labels(f"{x}-{x + 4}" for x in mothers))),
        column("Nacidos, $P_i$", "mean_parity", mothers, 4, mean),
        column("Vivos, $S_i$", "mean_surviving", mothers, 4, mean),
        column("$D_i$", "proportion_dead", mothers, 4),
        Column(rich("$k_i$"), _stacked(view, lambda sex: multipliers)),
        Column(rich("Edad del hijo, $x$"), _stacked(view, lambda sex: numbers(children))),
        Column(
            rich("$q(x)$"),
            _stacked(view, lambda sex: noted(view.cells("xq0", sex, children, 4), averaged, note)),
        ),
        column("$l(x)$", "survival", children, 4),
        column(f"Nivel {FAMILY[options.family]}", "level", children, 2),
    ]
    subject = f"estimación de la mortalidad en la niñez por {_METHODS[options.multipliers]}"
    return _with_panels(view, _cuadro(view, subject, columns, data, f"{options.family}-1"))


def _by_method(view: ChildView) -> str:
    several = sum(isinstance(x.result, ChildMortality) for x in view.context.views.values()) > 1
    return f" ({_METHODS[view.options.multipliers][3:]})" if several else ""


def _logits(view: ChildView) -> Cuadro:
    ages = view.options.used_ages
    heads = (
        ("$l(x)$ estimada", "survival"),
        ("$Y(x)$", "logit"),
        ("$Y_s(x)$", "standard_logit"),
        ("$l(x)$ suavizada", "smoothed_survival"),
    )
    columns = [
        Column(rich("Edad del hijo, $x$"), _stacked(view, lambda sex: labels(map(str, ages))))
    ]
    for head, quantity in heads:
        cells = _stacked(view, partial(view.cells, quantity, ages=ages, decimals=4))
        columns.append(Column(rich(head), cells))
    subject = "supervivencia en la niñez suavizada con el sistema logito" + _by_method(view)
    sources = (view.own_source("estimates"), view.options.standard or "")
    return _with_panels(view, _cuadro(view, subject, columns, *sources))


def _model(view: ChildView) -> Cuadro:
    def cells(quantity: str, decimals: int, age: int | None = None, scale: int = 1) -> list[Cell]:
        return numbers((view.fig(quantity, sex, age) for sex in SEXES), decimals, scale)

    dying, living = "Por mil", "Población estacionaria"
    digits = count_decimals(view.options.radix)
    columns = [
        Column("Sexo", labels(SEX[sex].head for sex in SEXES)),
        Column(rich("$l(2)$"), cells("smoothed_survival", 4, 2)),
        Column(rich("$q(1)$"), cells("infant_mortality", 1, scale=1000), dying),
        Column(rich("$q(5)$"), cells("under_five_mortality", 1, scale=1000), dying),
        Column(rich("$_5L_0$"), cells("nLx", digits, 0), living),
        Column(rich("$_5L_5$"), cells("nLx", digits, 5), living),
        Column(rich("$e_0$ del modelo"), cells("model_e0", 2)),
    ]
    subject = "mortalidad en la niñez según la tabla modelo adoptada" + _by_method(view)
    return _cuadro(view, subject, columns, view.own_source("estimates"), f"{view.options.family}-1")


def _levels(view: ChildView) -> Cuadro:
    ages, family = view.result.child_ages, view.options.family
    columns = [
        Column(rich("Edad del hijo, $x$"), _stacked(view, lambda sex: labels(map(str, ages)))),
        Column("Estimados", _stacked(view, partial(view.cells, "survival", ages=ages, decimals=4))),
    ]
    for level in view.options.show_levels or ():
        cells = partial(view.cells, "survival", ages=ages, decimals=4, variant=f"level {level:g}")
        columns.append(
            Column(f"Nivel {given(level)}", _stacked(view, cells), f"Modelo {FAMILY[family]}")
        )
    subject = "sobrevivientes estimados y sobrevivientes de varias tablas modelo"
    return _with_panels(
        view, _cuadro(view, subject, columns, view.own_source("estimates"), f"{family}-1")
    )


def _grafico(view: ChildView) -> Grafico:
    panels, sexes = [], working_sexes(view.result.sexes)
    ages = list(view.series("xq0", sexes[0]))
    for sex in sexes:
        xq0 = view.series("xq0", sex)
        used = {age: q for age, q in xq0.items() if age in view.options.used_ages}
        rest = {age: q for age, q in xq0.items() if age not in used}
        model = f"Modelo {FAMILY[view.options.family]} del nivel correspondiente"
        series = [
            Series.by_age("Estimaciones empleadas", "points", used, scale=1000),
            Series.by_age("Otras estimaciones", "hollow", rest, scale=1000),
            Series.by_age(model, "line", view.series("model_xq0", sex), scale=1000),
        ]
        panels.append(Panel(series, CHILDREN[sex] if len(sexes) > 1 else ""))
    return Grafico(
        subject="probabilidad de morir desde el nacimiento hasta cada edad" + _by_method(view),
        panels=panels,
        x_label="Edad del hijo (años)",
        x_ticks=ages if max(ages) <= 5 else (),
        y_label="Probabilidad de morir (por mil)",
        from_zero=True,
        source=view.source(view.own_source("estimates"), f"{view.options.family}-1"),
    )


def _fertility(view: ChildView) -> Cuadro:
    ages = list(view.series("fertility_rate"))
    columns = [
        Column(_WOMEN_AGE, labels(group_labels(ages, last_width=5))),
        Column("Mujeres", view.cells("women", "both", ages, 0)),
        Column("Nacimientos", view.cells("births", "both", ages, 0)),
        Column("Tasa de fecundidad", view.cells("fertility_rate", "both", ages, 4)),
    ]
    subject = "nacimientos del último año y tasas de fecundidad, por edad de las mujeres"
    return _cuadro(view, subject, columns, view.options.births or "", view.options.children)
