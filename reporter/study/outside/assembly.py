"""From cells with a meaning to the checked figures of each period."""

import math
from collections.abc import Iterator
from itertools import pairwise

from reporter.demography.types import Sex
from reporter.errors import InputError, Place
from reporter.messages import Message, _
from reporter.study.outside.figures import (
    FigureKey,
    Function,
    Given,
    Indicator,
    Outside,
    Quoted,
    Reading,
    Years,
)
from reporter.study.reading.advice import setting

Column = list[Given]

_LIMITS: dict[Function, int] = {"ex": 120, "xq0": 1, "q_15_60": 1, "nqx": 1, "nMx": 10}
_AS_GIVEN: tuple[Indicator, ...] = ("ex", "xq0", "q_15_60")
_WIDEST_GROUP = 5
# Lower than any famine or war has left it: such a figure is a rate or a probability.
_SHORTEST_LIFE = 5


def assemble(file: str, reading: Reading) -> Outside:
    tables: dict[tuple[Years | None, Sex], dict[Function, Column]] = {}
    for one in reading.given:
        tables.setdefault((one.years, one.sex), {}).setdefault(one.function, []).append(one)
    periods: dict[Years | None, dict[FigureKey, Quoted]] = {}
    rate_ends: dict[int, int] = {}
    for (years, sex), written in tables.items():
        columns = {function: _by_age(column) for function, column in written.items()}
        for indicator, age, figure in _figures(columns, rate_ends):
            periods.setdefault(years, {})[indicator, age, sex] = figure
    if not periods:
        raise InputError(
            Place(file),
            _("the table has no figure to compare with."),
            _("Check the area and the years. Survivors and probabilities must begin at age 0."),
        )
    in_order = {x: periods[x] for x in sorted(periods, key=str)}
    return Outside(in_order, rate_ends, reading.edition, reading.part, reading.dated_by_title)


def _possible(given: Given) -> Quoted:
    """Return a figure in years, or per person."""
    cell, limit = given.cell, _LIMITS[given.function]
    least = _SHORTEST_LIFE if (given.function, given.group.start) == ("ex", 0) else 0
    if not least <= (value := cell.number() / given.per) <= limit:
        raise cell.error(
            _("{text} is not a possible value of {name}.", text=cell.text, name=given.function),
            _(
                "Give life expectancies in years, and probabilities and rates per person, unless"
                ' their head says "por mil".'
            ),
        )
    return Quoted(value, cell.decimals + round(math.log10(given.per)))


def _by_age(column: Column) -> Column:
    """Keep the narrowest group that begins at each age: 0-4 may sum up 0 and 1-4."""
    kept: dict[int, Given] = {}
    for one in sorted(column, key=lambda x: (x.group.start, x.group.end or math.inf)):
        first = kept.setdefault(one.group.start, one)
        if first is not one and first.group == one.group and first.cell.text != one.cell.text:
            raise one.cell.error(
                _(
                    'this figure is of the same year, sex and age as "{text}", in line {line}.',
                    text=first.cell.text,
                    line=first.cell.place.line,
                ),
                _leaving_out(one, first),
            )
    return list(kept.values())


def _leaving_out(one: Given, other: Given) -> Message:
    """A column is called by all its stacked heads, of which `columns` takes one."""
    own, others = (str(x.cell.place.column or "").split(" / ") for x in (one, other))
    for head in (head for head in own if head and head not in others):
        return _("Leave one out, like {key}.", key=setting("columns", {head: "ignore"}))
    return _("Remove one, or leave it out with range.")


def _figures(
    columns: dict[Function, Column], rate_ends: dict[int, int]
) -> Iterator[tuple[Indicator, int, Quoted]]:
    for indicator in _AS_GIVEN:
        available = (x for x in columns.get(indicator, ()) if x.cell.is_available)
        yield from ((indicator, x.group.start, _possible(x)) for x in available)
    dying = _from_survivors(columns.get("lx", [])) or _from_probabilities(columns.get("nqx", []))
    yield from (("xq0", age, figure) for age, figure in dying.items() if figure.value < 1)
    if 15 in dying and 60 in dying and dying[60].value < 1:
        adult = (dying[60].value - dying[15].value) / (1 - dying[15].value)
        yield "q_15_60", 15, Quoted(adult, dying[60].decimals)
    for one, end in _closed_groups(columns.get("nMx", [])):
        if one.cell.is_available:
            rate_ends[one.group.start] = end
            yield "nMx", one.group.start, _possible(one)


def _from_survivors(column: Column) -> dict[int, Quoted]:
    column = [one for one in column if one.cell.is_available]
    if not column or (column[0].group.start and column[0].cell.number() > 1):
        return {}
    radix = 1 if column[0].group.start else column[0].cell.number()
    if not radix or not math.log10(radix).is_integer():
        raise column[0].cell.error(
            _("{text} survivors at age 0 are not a radix, like 100000.", text=column[0].cell.text),
            _('If the column is not l(x), give it the name "ignore" with the key columns.'),
        )
    for younger, older in pairwise(column):
        if older.cell.number() > younger.cell.number():
            raise older.cell.error(
                _("{text} survivors are more than at the age before.", text=older.cell.text),
                _("Check the figure against its source."),
            )
    digits = round(math.log10(radix))
    return {
        x.group.start: Quoted(1 - x.cell.number() / radix, digits + x.cell.decimals)
        for x in column
        if x.group.start
    }


def _from_probabilities(column: Column) -> dict[int, Quoted]:
    dying, age, alive = {}, 0, 1.0
    for one, end in _closed_groups(column):
        if one.group.start != age or not one.cell.is_available:
            break
        figure = _possible(one)
        age, alive = end, alive * (1 - figure.value)
        dying[age] = Quoted(1 - alive, figure.decimals)
    return dying


def _closed_groups(column: Column) -> Iterator[tuple[Given, int]]:
    """Yield each row with the end of its group. A lone age runs to the next, if that is near."""
    for one, following in zip(column, [*column[1:], None], strict=False):
        start, end = one.group.start, one.group.end
        if end is not None and end > start + 1:
            yield one, end
        elif end and following and following.group.start - start <= _WIDEST_GROUP:
            yield one, following.group.start
