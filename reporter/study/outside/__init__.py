"""Life tables and series of life expectancy, as others publish them.

A known download (`packed`, `downloads`) or any other table (`by_year`, `offices`) gives cells with
their meaning, which `assembly` makes into the figures of each period.
"""

from reporter.errors import InputError
from reporter.study.outside.assembly import assemble
from reporter.study.outside.by_year import read_by_year
from reporter.study.outside.downloads import has_known_header, read_download
from reporter.study.outside.figures import Outside
from reporter.study.outside.headings import heading, is_qualified
from reporter.study.outside.offices import read_office_table
from reporter.study.outside.packed import is_packed, unpacked
from reporter.study.reading import Reader
from reporter.study.reading.cells import words
from reporter.study.reading.parsed import Parsed

__all__ = ["is_outside", "read_outside"]


def is_outside(reader: Reader) -> bool:
    """Say whether a file that no method has asked for holds other people's figures.

    A table by age does only if it is a download, or if its symbols are beyond the general reader:
    its survivors may be a standard.
    """
    parsed = reader.parsed
    if is_packed(parsed.file):
        try:
            parsed = _opened(reader)
            return has_known_header(parsed)
        except InputError:
            return False  # It may be individual records, of which the reader will tell.
    if parsed.options.sex or has_known_header(parsed):
        return True
    texts = [x for sheet in parsed.sheets for row in sheet.rows[:30] for x in row]
    names_it = any(said and said.function == "ex" for said in map(heading, texts))
    if names_it and any(map(_has_interval, texts)):
        return True
    return (names_it or any(map(is_qualified, texts))) and any(map(read_by_year, parsed.sheets))


def _has_interval(text: str) -> bool:
    """Say whether a symbol is written like "L (X, N)", as in official tables and in no standard."""
    return words.fold(text).endswith("x n")


def _opened(reader: Reader) -> Parsed:
    file = unpacked(reader.parsed.file)
    return reader.parsed if file is reader.parsed.file else Parsed(file, reader.parsed.options)


def read_outside(reader: Reader) -> Outside | None:
    """Return None for a table that has neither years nor the columns of a life table."""
    parsed = _opened(reader)
    reading = read_download(parsed) or read_office_table(parsed)
    reader.parsed.cells = parsed.cells  # A packed file has those of the table inside it.
    if reading is None:
        return None
    outside = assemble(reader.file, reading)
    reader.tell(reading.notes)
    return outside
