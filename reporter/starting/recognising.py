"""What a table seems to hold: by its columns, its titles, its name, and last by its figures."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from reporter.demography.types import TWO_SEXES, Floats, Sex
from reporter.messages import Message, _
from reporter.study import tables
from reporter.study.reading import ByAge
from reporter.study.reading.cells import words
from reporter.study.tables import Table, over_time
from reporter.study.tables.causes import DeathsByCause

Kind = type[Table]


class Names(NamedTuple):
    """What a study calls a table of some kind, and what messages do."""

    key: str
    noun: Message


NAMES: dict[Kind, Names] = {
    tables.Population: Names("poblacion", _("a population")),
    tables.Omission: Names("omision", _("the omission of a census")),
    tables.Deaths: Names("defunciones", _("deaths")),
    tables.Migration: Names("migracion", _("net migration")),
    tables.Children: Names("hijos", _("children ever born and surviving")),
    DeathsByCause: Names("causas", _("deaths by cause")),
    tables.LiveBirths: Names("nacimientos", _("births")),
    tables.Births: Names("nacimientos-por-edad", _("births")),
    tables.InfantDeaths: Names("defunciones-infantiles", _("infant deaths")),
    tables.Marriages: Names("matrimonios", _("marriages")),
    tables.Singles: Names("solteros", _("the never-married")),
    tables.MothersAlive: Names("madres", _("mothers alive")),
    tables.FathersAlive: Names("padres", _("fathers alive")),
    tables.MenNotWidowed: Names("viudez-hombres", _("the widowhood of men")),
    tables.WomenNotWidowed: Names("viudez-mujeres", _("the widowhood of women")),
    tables.Survivors: Names("sobrevivientes", _("the survivors of a life table")),
    tables.QuotedFigures: Names("otras-estimaciones", _("figures of other works")),
    over_time.YearlyPopulation: Names("poblacion-anual", _("a population")),
    over_time.YearlyDeaths: Names("defunciones-anuales", _("deaths")),
    over_time.YearlyBirths: Names("nacimientos-anuales", _("births")),
}

_BY_MEASURES: dict[Kind, tuple[str, ...]] = {
    tables.Deaths: ("defunciones",),
    tables.Migration: ("migracion",),
    tables.Births: ("nacimientos",),
    tables.Marriages: ("contrayentes",),
    tables.Singles: ("solteros",),
    tables.MothersAlive: tables.MothersAlive.measures[1:],
    tables.FathersAlive: tables.FathersAlive.measures[1:],
    tables.Survivors: ("lx",),
}
# In this order, since a table of deaths may be "of the population" of some place.
_BY_WORDS: dict[Kind, str] = {
    tables.Deaths: (
        r"defunci(on|ones)|defun|def|muertes|obitos?|mortes|deaths?|decesos|fall?ecid[oa]s"
    ),
    tables.Migration: r"migracion|migracao|migration|migrantes|migratorio",
    tables.Births: r"nacimientos|nascimentos|births|nacidos vivos|nascidos vivos",
    tables.Marriages: r"matrimonios|casamentos|marriages",
    tables.Population: r"poblacion|populacao|population|pob|pop|habitantes",
}
_RATES = (
    r"(tasas?|taxas?|rates?|probabili\w+|propor[ct]\w+|porcent\w+|percent\w*|n?[mq]x)"
    r"(?! (de|of) (s(obre|uper)viv|surviv))"
)
_OMISSION = r"omision|omissao|omission|subenumeracion|subenumeracao|undercount"
# What health offices also count by age and sex.
_PATIENTS = (
    r"covid|coronavirus|contagi\w+|confirm(ad[oa]s|ed)|positiv[oa]s|notificad[oa]s|pacientes"
    r"|patients|hospitali[sz]\w+|egresos|internacoes|uci|va(cun|cin|ccin)\w+"
)
# Ages 10 to 14 are over 4 per cent of the oldest national populations, and seldom have 2 per cent
# of the deaths. The limits are this project's own.
_LEAST_OF_PEOPLE, _MOST_OF_DEATHS = 0.035, 0.025
_NARROWING = 0.95
_RADIXES = (1_000, 10_000, 100_000, 1_000_000)


def by_columns(measures: Collection[str], sexes: Collection[Sex]) -> list[Kind]:
    """`sexes` are those of whoever answered about widowhood. Plain counts say nothing."""
    kinds = [kind for kind, own in _BY_MEASURES.items() if set(own) & set(measures)]
    of_children = {"nacidos_vivos", "sobrevivientes", "fallecidos"} & set(measures)
    if len(of_children) > 1:
        kinds.append(tables.Children)
    elif of_children:
        lone: dict[str, Kind] = {"nacidos_vivos": tables.Births, "fallecidos": tables.Deaths}
        kinds.append(lone.get(of_children.pop(), tables.Survivors))
    if {"viudos", "no_viudos"} & set(measures):
        widowed = (tables.MenNotWidowed, tables.WomenNotWidowed)
        kinds += [kind for kind in widowed if kind.respondents in sexes]
    if tables.Survivors in kinds:  # The deaths of a life table are nobody's register.
        return [tables.Survivors]
    if tables.Deaths in kinds and words.COUNT in measures and tables.Children not in kinds:
        kinds.insert(0, tables.Population)
    return list(dict.fromkeys(kinds))


def by_words(texts: Sequence[str]) -> list[tuple[Kind, str]]:
    """Return each kind that some titles or names speak of, with the text that does."""
    pairs = ((kind, text) for kind in _BY_WORDS for text in texts)
    return [(kind, text) for kind, text in pairs if words.has(_BY_WORDS[kind], words.fold(text))]


def are_of_rates(texts: Sequence[str]) -> bool:
    """The first subject that is named decides: a population may be "for the rates"."""
    counts = "|".join((*_BY_WORDS.values(), r"s(obre|uper)viv\w+|surviv\w+"))
    found = re.search(rf"\b(?:(?P<rates>{_RATES})|{counts})\b", " | ".join(map(words.fold, texts)))
    return bool(found and found["rates"])


def of_omission(texts: Sequence[str]) -> str | None:
    """Return the text that speaks of what a census missed, unless any speaks of events."""
    if any(kind is not tables.Population for kind, _text in by_words(texts)):
        return None
    return next((text for text in texts if words.has(_OMISSION, words.fold(text))), None)


def of_patients(texts: Sequence[str]) -> str | None:
    """Return a text that speaks of the sick or the treated, who are no population."""
    return next((text for text in texts if words.has(_PATIENTS, words.fold(text))), None)


def by_figures(table: tables.Population) -> Kind | None:
    """Tell people from deaths, where the ages leave no doubt."""
    ages = next(iter(table.by_sex.values())).ages
    counts = np.sum([x.counts for x in table.by_sex.values()], axis=0)
    if counts.min() < 0:
        return tables.Migration
    below = _below(table, [10, 15, 50])
    young, old = below[1] - below[0], counts.sum() - below[2]
    if ages[0] > 10 or ages[-1] < 50 or not young:
        return None
    if young >= _LEAST_OF_PEOPLE * counts.sum():
        return tables.Population
    is_of_deaths = young <= _MOST_OF_DEATHS * counts.sum() and old >= 0.2 * counts.sum()
    return tables.Deaths if is_of_deaths else None


def may_be_stable(table: Table) -> bool:
    """Say whether each decade of age under 40 has clearly fewer people than the one before.

    It does not once fertility has fallen, and a balance of one census then goes far astray.
    """
    if not isinstance(table, tables.Population):
        return False
    decades = np.diff(_below(table, range(0, 50, 10)))
    return bool(np.all(decades[1:] < _NARROWING * decades[:-1]))


def _below(table: tables.Population, limits: Sequence[int]) -> Floats:
    """Count those of all sexes who are under each of some ages."""
    ages = next(iter(table.by_sex.values())).ages
    counts = np.sum([x.counts for x in table.by_sex.values()], axis=0)
    return np.asarray(np.interp(limits, ages, np.cumsum(counts) - counts), dtype=float)


def are_survivors(table: ByAge) -> bool:
    """Say whether every column falls with age from a radix, or from under 1."""
    columns = [[cell.value or 0 for cell in cells] for cells in table.columns.values()]
    return len(table.groups) > 2 and all(
        x == sorted(x, reverse=True) and x[-1] < x[0] and (0 < x[0] <= 1 or x[0] in _RADIXES)
        for x in columns
    )


def sexes_in(texts: Sequence[str]) -> list[Sex]:
    said = {words.meaning(text).sex for text in texts}
    return [sex for sex in TWO_SEXES if sex in said]


def of_fathers(texts: Sequence[str]) -> bool:
    return any(words.has("padres?|pai|fathers?", words.fold(text)) for text in texts)


def year_in(texts: Sequence[str]) -> int | None:
    """Return the year that some texts mention, if it is only one."""
    years = {x for text in texts for x in re.findall(r"(?<!\d)(?:1[89]|20)\d\d(?!\d)", text)}
    return int(years.pop()) if len(years) == 1 else None
