"""An age group, and a part of the first year."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class AgeGroup:
    """Completed years from `start` up to, not including, `end`; an open group has no end."""

    start: int
    end: int | None

    def __str__(self) -> str:
        if self.end is None:
            return f"{self.start}+"
        return f"{self.start}-{self.end - 1}" if self.end - self.start > 1 else str(self.start)


def groups_from(starts: Sequence[int], end: int | None = None) -> list[AgeGroup]:
    """Return contiguous groups by their first ages. The last is open unless it has an `end`."""
    return list(map(AgeGroup, starts, [*starts[1:], end]))


@dataclass(frozen=True)
class InfantAge:
    """Days from `start` up to `end`. If not `stated`, it holds those placed nowhere finer."""

    start: float
    end: float
    stated: bool = True
