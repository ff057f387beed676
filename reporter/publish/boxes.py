"""Exhibits as boxes of known height, which can give a little to fit a page."""

from contextlib import suppress
from dataclasses import dataclass, replace

from markupsafe import Markup

from reporter.document.cuadro import Cuadro
from reporter.document.grafico import Grafico
from reporter.document.model import Shown
from reporter.errors import BuildError
from reporter.publish import measure
from reporter.publish.columns import Columns, size_columns
from reporter.publish.geometry import (
    BAND_GAP,
    BAND_ROWS,
    CELL_LEADING,
    EXHIBIT_GAP,
    FOLDED_LEADING,
    HEAD_PADDING,
    PANEL_PADDING,
    RULE,
    STYLES,
)

# From the usual to the most squeezed: the space above and below a row, and the size of a chart.
ROW_PADDINGS = (1.1, 0.7, 0.35, 0.0)
_CHART_SCALES = (1.0, 0.93, 0.86, 0.8)
SQUEEZES = len(ROW_PADDINGS)
_FEWEST_ROWS = 5
_TALLEST_MAP, _MAP_LEGEND = 440, 40
_SMALLEST_FOLDED_TYPE = 7


@dataclass(frozen=True)
class TableBox:
    """Some or all of a cuadro's rows. Only the last piece of a long one carries the notes."""

    shown: Shown
    cuadro: Cuadro
    columns: Columns
    rows: range
    padding: float
    caption_height: float
    notes_height: float

    @property
    def is_first(self) -> bool:
        return self.rows.start == 0

    @property
    def is_last(self) -> bool:
        return self.rows.stop == len(self.columns.row_lines)

    @property
    def resumed_panel(self) -> str | None:
        """The title of the panel that an earlier piece left unfinished, to be said again."""
        begun = max((row for row in self.cuadro.panels if row <= self.rows.start), default=None)
        return None if begun is None or begun == self.rows.start else self.cuadro.panels[begun]

    @property
    def height(self) -> float:
        lines = sum(self.columns.row_lines[row] for row in self.rows)
        panels = sum(row in self.rows for row in self.cuadro.panels) + bool(self.resumed_panel)
        totals = sum(row in self.rows for row in self.cuadro.totals)
        leading = FOLDED_LEADING if self.cuadro.folded else CELL_LEADING
        body = (lines + panels) * leading + (len(self.rows) + panels) * 2 * self.padding
        body += self.cuadro.folded * BAND_GAP * ((len(self.rows) - 1) // BAND_ROWS)
        rules = panels * PANEL_PADDING + totals * RULE / 2 + 2 * HEAD_PADDING + RULE
        ends = self.caption_height if self.is_first else STYLES["number"].leading + EXHIBIT_GAP
        return ends + self.columns.head_height + body + rules + self.notes_height * self.is_last

    @property
    def opening(self) -> "TableBox":
        """The shortest piece with which it can begin on a page."""
        return replace(self, rows=self.rows[:_FEWEST_ROWS]) if self.can_split else self

    @property
    def can_split(self) -> bool:
        return len(self.rows) >= 2 * _FEWEST_ROWS

    def squeezed(self, squeeze: int) -> "TableBox":
        return replace(self, padding=ROW_PADDINGS[squeeze])

    def split(self, room: float) -> tuple["TableBox", "TableBox"] | None:
        """Cut off as many rows as fit in `room`, unless either piece would be too short."""
        start, stop = self.rows.start, self.rows.stop
        for cut in range(min(stop - _FEWEST_ROWS, start + 70), start + _FEWEST_ROWS - 1, -1):
            if (head := replace(self, rows=range(start, cut))).height <= room:
                return head, replace(self, rows=range(cut, stop))
        return None


@dataclass(frozen=True)
class ChartBox:
    shown: Shown
    grafico: Grafico
    drawing_height: float
    text_height: float

    @property
    def height(self) -> float:
        return self.drawing_height + self.text_height

    def squeezed(self, squeeze: int) -> "ChartBox":
        return replace(self, drawing_height=round(self.drawing_height * _CHART_SCALES[squeeze]))


Box = TableBox | ChartBox


def notes_of(shown: Shown) -> list[Markup]:
    """Return the lines under an exhibit: lettered notes, a general one, and the source."""
    exhibit = shown.exhibit
    marks = exhibit.marks if isinstance(exhibit, Cuadro) else {}
    lines = [Markup("{} {}").format(mark, note) for note, mark in marks.items()]
    if exhibit.remark:
        lines.append(Markup("Nota: {}").format(exhibit.remark))
    return [*lines, Markup("Fuente: {}").format(exhibit.source)] if exhibit.source else lines


def title_inset(shown: Shown, width: float) -> int:
    """Return the side padding that evens out the lines of a title, so that none is a lone word."""
    style = STYLES["title"]
    lines = measure.line_count(shown.title, style, width)
    if lines == 1:
        return 0
    even = measure.width(shown.title, style) / lines
    tried = range(int(width - even) // 2, 0, -8)
    fitting = (
        x for x in tried if measure.line_count(shown.title, style, width - 2 * x - 8) == lines
    )
    return next(fitting, 0)


def box_of(shown: Shown, width: float) -> Box:
    exhibit = shown.exhibit
    caption = (
        STYLES["number"].leading * (shown.number is not None)
        + measure.height(shown.title, STYLES["title"], width)
        + measure.height(exhibit.unit, STYLES["unit"], width)
        + EXHIBIT_GAP
    )
    notes = EXHIBIT_GAP + sum(measure.height(n, STYLES["note"], width) for n in notes_of(shown))
    if isinstance(exhibit, Grafico) and exhibit.territory:
        across, up = exhibit.territory.frame[1] - exhibit.territory.frame[0]
        drawing = round(min(max(width * up / (across or up), 150), _TALLEST_MAP)) + _MAP_LEGEND
        return ChartBox(shown, exhibit, drawing, caption + notes)
    if isinstance(exhibit, Grafico):
        rows, columns = exhibit.shape
        drawing = 215 if rows == columns == 1 else 55 + 130 * rows
        if exhibit.rows:
            drawing = max(130, 60 + 11 * len(exhibit.rows))
        return ChartBox(shown, exhibit, drawing + 110 * exhibit.tall, caption + notes)
    printed, sized = _as_printed(exhibit, width)
    everything = range(len(sized.row_lines))
    return TableBox(shown, printed, sized, everything, ROW_PADDINGS[0], caption, notes)


def _as_printed(cuadro: Cuadro, width: float) -> tuple[Cuadro, Columns]:
    """Fold a cuadro that asks for it, unless its figures are too long to stay legible."""
    if cuadro.folded:
        with suppress(BuildError):
            halves = _in_halves(cuadro)
            if (sized := size_columns(halves, width)).size >= _SMALLEST_FOLDED_TYPE:
                return halves, sized
    return replace(cuadro, folded=False), size_columns(cuadro, width)


def _in_halves(cuadro: Cuadro) -> Cuadro:
    count = len(cuadro.rows)
    cut = BAND_ROWS * round(count / (2 * BAND_ROWS))
    height = max(cut, count - cut)
    columns = [
        replace(column, cells=[*column.cells[half], *[None] * height][:height])
        for half in (slice(cut), slice(cut, None))
        for column in cuadro.columns
    ]
    return replace(cuadro, columns=columns)
