"""What either model of projection gives for one sex."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from reporter.demography.life_table import LifeTable
from reporter.demography.types import Floats, Span
from reporter.engine.projections import Flaw


@dataclass(frozen=True)
class Forecast:
    """`rates` are those that made each table. A span may lack the `bounds` of its e0."""

    tables: Mapping[Span, LifeTable]
    rates: Mapping[Span, Floats]
    bounds: Mapping[Span, tuple[float, float]] = field(default_factory=dict)
    flaws: frozenset[Flaw] = frozenset()
