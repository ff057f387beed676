"""Children ever born and surviving, by age of the women."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from reporter.demography.types import TWO_SEXES, Floats, Ints, Sex, ratio_or_nan
from reporter.errors import Place
from reporter.messages import _
from reporter.study.reading import ByAge, Reader, Shape
from reporter.study.reading.cells.words import COUNT
from reporter.study.tables.base import Table, check_not_above
from reporter.study.tables.drawing import Drawing, Sampling

_BORN, _SURVIVING, _DEAD = "nacidos_vivos", "sobrevivientes", "fallecidos"
_ASKED = (f"mujeres_declaran_{_BORN}", f"mujeres_declaran_{_SURVIVING}")
_SHAPE = Shape(((_BORN,), (_SURVIVING,), (_DEAD,), (COUNT, "declarantes"), *((x,) for x in _ASKED)))


@dataclass(frozen=True)
class Children(Table):
    """Each question has its own count of the women who answered it; often they are the same.

    `born` and `surviving` always have both sexes together, and each sex too if the file does.
    """

    ages: Ints
    women_born: Floats
    women_surviving: Floats
    born: Mapping[Sex, Floats]
    surviving: Mapping[Sex, Floats]
    rows: Sequence[Place]

    @classmethod
    def read(cls, reader: Reader) -> Self:
        table = reader.by_age(_SHAPE).in_five_year_groups(15, 60)
        if any(map(table.sexes, _ASKED)):
            women_born, women_surviving = map(table.numbers, _ASKED)
        else:
            women: Sex = "both" if table.sexes(COUNT) == ["both"] else "female"
            women_born = women_surviving = table.numbers(COUNT, women)
        born, surviving = {}, {}
        sexes: Sequence[Sex] = ["both"] if table.sexes(_BORN) in ([], ["both"]) else TWO_SEXES
        for sex in sexes:
            born[sex], surviving[sex] = _children(table, sex)
            excess = surviving[sex] * women_born > born[sex] * women_surviving
            for row in np.flatnonzero(excess & (women_surviving > 0)).tolist():
                raise table.error(
                    row,
                    _(
                        "women aged {group} have more surviving children than children born.",
                        group=table.groups[row],
                    ),
                    _("Check the row against its source; two columns may have changed places."),
                )
        for counts in (born, surviving):
            counts["both"] = np.sum(list(counts.values()), axis=0)
        return cls(
            table.file, table.ages, women_born, women_surviving, born, surviving, table.places
        )

    @property
    def sampling(self) -> Sampling:
        return "binomial"

    def drawn(self, drawing: Drawing) -> Self:
        # The children of the women who answered about survivors.
        share = np.nan_to_num(ratio_or_nan(self.women_surviving, self.women_born))
        sexes: Sequence[Sex] = TWO_SEXES if "male" in self.born else ["both"]
        alive = {x: drawing.binomial(self.surviving[x], self.born[x] * share) for x in sexes}
        return replace(self, surviving={**alive, "both": np.sum(list(alive.values()), axis=0)})

    def place(self, row: int) -> Place:
        return self.rows[row]


def _children(table: ByAge, sex: Sex) -> tuple[Floats, Floats]:
    """Return the born and the surviving, from any two of those and the dead."""
    if table.sexes(_DEAD) and not table.sexes(_SURVIVING):
        check_not_above(table, _DEAD, _BORN, sex)
        return table.numbers(_BORN, sex), table.numbers(_BORN, sex) - table.numbers(_DEAD, sex)
    surviving = table.numbers(_SURVIVING, sex)
    if table.sexes(_DEAD) and not table.sexes(_BORN):
        return surviving + table.numbers(_DEAD, sex), surviving
    return table.numbers(_BORN, sex), surviving
