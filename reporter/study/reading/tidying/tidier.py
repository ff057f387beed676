"""From the series of the chosen areas to a table by age."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache

from reporter.demography.types import TWO_SEXES
from reporter.errors import InputError, Place
from reporter.messages import Message, _
from reporter.study.ages import AgeGroup
from reporter.study.reading.advice import ABSENT, IF_NOBODY
from reporter.study.reading.by_age import ByAge, Head
from reporter.study.reading.cells import words
from reporter.study.reading.cells.ages import age_of
from reporter.study.reading.cells.cell import DASHES, WITHHELD
from reporter.study.reading.cells.numbers import decimal_mark, to_cell
from reporter.study.reading.layout.unread import refuse_numbered_groups
from reporter.study.reading.selection.choice import Addends, Choice
from reporter.study.reading.selection.series import Series
from reporter.study.reading.tidying import infants, totals, units
from reporter.study.reading.tidying.adding import Part, add_up
from reporter.study.reading.tidying.columns import Column, Entry, column_of, entries, groups_in
from reporter.study.reading.tidying.infants import untangled
from reporter.study.reading.tidying.partition import (
    finest_partition,
    from_first_ages,
    from_shared_limits,
    in_order,
    parts_of,
)
from reporter.study.reading.wording import lines_of, set_aside, treatment

# Beside a head, whether the column is of people of unknown sex.
_Cells = dict[tuple[Head, bool], Column]

# Past this age, a last group that is not marked as open is taken to be.
_CENTENARIANS = 100


@lru_cache(maxsize=32)  # Every column of every area has the same ages.
def _regrouped(groups: tuple[AgeGroup, ...], open_ended: bool) -> Mapping[AgeGroup, AgeGroup]:
    return from_first_ages(groups, open_ended) or from_shared_limits(groups)


class Tidier:
    def __init__(self, choice: Choice) -> None:
        self.found, self.shape, self.options = choice.found, choice.shape, choice.options
        self.file, self.notes, self.sexed = choice.found.file, choice.notes, choice.sexed
        shape, options = self.shape, self.options
        self._omits_unknown = options.unknown_ages == "omit" and not shape.whole
        self._absent_is_zero = shape.sparse or (options.absent == "zero" and shape.counts)
        self._all_widened = self._as_groups(self.found.groups)
        if shape.open_ended:
            refuse_numbered_groups(self.found.series[0].run.sheet, self.found.groups)

    def table(self, sums: Sequence[Addends]) -> ByAge:
        """Add up some sums of areas. Those of unknown age are prorated within each sum."""
        if self._omits_unknown:
            sums = [[area for areas in sums for area in areas]]
        parts = [self._with_unknown(self._sum(areas)) for areas in sums]
        whole = add_up(parts, self.shape, self.notes)
        figures = {head: [x[group] for group in whole.groups] for head, x in whole.columns.items()}
        places = [replace(x.place, column=None, age=None) for x in next(iter(figures.values()))]
        by_duration, in_days = self.found.by_duration, self.shape.in_days
        return ByAge(self.file, whole.groups, places, figures, self.notes, by_duration, in_days)

    def _sum(self, areas: Sequence[Sequence[Series]]) -> Part:
        # In a sparse area, ages 60, 65 and 70 may be single years. The others tell.
        firsts = len(areas) == 1 or bool(self._widened(x for area in areas for x in area))
        read = [self._cells(area, firsts) for area in areas]
        if self._absent_is_zero and any(x for cells, _unit in read for x in cells.values()):
            self._fill_absent([cells for cells, _unit in read])
        parts = [self._one_area(*x) for x in read]
        if self.shape.counts:
            self._tell_of_unknown_sex([cells for cells, _unit in read])
        return add_up(parts, self.shape, self.notes)

    def _tell_of_unknown_sex(self, areas: list[_Cells]) -> None:
        counts: dict[str, float] = {}
        for (head, unknown), column in (item for cells in areas for item in cells.items()):
            if unknown:
                count = ("total" in column and column["total"].value) or totals.counted(column)
                counts[head.measure] = counts.get(head.measure, 0) + count
        for count in filter(None, counts.values()):
            message = _("Those of unknown sex were left out: {count:,.0f}.", count=count)
            self.notes.append(treatment(message))

    def _widened(self, series: Iterable[Series]) -> Mapping[AgeGroup, AgeGroup]:
        if self._absent_is_zero:
            return self._all_widened
        return self._as_groups({age_of(label) for one in series for label in one.run.ages})

    def _as_groups(self, ages: Iterable[object]) -> Mapping[AgeGroup, AgeGroup]:
        groups = tuple(age for age in ages if isinstance(age, AgeGroup) and not self.shape.gaps)
        return _regrouped(groups, self.shape.open_ended)

    def _cells(self, area: Sequence[Series], firsts: bool) -> tuple[_Cells, float]:
        shape, notes = self.shape, self.notes
        written: dict[tuple[Head, bool], list[Entry]] = {}
        for series in area:
            if widened := self._widened([series]) if firsts else {}:
                notes.append(
                    _("Each age was read as the first of its group.")
                    if all(x.end in (None, x.start + 1) for x in widened)
                    else _("Each group was read as ending before the age that begins the next.")
                )
            key = series.head, series.sex == "unknown"
            written.setdefault(key, []).extend(entries(series, widened, notes))
        texts = [(x.text, x.place) for column in written.values() for x in column]
        labels = [series.label for series in area]
        stated = (self.options.unit or self._titles_unit) if shape.counts else 1
        stated = stated or units.stated_unit(labels, notes)
        stated = stated or units.unit_in_rows((x for y in area for x in y.run.keys), notes)
        # Survivors are read out of their radix, so whole numbers suit them as well.
        whole = None if (stated or 1) > 1 else shape.counts or shape.measures[0][0] == "lx"
        mark = self.options.decimal or decimal_mark(texts, self.found.figures(), whole, notes)
        if shape.counts and any(text in DASHES for text, _place in texts):
            notes.append(_("A dash was read as zero."))
        if any(words.unmarked(text) != text for text, _place in texts if not text.isdigit()):
            notes.append(_("Calls to footnotes were dropped from the figures."))
        cells = {
            key: column_of(
                ((x.age, to_cell(x.text, x.place, mark, shape.counts)) for x in y), notes
            )
            for key, y in written.items()
        }
        unit = stated or units.unstated_unit(labels, cells.values(), shape.people, notes)
        if shape.counts and not shape.signed:
            cells = {key: untangled(column, notes) for key, column in cells.items()}
            self._fill_empty(cells)
            counted = (x for (head, _unknown), x in cells.items() if head.measure != "migracion")
            if any((cell.value or 0) < 0 for column in counted for cell in column.values()):
                notes.append(_("Some figures are negative, which only net migration may be."))
        return {key: units.scaled(self._by_group(x), unit) for key, x in cells.items()}, unit

    @cached_property
    def _titles_unit(self) -> float | None:
        return units.stated_unit(self.found.titles, self.notes)

    def _by_group(self, column: Column) -> Column:
        if self.shape.in_days:
            return infants.in_days(column, self.notes)
        if self.shape.counts:
            complete = self._absent_is_zero or "total" in column
            return infants.as_age_zero(column, complete, self.notes)
        others = [x.place for age, x in column.items() if not isinstance(age, AgeGroup)]
        self.notes.extend(set_aside(others))
        return {age: cell for age, cell in column.items() if isinstance(age, AgeGroup)}

    def _fill_empty(self, cells: _Cells) -> None:
        for (head, unknown), both in cells.items():
            sexes = [cells.get((head._replace(sex=sex), False)) for sex in TWO_SEXES]
            if head.sex == "both" and not unknown and all(sexes):
                others = filter(None, (*sexes, cells.get((head, True))))
                totals.fill_empty_sexes(both, list(others), self.notes)
        for (_head, unknown), column in cells.items():
            totals.fill_empty_cells(column, [] if unknown else self.notes)

    def _fill_absent(self, areas: list[_Cells]) -> None:
        """Give every area all the ages and sexes that the table has anywhere."""
        groups = groups_in(column for cells in areas for column in cells.values())
        if not self.shape.in_days:
            groups |= {self._all_widened.get(group, group) for group in self.found.groups}
            groups = totals.without_gaps(groups, from_zero=self.shape.open_ended)
        heads = dict.fromkeys([*self.sexed, *(head for x in areas for head, y in x if not y)])
        for cells in areas:
            place = next((y.place for x in cells.values() for y in x.values()), Place(self.file))
            place = replace(place, column=None)
            for head in heads:
                if head.sex != "both" or head._replace(sex="male") not in heads:
                    cells.setdefault((head, False), {})
            for column in cells.values():
                filled = totals.fill(
                    column, groups, next((x.place for x in column.values()), place)
                )
                if filled and not self.shape.sparse:
                    self.notes.append(_("Ages with no row have nobody, as the study states."))

    def _one_area(self, cells: _Cells, unit: float) -> Part:
        sexless = {head: column for (head, unknown), column in cells.items() if unknown}
        columns = {head: column for (head, unknown), column in cells.items() if not unknown}
        kept = {head: x for head, x in columns.items() if not self._is_sum_of_sexes(head, columns)}
        groups = self._groups(kept)
        self._tell_of_unused(columns, groups)
        if self.shape.counts:
            self._check_totals(columns, kept, sexless, groups, unit)
        last = groups[-1]
        is_oldest = last.end and (last.end >= _CENTENARIANS or self._absent_is_zero)
        if self.shape.open_ended and is_oldest:
            groups = [*groups[:-1], AgeGroup(last.start, None)]
            kept = {head: x | {groups[-1]: x[last]} for head, x in kept.items()}
            self.notes.append(
                treatment(_("The last group, {group}, was taken as open.", group=last))
            )
        return Part(groups, kept)

    def _is_sum_of_sexes(self, head: Head, columns: dict[Head, Column]) -> bool:
        sexes = (head._replace(sex=sex) for sex in TWO_SEXES)
        return self.shape.counts and head.sex == "both" and all(x in columns for x in sexes)

    def _groups(self, columns: dict[Head, Column]) -> list[AgeGroup]:
        shape = self.shape
        if shape.counts and not shape.gaps and any("total" in x for x in columns.values()):
            every = totals.without_gaps(groups_in(columns.values()), from_zero=False)
            for column in columns.values():
                totals.fill_missing_rows(column, every, self.notes)
        first, *others = columns.values() or [{}]
        places = {
            age: cell.place
            for age, cell in first.items()
            if isinstance(age, AgeGroup) and all(age in other for other in others)
        }
        if not places:
            raise InputError(
                Place(self.file),
                _("the columns have no age in common."),
                IF_NOBODY
                if shape.counts and not self._absent_is_zero and self.found.groups
                else _("Check the table."),
            )
        return in_order(places) if shape.gaps else finest_partition(places, self._if_missing(first))

    def _if_missing(self, column: Column) -> Message:
        if not self.shape.counts:
            return _("Add its row, keeping the groups from the youngest to the oldest.")
        if (count := totals.uncounted(column)) > 0:
            return _("Add it: the total has {count:,.0f} more than the ages given.", count=count)
        return _("Add it. If ages that have nobody have no row, write {key}.", key=ABSENT)

    def _tell_of_unused(self, columns: dict[Head, Column], groups: list[AgeGroup]) -> None:
        rest = groups_in(columns.values()) - set(groups)
        if unused := {x for x in rest if not (self.shape.counts and parts_of(x, groups))}:
            cells = (y[x] for y in columns.values() for x in unused if x in y)
            message = _(
                "Ages {groups} do not fit the others, and were set aside ({lines}).",
                groups=list(map(str, in_order(unused))),
                lines=lines_of(cell.place.line for cell in cells),
            )
            self.notes.append(message)

    def _check_totals(
        self,
        columns: dict[Head, Column],
        kept: dict[Head, Column],
        sexless: dict[Head, Column],
        groups: list[AgeGroup],
        unit: float,
    ) -> None:
        plain = {*groups, "unknown"}
        has_totals = len(kept) < len(columns) or any(x.keys() - plain for x in columns.values())
        if has_totals and self.options.totals == "ignore":
            self.notes.append(_("The totals were not checked, as the study asks."))
        elif has_totals:
            self.notes.append(_("Totals were checked against their parts, and not added in."))
            for column in kept.values():
                self.notes.extend(totals.check_ages(column, groups, unit))
            for head in (head for head in columns if head not in kept):
                sexes = [columns[head._replace(sex=sex)] for sex in TWO_SEXES]
                sexes += [sexless[head]] if head in sexless else []
                self.notes.extend(totals.check_sexes(columns[head], sexes, unit))

    def _with_unknown(self, part: Part) -> Part:
        columns = {head: self._prorated(head, x, part.groups) for head, x in part.columns.items()}
        return Part(part.groups, columns)

    def _prorated(self, head: Head, column: Column, groups: list[AgeGroup]) -> Column:
        cells: Column = {group: column[group] for group in groups}
        unknown = column.get("unknown")
        if not unknown or not unknown.text:
            return cells
        if not unknown.is_available or WITHHELD.fullmatch(unknown.text):
            self.notes.extend(set_aside([unknown.place]))
            return cells
        if not (count := unknown.number(self.shape.signed)):
            return cells
        known = sum(cell.value or 0 for cell in cells.values())
        values = {"count": count, "column": unknown.place.column or head.name}
        if self._omits_unknown or not known:
            message = _('In "{column}", {count:,.0f} of unknown age were left out.', **values)
            self.notes.append(treatment(message))
            return cells
        message = _('In "{column}", {count:,.0f} of unknown age were prorated.', **values)
        self.notes.append(treatment(message))
        factor = 1 + count / known
        return {
            age: replace(x, value=x.value * factor) if x.value else x for age, x in cells.items()
        }
