"""A life table beside one outside source: by age, and the source's years that were taken."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from markupsafe import Markup

from reporter.demography.types import SEXES, is_abridged
from reporter.document.cuadro import Column, Cuadro, Label, labels, numbers
from reporter.document.exhibits.parts import AGE_GROUP, GROUP_AXIS, SEX_STYLES
from reporter.document.grafico import Grafico, Panel, Series
from reporter.document.spanish import SEX, group_label
from reporter.document.view import View
from reporter.engine.kinds import working_sexes
from reporter.methods.comparison.projection_comparison import Comparison
from reporter.methods.comparison.steps.by_age import ByAge
from reporter.methods.comparison.steps.comparison_options import ComparisonOptions
from reporter.methods.comparison.steps.sources import Source

_SUBJECTS = {"nqx": "probabilidades de morir", "nMx": "tasas de mortalidad"}
_FEWEST_POINTS = 3


@dataclass(frozen=True)
class Beside:
    """`ours` and `theirs` are heads, and `both` names the two tables after "según"."""

    view: View[ComparisonOptions, Comparison]
    name: str
    source: Source
    ours: str
    theirs: str
    of_theirs: str
    both: str
    their_source: list[str]
    decimals: int
    scope: str | None

    @property
    def credit(self) -> Markup:
        return self.view.source(self.view.result.own.name, *self.their_source)


def exhibits(beside: Beside, by_age: ByAge | None) -> dict[str, Cuadro | Grafico]:
    found = (
        _years(beside),
        _dying(beside, by_age) if by_age else None,
        _ratios(beside, by_age) if by_age else None,
        _living(beside),
    )
    dated = [x and replace(x, scope=x.scope or beside.scope) for x in found]
    return {key: x for key, x in zip(_keys(beside.name), dated, strict=True) if x}


def keys_among(name: str, shown: Collection[str]) -> list[str | None]:
    """Return the key of each exhibit that a source may have, or None if it lacks it."""
    return [key if key in shown else None for key in _keys(name)]


def _keys(name: str) -> list[str]:
    return [f"{key}-{name}" for key in ("years", "dying", "ratios", "living")]


def _years(beside: Beside) -> Cuadro | None:
    view, years = beside.view, list(beside.source.weights)
    if len(years) < 2:
        return None
    variants = [*(f"{beside.name} {x}" for x in years), beside.name]
    quantities = {x: "ex" if x == beside.name else "period_ex" for x in variants}
    by_sex = {sex: [view.fig(quantities[x], sex, 0, x) for x in variants] for sex in SEXES}
    levels = [
        Column(SEX[sex].head, numbers(own, beside.decimals), "Esperanza de vida al nacer (años)")
        for sex, own in by_sex.items()
        if None not in own
    ]
    are_years = all(x.first == x.last for x in years)
    return Cuadro(
        subject=f"{'años' if are_years else 'períodos'} tomados {beside.of_theirs}",
        columns=[
            Column("Año" if are_years else "Período", labels([*map(str, years), "Valor medio"])),
            Column("Peso", numbers((view.fig("weight", variant=x) for x in variants), 3)),
            *levels,
        ],
        totals=[len(years)],
        scope=f"{view.context.study.report.place}, {beside.source.date}",
        source=view.source(*beside.their_source),
    )


def _dying(beside: Beside, by_age: ByAge) -> Cuadro:
    view, quantity = beside.view, by_age.quantity
    columns = [Column(AGE_GROUP, labels(map(group_label, by_age.groups)))]
    note = Markup("Primera cifra dividida por la segunda, antes de redondearlas.")
    for sex in working_sexes(by_age.sexes):
        for head, own in ((beside.ours, f"estimated_{quantity}"), (beside.theirs, quantity)):
            figures = (view.fig(own, sex, x.start, beside.name) for x in by_age.groups)
            columns.append(Column(head, numbers(figures, 2, 1000), SEX[sex].head))
        ages = [group.start for group in by_age.groups]
        ratios = view.cells(f"{quantity}_ratio", sex, ages, 2, beside.name)
        columns.append(Column("Razón", ratios, SEX[sex].head, note))
    return Cuadro(
        subject=f"{_SUBJECTS[quantity]} por edad según {beside.both}",
        unit="Por mil",
        columns=columns,
        source=beside.credit,
    )


def _ratios(beside: Beside, by_age: ByAge) -> Grafico | None:
    view, quantity = beside.view, f"{by_age.quantity}_ratio"
    series = [
        Series.by_age(SEX[sex].head, SEX_STYLES[sex], ratios)
        for sex in working_sexes(by_age.sexes)
        if (ratios := view.series(quantity, sex, beside.name))
    ]
    if not series:
        return None
    subject = _SUBJECTS[by_age.quantity]
    return Grafico(
        subject=f"{subject} estimadas, divididas por las {beside.of_theirs}, por edad",
        panels=[Panel(series, level=1)],
        x_label=GROUP_AXIS,
        y_label="Razón",
        remark=Markup(
            "Sobre la línea del 1, la mortalidad estimada supera a la de la otra fuente."
        ),
        source=view.source(view.own_source(f"dying-{beside.name}")),
    )


def _living(beside: Beside) -> Cuadro | None:
    view = beside.view
    differences = {sex: view.series("ex_difference", sex, beside.name) for sex in SEXES}
    sexes = working_sexes([sex for sex in SEXES if differences[sex]])
    ages = sorted({age for sex in sexes for age in differences[sex] if is_abridged(age)})
    if len(ages) < _FEWEST_POINTS:
        return None
    columns = [Column("Edad exacta", [Label(str(age)) for age in ages])]
    for sex in sexes:
        columns += [
            Column(head, view.cells(quantity, sex, ages, decimals, variant), SEX[sex].head)
            for head, quantity, decimals, variant in (
                (beside.ours, "ex", 2, ""),
                (beside.theirs, "ex", beside.decimals, beside.name),
                ("Diferencia", "ex_difference", beside.decimals, beside.name),
            )
        ]
    return Cuadro(
        subject=f"esperanza de vida por edad según {beside.both}",
        unit="Años",
        columns=columns,
        source=beside.credit,
    )
