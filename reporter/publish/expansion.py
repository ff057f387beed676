"""Refuse CSS or an SVG that is small as written, and huge once its references are followed."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any
from xml.etree.ElementTree import Element

import tinycss2

from reporter.errors import Place
from reporter.limits import CSS_PARTS, LOGO_LEVELS, LOGO_SHAPES, NESTING

_REFERENCE = re.compile(r"""(?:href=|url\(\s*["']?)#([^\s"')]+)""")


def tokens_in(tokens: Iterable[Any]) -> Iterator[tuple[Any, int]]:
    """Yield every token of some CSS, with the number of brackets around it."""
    pending = [(token, 0) for token in tokens][::-1]
    while pending:
        token, depth = pending.pop()
        yield token, depth
        inside = getattr(token, "content", getattr(token, "arguments", []))
        pending += [(x, depth + 1) for x in reversed(inside)]


def require_small_css(file: str, text: str) -> None:
    for token, depth in tokens_in(tinycss2.parse_component_value_list(text)):
        NESTING.check(depth, Place(file, token.source_line))
    declarations = list(_declarations(file, text, 0))
    values = defaultdict(list)
    for found in declarations:
        values[found.name].append(found.value)

    def size(value: list[Any], depth: int, place: Place) -> int:
        NESTING.check(depth, place)
        names = [x.value for x, _depth in tokens_in(value) if x.type == "ident"]
        used = (name for name in names if name.startswith("--"))
        return len(list(tokens_in(value))) + sum(variable(x, depth + 1, place) for x in used)

    sizes: dict[str, int] = {}

    def variable(name: str, depth: int, place: Place) -> int:
        if name not in sizes:
            sizes[name] = 0  # Variables may name one another in a circle.
            sizes[name] = max((size(x, depth, place) for x in values.get(name, ())), default=0)
        return sizes[name]

    for found in declarations:
        place = Place(file, found.source_line)
        CSS_PARTS.check(size(found.value, 0, place), place)


def _declarations(file: str, content: Any, outer: int) -> Iterator[Any]:
    """`outer` is the size of the selector that each & stands for."""
    for item in tinycss2.parse_blocks_contents(content, True, True):
        if item.type == "declaration":
            yield item
        elif item.type == "qualified-rule":
            parts = [token for token, _depth in tokens_in(item.prelude)]
            size = len(parts) + outer * max(parts.count("&"), parts.count(",") + 1)
            CSS_PARTS.check(size, Place(file, item.source_line))
            yield from _declarations(file, item.content, size)
        elif item.type == "at-rule" and item.content:
            yield from _declarations(file, item.content, outer)


def require_small_svg(file: str, root: Element) -> None:
    # A gradient is drawn at no cost for each of its stops.
    named = {x.get("id"): x for x in root.iter() if not x.tag.endswith("Gradient")}

    @cache
    def shapes(element: Element, depth: int) -> int:
        LOGO_LEVELS.check(depth, Place(file))
        names = _REFERENCE.findall(" ".join(map("=".join, element.items())))
        inside = [*element, *(named[name] for name in names if name in named)]
        return 1 + sum([shapes(x, depth + 1) for x in inside])

    LOGO_SHAPES.check(shapes(root, 1), Place(file))
    for style in root.iterfind(".//{*}style"):
        require_small_css(file, style.text or "")
