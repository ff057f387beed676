"""Single years from five-year groups.

Source: Sprague, Journal of the Institute of Actuaries 22(4), 1880.
"""

from typing import NamedTuple

import numpy as np

from reporter.demography.types import Floats, Mask

FEWEST_GROUPS = 5


class Panels(NamedTuple):
    """Each has a row for each year of a group, and a column for each of five groups."""

    first: Floats
    second: Floats
    middle: Floats


def single_years(groups: Floats, panels: Panels) -> tuple[Floats, Mask]:
    """Return five years for each closed group, and the groups that the multipliers could not split.

    Those are shared in a geometric progression, which is this project's rule.
    """
    young, old = groups[:5], groups[::-1][:5]
    years = np.array(
        [
            panels.first @ young,
            panels.second @ young,
            *(panels.middle @ groups[i : i + 5] for i in range(len(groups) - 4)),
            (panels.second @ old)[::-1],
            (panels.first @ old)[::-1],
        ]
    )
    failed = years.min(axis=1) <= 0
    for i in np.flatnonzero(failed):
        ratio = groups[i] / groups[i - 1] if i and groups[i] and groups[i - 1] else 1.0
        weights = ratio ** (np.arange(5) / 5)
        years[i] = groups[i] * weights / weights.sum()
    return years, failed
