"""Linear systems whose matrix is nil away from its diagonal.

numpy's solver shares a system of a hundred ages among threads. Where the cores are busy, as in a
series of areas, that is some fifty times slower than one thread, and numpy cannot be told not to.
"""

from typing import Any

import numpy as np

from reporter.demography.types import Floats


def solve(matrix: Floats, right: Floats, reach: int) -> Floats:
    """Return x of `matrix` x = `right`, which may have several columns, by Gaussian elimination.

    The matrix is symmetric and positive definite, and nil over `reach` places from its diagonal.
    """
    size = len(matrix)
    # bands[k][i] is the entry at row i and column i + k.
    bands = [np.diagonal(matrix, k).tolist() for k in range(reach + 1)]
    x: list[Any] = right.tolist() if right.ndim == 1 else list(right)
    for i in range(size):
        if not bands[0][i] > 0:
            raise np.linalg.LinAlgError("the matrix is not positive definite")
        below = range(1, min(reach + 1, size - i))
        for k in below:
            factor = bands[k][i] / bands[0][i]
            x[i + k] = x[i + k] - factor * x[i]
            for j in below[k - 1 :]:
                bands[j - k][i + k] -= factor * bands[j][i]
    for i in reversed(range(size)):
        for k in range(1, min(reach + 1, size - i)):
            x[i] = x[i] - bands[k][i] * x[i + k]
        x[i] = x[i] / bands[0][i]
    return np.array(x)
