"""One file, parsed once, and then read for any kind of table and any area."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

from reporter.demography.types import SEXES, Sex
from reporter.errors import InputError, Place, suggest
from reporter.messages import Message, _
from reporter.study.decoding import DataFile
from reporter.study.reading import words
from reporter.study.reading.across import read_across
from reporter.study.reading.areas import Areas
from reporter.study.reading.by_age import ByAge, Head, Shape, missing_column
from reporter.study.reading.down import read_down
from reporter.study.reading.layout import Layout, row_text
from reporter.study.reading.numbers import is_figure
from reporter.study.reading.records import Records, no_table, read_records, skipped_lines
from reporter.study.reading.series import Area, Series, interpret, year_apart
from reporter.study.reading.sheet import Sheet
from reporter.study.reading.text import read_text
from reporter.study.reading.tidy import Chosen, Tidier
from reporter.study.reading.workbook import is_workbook, read_workbook
from reporter.study.schema import ReadingOptions

_IGNORE = "ignore"


@dataclass(frozen=True)
class _Found:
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
    def found(self) -> _Found:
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
        notes += [_unused(layout.ignored) for _sheet, layout in tables if layout.ignored]
        runs = [x for _sheet, layout in tables for x in layout.runs if _IGNORE not in x.heads]
        columns = self.options.columns
        return _Found(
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


class Reader:
    """`notes` gathers what was inferred or set aside on the way to the tables read."""

    def __init__(self, file: DataFile, options: ReadingOptions | None = None) -> None:
        self._parsed = Parsed(file, options or ReadingOptions())
        self._area: Sequence[str] = self._parsed.options.area
        self._notes: list[Message] = []
        self._used: dict[str, bool] = {}

    @property
    def file(self) -> str:
        return self._parsed.file.name

    @property
    def notes(self) -> list[Message]:
        unused = [label for label, used in self._used.items() if not used]
        notes = (*self._parsed.notes, *self._notes, *([_unused(unused)] if unused else []))
        return list({note.text(): note for note in notes}.values())

    @property
    def measures(self) -> list[str]:
        found = dict.fromkeys(series.measure for series in self._parsed.found.series)
        return [measure for measure in found if measure != words.DERIVED]

    def for_area(self, *names: str) -> "Reader":
        """Return a reader of other areas, which shares the parsed file."""
        other = Reader(self._parsed.file)
        other._parsed, other._area = self._parsed, names
        return other

    @property
    def holds_fractions(self) -> bool:
        """Whether the figures look like proportions or ratios: most are nought point something."""
        texts = list(filter(is_figure, self._other_figures()))
        return 2 * sum(text.startswith(("0.", "0,", ".")) for text in texts) > len(texts)

    def each_area(self, shape: Shape) -> dict[str, ByAge]:
        areas = self._parsed.areas(shape)[0]
        return {areas.name(area): self._read(shape, [area]) for area in areas.series}

    def by_age(self, shape: Shape) -> ByAge:
        return self._read(shape, self._parsed.areas(shape)[0].choose(self._area, self._notes))

    def _read(self, shape: Shape, chosen_areas: Sequence[Area]) -> ByAge:
        found, (areas, heads) = self._parsed.found, self._parsed.areas(shape)
        self._notes += found.notes
        picked = [areas.series[area] for area in chosen_areas]
        chosen: list[Chosen] = [
            [(heads[id(x)], x.sex == "unknown", x) for x in series] for series in picked
        ]
        if all(unknown for _head, unknown, _series in chosen[0]):
            raise no_table(self.file)
        self._tell_of_columns(picked[0])
        tidier = Tidier(
            self.file, shape, self._parsed.options, found.titles, self._other_figures(), self._notes
        )
        return replace(tidier.table(chosen), by_duration=found.by_duration)

    def records(self, whole: bool = False, only: Collection[str] = ()) -> Records:
        """Read a plain table of counts, if `whole`. Its figures may be in `only` some columns."""
        sheets = [x for x in self._parsed.sheets if any(any(map(is_figure, row)) for row in x.rows)]
        if len(sheets) > 1:
            raise self._parsed.several_sheets([sheet.name or "" for sheet in sheets])
        if not sheets:
            raise no_table(self.file)
        return read_records(sheets[0], self._parsed.options.decimal, whole, only, self._notes)

    def note(self, message: Message) -> None:
        self._notes.append(message)

    def _tell_of_columns(self, used: list[Series]) -> None:
        runs, first = {id(series.run) for series in used}, used[0].run
        beside = (x for x in islice(self._parsed.found.series, 500) if id(x.run) not in runs)
        heads = {series.run.heads for series in used}
        for other in (x for x in beside if x.run.heads not in heads and x.run.sheet is first.sheet):
            self._used.setdefault(other.label, False)
        self._used |= dict.fromkeys((series.label for series in used), True)
        for series in used:
            if series.sex in ("male", "female") and not words.meaning(series.label).sex:
                titles = [x for x in series.run.titles if words.meaning(x).sex]
                self._notes += [_('The sex was taken from "{text}".', text=x) for x in titles]
        if not any(x.sex or x.measure or words.is_whole(x.label) for x in used):
            self._notes.append(_("No sex is named, so the figures were taken as of both."))

    def _other_figures(self) -> Iterator[str]:
        return (text for x in self._parsed.found.series[:200] for text in x.run.texts)


def _unused(labels: list[str]) -> Message:
    names = [f'"{label}"' for label in dict.fromkeys(labels)]
    return _("Not used: {names}.", names=names if len(names) < 9 else [*names[:7], "…"])


def _with_header(sheet: Sheet, names: list[str]) -> Sheet:
    """Put the study's names for the columns in place of all that stands above the figures."""
    first = next((n for n, row in enumerate(sheet.rows) if any(map(is_figure, row[1:]))), 0)
    width = len(sheet.rows[0])
    header = tuple([*names, *[_IGNORE] * width][:width])
    lines = [max(sheet.lines[first] - 1, 1), *sheet.lines[first:]]
    return replace(sheet, lines=lines, rows=[header, *sheet.rows[first:]])
