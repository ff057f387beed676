"""Bring the areas together: their sums, their inequality, and the volume's figures."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePath
from statistics import NormalDist

import numpy as np

from reporter.demography import inequality
from reporter.demography.types import SEXES, Floats, Sex
from reporter.document.volume.model import (
    AMONG_AREAS,
    KEYS,
    TABLE_COLUMNS,
    Area,
    Problem,
    Volume,
)
from reporter.engine.figures import Figures, Key
from reporter.engine.runner import Outcome
from reporter.errors import InputError, ReporterError, UnforeseenError
from reporter.series.mapping import Matched
from reporter.series.splitting import Splitter
from reporter.series.summary import Summary
from reporter.series.tasks import estimated

_FEWEST_FOR_SPREAD, _FEWEST_FOR_DECILES = 5, 10


def failure(error: ReporterError) -> Summary:
    """Name no folder, so that the outputs are the same wherever the study lies."""
    place = error.place and replace(error.place, file=PurePath(error.place.file).name)
    if not isinstance(error, UnforeseenError):
        error = InputError(place, error.cause, error.remedy)
    detail = error.text("es").replace("\n", " ")
    problem = Problem("error", error.cause.template, error.cause.text("es"), detail)
    return Summary(problems=[problem], error=error)


def gather(splitter: Splitter, summaries: Mapping[str, Summary], drawn: Matched | None) -> Volume:
    """`summaries` are by area. The sums of the areas are estimated here."""
    areas = [_area(splitter, key, summaries[key], drawn) for key in splitter.areas]
    used = {path for summary in summaries.values() for path in summary.constants}
    sums, outcomes = [], list[Outcome]()
    for region in (None, *dict.fromkeys(splitter.regions.values())):
        outcome, summary = _estimate(splitter, region)
        outcomes += filter(None, [outcome])
        used.update(summary.constants)
        sums.append(_sum(splitter, region, outcome, summary))
    sound = (key for key in splitter.areas if summaries[key].error is None)
    for key in () if outcomes else sound:
        with suppress(ReporterError):
            outcomes.append(_run(splitter, splitter.study_of(key, reports=False)))
            break
    figures = Figures()
    for area in (*sums, *areas):
        _record(figures, area)
    _record_inequality(figures, areas, sums[0])
    outcome = _as_outcome(splitter, next(iter(outcomes), None), figures, used)
    atlas, strays = (drawn.atlas, drawn.problems()) if drawn else (None, [])
    return Volume(outcome, next(iter(outcomes), None), sums, areas, atlas, strays)


def _area(splitter: Splitter, key: str, summary: Summary, drawn: Matched | None) -> Area:
    problems = list(summary.problems)
    for note in () if summary.error else splitter.treatments_of(key):
        problems.append(Problem("note", note.template, note.text("es"), note.text("es")))
    problems += drawn.problems_of(key) if drawn else []
    name, region = splitter.areas[key], splitter.regions.get(key, "")
    return Area(f"area:{key}", key, name, region, summary.figures, summary.flags, problems)


def _run(splitter: Splitter, files: Mapping[str, bytes]) -> Outcome:
    plan = splitter.plan
    return estimated(plan.study.name, files, plan.constants, plan.study.source.defaults)


def _estimate(splitter: Splitter, region: str | None) -> tuple[Outcome | None, Summary]:
    try:
        outcome = _run(splitter, splitter.study_of_sum(region))
    except InputError as error:
        return None, failure(splitter.relocated(error, None))
    return outcome, Summary.of(outcome)


def _sum(splitter: Splitter, region: str | None, outcome: Outcome | None, own: Summary) -> Area:
    tables = outcome.headline.result.tables if outcome and outcome.headline else {}
    variant = f"region:{region}" if region else "total"
    name = region or splitter.plan.study.entries.report.place
    abridged = {sex: table.abridged() for sex, table in tables.items()}
    return Area(variant, "", name, region or "", own.figures, own.flags, own.problems, abridged)


def _record(figures: Figures, area: Area) -> None:
    for sex, table in area.tables.items():
        for quantity in TABLE_COLUMNS:
            for age, value in zip(
                table.ages.tolist(), getattr(table, quantity).tolist(), strict=True
            ):
                figures.add(Key(area.variant, sex, quantity, age), value)
    for sex, own in area.figures.items():
        for name in (name for name in own if name in KEYS):
            figures.add(Key(area.variant, sex, *KEYS[name]), own[name])


def _record_inequality(figures: Figures, areas: list[Area], whole: Area) -> None:
    for sex in SEXES:
        ranked = [x.figures[sex] for x in areas if sex in x.figures and not x.flags]
        for quantity, value in _inequality(ranked, whole, sex) if ranked else ():
            figures.add(Key(AMONG_AREAS, sex, quantity, None), float(value))


def _inequality(
    ranked: list[Mapping[str, float]], whole: Area, sex: Sex
) -> Iterator[tuple[str, float]]:
    def column(name: str, default: float = np.nan) -> Floats:
        return np.array([own.get(name, default) for own in ranked])

    e0, lower, upper = map(column, ("e0", "e0_lower", "e0_upper"))
    yield "areas", len(ranked)
    yield "e0_median", float(np.median(e0))
    if len(ranked) >= _FEWEST_FOR_DECILES:
        deciles = np.quantile(e0, [0.1, 0.9]).tolist()
        yield from zip(("e0_first_decile", "e0_last_decile"), deciles, strict=True)
    if not (upper > lower).all():
        return
    if sex in whole.figures and not whole.flags:
        yield "areas_above", (lower > whole.figures[sex]["e0"]).sum()
        yield "areas_below", (upper < whole.figures[sex]["e0"]).sum()
    if len(ranked) >= _FEWEST_FOR_SPREAD:
        scatter, weights = column("scatter"), column("own_weight", 1)
        deviates = np.array([NormalDist().inv_cdf(0.5 + x / 200) for x in column("confidence")])
        errors = np.where(np.isnan(scatter), (upper - lower) / (2 * deviates), scatter)
        free = inequality.unpulled(e0, errors, column("standard_e0", 0), weights)
        names = ("e0_spread", "e0_spread_lower", "e0_spread_upper")
        yield from zip(names, inequality.true_spread(*free), strict=True)


def _as_outcome(
    splitter: Splitter, sample: Outcome | None, figures: Figures, used: set[str]
) -> Outcome:
    """Return the study with the volume's figures under its headline, as an archive takes it."""
    constants = splitter.plan.constants.afresh()
    for path in (PurePath(x) for x in used if x.endswith(".csv")):
        (constants.standard if path.parts[0] == "tables" else constants.coefficients)(path.stem)
    plan = replace(splitter.plan, constants=constants)
    if sample is None:
        return Outcome(plan, {})
    estimates = {
        name: replace(x, figures=figures if x is sample.headline else Figures(), settled={})
        for name, x in sample.estimates.items()
    }
    return Outcome(replace(plan, tables=sample.plan.tables, notes=sample.plan.notes), estimates)
