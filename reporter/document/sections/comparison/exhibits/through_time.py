"""One gráfico of life expectancy at birth through time, with every party to a comparison."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from markupsafe import Markup

from reporter.constants import united_nations
from reporter.demography.types import SEXES, Sex
from reporter.document.grafico import Grafico, Panel, Series, Style
from reporter.document.sections.comparison.shared.naming import (
    ComparisonView,
    confidence_of,
    credits,
    dated_scope,
    our_title,
    party_title,
    united_nations_credit,
)
from reporter.document.spanish import SEX, capitalized, listed
from reporter.engine.kinds import working_sexes
from reporter.engine.projections import JudgedProjection
from reporter.methods.comparison.steps.parties import Compared
from reporter.methods.comparison.steps.tracks import UNITED_NATIONS, Point, Track, e0_of

# Estimates are whole lines and full marks; projections, broken lines and hollow marks.
_ESTIMATED: Sequence[Style] = ("pale", "faint", "zigzag")
_PROJECTED: Sequence[Style] = ("dashed", "dash-dot", "dotted")
# Those of one date, and earlier tables, share a mark and an entry in the legend.
_MARKED: Mapping[Style, str] = {
    "squares": "Tablas anteriores",
    "crosses": "Otras estimaciones",
    "hollow-squares": "Proyecciones de una sola fecha",
}
_FEWEST_DATES = 3
# More traces need more height; over few years, ticks could fall on halves.
_FEW_TRACES, _FEW_YEARS = 2, 5


@dataclass(frozen=True)
class Trace:
    """`party` is the one that it draws, unless it is the study's own or the UN's."""

    label: str
    style: Style
    points: Track
    party: str = ""

    def series(self, sex: Sex) -> Series:
        own = [point for point in self.points if sex in point.e0]
        if self.style != "band":
            return Series(self.label, self.style, list(map(_x, own)), [x.e0[sex] for x in own])
        limits = [x.bounds[sex] for x in own if sex in x.bounds]
        dates = [_x(x) for x in own if sex in x.bounds]
        return Series.band(self.label, dates, [x[0] for x in limits], [x[1] for x in limits])


def traces(view: ComparisonView) -> list[Trace]:
    """Return what is drawn; nothing, if there are too few dates for a gráfico to add anything."""
    others = [*_of_parties(view), *_of_united_nations(view)]
    found = [*_own(view), *others]
    dates = {point.span.date for trace in found for point in trace.points}
    return found if others and (len(dates) >= _FEWEST_DATES or not view.result.compared) else []


def grafico(view: ComparisonView, drawn: Sequence[Trace]) -> Grafico:
    result = view.result
    sexes = working_sexes(result.own.tables)
    # A source may give only the figure of both sexes.
    if any(all(x.e0.keys().isdisjoint(sexes) for x in trace.points) for trace in drawn):
        sexes.append("both")
    names = list(dict.fromkeys(trace.party for trace in drawn if trace.party))
    remarks = []
    if left_out := [
        f"«{party_title(view, x)}»" for name, x in result.parties.items() if name not in names
    ]:
        remarks.append(Markup("No se dibujan las cifras de {}.").format(listed(left_out)))
    sources = credits(view, [result.parties[name] for name in names], result.own.trend)
    if result.united_nations:
        sources.append(united_nations_credit(view))
    dates = [_x(point) for trace in drawn for point in trace.points]
    years = range(math.ceil(min(dates)), math.floor(max(dates)) + 1)
    return Grafico(
        subject="esperanza de vida al nacer a lo largo del tiempo",
        scope=dated_scope(view, (x.span.label for trace in drawn for x in trace.points)),
        panels=[
            Panel([x for trace in drawn if (x := trace.series(sex)).x], SEX[sex].head)
            for sex in SEXES
            if sex in sexes
        ],
        per_row=len(sexes),
        tall=len(drawn) > _FEW_TRACES,
        x_ticks=years if len(years) <= _FEW_YEARS else (),
        x_label="Año",
        y_label="Esperanza de vida (años)",
        x_years=True,
        remark=Markup(" ").join(remarks) or None,
        source=view.source(*sources),
    )


def country_name(view: ComparisonView) -> str:
    names = united_nations.countries(view.context.outcome.plan.constants)
    return names[view.context.study.report.country or ""]


def _own(view: ComparisonView) -> Iterator[Trace]:
    own, point = view.result.own, view.result.estimate
    is_apart = point and not any(x.span == point.span and x.e0 == point.e0 for x in own.track)
    title = capitalized(our_title(view))
    if own.track:
        series = "Serie de este estudio" if is_apart else "Este estudio"
        yield Trace(series, "joined" if len(own.track) < 16 else "line", own.track)
    if point and is_apart:
        yield Trace(title, "hollow" if point.is_projected else "points", [point])


def _of_parties(view: ComparisonView) -> Iterator[Trace]:
    pools = {False: iter(_ESTIMATED), True: iter(_PROJECTED)}
    marks = []
    for name, item in view.result.parties.items():
        title = party_title(view, item, dated=len(item.track) == 1)
        parts = {x: [y for y in item.track if y.is_projected is x] for x in (False, True)}
        for is_projected, points in ((x, y) for x, y in parts.items() if y):
            label = title
            if all(parts.values()):
                label += ", proyección" if is_projected else ", estimación"
                points = parts[False][-1:] * is_projected + points
            if len(points) == 1 or _is_earlier(item):
                mark: Style = "squares" if _is_earlier(item) else "crosses"
                marks.append(Trace(label, "hollow-squares" if is_projected else mark, points, name))
            elif style := next(pools[is_projected], None):
                yield Trace(label, style, [*_jump_off(view, item), *points], name)
        if any(point.bounds for point in item.track) and len(item.track) > 1:
            points = [*_jump_off(view, item), *item.track]
            yield Trace(_band_label(view, item), "band", points, name)
    for trace in marks:
        is_shared = sum(other.style == trace.style for other in marks) > 1
        yield replace(trace, label=_MARKED[trace.style]) if is_shared else trace


def _jump_off(view: ComparisonView, item: Compared) -> list[Point]:
    """A projection of the study is drawn from the date that it sets out from, where it is sure."""
    other = view.other(item.benchmark.projection or "")
    if not (other and isinstance(other.result, JudgedProjection)):
        return []
    e0 = e0_of(other.result.unpooled[start := other.result.used[-1]])
    bounded = {sex for point in item.track for sex in point.bounds}
    return [Point(start, e0, bounds={sex: (e0[sex], e0[sex]) for sex in bounded})]


def _is_earlier(item: Compared) -> bool:
    return item.benchmark.kind == "earlier" or bool(item.source and item.source.years_earlier)


def _band_label(view: ComparisonView, item: Compared) -> str:
    return f"Intervalo del {confidence_of(view, item)} por ciento"


def _of_united_nations(view: ComparisonView) -> Iterator[Trace]:
    """Marks alone: the figures are ten years apart, and one is of a pandemic."""
    kinds: Mapping[str, Style] = {"estimación": "triangles", "proyección": "hollow-triangles"}
    for (noun, style), is_projected in zip(kinds.items(), (False, True), strict=True):
        if points := [x for x in view.result.united_nations if x.is_projected is is_projected]:
            yield Trace(f"{UNITED_NATIONS}, {noun} ({country_name(view)})", style, points)


def _x(point: Point) -> float:
    """A calendar year is drawn over its number."""
    return point.span.date - 0.5
