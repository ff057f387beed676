"""Messages, written in English and put into a language only when they are shown.

One warning goes both to a terminal, in the user's language, and to a report, in Spanish.
"""

import json
import os
import re
import string
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Literal

from reporter.numerals import spanish_marks

Language = Literal["en", "es"]

SPANISH_CATALOGUE = Path(__file__).with_name("es.po")

_ENTRY = re.compile(r'^msgid (".*"(?:\n".*")*)\nmsgstr (".*"(?:\n".*")*)', re.MULTILINE)
_UNITS = "(?:años|niveles|years|levels)"
# The low ten bits of a Windows language identifier, whatever the country.
_PRIMARY_LANGUAGE, _SPANISH = 0x3FF, 0x0A


@dataclass(frozen=True)
class Message:
    """A `str.format` template and its values, which may be lists or other messages."""

    template: str
    values: Mapping[str, object] = field(default_factory=dict)

    def text(self, language: Language = "en") -> str:
        template = self.template
        if language == "es" and template:
            template = spanish_catalogue().get(template) or template
        for key in (key for key, value in self.values.items() if isinstance(value, _Each)):
            # The unit goes with each figure: "5 años (hombres) y 10 años (mujeres)".
            template = re.sub(rf"\{{{key}:?([^}}]*)\}}( {_UNITS})\b", rf"{{{key}:\1|\2}}", template)
        return _Formatter(language).vformat(template, (), self.values)

    def __str__(self) -> str:
        return self.text()


def _(template: str, /, **values: object) -> Message:
    """Mark a message for translation."""
    return Message(template, values)


@dataclass(frozen=True)
class _Each:
    """The values that one field takes in several messages, each with its label."""

    items: Sequence[tuple[Message, object]]


def merged(labelled: Sequence[tuple[Message, Message]]) -> Message:
    """Say once what several messages of one template say: "at 5 (males) and 10 (females)"."""
    first = labelled[0][1]
    values = {key: _Each([(label, x.values[key]) for label, x in labelled]) for key in first.values}
    return Message(first.template, values) if len(labelled) > 1 else first


def locale_language() -> Language:
    """Return the language that the environment asks for, in gettext's order of variables."""
    for variable in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        if value := os.environ.get(variable):
            return "es" if re.match(r"es(?![a-z])", value) else "en"
    if sys.platform == "win32":  # It sets none of those.
        import ctypes

        if ctypes.windll.kernel32.GetUserDefaultUILanguage() & _PRIMARY_LANGUAGE == _SPANISH:
            return "es"
    return "en"


def join_words(words: Sequence[str], language: Language) -> str:
    """Join as prose does: `a, b and c`."""
    if len(words) < 2:
        return "".join(words)
    if language == "en":
        conjunction = "and"
    else:
        starts_with_i = re.match(r"(<[^>]*>)*h?[ií](?![aeo])", words[-1], re.IGNORECASE)
        conjunction = "e" if starts_with_i else "y"
    return f"{', '.join(words[:-1])} {conjunction} {words[-1]}"


class _Formatter(string.Formatter):
    def __init__(self, language: Language) -> None:
        self._language: Language = language

    def format_field(self, value: object, format_spec: str) -> str:
        if isinstance(value, Message):
            return value.text(self._language)
        if isinstance(value, _Each):
            spec, _bar, unit = format_spec.partition("|")
            texts = [(self.format_field(x, spec) + unit, label) for label, x in value.items]
            if len({text for text, _label in texts}) == 1:
                return texts[0][0]
            return self.format_field([f"{x} ({y.text(self._language)})" for x, y in texts], "")
        if isinstance(value, list | tuple):
            words = [self.format_field(item, format_spec) for item in value]
            return join_words(words, self._language)
        text = format(value, format_spec)
        if format_spec and isinstance(value, int | float):
            return spanish_marks(text) if self._language == "es" else text.replace(",", " ")
        return text


@cache
def spanish_catalogue() -> Mapping[str, str]:
    """Read the source, which no compiled copy could fall behind. Babel takes ten times as long."""
    entries = _ENTRY.findall(SPANISH_CATALOGUE.read_text(encoding="utf-8"))
    texts = (json.loads(x.replace('"\n"', "")) for entry in entries for x in entry)
    return dict(zip(texts, texts, strict=True))
