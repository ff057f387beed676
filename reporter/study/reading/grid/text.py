"""Delimited text, with whatever separator it has."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import count, islice

from reporter.errors import InputError, Place
from reporter.limits import TABLE_CELLS, TABLE_COLUMNS
from reporter.messages import _
from reporter.study.decoding import DataFile, decode
from reporter.study.options import clean_text
from reporter.study.reading.cells.ages import parse_age
from reporter.study.reading.cells.numbers import is_figure
from reporter.study.reading.grid.sheet import MOST_ROWS, Sheet, too_many_rows
from reporter.study.reading.grid.webpage import read_webpage

_BLANKS, _ALIGNED = " ", "  "
# A comma may also be a decimal mark, and a space part of a label, so they are the last resort.
_SEPARATORS = (";", "\t", "|", ",", _ALIGNED, _BLANKS)
_INNER_FIGURE = re.compile(r"\d(?= {2,}\d)")
_SAMPLE = 200_000
_MOST_STRAY_QUOTES = 20
_MOST_KEYS = 12


def read_text(file: DataFile, encoding: str | None) -> Sheet:
    text, guessed = decode(file, encoding)
    notes = (_("The text was read in code page {name}.", name=guessed),) if guessed else ()
    if re.match(r"\s*<(!doctype|html|\?xml|table|head|meta|div|style|body)", text, re.IGNORECASE):
        return replace(read_webpage(file.name, text), notes=notes)
    if max(text.count("\n"), text.count("\r")) > MOST_ROWS + 1:
        raise too_many_rows(file.name)
    if declared := re.match(r'"?sep=(.)"?[^\S\r\n]*(?=[\r\n])', text):
        text = text[declared.end() :]
    text = _with_every_bar(text)
    separator = declared[1] if declared else _separator(text[:_SAMPLE])
    clean = cache(_clean)  # Equal cells then share one string.
    lines, rows = [], []
    for line, cells in _records(file.name, text, separator):
        if any(row := tuple(map(clean, cells))):
            lines.append(line)
            rows.append(
                _narrow(row, Place(file.name, line)) if len(row) > TABLE_COLUMNS.most else row
            )
    if separator == "\t":
        rows = _with_keys_apart(rows)
    width = max(map(len, rows), default=0)
    TABLE_CELLS.check(width * len(rows), Place(file.name))
    padded = [row + ("",) * (width - len(row)) for row in rows]
    return Sheet(file.name, None, lines, padded, notes=notes)


def padded_cells(file: DataFile, encoding: str | None) -> Iterator[str]:
    """Yield the cells with their spaces. Where spaces separate them, only each line's first."""
    text, _guessed = decode(file, encoding)
    separator = _separator(text[:_SAMPLE])
    if separator in (_ALIGNED, _BLANKS):
        yield from re.findall(r"(?m)^ +\S+(?: \S+)*", text)
        return
    with suppress(csv.Error):  # Its faults were told when it was read.
        for cells in csv.reader(io.StringIO(text, newline=""), delimiter=separator):
            yield from cells


def _narrow(row: tuple[str, ...], place: Place) -> tuple[str, ...]:
    """Cut off the empty cells that end a row, which are all that may lie past the limit."""
    width = len(row) - next(n for n, text in enumerate(reversed(row)) if text)
    TABLE_COLUMNS.check(width, place)
    return row[:width]


def _with_keys_apart(rows: list[tuple[str, ...]]) -> list[tuple[str, ...]]:
    """Between tabs, the first field may hold several codes with commas, like `A,F,Y5,ES`."""
    counts = {row[0].count(",") for row in rows}
    if len(counts) != 1 or not 1 < min(counts) < _MOST_KEYS or any(", " in row[0] for row in rows):
        return rows
    return [(*row[0].split(","), *row[1:]) for row in rows]


def _records(file: str, text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    """Yield each record with its first line. Only a title or a note may misuse quotation marks."""
    line = 1
    for attempt in count():
        before = line - 1
        try:
            for last_line, cells in _split(text, separator, strict=True):
                yield line, cells
                line = before + last_line + 1
        except csv.Error as error:
            stream = io.StringIO(text, newline="")
            faulty = next(islice(stream, line - before - 1, None), "")
            if attempt == _MOST_STRAY_QUOTES or _rows_of_figures(
                faulty.replace('"', "")[:_SAMPLE], separator
            ):
                raise InputError(
                    Place(file, line),
                    _("this is not valid CSV ({detail}).", detail=str(error)),
                    _("Look for a quotation mark that is not closed, or save the file again."),
                ) from None
            yield line, [faulty]
            text, line = stream.read(), line + 1
        else:
            return


def _split(text: str, separator: str, strict: bool) -> Iterator[tuple[int, list[str]]]:
    """Yield each record with the number of its last line."""
    if separator == _ALIGNED:
        text, separator = re.sub(r"(?<=\S)(?: ?\.{4,} *(?=\d)| {2,})", "\t", text), "\t"
    if strict:  # A space after a closing quote is no fault.
        text = re.sub(f'" +(?=[{re.escape(separator.strip(" "))}\r\n])', '"', text)
    stream = io.StringIO(text, newline="")
    reader = csv.reader(stream, delimiter=separator, skipinitialspace=True, strict=strict)
    for cells in reader:
        yield reader.line_num, cells


def _with_every_bar(text: str) -> str:
    """Between two bars, a console may print several columns, each aligned to the right."""
    if not re.search(r"\|[ \d.,]*\d {2,}\d", text[:_SAMPLE]):
        return text
    lines = ["" if re.fullmatch(r"[-+=| ]+", x) else x for x in re.split(r"\r\n?|\n", text)]
    rows = (x for x in lines if re.search(r"\|[ \d.,|]+$", x))
    ends = {x.end() for row in rows for x in _INNER_FIGURE.finditer(row, row.index("|"))}

    def barred(line: str) -> str:
        return "".join("|" if n in ends and x == " " else x for n, x in enumerate(line))

    return "\n".join(barred(line) if "|" in line else line for line in lines)


def _separator(sample: str) -> str:
    scores = {x: _rows_of_figures(sample, x) for x in _SEPARATORS if x in sample}
    best = max(scores.values(), default=0)
    return next((x for x, score in scores.items() if score >= 0.6 * best), ",")


def _rows_of_figures(sample: str, separator: str) -> int:
    try:
        rows = [cells[:200] for _line, cells in islice(_split(sample, separator, False), 150)]
    except csv.Error:
        return 0
    cleaned = (map(_clean, row) for row in rows)
    return sum(sum(bool(is_figure(x) or parse_age(x)) for x in row) > 1 for row in cleaned)


def _clean(cell: str) -> str:
    """Also undo the two ways of keeping Excel from making a date of 5-9: ="5-9" and '5-9."""
    if cell.isdigit():
        return cell
    text = clean_text(cell).strip()
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1]
    return text.removeprefix("'")
