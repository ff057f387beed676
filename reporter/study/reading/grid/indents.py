"""How far labels are indented. Sheets lose that, so the file is read again when it matters."""

import html
import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from reporter.study.decoding import DataFile
from reporter.study.options import clean_text, plain_spaces
from reporter.study.reading.grid.extent import TEXTS
from reporter.study.reading.grid.text import padded_cells
from reporter.study.reading.grid.workbook import is_workbook

_STYLES = "xl/styles.xml"
_STYLED_TEXT = re.compile(r'<c (?=[^<>]*\bt="s")[^<>]*?\bs="(\d{1,9})"[^<>]*><v>(\d{1,9})<')
_INLINE_TEXT = re.compile(r'<c (?:[^<>]*?\bs="(\d{1,9})")?[^<>]*><is><t[^<>]*>([^<]*)')
# About what a level of a spreadsheet's indentation takes.
_SPACES = 3


@dataclass(frozen=True)
class Indents:
    """Those of a text file or an xlsx."""

    file: DataFile
    encoding: str | None

    @cached_property
    def by_text(self) -> dict[str, int]:
        """The spaces before each text that has any."""
        file = self.file
        cells = _texts(file.content) if is_workbook(file) else padded_cells(file, self.encoding)
        padded = (plain_spaces(cell) for cell in dict.fromkeys(cells) if cell[:1].isspace())
        return {clean_text(x).strip().strip('"'): len(x) - len(x.lstrip()) for x in padded}


def _texts(content: bytes) -> Iterator[str]:
    """Yield the texts of an xlsx, with spaces for the indentation that their style gives."""
    if not zipfile.is_zipfile(io.BytesIO(content)):
        return
    with zipfile.ZipFile(io.BytesIO(content)) as book:
        names = [x for x in book.namelist() if x in (TEXTS, _STYLES) or "/worksheets/" in x]
        parts = {name: book.read(name).decode(errors="replace") for name in names}
    items = re.split(r"<si\b", parts.pop(TEXTS, ""))[1:]
    texts = [html.unescape("".join(re.findall(r"<t\b[^<>]*>([^<]*)", x))) for x in items]
    styles = parts.pop(_STYLES, "").partition("<cellXfs")[2].partition("</cellXfs")[0]
    pads = {
        str(number): " " * _SPACES * int(found[1])
        for number, style in enumerate(styles.split("<xf")[1:])
        if (found := re.search(r'\bindent="(\d{1,3})"', style))
    }
    yield from texts
    for xml in parts.values():
        for style, number in dict.fromkeys(_STYLED_TEXT.findall(xml)):
            if style in pads and int(number) < len(texts):
                yield pads[style] + texts[int(number)]
        yield from (pads.get(x, "") + html.unescape(y) for x, y in _INLINE_TEXT.findall(xml))
