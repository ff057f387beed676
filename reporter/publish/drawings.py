"""A report's gráficos: drawn on another core while the pages are begun, or else recalled."""

import gc
import io
import pickle
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import fields, is_dataclass
from functools import cache, partial

from reporter.document.cuadro import Exhibit
from reporter.publish.boxes import ChartBox
from reporter.publish.page import SVG, Asset, Drawings
from reporter.spare_core import SpareCore
from reporter.study.memory import recall

_AROUND_THE_DRAWING = {field.name for field in fields(Exhibit)}
_BETWEEN_COLLECTIONS = 25


def start_drawing(charts: Sequence[ChartBox], width: float, core: SpareCore) -> Drawings:
    """They are the last work of the `core`, whose memory the pages will need."""
    if not charts:
        core.close()
    drawn = core.start(partial(_draw_all, charts, width))

    def finished() -> dict[str, Asset]:
        with closing(core):
            return drawn()

    words = " ".join(_words([_drawn_part(box) for box in charts]))
    return Drawings(frozenset(map(_name, charts)), words, cache(finished))


def _name(box: ChartBox) -> str:
    return f"{box.shown.anchor}.svg"


def _draw_all(charts: Sequence[ChartBox], width: float) -> dict[str, Asset]:
    drawn = {}
    for count, box in enumerate(charts, start=1):
        drawn[_name(box)] = recall(partial(_key, box, width), partial(_draw, box, width))
        if count % _BETWEEN_COLLECTIONS == 0:
            gc.collect(0)  # A figure is full of cycles, and the commands pause collection.
    return drawn


def _draw(box: ChartBox, width: float) -> Asset:
    from reporter.publish.charts import draw_chart  # Slow to import, so done on the other core.

    with warnings.catch_warnings():
        # `check_glyphs` says the same, and where in the study the character is.
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        return Asset(SVG, draw_chart(box.grafico, width, box.drawing_height))


def _key(box: ChartBox, width: float) -> bytes:
    pickler = pickle.Pickler(content := io.BytesIO())
    pickler.fast = True  # Or equal values would differ by which of their parts are one object.
    pickler.dump((_drawn_part(box), width, box.drawing_height))
    return content.getvalue()


def _drawn_part(box: ChartBox) -> dict[str, object]:
    return {x: value for x, value in vars(box.grafico).items() if x not in _AROUND_THE_DRAWING}


def _words(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif is_dataclass(value):
        yield from _words(vars(value))
    elif isinstance(value, Mapping | list | tuple):
        for item in value.values() if isinstance(value, Mapping) else value:
            yield from () if isinstance(item, float) else _words(item)
