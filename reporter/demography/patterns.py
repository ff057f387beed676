"""Model mortality patterns with two entries. A pattern is nqx for 0, 1-4, 5-9 ... 80-84.

Source: Partida, Patrones modelo de mortalidad para México, sections 3 to 7. NaN marks an age
that a pattern lacks, and passes into whatever needs that age.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from reporter.demography.life_table import LifeTable
from reporter.demography.logit import Line, inverse_logit, logit
from reporter.demography.types import Floats

Entries = Literal["30q5-40q35", "10q5-20q45"]
Form = Literal["log", "linear"]

GROUP_AGES = np.array([0, 1, *range(5, 85, 5)])
EXACT_AGES = np.append(GROUP_AGES[1:], 85)
ENTRY_AGES: Mapping[Entries, tuple[tuple[int, int], tuple[int, int]]] = {
    "30q5-40q35": ((5, 35), (35, 75)),
    "10q5-20q45": ((5, 15), (45, 65)),
}
_YOUNGER, _OLDER = EXACT_AGES <= 35, (EXACT_AGES >= 40) & (EXACT_AGES <= 75)


def survival(nqx: Floats) -> Floats:
    """Return l(x) at EXACT_AGES."""
    return np.cumprod(1 - nqx, dtype=np.float64)


def dying(lx: Floats) -> Floats:
    """Return the pattern of l(x) at EXACT_AGES."""
    return np.asarray(1 - lx / np.append(1.0, lx[:-1]))


def dying_between(nqx: Floats, start: int, end: int) -> float:
    return float(1 - np.prod(1 - nqx[(start <= GROUP_AGES) & (end > GROUP_AGES)]))


def entry_values(nqx: Floats, entries: Entries) -> Floats:
    return np.array([dying_between(nqx, *ages) for ages in ENTRY_AGES[entries]])


def partial_expectancy(nqx: Floats) -> float:
    """Return 70e5, the years lived from 5 to 75 by those who reach 5, by trapezoids."""
    lx = np.append(1.0, np.cumprod(1 - nqx[(GROUP_AGES >= 5) & (GROUP_AGES < 75)]))
    return float(2.5 * (lx[:-1] + lx[1:]).sum())


def life_table(nqx: Floats, open_expectancy: float, radix: float) -> LifeTable:
    """Return the table with trapezoids at every age, the first included, as the source has it."""
    ages = np.append(GROUP_AGES, 85)
    lx = radix * np.append(1.0, survival(nqx))
    return LifeTable.from_survivors(ages, lx, np.diff(ages) / 2, open_expectancy)


def from_line(line: Line, standard: Floats) -> Floats:
    """Return the pattern of a line on a standard's logits at EXACT_AGES."""
    return dying(inverse_logit(line(standard)))


def mean_logits(logits: Floats) -> Floats:
    """Return the means over ages 1 to 35 and 40 to 75."""
    return np.array([logits[_YOUNGER].mean(), logits[_OLDER].mean()])


def observed_mean_logits(nqx: Floats) -> Floats:
    lx = survival(nqx)
    return mean_logits(logit(np.where(_YOUNGER | _OLDER, lx, 0.5)))


def line_through(means: Floats, standard_means: Floats) -> Line:
    beta = float(np.diff(means)[0] / np.diff(standard_means)[0])
    return Line(float(means[0] - beta * standard_means[0]), beta)


def by_regression(coefficients: Floats, values: Floats, form: Form) -> Floats:
    """Apply Q = a0 + a1 E1 + a2 E2, per 1000, or the same in log10. Nothing is clipped."""
    if form == "log":
        return np.asarray(10 ** (coefficients @ np.append(1, np.log10(1000 * values))) / 1000)
    return np.asarray(coefficients @ np.append(1, 1000 * values) / 1000)


@dataclass(frozen=True)
class ParameterModel:
    """D1 = a10 + a11 R1 and D2 = a20 + a21 R1 + a22 R2, on the entries 30q5 and 40q35."""

    first: Floats
    second: Floats
    r2: Floats
    odds: Floats
    means: Floats

    def log_odds_ratios(self, values: Floats) -> Floats:
        return np.log(values / (1 - values) / self.odds)

    def differences(self, ratios: Floats) -> Floats:
        terms = np.append(1, ratios)
        return np.array([self.first @ terms[:2], self.second @ terms])

    def line(self, differences: Floats) -> Line:
        return line_through(differences + self.means, self.means)


def bracketing(
    grid: Sequence[Line], standard: Floats, entries: Entries, values: Floats
) -> list[Line]:
    """Return the nearest pattern in each quadrant around the entries; fewer if one is empty.

    Nearness is |e1/E1 - 1| + |e2/E2 - 1|, and a tie goes to the earlier line of the grid.
    """
    found = np.array([entry_values(from_line(line, standard), entries) for line in grid])
    quadrants = (found > values) @ np.array([1, 2])
    distance = np.abs(found / values - 1).sum(axis=1)
    filled = (quadrant for quadrant in range(4) if quadrant in quadrants)
    return [grid[int(np.argmin(np.where(quadrants == q, distance, np.inf)))] for q in filled]


def interpolation(corners: Floats, values: Floats) -> tuple[Floats, Floats]:
    """Return z1, z2, z3 and the weights of four patterns, whose entries are rows of `corners`."""
    lower, upper = corners[::2], corners[1::2]
    z = (values[0] - lower[:, 0]) / (upper[:, 0] - lower[:, 0])
    below, above = lower[:, 1] + z * (upper[:, 1] - lower[:, 1])
    z3 = (values[1] - below) / (above - below)
    weights = np.array([(1 - z[0]) * (1 - z3), z[0] * (1 - z3), (1 - z[1]) * z3, z[1] * z3])
    return np.append(z, z3), weights


def exact_line(standard: Floats, entries: Entries, values: Floats) -> Line | None:
    """Solve for the line with these entries, by Newton's method on their logits; None if none."""

    def miss(point: Floats) -> Floats:
        return logit(entry_values(from_line(Line(*point), standard), entries)) - logit(values)

    point, step = np.array([0.0, 1.0]), 1e-6
    try:
        for _ in range(200):
            if np.abs(error := miss(point)).max() < 1e-11:
                return Line(*point.tolist())
            slopes = np.column_stack([miss(point + step * axis) - error for axis in np.eye(2)])
            move = np.linalg.solve(slopes / step, -error)
            point = point + move * min(1, 0.25 / np.abs(move).max())
    except (ValueError, FloatingPointError):
        pass  # The search left the lines that give a life table.
    return None


def corrected_infancy(observed: Floats, infant_ratio: float) -> Floats:
    """Return the pattern with 1q0 raised, if it is lower, to k 4q1."""
    return np.append(max(observed[0], infant_ratio * observed[1]), observed[1:])


def child_departure(model: Floats, observed: Floats) -> float:
    """Return model 4q1 / observed 4q1 - 1."""
    return float(model[1] / observed[1] - 1)


def infant_rule(model: Floats, corrected: Floats, threshold: float) -> Floats:
    """Put in the corrected 1q0, and the observed 4q1 too if the model's departs too far from it."""
    child = corrected[1] if abs(child_departure(model, corrected)) > threshold else model[1]
    return np.append([corrected[0], child], model[2:])
