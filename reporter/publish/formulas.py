"""Display formulas, drawn as outlines: WeasyPrint does not lay out MathML."""

from dataclasses import dataclass
from xml.etree.ElementTree import tostring

import ziamath

from reporter.publish.geometry import STYLES


@dataclass(frozen=True)
class Drawing:
    """An SVG and its size in points."""

    svg: bytes
    width: float
    height: float


def draw_formula(tex: str, available: float) -> Drawing:
    # WeasyPrint reads SVG 1.1, and ziamath has only this global switch for it.
    previous, ziamath.config.svg2 = ziamath.config.svg2, False
    try:
        root = ziamath.Latex(tex, size=STYLES["text"].size).svgxml()
    finally:
        ziamath.config.svg2 = previous
    width, height = float(root.attrib["width"]), float(root.attrib["height"])
    scale = min(1.0, available / width)
    return Drawing(tostring(root), width * scale, height * scale)
