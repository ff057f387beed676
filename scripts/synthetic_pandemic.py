"""Write the tables of a synthetic pandemic, whose trend and cost are known.

    python scripts/synthetic_pandemic.py inputs/pandemia-sintetica/data

Mortality falls steadily at each age, and two years raise it, most among older men. The population
keeps one shape and grows. Nothing here uses the package, so the truth is independent of it.
"""

import csv
import sys
from pathlib import Path

import numpy as np

SEED = 2020
YEARS = range(2005, 2024)
BIRTHS, GROWTH = 90_000, 0.008
# By how much the hazard of older adults rises.
SHOCK = {2020: 0.25, 2021: 0.4}

STEP = 0.05
AGES = np.arange(0, 115, STEP) + STEP / 2
LIMITS = [0, 1, *range(5, 100, 5)]
# The level of adult mortality, the share of the births, and the weight of the shock.
SEXES = {"hombres": (1.2, 0.512, 1.0), "mujeres": (0.8, 0.488, 0.7)}


def usual_force(sex: str, year: int) -> np.ndarray:
    """Siler's hazard. It falls by 3 per cent a year in childhood, and by 1 in old age."""
    adult = SEXES[sex][0]
    young = 0.16 * np.exp(-12 * AGES) + 0.004 * np.exp(-0.9 * AGES)
    old = 0.0005 * adult**2 + 0.00004 * adult * np.exp(0.092 * AGES)
    fall = np.interp(AGES, [0, 80], [0.03, 0.01])
    return (adult**0.5 * young + old) * np.exp(-fall * (year - 2010))


def force(sex: str, year: int) -> np.ndarray:
    by_age = np.interp(AGES, [15, 55, 70, 100], [0, 1, 1, 0.5])
    return usual_force(sex, year) * (1 + SHOCK.get(year, 0) * SEXES[sex][2] * by_age)


def survival(hazard: np.ndarray) -> np.ndarray:
    return np.exp(-STEP * (np.cumsum(hazard) - hazard / 2))


def people(sex: str, year: int) -> np.ndarray:
    born = BIRTHS * SEXES[sex][1] * STEP * np.exp(GROWTH * (year - 2010 - AGES))
    return born * survival(usual_force(sex, 2015))


def grouped(counts: np.ndarray) -> np.ndarray:
    return np.histogram(AGES, [*LIMITS, 200], weights=counts)[0]


def truth(sex: str, year: int) -> list[str]:
    """Return e0, what it would be with no shock, and the deaths that the shock adds."""
    own, usual = force(sex, year), usual_force(sex, year)
    e0 = [f"{STEP * survival(hazard).sum():.3f}" for hazard in (own, usual)]
    return [*e0, f"{people(sex, year) @ (own - usual):.0f}"]


def write_csv(path: Path, rows: list[list[object]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)


def write_pandemic(folder: Path) -> None:
    random = np.random.RandomState(SEED)
    ages = ["0", "1-4", *(f"{x}-{x + 4}" for x in LIMITS[2:-1]), f"{LIMITS[-1]}+"]
    tables = {
        "poblacion": lambda sex, year: np.round(grouped(people(sex, year))).astype(int),
        "defunciones": lambda sex, year: random.poisson(
            grouped(people(sex, year) * force(sex, year))
        ),
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, counts in tables.items():
        rows = [
            [year, *row]
            for year in YEARS
            for row in zip(ages, *(counts(sex, year) for sex in SEXES), strict=True)
        ]
        write_csv(folder / f"{name}.csv", [["anio", "edad", *SEXES], *rows])
    rows = [[year, sex, *truth(sex, year)] for year in YEARS for sex in SEXES]
    write_csv(folder / "verdad.csv", [["anio", "sexo", "e0", "e0_sin_crisis", "exceso"], *rows])


if __name__ == "__main__":
    write_pandemic(Path(sys.argv[1]))
