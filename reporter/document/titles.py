"""The title of a cuadro or a gráfico, and what tells it from its namesakes in the índice."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TypeVar

from markupsafe import Markup

from reporter.document.cuadro import Exhibit
from reporter.document.model import Block, Shown

E = TypeVar("E", bound=Exhibit)


def with_dates_last(exhibit: E, place: str) -> E:
    """Move the years of a scope such as "Place, 1950 y 2010" to where every title has them."""
    dated = re.fullmatch(re.escape(place) + r"(, \d{4}[-\d y]*)", exhibit.scope or "")
    return replace(exhibit, subject=exhibit.subject + dated[1], scope=place) if dated else exhibit


def title_of(exhibit: Exhibit, place: str, period: str) -> Markup:
    if exhibit.scope is not None:
        return Markup("{}: {}").format(exhibit.scope, exhibit.subject)
    return Markup("{}: {}{}").format(place, exhibit.subject, period and f", {period}")


def told_apart(
    blocks: Iterable[Block], periods: Mapping[str, str], places: Mapping[str, str]
) -> list[Block]:
    """Qualify the exhibits that the índice would list alike: by date, subtitle or else section.

    `periods` and `places` go by anchor.
    """
    blocks = list(blocks)
    alike: dict[tuple[str, str], list[Shown]] = {}
    for block in blocks:
        if isinstance(block, Shown) and block.anchor in places:
            alike.setdefault((block.noun, block.short_title), []).append(block)
    qualifiers: dict[str, str] = {}
    for group in (x for x in alike.values() if len(x) > 1):
        ways = (
            {x.anchor: periods[x.anchor] * (x.exhibit.scope is None) for x in group},
            {x.anchor: x.exhibit.unit.split(". ")[0] for x in group},
            {x.anchor: places[x.anchor] for x in group},
        )
        qualifiers |= next((x for x in ways if len(set(x.values())) == len(group)), ways[-1])
    return [
        replace(x, qualifier=qualifiers.get(x.anchor, "")) if isinstance(x, Shown) else x
        for x in blocks
    ]
