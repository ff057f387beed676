"""One file, parsed once."""

from dataclasses import dataclass, replace
from functools import cached_property

from reporter.demography.types import SEXES, Sex
from reporter.errors import InputError, Place, suggest
from reporter.messages import Message, _
from reporter.study.decoding import DataFile
from reporter.study.reading import words
from reporter.study.reading.across import read_across
from reporter.study.reading.areas import Areas
from reporter.study.reading.by_age import Head, Shape, missing_column
from reporter.study.reading.down import read_down
from reporter.study.reading.layout import Layout, row_text
from reporter.study.reading.numbers import is_figure
from reporter.study.reading.records import no_table, skipped_lines
from reporter.study.reading.series import Series, interpret, year_apart
from reporter.study.reading.sheet import Sheet
from reporter.study.reading.text import read_text
from reporter.study.reading.workbook import is_workbook, read_workbook
from reporter.study.schema import ReadingOptions

_IGNORE = "ignore"


@dataclass(frozen=True)
class Found:
    series: list[Series]
    titles: list[str]
    by_duration: bool
    notes: list[Message]


class Parsed:
    """What does not depend on the area."""

    def __init__(self, file: DataFile, options: ReadingOptions) -> None:
        self.file = file
        self.options = options
        self.notes: list[Message] = []
        self._areas: dict[Shape, tuple[Areas, dict[int, Head]]] = {}

    @cached_property
    def sheets(self) -> list[Sheet]:
        file, asked = self.file, self.options.sheet
        if is_workbook(file):
            sheets = read_workbook(file)
        else:
            sheets = [read_text(file, self.options.encoding, self.notes)]
        if asked is not None:
            names = [sheet.name for sheet in sheets if sheet.name]
            sheets = [x for x in sheets if (x.name or "").strip().lower() == asked.lower()]
            if not sheets:
                remedy = suggest(asked, names) if names else _("Remove the key sheet.")
                raise InputError(
                    Place(file.name), _('there is no sheet "{name}".', name=asked), remedy
                )
        return self._renamed([sheet for sheet in sheets if sheet.rows])

    def _renamed(self, sheets: list[Sheet]) -> list[Sheet]:
        columns = self.options.columns
        if isinstance(columns, list):
            return [_with_header(sheet, columns) for sheet in sheets]
        if not columns:
            return sheets
        texts = {text for sheet in sheets for row in sheet.rows for text in row}
        labels = [text for text in texts if text and not is_figure(text)]
        names: dict[str, str] = {}
        for old, new in columns.items():
            same = [text for text in labels if words.unmarked(text).lower() == old.lower()]
            if not same and old not in texts:
                cause = _('columns names "{name}", which the table does not have.', name=old)
                heads = [
                    x for sheet in sheets for row in sheet.rows[:3] for x in row if x in labels
                ]
                raise InputError(Place(self.file.name), cause, suggest(old, heads[:12]))
            names |= dict.fromkeys(same, new)
        return [
            replace(sheet, rows=[tuple(map(names.get, row, row)) for row in sheet.rows])
            for sheet in sheets
        ]

    @cached_property
    def found(self) -> Found:
        tables = [(x, layout) for x in self.sheets if (layout := read_down(x) or read_across(x))]
        if not tables:
            raise no_table(self.file.name)
        notes: list[Message] = []
        if len(tables) > 1:
            tables = self._one_sheet_a_sex(tables)
        if len(self.sheets) > 1:
            names = [f'"{sheet.name}"' for sheet, _layout in tables]
            notes.append(_("The figures were read from sheet {names}.", names=names))
        notes += [skipped_lines(sheet, x.skipped) for sheet, x in tables if x.skipped]
        notes += [not_used(layout.ignored) for _sheet, layout in tables if layout.ignored]
        runs = [x for _sheet, layout in tables for x in layout.runs if _IGNORE not in x.heads]
        columns = self.options.columns
        return Found(
            interpret(runs, columns if isinstance(columns, dict) else {}, notes),
            [row_text(sheet.rows[row]) for sheet, x in tables for row in x.skipped[:20]],
            tables[0][1].by_duration,
            notes,
        )

    def _one_sheet_a_sex(self, tables: list[tuple[Sheet, Layout]]) -> list[tuple[Sheet, Layout]]:
        names = [sheet.name or "" for sheet, _layout in tables]
        if any(words.meaning(name).rest for name in names):
            raise self.several_sheets(names)
        return [
            (sheet, replace(x, runs=[replace(run, titles=(name,)) for run in x.runs]))
            for name, (sheet, x) in zip(names, tables, strict=True)
        ]

    @cached_property
    def measures(self) -> list[str]:
        found = dict.fromkeys(series.measure for series in self.found.series)
        return [measure for measure in found if measure != words.DERIVED]

    def several_sheets(self, names: list[str]) -> InputError:
        return InputError(
            Place(self.file.name),
            _("sheets {names} all hold tables.", names=[f'"{name}"' for name in names[:12]]),
            _('Choose one: sheet = "{name}".', name=names[0]),
        )

    def areas(self, shape: Shape) -> tuple[Areas, dict[int, Head]]:
        """Return the areas of the series that a shape takes, and each one's head by its id."""
        if shape not in self._areas:
            series = self.found.series
            present = {one.measure for one in series}
            taken = {
                next(filter(present.__contains__, names), names[0]): names[0]
                for names in shape.measures
            }
            chosen, heads = [], {}
            for one in (one for one in series if one.measure in taken):
                year, kept = year_apart(one) if shape.yearly else ("", one)
                sex: Sex = next((sex for sex in SEXES if sex == one.sex), "both")
                chosen.append(kept)
                heads[id(kept)] = Head(taken[one.measure], sex, year)
            if not chosen:
                wanted = Head(shape.measures[0][0], "both" if shape.measures[0][0] else "male")
                raise missing_column(self.file.name, wanted.name, (x.label for x in series))
            self._areas[shape] = Areas(Place(self.file.name), chosen), heads
        return self._areas[shape]


def not_used(labels: list[str]) -> Message:
    names = [f'"{label}"' for label in dict.fromkeys(labels)]
    return _("Not used: {names}.", names=names if len(names) < 9 else [*names[:7], "…"])


def _with_header(sheet: Sheet, names: list[str]) -> Sheet:
    """Put the study's names for the columns in place of all that stands above the figures."""
    first = next((n for n, row in enumerate(sheet.rows) if any(map(is_figure, row[1:]))), 0)
    width = len(sheet.rows[0])
    header = tuple([*names, *[_IGNORE] * width][:width])
    lines = [max(sheet.lines[first] - 1, 1), *sheet.lines[first:]]
    return replace(sheet, lines=lines, rows=[header, *sheet.rows[first:]])
