"""The volume's map, and its gráfico of the areas in order."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence

import numpy as np
from markupsafe import Markup

from reporter.demography.types import Floats
from reporter.document.claims import as_printed
from reporter.document.grafico import Grafico, Panel, Patch, Series, Shade, Territory
from reporter.document.spanish import SEX, capitalized
from reporter.document.volume.model import Area, Atlas, Volume
from reporter.engine.kinds import working_sexes
from reporter.numerals import spanish_number

# More areas than this cannot be named on one page of a chart, and more than that told apart.
_MOST_NAMED, _MOST_DRAWN = 44, 400
_CLASSES = 5


def in_order(volume: Volume, source: Markup) -> Grafico:
    ranked = volume.ranked
    if len(ranked) > _MOST_NAMED:
        return _crowded(volume, source)
    panels = []
    for sex in working_sexes(volume.sexes):
        rows = {row: area.figures[sex] for row, area in enumerate(ranked) if sex in area.figures}
        series = [
            Series(capitalized(volume.interval), "pale", *_intervals(rows)),
            Series("Estimación", "points", [x["e0"] for x in rows.values()], list(rows)),
        ]
        panels.append(Panel(series, SEX[sex].head))
    return Grafico(
        subject="áreas ordenadas por su esperanza de vida al nacer",
        panels=panels,
        x_label="Años",
        y_label="Esperanza de vida al nacer (años)",
        rows=[area.label for area in ranked],
        source=source,
    )


def _intervals(rows: dict[int, Mapping[str, float]]) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """Return the years and the places of one line with gaps, which draws every interval."""
    own = {row: x for row, x in rows.items() if "e0_lower" in x}
    ends = tuple(y for x in own.values() for y in (x["e0_lower"], x["e0_upper"], np.nan))
    return ends, tuple(y for row in own for y in (row, row, np.nan))


def _crowded(volume: Volume, source: Markup) -> Grafico:
    figures = [area.figures[volume.main] for area in volume.ranked]
    step = -(-len(figures) // _MOST_DRAWN)
    rows = {
        row + 1: figures[row] for row in sorted({*range(0, len(figures), step), len(figures) - 1})
    }
    years, places = _intervals(rows)
    series = [
        Series(capitalized(volume.interval), "faint", places, years),
        Series("Estimación", "line", list(rows), [x["e0"] for x in rows.values()]),
    ]
    level = None if volume.whole.flags else volume.of(volume.whole, "e0")
    remarks = ["La recta horizontal es la del conjunto."] * (level is not None)
    remarks += [f"Se dibuja una de cada {step} áreas."] * (step > 1)
    return Grafico(
        subject=f"áreas ordenadas por la esperanza de vida al nacer de {SEX[volume.main].people}",
        panels=[Panel(series, level=level)],
        x_label="Lugar del área",
        y_label="Esperanza de vida al nacer (años)",
        remark=Markup(" ").join(remarks) or None,
        source=source,
    )


def map_of(volume: Volume, atlas: Atlas, source: Markup) -> Grafico:
    """Shapes of no area are drawn as missing, unless they lie beyond those of the series."""
    printed = {x.key: as_printed(x.figures[volume.main]["e0"], 1) for x in volume.ranked}
    limits = _limits(sorted(printed.values()))
    areas = {area.key: area for area in volume.areas}

    def shade(area: Area | None) -> Shade:
        if area and area.key in printed:
            return bisect_right(limits, printed[area.key]) - 1
        return "flagged" if area and area.flags else "missing"

    ours = [ring for key, rings in atlas.shapes if key in areas for ring in rings]
    low, high = _extent(ours or [ring for _key, rings in atlas.shapes for ring in rings])
    slack = (high - low).max() / 10
    patches = [
        Patch(rings, shade(area := areas.get(key)), area.region if area else "")
        for key, rings in atlas.shapes
        if rings and (key in areas or _within(rings, low - slack, high + slack))
    ]
    ends = [*(x - 0.1 for x in limits[1:]), max(printed.values())]
    legend: dict[Shade, str] = dict(enumerate(map(_range, limits, ends)))
    others: dict[Shade, str] = {"flagged": "Área señalada", "missing": "Sin resultado"}
    legend |= {x: words for x, words in others.items() if any(y.shade == x for y in patches)}
    remark = "Cuanto más oscura es un área, menor es su esperanza de vida."
    if len(volume.regions) > 1:
        remark += " Las líneas gruesas separan las regiones."
    frame = _extent([ring for patch in patches for ring in patch.rings])
    return Grafico(
        subject=f"mapa de la esperanza de vida al nacer de {SEX[volume.main].people}, por área",
        unit="Años",
        panels=[],
        x_label="",
        y_label="",
        territory=Territory(tuple(patches), legend, frame),
        remark=Markup(remark),
        source=source,
    )


def _limits(values: list[float]) -> list[float]:
    """Return the lowest value of each class. The classes hold about as many areas each."""
    return sorted({values[len(values) * step // _CLASSES] for step in range(_CLASSES)})


def _range(low: float, high: float) -> str:
    return " a ".join(dict.fromkeys(spanish_number(x, 1) for x in (low, high)))


def _extent(rings: Sequence[Floats]) -> tuple[Floats, Floats]:
    points = np.concatenate(rings)
    return points.min(axis=0), points.max(axis=0)


def _within(rings: Sequence[Floats], low: Floats, high: Floats) -> bool:
    first, last = _extent(rings)
    return bool((first >= low).all() and (last <= high).all())
