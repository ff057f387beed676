"""The tables of a web page, which is what some query tools save under the name of a workbook."""

import re
from html.parser import HTMLParser

from reporter.errors import InputError, Place
from reporter.limits import PAGE_CELLS
from reporter.messages import _
from reporter.study.options import clean_text
from reporter.study.reading.grid.sheet import Sheet


def read_webpage(file: str, text: str) -> Sheet:
    """Its lines are the rows of its tables, as a spreadsheet would number them."""
    page = _Page(file)
    try:
        page.feed(text)
        page.close()
    except AssertionError:  # How some versions of the parser refuse a malformed declaration.
        page.cells.clear()
    texts = {key: clean_text("".join(parts)).strip() for key, parts in page.cells.items()}
    filled = [key for key, text in texts.items() if text]
    if not filled:
        raise InputError(
            Place(file),
            _("this is a web page or XML, whatever its name says."),
            _("Open it in a spreadsheet and save it as xlsx or CSV."),
        )
    lines, width = sorted({line for line, _column in filled}), max(x[1] for x in filled) + 1
    PAGE_CELLS.check(len(lines) * width, Place(file))
    rows = [tuple(texts.get((line, column), "") for column in range(width)) for line in lines]
    return Sheet(file, None, lines, rows)


class _Page(HTMLParser):
    """`cells` is by line and column. A merged cell has its text in the first of its places."""

    def __init__(self, file: str) -> None:
        super().__init__()
        self.cells: dict[tuple[int, int], list[str]] = {}
        self._file = file
        self._line = self._column = self._places = 0
        self._open: list[str] | None = None
        self._raised = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("tr", "caption"):
            self._line, self._column, self._open = self._line + 1, 0, None
        if tag in ("td", "th", "caption"):
            spans = {x: int(y) for x, y in attrs if y and y.isdecimal() and 0 < len(y) < 7}
            self._begin_cell(spans.get("rowspan") or 1, spans.get("colspan") or 1)
        elif tag in ("script", "style"):
            self._open = None
        elif tag == "sup":
            self._raised = True
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        self._raised = False
        if tag in ("td", "th", "caption", "tr", "table"):
            self._open = None

    def handle_data(self, data: str) -> None:
        if self._open is not None:
            # A raised digit calls a footnote, and must not join the figure before it.
            self._open.append(re.sub(r"^\s*\d+\s*$", "*", data) if self._raised else data)

    def _begin_cell(self, height: int, width: int) -> None:
        self._places += height * width
        PAGE_CELLS.check(self._places, Place(self._file))
        while (self._line, self._column) in self.cells:
            self._column += 1
        for line in range(self._line, self._line + height):
            self.cells |= {(line, self._column + step): [] for step in range(width)}
        self._open = self.cells[self._line, self._column]
