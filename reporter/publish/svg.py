"""Thin out matplotlib's SVG: WeasyPrint pays for each element, even one that draws nothing."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from xml.etree.ElementTree import Element, fromstring, tostring

from reporter.publish.fonts import advances

_SVG = "http://www.w3.org/2000/svg"
_LINK = "{http://www.w3.org/1999/xlink}href"
_TICK = re.compile(r"M 0 0\s+L (\S+) (\S+)\s*")
# matplotlib's circle is eight curves, which begin and end below its centre.
_CIRCLE = re.compile(r"M 0 (\S+)\s+(?:C [^A-Za-z]+){8}z\s*")
_NUMERAL = re.compile("[0-9,−\N{NO-BREAK SPACE}]+")
_ANCHORED = re.compile(r"(font-size: ([\d.]+)px; font-family: [^;]*); text-anchor: (middle|end)")


def flattened(svg: bytes) -> bytes:
    """Return the same drawing in fewer elements, and simpler ones."""
    root = fromstring(svg)
    for element in root.iter():
        element.tag, element.tail = element.tag.removeprefix(f"{{{_SVG}}}"), None
        if _LINK in element.attrib:
            element.set("href", element.attrib.pop(_LINK))
        if element.get("transform", "").startswith("rotate(-0 "):
            del element.attrib["transform"]
    contents = list(_contents(root))
    texts = [_from_its_start(x) for x in contents if x.tag == "text"]
    shapes = _marks_in_place([x for x in contents if x.tag != "text"])
    root[:] = [*_joined(shapes), *texts]
    _styles_as_attributes(root)
    root.set("xmlns", _SVG)
    return tostring(root, encoding="unicode").encode()


def _contents(parent: Element) -> Iterator[Element]:
    for child in parent:
        if child.tag == "g" and child.attrib.keys() <= {"id"}:
            yield from _contents(child)
        elif child.get("style") != "fill: none":
            yield child


def _styles_as_attributes(root: Element) -> None:
    """Leave no CSS to be parsed and matched. matplotlib's one rule, for `*`, is inherited."""
    for defs in root.findall("defs[style]"):
        root.set("style", "".join(defs.itertext()).strip().removeprefix("*{").removesuffix("}"))
        root.remove(defs)
    for element in root.iter():
        for declaration in filter(None, element.attrib.pop("style", "").split("; ")):
            element.set(*declaration.split(": ", 1))


def _from_its_start(text: Element) -> Element:
    """Place a numeral by its left end. Anchored elsewhere, it becomes a form apart in the PDF."""
    style, numeral = _ANCHORED.fullmatch(text.get("style", "")), text.text or ""
    if style and _NUMERAL.fullmatch(numeral) and "x" in text.attrib:
        width = float(style[2]) * sum(advances("regular")[letter] for letter in numeral)
        start = float(text.attrib["x"]) - (width if style[3] == "end" else width / 2)
        text.attrib.update(style=style[1], x=f"{start:.3f}")
    return text


def _marks_in_place(shapes: Sequence[Element]) -> Iterator[Element]:
    """Draw ticks and dots where they stand: each `use` is two elements, and a path read anew."""
    defined = (path for shape in shapes if shape.tag == "defs" for path in shape)
    outlines = {f"#{x.get('id')}": x.get("d", "") for x in defined}
    for shape in shapes:
        outline = outlines.get(shape.get("href", ""), "") if shape.tag == "use" else ""
        x, y, style = shape.get("x", "0"), shape.get("y", "0"), shape.get("style", "")
        if tick := _TICK.fullmatch(outline):
            yield Element(
                "path", d=f"M {x} {y} l {tick[1]} {tick[2]} ", style=f"fill: none; {style}"
            )
        elif circle := _CIRCLE.fullmatch(outline):
            yield Element("circle", cx=x, cy=y, r=circle[1], style=style)
        else:
            yield shape


def _joined(shapes: Iterable[Element]) -> Iterator[Element]:
    """Make one path of the lines that follow each other in one style, as those of a grid do."""

    def style(shape: Element) -> object:
        is_line = shape.tag == "path" and shape.get("style", "").startswith("fill: none")
        return {**shape.attrib, "d": ""} if is_line else shape

    for _style, group in groupby(shapes, style):
        first, *others = group
        if others:
            first.set("d", " ".join(x.get("d", "") for x in (first, *others)))
        yield first
