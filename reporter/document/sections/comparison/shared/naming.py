"""What the exhibits of a comparison call each party, its dates and its source."""

import re
from collections.abc import Iterable

from markupsafe import Markup

from reporter.document.exhibits.naming import table_title
from reporter.document.figures import given
from reporter.document.sections.comparison.shared.provenance import (
    given_title,
    source_label,
    source_line,
    source_phrase,
)
from reporter.document.spanish import capitalized
from reporter.document.view import View
from reporter.methods.comparison.projection_comparison import Comparison
from reporter.methods.comparison.steps.benchmarks import Entry
from reporter.methods.comparison.steps.comparison_options import ComparisonOptions
from reporter.methods.comparison.steps.parties import Compared
from reporter.methods.comparison.steps.sources import Source

ComparisonView = View[ComparisonOptions, Comparison]


def sources_of(view: ComparisonView) -> list[Source]:
    return [item.source for item in view.result.parties.values() if item.source]


def is_the_study(view: ComparisonView) -> bool:
    """Say whether "este estudio" names the life table, and none of those compared with it."""
    entries = (entry for x in view.result.parties.values() for entry in x.benchmark.figures)
    own = view.result.own
    is_main = view.context.views[own.name].is_headline or (own.span and not own.is_projected)
    return bool(is_main) and not any(entry.life_table for entry in entries)


def our_title(view: ComparisonView) -> str:
    return "este estudio" if is_the_study(view) else view.input_title(view.result.own.name)


def our_date(view: ComparisonView) -> str:
    """Return the time of the life table, as the report writes it if it is the report's own."""
    point, period = view.result.estimate, view.context.study.report.period
    return (
        period
        if point is None or _ends([period]) == _ends([point.span.label])
        else point.span.label
    )


def scope_of(view: ComparisonView, dates: Iterable[str]) -> str | None:
    """Return the place and the years that some dates span, unless those are the report's."""
    ends = _ends(dates)
    # Left to itself, an exhibit of a series would take the dates of all the series' data.
    is_usual = ends == _ends([view.context.study.report.period]) and not view.result.own.span
    return None if is_usual or not ends else dated_scope(view, ends)


def dated_scope(view: ComparisonView, dates: Iterable[str]) -> str:
    return f"{view.context.study.report.place}, {'-'.join(_ends(dates))}"


def _ends(dates: Iterable[str]) -> list[str]:
    years = sorted({year for date in dates for year in re.findall(r"\d{4}", date)})
    return list(dict.fromkeys(years[:1] + years[-1:]))


def entry_title(view: ComparisonView, entry: Entry) -> str:
    return entry.row or table_title(view, entry.life_table or "")


def party_title(view: ComparisonView, item: Compared, dated: bool = False) -> str:
    if source := item.source:
        others = sources_of(view)
        title = given_title(view, item) or source_label(source, others)
        title = title or capitalized(source_phrase(view, source, others).html.striptags())
        return f"{title}, {source.date}" if dated and source.date not in title else title
    if item.benchmark.title:
        return item.benchmark.title
    if len(item.benchmark.figures) > 1 and not dated:
        return "Proyección"
    if item.parts:
        return "Proyección, promedio del período"
    return entry_title(view, item.benchmark.figures[0])


def confidence_of(view: ComparisonView, item: Compared) -> str:
    """Return the per cent at which the study's own projection gives its interval."""
    return given(view.context.views[item.benchmark.projection or ""].result.confidence)


def credits(view: ComparisonView, parties: Iterable[Compared], own: str | None = None) -> list[str]:
    """Return what `View.source` takes for our side, and for some of the others."""
    theirs = (name for item in parties for name in credited(view, item))
    return [view.result.own.name, *filter(None, [own]), *theirs]


def credited(view: ComparisonView, item: Compared) -> list[str]:
    found = source_line(view, item.source) if item.source else []
    for entry in item.benchmark.figures:
        found += [entry.life_table] if entry.life_table else view.result.rows_table
    return found


def united_nations_credit(view: ComparisonView) -> Markup:
    return Markup("cálculo con las tasas de {}").format(view.context.citations.cite("wpp-2024"))
