"""From the series of one area to a table by age."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from reporter.demography.types import TWO_SEXES
from reporter.errors import InputError, Place
from reporter.messages import Message, _
from reporter.study.ages import AgeGroup
from reporter.study.reading import totals, words
from reporter.study.reading.age_labels import AgeLabel, age_of, parse_age
from reporter.study.reading.by_age import ByAge, Head, Shape, added
from reporter.study.reading.cells import DASHES, Cell
from reporter.study.reading.numbers import Written, decimal_mark, to_cell
from reporter.study.reading.partition import end_of, finest_partition, from_first_ages, parts_of
from reporter.study.reading.series import Series
from reporter.study.schema import ReadingOptions

Column = dict[AgeLabel, Cell]
# Beside each head, whether the column is of people of unknown sex.
Chosen = Sequence[tuple[Head, bool, Series]]

# Past this age, a last group that is not marked as open is taken to be.
_CENTENARIANS = 100
# No country has this many thousands of people.
_MOST_THOUSANDS = 2_000_000
_IN_THOUSANDS = r"(en|em|in) (miles|milhares|thousands)|miles de|mil (pessoas|habitantes)|^miles$"
_WPP_COLUMNS = {"popmale", "popfemale", "poptotal"}


@dataclass(frozen=True)
class Tidier:
    """`titles` may state the unit, and `other_figures` may prove the decimal mark."""

    file: str
    shape: Shape
    options: ReadingOptions
    titles: Sequence[str]
    other_figures: Iterable[str]
    notes: list[Message]

    def table(self, areas: Sequence[Chosen]) -> ByAge:
        first, *others = map(self._one_area, areas)
        for other in others:
            if other.groups != first.groups or other.columns.keys() != first.columns.keys():
                raise other.error(
                    0,
                    _("the areas to be added do not have the same ages and columns."),
                    _("Check the table."),
                )
        columns = {
            head: [added(x) for x in zip(cells, *(o.columns[head] for o in others), strict=True)]
            for head, cells in first.columns.items()
        }
        return replace(first, columns=columns)

    def _one_area(self, chosen: Chosen) -> ByAge:
        cells, unit = self._cells(chosen)
        sexless = {head: column for (head, unknown), column in cells.items() if unknown}
        columns = {head: column for (head, unknown), column in cells.items() if not unknown}
        kept = {head: x for head, x in columns.items() if not self._is_sum_of_sexes(head, columns)}
        groups = self._groups(kept)
        if self.shape.counts:
            self._check_totals(columns, kept, sexless, groups, unit)
        figures = {head: self._with_unknown(column, groups) for head, column in kept.items()}
        places = [
            replace(cell.place, column=None, age=None) for cell in next(iter(figures.values()))
        ]
        last = groups[-1]
        if self.shape.open_ended and last.end and last.end >= _CENTENARIANS:
            groups = [*groups[:-1], AgeGroup(last.start, None)]
            self.notes.append(_("The last group, {group}, was taken as open.", group=last))
        return ByAge(self.file, groups, places, figures, self.notes)

    def _cells(self, chosen: Chosen) -> tuple[dict[tuple[Head, bool], Column], float]:
        written: dict[tuple[Head, bool], dict[AgeLabel, Written]] = {}
        for head, unknown, series in chosen:
            self._gather(series, written.setdefault((head, unknown), {}))
        everything = [cell for column in written.values() for cell in column.values()]
        stated = self._stated_unit(chosen) if self.shape.counts else 1
        # Survivors are read out of their radix, so whole numbers suit them as well.
        whole = self.shape.counts or self.shape.measures[0][0] == "lx"
        mark = self.options.decimal or decimal_mark(
            everything, self.other_figures, None if (stated or 1) > 1 else whole, self.notes
        )
        if self.shape.counts and any(text in DASHES for text, _place in everything):
            self.notes.append(_("A dash was read as zero."))
        if any(words.unmarked(text) != text for text, _place in everything if not text.isdigit()):
            self.notes.append(_("Calls to footnotes were dropped from the figures."))
        cells = {
            key: {age: to_cell(*cell, mark, self.shape.counts) for age, cell in column.items()}
            for key, column in written.items()
        }
        unit = stated or self._unstated_unit(chosen, list(cells.values()))
        return {key: _scaled(column, unit) for key, column in cells.items()}, unit

    def _gather(self, series: Series, column: dict[AgeLabel, Written]) -> None:
        run = series.run
        ages = [age_of(label) or "other" for label in run.ages]
        groups = [age for age in ages if isinstance(age, AgeGroup)]
        widened = {} if self.shape.gaps else from_first_ages(groups, self.shape.open_ended)
        if widened:
            self.notes.append(_("Each age was read as the first of its group."))
        for label, read, text, row in zip(run.ages, ages, run.texts, run.rows, strict=True):
            age = widened.get(read, read) if isinstance(read, AgeGroup) else read
            place = run.sheet.place(row, series.label or None, label)
            if age == "other":
                self.notes.append(_('The row "{text}" was set aside.', text=label))
                continue
            if parse_age(label) is None:
                message = _(
                    'The date "{text}" was read as ages {group}: a spreadsheet had changed it.',
                    text=label,
                    group=age,
                )
                self.notes.append(message)
            if age in column and (age != "total" or column[age][0] != text):
                raise _repeated(column[age][1], place, age)
            column[age] = text, place

    def _stated_unit(self, chosen: Chosen) -> float | None:
        if self.options.unit:
            return self.options.unit
        for text in (*self.titles, *(series.label for _head, _unknown, series in chosen)):
            if words.has(_IN_THOUSANDS, words.fold(text)) or re.search(
                r"(?i)\((miles|thousands)\)", text
            ):
                self.notes.append(_('The figures are in thousands, as "{text}" says.', text=text))
                return 1000
        return None

    def _unstated_unit(self, chosen: Chosen, columns: list[Column]) -> float:
        cells = [cell for column in columns for cell in column.values() if cell.value]
        fractions = [cell for cell in cells if (cell.value or 0) % 1]
        if not self.shape.counts or not cells:
            return 1
        like_wpp = any(x.label.lower() in _WPP_COLUMNS for _head, _unknown, x in chosen)
        if like_wpp and fractions:
            self.notes.append(
                _("The columns are those of World Population Prospects, which are in thousands.")
            )
            return 1000
        if like_wpp or (
            self.shape.people
            and 2 * len(fractions) > len(cells)
            and max(cell.decimals for cell in cells) <= 3
            and sum(cell.value or 0 for cell in cells) < _MOST_THOUSANDS
        ):
            doubtful = (fractions or cells)[0]
            raise doubtful.error(
                _('"{text}" may count people or thousands of people.', text=doubtful.text),
                _("Give the unit: unit = 1000 or unit = 1."),
            )
        return 1

    def _is_sum_of_sexes(self, head: Head, columns: dict[Head, Column]) -> bool:
        sexes = (head._replace(sex=sex) for sex in TWO_SEXES)
        return self.shape.counts and head.sex == "both" and all(x in columns for x in sexes)

    def _groups(self, columns: dict[Head, Column]) -> list[AgeGroup]:
        if self.shape.open_ended:
            self._fill_empty_years(columns)
        first, *others = columns.values()
        places = {
            age: replace(cell.place, column=None, age=None)
            for age, cell in first.items()
            if isinstance(age, AgeGroup) and all(age in other for other in others)
        }
        if not places:
            raise InputError(
                Place(self.file), _("the columns have no age in common."), _("Check the table.")
            )
        if self.shape.gaps:
            return sorted(places, key=lambda group: (group.start, end_of(group)))
        groups = finest_partition(places)
        rest = dict.fromkeys(
            x for column in columns.values() for x in column if isinstance(x, AgeGroup)
        )
        if unused := [str(x) for x in rest if not parts_of(x, groups)]:
            message = _("Ages {groups} do not fit the others, and were set aside.", groups=unused)
            self.notes.append(message)
        return groups

    def _fill_empty_years(self, columns: dict[Head, Column]) -> None:
        """Some programs print no row for an age that nobody has. The total must prove it."""
        for column in filter(totals.adds_up, columns.values()):
            ages = {age for age in column if isinstance(age, AgeGroup)}
            if not ages or any(age.end not in (None, age.start + 1) for age in ages):
                continue
            starts = {age.start for age in ages}
            for start in sorted(set(range(min(starts), max(starts))) - starts):
                column[AgeGroup(start, start + 1)] = Cell("0", column["total"].place, 0.0)
                self.notes.append(_("Ages with no row have nobody, as the total shows."))

    def _check_totals(
        self,
        columns: dict[Head, Column],
        kept: dict[Head, Column],
        sexless: dict[Head, Column],
        groups: list[AgeGroup],
        unit: float,
    ) -> None:
        if any(cell.value for column in sexless.values() for cell in column.values()):
            self.notes.append(_("Those of unknown sex were left out."))
        has_totals = len(kept) < len(columns) or any(
            age not in (*groups, "unknown") for column in columns.values() for age in column
        )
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

    def _with_unknown(self, column: Column, groups: list[AgeGroup]) -> list[Cell]:
        cells, unknown = [column[group] for group in groups], column.get("unknown")
        if not (self.shape.counts and unknown and unknown.is_available):
            return cells
        if not (count := unknown.number(self.shape.signed)):
            return cells
        known = sum(cell.value or 0 for cell in cells)
        values = {"count": count, "column": unknown.place.column or ""}
        if self.options.unknown_ages == "omit" or not known:
            message = _('In "{column}", {count:,.0f} of unknown age were left out.', **values)
            self.notes.append(message)
            return cells
        self.notes.append(_('In "{column}", {count:,.0f} of unknown age were prorated.', **values))
        factor = 1 + count / known
        return [replace(x, value=x.value * factor) if x.value else x for x in cells]


def _scaled(column: Column, unit: float) -> Column:
    # Rounded, or 119.81 thousand would not be a whole number.
    return {
        age: replace(x, value=round(x.value * unit, x.decimals)) if x.value and unit != 1 else x
        for age, x in column.items()
    }


def _repeated(first: Place, second: Place, age: AgeLabel) -> InputError:
    if first.line == second.line and first.age == second.age:
        return InputError(
            replace(second, age=None),
            _('this column and "{other}" seem to hold the same thing.', other=first.column),
            _('Rename one, or set it aside: columns = {{ "its name" = "ignore" }}.'),
        )
    return InputError(
        second,
        _("age group {group} is repeated; it is also in line {line}.", group=age, line=first.line),
        _("Give each age once, or add a column that says which area each row is of."),
    )
