"""Thin the outlines of a map. A point is kept or dropped for all its rings, so no gap opens."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from reporter.demography.types import Floats, Ints, Mask

# Points this much closer than the tolerance are one.
_GRID = 1 / 8


def simplified(rings: Sequence[Floats], tolerance: float) -> tuple[Floats, list[Ints]]:
    """Return the points, and each ring as their indices. One too small to see may have none."""
    step = _GRID * tolerance
    snapped = np.round(np.concatenate(rings) / step)
    distinct, indices = np.unique(snapped[:, 0] + 1j * snapped[:, 1], return_inverse=True)
    points = step * np.column_stack([distinct.real, distinct.imag])
    loops = [x[x != np.roll(x, 1)] for x in np.split(indices, np.cumsum([*map(len, rings)])[:-1])]
    corners = _corners(loops, len(points))
    kept, done = corners.copy(), set[tuple[int, int]]()
    for loop in (x for x in loops if len(x) > 2):
        # A ring that meets no other is cut at the same point from either side.
        cuts = np.flatnonzero(corners[loop]).tolist() or [int(loop.argmin())]
        twice = np.concatenate([loop, loop])
        for start, end in pairwise([*cuts, cuts[0] + len(loop)]):
            arc = twice[start : end + 1]
            if len(arc) > 2 and (arc[0], arc[1]) not in done:
                done.add((arc[-1], arc[-2]))
                kept[arc[_needed(points[arc], tolerance)]] = True
        if kept[loop].sum() < 3:  # A small area keeps its extent.
            kept[loop[[*points[loop].argmin(axis=0), *points[loop].argmax(axis=0)]]] = True
    return points, [loop[kept[loop]] for loop in loops]


def _corners(loops: Sequence[Ints], count: int) -> Mask:
    """Mark the points where borders meet: those that do not have just two neighbours."""
    starts, ends = np.concatenate(loops), np.concatenate([np.roll(x, 1) for x in loops])
    edges = np.unique(np.minimum(starts, ends) * count + np.maximum(starts, ends))
    return np.asarray(np.bincount(np.concatenate(np.divmod(edges, count)), minlength=count) != 2)


def _needed(line: Floats, tolerance: float) -> list[int]:
    """Return the points that keep a line within the tolerance (Douglas and Peucker, 1973)."""
    places = line[:, 0] + 1j * line[:, 1]
    needed, pending = [0, len(line) - 1], [(0, len(line) - 1)]
    while pending:
        first, last = pending.pop()
        if last - first < 2:
            continue
        inner, chord = places[first + 1 : last] - places[first], places[last] - places[first]
        along = (inner / chord).real.clip(0, 1) if chord else 0
        distances = np.abs(inner - along * chord)
        if distances[farthest := int(distances.argmax())] > tolerance:
            needed.append(middle := first + 1 + farthest)
            pending += [(first, middle), (middle, last)]
    return needed
