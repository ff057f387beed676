"""One file, parsed once."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from reporter.demography.types import SEXES, Sex
from reporter.errors import InputError, Place, suggest
from reporter.messages import Message, _
from reporter.study.ages import AgeGroup
from reporter.study.decoding import DataFile
from reporter.study.reading.advice import missing_column, no_table
from reporter.study.reading.by_age import Head, Shape
from reporter.study.reading.cells import words
from reporter.study.reading.cells.ages import AgeLabel, age_of, is_plainly_an_age
from reporter.study.reading.cells.numbers import Mark, decimal_mark
from reporter.study.reading.grid import individuals, percentages
from reporter.study.reading.grid.sheet import Sheet
from reporter.study.reading.grid.text import read_text
from reporter.study.reading.grid.workbook import is_workbook, read_workbook
from reporter.study.reading.layout import ageless, preparing
from reporter.study.reading.layout.across import read_across
from reporter.study.reading.layout.down import read_down
from reporter.study.reading.layout.panels import numbering
from reporter.study.reading.layout.runs import Layout, Run, row_text
from reporter.study.reading.layout.sheets import SHEET, runs_of_sheets
from reporter.study.reading.layout.unread import why_no_table
from reporter.study.reading.notices import (
    DOUBTFUL_ROWS,
    NUMBERS_AS_CODES,
    not_used,
    notice,
    skipped_lines,
)
from reporter.study.reading.selection.areas import Areas
from reporter.study.reading.selection.dimensions import Dimensions
from reporter.study.reading.selection.series import (
    HEAD,
    Series,
    interpret,
    labels_of,
    renamed_in,
    year_apart,
)
from reporter.study.reading.wording import lines_of, quoted
from reporter.study.schema import ReadingOptions

# With this many cells, records are told at once: looking for a table in them would take long.
_LARGE = 1_000_000


@dataclass(frozen=True)
class Found:
    series: list[Series]
    titles: list[str]
    by_duration: bool
    notes: list[Message]

    @cached_property
    def ages(self) -> set[AgeLabel | None]:
        return set(map(age_of, {label for one in self.series for label in one.run.ages}))

    @cached_property
    def groups(self) -> list[AgeGroup]:
        return [age for age in self.ages if isinstance(age, AgeGroup)]

    def figures(self) -> Iterator[str]:
        """Yield a sample of the table's figures, which may prove its decimal mark."""
        return (text for one in self.series[:200] for text in one.run.texts)


@dataclass(frozen=True)
class Taken:
    """The series that a shape takes. `heads` is by a series' id; the `sexed` name a sex."""

    areas: Areas
    heads: dict[int, Head]
    sexed: list[Head]


class Parsed:
    """What does not depend on the area. Its table `needs_ages`, unless only totals are wanted."""

    def __init__(
        self,
        file: DataFile,
        options: ReadingOptions,
        needs_ages: bool = True,
        has_percentages: bool = False,
    ) -> None:
        self._has_percentages = has_percentages
        self.needs_ages = needs_ages
        self.file = file
        self.options = options
        self._taken: dict[tuple[Shape, frozenset[str]], Taken] = {}

    def serves(self, options: ReadingOptions) -> bool:
        """Say whether other options would find the same series."""
        keys = ("sheet", "range", "columns", "codes", "encoding")
        same = all(getattr(options, key) == getattr(self.options, key) for key in keys)
        return same and _dimensions_named(options) <= _dimensions_named(self.options)

    @cached_property
    def sheets(self) -> list[Sheet]:
        file, options = self.file, self.options
        individuals.check_format(file)
        sheets = read_workbook(file) if is_workbook(file) else [read_text(file, options.encoding)]
        if (asked := options.sheet) is not None:
            names = [sheet.name for sheet in sheets if sheet.name]
            sheets = [x for x in sheets if (x.name or "").strip().lower() == asked.lower()]
            if not sheets:
                remedy = suggest(asked, names) if names else _("Remove the key sheet.")
                cause = _('there is no sheet "{name}".', name=asked)
                raise InputError(Place(file.name), cause, remedy)
        if options.range:
            sheets = [preparing.cut(sheet, options.range) for sheet in sheets]
        sheets = [sheet for sheet in sheets if sheet.rows]
        if self._has_percentages:
            sheets = list(map(percentages.as_shares, sheets))
        if isinstance(options.columns, list):
            return [preparing.with_header(sheet, options.columns) for sheet in sheets]
        return preparing.renamed(sheets, options.columns) if options.columns else sheets

    @cached_property
    def holds_individuals(self) -> bool:
        return any(map(individuals.holds_individuals, self.sheets[:1]))

    @cached_property
    def _codes_of_ages(self) -> dict[str, dict[str, str]]:
        return {
            name: codes
            for name, codes in self.options.codes.items()
            if (words.is_age_head(name) or any(map(is_plainly_an_age, codes.values())))
            and any(preparing.find_head(sheet, name) for sheet in self.sheets)
        }

    def _layout(self, sheet: Sheet) -> Layout | None:
        if len(sheet.rows) * len(sheet.rows[0]) >= _LARGE and self.holds_individuals:
            raise individuals.not_tabulated(self.file.name)
        for name, codes in self._codes_of_ages.items():
            sheet = preparing.decoded(sheet, name, codes)
        if not self.needs_ages and ageless.lacks_ages(sheet):
            sheet = ageless.with_one_age(sheet)
        sheet = preparing.with_units(sheet)
        renamed = renamed_in(self.options)
        if (column := numbering(sheet)) is not None and (layout := read_across(sheet, renamed)):
            note = notice(NUMBERS_AS_CODES, column=sheet.letters(column))
            return replace(layout, notes=[note, *layout.notes])
        down = read_down(sheet, _dimensions_named(self.options), renamed)
        return down or read_across(sheet, renamed)

    @cached_property
    def found(self) -> Found:
        tables = [(sheet, layout) for sheet in self.sheets if (layout := self._layout(sheet))]
        if not tables:
            reasons = (reason for sheet in self.sheets for reason in why_no_table(sheet))
            raise next(reasons, no_table(self.file.name))
        notes = [note for sheet, _layout in tables for note in sheet.notes]
        if len(self.sheets) > 1:
            names = [f'"{sheet.name}"' for sheet, _layout in tables]
            notes.append(_("The figures were read from sheet {names}.", names=names))
        for sheet, layout in tables:
            notes += what_was_skipped(sheet, layout)
        runs = runs_of_sheets(tables, len(tables) > 1 and SHEET in _dimensions_named(self.options))
        if not (runs := [run for run in runs if preparing.IGNORE not in run.heads]):
            raise no_table(self.file.name)
        self._check_codes(runs)
        return Found(
            interpret(runs, self.options, notes),
            [row_text(sheet.rows[row]) for sheet, x in tables for row in x.skipped[:20]],
            tables[0][1].by_duration,
            notes,
        )

    def _check_codes(self, runs: list[Run]) -> None:
        if names := self.options.codes.keys() - self._codes_of_ages.keys():
            rows = (labels_of(run.keys) for run in runs)
            captions = {head: head for run in runs for head in run.heads[:-1]} | {HEAD: HEAD}
            known = Dimensions(self.file.name, [*rows, captions])
            for name in sorted(names):
                known.named(name, exactly=True)

    @cached_property
    def measures(self) -> list[str]:
        found = dict.fromkeys(series.measure for series in self.found.series)
        return [measure for measure in found if measure != words.DERIVED]

    @cached_property
    def dimensions(self) -> Dimensions:
        return Dimensions(self.file.name, (one.labels for one in self.found.series))

    @cached_property
    def likely_mark(self) -> Mark:
        """The decimal mark of a table of counts, for comparing areas that are not read."""
        cells = [(text, Place(self.file.name)) for text in self.found.figures()]
        try:
            return decimal_mark(cells, (), True, [])
        except InputError:
            return "."

    def taken(self, shape: Shape, summed: frozenset[str]) -> Taken:
        """The years of a `yearly` shape are kept apart, unless they are `summed`."""
        if (shape, summed) not in self._taken:
            series = self.found.series
            present = {one.measure for one in series}
            names = {next(filter(present.__contains__, x), x[0]): x[0] for x in shape.measures}
            chosen, heads = [], {}
            for one in (one for one in series if one.measure in names):
                year, kept = year_apart(one, summed) if shape.yearly else ("", one)
                sex: Sex = next((sex for sex in SEXES if sex == one.sex), "both")
                chosen.append(kept)
                heads[id(kept)] = Head(names[one.measure], sex, year)
            if present == {words.DERIVED} and not chosen:
                raise only_derived(self.file.name, (x.label for x in series))
            if not chosen:
                wanted = Head(shape.measures[0][0], "both" if shape.measures[0][0] else "male")
                raise missing_column(self.file.name, wanted.name, (x.label for x in series))
            sexed = [x for x in dict.fromkeys(heads.values()) if x.sex != "both" and not x.year]
            self._taken[shape, summed] = Taken(Areas(Place(self.file.name), chosen), heads, sexed)
        return self._taken[shape, summed]


def _dimensions_named(options: ReadingOptions) -> set[str]:
    return set(map(words.fold, (*options.where, *options.sum_over, *options.codes)))


def what_was_skipped(sheet: Sheet, layout: Layout) -> Iterator[Message]:
    if titles := sorted(set(layout.skipped) - set(layout.doubtful)):
        yield skipped_lines([sheet.lines[row] for row in titles])
    if layout.doubtful:
        lines = lines_of(sheet.lines[row] for row in layout.doubtful)
        yield notice(DOUBTFUL_ROWS, lines=lines)
    if ignored := [x for x in layout.ignored if preparing.IGNORE not in x.split(" / ")]:
        yield not_used(ignored)
    yield from layout.notes


def only_derived(file: str, labels: Iterable[str]) -> InputError:
    return InputError(
        Place(file),
        _("it has only rates or other derived figures: {names}.", names=quoted(labels, 4)),
        _(
            "Get the counts from the source or, of a life table, its lx or nqx. If a head was"
            " misunderstood, say what it is with columns."
        ),
    )
