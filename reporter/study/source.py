"""The text of a study file, and the place in it of each key."""

import re
import unicodedata
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

from reporter.errors import InputError, Place
from reporter.messages import _
from reporter.nesting import load_toml
from reporter.study.options import Defaults, KeyPath

_PART = r"""(?:[\w-]+|"[^"]*"|'[^']*')"""
_DOTTED = rf"\s*({_PART}(?:\s*\.\s*{_PART})*)\s*"
_HEADER = re.compile(rf"\s*(\[\[?){_DOTTED}\]\]?\s*(#.*)?$")
_ASSIGNMENT = re.compile(rf"{_DOTTED}=")


@dataclass(frozen=True)
class Source:
    """`name` is the file as messages call it. If it was rewritten, they cite the lines `typed`.

    An entry that the file only implies is `written_at` the key that implies it.
    """

    name: str
    text: str
    defaults: Defaults = field(default_factory=dict)
    typed: str | None = None
    written_at: Mapping[KeyPath, KeyPath] = field(default_factory=dict)

    def parse(self) -> dict[str, Any]:
        try:
            return load_toml(self.name, self.text)
        except ValueError as error:
            raise self._invalid(str(error)) from None

    def _invalid(self, error: str) -> InputError:
        found = re.fullmatch(r"(.*) \(at line (\d+), column (\d+)\)", error)
        detail, line = (found[1], int(found[2])) if found else (error, None)
        sign = self.text.split("\n")[int(found[2]) - 1][int(found[3]) - 1 :][:1] if found else ""
        if found and not sign.isascii() and not sign.isalnum():
            return InputError(
                Place(self.name, line),
                _(
                    "character {column} is U+{code} ({name}), which only looks like a plain one.",
                    column=found[3],
                    code=format(ord(sign), "04X"),
                    name=unicodedata.name(sign, "?").lower(),
                ),
                _("Delete it and type it again: it comes from pasting formatted text."),
            )
        return InputError(
            Place(self.name, line),
            _("this is not valid TOML ({detail}).", detail=detail),
            _(
                "Check that text is in quotes, that decimals use a point, that brackets"
                " close and that no key or table is written twice."
            ),
        )

    def place(self, *key: str | int, sex: str | None = None) -> Place:
        """Return the line of a key or, if it is not written, of the nearest table around it."""
        key = self.written_at.get(key[:2], key)
        known = (key[:length] for length in range(len(key), 0, -1) if key[:length] in self._lines)
        written = next(known, None)
        dotted = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in key)
        line = self._lines[written] if written else None
        return Place(self.name, line, key=dotted.lstrip("."), sex=sex)

    @cached_property
    def _lines(self) -> dict[KeyPath, int]:
        # tomllib keeps no positions. The file is valid by now, so a scan of line starts will do.
        lines: dict[KeyPath, int] = {}
        repeats: Counter[KeyPath] = Counter()
        table: KeyPath = ()
        for number, line in enumerate((self.typed or self.text).split("\n"), start=1):
            brackets, written = _key_in(line)
            if not written:
                continue
            if brackets == "[[":
                repeats[written] += 1
                key = table = (*written, repeats[written] - 1)
            elif brackets:
                key = table = written
            else:
                key = (*table, *written)
            for length in range(1, len(key) + 1):
                lines.setdefault(key[:length], number)
        return lines


@lru_cache(maxsize=1024)  # The areas of a series have nearly all their lines in common.
def _key_in(line: str) -> tuple[str, KeyPath]:
    """Return the brackets that open a header, if it is one, and the key that a line has."""
    if header := _HEADER.match(line):
        return header[1], _split(header[2])
    assignment = _ASSIGNMENT.match(line)
    return "", _split(assignment[1]) if assignment else ()


def _split(dotted: str) -> KeyPath:
    return tuple(part.strip("\"'") for part in re.findall(_PART, dotted))
