"""Standard life tables: shipped, generated from a model, or the study's own."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from reporter.constants import Constants
from reporter.demography.coale_demeny import FAMILIES, LEVELS, FamilyName
from reporter.demography.life_table import LifeTable
from reporter.demography.logit import group_survival
from reporter.demography.types import SEXES, Sex, Survival
from reporter.errors import InputError, Place
from reporter.messages import _

_MODEL_NAME = re.compile(rf"({'|'.join(FAMILIES)})(?:-({'|'.join(SEXES)}))?-(\d+(?:\.\d+)?)")


@dataclass(frozen=True)
class ModelName:
    """`west-15`, `south-12.5`, or `west-male-15`, which serves every sex."""

    family: FamilyName
    sex: Sex | None
    level: float

    @classmethod
    def parse(cls, name: str) -> Self | None:
        if not (parts := _MODEL_NAME.fullmatch(name)):
            return None
        sex = SEXES[SEXES.index(parts[2])] if parts[2] else None
        return cls(FAMILIES[FAMILIES.index(parts[1])], sex, float(parts[3]))

    @property
    def exists(self) -> bool:
        return LEVELS[0] <= self.level <= LEVELS[-1]


def is_published(name: str, constants: Constants, place: Place) -> bool:
    """Say whether a name is that of a model table or a shipped standard."""
    model = ModelName.parse(name)
    if model and not model.exists:
        raise InputError(
            place,
            _("the model tables have no level {level:g}.", level=model.level),
            _("Choose a level from 1 to 25."),
        )
    return model is not None or name in constants.standard_names


def examples(constants: Constants) -> list[str]:
    """Return the shipped standards, and a name of each form that is generated."""
    return [*constants.standard_names, "west-15"]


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
        """Return a model table or a shipped standard."""
        if model := ModelName.parse(name):
            sexes = [model.sex] if model.sex else SEXES
            levels = {sex: constants.family(model.family).tables(sex) for sex in sexes}
            return cls(
                name,
                {sex: levels[sex].survival(model.level) for sex in sexes},
                {sex: _own_groups(levels[sex].life_table(model.level)) for sex in sexes},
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
