"""The índice and the list of cuadros and gráficos, spaced so that no page holds a stray line."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from reporter.document.model import Document, Heading
from reporter.publish import measure
from reporter.publish.geometry import ENTRIES, ENTRY_NUMBER_WIDTH, STYLES, Paper

# Space added above each entry, the most pleasing first.
_SPACINGS = (2.0, 1.5, 1.0, 0.5, 0.0, 3.0, 4.0, 5.0, 6.0)
_FULL_ENOUGH = 0.48


@dataclass(frozen=True)
class Entry:
    """`style` is a key of `ENTRIES`. An entry without an anchor heads a list."""

    style: str
    anchor: str
    label: str
    title: str


@dataclass(frozen=True)
class Contents:
    headings: Sequence[Entry]
    exhibits: Sequence[Entry]
    spacing: float
    apart: bool


def make_contents(document: Document, paper: Paper) -> Contents:
    headings = [Entry("top", "resumen", "", "Resumen"), *map(_entry, document.contents)]
    exhibits = []
    for noun in ("Cuadro", "Gráfico"):
        listed = [
            Entry("exhibit", shown.anchor, f"{shown.number}.", shown.short_title)
            for shown in document.exhibits(noun)
        ]
        exhibits += [Entry("list-head", "", "", f"{noun}s"), *listed] if listed else []

    def pages(entries: list[Entry], spacing: float) -> float:
        return _height(entries, spacing, paper) / (paper.text_height - STYLES["text"].leading)

    # Best is a page or more for each list; failing that, the second follows on from the first.
    for apart in (True, False):
        for spacing in _SPACINGS:
            first, second = pages(headings, spacing), pages(exhibits, spacing)
            lengths = [first, second] if apart else [first + second + 0.05]
            if all(length - math.floor(length) > _FULL_ENOUGH for length in lengths):
                return Contents(headings, exhibits, spacing, apart)
    return Contents(headings, exhibits, _SPACINGS[0], apart=False)


def _entry(heading: Heading) -> Entry:
    if heading.role == "section":
        return Entry("inner", heading.anchor, heading.label, heading.title)
    if heading.label.isdigit():
        return Entry("numbered", heading.anchor, f"{heading.label}.", heading.title)
    return Entry("division" if heading.role == "part" else "top", heading.anchor, "", heading.text)


def _height(entries: list[Entry], spacing: float, paper: Paper) -> float:
    total = STYLES["chapter"].leading + STYLES["chapter"].after
    for entry in entries:
        style = ENTRIES[entry.style]
        total += style.before + spacing
        total += measure.height(entry.title, style, paper.text_width - ENTRY_NUMBER_WIDTH)
    return total
