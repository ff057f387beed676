"""Numbering. Text may cite an exhibit before it is shown, so numbers are filled in last."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar

from markupsafe import Markup

from reporter.demography.types import SEXES, Sex
from reporter.document.cuadro import Cuadro, Exhibit
from reporter.document.spanish import NBSP, Phrase, listed

T = TypeVar("T")

# A user's text is escaped, so it can never hold this tag.
_PENDING = re.compile(r"<number of=([\w-]+)>")
_CUADROS = re.compile(r"<cuadros of=([\w,-]+)>")


class Numbering:
    """Numbers cuadros and gráficos apart, in the order in which they are shown."""

    def __init__(self) -> None:
        self._counts: Counter[type] = Counter()
        self._numbers: dict[str, int] = {}

    def __contains__(self, anchor: str) -> bool:
        return anchor in self._numbers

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
            text = _CUADROS.sub(lambda found: self._in_order(found[1].split(",")), str(value))
            resolved = Markup(_PENDING.sub(lambda found: str(self._numbers[found[1]]), text))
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

    def _in_order(self, anchors: list[str]) -> str:
        anchors.sort(key=self._numbers.__getitem__)
        unbroken = self._numbers[anchors[-1]] - self._numbers[anchors[0]] == len(anchors) - 1
        return str(_links("cuadro", anchors, unbroken and len(anchors) > 3))


def refer(exhibits: Sequence[tuple[str, Exhibit]]) -> Phrase:
    """Cite exhibits of one kind by their anchors: "cuadro 3", "gráficos 6 y 7".

    More than three must be shown one after another, and are cited as "cuadros 9 a 12".
    """
    noun = "cuadro" if isinstance(exhibits[0][1], Cuadro) else "gráfico"
    anchors = [anchor for anchor, _exhibit in exhibits]
    return Phrase(_links(noun, anchors, len(anchors) > 3), plural=len(anchors) > 1)


def cuadros(anchors: Iterable[str]) -> Markup:
    """Cite cuadros from anywhere in the report. They are put in order once they have numbers."""
    return Markup("<cuadros of={}>").format(",".join(dict.fromkeys(anchors)))


def merge_cuadros(parts: Iterable[str]) -> list[str]:
    """Join the parts that `cuadros` made into one, which goes before the others."""
    anchors: list[str] = []
    rest = []
    for part in parts:
        if isinstance(part, Markup) and (found := _CUADROS.fullmatch(str(part))):
            anchors += found[1].split(",")
        else:
            rest.append(part)
    return [cuadros(anchors), *rest] if anchors else rest


def of_one_sex(source: Markup, sex: Sex) -> Markup:
    """Where a source cites a cuadro of one sex, leave out that cuadro's twins for the others."""

    def narrowed(found: re.Match[str]) -> str:
        anchors = found[1].split(",")
        stems = [x.removesuffix(sex) for x in anchors if x.endswith(f"-{sex}")]
        twins = {stem + other for stem in stems for other in SEXES if other != sex}
        return str(cuadros(x for x in anchors if x not in twins))

    return Markup(_CUADROS.sub(narrowed, str(source)))


def _links(noun: str, anchors: Sequence[str], as_range: bool) -> Markup:
    link = Markup('<a href="#{0}">{1}<number of={0}></a>')
    first, *rest = anchors
    links = [
        link.format(first, f"{noun}{'s' * bool(rest)}{NBSP}"),
        *(link.format(x, "") for x in rest),
    ]
    return links[0] + " a " + links[-1] if as_range else listed(links)
