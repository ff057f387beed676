"""A table once it is understood: columns of figures, with a row for each age group."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from reporter.demography.types import SEXES, Floats, Ints, Sex
from reporter.errors import InputError, Place
from reporter.messages import Message, _
from reporter.study.ages import AgeGroup
from reporter.study.reading.advice import missing_column
from reporter.study.reading.cells.cell import Cell, added
from reporter.study.reading.wording import OPEN_GROUP_WIDENED, lines_of, notice

SEX_COLUMNS: Mapping[Sex, str] = {"male": "hombres", "female": "mujeres", "both": "ambos_sexos"}


@dataclass(frozen=True)
class Shape:
    """What a kind of table asks of the reader. Each entry of `measures` lists alternatives.

    `counts` add up, so their totals are checked. A table with `gaps` need not cover every age.
    `open_ended` is true of all the ages of a population, and `people` of a population itself.
    The groups of a table `in_days` are days of the first year. One that is wanted `whole` keeps
    those of unknown age. In a `sparse` one, an age with no row has nobody. The figures of a
    `sexless` one are not divided by sex.
    """

    measures: tuple[tuple[str, ...], ...]
    counts: bool = True
    gaps: bool = False
    open_ended: bool = False
    people: bool = False
    yearly: bool = False
    signed: bool = False
    in_days: bool = False
    whole: bool = False
    sparse: bool = False
    sexless: bool = False


class Head(NamedTuple):
    measure: str
    sex: Sex
    year: str = ""

    @property
    def name(self) -> str:
        """The name of the column in a tidy file, which reads back as this head."""
        sex = SEX_COLUMNS[self.sex] if self.sex != "both" or not self.measure else ""
        return "_".join(filter(None, (self.measure, sex, self.year)))


@dataclass(frozen=True)
class ByAge:
    """`places` has the row of each group. `notes` is the reader's own list."""

    file: str
    groups: Sequence[AgeGroup]
    places: Sequence[Place]
    columns: Mapping[Head, Sequence[Cell]]
    notes: list[Message]
    by_duration: bool = False
    in_days: bool = False

    @property
    def ages(self) -> Ints:
        return np.array([group.start for group in self.groups])

    @property
    def rows(self) -> dict[int, Place]:
        return {x.start: place for x, place in zip(self.groups, self.places, strict=True)}

    def error(self, row: int, cause: Message, remedy: Message) -> InputError:
        return InputError(self.places[row], cause, remedy)

    def sexes(self, measure: str) -> list[Sex]:
        return [sex for sex in SEXES if Head(measure, sex) in self.columns]

    def cells(self, measure: str, sex: Sex = "both") -> Sequence[Cell]:
        """Return a column. For both sexes, that may be their sum or the only sex there is."""
        if (head := Head(measure, sex)) in self.columns:
            return self.columns[head]
        if sex == "both" and (sexes := self.sexes(measure)):
            by_sex = (self.columns[Head(measure, one)] for one in sexes)
            return [added(cells) for cells in zip(*by_sex, strict=True)]
        raise missing_column(self.file, head.name, [head.name for head in self.columns])

    def numbers(self, measure: str, sex: Sex = "both", signed: bool = False) -> Floats:
        return np.array([cell.number(signed) for cell in self.cells(measure, sex)])

    def regrouped(self, target: Callable[[AgeGroup], AgeGroup | None]) -> Self:
        """Add rows into the groups that `target` gives them. Partial groups are set aside."""
        members: dict[AgeGroup, list[int]] = {}
        for row, group in enumerate(self.groups):
            if wider := target(group):
                members.setdefault(wider, []).append(row)
        members = {
            wider: rows
            for wider, rows in members.items()
            if AgeGroup(self.groups[rows[0]].start, self.groups[rows[-1]].end) == wider
        }
        kept = {row for rows in members.values() for row in rows}
        rest = [row for row in range(len(self.groups)) if row not in kept]
        for row in (row for row in rest if not kept or min(kept) < row < max(kept)):
            raise self.error(
                row,
                _("{group} is not a group that the estimate can use.", group=self.groups[row]),
                _("Give single years, or five-year groups like 15-19 and 20-24."),
            )
        if rest:
            groups = [str(self.groups[row]) for row in rest]
            shown = groups if len(groups) < 7 else [*groups[:3], "…", groups[-1]]
            lines = lines_of(self.places[row].line for row in rest)
            self.notes.append(
                _("The estimate has no use for ages {groups} ({lines}).", groups=shown, lines=lines)
            )
        if len(members) < len(kept):
            self.notes.append(_("The ages were added up into five-year groups."))
        return self.merged(members)

    def merged(self, members: Mapping[AgeGroup, Sequence[int]]) -> Self:
        """Return a table of wider groups, each the sum of some rows."""
        return replace(
            self,
            groups=list(members),
            places=[self.places[rows[0]] for rows in members.values()],
            columns={
                head: [added([cells[row] for row in rows]) for rows in members.values()]
                for head, cells in self.columns.items()
            },
        )

    def in_five_year_groups(
        self, first: int = 0, last: int = 125, open_last: bool = False, adding: bool = True
    ) -> Self:
        """Keep the groups from `first` to `last`. Only counts allow `adding` narrower ones."""
        # An open group such as "47 and over" takes in the ages back to 45.
        opening = [x.start // 5 * 5 for x in self.groups if x.end is None and open_last]

        def target(group: AgeGroup) -> AgeGroup | None:
            start = group.start // 5 * 5
            if start in opening and (adding or group == AgeGroup(start, None)):
                return AgeGroup(start, None)
            if group.end is None:
                return None
            return (
                AgeGroup(start, start + 5)
                if first <= start <= last and (adding or group.end == group.start + 5)
                else None
            )

        table = self.regrouped(target)
        if table.groups[-1].end is None and table.groups[-1] != self.groups[-1]:
            self.notes.append(notice(OPEN_GROUP_WIDENED, group=table.groups[-1]))
        return table
