"""The Spanish that has to agree with the data: sexes, ages, counts, lists and articles."""

import datetime
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from string import ascii_lowercase

from markupsafe import Markup, escape

from reporter.demography.coale_demeny import FamilyName
from reporter.demography.types import Sex
from reporter.demography.un_patterns import PatternName
from reporter.messages import join_words
from reporter.numerals import spanish_number
from reporter.study.ages import AgeGroup, groups_from

NBSP = "\N{NO-BREAK SPACE}"


@dataclass(frozen=True)
class SexWords:
    """`feminine` is the adjective for a noun of that gender."""

    noun: str
    people: str
    feminine: str

    @property
    def head(self) -> str:
        return self.noun.capitalize()


SEX: Mapping[Sex, SexWords] = {
    "male": SexWords("hombres", "los hombres", "masculina"),
    "female": SexWords("mujeres", "las mujeres", "femenina"),
    "both": SexWords("ambos sexos", "ambos sexos", "de ambos sexos"),
}
FAMILY: Mapping[FamilyName, str] = {
    "west": "Oeste",
    "north": "Norte",
    "east": "Este",
    "south": "Sur",
}
# What follows "patrón".
PATTERN: Mapping[PatternName, str] = {
    "latin-american": "latinoamericano",
    "chilean": "chileno",
    "south-asian": "de Asia del Sur",
    "far-eastern": "del Lejano Oriente",
    "general": "general",
}

_COUNTS = (
    "cero uno dos tres cuatro cinco seis siete ocho nueve diez once doce trece catorce quince"
    " dieciséis diecisiete dieciocho diecinueve veinte"
)
_ORDINALS = "primer segund tercer cuart quint sext séptim octav noven décim"
_MONTHS = "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre"


@dataclass(frozen=True)
class Phrase:
    """A noun phrase, such as "cuadros 3 y 4", that can take its article."""

    html: Markup
    feminine: bool = False
    plural: bool = False

    def __html__(self) -> Markup:
        return self.html

    @property
    def the(self) -> Markup:
        articles = ("las", "la") if self.feminine else ("los", "el")
        return f"{articles[not self.plural]} " + self.html

    @property
    def of(self) -> Markup:
        return "de " + self.the if self.feminine or self.plural else "del " + self.html

    @property
    def to(self) -> Markup:
        return "a " + self.the if self.feminine or self.plural else "al " + self.html

    def verb(self, singular: str, ending: str = "n") -> str:
        return singular + ending if self.plural else singular


def listed(items: Iterable[object]) -> Markup:
    """Join as prose does, escaping what is not Markup."""
    return Markup(join_words([escape(item) for item in items], "es"))


def capitalized(text: str) -> str:
    """Raise the first letter, past any tags, and leave the rest as it is."""
    tags = re.match(r"(<[^>]*>)*", text) if isinstance(text, Markup) else None
    first = tags.end() if tags else 0
    return text[:first] + text[first : first + 1].upper() + text[first + 1 :]


def sentence(text: str) -> str:
    """End a user's text with a full stop, unless it has an end already."""
    return text if text.endswith(tuple(".!?…")) else f"{text}."


def count(number: int, feminine: bool = False, beside: int = 0) -> str:
    """Write a small count as the word that goes before a noun, unless it is `beside` a big one."""
    words = _COUNTS.split()
    if max(number, beside) >= len(words):
        return spanish_number(number)
    return ("una" if feminine else "un") if number == 1 else words[number]


def tally(number: int, beside: int = 0) -> str:
    """Write a count that stands for its masculine noun: "en ninguno", "en uno", "en dos"."""
    written = count(number, beside=beside) if number else "ninguno"
    return "uno" if written == "un" else written


def ordinal(number: int, feminine: bool = False) -> str:
    """Write an ordinal as it goes before a noun: "primer lugar", "segunda parte"."""
    stems = _ORDINALS.split()
    if number > len(stems):
        return f"{number}.{'ª' if feminine else 'º'}"
    return stems[number - 1] + ("a" if feminine else "" if number in (1, 3) else "o")


def letter(index: int) -> str:
    """Return a, b ... z, aa, bb ..., counting from 0."""
    rounds, position = divmod(index, len(ascii_lowercase))
    return ascii_lowercase[position] * (rounds + 1)


def month_and_year(date: datetime.date) -> str:
    return f"{_MONTHS.split()[date.month - 1]} de {date.year}"


def group_label(group: AgeGroup) -> str:
    return f"{group.start}{NBSP}y{NBSP}más" if group.end is None else str(group)


def group_labels(starts: Sequence[int], last_width: int | None = None) -> list[str]:
    """Label contiguous groups by their first ages. The last is open unless it has a width."""
    groups = groups_from(starts, starts[-1] + last_width if last_width else None)
    return [group_label(group) for group in groups]


def age_phrase(ages: Sequence[int], grouped: bool = True, open_age: int | None = None) -> Phrase:
    """Name ages in prose: "grupos de 0-4 y 15-19 años", "edades de 1 y 5 años"."""
    plural = len(ages) > 1
    if not grouped:
        years = "año" if list(ages) == [1] else "años"
        text = Markup("{} de {} {}").format("edades" if plural else "edad", listed(ages), years)
        return Phrase(text, feminine=True, plural=plural)
    names = [f"{age}-{age + 4}" for age in ages]
    ending = "años"
    if ages[-1] == open_age:
        names[-1], ending = str(ages[-1]), "años y más"
    text = Markup("{} de {} {}").format("grupos" if plural else "grupo", listed(names), ending)
    return Phrase(text, plural=plural)


def abridged_group(age: int) -> str:
    """Name the group of an abridged table that begins at an age."""
    if age == 0:
        return "el primer grupo de edad"
    return (
        f"el grupo de {age}-{age // 5 * 5 + 4} años"
        if age in (1, *range(5, 130, 5))
        else f"la edad de {age} años"
    )


def named_table(table: str, title: str) -> str:
    """Join "tabla femenina" to a title, which may name a place or be the name of a table."""
    first, _space, rest = title.partition(" ")
    if not title:
        return f"{table} que aporta el estudio"
    if first.lower() in ("tabla", "tablas"):
        return f"{table} {rest}"
    if first.lower() == "estándar" and rest.startswith("general "):
        return f"{table.removesuffix(' de ambos sexos')} {rest}"
    if first.lower() in ("estándar", "modelo", "patrón"):
        return f"{table} del {first.lower()} {rest}"
    return f"{table} de " + re.sub(r", (\d{4}(?:-\d{4})?)(?:, (.+))?$", _date_aside, title)


def _date_aside(found: re.Match[str]) -> str:
    return f" ({', '.join(filter(None, found.groups()))})"
