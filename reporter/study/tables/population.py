"""People, deaths or migrants, by age and sex."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import ClassVar, Self

from reporter.demography.types import AgeCounts, Floats, Sex
from reporter.errors import Place
from reporter.messages import _
from reporter.study.reading import ByAge, Reader, Shape
from reporter.study.reading.advice import ABSENT
from reporter.study.reading.cells.words import COUNT
from reporter.study.tables.base import Table
from reporter.study.tables.drawing import Drawing, Sampling


@dataclass(frozen=True)
class Population(Table):
    """Groups of any width, the last one open. `rows` and `heads` say where they are in the file."""

    shape: ClassVar[Shape] = Shape(((COUNT,),), open_ended=True, people=True)

    by_sex: Mapping[Sex, AgeCounts]
    rows: Mapping[int, Place]
    heads: Mapping[Sex, str | None]

    @classmethod
    def read(cls, reader: Reader) -> Self:
        table, measure = reader.by_age(cls.shape), cls.shape.measures[0][0]
        cls.require_open(table)
        sexes = table.sexes(measure)
        counts = {sex: table.numbers(measure, sex, cls.shape.signed) for sex in sexes}
        return cls(
            table.file,
            {sex: AgeCounts(table.ages, counts[sex]) for sex in sexes},
            table.rows,
            {sex: table.cells(measure, sex)[0].place.column for sex in sexes},
        )

    @staticmethod
    def require_open(table: ByAge) -> None:
        if table.groups[-1].end is not None:
            raise table.error(
                -1,
                _("the table does not end in an open age group."),
                _(
                    "Add the oldest people in a last row, with a label like 85+. If nobody is"
                    " older, write {key}.",
                    key=ABSENT,
                ),
            )

    def scaled(self, factor: float) -> Self:
        return self._with({sex: factor * x.counts for sex, x in self.by_sex.items()})

    def _with(self, counts: Mapping[Sex, Floats]) -> Self:
        return replace(self, by_sex={x: replace(self.by_sex[x], counts=counts[x]) for x in counts})

    def place(self, age: int, sex: Sex | None = None) -> Place:
        """Return the row that holds an age."""
        start = max((start for start in self.rows if start <= age), default=min(self.rows))
        return replace(self.rows[start], column=self.heads.get(sex) if sex else None)


class Deaths(Population):
    shape = Shape((("defunciones", "fallecidos", COUNT),), open_ended=True)

    @classmethod
    def read(cls, reader: Reader) -> Self:
        table = super().read(reader)
        reader.check_years()
        return table

    @property
    def sampling(self) -> Sampling:
        return "poisson"

    def drawn(self, drawing: Drawing) -> Self:
        return self._with({sex: drawing.poisson(x.counts) for sex, x in self.by_sex.items()})


class Migration(Population):
    """Net immigration between two censuses. Emigration is negative."""

    shape = Shape((("migracion", COUNT),), open_ended=True, signed=True)
