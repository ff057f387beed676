"""One file, parsed once."""

from functools import cached_property

from reporter.errors import InputError, Place, suggest
from reporter.messages import _
from reporter.study.decoding import DataFile
from reporter.study.marks import MARK
from reporter.study.reading.advice import advising, no_table
from reporter.study.reading.cells import words
from reporter.study.reading.cells.ages import is_plainly_an_age
from reporter.study.reading.grid import individuals
from reporter.study.reading.grid.indents import Indents
from reporter.study.reading.grid.sheet import Sheet
from reporter.study.reading.grid.text import read_text
from reporter.study.reading.grid.workbook import is_workbook, read_workbook
from reporter.study.reading.layout import ageless, preparing
from reporter.study.reading.layout.finding import SHEET, layout_of, runs_in
from reporter.study.reading.layout.runs import Layout, Run, row_text
from reporter.study.reading.layout.unread import why_no_table
from reporter.study.reading.selection.dimensions import Dimensions
from reporter.study.reading.selection.found import Found
from reporter.study.reading.selection.series import (
    HEAD,
    interpret,
    labels_of,
)
from reporter.study.reading.wording import quoted
from reporter.study.schema import ReadingOptions

# With this many cells, records are told at once: looking for a table in them would take long.
_LARGE = 1_000_000


class Parsed:
    """What does not depend on the area. Its table `needs_ages`, unless only totals are wanted.

    `cells` counts those of the whole file, once it has been read.
    """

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
        self.cells = 0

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
        self.cells = sum(len(row) for sheet in sheets for row in sheet.rows)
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
            sheets = list(map(preparing.as_shares, sheets))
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
        return layout_of(preparing.with_units(sheet), _dimensions_named(self.options))

    @cached_property
    def found(self) -> Found:
        with advising(self.options):
            return self._find()

    def _find(self) -> Found:
        for name, codes in self.options.codes.items():
            if unfilled := [code for code, new in codes.items() if new == MARK]:
                cause = _(
                    'codes does not say what {labels} stand for under "{name}".',
                    labels=quoted(unfilled, 4),
                    name=name,
                )
                remedy = _('Look them up in the source, and replace each "{mark}".', mark=MARK)
                raise InputError(Place(self.file.name), cause, remedy)
        tables = [(sheet, layout) for sheet in self.sheets if (layout := self._layout(sheet))]
        if not tables:
            reasons = (reason for sheet in self.sheets for reason in why_no_table(sheet))
            raise next(reasons, no_table(self.file.name))
        notes = []
        if len(self.sheets) > 1:
            names = [f'"{sheet.name}"' for sheet, _layout in tables]
            notes.append(_("The figures were read from sheet {names}.", names=names))
        if not (runs := runs_in(tables, notes, SHEET in _dimensions_named(self.options))):
            raise no_table(self.file.name)
        self._check_codes(runs)
        return Found(
            self.file.name,
            interpret(runs, self.options, notes),
            [row_text(sheet.rows[row]) for sheet, x in tables for row in x.skipped[:20]],
            tables[0][1].by_duration,
            notes,
            Indents(self.file, self.options.encoding),
        )

    def _check_codes(self, runs: list[Run]) -> None:
        if names := self.options.codes.keys() - self._codes_of_ages.keys():
            rows = (labels_of(run.keys) for run in runs)
            captions = {head: head for run in runs for head in run.heads[:-1]} | {HEAD: HEAD}
            known = Dimensions(self.file.name, [*rows, captions])
            for name in sorted(names):
                known.named(name, exactly=True)


def _dimensions_named(options: ReadingOptions) -> set[str]:
    return set(map(words.fold, (*options.where, *options.sum_over, *options.codes)))
