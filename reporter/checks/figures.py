"""Two sets of results, figure by figure."""

import csv
import io
import math
from collections.abc import Mapping
from dataclasses import dataclass

from reporter.errors import InputError, Place
from reporter.messages import _
from reporter.methods.runner import RESULT_COLUMNS

# The first five fields of results.csv.
FigureKey = tuple[str, ...]

# Processors and versions of numpy differ in the last digits of a logarithm.
_RELATIVE, _ABSOLUTE = 1e-9, 1e-10


@dataclass(frozen=True)
class Moved:
    key: FigureKey
    before: float | None
    after: float | None

    @property
    def share(self) -> float:
        if self.before is None or self.after is None:
            return math.inf
        return abs(self.after - self.before) / max(abs(self.before), abs(self.after))


def read_results(name: str, content: bytes) -> dict[FigureKey, float]:
    try:
        header, *rows = csv.reader(io.StringIO(content.decode()))
        figures = {tuple(row[:5]): float(row[5]) for row in rows}
        if tuple(header) == RESULT_COLUMNS and len(figures) == len(rows):
            return figures
    except (ValueError, IndexError, csv.Error):
        pass
    raise InputError(
        Place(name), _("its results.csv cannot be read."), _("Do not trust this file.")
    )


def moved(before: Mapping[FigureKey, float], after: Mapping[FigureKey, float]) -> list[Moved]:
    return [
        Moved(key, before.get(key), after.get(key))
        for key in {**before, **after}
        if not math.isclose(
            before.get(key, math.nan),
            after.get(key, math.nan),
            rel_tol=_RELATIVE,
            abs_tol=_ABSOLUTE,
        )
    ]
