"""Write the municipalities of the synthetic country, with their true mortality and a map.

    python scripts/synthetic_municipalities.py inputs/pais-sintetico-municipios/data [COUNT]

By 2025 the register is complete, but in one municipality of every 25, which has under half of its
deaths. Nothing here uses the package, so the truth is independent of it.
"""

import json
import sys
from dataclasses import dataclass, replace
from itertools import pairwise, product
from pathlib import Path

import numpy as np
from synthetic_country import (
    ABRIDGED,
    REGIONS,
    SEED,
    SEXES,
    STEP,
    Region,
    labels,
    true_e0,
    write_csv,
)

COUNT, YEAR = 180, 2025
MEDIAN_SIZE, SIZE_SPREAD, SMALLEST = 11_000, 1.15, 800
POORLY_REGISTERED, POOR_SHARE = 25, 0.4

PREFIXES = ["", "", "", "Villa ", "Puerto ", "Alto ", "Valle de ", "Río "]
SYLLABLES = [
    ["A", "Ca", "Chi", "Gua", "Hui", "I", "Lo", "Ma", "Ña", "O", "Pu", "Que", "Sa", "Ti", "Ya"],
    ["ba", "co", "li", "ma", "na", "pe", "qui", "ra", "si", "tu"],
    ["bamba", "cán", "lén", "mar", "pa", "ral", "rí", "tal", "ya"],
]

Point = tuple[float, float]


@dataclass(frozen=True)
class Municipality:
    code: str
    name: str
    model: Region
    registered: float
    cell: tuple[int, int]


def land(count: int) -> list[tuple[int, int]]:
    """Return the cells of a grid that lie within an irregular coast."""
    side = int(count**0.5) + 2

    def remoteness(cell: tuple[int, int]) -> float:
        place = complex(cell[0] / 1.15, cell[1])
        angle = np.angle(place)
        return abs(place) / (1 + 0.16 * np.sin(3 * angle + 1) + 0.09 * np.cos(5 * angle))

    return sorted(product(range(-side, side), repeat=2), key=remoteness)[:count]


def municipalities(count: int) -> list[Municipality]:
    random = np.random.RandomState(SEED)
    regions = [
        Region(f"Región {n}", *random.uniform((3000, 0.012, 0.6), (20000, 0.022, 1.6)))
        for n in range(1, REGIONS + 1)
    ]
    cells = land(count)
    bands = np.array_split(np.array(sorted(cells, key=lambda x: (-x[1] - 0.3 * x[0], x[0]))), 3)
    blocks = [y for x in bands for y in np.array_split(x[np.lexsort((x[:, 1], x[:, 0]))], 4)]
    names = sorted({"".join(parts) for parts in product(PREFIXES, *SYLLABLES)})
    unused = iter(random.permutation(names).tolist())
    found = []
    for number, (region, block) in enumerate(zip(regions, blocks, strict=True), start=1):
        for order, cell in enumerate(block.tolist(), start=1):
            size = max(random.lognormal(np.log(MEDIAN_SIZE), SIZE_SPREAD), SMALLEST)
            model = replace(region, severity=0.6 * region.severity * random.lognormal(0, 0.2))
            people = sum(model.people(sex, YEAR).sum() for sex in SEXES)
            model = replace(model, births=model.births * size / people)
            share = POOR_SHARE if len(found) % POORLY_REGISTERED == 7 else 1
            found.append(
                Municipality(f"{number:02}{order:03}", next(unused), model, share, tuple(cell))
            )
    return found


def outline(cell: tuple[int, int], reach: float) -> list[Point]:
    """Return a cell's ring in degrees. Neighbours share every point of their border."""
    x, y = cell
    corners = [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1), (x, y)]
    steps = np.linspace(0, 1, 6)[:-1]
    points = [
        complex(*a) + step * (complex(*b) - complex(*a))
        for a, b in pairwise(corners)
        for step in steps
    ]

    def bent(point: complex) -> Point:
        u, v = round(point.real, 6), round(point.imag, 6)
        east = u + 0.22 * np.sin(2.3 * v + 1.1 * u) + 0.05 * np.sin(11 * v + 3 * u)
        north = v + 0.22 * np.sin(1.9 * u - 0.8 * v) + 0.05 * np.sin(13 * u - 2 * v)
        # In the open Pacific, where it can be taken for no country.
        return round(-120 + 3 * east / reach, 4), round(-20 + 3 * north / reach, 4)

    return [bent(point) for point in (*points, points[0])]


def write_map(path: Path, everyone: list[Municipality]) -> None:
    reach = max(abs(x) for one in everyone for x in one.cell)
    coastal = max(everyone, key=lambda one: one.cell)
    features = []
    for one in everyone:
        cells = [one.cell, *[(one.cell[0] + 2, one.cell[1])] * (one is coastal)]  # An island.
        geometry = {"type": "MultiPolygon", "coordinates": [[outline(x, reach)] for x in cells]}
        feature = {"type": "Feature", "properties": {"cod_mun": one.code}, "geometry": geometry}
        features.append(json.dumps(feature, separators=(",", ":")))
    text = '{"type":"FeatureCollection","features":[\n' + ",\n".join(features) + "\n]}\n"
    path.write_text(text, encoding="utf-8", newline="\n")


def write_municipalities(folder: Path, count: int = COUNT) -> None:
    everyone, random = municipalities(count), np.random.RandomState(SEED + 1)
    starts = [round(age / STEP) for age in ABRIDGED]
    tables: dict[str, dict[tuple[str, ...], np.ndarray]] = {"poblacion": {}, "defunciones": {}}
    for one in everyone:
        key, model = (one.code, one.name, one.model.name), one.model
        people = np.array([model.people(sex, YEAR) for sex in SEXES])
        dying = one.registered * people * [model.force(sex) for sex in SEXES]
        tables["poblacion"][key] = np.round(np.add.reduceat(people, starts, axis=1)).astype(int).T
        tables["defunciones"][key] = random.poisson(np.add.reduceat(dying, starts, axis=1)).T
    folder.mkdir(parents=True, exist_ok=True)
    for name, areas in tables.items():
        rows = [
            [*key, age, *counts]
            for key, table in {("Total",) * 3: sum(areas.values()), **areas}.items()
            for age, counts in zip(labels(ABRIDGED), table, strict=True)
        ]
        write_csv(
            folder / f"{name}.csv", [["codigo", "municipio", "region", "edad", *SEXES], *rows]
        )
    truth = [
        [x.code, *(f"{true_e0([x.model], sex):.2f}" for sex in SEXES), x.registered]
        for x in everyone
    ]
    write_csv(folder / "verdad.csv", [["codigo", *SEXES, "cobertura"], *truth])
    write_map(folder / "municipios.geojson", everyone)


if __name__ == "__main__":
    write_municipalities(Path(sys.argv[1]), *map(int, sys.argv[2:]))
