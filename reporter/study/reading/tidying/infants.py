"""Ages in hours, days, weeks and months: parts of age 0, or the rows of a table of infants."""

from collections.abc import Mapping

from reporter.errors import Place
from reporter.messages import Message, _
from reporter.study.ages import AgeGroup, InfantAge
from reporter.study.reading.advice import IF_NOBODY, setting
from reporter.study.reading.cells.ages import YEAR
from reporter.study.reading.cells.cell import Cell, added
from reporter.study.reading.tidying.columns import ZERO, Column, includes, outermost
from reporter.study.reading.tidying.totals import adds_up
from reporter.study.reading.wording import PARTS_OF_AGE_ZERO, lines_of, notice, set_aside, treatment

# Four weeks pass for the first month, and the month of 28 days or more for the second.
_SLACK = 3


def as_age_zero(column: Column, complete: bool, notes: list[Message]) -> Column:
    """Add up the parts of the first year. They must cover it, unless known to be `complete`."""
    if not (parts := outermost(column)):
        return column
    years: Column = {age: x for age, x in column.items() if not isinstance(age, InfantAge)}
    lines = lines_of(x.place.line for age, x in column.items() if age not in years)
    if ZERO in years and years[ZERO].is_available:
        _compare(years[ZERO], list(parts.values()), notes)
    elif complete or _cover_the_year(parts):
        years[ZERO] = added(list(parts.values()))
    elif not any(isinstance(age, AgeGroup) and age.start == 0 for age in years):
        raise next(iter(parts.values())).error(
            _("the ages in days and months do not cover the first year."),
            IF_NOBODY,
        )
    notes.append(notice(PARTS_OF_AGE_ZERO, lines=lines))
    return years


def in_days(column: Column, notes: list[Message]) -> Column:
    """Return the parts of the first year as groups of days. Any other row is set aside."""
    older = any(isinstance(age, AgeGroup) and age != ZERO for age in column)
    if total := column.get(ZERO) or (None if older else column.get("total")):
        unknown = [column["unknown"]] if "unknown" in column and not older else []
        _compare(total, [*outermost(column).values(), *unknown], notes)
    hours: Column = {x: y for x, y in column.items() if isinstance(x, InfantAge) and x.end <= 1}
    days: Column = {ZERO: added(list(outermost(hours).values()))} if hours else {}
    rest = []
    for age, cell in column.items():
        if isinstance(age, InfantAge) and age.stated and age not in hours:
            days[AgeGroup(round(age.start), max(round(age.end), round(age.start) + 1))] = cell
        elif age not in hours:
            rest.append(cell.place)
    notes += set_aside(rest)
    return days


def _cover_the_year(parts: Mapping[InfantAge, Cell]) -> bool:
    reach = 0.0
    for part in sorted((x for x in parts if x.stated), key=lambda part: part.start):
        if part.start <= reach + (_SLACK if reach >= 28 else 1e-3):
            reach = max(reach, part.end)
    return reach >= YEAR - _SLACK


def _compare(whole: Cell, parts: list[Cell], notes: list[Message]) -> None:
    total = added(parts).value if parts else None
    if total is not None and whole.value is not None and abs(total - whole.value) > 0.5:
        notes.append(
            _(
                "Line {line} has {total:,.12g} under one year, but its days and months add up to"
                " {sum:,.12g}.",
                line=whole.place.line,
                total=whole.value,
                sum=total,
            )
        )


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
