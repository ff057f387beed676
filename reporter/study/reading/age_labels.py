"""The many ways of writing an age group."""

import datetime
import re
from functools import lru_cache
from typing import Literal

from reporter.study.ages import AgeGroup
from reporter.study.reading import words

# "other" is a row that is known not to be an age group, such as a median.
AgeLabel = AgeGroup | Literal["total", "unknown", "other"]

_OLDEST = 130
_FILLER = re.compile(r"\b(de|entre|edad|ages?|aged|a.?os?|years?|yrs?|old|cumplidos|completos)\b")
_N = r"(\d{1,3})"
_SINGLE = re.compile(rf"{_N}(?:[.,]0+)?")
_CLOSED = re.compile(rf"{_N} ?(?:-+|_|a|al|to|y|e|ate|hasta) ?{_N}")
_UP_TO = re.compile(
    rf"\[?(?:{_N} ?(?:a menos|a <|,(?= ?\d+\)))|menor(?:es)?|menos|under|less than|<|-) ?{_N}\)?"
)
_AND_OVER = r"(?:(?:y|o|e|ou|and|or|&|-) ?)?(?:\+|m.?s|mais|over|more|older|above|plus|mayores)"
_OPEN = re.compile(rf"(?:>=|≥|\+) ?{_N}|{_N}[ _]?(?:{_AND_OVER}|en adelante|-|- ?[wω])")
_OVER = re.compile(rf"(?:m.?s|mais|mayor(?:es)?|over|>) ?{_N}")
_TOTAL = re.compile(rf"(?:{words.TOTAL})(?: \D*)?")
_OTHER = r"mediana?|media|promedio|mean|meses|mes|dias?|months?|indice|razon|subtotal|porcentaje|%"
_MONTHS = "ene|jan feb|fev mar abr|apr may|mai jun jul ago|aug sep|set oct|out nov dic|dec|dez"
# The only groups that a spreadsheet can take for dates.
_AS_DATES = ((1, 4), (5, 9), (10, 14))
_EXCEL_EPOCH = datetime.date(1899, 12, 30)


@lru_cache(maxsize=20_000)
def parse_age(text: str) -> AgeLabel | None:
    if len(text) > 80:
        return None
    plain = words.unaccented(words.unmarked(text)).lower()
    plain = re.sub(r"(?<=\d)(?=[a-z])", " ", re.sub("[‐-―−]", "-", plain))
    if group := _group(" ".join(_FILLER.sub(" ", plain).split()).rstrip(".: ")):
        return group if group.start <= _OLDEST and (group.end or 999) > group.start else None
    folded = words.fold(text)
    if words.has(words.UNKNOWN, folded):
        return "unknown"
    if _TOTAL.fullmatch(folded):
        return "total"
    return "other" if words.has(_OTHER, folded) and len(folded) < 30 else None


def _group(text: str) -> AgeGroup | None:
    if found := _SINGLE.fullmatch(text):
        return AgeGroup(int(found[1]), int(found[1]) + 1)
    if found := _CLOSED.fullmatch(text):
        return AgeGroup(int(found[1]), int(found[2]) + 1)
    if found := _UP_TO.fullmatch(text):
        return AgeGroup(int(found[1] or 0), int(found[2]))
    if found := _OPEN.fullmatch(text):
        return AgeGroup(int(found[1] or found[2]), None)
    if found := _OVER.fullmatch(text):  # "Over 84" and "over 85" both follow 80-84.
        return AgeGroup(int(found[1]) + (int(found[1]) % 5 == 4), None)
    return None


@lru_cache(maxsize=1000)
def date_as_age(text: str) -> AgeGroup | None:
    """Return the group that a spreadsheet turned into this date."""
    if re.fullmatch(r"[345]\d{4}", text):
        text = (_EXCEL_EPOCH + datetime.timedelta(int(text))).isoformat()
    text = re.sub(r"[ t]\d+:\d\d.*", "", text.lower())
    for number, names in enumerate(_MONTHS.split(), start=1):
        text = re.sub(rf"\b({names})[a-z]*\.?", f"m{number}", text)
    if not re.fullmatch(r"(m?\d+[-/. ]){2}\d+|m\d+[-/ ]\d+|\d+[-/ ]m\d+", text):
        return None
    parts = re.findall(r"\d+", text)
    year = next((x for x in parts if len(x) == 4), parts[2] if len(parts) == 3 else None)
    if year:
        parts.reverse()
        parts.remove(year)
    numbers = {int(part) for part in parts}
    # Failing day and month, it took 10-14 for the first of October 2014.
    for known in (numbers, numbers | {int(year) % 100} if year and 1 in numbers else set()):
        for first, last in _AS_DATES:
            if {first, last} <= known:
                return AgeGroup(first, last + 1)
    return None


@lru_cache(maxsize=20_000)
def age_of(text: str) -> AgeLabel | None:
    return parse_age(text) or date_as_age(text)


def is_plainly_an_age(text: str) -> bool:
    """Say whether a text could be nothing else: `5-9` is, `5` and `-5` are not."""
    return isinstance(parse_age(text), AgeGroup) and not re.fullmatch(r"[-−+]?[\d.,]+-?", text)


def split_age(head: str) -> tuple[str, str] | None:
    """Part a head like `Hombres_85 y más` or `0-4 años, mujeres` into its age and the rest."""
    if isinstance(age_of(head), AgeGroup):
        return head, ""
    cuts = [found.span() for found in re.finditer(r"[_ ,.:/]+|(?<=[A-Za-z])(?=\d)", head[:80])]
    pairs = [(head[end:], head[:start]) for start, end in cuts]
    pairs += [(head[:start], head[end:]) for start, end in reversed(cuts)]
    for age, rest in pairs:
        if not re.search(r"\d", rest[-1:] + rest[:1]) and parse_age(age) not in (None, "other"):
            return age, rest
    return (head, "") if parse_age(head) in ("total", "unknown") else None
