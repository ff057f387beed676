"""An estimated life table or trend beside earlier tables, projections and other figures."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from reporter.demography.life_table import LifeTable
from reporter.demography.types import SEXES, Sex
from reporter.engine.method import Method
from reporter.engine.run import Run
from reporter.errors import SEX_NAMES
from reporter.messages import _
from reporter.methods.comparison.steps import named_rows, outlooks, tracks
from reporter.methods.comparison.steps.by_age import compare_by_age
from reporter.methods.comparison.steps.comparison_options import ComparisonOptions
from reporter.methods.comparison.steps.indicators import DECIMALS, indicators, record_figures
from reporter.methods.comparison.steps.misses import missed_by_age, missed_by_year
from reporter.methods.comparison.steps.own_tables import Own, Time, own_tables, time_of
from reporter.methods.comparison.steps.parties import (
    Compared,
    entry_figures,
    named_parties,
    read_party,
)
from reporter.methods.comparison.steps.sources import (
    Source,
    at_time_of,
    covers,
)
from reporter.methods.comparison.steps.tracks import Point, Track
from reporter.study.options import KeyPath
from reporter.study.outside.figures import Figures, Quoted
from reporter.study.tables import QuotedFigures


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """`parties` are all that is set beside our `own` tables; only some cover the time `compared`.

    `estimate` is our table among the dates. `rows_table` lists the quoted table that names its
    estimates, if there is one, and `cited` has the source of each. If our trend `repeats` the UN's
    estimates, only its projection is kept.
    """

    own: Own
    estimate: Point | None
    parties: Mapping[str, Compared]
    compared: Mapping[str, Compared]
    united_nations: Track
    repeats: bool
    contrasts: Sequence[outlooks.Contrast]
    rows_table: list[str]
    cited: Mapping[str, str]


def estimate(options: ComparisonOptions, run: Run) -> Comparison:
    tables = {name: run.table(name, QuotedFigures) for name in options.quoted or ()}
    rows, cited = named_rows.named_rows(run, tables)
    parties = {
        name: read_party(run, item, rows)
        for name, item in named_parties(options, run, rows, tables).items()
    }
    own = own_tables(run, options.life_table, options.trend, (x.track for x in parties.values()))
    wants_country = _wants_country(options, run, parties.values())
    time = time_of(
        run,
        own,
        options.period,
        for_rows=any(x.benchmark.kind != "other" and not x.source for x in parties.values()),
        for_sources=wants_country or any(x.source for x in parties.values()),
    )
    compared = {
        name: _compared(run, name, item, rows, own, time)
        for name, item in parties.items()
        if _is_comparable(item, own, time)
    }
    ours = indicators(own.tables)
    shown = {key for item in compared.values() for key in item.figures}
    record_figures(run, "", {key: figure for key, figure in ours.items() if key in shown})
    point = Point(time.span, tracks.e0_of(own.tables), own.is_projected) if time.span else None
    parties, country = _through_time(run, parties | compared, own, point, wants_country)
    if not compared and not country and not any(x.track for x in parties.values()):
        raise run.error(
            _("there is nothing to compare with."),
            _("Give official, projection, quoted or against."),
        )
    if repeats := tracks.repeats(own.track, country):
        country = [x for x in country if x.is_projected]
    return Comparison(
        own=own,
        estimate=point,
        parties=parties,
        compared={name: parties[name] for name in compared},
        united_nations=country,
        repeats=repeats,
        contrasts=_contrasts(run, parties, country, [*own.track, *filter(None, [point])]),
        rows_table=[name for name, table in tables.items() if table.figures],
        cited=cited,
    )


def _wants_country(options: ComparisonOptions, run: Run, parties: Collection[Compared]) -> bool:
    """The UN's figures add nothing to its own download, or to a check of one calculation."""
    editions = (x.source.edition for x in parties if x.source and x.source.edition)
    is_quoted = any(edition.author == tracks.UNITED_NATIONS for edition in editions)
    entries = [x.benchmark.figures for x in parties if x.benchmark.kind == "other"]
    is_check = 0 < len(parties) == sum(bool(x and x[0].life_table) for x in entries)
    has_country = options.united_nations and run.plan.study.entries.report.country
    return bool(has_country) and not is_quoted and not is_check


def _is_comparable(item: Compared, own: Own, time: Time) -> bool:
    """A projection of later years is only drawn, as is a series that misses the year of a trend."""
    source, benchmark, span = item.source, item.benchmark, time.of_sources
    if not source or not source.periods or benchmark.period or benchmark.kind == "earlier":
        return True
    if span is None or covers(source, span, time.as_written):
        return True
    if benchmark.is_projection and item.track[-1].span.end > span.end:
        return False
    return not own.track or (len(source.periods) == 1 and not source.projection)


def _compared(
    run: Run, name: str, item: Compared, rows: Mapping[str, Figures], own: Own, time: Time
) -> Compared:
    benchmark = item.benchmark
    if item.source:
        source = at_time_of(run, item.source, benchmark, time.of_sources, time.as_written, item.key)
        return _whole(run, name, replace(item, source=source), source, own.tables)
    figures = entry_figures(run, item, rows)
    mean, parts = (
        named_rows.averaged(run, name, benchmark, figures, time.of_rows)
        if benchmark.kind == "projection" and time.of_rows
        else (figures[0], {})
    )
    years = named_rows.years_earlier(run, name, benchmark, time.of_rows)
    _compare(run, name, mean, indicators(own.tables), years, item.key)
    return replace(item, figures=mean, parts=parts)


def _through_time(
    run: Run, parties: Mapping[str, Compared], own: Own, point: Point | None, wants_country: bool
) -> tuple[dict[str, Compared], Track]:
    """Judge the projections, and keep of each track, and of the UN's, the years to be drawn."""
    if point is None:
        return {name: replace(item, track=()) for name, item in parties.items()}, ()
    ours = [*own.track, point]
    series = [x for x in parties.values() if x.source and len(x.source.periods) > 1]
    long = [x for x in series if x.benchmark.kind != "earlier" and not x.benchmark.projection]
    first, last = years = tracks.window(
        ours,
        (x.track for x in parties.values() if all(x is not other for other in long)),
        (x.track for x in long if x.benchmark.is_projection),
    )
    tracks.record_track(run, "", ours, "estimated_ex")
    drawn = {}
    for name, item in parties.items():
        track = [x for x in item.track if first <= x.span.date <= last and x.e0.keys() & point.e0]
        tracks.record_track(run, name, track)
        if item.figures and item.source and item.source.projection:
            period = item.benchmark.period
            theirs = tracks.at(item.track, period.span if period else point.span)
            tracks.record_bounds(run, name, theirs or point, "ex")
        drawn[name] = replace(
            item, track=track, judged=missed_by_year(run, name, item.track, own.track)
        )
    country = tracks.of_united_nations(run, years, own.tables) if wants_country else ()
    tracks.record_track(run, "", country, "united_nations_ex")
    return drawn, country


def _contrasts(
    run: Run, parties: Mapping[str, Compared], country: Track, own: Track
) -> list[outlooks.Contrast]:
    """Set each projection of the study against those of others, after our last estimate."""
    ours = {name: y for name, x in parties.items() if (y := x.benchmark.projection) and x.track}
    if not ours:
        return []
    theirs = {x: outlooks.published(y.track, y.source) for x, y in parties.items() if x not in ours}
    theirs[outlooks.UN_PARTY] = outlooks.shipped(run, country)
    until = max((x.span.end for x in own if not x.is_projected), default=0)
    return list(outlooks.contrasts(run, ours, theirs, until))


def _whole(
    run: Run, name: str, item: Compared, source: Source, tables: Mapping[Sex, LifeTable]
) -> Compared:
    """Compare a source wherever the life table has the same figure."""
    own = indicators(tables)
    figures = {
        key: Quoted(figure.value, min(figure.decimals, DECIMALS[key[0]]))
        for key, figure in source.figures.items()
        if key in own
    }
    by_age = compare_by_age(run, name, source, tables)
    if figures or not by_age:
        _compare(run, name, figures, own, None, item.key)
    compared = {sex for _indicator, _age, sex in figures} | {*(by_age.sexes if by_age else ())}
    for sex in SEXES:
        if sex not in compared and any(key[2] == sex for key in source.figures):
            message = _(
                "The quoted figures for {sex} have none to be compared with.", sex=SEX_NAMES[sex]
            )
            run.warn(message)
    if source.years_earlier:
        run.record("both", None, name, years_earlier=source.years_earlier)
        for key in (key for key in figures if key[:2] == ("ex", 0)):
            gain = (own[key].value - figures[key].value) / source.years_earlier
            run.record(key[2], [0], name, ex_annual_gain=gain)
    for years, weight in source.weights.items() if len(source.weights) > 1 else ():
        run.record("both", None, f"{name} {years}", weight=weight)
        for sex in (sex for sex in SEXES if ("ex", 0, sex) in source.periods[years]):
            value = source.periods[years]["ex", 0, sex].value
            run.record(sex, [0], f"{name} {years}", period_ex=value)
    if source.timing == "same" and all(map(source.is_projected, source.weights)):
        missed_by_age(run, name, source.figures, tables)
    return replace(item, figures=figures, by_age=by_age)


def _compare(
    run: Run, name: str, theirs: Figures, own: Figures, years: float | None, key: KeyPath
) -> None:
    if not theirs.keys() & own.keys():
        raise run.error(
            _('"{name}" has no figure of a sex and age that the life table has.', name=name),
            _("Check its columns and ages, or remove it."),
            *key,
        )
    record_figures(run, name, theirs)
    for (indicator, age, sex), figure in theirs.items():
        if (indicator, age, sex) not in own:
            message = _(
                "The life table has no figure for {sex} at age {age} to compare.",
                sex=SEX_NAMES[sex],
                age=age,
            )
            run.warn(message)
            continue
        difference = own[indicator, age, sex].value - figure.value
        run.record(sex, [age], name, **{f"{indicator}_difference": difference})
        if years is not None:
            run.record(sex, [age], name, **{f"{indicator}_annual_gain": difference / years})


METHOD = Method(
    "projection-comparison",
    _("A life table beside earlier tables and projections, with differences and annual gains."),
    (),
    ComparisonOptions,
    Comparison,
    estimate,
)
