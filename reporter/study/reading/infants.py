"""Ages in hours, days, weeks and months: parts of age 0, or the rows of a table of infants."""

from collections.abc import Mapping

from reporter.messages import Message, _
from reporter.study.ages import AgeGroup, InfantAge
from reporter.study.reading.age_labels import YEAR
from reporter.study.reading.cells import Cell, added
from reporter.study.reading.columns import Column, set_aside
from reporter.study.reading.notices import PARTS_OF_AGE_ZERO, notice
from reporter.study.reading.wording import IF_NOBODY, lines_of

ZERO = AgeGroup(0, 1)
# Four weeks pass for the first month, and the month of 28 days or more for the second.
_SLACK = 3


def includes(outer: InfantAge, inner: InfantAge) -> bool:
    if not inner.stated:
        return outer.start <= inner.start and inner.end <= outer.end
    middle = (inner.start + inner.end) / 2
    return outer.end - outer.start > inner.end - inner.start and outer.start < middle < outer.end


def outermost(column: Column) -> dict[InfantAge, Cell]:
    """Return the parts of the first year that no wider one includes."""
    parts = {age: cell for age, cell in column.items() if isinstance(age, InfantAge)}
    return {x: y for x, y in parts.items() if not any(z.stated and includes(z, x) for z in parts)}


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
