"""The root of a function of one number."""

import math
from collections.abc import Callable

_TOLERANCE = 1e-10


def root(function: Callable[[float], float], low: float, high: float) -> float:
    """Return where a function is 0 between two limits, or NaN if it has one sign at both.

    Ridders' method (1979) halves the interval at least, as bisection does, in far fewer steps.
    """
    at_low, at_high = function(low), function(high)
    if at_low * at_high > 0:
        return math.nan
    found = low if at_low == 0 else high
    while at_low * at_high < 0:
        at_middle = function(middle := (low + high) / 2)
        spread = math.sqrt(at_middle**2 - at_low * at_high)
        step = (middle - low) * math.copysign(1, at_low - at_high) * at_middle / spread
        last, found = found, middle + step
        if abs(found - last) < _TOLERANCE or (at_found := function(found)) == 0:
            break
        if at_middle * at_found < 0:
            low, at_low, high, at_high = middle, at_middle, found, at_found
        elif at_low * at_found < 0:
            high, at_high = found, at_found
        else:
            low, at_low = found, at_found
    return found


def nearest_root(function: Callable[[float], float], start: float, step: float) -> float:
    """Return the root nearest to `start`, or NaN if there is none within 512 times `step`."""
    if (at_start := function(start)) == 0:
        return start
    near, far = 0.0, step
    while far <= 512 * step:
        found = [
            root(function, start + side * near, start + side * far)
            for side in (-1, 1)
            if function(start + side * far) * at_start <= 0
        ]
        if found:
            return min(found, key=lambda x: abs(x - start))
        near, far = far, 2 * far
    return math.nan
