"""Any file, as rows of text."""

from collections.abc import Sequence
from dataclasses import dataclass

from reporter.errors import InputError, Place
from reporter.messages import _

MOST_ROWS = 2_000_000

Row = Sequence[str]


class Native(str):
    """The text of a number that a workbook holds as a number, whose marks are never in doubt."""

    __slots__ = ()


@dataclass(frozen=True)
class Sheet:
    """Rows of one length, none of them empty. `lines` numbers them; a text file has no `name`."""

    file: str
    name: str | None
    lines: Sequence[int]
    rows: Sequence[Row]

    def place(self, row: int, column: str | None = None, age: str | None = None) -> Place:
        return Place(self.file, self.lines[row], column, sheet=self.name, age=age)


def too_many_rows(file: str) -> InputError:
    return InputError(
        Place(file),
        _("the table is larger than the limit of {most:,d} rows.", most=MOST_ROWS),
        _("Keep only the rows and columns that the study needs."),
    )
