"""Write the tables of the synthetic country, whose true mortality is known.

    python scripts/synthetic_country.py inputs/pais-sintetico-2010-2020/data

Each region is a closed, stable population. The censuses miss people, ages heap on 0 and 5, and the
register misses deaths. Nothing here uses the package, so the truth is independent of it.
"""

import csv
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np

SEED = 2010
REGIONS = 12
YEARS = 10
COVERAGE = {2010: 0.96, 2020: 0.98}
REGISTERED, REGISTERED_UNDER_FIVE = 0.8, 0.6
# The share of people who round their age, by its distance from the nearest multiple of 5.
ROUNDING = {1: 0.07, 2: 0.03}

STEP = 0.05
AGES = np.arange(0, 115, STEP) + STEP / 2
SINGLE_YEARS = list(range(96))
ABRIDGED = [0, 1, *range(5, 90, 5)]
SEXES = {"hombres": (1.2, 0.512), "mujeres": (0.85, 0.488)}
# What tumours add, at age 50, to their share of the deaths that rise with age.
TUMOURS = {"hombres": 0.12, "mujeres": 0.35}


@dataclass(frozen=True)
class Region:
    name: str
    births: float
    growth: float
    severity: float

    def causes(self, sex: str) -> dict[str, np.ndarray]:
        """The terms of Siler's hazard, with one for the first weeks of life, as causes of death."""
        adult = SEXES[sex][0]
        young = 0.2 * np.exp(-12 * AGES) + 0.014 * np.exp(-0.9 * AGES)
        old = self.severity**0.5 * 0.00004 * adult * np.exp(0.092 * AGES)
        tumours = 0.1 + TUMOURS[sex] * np.exp(-(((AGES - 50) / 20) ** 2))
        return {
            "Perinatales e infecciosas": self.severity * adult**0.5 * young,
            "Causas externas": np.full(len(AGES), self.severity**0.5 * 0.0007 * adult**2),
            "Tumores": tumours * old,
            "Enfermedades circulatorias": 0.55 * (1 - tumours) * old,
            "Las demás": 0.45 * (1 - tumours) * old,
        }

    def force(self, sex: str) -> np.ndarray:
        return sum(self.causes(sex).values())

    def survival(self, sex: str) -> np.ndarray:
        return survival(self.force(sex))

    def people(self, sex: str, year: float) -> np.ndarray:
        births = self.births * SEXES[sex][1] * STEP
        return births * np.exp(self.growth * (year - 2010 - AGES)) * self.survival(sex)

    def person_years(self, sex: str) -> np.ndarray:
        return self.people(sex, 2010) * np.expm1(self.growth * YEARS) / self.growth


def survival(force: np.ndarray) -> np.ndarray:
    return np.exp(-STEP * (np.cumsum(force) - force / 2))


def as_reported(counts: np.ndarray, limits: list[int]) -> np.ndarray:
    by_year = counts.reshape(-1, round(1 / STEP)).sum(axis=1)
    reported = by_year.copy()
    for age in range(18, len(by_year) - 2):
        target = 5 * round(age / 5)
        moved = by_year[age] * ROUNDING.get(abs(age - target), 0)
        reported[age] -= moved
        reported[target] += moved
    return np.add.reduceat(reported, limits)


def children(region: Region, random: np.random.RandomState) -> list[np.ndarray]:
    """Return women, sons born and alive, and daughters born and alive, by age of the women."""
    fertility = np.clip(AGES - 15, 0, None) * np.clip(48 - AGES, 0, None) ** 2
    fertility /= (fertility * region.people("mujeres", 2010)).sum() / region.births / STEP
    women = COVERAGE[2020] * region.people("mujeres", 2020)

    def by_group(counts: np.ndarray) -> np.ndarray:
        return np.histogram(AGES, range(15, 55, 5), weights=counts)[0]

    columns = [np.round(by_group(women))]
    for sex, (_adult, share) in SEXES.items():
        born = by_group(women * share * np.cumsum(fertility))
        alive = by_group(women * share * np.convolve(fertility, region.survival(sex))[: len(AGES)])
        columns += [np.round(born), random.binomial(np.round(born).astype(int), alive / born)]
    return columns


def observe(region: Region, random: np.random.RandomState, limits: list[int]) -> dict[str, list]:
    tables = {
        f"censo_{year}": [np.round(as_reported(k * region.people(x, year), limits)) for x in SEXES]
        for year, k in COVERAGE.items()
    }
    registered = np.where(AGES < 5, REGISTERED_UNDER_FIVE, REGISTERED)
    tables["defunciones"] = [
        random.poisson(as_reported(registered * region.force(x) * region.person_years(x), ABRIDGED))
        for x in SEXES
    ]
    return tables | {"hijos_2020": children(region, random)}


def certify(region: Region, deaths: list, random: np.random.RandomState) -> np.ndarray:
    """Give each registered death a cause. Return them by cause, age and sex."""
    by_sex = []
    for sex, counts in zip(SEXES, deaths, strict=True):
        exposure = region.person_years(sex)
        expected = np.array(
            [as_reported(x * exposure, ABRIDGED) for x in region.causes(sex).values()]
        )
        shares = (expected / expected.sum(axis=0)).T
        by_sex.append(list(map(random.multinomial, counts, shares)))
    return np.array(by_sex).T


def write_causes(path: Path, regions: list[Region], observed: dict[str, dict[str, list]]) -> None:
    random = np.random.RandomState(SEED + 1)
    areas = {x.name: certify(x, observed[x.name]["defunciones"], random) for x in regions}
    rows = [
        [area, cause, age, *counts]
        for area, table in {"Total": sum(areas.values()), **areas}.items()
        for cause, by_age in zip(regions[0].causes("hombres"), table, strict=True)
        for age, counts in zip(labels(ABRIDGED), by_age, strict=True)
        if counts.any()
    ]
    write_csv(path, [["region", "causa", "edad", *SEXES], *rows])


def true_e0(regions: list[Region], sex: str) -> float:
    exposure = [region.person_years(sex) for region in regions]
    force = np.average([region.force(sex) for region in regions], axis=0, weights=exposure)
    return STEP * survival(force).sum()


def labels(limits: list[int]) -> list[str]:
    pairs = zip(limits, limits[1:], strict=False)  # noqa: RUF007
    return [*(f"{a}-{b - 1}" if b - a > 1 else str(a) for a, b in pairs), f"{limits[-1]}+"]


def write_csv(path: Path, rows: list[list[object]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)


def write_country(folder: Path, count: int = REGIONS, limits: list[int] = SINGLE_YEARS) -> None:
    random = np.random.RandomState(SEED)
    regions = [
        Region(f"Región {n}", *random.uniform((3000, 0.012, 0.6), (20000, 0.022, 1.6)))
        for n in range(1, count + 1)
    ]
    observed = {region.name: observe(region, random, limits) for region in regions}
    heads = [f"{what}_{sex}" for sex in SEXES for what in ("nacidos", "sobrevivientes")]
    layouts = {
        "censo_2010": (list(SEXES), labels(limits)),
        "censo_2020": (list(SEXES), labels(limits)),
        "defunciones": (list(SEXES), labels(ABRIDGED)),
        "hijos_2020": (["mujeres", *heads], labels(list(range(15, 55, 5)))[:-1]),
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, (header, ages) in layouts.items():
        areas = {area: np.array(tables[name], dtype=int).T for area, tables in observed.items()}
        rows = [
            [area, age, *counts]
            for area, table in {"Total": sum(areas.values()), **areas}.items()
            for age, counts in zip(ages, table, strict=True)
        ]
        write_csv(folder / f"{name}.csv", [["region", "edad", *header], *rows])
    write_causes(folder / "causas.csv", regions, observed)
    truth = {"Total": regions, **{region.name: [region] for region in regions}}
    rows = [[area, *(f"{true_e0(own, sex):.2f}" for sex in SEXES)] for area, own in truth.items()]
    write_csv(folder / "verdad.csv", [["region", *SEXES], *rows])
    # The projection is made up too: it assumes a steady gain that the country never had.
    projection = [
        [0, f"Proyección nacional, {period}", *(f"{true_e0(regions, x) + gain:.1f}" for x in SEXES)]
        for period, gain in (("2010-2015", 0.6), ("2015-2020", 1.8))
    ]
    header = ["edad", "estimacion", *SEXES]
    write_csv(
        folder / "proyeccion.csv",
        [header, *projection, [0, "Valor verdadero del país", *rows[0][1:]]],
    )


if __name__ == "__main__":
    write_country(Path(sys.argv[1]))
