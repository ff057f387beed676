"""Draw a gráfico as SVG, in black and white, with its text as text in the report's font."""

import io
import math
from collections.abc import Mapping, Sequence
from typing import Any

import matplotlib
import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from matplotlib.ticker import MaxNLocator, NullLocator

from reporter.document.grafico import Grafico, Panel, Style
from reporter.numerals import decimals_needed, spanish_number
from reporter.publish import measure
from reporter.publish.fonts import FAMILY
from reporter.publish.geometry import TextStyle
from reporter.publish.maps import add_map
from reporter.publish.svg import flattened

_TEXT = TextStyle(9, 11)
_SETTINGS: dict[Any, Any] = {
    "font.family": FAMILY,
    "font.size": _TEXT.size,
    "svg.fonttype": "none",
    "svg.hashsalt": "reporter",
    "text.parse_math": False,  # A "$" in a user's label is a dollar sign.
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "xtick.labelsize": 8.5,
    "ytick.labelsize": 8.5,
    "xtick.major.width": 0.6,
    "xtick.major.size": 2.5,
    "ytick.major.size": 0,
    "hatch.linewidth": 0.5,
    "lines.color": "black",
    "lines.markeredgewidth": 0.7,
}
_MARK: dict[str, Any] = {"linestyle": "none", "markersize": 4.2, "zorder": 2.5}
_FILL: dict[str, Any] = {"linewidth": 0.5, "edgecolor": "black", "zorder": 2}
_STYLES: Mapping[Style, dict[str, Any]] = {
    "line": {"linewidth": 1.2},
    "dashed": {"linewidth": 1.0, "dashes": (4.5, 2.2)},
    "dotted": {"linewidth": 1.0, "dashes": (1, 1.8)},
    "dash-dot": {"linewidth": 1.0, "dashes": (7, 2, 1, 2)},
    "pale": {"linewidth": 3.5, "color": "0.76", "zorder": 1.8, "solid_capstyle": "butt"},
    "faint": {"linewidth": 0.5, "color": "0.62", "zorder": 1.8},
    "points": {"linestyle": "none", "marker": "o", "markersize": 3.4, "zorder": 3},
    "dots": _MARK | {"marker": "o", "markersize": 2.6, "color": "0.55", "zorder": 1.9},
    "hollow": _MARK | {"marker": "o", "markerfacecolor": "white", "zorder": 3},
    "squares": _MARK | {"marker": "s", "markerfacecolor": "0.3"},
    "hollow-squares": _MARK | {"marker": "s", "markerfacecolor": "white"},
    "triangles": _MARK | {"marker": "^", "markerfacecolor": "0.3"},
    "hollow-triangles": _MARK | {"marker": "^", "markerfacecolor": "white"},
    "crosses": _MARK | {"marker": "x"},
    "joined": {"linewidth": 1.0, "marker": "o", "markersize": 2.8},
    "joined-squares": {"linewidth": 1.0, "dashes": (4, 2), "marker": "s", "markersize": 2.8},
    "zigzag": {"linewidth": 0.5, "marker": "o", "markersize": 2.6},
    "specks": {"linestyle": "none", "marker": "s", "markersize": 1, "markeredgewidth": 0},
    "bar": {"linewidth": 9, "color": "0.45", "solid_capstyle": "butt"},
    "shaded": _FILL | {"facecolor": "0.72"},
    "blank": _FILL | {"facecolor": "white"},
    "dark": _FILL | {"facecolor": "0.12"},
    "grey": _FILL | {"facecolor": "0.45"},
    "hatched": _FILL | {"facecolor": "white", "hatch": "//////"},
    "band": {"linewidth": 0, "facecolor": "0.86", "zorder": 1},
}
_NO_METADATA = dict.fromkeys(("Creator", "Date", "Format", "Type"))

# Margins in points. Placing the axes ourselves is several times faster than a layout engine.
_LEFT, _RIGHT, _BELOW, _BETWEEN, _TITLE, _TICKS = 46, 8, 30, 36, 17, 22
_LEGEND_ROW, _LEGEND_HANDLE = 14, 44
_WIDEST_PANEL = 340


def draw_chart(grafico: Grafico, width: float, height: float) -> bytes:
    """Return the SVG of a gráfico, whose size is given in points."""
    svg = saved(grafico, width, height, {}, format="svg", metadata=_NO_METADATA, transparent=True)
    return flattened(svg)


def export_chart(grafico: Grafico, width: float, height: float, format: str) -> bytes:
    """Return a picture that needs no font, on white."""
    metadata = _NO_METADATA if format == "svg" else {"Software": None}
    # The report's typeface has no subscripts.
    outlines = {"svg.fonttype": "path", "font.family": [FAMILY, "DejaVu Serif"]}
    return saved(grafico, width, height, outlines, format=format, metadata=metadata, dpi=300)


def saved(grafico: Grafico, width: float, height: float, settings: Any, **saving: Any) -> bytes:
    # The default style first, so that nobody's matplotlibrc changes a report.
    with matplotlib.style.context("default"), matplotlib.rc_context(_SETTINGS | settings):
        figure = Figure(figsize=(width / 72, height / 72))
        if grafico.territory:
            add_map(figure, grafico.territory, width, height)
        else:
            add = _add_rows if grafico.rows else _add_panels
            add(figure, grafico, width, height, _add_legend(figure, grafico.legend, width))
        picture = io.BytesIO()
        figure.savefig(picture, **saving)
    return picture.getvalue()


def _add_legend(figure: Figure, entries: Mapping[str, Style], width: float) -> float:
    """Put the legend under the panels, where it can cover no data, and return its height."""
    if len(entries) < 2:
        return 0
    labels = [_shortened(label, width - _LEGEND_HANDLE) for label in entries]
    widths = [measure.width(label, _TEXT) + _LEGEND_HANDLE for label in labels]
    columns = len(labels) if sum(widths) <= width else max(1, int(width // max(widths)))
    figure.legend(
        [_artist([0], [0], style) for style in entries.values()],
        labels,
        loc="lower center",
        ncols=columns,
        frameon=False,
        borderaxespad=0,
        borderpad=0.2,
        handlelength=2.4,
        handletextpad=0.5,
        columnspacing=1.6,
    )
    return 3 + _LEGEND_ROW * math.ceil(len(labels) / columns)


def _add_panels(figure: Figure, grafico: Grafico, width: float, height: float, foot: float) -> None:
    rows, columns = grafico.shape
    head = _TITLE if any(panel.title for panel in grafico.panels) else 6
    own_labels = len({panel.y_label for panel in grafico.panels[:columns]}) > 1
    between = _LEFT + _RIGHT if own_labels else _BETWEEN
    across = min((width - _LEFT - _RIGHT - (columns - 1) * between) / columns, _WIDEST_PANEL)
    left = max(_LEFT, (width - columns * across - (columns - 1) * between) / 2)
    pitch = (height - foot - _BELOW + _TICKS) / rows
    for index, panel in enumerate(grafico.panels):
        row, column = divmod(index, columns)
        x = left + column * (across + between)
        y = height - (row + 1) * pitch + _TICKS
        axes = figure.add_axes(
            (x / width, y / height, across / width, (pitch - head - _TICKS) / height)
        )
        _draw_panel(axes, grafico, panel, across)
        if column == 0 or own_labels:
            axes.set_ylabel(panel.y_label or grafico.y_label)
            axes.yaxis.set_label_coords(-33 / across, 0.5)
        if index + columns >= len(grafico.panels):
            axes.set_xlabel(grafico.x_label)
            axes.xaxis.set_label_coords(0.5, -17 / (pitch - head - _TICKS))


def _add_rows(figure: Figure, grafico: Grafico, width: float, height: float, foot: float) -> None:
    names = [_shortened(name, width / 3) for name in grafico.rows]
    left = max(measure.width(name, _TEXT) for name in names) + _RIGHT
    pitch, bottom = (width - left) / len(grafico.panels), foot + _BELOW
    for index, panel in enumerate(grafico.panels):
        box = (left + index * pitch, bottom, pitch - _BETWEEN * 0.7, height - bottom - _TITLE)
        axes = figure.add_axes((box[0] / width, box[1] / height, box[2] / width, box[3] / height))
        for series in panel.series:
            axes.add_artist(_artist(series.x, series.y, series.style))
        if panel.level is not None:
            axes.axvline(panel.level, color="0.35", linewidth=0.6, zorder=1.9)
        ticks = _ticks(
            [x for series in panel.series for x in series.x if not math.isnan(x)],
            6 if pitch > 150 else 3,
        )
        axes.set_xticks(ticks, _labels(ticks, alike=True))
        axes.set_yticks(range(len(names)), names if index == 0 else [""] * len(names))
        axes.set(xlim=(ticks[0], ticks[-1]), ylim=(len(names) - 0.4, -0.6))
        axes.set_xlabel(panel.y_label or grafico.x_label, labelpad=3)
        axes.set_title(panel.title, fontsize=9, fontweight="bold", y=1, pad=5)
        axes.grid(axis="y", color="0.87", linewidth=0.4)


def _artist(x: Sequence[float], y: Sequence[float], style: Style) -> Line2D | Polygon:
    if "facecolor" in _STYLES[style]:
        return Polygon(list(zip(x, y, strict=True)), clip_on=False, **_STYLES[style])
    return Line2D(x, y, clip_on=False, **_STYLES[style])


def _draw_panel(axes: Axes, grafico: Grafico, panel: Panel, width: float) -> None:
    for series in panel.series:
        ys = [y if y > 0 or not grafico.log_y else math.nan for y in series.y]
        axes.add_artist(_artist(series.x, ys, series.style))
    if panel.level is not None:
        axes.axhline(panel.level, color="0.35", linewidth=0.6, zorder=1.8)
    if panel.title:
        axes.set_title(_shortened(panel.title, width), fontsize=9, fontweight="bold", y=1, pad=5)

    alike = [other for other in grafico.panels if other.y_label == panel.y_label]
    xs = [
        x
        for other in grafico.panels
        for series in other.series
        for x in series.x
        if not math.isnan(x)
    ]
    ys = [y for other in alike for series in other.series for y in series.y if not math.isnan(y)]
    ys += [0.0] * grafico.from_zero + ([] if panel.level is None else [panel.level])
    low, high = min(xs, default=0), max(xs, default=1)
    slack = (0.07 if grafico.x_ticks else 0.04) * (high - low) or 1
    x_limits = (0 if 0 <= low <= slack and not grafico.x_ticks else low - slack, high + slack)
    x_ticks = _ticks(x_limits, most=10 if width > 250 else 7 if width > 150 else 5)
    x_ticks = [tick for tick in grafico.x_ticks or x_ticks if x_limits[0] <= tick <= x_limits[1]]
    y_ticks = _log_ticks([y for y in ys if y > 0]) if grafico.log_y else _ticks(ys, most=7)
    if grafico.log_y:
        axes.set_yscale("log")
        axes.yaxis.set_minor_locator(NullLocator())
    names = _labels([abs(tick) if grafico.mirrored else tick for tick in x_ticks], alike=True)
    names = ["".join(name.split()) if grafico.x_years else name for name in names]
    axes.set_xticks(x_ticks, grafico.x_names or names)
    axes.set_yticks(y_ticks, _labels(y_ticks, alike=not grafico.log_y))
    axes.set(xlim=x_limits, ylim=(y_ticks[0], y_ticks[-1]))
    axes.grid(axis="y", color="0.87", linewidth=0.4)


def _ticks(values: Sequence[float], most: int) -> list[float]:
    """Return round ticks that enclose the values."""
    locator = MaxNLocator(most, steps=[1, 2, 5, 10])
    return [float(x) for x in locator.tick_values(min(values, default=0), max(values, default=1))]


def _log_ticks(values: Sequence[float]) -> list[float]:
    low, high = min(values, default=1), max(values, default=10)
    powers = range(math.floor(math.log10(low)) - 1, math.ceil(math.log10(high)) + 2)
    ticks = [step * 10.0**power for power in powers for step in (1, 2, 5)]
    first, last = max(t for t in ticks if t <= low), min(t for t in ticks if t > high)
    ticks = [tick for tick in ticks if first <= tick <= last]
    # Where they would crowd, only the ends and the powers of ten are named.
    inner = (x for x in ticks[2:-2] if math.isclose(math.log10(x) % 1, 0, abs_tol=1e-9))
    return ticks if len(ticks) <= 10 else [first, *inner, last]


def _labels(ticks: Sequence[float], alike: bool) -> list[str]:
    decimals = [decimals_needed(tick) for tick in ticks]
    own = [max(decimals)] * len(ticks) if alike else decimals
    return [spanish_number(tick, places) for tick, places in zip(ticks, own, strict=True)]


def _shortened(text: str, width: float) -> str:
    text = text[: int(width) + 1]  # no letter is narrower than a point
    while len(text) > 1 and measure.width(text, _TEXT) > 0.92 * width:
        text = text[:-2] + "…"
    return text
