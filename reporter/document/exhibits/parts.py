"""Cuadros, gráficos and columns that several methods show alike."""

from collections.abc import Iterable, Mapping, Sequence, Sized
from typing import Any

from markupsafe import Markup

from reporter.demography.types import Sex
from reporter.document.cuadro import Column, labels
from reporter.document.figures import Figure
from reporter.document.grafico import Grafico, Panel, Series, Style
from reporter.document.spanish import SEX, group_labels

AGE_GROUP = "Grupo de edad"
AGE_AXIS = "Edad (años)"
GROUP_AXIS = "Edad al comienzo del grupo (años)"
SEX_STYLES: Mapping[Sex, Style] = {"male": "joined", "female": "joined-squares", "both": "line"}
# For points so many that their marks would run together.
SEX_LINES: Mapping[Sex, Style] = {"male": "line", "female": "dashed", "both": "line"}


def age_stub(starts: Sequence[int], *closing: str, last_width: int | None = None) -> Column:
    """Return the first column of a cuadro by age group, with any `closing` rows, like a total."""
    return Column(AGE_GROUP, labels([*group_labels(starts, last_width), *closing]))


def count_decimals(radix: float) -> int:
    """Return the decimals that give survivors at least four digits, on any radix."""
    return 0 if radix >= 10_000 else 6 - len(str(round(radix)))


def lowest(figures: Mapping[Any, Figure]) -> Any:
    return min(figures, key=figures.__getitem__)


def highest(figures: Mapping[Any, Figure]) -> Any:
    return max(figures, key=figures.__getitem__)


def extremes(figures: Iterable[Figure]) -> tuple[Figure, Figure]:
    ordered = sorted(figures)
    return ordered[0], ordered[-1]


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


def log_grafico(subject: str, panels: Sequence[Panel], source: Markup, **fields: Any) -> Grafico:
    usual: Mapping[str, Any] = {
        "x_label": GROUP_AXIS,
        "y_label": "Probabilidad de morir (por mil)",
        "unit": "Por mil, en escala logarítmica",
    }
    return Grafico(subject=subject, panels=panels, log_y=True, source=source, **{**usual, **fields})


def panel_title(sex: Sex, drawn: Sized) -> str:
    """Name a panel's sex, unless it is the only one drawn."""
    return SEX[sex].head if len(drawn) > 1 else ""
