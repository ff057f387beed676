"""Cuadros, gráficos and columns that several methods show alike."""

from collections.abc import Mapping, Sequence
from typing import Any

from reporter.demography.types import Sex
from reporter.document.figures import Figure
from reporter.document.grafico import Series, Style

AGE_GROUP = "Grupo de edad"
AGE_AXIS = "Edad (años)"
SEX_STYLES: Mapping[Sex, Style] = {"male": "joined", "female": "joined-squares", "both": "line"}


def count_decimals(radix: float) -> int:
    """Return the decimals that give survivors at least four digits, on any radix."""
    return 0 if radix >= 10_000 else 6 - len(str(round(radix)))


def lowest(figures: Mapping[Any, Figure]) -> Any:
    return min(figures, key=figures.__getitem__)


def highest(figures: Mapping[Any, Figure]) -> Any:
    return max(figures, key=figures.__getitem__)


def fit_series(
    x: Mapping[int, float], y: Mapping[int, float], left_out: Sequence[int]
) -> list[Series]:
    """Return the points of a fit, hollow where they were left out."""
    kept = {age: value for age, value in x.items() if age not in left_out}
    rest = {age: value for age, value in x.items() if age in left_out}
    return [
        Series.paired("Puntos usados en el ajuste", "points", kept, y),
        Series.paired("Puntos excluidos", "hollow", rest, y),
    ]
