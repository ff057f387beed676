"""Any file, as rows of text."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from reporter.errors import LimitError, Place
from reporter.messages import Message, _

MOST_ROWS = 2_000_000

# No table has more empty lines than this between its rows.
_WIDEST_GAP = 5

Row = Sequence[str]


@dataclass(frozen=True)
class Sheet:
    """Rows of one length, none of them empty. `lines` numbers them; a text file has no `name`.

    `margin` counts the columns cut off to the left, and `notes` are told if the sheet is read.
    """

    file: str
    name: str | None
    lines: Sequence[int]
    rows: Sequence[Row]
    margin: int = 0
    notes: tuple[Message, ...] = ()

    @property
    def top(self) -> Sequence[Row]:
        """The rows in which a header is looked for."""
        return self.rows[:100]

    def is_stray(self, row: int) -> bool:
        """Say whether a row has one cell, far from the rows above and below it."""
        lines = self.lines[row - 1 : row + 2]
        if not row or lines[1] - lines[0] <= _WIDEST_GAP + 1 or filled(self.rows[row]) > 1:
            return False
        return all(below - above > _WIDEST_GAP + 1 for above, below in pairwise(lines))

    def place(self, row: int, column: str | None = None, age: str | None = None) -> Place:
        return Place(self.file, self.lines[row], column, sheet=self.name, age=age)

    def letters(self, column: int) -> str:
        """Return what a spreadsheet calls a column."""
        number, letters = self.margin + column + 1, ""
        while number:
            number, last = divmod(number - 1, 26)
            letters = chr(ord("A") + last) + letters
        return letters


def filled(row: Row) -> int:
    return sum(map(bool, row))


def position(cell: str) -> tuple[int, int]:
    """Return the line of a cell like B16, and its column counting from 0."""
    letters, column = cell.rstrip("0123456789"), 0
    for letter in letters:
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(cell[len(letters) :]), column - 1


def too_many_rows(file: str) -> LimitError:
    return LimitError(
        Place(file),
        _("the table is larger than the limit of {most:,d} rows.", most=MOST_ROWS),
        _("Keep only the rows and columns that the study needs."),
    )
