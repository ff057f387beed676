"""A population in groups 0-4, 5-9 ... A+, carried five years on.

Source: Preston, Heuveline and Guillot, Demography, 2001, chapter 6, with the conventions of the
R package ccmppWPP for migration and the open group.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from reporter.demography.life_table import LifeTable
from reporter.demography.types import TWO_SEXES, Floats, Sex, above

BySex = Mapping[Sex, Floats]


@dataclass(frozen=True)
class Components:
    """What one step assumes, by group: 5Lx on radix 1, births a woman-year, net immigrants."""

    person_years: BySex
    fertility: Floats
    migrants: BySex
    sex_ratio: float
    migrants_at_end: bool = False


@dataclass(frozen=True)
class Step:
    """`exposed` are the people at its start, with the migrants that count as present then."""

    exposed: BySex
    population: BySex
    births: Mapping[Sex, float]
    deaths: Mapping[Sex, float]


def person_years(table: LifeTable, open_age: int) -> Floats:
    """Return 5Lx on radix 1, and T(A) for the open group."""
    grouped, closed = table.in_five_year_groups().scaled(1), open_age // 5
    return np.append(grouped.nLx[:closed], grouped.Tx[closed])


def survival_ratios(nLx: Floats) -> Floats:
    """Return 5L(x+5) / 5Lx of each closed group. The last, T(A) / T(A-5), is the open one's too."""
    return np.append(nLx[1:-1] / nLx[:-2], nLx[-1] / above(nLx)[-2])


def step(start: BySex, given: Components) -> Step:
    """Half the migrants come at each end of the step, or else all at its end."""
    share = 0 if given.migrants_at_end else 0.5
    exposed, end, births, deaths = {}, {}, {}, {}
    for sex in TWO_SEXES:
        exposed[sex] = start[sex] + share * given.migrants[sex]
        ratios = survival_ratios(given.person_years[sex])
        alive = exposed[sex] * np.append(ratios, ratios[-1])
        deaths[sex] = float(exposed[sex] @ (1 - np.append(ratios, ratios[-1])))
        end[sex] = np.concatenate(([0], alive[:-2], [alive[-2:].sum()]))
        end[sex] += share * given.migrants[sex]
    born = float(5 * given.fertility @ (exposed["female"] + end["female"]) / 2)
    for sex, weight in zip(TWO_SEXES, (given.sex_ratio, 1), strict=True):
        births[sex] = born * weight / (1 + given.sex_ratio)
        surviving = float(given.person_years[sex][0]) / 5
        deaths[sex] += births[sex] * (1 - surviving)
        end[sex][0] += births[sex] * surviving
        end[sex] += (1 - 2 * share) * given.migrants[sex]
    return Step(exposed, end, births, deaths)


def at_date(date: float, dates: Floats, populations: Floats) -> Floats:
    """Interpolate each group linearly. `populations` has a row for each of the `dates`."""
    return np.array([np.interp(date, dates, group) for group in populations.T])
