"""The measures of a page, in points. The stylesheet and the page planner both read them here."""

from dataclasses import dataclass, replace

from reporter.document.model import Paragraph
from reporter.publish.fonts import Face


@dataclass(frozen=True)
class TextStyle:
    """`before` and `after` are margins: between two blocks, the larger one counts."""

    size: float
    leading: float
    before: float = 0
    after: float = 0
    face: Face = "regular"
    indent: float = 0
    capitals: bool = False


STYLES = {
    "part": TextStyle(14, 20, before=34, after=22, face="bold", capitals=True),
    "chapter": TextStyle(14.5, 18, before=26, after=10, face="bold"),
    "section": TextStyle(12, 15.5, before=16, after=6, face="bold"),
    "subsection": TextStyle(11.5, 15.5, before=13, after=5, face="italic"),
    "text": TextStyle(11.5, 15.5, before=7),
    "item": TextStyle(11.5, 15.5, before=4, indent=18),
    "subitem": TextStyle(11.5, 15.5, before=3, indent=36),
    "quote": TextStyle(10.5, 14, before=7, indent=24),
    "work": TextStyle(10.5, 13.5, before=5, indent=18),
    "footnote": TextStyle(9, 11, before=2),
    "number": TextStyle(10, 13, face="bold"),
    "title": TextStyle(9, 11.5, capitals=True),
    "unit": TextStyle(9, 11.5, face="italic"),
    "note": TextStyle(8, 10),
}
ENTRIES = {
    "division": TextStyle(9.5, 13, before=7, face="bold", capitals=True),
    "top": TextStyle(10.5, 13, before=3, face="bold"),
    "numbered": TextStyle(10.5, 13, before=3, face="bold", indent=20),
    "inner": TextStyle(10.5, 13, indent=44),
    "list-head": TextStyle(10.5, 13, before=6, face="bold"),
    "exhibit": TextStyle(10, 12, indent=20),
}
ENTRY_NUMBER_WIDTH = 24
SCRIPT_SCALE = 0.72
PART_RULE = 14
FOOTNOTE_RULE = 12
FORMULA_MARGIN = 8

EXHIBIT_MARGIN = 15
EXHIBIT_GAP = 4
CELL_LEADING = 10.5
HEAD_PADDING = 2.5
PANEL_PADDING = 3
RULE = 0.8
# A folded cuadro has closer lines, in bands of a few rows that guide the eye across the page.
FOLDED_LEADING = 9
BAND_ROWS = 5
BAND_GAP = 3


def style_of(paragraph: Paragraph) -> TextStyle:
    """An item is indented by its depth, and by enough for a marker as long as a year."""
    style = STYLES[paragraph.style]
    if "item" not in paragraph.style:
        return style
    overhang = max(0, len(paragraph.marker or "") - 3) * style.size / 2
    indent = max(style.indent, paragraph.depth * STYLES["item"].indent)
    return replace(style, indent=indent + overhang)


@dataclass(frozen=True)
class Paper:
    name: str
    width: float
    height: float
    side: float
    top: float = 78
    bottom: float = 72

    @property
    def text_width(self) -> float:
        return self.width - 2 * self.side

    @property
    def text_height(self) -> float:
        return self.height - self.top - self.bottom


PAPERS = {
    "letter": Paper("letter", 612, 792, side=78),
    "a4": Paper("A4", 595.28, 841.89, side=69.64),
}
