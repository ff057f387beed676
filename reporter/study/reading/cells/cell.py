"""A cell that knows its place."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from reporter.errors import InputError, Place
from reporter.messages import Message, _

NOT_AVAILABLE = {
    "",
    "...",
    "..",
    ".",
    ":",
    "…",
    "x",
    "na",
    "n/a",
    "nd",
    "n.d.",
    "n/d",
    "s/d",
    "#n/a",
}
DASHES = {"-", "--", "–", "—", "−"}
WITHHELD = re.compile(r"[<≤]=? ?\d+|\*+|[xX]+|\([xX*]\)")

# Far above the population of the world, and far below where arithmetic overflows.
_LARGEST = 1e12


class NotANumberError(InputError):
    """A cell has words, or marks that do not fit, where a figure is needed."""


@dataclass(frozen=True)
class Cell:
    """`text` is as written. `value` is None unless it is a number, which has those `decimals`."""

    text: str
    place: Place
    value: float | None = None
    decimals: int = 0

    @property
    def is_available(self) -> bool:
        is_sign = self.text.lower() in NOT_AVAILABLE | DASHES or isinstance(self.text, Fault)
        return self.value is not None or not is_sign

    def error(self, cause: Message, remedy: Message) -> InputError:
        return InputError(self.place, cause, remedy)

    def number(self, signed: bool = False) -> float:
        """Return the cell's number, which may be negative only if it is `signed`."""
        if isinstance(self.text, Fault):
            raise self.error(
                _("the cell holds the formula {text}, which was never calculated.", text=self.text)
                if self.text.startswith("=")
                else _("the cell holds the error {text}.", text=self.text),
                _("Open the workbook in a spreadsheet, mend and recalculate it, and save it."),
            )
        if not self.is_available:
            raise self.error(
                _('the cell holds "{text}": not available, which is not zero.', text=self.text)
                if self.text
                else _("the cell is empty: not available, which is not zero."),
                _("The estimate needs every age group. Enter the figure, or 0 if it is zero."),
            )
        if self.value is None:
            raise NotANumberError(
                self.place,
                _('"{text}" is not a number.', text=self.text),
                _("The figure was withheld. Ask its source for it, or use a wider area or period.")
                if WITHHELD.fullmatch(self.text)
                else _("Write it with the same decimal and thousands marks as the other figures."),
            )
        if abs(self.value) >= _LARGEST or (self.value < 0 and not signed):
            raise self.error(
                _("{text} is impossible: it is negative or far too large.", text=self.text),
                _("Check the figure against its source."),
            )
        return self.value


def added(cells: Sequence[Cell]) -> Cell:
    """Return the sum, or the first cell that is no number, whose error then names it."""
    if len(cells) == 1:
        return cells[0]
    for cell in (cell for cell in cells if cell.value is None):
        return cell
    value = sum(cell.value or 0 for cell in cells)
    return Cell(f"{value:.15g}", cells[0].place, value, max(cell.decimals for cell in cells))


class Native(str):
    """The text of a number that a workbook holds as a number, whose marks are never in doubt."""

    __slots__ = ()


class Fault(str):
    """What a workbook has in place of a value: an error, or a formula never calculated."""

    __slots__ = ()
