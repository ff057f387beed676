"""The cells of one column, each under its age."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from reporter.errors import InputError, Place
from reporter.messages import Message, _
from reporter.study.ages import AgeGroup, InfantAge
from reporter.study.reading.advice import setting
from reporter.study.reading.cells.ages import AgeLabel, age_of, parse_age, runs_to_more
from reporter.study.reading.cells.cell import DASHES, Cell, added
from reporter.study.reading.selection.series import Series
from reporter.study.reading.wording import WORDED_AS_CLOSED, notice, set_aside

Column = dict[AgeLabel, Cell]


class Entry(NamedTuple):
    age: AgeLabel
    text: str
    place: Place


def entries(
    series: Series, widened: Mapping[AgeGroup, AgeGroup], notes: list[Message]
) -> Iterator[Entry]:
    run = series.run
    for label, text, row in zip(run.ages, run.texts, run.rows, strict=True):
        read = age_of(label) or "other"
        age = widened.get(read, read) if isinstance(read, AgeGroup) else read
        place = run.sheet.place(row, series.label or None, label)
        if age == "other":
            notes += set_aside([place])
            continue
        if parse_age(label) is None:
            message = _(
                'The date "{text}" was read as ages {group}: a spreadsheet had changed it.',
                text=label,
                group=age,
            )
            notes.append(message)
        if isinstance(age, AgeGroup) and age.end is None and runs_to_more(label):
            notes.append(notice(WORDED_AS_CLOSED, text=label))
        yield Entry(age, text, place)


def column_of(cells: Iterable[tuple[AgeLabel, Cell]], notes: list[Message]) -> Column:
    column: Column = {}
    for age, cell in cells:
        column[age] = _one_of(column[age], cell, age, notes) if age in column else cell
    return column


def _one_of(first: Cell, second: Cell, age: AgeLabel, notes: list[Message]) -> Cell:
    """Settle an age that is given twice, if that takes no guess."""
    if age == "total" and first.text == second.text:
        return first
    if first.place.line == second.place.line and first.place.age == second.place.age:
        other = first.place.column or first.place.age
        head = (second.place.column or "").split(" / ")[-1]
        raise InputError(
            replace(second.place, age=None),
            _('this column and "{other}" seem to hold the same thing.', other=other),
            _(
                "Remove one, or leave this one out with {key}.",
                key=setting("columns", {head: "ignore"}),
            )
            if head and head not in (other or "").split(" / ")
            else _("Rename or remove one of them."),
        )
    respelt = first.place.age != second.place.age
    for kept, rest in ((first, second), (second, first)):
        # A group that has only one age in it may be listed as the group and as the age.
        is_copy = kept.text == rest.text and age in ("unknown", AgeGroup(0, 1))
        is_next = abs((first.place.line or 0) - (second.place.line or 0)) <= 1
        if (is_copy and is_next) or (respelt and (not rest.is_available or rest.text in DASHES)):
            notes += set_aside([rest.place])
            return kept
    if respelt and age == "unknown":
        return added([first, second])
    raise InputError(
        second.place,
        _(
            "age group {group} is repeated; it is also in line {line}.",
            group=age if isinstance(age, AgeGroup) else second.place.age,
            line=first.place.line,
        ),
        _("Give each age once, or add a column that says which area each row is of."),
    )


def groups_in(columns: Iterable[Column]) -> set[AgeGroup]:
    return {age for column in columns for age in column if isinstance(age, AgeGroup)}


ZERO = AgeGroup(0, 1)


def includes(outer: InfantAge, inner: InfantAge) -> bool:
    if not inner.stated:
        return outer.start <= inner.start and inner.end <= outer.end
    middle = (inner.start + inner.end) / 2
    return outer.end - outer.start > inner.end - inner.start and outer.start < middle < outer.end


def outermost(column: Column) -> dict[InfantAge, Cell]:
    """Return the parts of the first year that no wider one includes."""
    parts = {age: cell for age, cell in column.items() if isinstance(age, InfantAge)}
    return {x: y for x, y in parts.items() if not any(z.stated and includes(z, x) for z in parts)}
