"""All that a study sets beside its own life table: each party, and how it is read."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from reporter.engine.kinds import ProjectedTables
from reporter.engine.run import Run
from reporter.methods.comparison.steps import named_rows, tracks
from reporter.methods.comparison.steps.benchmarks import (
    Benchmark,
    Entry,
    Kind,
)
from reporter.methods.comparison.steps.by_age import ByAge
from reporter.methods.comparison.steps.comparison_options import ComparisonOptions
from reporter.methods.comparison.steps.indicators import DECIMALS
from reporter.methods.comparison.steps.sources import (
    Source,
    read_source,
    sources_in,
)
from reporter.methods.comparison.steps.tracks import Point, Track
from reporter.study.options import KeyPath
from reporter.study.outside.figures import Figures, Indicator
from reporter.study.tables import QuotedFigures

_USUAL = {("ex", 0), ("ex", 60), ("xq0", 1), ("xq0", 5), ("q_15_60", 15)}


@dataclass(frozen=True)
class Compared:
    """`parts` are the variants under which a projection's sub-periods are recorded.

    A `source` was read whole, and may have been compared `by_age`. `track` is its e0 through time,
    and `judged` are the points of our trend that it projected. `key` is where the study names it.
    """

    benchmark: Benchmark
    key: KeyPath
    figures: Figures = field(default_factory=dict)
    parts: Mapping[str, Entry] = field(default_factory=dict)
    source: Source | None = None
    by_age: ByAge | None = None
    track: Track = ()
    judged: Track = ()

    @property
    def main(self) -> list[tuple[Indicator, int]]:
        """The indicators that stand for it: of a whole table, only the usual ones."""
        found = {key[:2] for key in self.figures}
        if self.source and (usual := found & _USUAL):
            found = usual if ("ex", 60) in found else usual | (found & {("ex", 65)})
        elif self.source:
            found = set(sorted(found)[:1])
        return in_order(found)


def in_order(indicators: Collection[tuple[Indicator, int]]) -> list[tuple[Indicator, int]]:
    return sorted(indicators, key=lambda x: (list(DECIMALS).index(x[0]), x[1]))


def named_parties(
    options: ComparisonOptions,
    run: Run,
    rows: Mapping[str, Figures],
    quoted: Mapping[str, QuotedFigures],
) -> dict[str, Compared]:
    """Return the entries of `against`, and one for each projection, row or source left."""
    found = {name: Compared(x, ("against", name)) for name, x in options.against.items()}

    def add(name: str, key: str, benchmark: Benchmark) -> None:
        found[f"{name}-{key}" if name in found else str(name)] = Compared(benchmark, (key,))

    def add_sources(key: str, kind: Kind, names: Collection[str]) -> None:
        taken = {x for item in found.values() for x in item.benchmark.quoted or ()}
        tables = {x: run.table(x, QuotedFigures) for x in names if x not in taken}
        groups = sources_in(tables) + [[x] for x in tables if x not in quoted and tables[x].figures]
        for group in groups:
            add(group[0], key, Benchmark(kind=kind, quoted=group))

    add_sources("official", "projection", options.official or ())
    for name in options.projection or ():
        if all(item.benchmark.projection != name for item in found.values()):
            add(name, "projection", Benchmark(kind="projection", projection=name))
    add_sources("earlier", "earlier", options.earlier or ())
    named = {entry.row for benchmark in options.against.values() for entry in benchmark.figures}
    for number, row in enumerate(rows, start=1):
        if not any(name and named_rows.is_row(name, row, rows) for name in named):
            add(f"row {number}", "quoted", Benchmark(figures=[Entry(row=row)]))
    add_sources("quoted", "other", quoted)
    return found


def read_party(run: Run, item: Compared, rows: Mapping[str, Figures]) -> Compared:
    benchmark = item.benchmark
    if benchmark.figures:
        return replace(item, track=tracks.of_entries(benchmark, entry_figures(run, item, rows)))
    source = read_source(run, benchmark, item.key)
    if benchmark.projection:
        track = tracks.of_series(run.result(benchmark.projection, ProjectedTables))
    elif benchmark.period and not source.periods:
        track = [
            Point(benchmark.period.span, tracks.quoted_e0(source.figures), source.is_projection)
        ]
    else:
        track = tracks.of_source(source)
    return replace(item, source=source, track=track)


def entry_figures(run: Run, item: Compared, rows: Mapping[str, Figures]) -> list[Figures]:
    key = (*item.key, "figures")
    return [named_rows.figures_of(run, entry, rows, key) for entry in item.benchmark.figures]
