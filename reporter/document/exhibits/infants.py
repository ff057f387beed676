"""Infant mortality from births: its cuadro, and the facts that shared/infants.html needs."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from markupsafe import Markup

from reporter.demography.types import Sex
from reporter.document.claims import Position, position
from reporter.document.cuadro import Column, Cuadro, labels, numbers
from reporter.document.figures import given
from reporter.document.spanish import SEX
from reporter.document.view import View
from reporter.methods.steps.infants import USUAL_CENSUS_RATIO
from reporter.study.tables import LiveBirths


@dataclass(frozen=True)
class InfantFacts:
    """`adjusted` are the completenesses other than 1. `census` groups the sexes by their ratio."""

    sexes: Sequence[Sex]
    adjusted: Sequence[str]
    is_split: bool
    census: dict[Position, list[Sex]]


def infant_facts(view: View[Any, Any], sexes: Sequence[Sex]) -> InfantFacts | None:
    """Return nothing for an estimate that has no births."""
    if not view.options.births:
        return None
    census: dict[Position, list[Sex]] = {}
    for ratio in view.figs("infant_census_ratio", sexes):
        census.setdefault(position(ratio, *USUAL_CENSUS_RATIO, 3), []).append(ratio.key.sex)
    shares = ("infant_completeness", "births_completeness")
    by_sex = view.table(view.options.births, LiveBirths).by_sex
    return InfantFacts(
        sexes,
        [name for name in shares if set(map(float, view.figs(name, sexes))) != {1}],
        any(sex != "both" and sex not in by_sex for sex in sexes),
        census,
    )


def infant_cuadro(view: View[Any, Any], facts: InfantFacts, *populations: str | None) -> Cuadro:
    options = view.options
    rows = [
        ("Nacimientos registrados", "births", 0, 1),
        ("Defunciones registradas de menores de un año", "infant_deaths", 0, 1),
    ]
    if facts.adjusted:
        rows += [
            ("Mortalidad infantil sin ajustar (por mil)", "registered_infant_mortality", 2, 1000),
            ("Cobertura de los nacimientos", "births_completeness", 3, 1),
            ("Cobertura de las defunciones infantiles", "infant_completeness", 3, 1),
        ]
    rows += [
        ("Mortalidad infantil de la tabla (por mil)", "infant_mortality", 2, 1000),
        ("Menores de un año según la población", "counted_infants", 0, 1),
        ("Menores de un año según los nacimientos", "expected_infants", 0, 1),
        ("Cociente entre ambos", "infant_census_ratio", 3, 1),
    ]
    columns = [Column("Concepto", labels(row[0] for row in rows))]
    for sex in facts.sexes:
        cells = (numbers([view.fig(name, sex)], *scale)[0] for _head, name, *scale in rows)
        columns.append(Column(SEX[sex].head, list(cells)))
    return Cuadro(
        subject="nacimientos, defunciones de menores de un año y mortalidad infantil",
        columns=columns,
        remark=_remark(view, facts),
        source=view.source(options.births, options.deaths, *filter(None, populations)),
    )


def _remark(view: View[Any, Any], facts: InfantFacts) -> Markup | None:
    options, data = view.options, view.context.study.data
    born, dead = (data[name].years or 1 for name in (options.births, options.deaths))
    spans = ["un año" if years == 1 else f"{given(years)} años" for years in (born, dead)]
    said = []
    if born != dead:
        said.append(f"Los nacimientos son los de {spans[0]}, y las defunciones, las de {spans[1]}.")
    elif born != 1:
        said.append(f"Los nacimientos y las defunciones son los de {spans[0]}.")
    if facts.is_split:
        ratio = given(options.sex_ratio_at_birth)
        said.append(f"Los nacimientos se repartieron a razón de {ratio} niños por cada niña.")
    return Markup(" ").join(said) or None
