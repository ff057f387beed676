"""Read a report's own pages back before it is written, for its archive to record them."""

import copy
import html
import io
import re
from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pydyf

from reporter.archive.manifest import PageDigest
from reporter.archive.printed import PrintedFigure, spans_on, unspaced

if TYPE_CHECKING:
    from reporter.archive.pages import PageText

_ANCHOR = "cifra_"
_FIGURE = re.compile(r'<data value="([^"]*)">( ?)([^<]*)|<(td [^>]*) data-figure="([^"]*)">([^<]*)')
_POINTS_PER_PIXEL = 0.75


class HiddenFigureError(Exception):
    """A page does not show a figure as the document has it. The argument is its text."""


@dataclass(frozen=True)
class Proof:
    pages: list[PageDigest]
    figures: list[PrintedFigure]


class Proofreader:
    """Its `html` has an anchor on each figure, by which WeasyPrint tells where it was set."""

    def __init__(self, source: str) -> None:
        self._figures: dict[str, tuple[str, str]] = {}
        self._boxes: dict[str, tuple[int, list[float]]] = {}
        self.html = _FIGURE.sub(self._anchored, source)

    def _anchored(self, found: re.Match[str]) -> str:
        anchor = f"{_ANCHOR}{len(self._figures)}"
        key, text = (found[5], found[6]) if found[4] else (found[1], found[3])
        self._figures[anchor] = html.unescape(key), unspaced(text)
        if found[4]:
            return f'<{found[4]} id="{anchor}">{text}'
        # A line may break at the space, and an anchor marks its element's first part alone.
        return f'<data value="{key}">{found[2]}<span id="{anchor}">{text}</span>'

    def take_anchors(self, pages: Sequence[Any]) -> None:
        """Note where the figures are, and keep their anchors out of the PDF."""
        for index, page in enumerate(pages):
            for anchor in [name for name in page.anchors if name in self._figures]:
                left, top, right, bottom = page.anchors.pop(anchor)
                edges = (left, page.height - bottom, right, page.height - top)
                self._boxes.setdefault(anchor, (index, [_POINTS_PER_PIXEL * x for x in edges]))

    def read(self, pdf: Any, look: bool) -> Proof:
        """Drawing every page to `look` for covered figures is slow, and our styles hide none."""
        # Imported late, to take the memory that layout and the gráficos have given back.
        import pypdfium2
        from pypdf import PdfReader

        from reporter.archive.pages import PageText, digests
        from reporter.archive.visibility import unseen

        content = _draft(pdf)
        with closing(pypdfium2.PdfDocument(content)) as document:
            texts = []
            for page in document:
                with closing(page):
                    texts.append(PageText.read(page))
            figures = [self._located(anchor, texts) for anchor in self._figures]
            for index, text in enumerate(texts if look else ()):
                for figure in unseen(document, index, text, spans_on(index + 1, figures)):
                    raise HiddenFigureError(figure)
        return Proof(digests(texts, PdfReader(io.BytesIO(content))), figures)

    def _located(self, anchor: str, texts: Sequence["PageText"]) -> PrintedFigure:
        key, printed = self._figures[anchor]
        if anchor not in self._boxes:
            raise HiddenFigureError(printed)
        index, (left, bottom, right, top) = self._boxes[anchor]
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
