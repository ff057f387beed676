"""A life table and an outside one, age group by age group."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise, takewhile
from typing import Literal

import numpy as np

from reporter.demography.life_table import LifeTable
from reporter.demography.rates import pooled_rate
from reporter.demography.types import Sex, is_abridged, ratio_or_nan
from reporter.engine.run import Run
from reporter.methods.comparison.steps.sources import Source
from reporter.study.ages import AgeGroup

Quantity = Literal["nqx", "nMx"]
# By age group, the estimate's figure and the source's.
Pairs = dict[AgeGroup, tuple[float, float]]

_FEWEST_GROUPS, _WIDEST = 3, 5


@dataclass(frozen=True)
class ByAge:
    """Rates are compared only where the source has no survivors and no probabilities."""

    quantity: Quantity
    groups: list[AgeGroup]
    sexes: list[Sex]


def compare_by_age(
    run: Run, name: str, source: Source, tables: Mapping[Sex, LifeTable]
) -> ByAge | None:
    for quantity in ("nqx", "nMx"):
        pair_up = _probabilities if quantity == "nqx" else _rates
        pairs = {sex: pair_up(source, sex, table) for sex, table in tables.items()}
        pairs = {sex: own for sex, own in pairs.items() if len(own) >= _FEWEST_GROUPS}
        groups = [x for x in next(iter(pairs.values()), ()) if all(x in y for y in pairs.values())]
        if not groups:
            continue
        for sex, own in pairs.items():
            ours, theirs = np.array([own[group] for group in groups]).T
            values = {
                quantity: theirs,
                f"estimated_{quantity}": ours,
                f"{quantity}_ratio": ratio_or_nan(ours, theirs),
            }
            run.record(sex, [group.start for group in groups], name, **values)
        return ByAge(quantity, groups, list(pairs))
    return None


def _probabilities(source: Source, sex: Sex, table: LifeTable) -> Pairs:
    alive = {0: 1.0} | {
        age: 1 - figure.value
        for (indicator, age, own), figure in source.figures.items()
        if (indicator, own) == ("xq0", sex)
    }
    ages = [age for age in table.ages.tolist() if age in alive and is_abridged(age)]
    return {
        AgeGroup(start, end): (table.dying(start, end) or 0.0, 1 - alive[end] / alive[start])
        for start, end in takewhile(lambda x: x[1] - x[0] <= _WIDEST, pairwise(ages))
    }


def _rates(source: Source, sex: Sex, table: LifeTable) -> Pairs:
    ends = {x: end for x, end in source.rate_ends.items() if ("nMx", x, sex) in source.figures}
    limits = {*ends, *ends.values()}
    rows = [
        row for row, age in enumerate(table.ages.tolist()) if age in limits and is_abridged(age)
    ]
    pairs = {}
    for first, last in pairwise(rows):
        start, end = int(table.ages[first]), int(table.ages[last])
        ages = sorted(age for age in ends if start <= age < end)
        if [start, *(ends[age] for age in ages)] == [*ages, end]:
            rates = np.array([source.figures["nMx", age, sex].value for age in ages])
            ours = table.ndx[first:last].sum() / table.nLx[first:last].sum()
            pairs[AgeGroup(start, end)] = ours, pooled_rate(np.diff([*ages, float(end)]), rates)
    return pairs
