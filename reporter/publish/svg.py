"""Thin out matplotlib's SVG: WeasyPrint pays for each element, even one that draws nothing."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element, fromstring, tostring

_SVG = "http://www.w3.org/2000/svg"
_LINK = "{http://www.w3.org/1999/xlink}href"


def flattened(svg: bytes) -> bytes:
    """Return the same drawing without the groups that only name their contents."""
    root = fromstring(svg)
    for element in root.iter():
        element.tag, element.tail = element.tag.removeprefix(f"{{{_SVG}}}"), None
        if _LINK in element.attrib:
            element.set("href", element.attrib.pop(_LINK))
        if element.get("transform", "").startswith("rotate(-0 "):
            del element.attrib["transform"]
    root[:] = list(_contents(root))
    root.set("xmlns", _SVG)
    return tostring(root, encoding="unicode").encode()


def _contents(parent: Element) -> Iterator[Element]:
    for child in parent:
        if child.tag == "g" and child.attrib.keys() <= {"id"}:
            yield from _contents(child)
        elif child.get("style") != "fill: none":
            yield child
