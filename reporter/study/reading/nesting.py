"""`Under 1 day` after `under 1 hour` may include that row, or go on from it."""

from reporter.errors import Place
from reporter.messages import Message, _
from reporter.study.ages import InfantAge
from reporter.study.reading.columns import Column
from reporter.study.reading.infants import ZERO, includes, outermost
from reporter.study.reading.wording import lines_of, setting, treatment
from reporter.study.reading.zeros import adds_up


def untangled(column: Column, notes: list[Message]) -> Column:
    """Let a total say which. Failing that, it is told which was assumed."""
    parts = [age for age in column if isinstance(age, InfantAge) and age.stated]
    nested = {x: inner for x in parts if (inner := [y for y in parts if includes(x, y)])}
    # A row whose parts reach both of its ends is plainly their subtotal.
    doubtful = {
        outer: inner
        for outer, inner in nested.items()
        if not any(x.start <= outer.start for x in inner)
        or max(x.end for x in inner) < 0.9 * outer.end
    }
    if not doubtful or _is_proven(column):
        return column
    after = {x: InfantAge(max(z.end for z in y), x.end) for x, y in doubtful.items()}
    moved: dict[object, InfantAge] = {x: y for x, y in after.items() if y.start < y.end}
    apart: Column = {moved.get(age, age): cell for age, cell in column.items()}
    proven = _is_proven(apart)
    # Nobody accumulates by hours: listed before the first day, they are a class of their own.
    listed = list(column)
    in_order = all(
        x.end <= 1 and listed.index(y[-1]) < listed.index(x) for x, y in doubtful.items()
    )
    is_apart = len(apart) == len(column) and (proven or in_order)
    for outer, inner in doubtful.items():
        cells = (column[age] for age in inner if column[age].value)
        notes += [_told(x.place, column[outer].place, is_apart, proven) for x in cells]
    return apart if is_apart else column


def _told(inner: Place, outer: Place, is_apart: bool, proven: bool) -> Message:
    values = {"inner": inner.age, "outer": outer.age, "lines": lines_of([inner.line])}
    if is_apart and proven:
        return _('"{outer}" does not include "{inner}" ({lines}), as the total shows.', **values)
    return treatment(
        _(
            '"{inner}" ({lines}) was added to "{outer}", which follows it. If that includes it,'
            " write {key}.",
            key=setting("columns", {inner.age: "ignore"}),
            **values,
        )
        if is_apart
        else _(
            '"{inner}" ({lines}) was not added, being taken as part of "{outer}". If it is not,'
            " rename the wider one, like {key}.",
            key=setting("columns", {"Menor de 1 día": "1 a 23 horas"}),
            **values,
        )
    )


def _is_proven(column: Column) -> bool:
    if ZERO in column and column[ZERO].is_available:
        return column[ZERO].value == sum(cell.value or 0 for cell in outermost(column).values())
    # A total may or may not count those of unknown age.
    return adds_up(column) or adds_up({x: y for x, y in column.items() if x != "unknown"})
