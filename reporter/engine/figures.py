"""The figures of one estimate, under the keys of results.csv."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from reporter.demography.types import Sex

# A key less its age.
Series = tuple[str, Sex, str]


class Key(NamedTuple):
    variant: str
    sex: Sex
    quantity: str
    age: int | None


def key_text(fields: Iterable[object]) -> str:
    """Write an estimate's name and a key as a row of results.csv begins."""
    return ",".join("" if field is None else str(field) for field in fields)


class Figures:
    """Keeps the order in which the figures were added."""

    def __init__(self) -> None:
        self._series: dict[Series, dict[int | None, float]] = {}

    def add(self, key: Key, value: float) -> None:
        """Keep a figure. NaN stands for an empty cell, and is not kept."""
        if math.isinf(value):
            raise FloatingPointError(f"{key.quantity} is infinite")
        if not math.isnan(value):
            self._series.setdefault(key[:3], {})[key.age] = value

    def add_by_age(self, series: Series, ages: Iterable[int | None], values: list[float]) -> None:
        """Do as `add` for each age."""
        if any(map(math.isinf, values)):
            raise FloatingPointError(f"{series[-1]} is infinite")
        if kept := {age: x for age, x in zip(ages, values, strict=True) if not math.isnan(x)}:
            self._series.setdefault(series, {}).update(kept)

    def by_series(self) -> Iterable[tuple[Series, Mapping[int | None, float]]]:
        return self._series.items()

    def get(self, key: Key) -> float | None:
        return self._series.get(key[:3], {}).get(key.age)

    def ages(self, variant: str, sex: Sex, quantity: str) -> list[int]:
        return [age for age in self._series.get((variant, sex, quantity), ()) if age is not None]

    def __iter__(self) -> Iterator[tuple[Key, float]]:
        for series, values in self._series.items():
            for age, value in values.items():
                yield Key(*series, age), value
