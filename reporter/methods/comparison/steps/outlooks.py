"""A projection of the study against another's, in the years that neither can yet be judged by."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from reporter.constants import united_nations
from reporter.demography.decomposition import contributions, regrouped
from reporter.demography.types import Span
from reporter.engine.kinds import ProjectedTables
from reporter.engine.run import Run
from reporter.methods.comparison.steps.indicators import indicators
from reporter.methods.comparison.steps.misses import shared_stages
from reporter.methods.comparison.steps.sources import Source, spans_of
from reporter.methods.comparison.steps.tracks import Track, at, of_series, record_bounds, shares
from reporter.study.outside.figures import Figures

# No name that a study gives has a space.
UN_PARTY = "united nations"
_MOST_DATES = 8


@dataclass(frozen=True)
class Foreign:
    """Another's projection: its e0, and all its figures at the same dates."""

    track: Track
    figures: Mapping[Span, Figures]


@dataclass(frozen=True)
class Contrast:
    """Two parties, by name, at some `spans`. The last is also divided by age, if it can be."""

    ours: str
    theirs: str
    spans: Sequence[Span]

    def variant(self, span: Span | None = None) -> str:
        return f"{self.ours} {self.theirs}" + (f" {span.label}" if span else "")


def published(track: Track, source: Source | None) -> Foreign:
    spans = spans_of(source) if source else {}
    return Foreign(track, {y: source.periods[x] for x, y in spans.items()} if source else {})


def shipped(run: Run, track: Track) -> Foreign:
    country = run.plan.study.entries.report.country or ""
    figures = {
        x.span: indicators(
            {
                sex: united_nations.life_table(run.constants, country, int(x.span.start), sex)
                for sex in x.e0
            }
        )
        for x in track
    }
    return Foreign(track, figures)


def contrasts(
    run: Run, ours: Mapping[str, str], theirs: Mapping[str, Foreign], observed_until: float
) -> Iterator[Contrast]:
    """`ours` has the estimate behind each of the study's own parties."""
    for name, estimate in ours.items():
        series = run.result(estimate, ProjectedTables)
        own = of_series(series)
        for other, foreign in theirs.items():
            if spans := _dates(own, foreign.track, observed_until):
                contrast = Contrast(name, other, spans)
                _by_date(run, contrast, own, foreign.track)
                _by_age(run, contrast, series, foreign.figures)
                yield contrast


def _dates(own: Track, other: Track, since: float) -> list[Span]:
    """Take the other's dates, or ours if they are longer: a period tells nothing of one year."""

    def is_shared(span: Span) -> bool:
        ours, theirs = at(own, span), at(other, span)
        return bool(ours and theirs and theirs.is_projected and ours.e0.keys() & theirs.e0.keys())

    coarser = own if other and own[-1].span.years > other[-1].span.years else other
    spans = [x.span for x in coarser if x.span.start >= since and is_shared(x.span)]
    for step in (5, 10, 20):
        if len(spans) > _MOST_DATES:
            spans = [x for x in spans if int(x.start) % step == 0 or x == spans[-1]]
    return spans


def _by_date(run: Run, contrast: Contrast, own: Track, other: Track) -> None:
    for span in contrast.spans:
        ours, theirs, variant = at(own, span), at(other, span), contrast.variant(span)
        assert ours
        assert theirs
        for sex in (sex for sex in ours.e0 if sex in theirs.e0):
            run.record(
                sex,
                [0],
                variant,
                own_projected_ex=ours.e0[sex],
                projected_ex=theirs.e0[sex],
                projected_ex_gap=ours.e0[sex] - theirs.e0[sex],
            )
        record_bounds(run, variant, ours, "own_projected_ex")


def _by_age(
    run: Run, contrast: Contrast, series: ProjectedTables, figures: Mapping[Span, Figures]
) -> None:
    """Over several tables, the mean of their contributions adds up to the mean difference."""
    span = contrast.spans[-1]
    ours, theirs = shares(list(series.by_span), span), shares(list(figures), span)
    if not theirs:
        return
    tables = series.by_span[next(iter(ours))]
    sexes, stages = shared_stages(tables, [figures[x] for x in theirs])
    for sex in sexes:
        given = [[figures[x]["ex", age, sex].value for age in stages] for x in theirs]
        ex = np.array(list(theirs.values())) @ np.array(given)
        parts = [
            contributions(regrouped(series.by_span[x][sex], np.array(stages)), ex) for x in ours
        ]
        mean = np.array(list(ours.values())) @ np.array(parts)
        run.record(sex, stages, contrast.variant(), stage_contribution=-mean)
