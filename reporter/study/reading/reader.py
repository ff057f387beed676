"""Read a file for any kind of table and any area."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace

from reporter.demography.types import TWO_SEXES
from reporter.errors import InputError, Place
from reporter.messages import Message, _
from reporter.study.ages import InfantAge
from reporter.study.decoding import DataFile
from reporter.study.reading import causes
from reporter.study.reading.advice import advising, completed, no_table
from reporter.study.reading.by_age import ByAge, Shape
from reporter.study.reading.cells import words
from reporter.study.reading.cells.numbers import is_figure
from reporter.study.reading.grid.individuals import not_tabulated
from reporter.study.reading.layout.finding import several_sheets
from reporter.study.reading.layout.preparing import find_head
from reporter.study.reading.layout.runs import Label
from reporter.study.reading.parsed import Parsed
from reporter.study.reading.records import Records, read_records
from reporter.study.reading.selection import years_added
from reporter.study.reading.selection.areas import Areas, label_under
from reporter.study.reading.selection.choice import Addends, Choice
from reporter.study.reading.selection.dimensions import Request
from reporter.study.reading.selection.series import Series
from reporter.study.reading.tidying.tidier import Tidier
from reporter.study.reading.wording import (
    SEX_FROM_TITLE,
    Treatment,
    condensed,
    echo,
    not_read,
    not_used,
    notice,
    quoted,
)
from reporter.study.schema import DataEntry, ReadingOptions


class Reader:
    """`notes` gathers what was inferred or set aside on the way to the tables read."""

    def __init__(self, file: DataFile, options: ReadingOptions | None = None) -> None:
        self._parsed = Parsed(file, options or ReadingOptions())
        self._options = self._parsed.options
        self._within: tuple[str, str] | None = None
        self._read_so_far: list[ByAge] = []
        self._by_cause: causes.ByCause | None = None
        self.has_read_only_counts = True
        self._notes: list[Message] = []
        self._used: dict[str, bool] = {}
        self._seen: list[Series] = []
        self._read_series: list[Series] = []

    @property
    def file(self) -> str:
        return self._parsed.file.name

    @property
    def parsed(self) -> Parsed:
        """For a kind of table that reads the sheets its own way, and then has notes to `tell`."""
        return self._parsed

    def do_without_ages(self) -> None:
        """From now on, read figures that come with no ages as those of all ages together."""
        if self._parsed.needs_ages:
            self._parsed = Parsed(self._parsed.file, self._options, needs_ages=False)

    def take_percentages(self) -> None:
        """From now on, read a cell like `2.5%` as the share that it stands for."""
        self._parsed = Parsed(self._parsed.file, self._options, has_percentages=True)

    def check_years(self) -> None:
        """Set the `years` of a table of events against the calendar years that were read."""
        if isinstance(self._options, DataEntry):
            dimensions, request = self._parsed.found.dimensions, self._request()
            added = years_added.find(dimensions, request, self._read_series)
            self._notes += years_added.check(self.file, added, self._options.years)

    def tell(self, notes: Sequence[Message]) -> None:
        self._notes += notes

    @property
    def notes(self) -> list[Message]:
        notes = list(self._notes)
        if unused := [label for label, used in self._used.items() if not used]:
            notes.append(not_used(unused))
        unread: dict[str | None, list[int]] = {}
        for sheet, line, *_rest in _rows(self._seen) - _rows(self._read_series):
            unread.setdefault(sheet, []).append(line)
        for sheet in sorted(unread, key=str):
            notes.append(not_read(unread[sheet], sheet if len(self._parsed.sheets) > 1 else None))
        return [completed(note, self._options) for note in condensed(notes)]

    @property
    def measures(self) -> list[str]:
        with self._advising():
            return self._parsed.found.measures

    @property
    def dimensions(self) -> dict[str, list[str]]:
        """The labels of each dimension that has several."""
        found = self._parsed.found.dimensions.labels.items()
        return {name: [x or "total" for x in labels] for name, labels in found if len(labels) > 1}

    @property
    def label_heads(self) -> list[str]:
        """The heads of the columns that tell areas apart."""
        return [label.dimension for label in self._parsed.found.series[0].area if label.headed]

    def areas_by(self, head: str, names: str | None) -> dict[str, str]:
        """Return the labels under a head, each with its label under `names`, or else itself."""
        with self._advising():
            series = (x for x in self._parsed.found.series if x.sex or x.measure or head)
            areas = Areas(Place(self.file), series)
            if self._options.where and areas.series:
                areas = areas.narrowed(self._request().kept, ())
        labels = ((label_under(x, head), names and label_under(x, names)) for x in areas.series)
        found = {label: name or label for label, name in labels if label}
        return found if head or len(found) > 1 else {}

    def for_area(self, head: str, label: str, options: ReadingOptions) -> "Reader":
        """Return a reader of the rows that have a label, which shares the parsed file."""
        other = Reader(self._parsed.file, options)
        other._within = head, label
        if self._parsed.serves(options):
            other._parsed = self._parsed
        return other

    def everything_read(self) -> ByAge | causes.ByCause:
        if self._by_cause:
            return self._by_cause
        first, *others = self._read_so_far
        if any(other.groups != first.groups for other in others):
            cause = _("the columns have no age in common.")
            raise InputError(Place(self.file), cause, _("Give each question its own file."))
        columns = {head: x for table in self._read_so_far for head, x in table.columns.items()}
        return replace(first, columns=columns)

    @property
    def holds_fractions(self) -> bool:
        """Whether the figures look like proportions or ratios: most are nought point something."""
        series = self._parsed.found.series
        own = [one for one in series if one.measure != words.DERIVED] or series
        texts = [text for one in own[:200] for text in one.run.texts if is_figure(text)]
        return 2 * sum(text.startswith(("0.", "0,", ".")) for text in texts) > len(texts)

    @property
    def holds_only_infants(self) -> bool:
        found = self._parsed.found
        in_days = any(isinstance(age, InfantAge) for age in found.ages)
        return in_days and all(group.end == 1 for group in found.groups)

    def has_heads(self, *names: str) -> bool:
        """Say whether any of the names heads a column."""
        return any(find_head(sheet, name) for sheet in self._parsed.sheets for name in names)

    def each_area(self, shape: Shape) -> dict[str, ByAge]:
        with self._choosing(shape) as choice:
            areas, tidier = choice.left(), Tidier(choice)
            return {areas.name(x): self._read(tidier, [[y]]) for x, y in areas.series.items()}

    def by_age(self, shape: Shape) -> ByAge:
        with self._choosing(shape) as choice:
            self._read_so_far.append(self._read(Tidier(choice), choice.addends()))
        return self._read_so_far[-1]

    @property
    def period_offset(self) -> float:
        return self._options.period_offset if isinstance(self._options, DataEntry) else 0.0

    def labels_left(self, shape: Shape) -> dict[str, list[str]]:
        """Return the labels that `where` leaves in each dimension that is not to be added over."""
        with self._choosing(shape) as choice:
            areas = choice.left()
        found: dict[str, list[str]] = {}
        for label in dict.fromkeys(label for area in areas.series for label in area):
            found.setdefault(label.dimension, []).append(label.text)
        return {name: labels for name, labels in found.items() if name not in choice.summed}

    def by_year(self, shape: Shape, dimension: str, years: Mapping[str, str]) -> dict[str, ByAge]:
        """Read a table for each label of a dimension. `years` has their names in a tidy file."""
        tables, earlier = {}, len(self._notes)
        with self._choosing(shape) as choice:
            tidier = Tidier(choice)
            for label, year in years.items():
                table = tables[label] = self._read(tidier, choice.addends(Label(dimension, label)))
                columns = {head._replace(year=year): x for head, x in table.columns.items()}
                self._read_so_far.append(replace(table, columns=columns))
        self._notes[earlier:] = _with_counts_added(self._notes[earlier:])
        return tables

    def by_cause(self) -> causes.ByCause:
        with self._choosing(causes.SHAPE) as choice:
            self._by_cause = causes.read_causes(choice, self._read)
        return self._by_cause

    def records(self, only: Collection[str] = ()) -> Records:
        """Read a plain table, whose figures may be in `only` some columns."""
        self._refuse_outside_keys()
        sheets = [x for x in self._parsed.sheets if any(any(map(is_figure, row)) for row in x.rows)]
        if len(sheets) > 1:
            raise several_sheets(sheets)
        if not sheets:
            raise no_table(self.file)
        return read_records(sheets[0], self._options, only, self._notes)

    @contextmanager
    def _advising(self) -> Iterator[None]:
        """Complete what a refusal offers. For individual records, the remedy is always the same."""
        individuals = self._parsed.holds_individuals
        try:
            with advising(self._options):
                yield
        except InputError:
            if individuals:
                raise not_tabulated(self.file) from None
            raise

    def _refuse_outside_keys(self) -> None:
        for key in (key for key in ("sex", "variant") if getattr(self._options, key)):
            raise InputError(
                Place(self.file),
                _("{key} is only for the life tables and series that a study quotes.", key=key),
                _("Remove it, and choose the rows with where, or name a column with columns."),
            )

    def _request(self) -> Request:
        return self._parsed.found.dimensions.request(self._options)

    @contextmanager
    def _choosing(self, shape: Shape) -> Iterator[Choice]:
        with self._advising():
            self._refuse_outside_keys()
            found = self._parsed.found
            choice = Choice(found, shape, self._options, self._within, self._notes)
            self._seen = choice.around.every if self._within else found.series
            self._notes += found.notes
            for name, labels in choice.request.kept.items():
                shown = quoted(x or "total" for x in sorted(labels))
                note = _('Chosen under "{name}": {labels}.', name=name, labels=shown)
                self._notes.append(echo(note))
            yield choice

    def _read(self, tidier: Tidier, sums: Sequence[Addends]) -> ByAge:
        used = [one for areas in sums for series in areas for one in series]
        if all(one.sex == "unknown" for one in used):
            raise no_table(self.file)
        self.has_read_only_counts &= tidier.shape.counts
        self._read_series += used
        self._tell_of_columns(used, tidier.shape)
        return tidier.table(sums)

    def _tell_of_columns(self, used: list[Series], shape: Shape) -> None:
        heads, sheet = {series.run.heads for series in used}, used[0].run.sheet
        for other in self._parsed.found.columns:
            if other.run.heads not in heads and other.run.sheet is sheet:
                self._used.setdefault(other.label, False)
        self._used |= dict.fromkeys((series.label for series in used), True)
        for series in used:
            if series.sex in ("male", "female") and not words.meaning(series.label).sex:
                titles = [x for x in series.run.titles if words.meaning(x).sex]
                self._notes += [notice(SEX_FROM_TITLE, text=x) for x in titles]
        if not shape.sexless and not any(
            x.sex or x.measure or words.is_whole(x.label) for x in used
        ):
            self._notes.append(_("No sex is named, so the figures were taken as of both."))


def _with_counts_added(notes: Sequence[Message]) -> list[Message]:
    """Tell how many were left out or prorated in all the years, and not in each."""
    added: dict[object, Message] = {}
    for position, note in enumerate(notes):
        count = note.values.get("count")
        if not (isinstance(note, Treatment) and isinstance(count, int | float)):
            added[position] = note
            continue
        key = (
            note.template,
            re.sub(r"[\d_ /-]+$|^[\d_ /-]+", "", str(note.values.get("column", ""))),
        )
        before = added[key].values["count"] if key in added else 0
        assert isinstance(before, int | float)
        added[key] = replace(
            note, values={**note.values, "count": before + count, "column": key[1] or "total"}
        )
    return list(added.values())


def _rows(series: Sequence[Series]) -> set[tuple[str | None, int, str, str | None]]:
    """Panels side by side share their lines, so age and sex tell their figures apart."""
    sexed = ((one.run, one.sex if one.sex in TWO_SEXES else None) for one in series)
    runs = {(id(run.rows), sex): (run, sex) for run, own in sexed for sex in (own, None)}
    return {
        (run.sheet.name, run.sheet.lines[row], age, sex)
        for run, sex in runs.values()
        for row, age in zip(run.rows, run.ages, strict=True)
    }
