"""Standard life tables: shipped, generated from a model, or the study's own."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from reporter.constants import Constants
from reporter.demography.life_table import LifeTable
from reporter.demography.logit import group_survival
from reporter.demography.types import SEXES, Sex, Survival
from reporter.engine.standard_names import FORMS, CoaleDemenyName, generated
from reporter.errors import Place


def is_published(name: str, constants: Constants, place: Place, is_the_studys: bool) -> bool:
    """Say whether a name is that of a generated or a shipped standard.

    A study could use the forms of the UN's tables before they were standards, and so still may.
    """
    model = generated(name)
    if model is None or (is_the_studys and not isinstance(model, CoaleDemenyName)):
        return name in constants.standard_names
    model.check(constants, place)
    return True


def examples(constants: Constants) -> list[str]:
    """Return the shipped standards, and a name of each form that is generated."""
    return [*constants.standard_names, *(form.example for form in FORMS)]


@dataclass(frozen=True)
class Standard:
    """Survival at exact ages and by group. `fixed_sex` is a sex that the name itself chose."""

    name: str
    exact: Mapping[Sex, Survival]
    grouped: Mapping[Sex, Survival]
    fixed_sex: Sex | None = None
    unproven: Mapping[Sex, list[int]] = field(default_factory=dict)

    @classmethod
    def from_survivors(cls, name: str, exact: Mapping[Sex, Survival]) -> Self:
        return cls(name, exact, {sex: group_survival(curve) for sex, curve in exact.items()})

    @classmethod
    def from_life_tables(
        cls, name: str, exact: Mapping[Sex, Survival], tables: Mapping[Sex, LifeTable]
    ) -> Self:
        return cls(name, exact, {sex: _own_groups(table) for sex, table in tables.items()})

    @classmethod
    def published(cls, name: str, constants: Constants) -> Self:
        """Return a generated or a shipped standard."""
        if model := generated(name):
            made = {x: model.tables(constants, x) for x in ([model.sex] if model.sex else SEXES)}
            return cls(
                name,
                {sex: survival for sex, (survival, _table) in made.items()},
                {sex: _own_groups(table) for sex, (_survival, table) in made.items()},
                model.sex,
            )
        exact, unproven = {}, {}
        for sex in SEXES:
            if (rows := constants.standard(name).where(sex=sex)).rows:
                curve = Survival(rows.column("age").astype(np.int64), rows.column("lx"))
                exact[sex] = curve.where(curve.ages > 0)
                unproven[sex] = curve.ages[rows.unproven].tolist()
        return replace(cls.from_survivors(name, exact), unproven=unproven)


def _own_groups(table: LifeTable) -> Survival:
    groups = table.in_five_year_groups()
    return Survival(groups.ages[:-1], groups.nLx[:-1] / (5 * groups.radix), grouped=True)
