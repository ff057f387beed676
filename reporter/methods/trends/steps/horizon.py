"""The years that a projection reaches."""

import math

from reporter.demography.types import Span
from reporter.engine.run import Run
from reporter.messages import _

_MOST_YEARS = 100


def require_horizon(run: Run, to: int, first: int) -> None:
    """Refuse a last year that is before the `first` one ahead, or too far beyond it."""
    if not first <= to < first + _MOST_YEARS:
        raise run.error(
            _("{year} is not within the 100 years that follow the data.", year=str(to)),
            _(
                "Write a year from {first} to {last}.",
                first=str(first),
                last=str(first + _MOST_YEARS - 1),
            ),
            "to",
        )


def periods_until(start: float, to: int) -> list[Span]:
    """Return periods of five years, until one ends in the year `to` or later."""
    years = range(math.floor(start), to, 5)
    return [Span(start + 5 * n, start + 5 * n + 5, f"{x}-{x + 5}") for n, x in enumerate(years)]
