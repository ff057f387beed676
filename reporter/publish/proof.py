"""Read a report's own pages back before it is written, for its archive to record them."""

import copy
import html
import io
import re
from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pydyf
import pypdfium2
from pypdf import PdfReader

from reporter.archive.manifest import PageDigest
from reporter.archive.pages import PageText, digests
from reporter.archive.printed import PrintedFigure, spans_on, unspaced
from reporter.archive.visibility import unseen

_ANCHOR = "cifra_"
_IN_TEXT = re.compile(r'<data value="([^"]*)">( ?)([^<]*)')
_TABLE = re.compile(r"<tbody>.*?</tbody>", re.DOTALL)
_CELL = re.compile(r'<tr\b|<(td [^>]*) data-figure="([^"]*)">([^<]*)|<td\b')
_POINTS_PER_PIXEL = 0.75


class HiddenFigureError(Exception):
    """A page does not show a figure as the document has it. The argument is its text."""


@dataclass(frozen=True)
class Proof:
    pages: list[PageDigest]
    figures: list[PrintedFigure]


class _Figure(NamedTuple):
    """It stands at the height of the anchor `row`, and between the sides of the anchor `column`."""

    key: str
    printed: str
    row: str
    column: str


class Proofreader:
    """Its `html` has anchors on the figures, by which WeasyPrint tells where they were set.

    An anchor costs its element a style of its own, so a cuadro has one to a row and to a column.
    If it is `restyled` by an office, any cell may be moved or covered, and each is looked at.
    """

    def __init__(self, source: str, restyled: bool) -> None:
        self._restyled = restyled
        self._figures: list[_Figure] = []
        self._boxes: dict[str, tuple[int, list[float]]] = {}
        self.html = _IN_TEXT.sub(self._anchored, _TABLE.sub(self._anchored_cells, source))

    def _anchored(self, found: re.Match[str]) -> str:
        anchor, (key, space, text) = self._next_anchor(), found.groups()
        self._figures.append(_Figure(html.unescape(key), unspaced(text), anchor, anchor))
        # A line may break at the space, and an anchor marks its element's first part alone.
        return f'<data value="{key}">{space}<span id="{anchor}">{text}</span>'

    def _anchored_cells(self, body: re.Match[str]) -> str:
        columns: dict[int, str] = {}
        row, index = "", 0

        def anchored(found: re.Match[str]) -> str:
            nonlocal row, index
            row, index = ("", 0) if found[0] == "<tr" else (row, index + 1)
            if found[1] is None:
                return found[0]
            own, (tag, key, text) = self._next_anchor(), found.groups()
            if self._restyled or not row or index not in columns:
                row, columns[index], tag = own, own, f'{tag} id="{own}"'
            self._figures.append(_Figure(html.unescape(key), unspaced(text), row, columns[index]))
            return f"<{tag}>{text}"

        return _CELL.sub(anchored, body[0])

    def _next_anchor(self) -> str:
        return f"{_ANCHOR}{len(self._figures)}"

    def take_anchors(self, pages: Sequence[Any]) -> None:
        """Note where the figures are, and keep their anchors out of the PDF."""
        ours = {figure.row for figure in self._figures}
        for index, page in enumerate(pages):
            for anchor in ours.intersection(page.anchors):
                left, top, right, bottom = page.anchors.pop(anchor)
                edges = (left, page.height - bottom, right, page.height - top)
                self._boxes.setdefault(anchor, (index, [_POINTS_PER_PIXEL * x for x in edges]))

    def read(self, pdf: Any) -> Proof:
        content = _draft(pdf)
        with closing(pypdfium2.PdfDocument(content)) as document:
            texts = []
            for page in document:
                with closing(page):
                    texts.append(PageText.read(page))
            figures = [self._located(figure, texts) for figure in self._figures]
            figures.sort(key=lambda figure: (figure.page, figure.position))
            # Drawing every page to look for covered figures is slow, and our styles hide none.
            for index, text in enumerate(texts if self._restyled else ()):
                for figure in unseen(document, index, text, spans_on(index + 1, figures)):
                    raise HiddenFigureError(figure)
        return Proof(digests(texts, PdfReader(io.BytesIO(content))), figures)

    def _located(self, figure: _Figure, texts: Sequence[PageText]) -> PrintedFigure:
        key, printed, row, column = figure
        if row not in self._boxes or column not in self._boxes:
            raise HiddenFigureError(printed)
        index, (_, bottom, _, top) = self._boxes[row]
        left, _, right, _ = self._boxes[column][1]
        text = texts[index]
        x, y = text.origins[:, 0] + 0.5, text.origins[:, 1]
        inside = np.flatnonzero((left <= x) & (x < right) & (bottom <= y) & (y <= top)).tolist()
        for position in inside:
            if text.has(printed, position):
                return PrintedFigure(key, printed, index + 1, position)
        raise HiddenFigureError(printed)


def _draft(pdf: Any) -> bytes:
    """Write the pages alone, uncompressed: tags and attachments are most of the work of a PDF."""
    gone = pydyf.Object()
    gone.free = "f"

    def light(item: Any) -> Any:
        entries: Mapping[str, object] = (
            item if isinstance(item, dict) else getattr(item, "extra", {})
        )
        if entries.get("Type") in ("/StructElem", "/EmbeddedFile"):
            return gone
        if isinstance(item, pydyf.Stream):
            item = copy.copy(item)
            item.compress = False
        return item

    draft, output = copy.copy(pdf), io.BytesIO()
    draft.objects, draft.info = list(map(light, pdf.objects)), pydyf.Dictionary()
    draft.write(output)
    return output.getvalue()
