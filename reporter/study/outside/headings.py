"""What a label says of the function of a life table that it heads, and of its date."""

import re
from functools import lru_cache
from typing import NamedTuple

from reporter.study.outside.figures import Function, Years
from reporter.study.reading.cells import words

YEAR_HEADS = ("anio", "ano", "year", "time")

_PERIOD = re.compile(
    r"(?<![\d.,])((?:19|20|21)\d\d)(?:\s?(?:[-–—/_]|al?|to)\s?((?:19|20|21)?\d\d))?(?![\d]|[.,]\d)"
)
_OF_X = r"[ _]?(?:[xX]|[(\[] ?[xX](?: ?[,;] ?(?:[xX] ?\+ ?)?[nN\d])? ?[)\]])"
# Only a capital tells the person-years, L(x), from the survivors.
_SYMBOLS: dict[Function | None, str] = {
    "xq0": "xq0",
    "q_15_60": "q_15_60",
    "ex": rf"[eE][°ºo0]?{_OF_X}|[eE][°º]?_?\(?(?P<age>\d\d?|o)\)?|EVN|evn",
    "lx": rf"l{_OF_X}|I\([xX]\)",
    "nqx": rf"[nN]?[ _]?[qQ]{_OF_X}",
    "nMx": rf"[nN]?[ _]?[mM]{_OF_X}",
    None: rf"[nN]?[ _]?[LdDTpPaASs]{_OF_X}",
}
_NAMES: dict[Function, str] = {
    "ex": r"esperan[cz]as?( de vida)?|expectativas? de vida|life expectancy|expectation of life",
    "lx": r"s(obre|uper)vivi?entes|survivors",
    "nqx": r"probabili\w+ (de|of) (morir|muerte|morte|fallecer|dying)",
    "nMx": r"(tasas?|taxas?)( central(es)?| especificas?)? de mortalidade?(?! infantil)"
    r"|death rates?",
}
_NOT_A_LEVEL = r"ganancias?|diferen\w+|brecha|aumento|incremento|variacion|gain|gap"
# Expectancies of only some of the years lived.
_HEALTHY = r"saludables?|sauda(vel|veis)|healthy|hale|evisa|evas|evld"
_QUALIFIERS = (
    r"san[ao]s?|(con|en|em) (buena |boa |mala )?(salud|saude)|libres? de|livres? de|free|ajustadas?"
    r"|adjusted|discapacidad|incapacidade?|disability|limitaciones|enfermedad(es)?|dependencia"
    r"|activa|ativa|active|laboral|working|escolar|school|temporarias?|temporary"
)
_PROVISIONAL = re.compile(
    r"(?<=\d)\s*[(\[]?(?:p|pr|prov|prel|provis[io]\w+|prelimin\w+)\.?[)\]/]?$", re.IGNORECASE
)


class Heading(NamedTuple):
    """`function` is None for the other columns of a life table. `rest` may name a sex or a date."""

    function: Function | None
    rest: str
    age: int | None = None


@lru_cache(maxsize=10_000)
def heading(text: str) -> Heading | None:
    folded = words.fold(text)
    if words.has(_NOT_A_LEVEL, folded) or is_qualified(text):
        return None
    for function, symbol in _SYMBOLS.items():
        if found := re.search(rf"(?<![^\W_])(?:{symbol})(?![^\W_A-Z])", text):
            age = found.groupdict().get("age")
            rest = f"{text[: found.start()]} {text[found.end() :]}"
            return Heading(function, rest, int(age.replace("o", "0")) if age else None)
    for function, name in _NAMES.items():
        if words.has(name, folded):
            at = re.search(r"\b(?:los|aos|age|edad(?: de)?) (\d\d?)\b", folded)
            return Heading(function, text, int(at[1]) if at else None)
    return None


@lru_cache(maxsize=10_000)
def is_qualified(text: str) -> bool:
    """Say whether a label names an expectancy of healthy, active or other such years."""
    folded = words.fold(text)
    names_one = words.has(rf"{_NAMES['ex']}|e ?[0x]|evn?", folded)
    return words.has(_HEALTHY, folded) or (names_one and words.has(_QUALIFIERS, folded))


def is_provisional(text: str) -> bool:
    return bool(as_years(text) and _PROVISIONAL.search(text))


def is_per_thousand(text: str) -> bool:
    return words.has(r"(por|per|x) (mil|thousand|1 ?000)", words.fold(text)) or "‰" in text


@lru_cache(maxsize=10_000)
def as_years(text: str) -> Years | None:
    """Read a label that is a year or a period, marks apart. 2010.5 and 2010-07-01 are of 2010."""
    text = re.sub(r"[.,][05]$|(?<=^\d{4})-\d\d-\d\d([ T]00:00:00)?$", "", text)
    text = _PROVISIONAL.sub("", text)
    return years_in(text) if _PERIOD.fullmatch(words.unmarked(text)) else None


def years_in(text: str) -> Years | None:
    """Return the one year or period that a text names."""
    if len(found := set(_PERIOD.findall(text))) != 1:
        return None
    first, last = found.pop()
    years = Years(int(first), int(first[: 4 - len(last)] + last))
    return years if years.first <= years.last else None


def without_years(text: str) -> str:
    return _PERIOD.sub("", text).strip(" ,.;:-_")
