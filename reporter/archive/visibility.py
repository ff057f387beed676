"""What a reader can see of a page. A figure may be in its text and still be covered or blanked."""

import re
from collections.abc import Iterable
from contextlib import closing
from itertools import islice
from typing import Any

import numpy as np
import pypdfium2.raw as pdfium
from numpy.typing import NDArray

from reporter.archive.pages import PageText

_NUMERAL = re.compile(r"\d+(?: \d{3})*,\d+|\b\d{1,3}(?: \d{3})+\b")
_PIXELS_ACROSS = 1600
# Of 255 greys, the least by which a legible digit changes the page; and its least height in points.
_FAINTEST, _SMALLEST = 40, 2.0
# Words may be as faint as a watermark, and a gráfico's point may cover a letter or two.
_NO_INK, _MOST_COVERED = 4, 8

Span = tuple[int, int]


def unseen(pdf: Any, index: int, text: PageText, known: Iterable[Span] = ()) -> list[str]:
    """Return the figures of a page that leave no mark, or else the start of any text that does not.

    Figures are those at `known` spans, and all that look like one. The page is drawn with its text
    and without it, and must not be used afterwards.
    """
    with closing(pdf[index]) as page, closing(page.get_textpage()) as letters:
        boxes = [letters.get_charbox(number) for number in text.indices]
        own = pdfium.FPDFPage_CountObjects(page.raw)
        pdfium.FPDFPage_Flatten(page.raw, pdfium.FLAT_NORMALDISPLAY)  # Or signatures go undrawn.
    with closing(pdf[index]) as page:
        inks = _inks(page, own, boxes)
    faint = {
        position
        for position, (ink, box) in enumerate(zip(inks, boxes, strict=True))
        if text.letters[position].isdigit() and (ink < _FAINTEST or box[3] - box[1] < _SMALLEST)
    }
    found = (map(text.position_of, numeral.span()) for numeral in _NUMERAL.finditer(text.text))
    spans = sorted({*known, *((start, end) for start, end in found)}) if faint else ()
    if figures := [text.letters[a:b] for a, b in spans if not faint.isdisjoint(range(a, b))]:
        return figures
    covered = [n for n, ink in enumerate(inks) if ink < _NO_INK and text.letters[n].isalnum()]
    if len(covered) <= _MOST_COVERED:
        return []
    return ["".join(text.gaps[n] + text.letters[n] for n in covered[:30]).strip() + "…"]


def _inks(page: Any, own: int, boxes: list[tuple[float, ...]]) -> list[int]:
    """Return how much each box changes when the text of the first `own` objects is blanked."""
    page.set_rotation(0)
    scale = _PIXELS_ACROSS / max(*page.get_size(), 1)
    whole = _picture(page, scale)
    for item in islice(page.get_objects(max_depth=1), own):
        inside = page.get_objects(form=item) if item.type == pdfium.FPDF_PAGEOBJ_FORM else ()
        for part in (x for x in (item, *inside) if x.type == pdfium.FPDF_PAGEOBJ_TEXT):
            pdfium.FPDFTextObj_SetTextRenderMode(part.raw, pdfium.FPDF_TEXTRENDERMODE_INVISIBLE)
    blanked = _picture(page, scale)
    ink = np.maximum(whole, blanked) - np.minimum(whole, blanked)
    x0, _y0, _x1, y1 = page.get_bbox()
    edges = [(y1 - top, y1 - bottom, left - x0, right - x0) for left, bottom, right, top in boxes]
    pixels = np.maximum(np.round(scale * np.nan_to_num(edges)), 0).astype(np.int64).tolist()
    return [
        int(ink[a : b + 1, c : d + 1].max(initial=0)) if b and d else 0 for a, b, c, d in pixels
    ]


def _picture(page: Any, scale: float) -> NDArray[np.uint8]:
    bitmap = page.render(scale, grayscale=True, draw_annots=True)
    picture: NDArray[np.uint8] = bitmap.to_numpy().squeeze().copy()
    bitmap.close()
    return picture


def ends_untagged(page: Any) -> bool:
    """Say whether something untagged was drawn last on a tagged page. We tag all that we draw."""

    def is_tagged(item: Any) -> bool:
        inside = page.get_objects(form=item) if item.type == pdfium.FPDF_PAGEOBJ_FORM else ()
        return any(pdfium.FPDFPageObj_CountMarks(x.raw) > 0 for x in (item, *inside))

    items = list(page.get_objects(max_depth=1))
    return bool(items) and not is_tagged(items[-1]) and any(map(is_tagged, items))
