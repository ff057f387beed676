"""All the series of a file, whatever is then asked of them."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

from reporter.demography.types import SEXES, Sex
from reporter.errors import InputError, Place
from reporter.messages import Message, _
from reporter.study.ages import AgeGroup
from reporter.study.reading.advice import missing_column
from reporter.study.reading.by_age import Head, Shape
from reporter.study.reading.cells import words
from reporter.study.reading.cells.ages import AgeLabel, age_of
from reporter.study.reading.cells.numbers import Mark, decimal_mark
from reporter.study.reading.grid.indents import Indents
from reporter.study.reading.selection.areas import Areas
from reporter.study.reading.selection.dimensions import Dimensions
from reporter.study.reading.selection.series import Series
from reporter.study.reading.wording import quoted


@dataclass(frozen=True)
class Found:
    file: str
    series: list[Series]
    titles: list[str]
    by_duration: bool
    notes: list[Message]
    indents: Indents
    _taken: dict[object, tuple[Areas, list[Head]]] = field(default_factory=dict)

    @cached_property
    def ages(self) -> set[AgeLabel | None]:
        return set(map(age_of, {label for one in self.series for label in one.run.ages}))

    @cached_property
    def groups(self) -> list[AgeGroup]:
        return [age for age in self.ages if isinstance(age, AgeGroup)]

    @cached_property
    def measures(self) -> list[str]:
        return [x for x in dict.fromkeys(x.measure for x in self.series) if x != words.DERIVED]

    @cached_property
    def columns(self) -> list[Series]:
        """A series of each of the first columns."""
        return list(
            {(id(x.run.sheet), x.run.heads, x.label): x for x in self.series[:500]}.values()
        )

    @cached_property
    def dimensions(self) -> Dimensions:
        return Dimensions(self.file, (one.labels for one in self.series))

    def figures(self) -> Iterator[str]:
        """Yield a sample of the table's figures, which may prove its decimal mark."""
        return (text for one in self.series[:200] for text in one.run.texts)

    @cached_property
    def likely_mark(self) -> Mark:
        """The decimal mark of a table of counts, for comparing areas that are not read."""
        try:
            return decimal_mark([(x, Place(self.file)) for x in self.figures()], (), True, [])
        except InputError:
            return "."

    def taken(self, shape: Shape, summed: frozenset[str]) -> tuple[Areas, list[Head]]:
        """Return the series that a shape takes, and those of their heads that name a sex."""
        if (shape, summed) not in self._taken:
            present = {one.measure for one in self.series}
            names = {next(filter(present.__contains__, x), x[0]): x[0] for x in shape.measures}
            own = [
                _headed(x, names[x.measure], shape, summed)
                for x in self.series
                if x.measure in names
            ]
            labels = (one.label for one in self.series)
            if present == {words.DERIVED} and not own:
                raise _only_derived(self.file, labels)
            if not own:
                wanted = Head(shape.measures[0][0], "both" if shape.measures[0][0] else "male")
                raise missing_column(self.file, wanted.name, labels)
            sexed = [
                x for x in dict.fromkeys(x.head for x in own) if x.sex != "both" and not x.year
            ]
            self._taken[shape, summed] = Areas(Place(self.file), own), sexed
        return self._taken[shape, summed]


def _headed(series: Series, measure: str, shape: Shape, summed: Collection[str]) -> Series:
    """A `yearly` shape has a column for each year, unless the years are to be added up."""
    dated = (x for x in series.area if words.is_year(x.text) and x.dimension not in summed)
    year = next(dated, None) if shape.yearly else None
    sex: Sex = next((sex for sex in SEXES if sex == series.sex), "both")
    area = tuple(label for label in series.area if label != year)
    return replace(series, area=area, head=Head(measure, sex, year.text if year else ""))


def _only_derived(file: str, labels: Iterable[str]) -> InputError:
    return InputError(
        Place(file),
        _("it has only rates or other derived figures: {names}.", names=quoted(labels, 4)),
        _(
            "Get the counts from the source or, of a life table, its lx or nqx. If a head was"
            " misunderstood, say what it is with columns."
        ),
    )
