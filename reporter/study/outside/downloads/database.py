"""Human Mortality Database: the death rates or the life tables of one place."""

import re
from collections.abc import Sequence

from reporter.errors import InputError, Place
from reporter.messages import _
from reporter.study.outside.downloads.rows import (
    SEX_OF,
    Download,
    functions,
    sex_of_file,
)
from reporter.study.outside.figures import Edition, Given
from reporter.study.outside.places import Location
from reporter.study.reading.records import age_group

_NAME = "Human Mortality Database"


def fields(row: Sequence[str]) -> list[str]:
    """Wide figures are only one space apart, so the general reader may leave two in a cell."""
    return " ".join(row).split()


def header(row: Sequence[str]) -> list[str] | None:
    names = ["Time" if name == "Year" else name for name in fields(row)]
    is_rates = names == ["Time", "Age", "Female", "Male", "Total"]
    return names if is_rates or names[:5] == ["Time", "Age", "mx", "qx", "ax"] else None


def holds_counts(title: str) -> bool:
    """Its deaths and populations have the header of its rates, and are tables like any other."""
    return re.search(r", (Deaths|Population size|Exposure to risk) \(", title) is not None


def read(own: Download) -> tuple[list[Given], Edition]:
    title = re.match(r"(.*?),? (Death rates|Life tables) \(period [^)]*\),? ?(\w*)", own.titles)
    if not title:
        raise InputError(
            Place(own.file, 1),
            _("the first line does not name the death rates or the life tables of a period."),
            _("Download one of those: counts and cohorts cannot be compared with a life table."),
        )
    place, rows = own.of_one_place(lambda _row: Location(title[1]))
    if title[2] == "Life tables":
        sex = SEX_OF.get(title[3].lower() or "?") or sex_of_file(own)
        given = [one for row in rows for one in functions(row, "Age", sex, own)]
    else:
        given = [
            Given(
                row.years("Time"),
                "nMx",
                age_group(row.cell("Age", own.options)),
                SEX_OF[name.lower()],
                row.cell(name, own.options),
            )
            for row in rows
            for name in ("Male", "Female", "Total")
        ]
    return given, Edition(_NAME, f"de la {_NAME}", "", place.name)
