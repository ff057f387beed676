"""What a volume is made from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from reporter.demography.life_table import LifeTable
from reporter.demography.types import SEXES, Floats, Sex
from reporter.document.figures import Figure, given
from reporter.engine.figures import Key
from reporter.engine.runner import Outcome
from reporter.study.reading.cells.words import fold

Severity = Literal["error", "grave", "caution", "warning", "note", "map"]

# The quantity and the age of each of an area's figures in the volume's results.csv.
KEYS: Mapping[str, tuple[str, int | None]] = {
    "population": ("population", None),
    "deaths": ("deaths", None),
    "expected_deaths": ("expected_deaths", None),
    "own_weight": ("own_weight", None),
    "e0": ("ex", 0),
    "e0_lower": ("ex_lower", 0),
    "e0_upper": ("ex_upper", 0),
    "1q0": ("xq0", 1),
    "5q0": ("xq0", 5),
    "e60": ("ex", 60),
}
TABLE_COLUMNS = ("nMx", "nqx", "lx", "ndx", "nLx", "Tx", "ex")
AMONG_AREAS = "inequality"


class Problem(NamedTuple):
    """`kind` is a check's name or a message's template. The volume prints `words`, in Spanish."""

    severity: Severity
    kind: str
    words: str
    detail: str

    @property
    def check(self) -> str:
        return "" if " " in self.kind else self.kind


@dataclass(frozen=True)
class Area:
    """An area, or a sum of areas, which has its `tables` and no `key`."""

    variant: str
    key: str
    name: str
    region: str
    figures: Mapping[Sex, Mapping[str, float]]
    flags: Sequence[str]
    problems: Sequence[Problem]
    tables: Mapping[Sex, LifeTable] = field(default_factory=dict)

    @property
    def has_failed(self) -> bool:
        return any(problem.severity == "error" for problem in self.problems)

    @property
    def label(self) -> str:
        return self.name if self.key in ("", self.name) else f"{self.name} ({self.key})"

    @property
    def reasons(self) -> list[str]:
        """What the review found that flags it."""
        return list(dict.fromkeys(x.words for x in self.problems if x.kind in self.flags))


@dataclass(frozen=True)
class Atlas:
    """Each shape's area, or "" if it has none, and its rings."""

    shapes: Sequence[tuple[str, tuple[Floats, ...]]]


@dataclass(frozen=True)
class Volume:
    """`outcome` is the whole study, with the volume's figures under its headline.

    `sample` is that of the sum of the areas, or else of one of them. `sums` are the whole and then
    the regions. `strays` are the codes of the map that no area has.
    """

    outcome: Outcome
    sample: Outcome | None
    sums: Sequence[Area]
    areas: Sequence[Area]
    atlas: Atlas | None
    strays: Sequence[tuple[str, Problem]]

    @cached_property
    def sexes(self) -> list[Sex]:
        return [sex for sex in SEXES if any(sex in area.figures for area in self.areas)]

    @cached_property
    def main(self) -> Sex:
        """The sex by which the areas are compared: both, unless more areas have another."""
        counts = {sex: sum(sex in x.figures for x in self.areas) for sex in reversed(SEXES)}
        return max(counts, key=counts.__getitem__)

    @cached_property
    def ranked(self) -> list[Area]:
        return self.in_rank(self.areas)

    def in_rank(self, areas: Sequence[Area]) -> list[Area]:
        """Return those that are not flagged, from the highest e0 down."""
        sound = (x for x in areas if self.main in x.figures and not x.flags)
        return sorted(sound, key=lambda area: -area.figures[self.main]["e0"])

    @property
    def whole(self) -> Area:
        return self.sums[0]

    @cached_property
    def regions(self) -> list[Area]:
        return sorted(self.sums[1:], key=lambda region: alphabetical(region.name))

    def has(self, name: str) -> bool:
        return any(name in own for area in self.areas for own in area.figures.values())

    @cached_property
    def interval(self) -> str:
        """What the intervals are called: with their level, if all have the same."""
        figures = (own for area in (*self.sums, *self.areas) for own in area.figures.values())
        levels = {own["confidence"] for own in figures if "confidence" in own}
        level = f" del {given(levels.pop())} por ciento" if len(levels) == 1 else ""
        return f"intervalo de confianza{level}"

    @cached_property
    def _headline(self) -> str:
        return self.outcome.headline.name if self.outcome.headline else ""

    def figure(self, variant: str, sex: Sex, quantity: str, age: int | None) -> Figure | None:
        key, estimate = Key(variant, sex, quantity, age), self.outcome.estimates.get(self._headline)
        value = estimate.figures.get(key) if estimate else None
        return None if value is None else Figure.of(value, self._headline, key)

    def of(self, area: Area, name: str, sex: Sex | None = None) -> Figure | None:
        return self.figure(area.variant, sex or self.main, *KEYS[name])

    def among(self, quantity: str, sex: Sex | None = None) -> Figure | None:
        return self.figure(AMONG_AREAS, sex or self.main, quantity, None)


def alphabetical(name: str) -> tuple[object, ...]:
    """Order as Spanish does, with ñ after n, and "Región 2" before "Región 10"."""
    words = fold(name.replace("ñ", "nzz").replace("Ñ", "Nzz")).split()
    return [word.zfill(20) if word.isdigit() else word for word in words], name
