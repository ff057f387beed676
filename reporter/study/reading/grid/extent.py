"""How much memory a workbook will take, known before it is read.

The library holds each sheet as a whole rectangle up to its farthest cell, and ends the process if
there is no room for it.
"""

import re
import zipfile
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from xml.parsers import expat

from reporter.errors import LimitError, Place
from reporter.limits import WORKBOOK_CELLS
from reporter.messages import _
from reporter.study.reading.grid.sheet import position

MOST_UNPACKED = 500_000_000
TEXTS = "xl/sharedStrings.xml"

_FEW_CELLS = 1_000_000
# About what a cell takes when it is written out and not repeated.
_CELL_BYTES = 50
_CELL = re.compile(rb'(<(?:\w+:)?c [^<>]*?\br="([A-Z]{1,3}))(\d{1,9})(?="[^<>]*(?<!/)>)')
_LONG_TEXT = 200
_TEXT_CALLED = re.compile(rb' t="s"[^<>]*>\s*<(?:\w+:)?v>(\d{1,9})<')
_UNPLACED = re.compile(rb'<(?:\w+:)?c(?=[\s/>])(?![^<>]*?\br="[A-Z]{1,3}\d{1,9}")')


@dataclass
class _Extent:
    """`lines` are those with something in them, if every cell says where it is."""

    height: int = 0
    width: int = 0
    lines: set[int] | None = None
    repeated_bytes: int = 0


def lines_to_keep(file: str, book: zipfile.ZipFile) -> list[int] | None:
    """Refuse what is too large. If it is mostly empty rows, return the numbers of the others."""
    size = sum(part.file_size for part in book.infolist())
    _require_room(file, size)
    extents, long_texts = list[_Extent](), _long_texts(book)
    for part in (x for x in book.infolist() if x.filename.endswith(".xml")):
        xml = _read(book, part)
        extents += _extents(part.filename, xml)
        if long_texts:
            size += sum(long_texts.get(int(x[1]), 0) for x in _TEXT_CALLED.finditer(xml))
    _require_room(file, size + sum(x.repeated_bytes for x in extents))
    cells, kept = sum(x.height * x.width for x in extents), None
    if cells > _FEW_CELLS and all(x.lines is not None for x in extents):
        lines = sorted({line for x in extents for line in x.lines or ()})
        ranks = {line: rank for rank, line in enumerate(lines, start=1)}
        fewer = sum(ranks.get(x.height, 0) * x.width for x in extents)
        if cells > min(2 * fewer, WORKBOOK_CELLS.most):
            cells, kept = fewer, lines
    WORKBOOK_CELLS.check(cells, Place(file))
    return kept


def closed_up(xml: bytes, ranks: Mapping[int, int]) -> bytes:
    """Move each cell of an xlsx sheet to the line that `ranks` gives for its own."""
    return _CELL.sub(lambda found: b"%b%d" % (found[1], ranks[int(found[3])]), xml)


def _require_room(file: str, size: int) -> None:
    if size > MOST_UNPACKED:
        raise LimitError(
            Place(file),
            _("unpacked, it is over the limit of {size} MB.", size=MOST_UNPACKED // 10**6),
            _("Keep only the rows and columns that the study needs."),
        )


def _read(book: zipfile.ZipFile, part: zipfile.ZipInfo) -> bytes:
    with book.open(part) as stream:
        return stream.read(part.file_size)  # No more than it declared.


def _long_texts(book: zipfile.ZipFile) -> dict[int, int]:
    """An xlsx keeps each text once, and the library copies it into every cell that has it."""
    xml = _read(book, book.getinfo(TEXTS)) if TEXTS in book.namelist() else b""
    sizes = map(len, re.split(rb"<(?:\w+:)?si\b", xml)[1:])
    return {index: size for index, size in enumerate(sizes) if size > _LONG_TEXT}


def _extents(name: str, xml: bytes) -> Iterator[_Extent]:
    if name == "content.xml" or (b"sheetData" in xml and _UNPLACED.search(xml)):
        yield from _Walk().through(xml)
        return
    columns, lines = {b"A"}, set()
    for found in _CELL.finditer(xml):
        columns.add(found[2])
        lines.add(int(found[3]))
    last = max(columns, key=lambda letters: (len(letters), letters))
    yield _Extent(max(lines, default=0), position(f"{last.decode()}1")[1] + 1, lines)


@dataclass
class _Walk:
    """Follows cells that lie each after the last: those of an ods, and of some xlsx files."""

    extents: list[_Extent] = field(default_factory=lambda: [_Extent()])
    line: int = 0
    column: int = 0
    rows: int = 1
    copies: int = 0

    def through(self, xml: bytes) -> list[_Extent]:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._start
        parser.CharacterDataHandler = lambda text: self._repeat(len(text))
        parser.Parse(xml, True)
        return self.extents

    def _start(self, tag: str, written: dict[str, str]) -> None:
        given = {name.rpartition(":")[2]: value for name, value in written.items()}
        match tag.rpartition(":")[2]:
            case "table":
                self.extents.append(_Extent())
                self.line = 0
            case "table-row" | "row":
                self.rows = max(int(given.get("number-rows-repeated", 1)), 1)
                self.line, self.column = int(given.get("r", self.line + self.rows)), 0
            case "table-cell" | "covered-table-cell":
                columns = max(int(given.get("number-columns-repeated", 1)), 1)
                self.column, self.copies = self.column + columns, 0
                if not given.keys().isdisjoint(("value-type", "value", "string-value", "formula")):
                    self.copies = self.rows * columns - 1
                    self._repeat(_CELL_BYTES + len(given.get("string-value", "")))
                    self._reach()
            case "c":
                if "r" in given:
                    self.line, self.column = position(given["r"].upper())
                self.column += 1
            case "v" | "is":
                self._reach()
            case "s":
                self.extents[-1].repeated_bytes += (self.copies + 1) * abs(int(given.get("c", 1)))

    def _reach(self) -> None:
        extent = self.extents[-1]
        extent.height, extent.width = max(extent.height, self.line), max(extent.width, self.column)

    def _repeat(self, size: int) -> None:
        self.extents[-1].repeated_bytes += self.copies * size
