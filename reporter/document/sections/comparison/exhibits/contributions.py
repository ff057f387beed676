"""The cuadros and the gráfico of a decomposition."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TypeVar

import numpy as np
from markupsafe import Markup

from reporter.demography.types import Floats, Sex, is_abridged
from reporter.document.cuadro import Cell, Column, Cuadro, Exhibit, Label, labels, numbers
from reporter.document.exhibits.parts import AGE_GROUP, GROUP_AXIS, age_stub, panel_title
from reporter.document.grafico import Grafico, Panel, Series, Style
from reporter.document.spanish import SEX, capitalized, group_labels
from reporter.document.view import View
from reporter.engine.kinds import working_sexes
from reporter.methods.comparison.decomposition import Decomposition, DecompositionOptions

DecompositionView = View[DecompositionOptions, Decomposition]
E = TypeVar("E", bound=Exhibit)

# All the groups of an abridged table fit in a gráfico, and beside the text.
MOST_GROUPS = 24
_FILLS: Sequence[Style] = ("shaded", "dark", "hatched", "grey", "blank")
_HALF_BAR = 0.38
# The share of the tallest bar from which one that points the other way can be seen.
_VISIBLE = 0.03
_EFFECTS = {
    "direct_effect": "Directo",
    "indirect_effect": "Indirecto",
    "interaction_effect": "Interacción",
    "contribution": "Aporte",
}


@dataclass(frozen=True)
class Contrast:
    """`heads` name the two tables, and a note says `which` they are if that is not plain.

    `difference` is what they differ in, and `sign` says which is subtracted.
    """

    view: DecompositionView
    heads: tuple[str, str]
    difference: str
    sign: Markup
    scope: str | None
    which: Markup | None = None

    @property
    def sexes(self) -> list[Sex]:
        return working_sexes(self.view.result.sexes)

    def sex_head(self, sex: Sex) -> str:
        return SEX[sex].head if self.view.options.second else ""

    def panels(self, rows: int) -> dict[int, str]:
        """Head the rows of each sex, where one follows another."""
        return {n * rows: head for n, x in enumerate(self.sexes) if (head := self.sex_head(x))}

    def framed(self, exhibit: E, remark: str = "", signed: bool = True) -> E:
        """Date an exhibit, and say under it which table is which."""
        note = Markup(" ").join(filter(None, (self.which, self.sign if signed else "", remark)))
        return replace(exhibit, remark=note or None, scope=self.scope)

    def source(self, by_cause: bool = False) -> Markup:
        o = self.view.options
        causes = (o.first_causes, o.second_causes) if by_cause else ()
        return self.view.source(*filter(None, (o.first, o.second, *causes)))


def stages(contrast: Contrast) -> Cuadro:
    view, starts = contrast.view, contrast.view.result.stages
    rows = [*contrast.heads, *group_labels(starts), "Diferencia total"]
    columns = [Column("Concepto", labels(rows))]
    for sex in view.result.sexes:
        years = [view.fig("ex", sex, 0, side) for side in ("first", "second")]
        years += [*view.series("stage_contribution", sex).values(), view.fig("contribution", sex)]
        columns.append(Column("Años", numbers(years, 2), contrast.sex_head(sex)))
        if shares := view.series("stage_percent", sex):
            cells = numbers(
                [None, None, *shares.values(), view.fig("contribution_percent", sex)], 1
            )
            columns.append(Column("Por ciento", cells, contrast.sex_head(sex)))
    cuadro = Cuadro(
        subject=f"{contrast.difference}, por grandes grupos de edad",
        columns=columns,
        panels={0: "Esperanza de vida al nacer", 2: "Aporte de cada grupo de edad"},
        totals=[len(rows) - 1],
        source=contrast.source(),
    )
    return contrast.framed(cuadro)


def effects(contrast: Contrast) -> Cuadro:
    view, ages = contrast.view, contrast.view.result.ages
    columns = [age_stub(ages, "Total")]
    columns += [
        Column(head, view.cells(quantity, sex, [*ages, None], 3), contrast.sex_head(sex))
        for sex in contrast.sexes
        for quantity, head in _EFFECTS.items()
    ]
    cuadro = Cuadro(
        subject=f"{contrast.difference}, por edad y efecto",
        unit="Años",
        columns=columns,
        totals=[len(ages)],
        source=contrast.source(),
    )
    return contrast.framed(
        cuadro, "El aporte suma los efectos directo, indirecto y de interacción."
    )


def causes(contrast: Contrast) -> Cuadro:
    view, starts = contrast.view, contrast.view.result.stages
    names = [*_by_weight(contrast), ""]
    rows = [(sex, cause) for sex in contrast.sexes for cause in names]

    def cells(quantity: str, age: int | None, decimals: int) -> list[Cell]:
        return numbers((view.fig(quantity, sex, age, cause) for sex, cause in rows), decimals)

    columns = [
        Column("Causa", labels(_named(cause) or "Todas las causas" for _sex, cause in rows)),
        *(
            Column(head, cells("stage_contribution", age, 2), "Aporte por grupo de edad (años)")
            for age, head in zip(starts, group_labels(starts), strict=True)
        ),
        Column("Años", cells("contribution", None, 2), "Todas las edades"),
        Column("Por ciento", cells("contribution_percent", None, 1), "Todas las edades"),
    ]
    cuadro = Cuadro(
        subject=f"{contrast.difference}, por causa de muerte y edad",
        columns=[column for column in columns if any(column.cells)],
        panels=contrast.panels(len(names)),
        totals=[n for n, (_sex, cause) in enumerate(rows) if not cause],
        source=contrast.source(by_cause=True),
    )
    return contrast.framed(cuadro)


def gains(contrast: Contrast) -> Cuadro | None:
    view, sides = contrast.view, ("first_gain", "second_gain")
    names = [
        x for x in _by_weight(contrast) if any(view.figs(y, contrast.sexes, 0, x) for y in sides)
    ]
    if not names:
        return None
    columns = [
        Column(head, numbers((view.fig(side, sex, 0, x) for x in names), 2), contrast.sex_head(sex))
        for sex in contrast.sexes
        for side, head in zip(sides, contrast.heads, strict=True)
    ]
    note = Markup("Pesa mucho en el grupo abierto, donde el método exagera la ganancia.")
    rows = [Label(_named(x), note if x in view.result.overstated else None) for x in names]
    cuadro = Cuadro(
        subject="esperanza de vida al nacer que se ganaría sin cada causa de muerte",
        unit="Años",
        columns=[Column("Causa", rows), *columns],
        source=contrast.source(by_cause=True),
    )
    remark = "Las ganancias de varias causas no se suman."
    if len(names) < len(view.result.causes) or not all(x for y in columns for x in y.cells):
        remark += (
            " No se calcula la de una causa que reúne casi todas las muertes del grupo abierto."
        )
    return contrast.framed(cuadro, remark, signed=False)


def temporary(contrast: Contrast) -> Cuadro | None:
    view, limits = contrast.view, contrast.view.result.temporary_ages
    spans: dict[int | None, tuple[int, int]] = {span[0]: span for span in pairwise(limits)}
    if not spans:
        return None
    if len(spans) > 1:
        spans[None] = limits[0], limits[-1]
    rows = [(sex, age) for sex in contrast.sexes for age in spans]

    def cells(quantity: str, variant: str = "", scale: int = 1) -> list[Cell]:
        figures = (view.fig(quantity, sex, age, variant) for sex, age in rows)
        return numbers(figures, 2 if variant else 1, scale)

    lived = "Años vividos en el tramo"
    relative = f"{'Cambio relativo' if view.options.years else 'Diferencia relativa'} (por ciento)"
    columns = [
        Column("Edades exactas", [Label("De {} a {}".format(*spans[age])) for _sex, age in rows]),
        Column(contrast.heads[0], cells("temporary_ex", "first"), lived),
        Column(contrast.heads[1], cells("temporary_ex", "second"), lived),
    ]
    if view.options.years:
        columns.append(Column("Total", cells("relative_change", scale=100), relative))
        columns.append(Column("Anual", cells("annual_relative_change", scale=100), relative))
    else:
        columns.append(Column(relative, cells("relative_change", scale=100)))
    cuadro = Cuadro(
        subject="esperanzas de vida temporarias",
        columns=columns,
        panels=contrast.panels(len(spans)),
        totals=[n for n, (_sex, age) in enumerate(rows) if age is None],
        source=contrast.source(),
    )
    remark = (
        "La cifra relativa divide la diferencia por los años que le faltan a la primera columna"
        " para completar el tramo."
    )
    return contrast.framed(cuadro, remark)


def bars(contrast: Contrast) -> Grafico:
    view, ages = contrast.view, contrast.view.result.ages
    starts = list(ages)
    if len(ages) > MOST_GROUPS and len(abridged := list(filter(is_abridged, ages))) > 2:
        starts = abridged
    layers, panels = _layers(contrast), []
    for sex in contrast.sexes:
        heights = {
            label: np.add.reduceat(
                np.sum([list(view.series("contribution", sex, x).values()) for x in own], axis=0),
                np.searchsorted(ages, starts),
            )
            for label, own in layers
        }
        panels.append(Panel(list(_stacked(heights)), panel_title(sex, contrast.sexes), level=0))
    is_few = len(starts) <= 8
    ticks = range(0, len(starts), 1 + len(starts) // MOST_GROUPS)
    names = group_labels(starts) if is_few else list(map(str, starts))
    only = f", {SEX[contrast.sexes[0]].noun}" * (len(panels) == 1 and bool(view.options.second))
    grafico = Grafico(
        subject=f"{contrast.difference}, por edad{' y causa' * bool(view.result.causes)}{only}",
        panels=panels,
        per_row=1,
        tall=len(layers) > 3,
        x_label=AGE_GROUP if is_few else GROUP_AXIS,
        y_label="Aporte (años)",
        x_ticks=ticks,
        x_names=[names[tick] for tick in ticks],
        source=contrast.source(by_cause=True),
    )
    return contrast.framed(grafico, "" if is_few else "El último grupo es abierto.")


def _layers(contrast: Contrast) -> list[tuple[str, list[str]]]:
    """Return what each fill stands for. Few can be told apart, so the lesser causes share one."""
    view = contrast.view

    def area(cause: str) -> float:
        own = (view.series("contribution", sex, cause) for sex in contrast.sexes)
        return sum(abs(x) for series in own for x in series.values())

    names = sorted(view.result.causes, key=area, reverse=True) or [""]
    apart = names if len(names) <= len(_FILLS) else names[: len(_FILLS) - 1]
    rest = [(f"Las otras {len(names) - len(apart)} causas", names[len(apart) :])]
    return [(name, [name]) for name in apart] + rest * (apart != names)


def _stacked(heights: Mapping[str, Floats]) -> Iterator[Series]:
    """Pile gains upwards from zero and losses downwards, and mark what is left of them."""
    net = np.sum(list(heights.values()), axis=0)
    ends = np.zeros((2, len(net)))
    for (label, own), fill in zip(heights.items(), _FILLS, strict=False):
        for x, height in enumerate(own.tolist()):
            base = float(ends[int(height < 0), x])
            ends[int(height < 0), x] = top = base + height
            left, right = x - _HALF_BAR, x + _HALF_BAR
            yield Series(_named(label), fill, [left, right, right, left], [base, base, top, top])
    if np.abs(ends).min(axis=0).max() > _VISIBLE * np.abs(ends).max():
        yield Series("Aporte neto", "hollow", range(len(net)), net.tolist())


def _by_weight(contrast: Contrast) -> list[str]:
    def weight(cause: str) -> float:
        return sum(map(abs, contrast.view.figs("contribution", contrast.sexes, None, cause)))

    return sorted(contrast.view.result.causes, key=weight, reverse=True)


def _named(cause: str) -> str:
    """Begin with a capital, unless the first word has one."""
    return capitalized(cause) if cause.partition(" ")[0].islower() else cause
