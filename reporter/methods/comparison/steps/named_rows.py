"""Figures that a comparison takes one by one: rows of a quoted table, or other life tables."""

from collections.abc import Collection, Mapping
from itertools import pairwise

from reporter.demography.projection import time_weights
from reporter.engine.kinds import LifeTables
from reporter.engine.run import Run
from reporter.errors import suggest
from reporter.messages import _
from reporter.methods.comparison.steps.benchmarks import Benchmark, Entry, Period
from reporter.methods.comparison.steps.indicators import indicators, record_figures, weighted_mean
from reporter.study.options import KeyPath
from reporter.study.outside.figures import Figures
from reporter.study.reading.cells.words import same_label
from reporter.study.tables import QuotedFigures


def named_rows(
    run: Run, tables: Mapping[str, QuotedFigures]
) -> tuple[Mapping[str, Figures], Mapping[str, str]]:
    """Return the named estimates, and their sources."""
    listed = [table for table in tables.values() if table.figures]
    if len(listed) > 1:
        raise run.error(
            _("several of these tables name their estimates."),
            _("Put those rows in one table."),
            "quoted",
        )
    return (listed[0].figures, listed[0].sources) if listed else ({}, {})


def is_row(name: str, row: str, rows: Collection[str]) -> bool:
    """A name finds its row whatever its spaces, case and accents, unless they tell two apart."""
    return name == row or (name not in set(rows) and same_label(name, row))


def figures_of(run: Run, entry: Entry, quoted: Mapping[str, Figures], key: KeyPath) -> Figures:
    if entry.life_table is not None:
        figures = indicators(run.result(entry.life_table, LifeTables).tables)
        return {key: figure for key, figure in figures.items() if key[:2] == ("ex", 0)}
    if (row := entry.row or "") not in quoted:
        cause = _('the quoted table has no row "{name}".', name=row)
        whole = _("Name a life table or a series with quoted, in place of figures.")
        raise run.error(cause, suggest(row, quoted) if quoted else whole, *key)
    return quoted[row]


def averaged(
    run: Run, name: str, benchmark: Benchmark, figures: list[Figures], period: Period
) -> tuple[Figures, dict[str, Entry]]:
    """Return a projection's mean over a period, and its parts by their variants."""
    spans = [(entry.period.start, entry.period.end) for entry in benchmark.figures if entry.period]
    weights = time_weights(spans, period.start, period.end)
    if any(a[1] > b[0] for a, b in pairwise(sorted(spans))) or weights.sum() < 1 - 1e-9:
        raise run.error(
            _(
                "the periods of the projection overlap, or leave out part of {start:g} to {end:g}.",
                start=period.start,
                end=period.end,
            ),
            _("Make each begin where the one before ends, until they cover the estimate's."),
            "against",
            name,
            "figures",
        )
    used = [(i, weight) for i, weight in enumerate(weights) if weight > 0]
    mean = weighted_mean([figures[i] for i, _weight in used], [weight for _i, weight in used])
    parts = {}
    for i, weight in used if len(used) > 1 else ():
        parts[variant := f"{name} {i + 1}"] = benchmark.figures[i]
        run.record("both", None, variant, weight=weight)
        record_figures(run, variant, figures[i])
    return mean, parts


def years_earlier(run: Run, name: str, benchmark: Benchmark, own: Period | None) -> float | None:
    theirs = benchmark.figures[0].period
    if benchmark.kind != "earlier" or own is None or theirs is None:
        return None
    if (years := own.middle - theirs.middle) <= 0:
        raise run.error(
            _("this table is not earlier than the estimate."),
            _('Check its period, or set kind = "other".'),
            "against",
            name,
        )
    run.record("both", None, name, years_earlier=years)
    return years
