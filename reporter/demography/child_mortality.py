"""Child mortality from children ever born and surviving: q(x) = k(i) D(i).

Source: Brass, Coale and others, The Demography of Tropical Africa, 1968, chapter 3.
"""

import numpy as np

from reporter.demography.types import Floats

# Each five-year group of women tells of survival to one exact age of the child.
MOTHER_AGES = np.arange(15, 65, 5)
CHILD_AGES = np.array([1, 2, 3, 5, 10, 15, 20, 25, 30, 35])


def proportion_dead(mean_parity: Floats, mean_surviving: Floats) -> Floats:
    """Return D = 1 - S / P. Means, not counts: each question may have its own respondents."""
    return 1 - mean_surviving / mean_parity
