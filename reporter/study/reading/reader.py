"""Read a file for any kind of table and any area."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice

from reporter.demography.types import TWO_SEXES
from reporter.errors import InputError, Place
from reporter.messages import Message, _
from reporter.study.ages import InfantAge
from reporter.study.decoding import DataFile
from reporter.study.reading import causes
from reporter.study.reading.advice import cannot_add, no_table
from reporter.study.reading.by_age import ByAge, Shape
from reporter.study.reading.cells import words
from reporter.study.reading.cells.numbers import is_figure
from reporter.study.reading.grid.individuals import not_tabulated
from reporter.study.reading.layout.preparing import find_head
from reporter.study.reading.layout.runs import Label
from reporter.study.reading.layout.sheets import several_sheets
from reporter.study.reading.notices import SEX_FROM_TITLE, not_read, not_used, notice
from reporter.study.reading.parsed import Parsed, Taken
from reporter.study.reading.records import Records, read_records
from reporter.study.reading.selection import years_added
from reporter.study.reading.selection.areas import Areas, label_under, may_count_twice
from reporter.study.reading.selection.dimensions import Request
from reporter.study.reading.selection.series import Area, Series
from reporter.study.reading.selection.sums import Sums
from reporter.study.reading.tidying.tidier import Tidier
from reporter.study.reading.wording import Treatment, condensed, echo, quoted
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
            dimensions, request = self._parsed.dimensions, self._request()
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
        return condensed(notes)

    @property
    def measures(self) -> list[str]:
        with self._pointing_to_tabulate():
            return self._parsed.measures

    @property
    def dimensions(self) -> dict[str, list[str]]:
        """The labels of each dimension that has several."""
        found = self._parsed.dimensions.labels.items()
        return {name: [x or "total" for x in labels] for name, labels in found if len(labels) > 1}

    @property
    def label_heads(self) -> list[str]:
        """The heads of the columns that tell areas apart."""
        return [label.dimension for label in self._parsed.found.series[0].area if label.headed]

    def areas_by(self, head: str, names: str | None) -> dict[str, str]:
        """Return the labels under a head, each with its label under `names`, or else itself."""
        with self._pointing_to_tabulate():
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
        with self._pointing_to_tabulate():
            taken, _around, areas = self._narrowed(shape, frozenset())
            return {areas.name(x): self._read(shape, taken, [[y]]) for x, y in areas.series.items()}

    def by_age(self, shape: Shape) -> ByAge:
        with self._pointing_to_tabulate():
            self._read_so_far.append(self._chosen(shape))
        return self._read_so_far[-1]

    @property
    def period_offset(self) -> float:
        return self._options.period_offset if isinstance(self._options, DataEntry) else 0.0

    def labels_left(self, shape: Shape) -> dict[str, list[str]]:
        """Return the labels that `where` leaves in each dimension that is not to be added over."""
        with self._pointing_to_tabulate():
            _taken, _around, areas = self._narrowed(shape, frozenset())
        summed = set(map(self._parsed.dimensions.named, self._options.sum_over))
        found: dict[str, list[str]] = {}
        for label in dict.fromkeys(label for area in areas.series for label in area):
            found.setdefault(label.dimension, []).append(label.text)
        return {name: labels for name, labels in found.items() if name not in summed}

    def by_year(self, shape: Shape, dimension: str, years: Mapping[str, str]) -> dict[str, ByAge]:
        """Read a table for each label of a dimension. `years` has their names in a tidy file."""
        tables, earlier = {}, len(self._notes)
        with self._pointing_to_tabulate():
            for label, year in years.items():
                table = tables[label] = self._chosen(shape, Label(dimension, label))
                columns = {head._replace(year=year): x for head, x in table.columns.items()}
                self._read_so_far.append(replace(table, columns=columns))
        self._notes[earlier:] = _with_counts_added(self._notes[earlier:])
        return tables

    def by_cause(self) -> causes.ByCause:
        """Read a table of deaths for each cause. That of all causes is only checked."""
        with self._pointing_to_tabulate():
            taken, around, areas = self._narrowed(causes.SHAPE, frozenset())
            options, request = self._options, self._request()
            left = [one for own in areas.series.values() for one in own]
            labels = causes.CauseLabels.find(
                self.file, left, request.summed, options.area, self._notes
            )
            areas = around.narrowed(request.kept, request.summed | labels.dimensions)
            chosen = areas.choose(self._areas_named(taken), options, True, self._notes)
            series = [one for area in chosen for one in areas.series[area]]
            total, parts = labels.split(self.file, series, self._sums(around), options)

            def read(own: list[list[Series]], taken: Taken) -> ByAge:
                return causes.as_deaths(self._read(causes.SHAPE, taken, [own]), own[0][0].measure)

            tables = {name: read(own, taken) for name, own in parts.items()}
            absent = labels.absent(self._parsed.dimensions, request.kept, series)
            self._by_cause = causes.ByCause.of(tables, absent, self._notes)
            if total and options.totals == "check":
                # The total of causes by sex need not be by sex itself.
                self._by_cause.check(read(total, replace(taken, sexed=[])), options)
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
    def _pointing_to_tabulate(self) -> Iterator[None]:
        """Whatever goes wrong with a file of individual records, the remedy is the same."""
        individuals = self._parsed.holds_individuals
        try:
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
        if self._options.where or self._options.sum_over:
            return self._parsed.dimensions.request(self._options)
        return Request({}, frozenset())

    def _narrowed(self, shape: Shape, summed: frozenset[str]) -> tuple[Taken, Areas, Areas]:
        """Return all the areas, or those within the one of a series, and what `where` leaves."""
        self._refuse_outside_keys()
        if self._options.sum_over and not shape.counts:
            raise cannot_add(self.file)
        asked = frozenset(self._parsed.dimensions.named(x) for x in self._options.sum_over)
        taken = self._parsed.taken(shape, asked if shape.yearly else frozenset())
        areas = taken.areas.within(*self._within) if self._within else taken.areas
        own = [one for series in areas.series.values() for one in series] if self._within else None
        self._seen = own or self._parsed.found.series
        return taken, areas, areas.narrowed(self._request().kept, summed)

    def _chosen(self, shape: Shape, year: Label | None = None) -> ByAge:
        options, notes = self._options, self._notes
        summed = self._request().summed if shape.counts else frozenset()
        taken, around, areas = self._narrowed(shape, summed)
        if year:
            around = around.narrowed({year.dimension: [year.text]}, ())
            areas = around.narrowed(self._request().kept, summed)
        names = self._areas_named(taken)

        def find_total(rivals: list[Area]) -> Label | None:
            names = self._parsed.dimensions.labels if shape.counts else ()
            return self._sums(areas).sum_of_the_rest(rivals, names)

        chosen = areas.choose(names, options, shape.counts, notes, find_total)
        kept = self._request().kept
        for area in chosen if summed and not names else ():
            if areas.lacks_labels(area, kept) or self._sums(areas).is_merely_blank(area):
                raise areas.undecided(list(areas.series), options, adding=True)
        if not shape.counts or len(around.series) == 1:
            return self._read(shape, taken, [[areas.series[area]] for area in chosen])
        sums, picked = self._sums(around), []
        unlisted = [
            x for x in map(self._parsed.dimensions.named, options.sum_over) if x not in kept
        ]
        for area in chosen:
            parts = Areas(Place(self.file), areas.series[area])
            addends = sums.addends(list(parts.series), unlisted)
            if total := sums.sum_of_the_rest(addends, unlisted):
                raise may_count_twice(self.file, total, options)
            if len(addends) > 1:
                shown = quoted(map(parts.name, addends), 5)
                notes.append(echo(_("The figures of {names} were added up.", names=shown)))
            elif options.totals == "check":
                sums.check(addends[0])
            picked.append([parts.series[addend] for addend in addends])
        return self._read(shape, taken, picked)

    def _areas_named(self, taken: Taken) -> list[str]:
        """In a series, the study's own choice may be of that same column, such as its total."""
        within = self._within
        return [x for x in self._options.area if not (within and taken.areas.has(within[0], x))]

    def _sums(self, areas: Areas) -> Sums:
        mark = self._options.decimal or self._parsed.likely_mark
        return Sums(areas.series, self._parsed.dimensions, mark, self._notes)

    def _read(self, shape: Shape, taken: Taken, sums: Sequence[Sequence[list[Series]]]) -> ByAge:
        found = self._parsed.found
        self.has_read_only_counts &= shape.counts
        self._notes += found.notes
        used = [one for areas in sums for series in areas for one in series]
        if all(one.sex == "unknown" for one in used):
            raise no_table(self.file)
        self._read_series += used
        self._tell_of_columns(used, shape)
        for name, labels in self._request().kept.items():
            shown = quoted(x or "total" for x in sorted(labels))
            note = _('Chosen under "{name}": {labels}.', name=name, labels=shown)
            self._notes.append(echo(note))
        tidier = Tidier(
            self.file, shape, self._options, found, taken.heads, taken.sexed, self._notes
        )
        return tidier.table(sums)

    def _tell_of_columns(self, used: list[Series], shape: Shape) -> None:
        heads, sheet = {series.run.heads for series in used}, used[0].run.sheet
        for other in islice(self._parsed.found.series, 500):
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
