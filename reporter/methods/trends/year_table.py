"""The life tables of one year or period of a series."""

from typing import Annotated

from reporter.engine.inputs import takes
from reporter.engine.kinds import ProjectedTables, TableOfSpan, TablesThroughTime, survival_of
from reporter.engine.method import Method, Options
from reporter.engine.run import Run
from reporter.messages import _
from reporter.methods.steps.life_table_figures import record_life_tables
from reporter.study.options import option
from reporter.study.schema import TextOrYear


class YearOptions(Options):
    series: Annotated[str, takes(TablesThroughTime)] = option(
        _("Trend or projection that has the table")
    )
    year: TextOrYear = option(_("Its year or period, like 2020 or 2015-2020"))

    def period_taken(self) -> str:
        return self.year


def estimate(options: YearOptions, run: Run) -> TableOfSpan:
    series = run.result(options.series, TablesThroughTime)
    spans = {span.label: span for span in series.by_span}
    if options.year not in spans:
        first, last = next(iter(spans)), next(reversed(spans))
        raise run.error(
            _('"{name}" has no table for {year}.', name=options.series, year=options.year),
            _("Name one of its tables, from {first} to {last}.", first=first, last=last),
            "year",
        )
    span = spans[options.year]
    tables = series.by_span[span]
    record_life_tables(run, tables)
    return TableOfSpan(
        tables=tables,
        survival=survival_of(tables),
        span=span,
        pool=sorted(series.pools.get(span, [span])),
        is_projected=isinstance(series, ProjectedTables),
        is_shock=series.holds_shock(span),
    )


METHOD = Method(
    "year-table",
    _('The life tables of one year of a trend or a projection; "NAME:2020" is short for it.'),
    (),
    YearOptions,
    TableOfSpan,
    estimate,
)
