"""A cell that knows its place."""

from dataclasses import dataclass

from reporter.errors import InputError, Place
from reporter.messages import Message, _

NOT_AVAILABLE = {"", "...", "..", ".", "…", "x", "na", "n/a", "nd", "n.d.", "n/d", "s/d", "#n/a"}
DASHES = {"-", "--", "–", "—", "−"}

# Far above the population of the world, and far below where arithmetic overflows.
_LARGEST = 1e12


@dataclass(frozen=True)
class Cell:
    """`text` is as written. `value` is None unless it is a number, which has those `decimals`."""

    text: str
    place: Place
    value: float | None = None
    decimals: int = 0

    @property
    def is_available(self) -> bool:
        return self.value is not None or self.text.lower() not in NOT_AVAILABLE | DASHES

    def error(self, cause: Message, remedy: Message) -> InputError:
        return InputError(self.place, cause, remedy)

    def number(self, signed: bool = False) -> float:
        """Return the cell's number, which may be negative only if it is `signed`."""
        if not self.is_available:
            raise self.error(
                _('the cell holds "{text}": not available, which is not zero.', text=self.text)
                if self.text
                else _("the cell is empty: not available, which is not zero."),
                _("The estimate needs every age group. Enter the figure, or 0 if it is zero."),
            )
        if self.value is None:
            raise self.error(
                _('"{text}" is not a number.', text=self.text),
                _("Write it with the same decimal and thousands marks as the other figures."),
            )
        if abs(self.value) >= _LARGEST or (self.value < 0 and not signed):
            raise self.error(
                _("{text} is impossible: it is negative or far too large.", text=self.text),
                _("Check the figure against its source."),
            )
        return self.value
