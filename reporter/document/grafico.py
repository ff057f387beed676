"""A gráfico, described as data. All its text is plain."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, Self

from reporter.demography.types import Floats
from reporter.document.cuadro import Exhibit

# Told apart by shape alone, so that a photocopy loses nothing.
Style = Literal[
    "line",
    "dashed",
    "dotted",
    "dash-dot",
    "pale",
    "faint",
    "points",
    "dots",
    "hollow",
    "squares",
    "hollow-squares",
    "triangles",
    "hollow-triangles",
    "crosses",
    "joined",
    "joined-squares",
    "zigzag",
    "specks",
    "bar",
    "shaded",
    "blank",
    "dark",
    "grey",
    "hatched",
    "band",
]


@dataclass(frozen=True)
class Series:
    """Series with one label share an entry in the legend; with none, they have no entry."""

    label: str
    style: Style
    x: Sequence[float]
    y: Sequence[float]

    @classmethod
    def by_age(
        cls,
        label: str,
        style: Style,
        values: Mapping[int, float],
        shift: float = 0,
        scale: float = 1,
    ) -> Self:
        """Draw values at their ages plus `shift`, such as 2.5 for the middle of a group."""
        return cls(label, style, [x + shift for x in values], [y * scale for y in values.values()])

    @classmethod
    def paired(
        cls, label: str, style: Style, x: Mapping[int, float], y: Mapping[int, float]
    ) -> Self:
        """Draw one quantity against another, at the ages that have both."""
        ages = [age for age in x if age in y]
        return cls(label, style, [x[age] for age in ages], [y[age] for age in ages])

    @classmethod
    def band(
        cls, label: str, x: Sequence[float], lower: Sequence[float], upper: Sequence[float]
    ) -> Self:
        """Shade what lies between two curves, behind all else."""
        return cls(label, "band", [*x, *reversed(x)], [*lower, *reversed(upper)])


@dataclass(frozen=True)
class Panel:
    """`level` draws a horizontal line of reference. `y_label` replaces the gráfico's."""

    series: Sequence[Series]
    title: str = ""
    level: float | None = None
    y_label: str | None = None


# A class of a map, counting from the darkest, or the reason why an area is in none.
Shade = int | Literal["flagged", "missing"]


@dataclass(frozen=True)
class Patch:
    rings: tuple[Floats, ...]
    shade: Shade
    region: str


@dataclass(frozen=True)
class Territory:
    """`frame` has the lowest and the highest corner of its patches."""

    patches: tuple[Patch, ...]
    legend: Mapping[Shade, str]
    frame: tuple[Floats, Floats]


@dataclass(frozen=True, kw_only=True)
class Grafico(Exhibit):
    """Panels fill rows of `per_row`. Those with the same vertical label share their scale.

    With `rows`, each y is the position of a named row, a panel's `level` is drawn upright, and its
    `y_label` goes under it. A `mirrored` axis prints no signs, and one of `x_years` no spaces.
    `x_names` are printed in place of the `x_ticks`. A `tall` one has room for a long legend.
    A map has a `territory` in place of panels.
    """

    panels: Sequence[Panel]
    x_label: str
    y_label: str
    per_row: int = 2
    log_y: bool = False
    from_zero: bool = False
    rows: Sequence[str] = ()
    x_ticks: Sequence[float] = ()
    x_names: Sequence[str] = ()
    x_years: bool = False
    mirrored: bool = False
    territory: Territory | None = None
    tall: bool = False

    @property
    def shape(self) -> tuple[int, int]:
        columns = min(self.per_row, len(self.panels))
        return -(-len(self.panels) // columns), columns

    @property
    def legend(self) -> dict[str, Style]:
        drawn = (series for panel in self.panels for series in panel.series if len(series.x))
        return {series.label: series.style for series in drawn if series.label}
