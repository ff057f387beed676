"""What a report calls a published standard, and whom it credits for it."""

from collections.abc import Sequence
from dataclasses import dataclass

from reporter.constants import Constants, united_nations
from reporter.document.figures import given
from reporter.document.spanish import FAMILY, PATTERN, named_table
from reporter.engine.standard_names import (
    CoaleDemenyName,
    CountryTableName,
    PatternTableName,
    generated,
)


@dataclass(frozen=True)
class StandardWords:
    """`title` is for a cuadro. In a sentence, a generated one is a table with a `qualifier`."""

    title: str
    cites: Sequence[str]
    note: str = ""
    qualifier: str = ""
    is_model: bool = False

    def phrase(self, table: str) -> str:
        """Complete "tabla" or "tabla femenina"."""
        if not self.qualifier:
            return named_table(table, self.title)
        return (
            f"{table.replace('tabla', 'tabla modelo') if self.is_model else table} {self.qualifier}"
        )


def words_for(name: str, constants: Constants) -> StandardWords:
    match generated(name):
        case CoaleDemenyName(family=family, level=level):
            return StandardWords(
                f"{FAMILY[family]}, nivel {given(level)}",
                ["coale-demeny-1966"],
                qualifier=f"de nivel {given(level)} de la familia {FAMILY[family]}",
                is_model=True,
            )
        case PatternTableName() as model:
            return _of_pattern(model, constants)
        case CountryTableName() as country:
            return _of_country(country, constants)
        case None:
            sheet = constants.standard(name)
            return StandardWords(sheet.title, sheet.cites, sheet.note)


def _of_pattern(name: PatternTableName, constants: Constants) -> StandardWords:
    pattern, years = PATTERN[name.family], f"{given(name.e0)} años"
    return StandardWords(
        f"Patrón {pattern}, nivel de {years}",
        constants.coefficients(united_nations.PATTERNS).cites,
        "Los patrones de las Naciones Unidas se basan en unas decenas de tablas previas a 1982.",
        f"del patrón {pattern} de las Naciones Unidas con {years} de esperanza de vida",
        is_model=True,
    )


def _of_country(name: CountryTableName, constants: Constants) -> StandardWords:
    country = united_nations.countries(constants)[name.code]
    if name.year > united_nations.LAST_ESTIMATE:
        nature = "una proyección"
    elif name.year == united_nations.PANDEMIC:
        nature = "la de un año de pandemia"
    else:
        nature = "una estimación para un solo año, y recoge lo que este tuviera de excepcional"
    return StandardWords(
        f"{country}, {name.year} (Naciones Unidas)",
        constants.coefficients(united_nations.RATES).cites,
        f"La tabla de las Naciones Unidas para {country} en {name.year} es {nature}.",
        f"de las Naciones Unidas para {country} en {name.year}",
    )
