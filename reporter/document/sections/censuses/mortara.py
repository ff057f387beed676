from markupsafe import Markup

from reporter.demography.types import Sex
from reporter.document.cuadro import Column, Cuadro, noted
from reporter.document.exhibits import life_tables
from reporter.document.exhibits.parts import age_stub, panel_title
from reporter.document.figures import given
from reporter.document.grafico import Grafico, Panel, Series, Style
from reporter.document.spanish import FAMILY, SEX, count
from reporter.document.symbols import rich
from reporter.document.view import Description, View
from reporter.methods.censuses.mortara import MortaraOptions, MortaraTables

MortaraView = View[MortaraOptions, MortaraTables]

_LABEL = "método de Mortara"
_LEVEL_STYLES: tuple[Style, ...] = ("dotted", "faint", "dashed")


def describe(view: MortaraView) -> Description:
    sexes = list(view.result.freehand)
    ratios = {f"ratios-{sex}": _ratios(view, sex) for sex in sexes}
    source = view.source(view.own_source(*ratios), view.options.childhood)
    exhibits = life_tables.life_table_cuadros(view, source, _LABEL) | ratios
    exhibits["curves"] = _curves(view, sexes)
    exhibits["dying"] = life_tables.dying_grafico(view, _LABEL)
    return Description(
        "La tabla de mortalidad según el método de Mortara",
        exhibits,
        principal=list(view.result.tables),
        facts={**life_tables.life_table_facts(view), **_facts(view, sexes), "ratios": list(ratios)},
        label=_LABEL,
        topic="El método de Mortara",
    )


def _facts(view: MortaraView, sexes: list[Sex]) -> dict[str, object]:
    """`contrasted` are the sexes whose level was chosen beside one found in the same family."""
    evidence = view.other(view.options.ogive or "")
    same_family = evidence is not None and evidence.result.family == view.result.family
    found = evidence.result.adult_level if evidence and same_family else {}
    chosen = [sex for sex in sexes if view.options.level.get(sex)]
    return {
        "chosen": chosen,
        "taken": [sex for sex in sexes if sex not in chosen],
        "contrasted": [sex for sex in chosen if sex in found],
        "evidence": evidence,
        "same_family": same_family,
        "drawn": {sex: ages for sex, ages in view.result.freehand.items() if ages},
    }


def _ratios(view: MortaraView, sex: Sex) -> Cuadro:
    options, span = view.options, view.result.span
    observed, adopted = (list(view.series(x, sex)) for x in ("observed_ratio", "adopted_ratio"))
    ages = sorted({*observed, *adopted})
    whole = Markup("Grupo abierto, de {} años y más.")
    freehand = Markup("Valor fijado a mano alzada por el analista.")
    ends = {"observed": observed[-1], "model": adopted[-1]}

    def column(head: str, quantity: str, group: str, end: int) -> Column:
        rows = [ages.index(end)] if end < ages[-1] else []
        cells = noted(view.cells(quantity, sex, ages, 5), rows, whole.format(end))
        return Column(head, cells, group)

    final = column("Adoptadas", "adopted_ratio", "", ends["model"])
    marked = noted(final.cells, map(ages.index, view.result.freehand[sex]), freehand)
    return Cuadro(
        subject=f"relaciones de supervivencia observadas y adoptadas de {SEX[sex].people}"
        + (f" ({view.qualified(_LABEL)})" if options.label or view.qualifier else ""),
        columns=[
            age_stub(ages),
            column(f"De {count(span)} años", "observed_ratio", "Observadas", ends["observed"]),
            column("Quinquenales", "observed_ratio_5", "Observadas", ends["observed"]),
            column(f"Modelo {FAMILY[view.result.family]}", "model_ratio", "", ends["model"]),
            Column("Adoptadas", marked),
        ],
        remark=rich(
            "La primera relación del modelo es la del nivel de la niñez. La última adoptada es"
            f" $T_{{{options.open_age}}}/T_{{{options.open_age - 5}}}$."
        ),
        source=view.source(options.observed, options.childhood, f"{view.result.family}-1"),
    )


def _curves(view: MortaraView, sexes: list[Sex]) -> Grafico:
    def closed(quantity: str, sex: Sex) -> dict[int, float]:
        return dict(list(view.series(quantity, sex).items())[:-1])

    # Each ratio stands at the mean age of its cohort over the years that it covers.
    observed_age, model_age = 2.5 + view.result.span / 2, 5
    panels = []
    for sex in sexes:
        series = [
            Series.by_age("Observadas", "points", closed("observed_ratio_5", sex), observed_age),
            Series.by_age("Adoptadas", "line", closed("adopted_ratio", sex), model_age),
        ]
        for level, style in zip(view.options.show_levels or (), _LEVEL_STYLES, strict=False):
            model = view.series("model_ratio", sex, f"level {level:g}")
            series.append(Series.by_age(f"Nivel {given(level)}", style, model, model_age))
        panels.append(Panel(series, panel_title(sex, sexes), level=1))
    return Grafico(
        subject="relaciones de supervivencia quinquenales observadas y adoptadas",
        panels=panels,
        x_label="Edad media de la cohorte (años)",
        y_label="Relación de supervivencia",
        source=view.source(
            view.own_source(*(f"ratios-{sex}" for sex in sexes)),
            *([f"{view.result.family}-1"] if view.options.show_levels else []),
        ),
    )
