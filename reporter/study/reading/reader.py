"""Read a file for any kind of table and any area."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from reporter.errors import InputError, Place
from reporter.messages import Message, _
from reporter.study.decoding import DataFile
from reporter.study.reading import words
from reporter.study.reading.areas import label_under
from reporter.study.reading.by_age import ByAge, Shape
from reporter.study.reading.numbers import is_figure
from reporter.study.reading.parsed import Parsed, not_used
from reporter.study.reading.records import Records, no_table, read_records
from reporter.study.reading.series import Area, Series
from reporter.study.reading.tidy import Chosen, Tidier
from reporter.study.schema import ReadingOptions


class Reader:
    """`notes` gathers what was inferred or set aside on the way to the tables read."""

    def __init__(self, file: DataFile, options: ReadingOptions | None = None) -> None:
        self._parsed = Parsed(file, options or ReadingOptions())
        self._options = self._parsed.options
        self._within: tuple[str, str] | None = None
        self._read_so_far: list[ByAge] = []
        self._notes: list[Message] = []
        self._used: dict[str, bool] = {}

    @property
    def file(self) -> str:
        return self._parsed.file.name

    @property
    def notes(self) -> list[Message]:
        unused = [label for label, used in self._used.items() if not used]
        notes = (*self._parsed.notes, *self._notes, *([not_used(unused)] if unused else []))
        return list({note.text(): note for note in notes}.values())

    @property
    def measures(self) -> list[str]:
        return self._parsed.measures

    @property
    def label_heads(self) -> list[str]:
        """The heads of the columns that tell areas apart."""
        return [head for head, _text in self._parsed.found.series[0].area if head]

    def areas_by(self, head: str, names: str | None) -> dict[str, str]:
        """Return the labels under a head, each with its label under `names`, or else itself."""
        areas = dict.fromkeys(
            x.area for x in self._parsed.found.series if x.sex or x.measure or head
        )
        labels = ((label_under(area, head), names and label_under(area, names)) for area in areas)
        found = {label: name or label for label, name in labels if label}
        return found if head or len(found) > 1 else {}

    def for_area(self, head: str, label: str, options: ReadingOptions) -> "Reader":
        """Return a reader of the rows that have a label, which shares the parsed file."""
        other = Reader(self._parsed.file)
        other._parsed, other._options, other._within = self._parsed, options, (head, label)
        return other

    def everything_read(self) -> ByAge:
        first, *others = self._read_so_far
        if any(other.groups != first.groups for other in others):
            cause = _("the columns have no age in common.")
            raise InputError(Place(self.file), cause, _("Give each question its own file."))
        columns = {head: x for table in self._read_so_far for head, x in table.columns.items()}
        return replace(first, columns=columns)

    @property
    def holds_fractions(self) -> bool:
        """Whether the figures look like proportions or ratios: most are nought point something."""
        texts = list(filter(is_figure, self._other_figures()))
        return 2 * sum(text.startswith(("0.", "0,", ".")) for text in texts) > len(texts)

    def each_area(self, shape: Shape) -> dict[str, ByAge]:
        areas = self._parsed.areas(shape)[0]
        return {areas.name(area): self._read(shape, [area]) for area in areas.series}

    def by_age(self, shape: Shape) -> ByAge:
        areas, names = self._parsed.areas(shape)[0], self._options.area
        if self._within:
            # The study's own choice of area may be of this same column, such as its total.
            names = [x for x in names if not areas.has(self._within[0], x)]
            areas = areas.within(*self._within)
        self._read_so_far.append(self._read(shape, areas.choose(names, self._notes)))
        return self._read_so_far[-1]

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
            self.file, shape, self._options, found.titles, self._other_figures(), self._notes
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
