"""Write a census, deaths and births of a synthetic population whose true mortality is known.

    python scripts/synthetic_register.py inputs/registro/data

The population is closed and stable, and its register complete. Ages heap on 0 and 5, in the census
and among the dead, and the census misses infants. Nothing here uses the package.
"""

import sys
from pathlib import Path

import numpy as np
from synthetic_country import AGES, SEXES, STEP, Region, as_reported, labels, write_csv

SEED = 2024
COUNTRY = Region("Total", births=110_000, growth=0.006, severity=0.45)
CENSUS = 2024.5
YEARS = (2023, 2024, 2025)
INFANTS_MISSED = 0.15
SINGLE_YEARS = list(range(101))


def write_register(folder: Path, seed: int = SEED) -> None:
    random, ages = np.random.RandomState(seed), labels(SINGLE_YEARS)
    counted = np.where(AGES < 1, 1 - INFANTS_MISSED, 1)
    census = [
        np.round(as_reported(counted * COUNTRY.people(x, CENSUS), SINGLE_YEARS)) for x in SEXES
    ]
    deaths, births = [], []
    for year in YEARS:
        dying = (COUNTRY.force(x) * COUNTRY.people(x, year + 0.5) for x in SEXES)
        counts = [random.poisson(as_reported(own, SINGLE_YEARS)) for own in dying]
        deaths += [[year, *row] for row in zip(ages, *counts, strict=True)]
        born = COUNTRY.births * np.exp(COUNTRY.growth * (year + 0.5 - 2010))
        births.append([year, *(random.poisson(born * share) for _adult, share in SEXES.values())])
    rows = zip(ages, *np.array(census, dtype=int), strict=True)
    folder.mkdir(parents=True, exist_ok=True)
    write_csv(folder / "censo.csv", [["edad", *SEXES], *map(list, rows)])
    write_csv(folder / "defunciones.csv", [["anio", "edad", *SEXES], *deaths])
    write_csv(folder / "nacimientos.csv", [["anio", *SEXES], *births])


def truth(sex: str) -> tuple[float, float]:
    """Return e0 and 1q0."""
    return STEP * COUNTRY.survival(sex).sum(), -np.expm1(-STEP * COUNTRY.force(sex)[AGES < 1].sum())


if __name__ == "__main__":
    write_register(Path(sys.argv[1]))
    for name in SEXES:
        print("{}: e0 = {:.2f}, 1q0 = {:.5f}".format(name, *truth(name)))
