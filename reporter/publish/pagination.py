"""Let text flow past an exhibit that does not fit, as a typesetter would.

WeasyPrint has no page floats: an unbreakable cuadro leaves the rest of its page empty. So heights
are estimated here and the blocks reordered before layout. An estimate that is off costs some white
space at worst, since WeasyPrint still breaks the pages and finds the numbers of the índice.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from markupsafe import Markup

from reporter.document.model import Block, Formula, Heading, Paragraph, Shown
from reporter.publish import measure
from reporter.publish.boxes import SQUEEZES, Box, TableBox, box_of
from reporter.publish.geometry import (
    EXHIBIT_MARGIN,
    FOOTNOTE_RULE,
    FORMULA_MARGIN,
    PART_RULE,
    STYLES,
    Paper,
)

Text = Heading | Paragraph | Formula
Placed = Text | Box

# Room left unplanned, for a line that wraps otherwise than foreseen.
_SLACK = 4
# A division starts a page only if that leaves the one before at least this full.
_FULL_ENOUGH = 0.55
_FEWEST_LINES = 2


@dataclass(frozen=True)
class _Lines:
    """A block of text as the planner sees it."""

    count: int
    leading: float
    before: float
    after: float
    footnotes: float = 0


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


def _runs(blocks: Sequence[Block]) -> Iterator[list[Block]]:
    """Group exhibits, and text that none may part: a heading or a formula and its paragraph."""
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
        case (Heading(), _) | (_, Formula()):
            return True
        case Formula(), Paragraph():
            return block.html[:1].islower()
    return False


class _Planner:
    def __init__(self, paper: Paper, formula_heights: Mapping[str, float]) -> None:
        self.placed: list[Placed] = []
        self._paper = paper
        self._formula_heights = formula_heights
        self._waiting: list[Box] = []
        self._turn_page()

    def add_exhibits(self, run: list[Shown]) -> None:
        self._waiting += [box_of(shown, self._paper.text_width) for shown in run]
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
        lines = [self._lines(block) for block in run]
        while self._waiting and self._height(lines) > self._room:
            self._turn_page()
            self._place_waiting()
        for index, block in enumerate(run):
            if isinstance(block, Heading):
                self._keep_with_next(lines[index:], following)
            glued = index + 1 < len(run) and isinstance(run[index + 1], Formula)
            self._flow(lines[index], lines[index + 1] if glued else None)
            self.placed.append(block)

    def flush(self) -> None:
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
        if box.squeezed(SQUEEZES - 1).height <= self._paper.text_height - _SLACK:
            return
        # Under text, a piece one line too tall would leave the rest of the page empty.
        slack = 2 * STYLES["text"].leading if self._used else _SLACK
        room = self._room - self._gap(EXHIBIT_MARGIN) - slack
        if isinstance(box, TableBox) and (pieces := box.split(room)):
            self._put(pieces[0])
            self._waiting[0] = pieces[1]
        elif not self._used:
            self._put(self._waiting.pop(0))

    def _put(self, box: Box) -> None:
        self._used += self._gap(EXHIBIT_MARGIN) + box.height
        self._margin = EXHIBIT_MARGIN
        self.placed.append(box)

    def _keep_with_next(self, lines: list[_Lines], following: list[Block]) -> None:
        """Turn the page if a heading would be the last thing on it."""
        opening = []
        for block in lines:
            opening.append(replace(block, count=_opening_lines(block.count), footnotes=0))
            if not block.after:
                break
        needed = self._height(opening)
        if opening[-1].after and following and isinstance(following[0], Shown):
            box = box_of(following[0], self._paper.text_width)
            needed += EXHIBIT_MARGIN + _SLACK + box.squeezed(SQUEEZES - 1).height
        if self._room < needed <= self._paper.text_height:
            self._turn_page()

    def _flow(self, block: _Lines, glued: _Lines | None) -> None:
        """Advance over a block that may break across pages; its last lines stay with `glued`."""
        count, notes = block.count, self._notes_height(block.footnotes)
        tail = glued.before + glued.leading if glued else 0
        room = self._room - self._gap(block.before) - notes
        if count * block.leading + tail > room:
            fitting = min(int(room // block.leading), count - _FEWEST_LINES)
            if fitting >= _FEWEST_LINES:
                count, notes = count - fitting, 0
            self._turn_page()
            notes = notes and self._notes_height(block.footnotes)
        self._used += self._gap(block.before) + count * block.leading
        self._footnotes += notes
        self._margin = block.after

    def _notes_height(self, footnotes: float) -> float:
        return footnotes + FOOTNOTE_RULE if footnotes and not self._footnotes else footnotes

    def _height(self, blocks: list[_Lines]) -> float:
        gaps = self._gap(blocks[0].before) + sum(
            max(a.after, b.before) for a, b in pairwise(blocks)
        )
        notes = self._notes_height(sum(block.footnotes for block in blocks))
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
        style, small = STYLES[block.style], STYLES["footnote"]
        text, footnotes = measure.split_footnotes(block.html)
        notes = (small.before + measure.height(Markup(f"1/ {n}"), small, width) for n in footnotes)
        count = measure.line_count(Markup(text), style, width)
        return _Lines(count, style.leading, style.before, style.after, sum(notes))


def _opening_lines(count: int) -> int:
    """Return the fewest lines with which a paragraph can begin on a page."""
    return count if count < 2 * _FEWEST_LINES else _FEWEST_LINES
