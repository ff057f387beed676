"""Draw the areas of a map in shades of grey."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch, Rectangle
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from reporter.demography.types import Floats, Ints
from reporter.document.grafico import Shade, Territory
from reporter.publish.simplifying import simplified

# In points: a fifth of the finest line that is seen in print.
_TOLERANCE = 0.2
_MARGIN, _LEGEND_ROW, _LEGEND_COLUMNS = 3, 14, 4
# WeasyPrint's time for a path grows with the square of its length.
_POINTS_A_PATH = 1500
_LIGHTEST, _DARKEST = 0.89, 0.2


def add_map(figure: Figure, territory: Territory, width: float, height: float) -> None:
    foot = _add_legend(figure, territory)
    low, high = territory.frame
    room = np.array([width, height - foot]) - 2 * _MARGIN
    scale = float((room / (high - low)).min())
    shift = np.array([width, height + foot]) / 2 - scale * (low + high) / 2
    owners = [patch for patch in territory.patches for _ring in patch.rings]
    rings = [scale * ring + shift for patch in territory.patches for ring in patch.rings]
    points, loops = simplified(rings, _TOLERANCE)
    on_page = Affine2D().scale(1 / width, 1 / height) + figure.transFigure
    line = 0.25 if len(territory.patches) < 1000 else 0.08
    by_patch: dict[int, list[Ints]] = {}
    for patch, loop in zip(owners, loops, strict=True):
        by_patch.setdefault(id(patch), []).extend([loop] * (len(loop) > 2))
    # The hatched go last, so that their outlines stay whole.
    for shade in sorted(territory.legend, key=lambda shade: shade == "flagged"):
        own = [by_patch.get(id(x), []) for x in territory.patches if x.shade == shade]
        style = _fill(shade, territory) | {"linewidth": line, "joinstyle": "round"}
        for path in _paths(points, own, closed=True):
            figure.add_artist(PathPatch(path, transform=on_page, **style))
    borders = _borders(loops, [patch.region for patch in owners])
    for path in _paths(points, [[x] for x in borders], closed=False):
        style = {"fill": False, "linewidth": 0.9, "joinstyle": "round", "capstyle": "round"}
        figure.add_artist(PathPatch(path, transform=on_page, **style))


def _fill(shade: Shade, territory: Territory) -> dict[str, Any]:
    if isinstance(shade, str):
        hatch = "////////" if shade == "flagged" else None
        return {"facecolor": "white", "edgecolor": "black", "hatch": hatch}
    classes = max(x for x in territory.legend if isinstance(x, int))
    grey = _DARKEST + (_LIGHTEST - _DARKEST) * shade / classes if classes else 0.6
    return {"facecolor": f"{grey:.2f}", "edgecolor": "black" if grey > 0.3 else "0.6"}


def _add_legend(figure: Figure, territory: Territory) -> float:
    handles = [
        Rectangle((0, 0), 1, 1, linewidth=0.4, **_fill(x, territory)) for x in territory.legend
    ]
    figure.legend(
        handles,
        list(territory.legend.values()),
        loc="lower center",
        ncols=_LEGEND_COLUMNS,
        frameon=False,
        borderaxespad=0,
        borderpad=0.2,
        handlelength=2,
        handleheight=1,
        handletextpad=0.5,
        columnspacing=1.6,
    )
    return 8 + _LEGEND_ROW * -(-len(handles) // _LEGEND_COLUMNS)


def _paths(points: Floats, shapes: Sequence[Sequence[Ints]], closed: bool) -> Iterator[Path]:
    """Join shapes into paths of moderate length. A hole stays in the path of its outline."""
    parts: list[Path] = []
    size = 0
    for lines in shapes:
        parts += [Path(points[np.append(x, x[0]) if closed else x], closed=closed) for x in lines]
        size += sum(map(len, lines))
        if size > _POINTS_A_PATH:
            yield Path.make_compound_path(*parts)
            parts, size = [], 0
    if parts:
        yield Path.make_compound_path(*parts)


def _borders(loops: Sequence[Ints], regions: Sequence[str]) -> list[Ints]:
    """Return the stretches of outline that have one region on each side."""
    first: dict[tuple[int, int], str] = {}
    found: list[list[int]] = []
    for loop, region in zip(loops, regions, strict=True):
        starts = loop.tolist() if region else []
        for start, end in zip(starts, [*starts[1:], *starts[:1]], strict=True):
            if first.setdefault((min(start, end), max(start, end)), region) == region:
                continue
            if found and found[-1][-1] == start:
                found[-1].append(end)
            else:
                found.append([start, end])
    return list(map(np.array, found))
