"""A life table's figures, under the keys that quoted ones have."""

from collections.abc import Mapping, Sequence

from reporter.demography.life_table import LifeTable
from reporter.demography.types import Sex
from reporter.engine.run import Run
from reporter.study.outside.figures import FigureKey, Figures, Indicator, Quoted

DECIMALS: dict[Indicator, int] = {"ex": 2, "xq0": 4, "q_15_60": 4}


def indicators(tables: Mapping[Sex, LifeTable]) -> Figures:
    figures: dict[FigureKey, Quoted] = {}
    for sex, table in tables.items():
        for age, ex, lx in zip(table.ages.tolist(), table.ex, table.lx, strict=True):
            figures["ex", age, sex] = Quoted(ex, DECIMALS["ex"])
            figures["xq0", age, sex] = Quoted(1 - lx / table.radix, DECIMALS["xq0"])
        if (adult := table.dying(15, 60)) is not None:
            figures["q_15_60", 15, sex] = Quoted(adult, DECIMALS["q_15_60"])
    return figures


def weighted_mean(parts: Sequence[Figures], weights: Sequence[float]) -> Figures:
    """Return the figures that every part has, each with the most decimals that any gives it."""
    return {
        key: Quoted(
            sum(weight * part[key].value for weight, part in zip(weights, parts, strict=True)),
            max(part[key].decimals for part in parts),
        )
        for key in parts[0]
        if all(key in part for part in parts)
    }


def record_figures(run: Run, variant: str, figures: Figures) -> None:
    for (indicator, age, sex), figure in figures.items():
        run.record(sex, [age], variant, **{str(indicator): figure.value})
    if ("ex", 0, "male") in figures and ("ex", 0, "female") in figures:
        gap = figures["ex", 0, "female"].value - figures["ex", 0, "male"].value
        run.record("both", [0], variant, ex_sex_gap=gap)
