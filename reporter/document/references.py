"""Numbering. Text may cite an exhibit before it is shown, so numbers are filled in last."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar

from markupsafe import Markup

from reporter.document.cuadro import Cuadro, Exhibit
from reporter.document.spanish import NBSP, Phrase, listed

T = TypeVar("T")

# A user's text is escaped, so it can never hold this tag.
_PENDING = re.compile(r"<number of=([\w-]+)>")


class Numbering:
    """Numbers cuadros and gráficos apart, in the order in which they are shown."""

    def __init__(self) -> None:
        self._counts: Counter[type] = Counter()
        self._numbers: dict[str, int] = {}

    def assign(self, anchor: str, exhibit: Exhibit) -> int:
        if anchor in self._numbers:
            raise LookupError(f"{anchor} is shown twice")
        self._counts[type(exhibit)] += 1
        self._numbers[anchor] = self._counts[type(exhibit)]
        return self._numbers[anchor]

    def resolve(self, value: T) -> T:
        """Fill in the numbers in all the Markup that a value holds, however deep."""
        resolved: Any = value
        if isinstance(value, Markup):
            resolved = Markup(_PENDING.sub(lambda found: str(self._numbers[found[1]]), str(value)))
        elif isinstance(value, list):
            resolved = [self.resolve(item) for item in value]
        elif isinstance(value, dict):
            resolved = {key: self.resolve(item) for key, item in value.items()}
        elif is_dataclass(value):
            parts = {
                field.name: self.resolve(getattr(value, field.name)) for field in fields(value)
            }
            resolved = replace(resolved, **parts)
        result: T = resolved
        return result


def refer(exhibits: Sequence[tuple[str, Exhibit]]) -> Phrase:
    """Cite exhibits of one kind by their anchors: "cuadro 3", "gráficos 6 y 7".

    More than three must be shown one after another, and are cited as "cuadros 9 a 12".
    """
    noun = "cuadro" if isinstance(exhibits[0][1], Cuadro) else "gráfico"
    plural = len(exhibits) > 1
    link = Markup('<a href="#{0}">{1}<number of={0}></a>')
    first, *rest = (anchor for anchor, _exhibit in exhibits)
    links = [link.format(first, f"{noun}{'s' * plural}{NBSP}"), *(link.format(x, "") for x in rest)]
    return Phrase(links[0] + " a " + links[-1] if len(links) > 3 else listed(links), plural=plural)
