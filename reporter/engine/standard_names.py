"""The names of the standards that are generated: each is parsed, checked, and gives its tables."""

import re
from dataclasses import dataclass
from typing import ClassVar, Self

from reporter.constants import Constants, united_nations
from reporter.demography.coale_demeny import FAMILIES, LEVELS, FamilyName
from reporter.demography.life_table import LifeTable
from reporter.demography.types import SEXES, Sex, Survival
from reporter.demography.un_patterns import EXPECTANCIES, PATTERNS, PatternName
from reporter.errors import InputError, Place, suggest
from reporter.messages import _

_SEX_AND_NUMBER = rf"(?:-({'|'.join(SEXES)}))?-(\d+(?:\.\d+)?)"


def _sex(word: str | None) -> Sex | None:
    return SEXES[SEXES.index(word)] if word else None


@dataclass(frozen=True)
class CoaleDemenyName:
    """`west-15`, `south-12.5`, or `west-male-15`, which serves every sex."""

    example: ClassVar[str] = "west-15"

    family: FamilyName
    sex: Sex | None
    level: float

    @classmethod
    def parse(cls, name: str) -> Self | None:
        if not (parts := re.fullmatch(f"({'|'.join(FAMILIES)}){_SEX_AND_NUMBER}", name)):
            return None
        return cls(FAMILIES[FAMILIES.index(parts[1])], _sex(parts[2]), float(parts[3]))

    def check(self, constants: Constants, place: Place) -> None:
        if not LEVELS[0] <= self.level <= LEVELS[-1]:
            cause = _("the model tables have no level {level:g}.", level=self.level)
            raise InputError(place, cause, _("Choose a level from 1 to 25."))

    def tables(self, constants: Constants, sex: Sex) -> tuple[Survival, LifeTable]:
        levels = constants.family(self.family).tables(sex)
        return levels.survival(self.level), levels.life_table(self.level)


@dataclass(frozen=True)
class PatternTableName:
    """`un-latin-american-60`, where each sex has that e0, or `un-chilean-female-62.5`."""

    example: ClassVar[str] = "un-latin-american-60"

    written: str
    sex: Sex | None
    e0: float

    @classmethod
    def parse(cls, name: str) -> Self | None:
        parts = re.fullmatch(f"un-([a-z-]+?){_SEX_AND_NUMBER}", name)
        return cls(parts[1], _sex(parts[2]), float(parts[3])) if parts else None

    @property
    def family(self) -> PatternName:
        return PATTERNS[PATTERNS.index(self.written)]

    def check(self, constants: Constants, place: Place) -> None:
        if self.written not in PATTERNS:
            cause = _('the UN\'s model tables have no pattern "{name}".', name=self.written)
            raise InputError(place, cause, suggest(self.written, PATTERNS))
        if not EXPECTANCIES[0] <= self.e0 <= EXPECTANCIES[-1]:
            cause = _("the UN's model tables have no life expectancy of {e0:g}.", e0=self.e0)
            remedy = _("Choose one from 35 to 75, or the table of a country, like wpp-per-2010.")
            raise InputError(place, cause, remedy)

    def tables(self, constants: Constants, sex: Sex) -> tuple[Survival, LifeTable]:
        key = (self.family, self.e0, sex)
        survival = united_nations.model_survival(constants, *key)
        return survival, united_nations.model_table(constants, *key)


@dataclass(frozen=True)
class CountryTableName:
    """`wpp-per-2010`: an ISO 3166 code and a year."""

    example: ClassVar[str] = "wpp-per-2010"
    sex: ClassVar[None] = None

    code: str
    year: int

    @classmethod
    def parse(cls, name: str) -> Self | None:
        parts = re.fullmatch(r"wpp-([A-Za-z]+)-(\d{1,4})", name)
        return cls(parts[1].upper(), int(parts[2])) if parts else None

    def check(self, constants: Constants, place: Place) -> None:
        if self.code not in (codes := united_nations.countries(constants)):
            cause = _('the UN\'s tables of "{code}" are not shipped.', code=self.code.lower())
            remedy = _("The choices are {names}.", names=[code.lower() for code in codes])
            raise InputError(place, cause, remedy)
        if self.year not in (years := united_nations.years(constants)):
            cause = _("the UN's table of {year} is not shipped.", year=str(self.year))
            raise InputError(place, cause, _("The choices are {names}.", names=[*map(str, years)]))

    def tables(self, constants: Constants, sex: Sex) -> tuple[Survival, LifeTable]:
        key = (self.code, self.year, sex)
        survival = united_nations.country_survival(constants, *key)
        return survival, united_nations.life_table(constants, *key)


GeneratedName = CoaleDemenyName | PatternTableName | CountryTableName
FORMS = (CoaleDemenyName, PatternTableName, CountryTableName)


def generated(name: str) -> GeneratedName | None:
    """Return what a name asks for, if it has one of the forms. It may still fail its `check`."""
    return next(filter(None, (form.parse(name) for form in FORMS)), None)
