"""The many ways of writing an age group."""

import datetime
import re
from functools import lru_cache
from typing import Literal

from reporter.letters import unaccented
from reporter.study.ages import AgeGroup, InfantAge
from reporter.study.reading.cells import words

# "other" is a row that is known not to be an age group, such as a median.
AgeLabel = AgeGroup | InfantAge | Literal["total", "unknown", "other"]

_OLDEST = 130
_FILLER = re.compile(
    r"\b(de( +a)?|entre|edad|ages?|aged|a(.|ni)?os?|years?|yrs?|old|cumplidos|completos)\b"
)
_N = r"(\d{1,3})"
_SINGLE = re.compile(rf"{_N}(?:[.,]0+)?")
_CLOSED = re.compile(rf"{_N} ?(?:-+|_|a|al|to?|y|e|ate|hasta) ?{_N}")
_UNDER = r"(?:menor(?:es)?(?: a| que)?|menos|under|less than|<|lt)"
_UP_TO = re.compile(rf"\[?(?:{_N} ?(?:a menos|a <|\|-+|[⊢├]-*|,(?= ?\d+\)))|{_UNDER}|-) ?{_N}\)?")
_AND_OVER = (
    r"(?:(?:y|o|e|a|ou|and|or|&|-) ?)?(?:\+|m(?!e).?s|mais|over|more|older|above|plus|mayores)"
)
_OPEN = re.compile(
    rf"(?:>=|≥|\+|ge) ?{_N}"
    rf"|\[?{_N} ?(?:{_AND_OVER}|en adelante|-|- ?[wω]|\|-+ ?\+?|, ?\+?(?:inf|∞)[)\]])"
)
_OVER = re.compile(rf"(?:m.?s|mais|ma[yi]or(?:es)?|over|>) ?{_N}")
_ONE = re.compile(r"\b(una?|uma?|one)\b")
# What may stand around an age: square brackets, a name, the letter of a code, a translation.
_WRAPPED = re.compile(
    r"\[([^][,]+)\]|((?:[^\W\d]+[ -]){1,3})\((\d[^()]+|<[^()]+)\)"
    r"|Y_?((?:LT|GE)?\d[\dT-]*)|(\d[^/]*[^\W\d]) ?/ ?\D+"
)
_BLANK = r"\((en blanco|em branco|vazio|blank)\)"
_NUMBERED = re.compile(r"(?:\d{1,3}(?:[_):] ?|\.? (?:- )?|(\.))|[a-z]\) ?|[-+] )(.+)")

YEAR = 365
_DAYS = {
    r"min(?:ut[oe]s?)?": 1 / 1440,
    r"horas?|hours?|hr?s": 1 / 24,
    r"dias?|days?": 1,
    r"semanas?|weeks?": 7,
    r"mes(?:es)?|months?": YEAR / 12,
}
SHORT_UNIT = "|".join(_DAYS)
_SPAN = re.compile(
    rf"(?:{_N} ?({SHORT_UNIT})? ?(?:-|a|al|to|ate|hasta|y|e) ?)?({_UNDER})? ?{_N} ?({SHORT_UNIT})?"
)
_TOTAL = re.compile(rf"(?:{words.TOTAL})(?: \D*)?")
_OTHER = (
    r"mediana?|media|promedio|mean|meses|mes|dias?|months?|indice|razon|subtotal|porcentaje|%"
    r"|nsa|n[ao]o?( se)? aplica|not applicable|fetal(es)?|fetais|mortinatos|ignore"
)
_MONTHS = "ene|jan feb|fev mar abr|apr may|mai jun jul ago|aug sep|set oct|out nov dic|dec|dez"
# The only groups that a spreadsheet can take for dates.
_AS_DATES = ((1, 4), (5, 9), (10, 14))
_EXCEL_EPOCH = datetime.date(1899, 12, 30)


@lru_cache(maxsize=20_000)
def parse_age(text: str) -> AgeLabel | None:
    if len(text) > 80:
        return None
    plain = unaccented(words.unmarked(text)).lower()
    plain = re.sub(r"(?<=\d)(?=[a-z])", " ", re.sub("[‐-―−]", "-", plain))
    plain = re.sub(r"_(?!\d)|(?<=[a-z])_", " ", plain)
    plain = re.sub(r"(?<=\d) a$", "", plain)  # "05-09a"
    plain = " ".join(_ONE.sub("1", _FILLER.sub(" ", plain)).split()).rstrip(".:… ")
    if short := _in_short_units(plain):
        return short
    if group := _group(plain):
        is_empty = group.end is not None and group.end <= group.start
        return None if is_empty or group.start > _OLDEST else group
    if inner := _after_its_number(text) or _unwrapped(text):
        return inner
    if re.fullmatch(_BLANK, plain):
        return "unknown"
    folded = words.fold(text)
    if words.has(words.UNKNOWN, folded):
        return _unstated_infant(folded) or "unknown"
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


def _in_short_units(text: str) -> AgeGroup | InfantAge | None:
    """Read `7 a 27 días`, `menos de 1 mes` or `28 días a 11 meses`. Years have lost their word."""
    if not (found := _SPAN.fullmatch(text)) or not (found[2] or found[5]):
        return None
    first, first_unit, under, last, unit = found.groups()
    end = (int(last) + (not under)) * _days(unit)
    start = int(first or (0 if under else last)) * _days(first_unit or unit)
    start, end = round(start, 6), round(end, 6)
    if start < end <= YEAR + 6:  # The last week runs over.
        return InfantAge(start, min(end, YEAR))
    whole_years = start < end and start % YEAR == end % YEAR == 0
    return AgeGroup(int(start // YEAR), int(end // YEAR)) if whole_years else None


def _days(unit: str | None) -> float:
    return next((days for name, days in _DAYS.items() if re.fullmatch(name, unit or "")), YEAR)


def _unstated_infant(folded: str) -> InfantAge | None:
    """Those whose hours are not stated are under a day old; whose days, under a month."""
    if unit := re.search(rf"\b({SHORT_UNIT})\b", folded):
        days = _days(unit[0])
        return InfantAge(0, 1 if days < 1 else 28 if days <= 7 else YEAR, stated=False)
    under_one = re.match(rf"{_UNDER} (de )?(1|un|um)\b", folded)
    return InfantAge(0, YEAR, stated=False) if under_one else None


def _unwrapped(text: str) -> AgeGroup | InfantAge | None:
    """Read `[5-9]`, `Neonatal (0-27 días)`, `Y_GE85` or `85 y más / and over`."""
    if not (found := _WRAPPED.fullmatch(text)):
        return None
    if name := found[2]:  # "Mujeres (15-49)" and "Población (12 y más)" head columns.
        said = words.meaning(name)
        if said.sex or said.measure or not said.rest or not is_plainly_an_age(found[3]):
            return None
    age = parse_age(found[found.lastindex or 0])
    return age if isinstance(age, AgeGroup | InfantAge) else None


def _after_its_number(text: str) -> AgeGroup | InfantAge | None:
    """Read a label that begins with its place in a list, like `8.35 a 39`."""
    if not (found := _NUMBERED.fullmatch(text)) or not is_plainly_an_age(found[2]):
        return None
    age = parse_age(found[2])
    is_decimal = found[1] and re.fullmatch(r"\d+ ?[^\W\d]+", found[2])  # 1.5 años
    return age if isinstance(age, AgeGroup | InfantAge) and not is_decimal else None


@lru_cache(maxsize=1000)
def date_as_age(text: str) -> AgeGroup | None:
    """Return the group that a spreadsheet turned into this date."""
    if len(text) > 80:
        return None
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


def runs_to_more(text: str) -> bool:
    """Say whether an open group is worded like a closed one: `95 a más`."""
    return re.search(r"\d\D*(?<![a-z])a[ _]?(\+|m)", unaccented(text).lower()) is not None


def says_and_over(text: str) -> bool:
    """Say whether a label ends like an open group, whatever its age: `Noventa y más`."""
    return words.has(r"(y|o|e|ou|and|or) (mas|mais|over|older|more)|en adelante", words.fold(text))


def is_age(text: str) -> bool:
    return isinstance(age_of(text), AgeGroup | InfantAge)


def is_plainly_an_age(text: str) -> bool:
    """Say whether a text could be nothing else: `5-9` is, `5` and `-5` are not."""
    if re.fullmatch(r"[-−+]?[\d.,]+-?", text):
        return False
    return isinstance(parse_age(text), AgeGroup | InfantAge)


def split_age(head: str) -> tuple[str, str] | None:
    """Part a head like `Hombres_85 y más` or `0-4 años, mujeres` into its age and the rest."""
    if is_age(head):
        return head, ""
    if parse_age(head) == "unknown" and words.meaning(head).sex in (None, "unknown"):
        return head, ""
    cuts = [found.span() for found in re.finditer(r"[_ ,.:/]+|(?<=[A-Za-z])(?=\d)", head[:80])]
    pairs = [(head[end:], head[:start]) for start, end in cuts]
    pairs += [(head[:start], head[end:]) for start, end in reversed(cuts)]
    for age, rest in pairs:
        if not re.search(r"\d", rest[-1:] + rest[:1]) and parse_age(age) not in (None, "other"):
            return age, rest
    return (head, "") if parse_age(head) in ("total", "unknown") else None
