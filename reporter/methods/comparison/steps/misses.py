"""How far a projection fell from the estimates: year by year, and at which ages."""

from collections.abc import Collection, Mapping
from statistics import fmean

import numpy as np

from reporter.demography.decomposition import contributions, regrouped, stages_among
from reporter.demography.life_table import LifeTable
from reporter.demography.types import SEXES, Sex
from reporter.engine.run import Run
from reporter.methods.comparison.steps.tracks import Point, Track, at, record_bounds
from reporter.study.outside.figures import Figures

_FEWEST_STAGES = 3


def missed_by_year(run: Run, name: str, projection: Track, own: Track) -> Track:
    """Set each of our points that a projection covers against it, and return them.

    The means leave out the years of a shock, which no projection sets out to foresee.
    """
    pairs = [(x, theirs) for x in own if (theirs := at(projection, x.span))]
    pairs = [(x, y) for x, y in pairs if y.is_projected and x.e0.keys() & y.e0.keys()]
    for ours, theirs in pairs:
        variant = f"{name} {ours.span.label}"
        for sex, gap in _gaps(ours, theirs).items():
            run.record(sex, [0], variant, projected_ex=theirs.e0[sex], projected_ex_miss=gap)
        record_bounds(run, variant, theirs, "projected_ex")
    ordinary = [_gaps(ours, theirs) for ours, theirs in pairs if not ours.is_shock]
    for sex in SEXES:
        if gaps := [x[sex] for x in ordinary if sex in x]:
            run.record(sex, [0], name, mean_miss=fmean(gaps), absolute_miss=fmean(map(abs, gaps)))
    return [ours for ours, _theirs in pairs]


def missed_by_age(run: Run, name: str, theirs: Figures, tables: Mapping[Sex, LifeTable]) -> None:
    """Divide the difference in e0 among the stages of life, which takes only their e(x)."""
    sexes, stages = shared_stages(tables, [theirs])
    for sex in sexes:
        ex = np.array([theirs["ex", age, sex].value for age in stages])
        parts = -contributions(regrouped(tables[sex], np.array(stages)), ex)
        run.record(sex, stages, name, stage_contribution=parts)


def shared_stages(
    tables: Mapping[Sex, LifeTable], theirs: Collection[Figures]
) -> tuple[list[Sex], list[int]]:
    """Return the sexes and the stages of life at which all have e(x): none, if they are too few."""

    def has(age: int, sex: Sex) -> bool:
        return all(("ex", age, sex) in figures for figures in theirs)

    sexes = [sex for sex in tables if has(0, sex)]
    known = [{x for x in tables[sex].ages.tolist() if has(x, sex)} for sex in sexes]
    stages = stages_among(sorted(set.intersection(*known))) if sexes else []
    return (sexes, stages) if len(stages) >= _FEWEST_STAGES else ([], [])


def _gaps(ours: Point, theirs: Point) -> dict[Sex, float]:
    return {sex: e0 - theirs.e0[sex] for sex, e0 in ours.e0.items() if sex in theirs.e0}
