"""The series that a study's options choose, for one kind of table."""

from collections.abc import Collection

from reporter.errors import Place
from reporter.messages import Message, _
from reporter.study.reading.advice import cannot_add
from reporter.study.reading.by_age import Shape
from reporter.study.reading.layout.runs import Label
from reporter.study.reading.selection.areas import Areas, may_be_total
from reporter.study.reading.selection.found import Found
from reporter.study.reading.selection.levels import counted_twice
from reporter.study.reading.selection.series import Area, Series
from reporter.study.reading.selection.sums import Sums
from reporter.study.reading.wording import echo, quoted
from reporter.study.schema import ReadingOptions

# The series of each area that is added in.
Addends = list[list[Series]]


class Choice:
    """`around` has all the areas, or those `within` a head and label, before `where` is applied.

    `names` are those that `area` asks for, and `summed` the dimensions that `sum_over` does.
    """

    def __init__(
        self,
        found: Found,
        shape: Shape,
        options: ReadingOptions,
        within: tuple[str, str] | None,
        notes: list[Message],
    ) -> None:
        if options.sum_over and not shape.counts:
            raise cannot_add(found.file)
        self.found, self.shape, self.options, self.notes = found, shape, options, notes
        self.request = found.dimensions.request(options)
        self.summed = [found.dimensions.named(name) for name in options.sum_over]
        every, self.sexed = found.taken(shape, frozenset(self.summed if shape.yearly else ()))
        self.around = every.within(*within) if within else every
        # In a series, the study's own choice may be of that same column, such as its total.
        self.names = [x for x in options.area if not (within and every.has(within[0], x))]

    def left(self, summed: Collection[str] = ()) -> Areas:
        """Return the areas that `where` leaves, as if they lacked some dimensions."""
        return self.around.narrowed(self.request.kept, summed)

    def sums(self, areas: Areas) -> Sums:
        mark = self.options.decimal or self.found.likely_mark
        return Sums(areas.series, self.found.dimensions, mark, self.notes)

    def addends(self, year: Label | None = None) -> list[Addends]:
        """Return what makes up each area that is chosen, in one `year` if that is given."""
        counts, kept = self.shape.counts, self.request.kept
        summed = self.request.summed if counts else ()
        around = self.around.narrowed({year.dimension: [year.text]}, ()) if year else self.around
        areas = around.narrowed(kept, summed)

        def find_total(rivals: list[Area]) -> Label | None:
            names = self.found.dimensions.labels if counts else ()
            return self.sums(areas).sum_of_the_rest(rivals, names)

        chosen = areas.choose(self.names, counts, self.notes, find_total)
        for area in chosen if summed and not self.names else ():
            if areas.lacks_labels(area, kept) or self.sums(areas).is_merely_blank(area):
                raise areas.undecided(list(areas.series), adding=True)
        if not counts or len(around.series) == 1:
            return [[areas.series[area]] for area in chosen]
        sums = self.sums(around)
        return [self._once_each(areas.series[area], sums) for area in chosen]

    def check_levels(self, sums: Sums, addends: list[Area], names: Collection[str]) -> None:
        """Labels that the study lists in `where` are added as it says, with a warning."""
        table = self.found.dimensions
        listed = [name for name, labels in self.request.kept.items() if len(labels) > 1]
        for name in (x for x in table.labels if x in names and len(addends) > 1):
            figures, indents = sums.by_label(addends, name), self.found.indents.by_text
            if error := counted_twice(self.found.file, name, figures, indents):
                if not any(name == x or table.follows(name, x) for x in listed):
                    raise error
                self.notes.append(error.cause)

    def _once_each(self, series: list[Series], sums: Sums) -> Addends:
        parts = Areas(Place(self.found.file), series)
        unlisted = [name for name in self.summed if name not in self.request.kept]
        addends = sums.addends(list(parts.series), unlisted)
        if total := sums.sum_of_the_rest(addends, unlisted):
            raise may_be_total(self.found.file, total)
        self.check_levels(sums, addends, self.request.summed)
        if len(addends) > 1:
            shown = quoted(map(parts.name, addends), 5)
            self.notes.append(echo(_("The figures of {names} were added up.", names=shown)))
        elif self.options.totals == "check":
            sums.check(addends[0])
        return [parts.series[addend] for addend in addends]
