"""Life expectancy at birth through time, as each party to a comparison gives it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from reporter.constants import united_nations
from reporter.demography.life_table import LifeTable
from reporter.demography.projection import bridging_weights
from reporter.demography.types import SEXES, Sex, Span
from reporter.engine.kinds import ProjectedTables, TablesThroughTime
from reporter.engine.run import Run
from reporter.methods.comparison.steps.benchmarks import Benchmark
from reporter.methods.comparison.steps.sources import Source, spans_of
from reporter.study.outside.figures import Figures

UNITED_NATIONS = "Naciones Unidas"
# Years that are drawn on either side of the study's own, and of a projection after them.
_AROUND, _AHEAD = 20, 50
_TOLERANCE = 1e-9
# Years of e0 by which the rules for a table may part two made of the same rates.
_SAME = 0.05


@dataclass(frozen=True)
class Point:
    """`bounds` are the limits of a projection's interval."""

    span: Span
    e0: Mapping[Sex, float]
    is_projected: bool = False
    is_shock: bool = False
    bounds: Mapping[Sex, tuple[float, float]] = field(default_factory=dict)


Track = Sequence[Point]


def e0_of(tables: Mapping[Sex, LifeTable]) -> dict[Sex, float]:
    return {sex: float(table.ex[0]) for sex, table in tables.items()}


def of_series(series: TablesThroughTime) -> Track:
    is_projected = isinstance(series, ProjectedTables)
    bounds = series.bounds if isinstance(series, ProjectedTables) else {}
    return [
        Point(span, e0_of(tables), is_projected, span in series.shocks, bounds.get(span, {}))
        for span, tables in series.by_span.items()
    ]


def of_source(source: Source) -> Track:
    """A source of rates alone has points too, since they tell what time it covers."""
    return [
        Point(span, quoted_e0(source.periods[years]), source.is_projected(years))
        for years, span in spans_of(source).items()
    ]


def of_entries(benchmark: Benchmark, figures: Sequence[Figures]) -> Track:
    dated = ((x.period, own) for x, own in zip(benchmark.figures, figures, strict=True) if x.period)
    points = (Point(x.span, quoted_e0(own), benchmark.kind == "projection") for x, own in dated)
    return sorted(points, key=lambda point: point.span)


def of_united_nations(run: Run, years: tuple[float, float], sexes: Iterable[Sex]) -> Track:
    """Return the shipped figures of the study's country between two dates, if it has them."""
    country, constants = run.plan.study.entries.report.country, run.constants
    if country is None or country not in united_nations.countries(constants):
        return []
    return [
        Point(
            Span(year, year + 1, str(year)),
            e0_of({x: united_nations.life_table(constants, country, year, x) for x in sexes}),
            is_projected=year > united_nations.LAST_ESTIMATE,
            is_shock=year == united_nations.PANDEMIC,
        )
        for year in united_nations.years(constants)
        if years[0] <= year + 0.5 <= years[1]
    ]


def repeats(own: Track, theirs: Track) -> bool:
    """Say whether a trend is made of another's estimates, which it equals at each date."""
    ours = {x.span: x.e0 for x in own}
    shared = [x for x in theirs if x.span in ours and not x.is_projected]
    gaps = (ours[x.span][sex] - e0 for x in shared for sex, e0 in x.e0.items())
    return len(shared) > 1 and all(abs(gap) < _SAME for gap in gaps)


def window(own: Track, whole: Iterable[Track], projected: Iterable[Track]) -> tuple[float, float]:
    """Return the dates to draw: around our `own`, and as far as the other tracks need."""
    first, last = min(x.span.date for x in own), max(x.span.date for x in own)
    dates = [first - _AROUND, last + _AROUND, *(x.span.date for track in whole for x in track)]
    dates += [x.span.date for y in projected for x in y if last < x.span.date <= last + _AHEAD]
    return min(dates), max(dates)


def shares(spans: Sequence[Span], span: Span) -> dict[Span, float]:
    """Return the weight by time of those that make up a span: none, if they do not cover it."""
    if not spans:
        return {}
    weights = bridging_weights([(x.start, x.end) for x in spans], span.start, span.end)
    if weights.sum() < 1 - _TOLERANCE:
        return {}
    return {x: float(w) for x, w in zip(spans, weights, strict=True) if w > _TOLERANCE}


def at(track: Track, span: Span) -> Point | None:
    """Return a track's mean over a span, weighted by time, or nothing if it does not cover it."""
    if not (weights := shares([x.span for x in track], span)):
        return None
    used = [(x, weights[x.span]) for x in track if x.span in weights]

    def limit(sex: Sex, side: int) -> float:
        return sum(w * x.bounds[sex][side] for x, w in used)

    known = [sex for sex in SEXES if all(sex in x.e0 for x, _w in used)]
    bounded = [sex for sex in SEXES if all(sex in x.bounds for x, _w in used)]
    return Point(
        span,
        {sex: sum(w * x.e0[sex] for x, w in used) for sex in known},
        all(x.is_projected for x, _w in used),
        bounds={sex: (limit(sex, 0), limit(sex, 1)) for sex in bounded},
    )


def record_track(run: Run, name: str, track: Track, quantity: str = "period_ex") -> None:
    for point in track:
        variant = f"{name} {point.span.label}".lstrip()
        for sex, e0 in point.e0.items():
            run.record(sex, [0], variant, **{quantity: e0})
        record_bounds(run, variant, point, quantity)


def record_bounds(run: Run, variant: str, point: Point, quantity: str) -> None:
    for sex, (lower, upper) in point.bounds.items():
        run.record(sex, [0], variant, **{f"{quantity}_lower": lower, f"{quantity}_upper": upper})


def quoted_e0(figures: Figures) -> dict[Sex, float]:
    return {sex: figures["ex", 0, sex].value for sex in SEXES if ("ex", 0, sex) in figures}
