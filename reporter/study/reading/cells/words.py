"""What the labels of a table mean, in Spanish, Portuguese and English."""

import re
import tomllib
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Literal

from reporter.letters import unaccented
from reporter.study.options import clean_text

# A plain count of people, or whatever else a column named only after a sex holds.
COUNT = ""
# Shares, ratios and the like, which are never read.
DERIVED = "derivado"

# "m" waits for its neighbours, and "sons" is male only beside daughters.
SexWord = Literal["male", "female", "both", "unknown", "m", "sons"]

_MARK = re.compile(r"(\s+\w{1,2}/|(?<=\D)\d/|\s*[(\[](\d|[a-ep])[)\]]|\s*[*†‡¹²³⁴⁵ᵃᵇᶜ]+)+$")
_FLAGGED = re.compile(r"([\d.,]{1,20}) [bep]{1,3}")
_VOCABULARY = tomllib.loads(Path(__file__).with_name("vocabulary.toml").read_text("utf-8"))


def _pattern(entry: str | list[str]) -> str:
    joined = entry if isinstance(entry, str) else "|".join(entry)
    return re.sub(r"\{(\w+)\}", lambda name: _pattern(_VOCABULARY["terms"][name[1]]), joined)


_TERMS = {name: _pattern(x) for name, x in _VOCABULARY["terms"].items()}
_SEXES: dict[SexWord, str] = {sex: _pattern(x) for sex, x in _VOCABULARY["sexes"].items()}
_GENDERED: dict[SexWord, str] = _VOCABULARY["gendered"]
_MEASURES = [(name, tuple(map(_pattern, parts))) for name, *parts in _VOCABULARY["measures"]]
UNKNOWN, TOTAL, CHILDREN = _TERMS["unknown"], _TERMS["total"], _TERMS["children"]
_NEUTRAL, _AGE_HEAD, _NO_AGE = _TERMS["neutral"], _TERMS["age_head"], _TERMS["no_age"]


@dataclass(frozen=True)
class Meaning:
    """`rest` is what a label says besides sex and measure: an area, a year, or nothing."""

    sex: SexWord | None
    measure: str
    rest: str

    @property
    def is_sex(self) -> bool:
        return bool(self.sex) and not self.rest


def unmarked(text: str) -> str:
    """Drop a call to a footnote, such as `a/`, `(1)` or `*`, or the flag of a figure: `608 p`."""
    if flagged := _FLAGGED.fullmatch(text):
        return flagged[1]
    return _MARK.sub("", text[:300]) or text


@lru_cache(maxsize=50_000)
def fold(text: str) -> str:
    """Return the words of a label, in lower case and without accents or marks."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z0-9])", " ", unaccented(unmarked(text)))
    return " ".join(re.findall(r"[^\W_]+|%", parted.lower()))


def as_written(label: str, rest: str) -> str:
    """Return the part of a label that its `rest` is, with its own capitals and accents."""
    found = [x for x in re.finditer(r"[^\W_]+", label) if fold(x[0]) in rest.split()]
    whole = label[found[0].start() : found[-1].end()] if found else ""
    return next((x for x in (whole, " ".join(x[0] for x in found)) if fold(x) == rest), rest)


def has(pattern: str, words: str) -> bool:
    return _whole_words(pattern).search(words) is not None


def is_age_head(text: str) -> bool:
    return has(_AGE_HEAD, fold(text)) and not has(f"start|span|{_NO_AGE}", fold(text))


def is_about_age(text: str) -> bool:
    """Say whether a column so named gives the age again: its group, its code or its width."""
    said = meaning(text)
    first = re.match(rf"((grupos?|faixa|rango|tramo) (de )?)?({_AGE_HEAD})\b", fold(text))
    return bool(first) and not (said.sex or said.measure or has(_NO_AGE, fold(text)))


def is_sex_head(text: str) -> bool:
    return has(r"sexo?|genero|gender", fold(text))


def is_unit_head(text: str) -> bool:
    return has("^(unidade?|unit)", fold(text))


def is_caption(text: str) -> bool:
    """Say whether a head may be the name of the heads under it."""
    others = re.match(r"(causas?|mes|lugar|tipo|condicion|situacao|capitulo)\b", fold(text))
    return (is_key_head(text) or bool(others)) and not re.search(r"\d", text)


def is_year(text: str) -> bool:
    return re.fullmatch(r"[12]\d{3}", text) is not None


def sex_and_year(text: str) -> tuple[str, str] | None:
    """Part a head like `F_2019`, whose letter may be a sex."""
    found = re.fullmatch(r"([hvmf]) ([12]\d{3})", fold(text))
    return (found[1], found[2]) if found else None


def is_key_head(text: str) -> bool:
    """Say whether a column so named holds labels, even if they are numbers."""
    return re.search(_TERMS["key_head"], fold(text)) is not None


def is_note(text: str) -> bool:
    start = r"(fuente|fonte|source|notas?|notes?|procesado|elabora\w+|continua\w*)\b|\w{1,2}/ |[(*]"
    return re.match(start, unaccented(text).lower()) is not None


@lru_cache(maxsize=50_000)
def is_whole(text: str) -> bool:
    """Say whether the name of an area stands for all the others."""
    return not fold(text) or re.fullmatch(_TERMS["whole"], fold(text)) is not None


@lru_cache(maxsize=50_000)
def meaning(label: str) -> Meaning:
    words = _whole_words(CHILDREN).sub("children", fold(label))
    coded = re.fullmatch(r"\d (\D+)", words)  # "1. Hombre"
    if coded and (said := meaning(coded[1])).sex and not (said.rest or said.measure):
        return said
    # The one pair of names that only a capital tells apart.
    if re.search(r"\bn?L\(?x", label):
        return Meaning(None, DERIVED, "")
    measure, needed = next(
        ((name, parts) for name, parts in _MEASURES if all(has(x, words) for x in parts)),
        (COUNT, ()),
    )
    rest = words
    for part in needed:
        rest = _whole_words(part).sub("", rest)
    rest = " ".join(rest.split())
    spoken = " ".join(_whole_words(f"(?!^[a-z] )({_NEUTRAL})").sub("", rest).split())
    sexes = [
        sex for sex, x in _SEXES.items() if has(x, rest) or has(x, spoken if x[-1] == "$" else "")
    ]
    for pattern in _SEXES.values():
        rest = _whole_words(pattern).sub("", rest)
    if not sexes:
        sexes = [sex for sex, pattern in _GENDERED.items() if has(pattern, words)][:1]
    rest = " ".join(_whole_words(f"{_NEUTRAL}|mujeres").sub("", rest).split())
    sex = sexes[0] if len(sexes) == 1 else "both" if sexes else None
    return Meaning(sex, measure, "" if sex and len(rest) == 1 and rest.isalpha() else rest)


@lru_cache(maxsize=200)
def _whole_words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<!\S)(?:{pattern})(?!\S)")


def with_accents(label: str) -> tuple[str, str]:
    """Like `fold`, but it tells Peña from Pena."""
    letters = unicodedata.normalize("NFC", label).lower()
    return fold(label), "" if label.isascii() else "".join(
        x for x in letters if x.isalpha() and not x.isascii()
    )


def spelling(label: str) -> str:
    """Return what is left of a label without its case, accents, odd spaces or leading zeros."""
    plain = " ".join(unaccented(clean_text(label)).casefold().split())
    number = plain.removesuffix(".0")  # As a column with missing values is often exported.
    return (number.lstrip("0") or "0") if number.isdigit() else plain


def same_label(one: str, other: str) -> bool:
    return spelling(one) == spelling(other)


def is_code_or_name(value: str, label: str) -> bool:
    """Say whether a value is either half of a label like `110001 Alta Floresta`."""
    code, _space, name = label.partition(" ")
    return code.isdigit() and spelling(value) in (spelling(code), spelling(name.lstrip("- ")))


def is_code(text: str) -> bool:
    return text.isdigit() and (len(text) != 4 or text == "0000")
