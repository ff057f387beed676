"""The rows of a download, by the names of their columns."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import NamedTuple

from reporter.demography.types import SEXES, Sex
from reporter.errors import InputError, Place
from reporter.messages import Message, _
from reporter.study.ages import AgeGroup
from reporter.study.outside.figures import Function, Given, Years
from reporter.study.outside.headings import as_years, heading
from reporter.study.outside.offices import one_area_only
from reporter.study.outside.places import Location, choose
from reporter.study.reading import Cell
from reporter.study.reading.advice import setting
from reporter.study.reading.cells.numbers import to_cell
from reporter.study.reading.records import age_group
from reporter.study.reading.wording import treatment
from reporter.study.schema import ReadingOptions

SEX_OF: dict[str, Sex] = {
    **dict.fromkeys(("male", "males", "ma"), "male"),
    **dict.fromkeys(("female", "females", "fe"), "female"),
    **dict.fromkeys(("total", "both", ""), "both"),
}


class Measure(NamedTuple):
    function: Function
    age: int
    per: int = 1


@dataclass(frozen=True)
class Row:
    texts: Mapping[str, str]
    place: Place

    def cell(self, column: str, options: ReadingOptions) -> Cell:
        place = replace(self.place, column=column)
        return to_cell(self.texts.get(column, ""), place, options.decimal or ".")

    def years(self, column: str) -> Years:
        if (years := as_years(text := self.texts.get(column, ""))) is None:
            raise InputError(
                replace(self.place, column=column),
                _('"{text}" is not a year.', text=text),
                _("Download it again, or remove the row."),
            )
        return years


@dataclass(frozen=True)
class Download:
    """`titles` is all the text above the header."""

    file: str
    options: ReadingOptions
    titles: str
    rows: list[Row]
    notes: list[Message]

    def of_one_place(self, location: Callable[[Row], Location]) -> tuple[Location, list[Row]]:
        if len(self.options.area) > 1:
            raise one_area_only(self.file)
        places = list(map(location, self.rows))
        chosen = choose(self.file, dict.fromkeys(places), next(iter(self.options.area), None))
        return chosen, [row for row, own in zip(self.rows, places, strict=True) if own == chosen]


def single(row: Row, column: str, years: Years, sex: Sex, what: Measure, own: Download) -> Given:
    group = AgeGroup(what.age, what.age + 1)
    return Given(years, what.function, group, sex, row.cell(column, own.options), what.per)


def functions(row: Row, age: str, sex: Sex, own: Download) -> Iterator[Given]:
    """Read a row of a life table."""
    years, group = row.years("Time"), age_group(row.cell(age, own.options))
    for name in row.texts:
        if (said := heading(name)) and said.function in ("ex", "lx", "nMx"):
            yield Given(years, said.function, group, sex, row.cell(name, own.options))


def sex_of_file(own: Download) -> Sex:
    if own.options.sex:
        return own.options.sex
    if named := re.search(r"_(MALE|FEMALE|BOTH)(?![A-Z])", PurePath(own.file).name.upper()):
        own.notes.append(treatment(_("The sex was taken from the name of the file.")))
        return SEX_OF[named[1].lower()]
    raise InputError(
        Place(own.file),
        _("nothing says of which sex this life table is."),
        _("Say it with one of {keys}.", keys=[setting("sex", sex) for sex in SEXES]),
    )
