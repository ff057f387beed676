"""A part of a run, such as one year of a series."""

from numpy.typing import ArrayLike

from reporter.demography.types import Sex
from reporter.engine.cautions import Caution
from reporter.engine.run import Run


class VariantRun(Run):
    """Adds to a run's figures under one variant, and keeps its `cautions` to itself."""

    def __init__(self, run: Run, variant: str) -> None:
        vars(self).update(vars(run))
        self._variant = variant
        self._cautions = []

    @property
    def cautions(self) -> list[Caution]:
        return self._cautions

    def record(
        self, sex: Sex, ages: ArrayLike | None = None, variant: str = "", /, **values: ArrayLike
    ) -> None:
        super().record(sex, ages, variant or self._variant, **values)
