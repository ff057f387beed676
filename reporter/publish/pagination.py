"""Let text flow past an exhibit that does not fit, as a typesetter would.

WeasyPrint has no page floats: an unbreakable cuadro leaves the rest of its page empty. So heights
are estimated here and the blocks reordered before layout. An estimate that is off costs some white
space at worst, since WeasyPrint still breaks the pages and finds the numbers of the índice.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, starmap
from typing import TypeGuard

from reporter.document.model import Block, Formula, Heading, Paragraph, Shown
from reporter.publish import footnotes, measure
from reporter.publish.boxes import SQUEEZES, Box, ChartBox, TableBox, box_of
from reporter.publish.footnotes import FEWEST_LINES, Note
from reporter.publish.geometry import (
    EXHIBIT_MARGIN,
    FOOTNOTE_RULE,
    FORMULA_MARGIN,
    PART_RULE,
    STYLES,
    Paper,
    style_of,
)

Text = Heading | Paragraph | Formula
Placed = Text | Box

# Room left unplanned, for a line that wraps otherwise than foreseen.
_LOWEST_CHART = 150
_SLACK = 4
_CUT_SLACK = 2 * STYLES["text"].leading
# A division starts a page only if that leaves the one before at least this full.
_FULL_ENOUGH = 0.55
# An author's table is cut only if keeping it whole would leave more of a page empty than this.
_WIDEST_GAP = 0.25
# No section begins while more pages of exhibits than this are waiting, or its own would come late.
_LONGEST_QUEUE = 2


@dataclass(frozen=True)
class _Lines:
    """A block of text as the planner sees it."""

    count: int
    leading: float
    before: float
    after: float
    notes: Sequence[Note] = ()
    opening_room: float = 0

    @property
    def opening(self) -> "_Lines":
        """The fewest lines with which it can begin on a page."""
        count = self.count if self.count < 2 * FEWEST_LINES else FEWEST_LINES
        return replace(self, count=count)

    def notes_height(self, after: int, count: int) -> float:
        return sum(note.height for note in self.notes if after < note.line <= after + count)


def paginate(
    blocks: Sequence[Block], paper: Paper, formula_heights: Mapping[str, float]
) -> list[Placed]:
    """Return the blocks in printing order. Exhibits keep their order and their chapter."""
    planner = _Planner(paper, formula_heights)
    for run, following in pairwise([*_runs(blocks), []]):
        if isinstance(run[0], Shown):
            planner.add_exhibits([block for block in run if isinstance(block, Shown)])
        else:
            planner.add_text([block for block in run if not isinstance(block, Shown)], following)
    planner.flush()
    return planner.placed


def on_one_page(blocks: Sequence[Block], paper: Paper) -> list[Text | Box]:
    """Box the exhibits of the resumen, and lower its gráfico until the page holds it all."""
    boxed = [box_of(x, paper.text_width) if isinstance(x, Shown) else x for x in blocks]
    texts = [x for x in boxed if isinstance(x, Heading | Paragraph)]
    boxes = sum(x.height + 2 * EXHIBIT_MARGIN for x in boxed if isinstance(x, Box))
    excess = max(0, _Planner(paper, {}).height_of(texts) + boxes - paper.text_height)
    return [
        replace(x, drawing_height=max(_LOWEST_CHART, round(x.drawing_height - excess)))
        if isinstance(x, ChartBox)
        else x
        for x in boxed
    ]


def _runs(blocks: Sequence[Block]) -> Iterator[list[Block]]:
    """Group exhibits, and text that none may part: a heading, formula or list and its paragraph."""
    run: list[Block] = []
    for block in blocks:
        if run and not _continues(run[-1], block):
            yield run
            run = []
        run.append(block)
    if run:
        yield run


def _continues(previous: Block, block: Block) -> bool:
    match previous, block:
        case Shown(), Shown():
            return True
        case (Shown(), _) | (_, Shown()):
            return False
        case Heading(), _:
            return True
        case Formula(), Paragraph():
            return block.html[:1].islower()
    return _leads_in(previous, block)


def _leads_in(previous: Block, block: Block) -> bool:
    """Say whether the stylesheet keeps a block with the last lines of the one before."""
    match previous, block:
        case (_, Formula()) | (Paragraph(style="text"), Paragraph(style="item")):
            return True
    return False


def _stays_in_place(box: Box) -> TypeGuard[TableBox]:
    """An author's table has no number to be cited by, so no text may pass it."""
    return isinstance(box, TableBox) and box.shown.number is None


def _is_folded(box: Box) -> bool:
    return isinstance(box, TableBox) and box.cuadro.folded


class _Planner:
    def __init__(self, paper: Paper, formula_heights: Mapping[str, float]) -> None:
        self.placed: list[Placed] = []
        self._paper = paper
        self._formula_heights = formula_heights
        self._waiting: list[Box] = []
        self._turn_page()

    def add_exhibits(self, run: list[Shown]) -> None:
        for box in (box_of(shown, self._paper.text_width) for shown in run):
            if _stays_in_place(box):
                self._put_here(box)
            else:
                self._waiting.append(box)
        self._place_waiting()

    def add_text(self, run: list[Text], following: list[Block]) -> None:
        first = run[0]
        if isinstance(first, Heading) and first.role in ("part", "chapter"):
            self.flush()
            if first.opens_page and self.placed:
                opens = self._used > _FULL_ENOUGH * self._paper.text_height
                run = [replace(first, opens_page=opens), *run[1:]]
                if opens:
                    self._turn_page()
        queue = sum(box.height for box in self._waiting) / self._paper.text_height
        if isinstance(first, Heading) and queue > _LONGEST_QUEUE:
            self.flush()
        lines = [self._lines(block) for block in run]
        while self._waiting and self._height(lines) > self._room:
            self._turn_page()
            self._place_waiting()
        glued = [*starmap(_leads_in, pairwise(run)), False]
        for index, block in enumerate(run):
            if isinstance(block, Heading):
                self._keep_with_next(lines[index:], glued[index:], following)
            self._flow(lines[index], lines[index + 1].opening if glued[index] else None)
            self.placed.append(block)

    def height_of(self, texts: Sequence[Text]) -> float:
        return self._height([self._lines(text) for text in texts])

    def flush(self) -> None:
        batches = [self._waiting]
        # With no text to follow, a gráfico before a folded cuadro would be alone on its page.
        if any(map(_is_folded, self._waiting)):
            kinds = (TableBox, ChartBox)
            batches = [[box for box in self._waiting if isinstance(box, kind)] for kind in kinds]
        for batch in batches:
            self._waiting = batch
            while self._waiting:
                self._turn_page()
                self._place_waiting()

    @property
    def _room(self) -> float:
        return self._paper.text_height - self._used - self._footnotes

    def _turn_page(self) -> None:
        self._used = self._footnotes = self._margin = 0.0

    def _gap(self, before: float) -> float:
        return max(self._margin, before) if self._used else 0

    def _place_waiting(self) -> None:
        """Place as many exhibits as fit, all squeezed alike and no more than that takes."""
        if not self._used:  # A gráfico is read with its text; a cuadro is looked up.
            self._waiting.sort(key=lambda box: isinstance(box, TableBox))
        trials = (self._fitting(squeeze) for squeeze in range(SQUEEZES))
        fitting = max(trials, key=len)
        self._waiting = [box for index, box in enumerate(self._waiting) if index not in fitting]
        for box in fitting.values():
            self._put(box)
        if self._waiting:
            self._place_oversized(self._waiting[0])

    def _fitting(self, squeeze: int) -> dict[int, Box]:
        """A gráfico may overtake a cuadro, and the other way round, but never its own kind."""
        room = self._room - self._gap(EXHIBIT_MARGIN) - _SLACK
        fitting, blocked = {}, set()
        for index, waiting in enumerate(self._waiting):
            box = waiting.squeezed(squeeze)
            if box.shown.noun not in blocked and box.height <= room:
                fitting[index] = box
                room -= box.height + EXHIBIT_MARGIN
            else:
                blocked.add(box.shown.noun)
        return fitting

    def _place_oversized(self, box: Box) -> None:
        """Begin a cuadro that is taller than a page. What cannot be cut gets a page of its own."""
        if self._is_oversized(box) and (not self._used or self._pieces(box)):
            self._put_here(self._waiting.pop(0))
            self._place_waiting()

    def _is_oversized(self, box: Box) -> bool:
        return box.squeezed(SQUEEZES - 1).height > self._paper.text_height - _SLACK

    def _pieces(self, box: Box) -> tuple[TableBox, TableBox] | None:
        # Under text, a piece one line too tall would leave the rest of the page empty.
        slack = _CUT_SLACK if self._used else _SLACK
        room = self._room - self._gap(EXHIBIT_MARGIN) - slack
        return box.split(room) if isinstance(box, TableBox) else None

    def _put_here(self, box: Box) -> None:
        """Place an exhibit before anything else, and with nothing between its pieces."""
        while True:
            room = self._room - self._gap(EXHIBIT_MARGIN) - _SLACK
            trials = (box.squeezed(squeeze) for squeeze in range(SQUEEZES))
            if whole := next((trial for trial in trials if trial.height <= room), None):
                return self._put(whole)
            is_cut = self._is_oversized(box) or room > _WIDEST_GAP * self._paper.text_height
            if is_cut and (pieces := self._pieces(box)):
                self._put(pieces[0])
                box = pieces[1]
            elif not self._used:
                return self._put(box)
            self._turn_page()

    def _put(self, box: Box) -> None:
        self._used += self._gap(EXHIBIT_MARGIN) + box.height
        self._margin = EXHIBIT_MARGIN
        self.placed.append(box)

    def _keep_with_next(
        self, lines: list[_Lines], glued: list[bool], following: list[Block]
    ) -> None:
        """Turn the page if a heading would be the last thing on it."""
        opening = []
        for block, leads_in in zip(lines, glued, strict=True):
            opening.append(block.opening)
            if not block.after and not (leads_in and block.opening == block):
                break
        needed = self._height(opening)
        if opening[-1].after and following and isinstance(following[0], Shown):
            box = box_of(following[0], self._paper.text_width)
            height = _SLACK + box.squeezed(SQUEEZES - 1).height
            if isinstance(box, TableBox) and self._is_oversized(box):
                height = _CUT_SLACK + box.opening.height
            needed += EXHIBIT_MARGIN + height
        if self._room < needed <= self._paper.text_height:
            self._turn_page()

    def _flow(self, block: _Lines, glued: _Lines | None) -> None:
        """Advance over a block that may break across pages; its last lines stay with `glued`."""
        tail = glued.before + _extent(glued) if glued else 0
        done = 0
        while True:
            count = self._lines_fitting(block, done, tail)
            self._footnotes += self._notes_height(block.notes_height(done, count))
            self._used += self._gap(block.before) + count * block.leading
            self._margin = block.after
            if (done := done + count) == block.count:
                return
            self._turn_page()

    def _lines_fitting(self, block: _Lines, done: int, tail: float) -> int:
        """Count the lines, after the first `done`, that this page takes with their footnotes."""
        room, left = self._room - self._gap(block.before), block.count - done
        if self._used and room < block.opening_room:
            return 0

        def height(count: int) -> float:
            return count * block.leading + self._notes_height(block.notes_height(done, count))

        if height(left) + tail <= room:
            return left
        counts = range(min(left - FEWEST_LINES, int(room // block.leading)), FEWEST_LINES - 1, -1)
        return next((n for n in counts if height(n) <= room), 0 if self._used else left)

    def _notes_height(self, notes: float) -> float:
        return notes + FOOTNOTE_RULE if notes and not self._footnotes else notes

    def _height(self, blocks: list[_Lines]) -> float:
        gaps = self._gap(blocks[0].before) + sum(
            max(a.after, b.before) for a, b in pairwise(blocks)
        )
        notes = self._notes_height(sum(block.notes_height(0, block.count) for block in blocks))
        return gaps + notes + sum(block.count * block.leading for block in blocks)

    def _lines(self, block: Text) -> _Lines:
        width = self._paper.text_width
        if isinstance(block, Formula):
            return _Lines(1, self._formula_heights[block.tex], FORMULA_MARGIN, FORMULA_MARGIN)
        if isinstance(block, Heading):
            style = STYLES[block.role]
            height = measure.height(block.text, style, width)
            if block.role == "part":
                height = measure.height(block.title, style, width) + style.leading + PART_RULE
            return _Lines(1, height, style.before, style.after)
        style = style_of(block)
        count = measure.line_count(footnotes.without_notes(block.html), style, width)
        notes, room = list(footnotes.notes_of(block, width)), footnotes.opening_room(block, width)
        return _Lines(count, style.leading, style.before, style.after, notes, room)


def _extent(block: _Lines) -> float:
    own = block.count * block.leading + block.notes_height(0, block.count)
    return max(own, block.opening_room)
