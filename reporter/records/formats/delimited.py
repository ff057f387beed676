"""CSV and its kin.

A block whose every line is one whole record is split by numpy, and any other by `csv`. pandas is
not used: asked for some columns, it takes a row with a field too many and shifts its values.
"""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import count
from typing import IO

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from reporter.errors import InputError, Place
from reporter.limits import RECORD_SIGNS
from reporter.messages import _
from reporter.records.chunks import Chunk, Column, Source
from reporter.records.formats.letters import Decoder

BLOCK = 1 << 21
_WIDEST_FIELD = 200
_SAMPLE_LINES = 50
_QUOTE, _NEWLINE = b'"\n'
# One character for each byte, so that text can be split before its encoding is known.
_BYTES = "latin-1"


@contextmanager
def delimited(name: str, stream: IO[bytes], start: bytes, encoding: str | None) -> Iterator[Source]:
    wide = _wide_encoding(start)
    if not wide and re.search(rb"[\x01-\x08\x0e-\x19]", start[:1000]):
        raise _not_records(name)
    with io.TextIOWrapper(stream, wide or _BYTES) as opened:
        yield _source(
            name, _Text(name, opened, bool(wide)), Decoder(start, None if wide else encoding)
        )


def _source(name: str, text: "_Text", decoder: Decoder) -> Source:
    lines = [line for _count in range(_SAMPLE_LINES) if (line := text.read(0))]
    if not any(map(str.strip, lines)):
        raise InputError(Place(name), _("the file is empty."), _("Check the file."))
    lines[0] = lines[0].removeprefix(codecs.BOM_UTF8.decode(_BYTES))
    delimiter, header = _shape(lines)
    heads = decoder.texts([x.encode(_BYTES) for x in _fields(lines[header], delimiter)])
    splitter = _Splitter(text, delimiter, len(heads), decoder)

    def read(wanted: Sequence[int]) -> Iterator[Chunk]:
        return splitter.chunks("".join(lines[header + 1 :]), header + 2, wanted)

    return Source(name, heads, read, sum(bool(line.strip()) for line in lines[:header]))


class _Text:
    """Whole lines, each ending in a newline, with one character for each byte."""

    def __init__(self, name: str, stream: IO[str], wide: bool) -> None:
        self.place, self._stream, self._wide = Place(name), stream, wide

    def read(self, size: int) -> str:
        text, end = self._stream.read(size), self._stream.readline(RECORD_SIGNS.most + 1)
        RECORD_SIGNS.check(len(end), self.place)
        if (text := (text + end).rstrip("\x1a")) and not text.endswith("\n"):
            text += "\n"
        return text.encode().decode(_BYTES) if self._wide else text


class _Splitter:
    def __init__(self, text: _Text, delimiter: str, width: int, decoder: Decoder) -> None:
        self._text, self._delimiter, self._width, self._decoder = text, delimiter, width, decoder

    def chunks(self, block: str, line: int, wanted: Sequence[int]) -> Iterator[Chunk]:
        block += self._text.read(BLOCK)
        while block:
            if columns := self._regular(block, wanted):
                yield Chunk(columns)
                line += len(columns[0].rows)
            else:
                lines = io.StringIO(block).readlines()
                yield self._irregular(lines, line, wanted)
                line += len(lines)
            block = self._text.read(BLOCK)

    def _regular(self, block: str, wanted: Sequence[int]) -> list[Column] | None:
        data = np.frombuffer(block.encode(_BYTES) + bytes(_WIDEST_FIELD), np.uint8)
        newlines = data == _NEWLINE
        marks = newlines | (data == ord(self._delimiter))
        if quoted := '"' in block:
            marks &= ~np.logical_xor.accumulate(data == _QUOTE)
        found = np.flatnonzero(marks)
        if self._width == 1 or len(found) != np.count_nonzero(newlines) * self._width:
            return None
        ends = found.reshape(-1, self._width)
        if not newlines[ends[:, -1]].all():
            return None
        columns = []
        for place in wanted:
            starts = ends[:, place - 1] + 1 if place else np.append(0, ends[:-1, -1] + 1)
            lengths = ends[:, place] - starts
            if (widest := max(lengths.max(), 1)) > _WIDEST_FIELD:
                return None
            cells = sliding_window_view(data, widest)[starts]
            column = self._decoder.column(cells * (np.arange(widest) < lengths[:, None]))
            if quoted:
                column = replace(column, texts=[self._unquoted(x) for x in column.texts])
            columns.append(column)
        return columns

    def _unquoted(self, text: str) -> str:
        return _fields(text, self._delimiter)[0].strip() if text.startswith('"') else text

    def _irregular(self, lines: list[str], first: int, wanted: Sequence[int]) -> Chunk:
        rows, broken = [], []
        for line, fields in self._records(lines):
            if len(fields) >= self._width and not "".join(fields[self._width :]).strip():
                rows.append([fields[place].encode(_BYTES) for place in wanted])
            elif lines[line].strip():
                broken.append(first + line)
        columns = [self._decoder.column_of([row[x] for row in rows]) for x in range(len(wanted))]
        return Chunk(columns, broken=broken)

    def _records(self, lines: list[str]) -> Iterator[tuple[int, list[str]]]:
        """Give each record with its first line. One that runs on adds its rest to `lines`."""

        def lines_from(start: int) -> Iterator[str]:
            size = 0
            for index in count(start):
                if index == len(lines):
                    if not (more := self._text.read(0)):
                        return
                    lines.append(more)
                size = len(lines[index]) + (size if index > line else 0)
                if size > RECORD_SIGNS.most:
                    raise RECORD_SIGNS.error(self._text.place)
                yield lines[index]

        line = 0
        while line < len(lines):
            start = line
            reader = csv.reader(lines_from(start), delimiter=self._delimiter, strict=True)
            try:
                while line < len(lines):
                    yield line, next(reader)
                    line = start + reader.line_num
            except csv.Error:  # A stray quote must not swallow the lines after it.
                yield line, _fields(lines[line], self._delimiter)
                line += 1


def _fields(line: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([line.rstrip("\n")], delimiter=delimiter))
    except csv.Error:
        return []


def _shape(lines: Sequence[str]) -> tuple[str, int]:
    """Return the delimiter that splits most lines alike, and the header's line after any titles."""

    def fit(delimiter: str) -> tuple[int, int]:
        widths = Counter(len(_fields(line, delimiter)) for line in lines)
        return max(((times, width) for width, times in widths.items() if width > 1), default=(0, 1))

    delimiter = max(",;\t|", key=fit)
    if not fit(delimiter)[0] and 2 * fit(" ")[0] > len(lines):
        delimiter = " "
    width = fit(delimiter)[1]
    filled = [sum(map(bool, _fields(line.strip(), delimiter))) for line in lines]
    enough = min(width, max(2, width // 2))
    return delimiter, next((line for line, x in enumerate(filled) if x >= enough), 0)


def _wide_encoding(start: bytes) -> str | None:
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    for name, high_bytes in (("utf-16-le", start[1:400:2]), ("utf-16-be", start[:400:2])):
        if high_bytes.count(0) > 0.8 * len(high_bytes):
            return name
    return None


def _not_records(name: str) -> InputError:
    return InputError(
        Place(name),
        _("the file is not in a format of records that can be read."),
        _("Save it as CSV, DBF, Parquet, SPSS or Stata. It may be in a zip or gzip file."),
    )
