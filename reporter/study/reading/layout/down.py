"""Tables whose ages run down a column: long or wide, in one block or several."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace
from itertools import pairwise

from reporter.errors import InputError
from reporter.messages import _
from reporter.study.ages import AgeGroup, InfantAge
from reporter.study.reading.advice import not_an_age, setting
from reporter.study.reading.cells import words
from reporter.study.reading.cells.ages import age_of, is_age
from reporter.study.reading.cells.numbers import is_figure
from reporter.study.reading.grid.sheet import Row, Sheet, filled
from reporter.study.reading.layout.blocks import Block
from reporter.study.reading.layout.panels import panels
from reporter.study.reading.layout.rows import Rows
from reporter.study.reading.layout.runs import Layout, looks_like_data, row_text, with_title
from reporter.study.reading.layout.unread import why_no_table

_TOTAL = "total"
_CHILDHOOD = 5
_DURATION = r"duracion|duracao|duration"


def read_down(sheet: Sheet, dimensions: Collection[str]) -> Layout | None:
    """The columns named in `dimensions` hold labels, whatever they look like."""
    layouts = [_Scan(panel).layout(dimensions) for panel in panels(sheet)]
    runs = [run for layout in layouts for run in layout.runs]
    doubtful = [row for layout in layouts for row in layout.doubtful]
    return replace(layouts[0], runs=runs, doubtful=doubtful) if runs else None


class _Scan:
    def __init__(self, rows: Rows) -> None:
        self._rows, self._sheet, self._age = rows, rows.sheet, rows.age
        self._blocks: list[Block] = []
        self._titles: tuple[str, ...] = ()
        self._skipped: list[int] = []
        self._doubtful: list[int] = []

    def layout(self, dimensions: Collection[str]) -> Layout:
        waiting: list[int] = []
        for index in range(len(self._sheet.rows)):
            if (entry := self._entry(index, bool(waiting))) is None:
                waiting.append(index)
                continue
            if waiting or not self._blocks:
                self._open(waiting, index)
                waiting = []
            self._add(index, *entry)
        self._skipped += waiting
        ignored: list[str] = []
        runs = [run for block in self._blocks for run in block.runs(dimensions, ignored)]
        heads = (row[self._age] for block in self._blocks for row in block.header)
        by_duration = any(words.has(_DURATION, words.fold(head)) for head in heads)
        rows, read = self._sheet.rows, {row for block in self._blocks for row in block.rows}
        unread = (x for x in range(len(rows)) if x not in read and looks_like_data(rows[x]))
        doubtful = [x for x in unread if not self._rows.names_columns(x)] + self._doubtful
        return Layout(runs, self._skipped, ignored, doubtful, by_duration)

    def _entry(self, index: int, after_gap: bool) -> tuple[str, str, bool] | None:
        """Return a row's age, any other label that it has in that column, and if that one lasts."""
        if self._blocks and self._sheet.is_stray(index):
            return None
        label = self._rows.label(index)
        age, follows = age_of(label), bool(self._blocks) and not after_gap
        if isinstance(age, AgeGroup | InfantAge):
            is_row = self._rows.has_figures(index) or self._rows.lacks_its_figures(index, follows)
            return (label, "", False) if is_row else None
        if (age is None and self._rows.names_columns(index)) or self._is_header(index):
            return None
        if not self._rows.has_figures(index):
            is_among_ages = follows and self._is_older(index + 1)
            if not (is_among_ages and self._rows.fills_the_figures(index)):
                return None
            if age is None:
                raise self._not_an_age(index)
        if not label:
            return self._unlabelled(index) if follows else None
        said = words.meaning(label)
        if self._blocks and self._rows.is_nested_sex(index):
            return self._blocks[-1].ages[-1], label, False
        if age == "unknown" and self._is_tally(index):
            return None
        if age is not None and said.sex in (None, "unknown"):
            return label, "", False
        if self._begins_ages(index + 1):
            return _TOTAL, label, True
        if follows and not self._is_between_panels(index):
            raise self._not_an_age(index)
        return None

    def _is_between_panels(self, index: int) -> bool:
        """After a total and before a header, `AREA # 0201, 2` is a title whose name is a number."""
        has_ended = "total" in map(age_of, self._blocks[-1].ages[-3:])
        return has_ended and self._rows.names_columns(index + 1)

    def _not_an_age(self, index: int) -> InputError:
        label, head = self._rows.label(index), self._blocks[-1].head(self._age)
        ends = [x.end for x in map(age_of, self._blocks[-1].ages) if isinstance(x, AgeGroup)]
        if ends and not is_figure(label):
            return not_an_age(self._sheet.place(index), label, self._likely_age(index, ends[-1]))
        remedy = _("Write ages like 0, 1-4, 5-9 and 85+, or remove the row.")
        if label.isdigit() and words.is_age_head(head):
            codes = setting("codes", {head: {label: "ignorada"}})
            remedy = _("Correct it or, if it stands for an unknown age, write {key}.", key=codes)
        cause = _('"{text}" is not an age.', text=label)
        return InputError(self._sheet.place(index), cause, remedy)

    def _likely_age(self, index: int, reached: int | None) -> str | None:
        """It goes on from the age `reached` or, among ages in no order, fills their gap."""
        ages = map(age_of, {row[self._age] for row in self._sheet.rows})
        groups = [age for age in ages if isinstance(age, AgeGroup)]
        ends = {group.end for group in groups if group.end}
        gaps = [x for x in ends if not any(y.start <= x < (y.end or x + 1) for y in groups)]
        following = age_of(self._rows.label(index + 1))
        end = following.start if isinstance(following, AgeGroup) else 0
        if end == reached:  # It is the next age only if that is a row short: the other sex has it.
            rows = Counter(age_of(row[self._age]) for row in self._sheet.rows)
            return str(following) if rows[following] < max(rows[x] for x in groups) else None
        if gaps and reached not in gaps and end <= (reached or 0):
            reached = min(gaps)
            end = min((x.start for x in groups if x.start > reached), default=0)
        return str(AgeGroup(reached, end if end > reached else None)) if reached else "ignorada"

    def _is_tally(self, index: int) -> bool:
        """`Ignorado : 31` under a cross-tabulation is of no sex, whichever column it falls in."""
        filled = [c for c, x in enumerate(self._sheet.rows[index]) if x and c > self._age]
        if not (self._blocks and self._rows.label(index).endswith(":") and len(filled) == 1):
            return False
        return words.meaning(self._blocks[-1].head(filled[0])).sex in ("male", "female", "m")

    def _is_header(self, index: int) -> bool:
        """Say whether a row's figures are heads: those of the panel above, or successive years."""
        right = self._sheet.rows[index][self._age + 1 :]
        above = [row[self._age + 1 :] for block in self._blocks[-1:] for row in block.header]
        if any(right) and right in above:
            return True
        if any(map(words.is_year, right)) and set(right) <= {"", *(x for y in above for x in y)}:
            return True
        years = [int(x) if words.is_year(x) else 0 for x in right if is_figure(x)]
        return {b - a for a, b in pairwise(years)} == {1} and 1900 < years[0] < 2100

    def _unlabelled(self, index: int) -> tuple[str, str, bool]:
        """Under a merged age, another label tells the rows apart. Otherwise it must be a total."""
        labels = (x for x in self._sheet.rows[index][self._age + 1 :] if x and not is_figure(x))
        return (self._blocks[-1].ages[-1] if any(labels) else _TOTAL), "", False

    def _begins_ages(self, index: int) -> bool:
        """Say whether a row has the table's first age, or is younger than the last one read."""
        if not is_age(label := self._rows.label(index)):
            return False
        earlier = (x for block in self._blocks[:1] for x in block.ages[:5] if is_age(x))
        if (age := age_of(label)) == age_of(next(earlier, label)):
            return True
        ages = (age_of(x) for x in reversed(self._blocks[-1].ages))
        last = next((x.start for x in ages if isinstance(x, AgeGroup)), 0)
        return (age.start if isinstance(age, AgeGroup) else 0) < last

    def _open(self, waiting: list[int], first: int) -> None:
        """Sort the rows above some figures into titles and, nearest to them, a header."""
        stray = [index for index in waiting if self._rows.repeats_labels(index, first)]
        self._doubtful += stray
        waiting = [index for index in waiting if index not in stray]
        rows, header = self._sheet.rows, self._rows.header(waiting, first, bool(self._blocks))
        counted = sum(map(self._rows.has_counts, header))
        if counted > 1 or (counted and self._lacks_the_youngest()):
            for reason in why_no_table(self._sheet, fewest=2):
                raise reason
        earlier = self._blocks[-1].head(self._age) if self._blocks else None
        if header and self._rows.may_be_spoilt(header[0], waiting, earlier):
            self._doubtful.append(header[0])
        heads = self._completed([rows[index] for index in reversed(header)])
        is_new = not self._blocks or bool(heads and heads != self._blocks[-1].header)
        for index in (index for index in waiting if index not in header):
            said = words.meaning(text := row_text(rows[index]))
            if is_new or said.sex or not self._goes_on(first):
                self._titles = with_title(self._titles, text)
            self._skipped.append(index)
        if is_new:
            self._blocks.append(Block(self._sheet, self._age, heads))
            # A panel may say its sex in the header, over the ages.
            corner = heads[-1][self._age] if heads else ""
            names_panel = words.meaning(corner).is_sex or (corner and words.is_whole(corner))
            if names_panel and not words.is_age_head(corner):
                self._titles = with_title(self._titles, corner)

    def _lacks_the_youngest(self) -> bool:
        """Their rows would pass for heads, if their labels are not understood."""
        ages = map(age_of, {row[self._age] for row in self._sheet.top})
        first = min((x.start for x in ages if isinstance(x, AgeGroup)), default=0)
        return not self._blocks and 0 < first <= _CHILDHOOD

    def _completed(self, heads: list[Row]) -> list[Row]:
        """A later panel may repeat only the last rows of the header."""
        earlier = self._blocks[-1].header if self._blocks and heads else []
        tail = [row[self._age + 1 :] for row in earlier[-len(heads) :]]
        own, upper = [row[self._age + 1 :] for row in heads], earlier[: -len(heads)]
        # Under a single caption, a panel may lack the columns in which it has nobody.
        is_caption = all(filled(row[self._age + 1 :]) == 1 for row in upper)
        shared = {x for row in own for x in row if x} & {x for row in tail for x in row}
        is_alike = is_caption and any(map(words.is_year, shared))
        return [*upper, *heads] if tail == own or is_alike else heads

    def _is_older(self, index: int) -> bool:
        last, age = age_of(self._blocks[-1].ages[-1]), age_of(self._rows.label(index))
        return isinstance(last, AgeGroup) and isinstance(age, AgeGroup) and last.start < age.start

    def _goes_on(self, index: int) -> bool:
        """Say whether a row goes on with the ages read so far, so that no new panel begins."""
        last, age = age_of(self._blocks[-1].ages[-1]), age_of(self._rows.label(index))
        if isinstance(last, AgeGroup) and isinstance(age, AgeGroup) and last.end == age.start:
            return True
        return not self._titles and self._is_older(index)

    def _add(self, index: int, age: str, label: str, lasts: bool) -> None:
        titles = with_title(self._titles, label) if label else self._titles
        if lasts:
            self._titles = titles
        block = self._blocks[-1]
        block.rows.append(index)
        block.ages.append(age)
        block.titles.append(titles)
