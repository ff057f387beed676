"""Five formulas that smooth a population in five-year groups, given as whole decades from age 0.

Sources: Carrier and Farrag, Population Studies 12(3), 1959; Arriaga, Johnson and Jamison,
Population Analysis with Microcomputers, volume 1, 1994.
"""

from typing import Literal, NamedTuple, get_args

import numpy as np

from reporter.demography.types import Floats, Mask

Formula = Literal["carrier-farrag", "karup-king-newton", "arriaga", "united-nations", "strong"]
FORMULAS: tuple[Formula, ...] = get_args(Formula)
# The others leave the first and last decades as they were counted.
REACH_THE_ENDS: tuple[Formula, ...] = ("arriaga", "strong")


class Smoothed(NamedTuple):
    """`failed` marks the decades that kept their proportions, since a half came out negative."""

    groups: Floats
    failed: Mask


def smoothed(groups: Floats, formula: Formula, first_decade: bool) -> Smoothed:
    """Return the groups with their total kept. The `first_decade` enters even if it is left."""
    if formula == "united-nations":
        return _united_nations(groups)
    decades = groups[::2] + groups[1::2]
    counted_share = groups[1::2] / decades
    if formula == "strong":
        decades = _averaged(decades)
    older = counted_share * decades
    before, own, after = decades[:-2], decades[1:-1], decades[2:]
    if formula == "carrier-farrag":
        older[1:-1] = own / (1 + (before / after) ** 0.25)
    elif formula == "karup-king-newton":
        older[1:-1] = own / 2 - (before - after) / 16
    else:
        older[1:-1] = (-before + 11 * own + 2 * after) / 24
        older[-1] = decades[-1] - _inner_half(decades[::-1])
        if first_decade:
            older[0] = _inner_half(decades)
    failed = ((older <= 0) | (older >= decades)) & (older != counted_share * decades)
    older = np.where(failed, counted_share * decades, older)
    return Smoothed(np.column_stack([decades - older, older]).ravel(), failed)


def _inner_half(decades: Floats) -> float:
    """Return the half of the first decade that lies next to the second, by Arriaga."""
    return float(8 * decades[0] + 5 * decades[1] - decades[2]) / 24


def _averaged(decades: Floats) -> Floats:
    inner = np.convolve(decades, [1, 2, 1], "valid")
    return np.concatenate([decades[:1], inner * decades[1:-1].sum() / inner.sum(), decades[-1:]])


def _united_nations(groups: Floats) -> Smoothed:
    """Restoring the total is this project's rule: the published formula does not keep it."""
    inner = np.convolve(groups, [-1, 4, 10, 4, -1], "valid") / 16
    failed = (inner.reshape(-1, 2) <= 0).any(axis=1)
    inner = np.where(failed.repeat(2), groups[2:-2], inner)
    inner *= groups[2:-2].sum() / inner.sum()
    return Smoothed(np.concatenate([groups[:2], inner, groups[-2:]]), np.pad(failed, 1))
