"""Answers to a yes-or-no question, by five-year group of those who answered."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from reporter.demography.types import TWO_SEXES, Floats, Ints, Sex
from reporter.errors import Place
from reporter.messages import _
from reporter.study.reading import ByAge, Cell, Reader, Shape
from reporter.study.reading.cells.words import COUNT
from reporter.study.reading.wording import treatment
from reporter.study.tables.base import Table, check_not_above, not_per_person
from reporter.study.tables.drawing import Drawing, Sampling


@dataclass(frozen=True)
class Answers(Table):
    """A table that gives only proportions has no `counts`, and `asked` is then 1."""

    # The measures of those who answered, said yes, said no, and of the proportion of yes.
    measures: ClassVar[tuple[str, str, str, str]]

    ages: Ints
    asked: Floats
    yes: Floats
    rows: Mapping[int, Place]
    counts: bool = True

    @classmethod
    def read(cls, reader: Reader) -> Self:
        asked, yes, no, share = cls.measures
        if share in reader.measures and not {yes, no} & set(reader.measures):
            table = reader.by_age(Shape(((share,),), counts=False))
            table = table.in_five_year_groups(adding=False)
            values = np.array([_proportion(cell) for cell in table.cells(share)])
            return cls(table.file, table.ages, np.ones(len(values)), values, table.rows, False)
        table = reader.by_age(Shape(((yes,), (no,), (asked, COUNT))))
        return cls.of(table.in_five_year_groups(), "both", asked, yes, no)

    @classmethod
    def of(cls, table: ByAge, sex: Sex, asked: str, yes: str, no: str | None = None) -> Self:
        """Any two of the three counts will do. Given yes and no, non-answers are left out."""
        if no and table.sexes(no) and table.sexes(yes):
            said = table.numbers(yes, sex)
            total = said + table.numbers(no, sex)
            if table.sexes(asked):
                check_not_above(table, yes, asked, sex)
                if not np.allclose(total, table.numbers(asked, sex)):
                    note = _("Those who answered neither yes nor no were left out.")
                    table.notes.append(treatment(note))
        else:
            given = no if no and table.sexes(no) else yes
            check_not_above(table, given, asked, sex)
            total, said = table.numbers(asked, sex), table.numbers(given, sex)
            said = said if given == yes else total - said
        return cls(table.file, table.ages, total, said, table.rows)

    @property
    def sampling(self) -> Sampling:
        return "binomial" if self.counts else "fixed"

    def drawn(self, drawing: Drawing) -> Self:
        return replace(self, yes=drawing.binomial(self.yes, self.asked)) if self.counts else self

    def place(self, age: int) -> Place:
        """Return the row of a group, or the nearest one."""
        return self.rows[min(self.rows, key=lambda x: abs(x - age))]


class MothersAlive(Answers):
    measures = ("declarantes", "madre_viva", "madre_fallecida", "proporcion_madre_viva")


class FathersAlive(Answers):
    measures = ("declarantes", "padre_vivo", "padre_fallecido", "proporcion_padre_vivo")


@dataclass(frozen=True)
class NotWidowed(Table):
    """The ever-married whose first spouse is alive, by age or by years since the first union."""

    respondents: ClassVar[Sex]

    answers: Answers
    by_duration: bool

    @classmethod
    def read(cls, reader: Reader) -> Self:
        asked, yes, no = "alguna_vez_unidos", "no_viudos", "viudos"
        shape = Shape(((yes,), (no,), (asked, "declarantes", COUNT)))
        table = reader.by_age(shape).in_five_year_groups()
        named = {head.sex for head in table.columns if head.measure != asked}
        sex = "both" if named <= {"both"} else cls.respondents
        return cls(table.file, Answers.of(table, sex, asked, yes, no), table.by_duration)

    @property
    def sampling(self) -> Sampling:
        return self.answers.sampling

    def drawn(self, drawing: Drawing) -> Self:
        return replace(self, answers=self.answers.drawn(drawing))


class MenNotWidowed(NotWidowed):
    respondents = "male"


class WomenNotWidowed(NotWidowed):
    respondents = "female"


@dataclass(frozen=True)
class _AnswersBySex(Table):
    by_sex: Mapping[Sex, Answers]

    @property
    def sampling(self) -> Sampling:
        return min(answers.sampling for answers in self.by_sex.values())

    def drawn(self, drawing: Drawing) -> Self:
        return replace(self, by_sex={sex: x.drawn(drawing) for sex, x in self.by_sex.items()})


class ParentsAlive(_AnswersBySex):
    """Answers about the mother, the father or both, by the sex of the parent."""

    @classmethod
    def read(cls, reader: Reader) -> Self:
        kinds: dict[Sex, type[Answers]] = {"female": MothersAlive, "male": FathersAlive}
        asked = [sex for sex, x in kinds.items() if set(x.measures[1:]) & set(reader.measures)]
        return cls(reader.file, {sex: kinds[sex].read(reader) for sex in asked or kinds})


class Singles(_AnswersBySex):
    """The population and the never-married, for one sex or for each."""

    @classmethod
    def read(cls, reader: Reader) -> Self:
        table = reader.by_age(Shape((("solteros",), (COUNT,)))).in_five_year_groups()
        sexes = [sex for sex in TWO_SEXES if sex in table.sexes(COUNT)] or TWO_SEXES
        return cls(table.file, {x: Answers.of(table, x, COUNT, "solteros") for x in sexes})


@dataclass(frozen=True)
class Proportions(Table):
    """Proportions that an analyst puts in place of observed ones. An empty cell keeps those."""

    by_sex: Mapping[Sex, Mapping[int, float]]

    @classmethod
    def read(cls, reader: Reader) -> Self:
        table = reader.by_age(Shape(((COUNT, "solteros"),), counts=False, gaps=True))
        by_sex = {
            sex: {
                group.start: _proportion(cell)
                for group, cell in zip(table.groups, table.cells(COUNT, sex), strict=True)
                if cell.is_available
            }
            for sex in table.sexes(COUNT)
        }
        return cls(table.file, by_sex)


def _proportion(cell: Cell) -> float:
    if cell.number() > 1:
        raise not_per_person(cell, 1)
    return cell.number()
