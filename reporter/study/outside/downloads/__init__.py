"""The downloads of international sources, each known by its header and read by its names."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from reporter.errors import InputError, Place
from reporter.messages import Message, _
from reporter.study.outside.downloads import database, development, prospects
from reporter.study.outside.downloads.rows import (
    Download,
    Row,
)
from reporter.study.outside.figures import Edition, Given, Reading
from reporter.study.outside.headings import YEAR_HEADS
from reporter.study.outside.offices import sex_is_named
from reporter.study.outside.packed import original_lines
from reporter.study.reading.advice import cannot_add
from reporter.study.reading.cells import words
from reporter.study.reading.cells.numbers import Mark
from reporter.study.reading.parsed import Parsed
from reporter.study.reading.wording import quoted

_HEADER_WITHIN = 30


class _Layout(NamedTuple):
    """`header` gives the names of the columns, if a row is this layout's header."""

    header: Callable[[Sequence[str]], list[str] | None]
    read: Callable[[Download], tuple[list[Given], Edition]]
    fields: Callable[[Sequence[str]], list[str]] = list


_LAYOUTS = (
    _Layout(prospects.header, prospects.read),
    _Layout(development.header, development.read),
    _Layout(database.header, database.read, database.fields),
)


def has_known_header(parsed: Parsed) -> bool:
    """The population by age has the header of the indicators too, and is no outside figure."""
    sheets = (x for x in parsed.sheets if not database.holds_counts(", ".join(x.rows[0])))
    rows = (row for sheet in sheets for row in sheet.rows[:_HEADER_WITHIN])
    return any(
        (names := layout.header(row))
        and (layout.read is not prospects.read or prospects.has_mortality(names))
        for row in rows
        for layout in _LAYOUTS
    )


def read_download(parsed: Parsed) -> Reading | None:
    options, file = parsed.options, parsed.file.name
    for layout in _LAYOUTS:
        if download := _found(parsed, layout):
            if options.sum_over:
                raise cannot_add(file)
            given, edition = layout.read(download)
            if options.variant and not edition.variant:
                cause = _("this source has no variants.")
                raise InputError(Place(file), cause, _("Remove the key variant."))
            if options.sex and any(one.sex != options.sex for one in given):
                raise sex_is_named(file)
            return Reading(_in_years(download, given), download.notes, edition)
    return None


def _found(parsed: Parsed, layout: _Layout) -> Download | None:
    titles, rows, notes = [], [], list[Message]()
    for sheet in parsed.sheets:
        headers = enumerate(map(layout.header, sheet.rows[:_HEADER_WITHIN]))
        top, names = next(((top, names) for top, names in headers if names), (0, None))
        if names is None:
            continue
        titles += [text for row in sheet.rows[:top] for text in row if text]
        lines = sheet.lines[top:]
        if original := original_lines(sheet.rows[0][0], len(lines)):
            lines = original
            notes.append(_("Of this large file, the report carries only the rows of its area."))
        for line, row in zip(lines[1:], map(layout.fields, sheet.rows[top + 1 :]), strict=True):
            place = Place(sheet.file, line, sheet=sheet.name)
            if len(row) != len(names):
                raise InputError(place, _("the row is cut short."), _("Download it again."))
            rows.append(Row(dict(zip(names, row, strict=True)), place))
    if not rows:
        return None
    options = parsed.options.model_copy(update={"decimal": parsed.options.decimal or _mark(rows)})
    return Download(parsed.file.name, options, " ".join(titles), rows, notes)


def _mark(rows: list[Row]) -> Mark:
    """A spreadsheet may have saved the file again with decimal commas."""
    texts = (text for row in rows[:200] for text in row.texts.values())
    marks = Counter(found[1] for text in texts if (found := re.fullmatch(r"\d+([.,])\d+", text)))
    return "," if marks[","] > marks["."] else "."


def _in_years(download: Download, given: list[Given]) -> list[Given]:
    """Keep the years that `where` asks for."""
    for name, labels in download.options.where.items():
        if words.fold(name) not in YEAR_HEADS:
            raise InputError(
                Place(download.file),
                _('the table is not divided by "{name}".', name=name),
                _("Choose with area and variant, and the years with where = {{ anio = 2019 }}."),
            )
        known = sorted({str(one.years) for one in given if one.cell.is_available})
        for label in (label for label in labels if label not in known):
            raise InputError(
                Place(download.file),
                _('there is no "{value}" under "{name}".', value=label, name=name),
                _("The choices are {names}.", names=quoted(known[::-1])),
            )
        given = [one for one in given if str(one.years) in labels]
    return given
