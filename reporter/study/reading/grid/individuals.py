"""Files with a row for each person or event, which are tabulated and never read as tables."""

import io
import re
import zipfile
from itertools import pairwise
from pathlib import PurePath

from reporter.errors import InputError, Place
from reporter.messages import _
from reporter.study.decoding import DataFile
from reporter.study.reading.advice import NoTableError
from reporter.study.reading.cells import words
from reporter.study.reading.cells.ages import is_age, is_plainly_an_age
from reporter.study.reading.grid.sheet import Sheet, filled

# Gzip, Parquet, SPSS and Stata. DBF and older Stata files have no mark, and go by their names.
_MARKS = (b"\x1f\x8b", b"PAR1", b"$FL2", b"$FL3", b"<stata_dta>")
_SUFFIXES = (".dbf", ".dbc", ".parquet", ".sav", ".dta")
_WORKBOOK_PARTS = {"[Content_Types].xml", "content.xml", "xl/workbook.xml"}
_AGE = re.compile(r"\b(edad|idade|age)")
_FEWEST, _SAMPLE = 10, 2000


def check_format(file: DataFile) -> None:
    start = file.content[:32]
    by_name = PurePath(file.name).suffix.lower() in _SUFFIXES and b"\0" in start
    if start.startswith(_MARKS) or by_name or _is_packed(file):
        raise NoTableError(
            Place(file.name),
            _("this is a file of individual records, or a packed one, and not a table."),
            _(
                "If it has a row for each person or event, make a table of it with reporter"
                " tabulate. If it is a packed table, unpack it."
            ),
        )


def _is_packed(file: DataFile) -> bool:
    if not file.content.startswith(b"PK"):
        return False
    try:
        with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
            names = archive.namelist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return False
    return _WORKBOOK_PARTS.isdisjoint(names) and not all(x.endswith(".xml") for x in names)


def holds_individuals(sheet: Sheet) -> bool:
    """Say whether no column is of counts, and the rows repeat or come in no order of age."""
    header, *rows = sheet.rows[:_SAMPLE]
    is_title = 2 * filled(header) <= len(header)
    if len(rows) < _FEWEST or is_title or any(map(_counts, header)):
        return False
    ages = [c for c, head in enumerate(header) if _AGE.search(words.fold(head))]
    if not ages and not any(map(words.is_sex_head, header)):
        return False
    if not ages:
        return not any(map(is_plainly_an_age, rows[0]))
    if len(set(map(tuple, rows))) < 0.9 * len(rows):
        return True
    for column in ages:
        numbers = [int(x[0]) for row in rows if (x := re.search(r"\d{1,4}", row[column]))]
        steps = [b - a for a, b in pairwise(numbers)]
        if 4 * min(sum(x < 0 for x in steps), sum(x > 0 for x in steps)) > len(rows):
            return True
    return False


def _counts(head: str) -> bool:
    if is_age(head) or is_age(words.fold(head)):
        return True
    if words.is_key_head(head) or _AGE.search(words.fold(head)):
        return False
    said = words.meaning(head)
    is_plain = bool(head) and not said.rest and said.measure in (words.COUNT, "defunciones")
    return is_plain or words.is_year(said.rest)


def not_tabulated(file: str) -> InputError:
    return NoTableError(
        Place(file),
        _("the file seems to have a row for each person or event, and not counts by age."),
        _('Make a table of it, and use that: reporter tabulate "{file}"', file=file),
    )
