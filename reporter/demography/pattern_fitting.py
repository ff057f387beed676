"""Fit the two-entry models on a set of patterns, one to a row.

Source: Partida, Patrones modelo de mortalidad para México, sections 4 to 6.
"""

import math

import numpy as np

from reporter.demography import patterns
from reporter.demography.logit import Line
from reporter.demography.patterns import Entries, Form, ParameterModel
from reporter.demography.types import Floats, ratio_or_nan

GRID_STEP = 0.05


def smooth(
    observed: Floats, standard: Floats, ratio: float, threshold: float
) -> tuple[Line, Floats]:
    """Fit one pattern by two means. Keep the fit whole, unless its 4q1 departs too far."""
    corrected = patterns.corrected_infancy(observed, ratio)
    means = patterns.observed_mean_logits(corrected)
    line = patterns.line_through(means, patterns.mean_logits(standard))
    fitted = patterns.from_line(line, standard)
    if abs(patterns.child_departure(fitted, observed)) > threshold:
        fitted = np.append(corrected[:2], fitted[2:])
    return line, fitted


def entries_of(rows: Floats, entries: Entries) -> Floats:
    return np.array([patterns.entry_values(row, entries) for row in rows])


def are_collinear(values: Floats) -> bool:
    terms = np.column_stack([np.ones(len(values)), np.log(values)])
    return bool(np.linalg.matrix_rank(terms, tol=1e-8) < 3)


def regressions(rows: Floats, entries: Entries, form: Form) -> tuple[Floats, Floats]:
    """Return a0, a1, a2 and r² for each age, by ordinary least squares on figures per 1000."""
    x, y = 1000 * entries_of(rows, entries), 1000 * rows
    return _least_squares(*((np.log10(x), np.log10(y)) if form == "log" else (x, y)))


def parameter_model(rows: Floats, standard: Floats) -> ParameterModel:
    own = patterns.entry_values(patterns.from_line(Line(0, 1), standard), "30q5-40q35")
    odds, means = own / (1 - own), patterns.mean_logits(standard)
    values = entries_of(rows, "30q5-40q35")
    ratios = np.log(values / (1 - values) / odds)
    differences = np.array([patterns.observed_mean_logits(row) for row in rows]) - means
    first, first_r2 = _least_squares(ratios[:, :1], differences[:, :1])
    second, second_r2 = _least_squares(ratios, differences[:, 1:])
    return ParameterModel(first[0], second[0], np.append(first_r2, second_r2), odds, means)


def ranges(values: Floats, classes: int) -> Floats:
    """Return, for classes of equal size in the first entry, the limits of both entries."""
    parts = np.array_split(values[np.argsort(values[:, 0])], classes)
    return np.array([[p[:, 0].min(), p[:, 0].max(), p[:, 1].min(), p[:, 1].max()] for p in parts])


def grid_limits(values: list[float]) -> tuple[float, float]:
    """Return the steps of the grid that lie just outside some values."""
    low, high = math.ceil(min(values) / GRID_STEP) - 1, math.floor(max(values) / GRID_STEP) + 1
    return round(low * GRID_STEP, 2), round(high * GRID_STEP, 2)


def grid(alphas: tuple[float, float], betas: tuple[float, float]) -> list[Line]:
    def steps(low: float, high: float) -> list[float]:
        return [round(x, 10) for x in np.arange(low, high + 1e-9, GRID_STEP).tolist()]

    return [Line(alpha, beta) for alpha in steps(*alphas) for beta in steps(*betas) if beta > 0]


def _least_squares(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    terms = np.column_stack([np.ones(len(x)), x])
    coefficients = np.linalg.lstsq(terms, y)[0]
    residual = ((y - terms @ coefficients) ** 2).sum(axis=0)
    return coefficients.T, 1 - ratio_or_nan(residual, ((y - y.mean(axis=0)) ** 2).sum(axis=0))
