"""Formulas, drawn as outlines: WeasyPrint does not lay out MathML."""

import html
import re
from collections.abc import Mapping
from dataclasses import dataclass
from xml.etree.ElementTree import tostring

import ziamath
from markupsafe import Markup

from reporter.errors import InputError, LimitError, Place
from reporter.limits import ALL_FORMULA_SIGNS, FORMULA_SIGNS
from reporter.messages import _
from reporter.publish.geometry import STYLES
from reporter.publish.page import SVG, Asset
from reporter.study.memory import recall

_INLINE = re.compile(r"<tex>(.*?)</tex>", re.DOTALL)
_SIGN = re.compile(r"(\{|\\left\b|\\begin\b)|(\}|\\right\b|\\end\b)|\\[A-Za-z]+|\\?\S")
# The time that a formula takes to draw doubles with each level.
_MOST_LEVELS = 10


@dataclass(frozen=True)
class Drawing:
    """An asset's name and its size in points. `depth` is what hangs below the baseline."""

    name: str
    width: float
    height: float
    depth: float


class Formulas:
    """Draws each formula once. `places` says where those of an author stand."""

    def __init__(self, available: float, places: Mapping[str, Place]) -> None:
        total = 0
        for tex, place in places.items():
            ALL_FORMULA_SIGNS.check(total := total + _weight(tex, place), place)
        self._available = available
        self._places = places
        self._drawn: dict[tuple[str, bool], Drawing] = {}
        self.assets: dict[str, Asset] = {}

    def drawing(self, tex: str, inline: bool = False) -> Drawing:
        if (tex, inline) not in self._drawn:
            self._drawn[tex, inline] = self._draw(tex, inline)
        return self._drawn[tex, inline]

    def with_inline(self, page: str) -> str:
        """Put a picture in place of each formula that stands inside a line."""

        def picture(found: re.Match[str]) -> str:
            x = self.drawing(tex := html.unescape(found[1]), inline=True)
            style = f"width:{x.width:.2f}pt;height:{x.height:.2f}pt;vertical-align:{-x.depth:.2f}pt"
            return Markup('<img src="asset:{}" alt="{}" style="{}">').format(x.name, tex, style)

        return _INLINE.sub(picture, page)

    def _draw(self, tex: str, inline: bool) -> Drawing:
        try:
            svg, box = recall(lambda: (tex, inline), lambda: _typeset(tex, inline))
        except Exception as error:  # The parser of TeX raises many classes, with no common base.
            raise InputError(
                self._places.get(tex),
                _(
                    'the formula "{tex}" cannot be set ({detail}).',
                    tex=tex,
                    detail=str(error) or type(error).__name__,
                ),
                _("Check its commands and braces."),
            ) from None
        _left, top, width, height = map(float, box.split())
        scale, name = (
            min(1.0, self._available / max(width, 1)),
            f"formula-{len(self.assets) + 1}.svg",
        )
        self.assets[name] = Asset(SVG, svg)
        return Drawing(name, width * scale, height * scale, (top + height) * scale)


def _typeset(tex: str, inline: bool) -> tuple[bytes, str]:
    """Return a formula's SVG and its view box."""
    source = re.sub(r"(?<!\\)%", r"\\%", tex)  # To TeX, a bare % begins a comment.
    # WeasyPrint reads SVG 1.1, and ziamath has only this global switch for it.
    previous, ziamath.config.svg2 = ziamath.config.svg2, False
    try:
        formula = ziamath.Latex(source, size=STYLES["text"].size, inline=inline)
        root = formula.svgxml()
    finally:
        ziamath.config.svg2 = previous
    if unknown := re.search(r"\\[A-Za-z]+", "".join(formula.mathml.itertext())):
        raise ValueError(unknown[0])
    if tex.count("{") - tex.count("\\{") != tex.count("}") - tex.count("\\}"):
        raise ValueError("{ }")
    return tostring(root), root.attrib["viewBox"]


def _weight(tex: str, place: Place) -> int:
    """Measure the work of drawing a formula, and refuse too much."""
    level = weight = 0
    for opens, closes in _SIGN.findall(tex):
        level = max(level + bool(opens) - bool(closes), 0)
        if level > _MOST_LEVELS:
            raise LimitError(
                place,
                _("this formula has more than {count} levels of brackets.", count=_MOST_LEVELS),
                _("Divide it into several formulas."),
            )
        weight += 0 if opens or closes else 2**level
    FORMULA_SIGNS.check(weight, place)
    return weight
