"""Interpolation in a table of coefficients, and in a census cut at other ages than its own.

Source of the monotone cubic: Fritsch and Butland, SIAM Journal on Scientific and Statistical
Computing 5(2), 1984. Its few lines spare the size and the import time of scipy,
whose PCHIP is the same.
"""

import numpy as np

from reporter.demography.types import AgeCounts, Floats, above


def interpolate_rows(guides: Floats, rows: Floats, guide: float) -> Floats:
    """Return a coefficient table's row at `guide`, linearly, prolonging the end segments."""
    order = np.argsort(guides)
    guides, rows = guides[order], rows[order]
    lower = int(np.clip(np.searchsorted(guides, guide) - 1, 0, len(guides) - 2))
    share = (guide - guides[lower]) / (guides[lower + 1] - guides[lower])
    return np.asarray(rows[lower] + share * (rows[lower + 1] - rows[lower]))


def regroup(census: AgeCounts, limits: Floats) -> Floats:
    """Return the people between consecutive limits, and above the last one.

    The population above each age is interpolated, so no group comes out negative.
    """
    if limits[0] < census.ages[0] or limits[-1] > census.open_age:
        raise ValueError(f"the limits {limits} leave the closed groups of the census")
    return -np.diff(pchip(census.ages.astype(np.float64), above(census.counts), limits), append=0.0)


def pchip(x: Floats, y: Floats, at: Floats) -> Floats:
    """Interpolate monotone y through three or more points."""
    widths = np.diff(x)
    secants = np.diff(y) / widths
    before, after = secants[:-1], secants[1:]
    w1, w2 = 2 * widths[1:] + widths[:-1], widths[1:] + 2 * widths[:-1]
    inner = np.divide(
        (w1 + w2) * before * after,
        w1 * after + w2 * before,
        out=np.zeros_like(before),
        where=before * after > 0,
    )
    slopes = np.array(
        [_end_slope(widths, secants), *inner, _end_slope(widths[::-1], secants[::-1])]
    )
    i = np.searchsorted(x[:-1], at, side="right") - 1
    t = (at - x[i]) / widths[i]
    bend = t * (1 - t) * ((1 - t) * (slopes[i] - secants[i]) - t * (slopes[i + 1] - secants[i]))
    return np.asarray(y[i] + widths[i] * (t * secants[i] + bend))


def _end_slope(widths: Floats, secants: Floats) -> float:
    slope = secants[0] + widths[0] * (secants[0] - secants[1]) / (widths[0] + widths[1])
    return float(slope) if slope * secants[0] > 0 else 0.0
