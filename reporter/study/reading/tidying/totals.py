"""Totals are checked and never added in. They may prove that what is left blank is zero."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from reporter.errors import Place
from reporter.messages import Message, _
from reporter.study.ages import AgeGroup
from reporter.study.reading.advice import setting
from reporter.study.reading.cells.ages import AgeLabel
from reporter.study.reading.cells.cell import Cell
from reporter.study.reading.tidying.columns import ZERO, Column, groups_in, outermost
from reporter.study.reading.tidying.partition import end_of, parts_of
from reporter.study.reading.wording import lines_of, set_aside

# A total may be a formula that skips a forgotten figure too, so between larger counts than this
# it proves nothing.
_FEW = 30


def check_ages(figures: Column, partition: Sequence[AgeGroup], unit: float) -> list[Message]:
    """Check a column against its total and subtotals, and return what there is to tell."""
    notes = []
    for label, total in figures.items():
        groups = partition if label == "total" else []
        if isinstance(label, AgeGroup) and label not in partition:
            groups = parts_of(label, partition)
        parts = [figures[group] for group in groups if group in figures]
        if not parts or len(parts) < len(groups):
            continue
        if total.value is None:
            notes += set_aside([total.place])
        # A total may or may not count those of unknown age.
        unknown = figures.get("unknown") if label == "total" else None
        if unknown and abs(_gap(total, [*parts, unknown])) < abs(_gap(total, parts)):
            parts.append(unknown)
        notes += _check(total, parts, unit)
    return notes


def check_sexes(both: Column, sexes: Sequence[Column], unit: float) -> list[Message]:
    shared = (label for label in both if all(label in figures for figures in sexes))
    return [x for age in shared for x in _check(both[age], [y[age] for y in sexes], unit)]


def _gap(total: Cell, parts: Sequence[Cell]) -> float:
    if any(cell.value is None for cell in (total, *parts)):
        return 0
    return sum(cell.value or 0 for cell in parts) - (total.value or 0)


def agrees(total: Cell, parts: Sequence[Cell], unit: float) -> bool:
    """Each figure may be off by half of its last digit."""
    digit = unit * 10.0 ** -max(cell.decimals for cell in (total, *parts))
    return abs(_gap(total, parts)) <= digit * (len(parts) + 1) / 2 + 1e-9 * abs(total.value or 0)


def _check(total: Cell, parts: Sequence[Cell], unit: float) -> list[Message]:
    gap = _gap(total, parts)
    if not agrees(total, parts, unit):
        raise total.error(
            _(
                "the figures add up to {sum:,.12g}, but their total says {total:,.12g}:"
                " {gap:,.12g} apart.",
                sum=round((total.value or 0) + gap, 6),
                total=total.value,
                gap=round(abs(gap), 6),
            ),
            _remedy(total.value or 0, (total.value or 0) + gap, len(parts)),
        )
    return [_("Some totals differ from their sums, within rounding.")] if abs(gap) > 1e-4 else []


def _remedy(total: float, added: float, count: int) -> Message:
    if count > 3 and abs(added - 100) <= 0.5 and total > 2 * added:
        return _("They seem to be percentages of it. Give the counts themselves.")
    ignore = setting("totals", "ignore")
    if count > 3 and added > 2 * total:
        return _(
            "If that row is an age group, say which with columns. Only if it is a mistyped total,"
            " write {key}.",
            key=ignore,
        )
    return _("Look for a mistyped figure or a missing row, or write {key}.", key=ignore)


def without_gaps(groups: Collection[AgeGroup], from_zero: bool) -> set[AgeGroup]:
    """Add the groups that are missing between others: single years, or abridged ones."""
    single = 2 * sum(group.end == group.start + 1 for group in groups) >= len(groups)
    found, reach = set(groups), 0 if from_zero else min((x.start for x in groups), default=0)
    for group in sorted(groups, key=lambda group: group.start):
        while reach < group.start:
            end = reach + 1 if single or reach == 0 else min(reach // 5 * 5 + 5, group.start)
            found.add(AgeGroup(reach, end))
            reach = end
        reach = max(reach, end_of(group))
    return found


def fill(column: Column, groups: Iterable[AgeGroup], place: Place) -> bool:
    """Give 0 to those of the groups that the column does not touch, and say if there were any."""
    if not (lacking := [x for x in groups if x not in column]):
        return False
    taken = {age for x in groups_in([column]) for age in range(x.start, min(end_of(x), 200))}
    absent = [x for x in lacking if taken.isdisjoint(range(x.start, end_of(x)))]
    column.update(dict.fromkeys(absent, Cell("0", replace(place, age=None), 0.0)))
    return bool(absent)


def adds_up(column: Column) -> bool:
    """Say whether the finest groups of a column reach its total exactly."""
    return "total" in column and column["total"].value == counted(column)


def uncounted(column: Column) -> float:
    """Return how many of a column's total are in none of its rows, beyond what rounding gives."""
    total = column["total"].value if "total" in column else None
    gap = (total or 0) - counted(column)
    return gap if gap > len(column) and all(x.value is not None for x in column.values()) else 0


def counted(column: Column) -> float:
    """Return how many a column has, each of them once, without looking at its total."""
    cells = [column[group] for group in _finest(column)]
    cells += [] if ZERO in column else outermost(column).values()
    cells += [column["unknown"]] if "unknown" in column else []
    return sum(cell.value or 0 for cell in cells)


def fill_empty_cells(column: Column, notes: list[Message]) -> None:
    empty = [age for age, cell in column.items() if not cell.text]
    if empty and adds_up(column):
        proven = [x for x in empty if not isinstance(x, AgeGroup) or _is_among_few(x, column)]
        _zero([(column, x) for x in proven], notes)


def fill_empty_sexes(both: Column, sexes: Sequence[Column], notes: list[Message]) -> None:
    proven = []
    for age, total in both.items():
        own = [column for column in sexes if age in column]
        if total.value == sum(column[age].value or 0 for column in own):
            proven += [(x, age) for x in own if not x[age].text and (total.value or 0) <= _FEW]
    _zero(proven, notes)


def fill_missing_rows(column: Column, groups: Collection[AgeGroup], notes: list[Message]) -> None:
    """Some programs print no row for an age that nobody has."""
    own = groups_in([column])
    if not own or not adds_up(column):
        return
    first, last = min(x.start for x in own), max(x.start for x in own)
    single = all(x.end in (None, x.start + 1) for x in own)
    inner = [x for x in groups if first < x.start < last and x not in own]
    if fill(
        column, (x for x in inner if single or _is_among_few(x, column)), column["total"].place
    ):
        notes.append(_("Ages with no row have nobody, as the total shows."))


def _finest(column: Column) -> list[AgeGroup]:
    finest: list[AgeGroup] = []
    for group in sorted(groups_in([column]), key=lambda x: (end_of(x), -x.start)):
        if not finest or group.start >= end_of(finest[-1]):
            finest.append(group)
    return finest


def _is_among_few(group: AgeGroup, column: Column) -> bool:
    others = [x for x in _finest(column) if column[x].value]
    near = [x for x in others if x.start < group.start][-1:]
    near += [x for x in others if x.start > group.start][:1]
    return min((column[x].value or 0 for x in near), default=0) <= _FEW


def _zero(cells: Sequence[tuple[Column, AgeLabel]], notes: list[Message]) -> None:
    for column, age in cells:
        column[age] = Cell("0", column[age].place, 0.0)
    if cells:
        lines = lines_of(column[age].place.line for column, age in cells)
        notes.append(_("Empty cells are zero, as the totals show ({lines}).", lines=lines))
