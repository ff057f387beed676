"""How counts are drawn again. A design effect multiplies their variance."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from reporter.demography.types import Floats

Sampling = Literal["fixed", "binomial", "poisson"]


@dataclass(frozen=True)
class Drawing:
    random: "np.random.RandomState"  # Quoted, since numpy imports it only when asked.
    design_effect: float

    def poisson(self, events: Floats) -> Floats:
        return np.asarray(self.design_effect * self.random.poisson(events / self.design_effect))

    def binomial(self, yes: Floats, asked: Floats) -> Floats:
        trials = np.maximum(np.round(asked / self.design_effect), 1).astype(np.int64)
        share = np.divide(yes, asked, out=np.zeros(len(asked)), where=asked > 0)
        return np.asarray(asked * (self.random.binomial(trials, np.minimum(share, 1)) / trials))
