"""Two tables of deaths by cause, as shares of the same causes in the same groups."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reporter.demography.decomposition import shares_of
from reporter.demography.life_table import LifeTable
from reporter.demography.types import Floats, Sex
from reporter.engine.kinds import FromRegister
from reporter.engine.run import Run
from reporter.messages import _
from reporter.study.ages import groups_from
from reporter.study.reading.cells.words import spelling
from reporter.study.reading.wording import quoted
from reporter.study.tables import DeathsByCause

# How far the deaths by cause may be from those of their life table before it is told.
_OTHER_DEATHS = 0.1


@dataclass(frozen=True)
class Causes:
    """The deaths by cause of one `life_table`, under the `name` that an `option` gave."""

    option: str
    name: str
    life_table: str
    table: DeathsByCause

    def shares(self, run: Run, order: Sequence[str], sex: Sex, life_table: LifeTable) -> Floats:
        """Return the share of each cause, in some order, in the groups of a life table."""
        rows = [list(map(spelling, self.table.causes)).index(spelling(x)) for x in order]
        counts = run.of_sex(self.table.by_sex, sex, self.name, self.option)[rows]
        deaths = np.add.reduceat(counts, np.searchsorted(self.table.ages, life_table.ages), axis=1)
        if not deaths.any():
            cause = _("the table of causes has no deaths.")
            raise run.error(cause, _("Check the table."), self.option, sex=sex)
        if sex in self.table.counts:
            self._check_total(run, sex, float(deaths.sum()))
            _check_groups(run, sex, life_table, deaths)
        return shares_of(deaths)

    def _check_total(self, run: Run, sex: Sex, total: float) -> None:
        """Only shares are used, so causes of another year, or a few of them, would go unseen."""
        result = run.result(self.life_table, object)
        if not isinstance(result, FromRegister) or sex not in result.registration:
            return
        registered = float(result.registration[sex].deaths.sum())
        if abs(total - registered) > _OTHER_DEATHS * registered:
            message = _(
                "The deaths by cause add up to {total:,.0f}, and those of their life table to"
                " {registered:,.0f}; the causes of the first are taken for those of the second.",
                total=total,
                registered=registered,
            )
            advice = _(
                "Check that {key} is of the same years and place, and has a cause for the rest.",
                key=self.option,
            )
            run.warn(message, sex, advice=advice)


def common_causes(run: Run, first: Causes, second: Causes) -> tuple[str, ...]:
    """Return the causes as the first table writes them. Case and accents may differ."""
    for one, other in ((first, second), (second, first)):
        known = set(map(spelling, other.table.causes))
        if lacking := [x for x in one.table.causes if spelling(x) not in known]:
            raise run.error(
                _(
                    "the other table of causes has {names}, and this one does not.",
                    names=quoted(lacking),
                ),
                _("Name the causes alike in both. One that killed nobody needs a row of zeros."),
                other.option,
            )
    return first.table.causes


def _check_groups(run: Run, sex: Sex, table: LifeTable, deaths: Floats) -> None:
    groups = groups_from(table.ages.tolist())
    lacking = (table.ndx > 0) & ~deaths.any(axis=0)
    if empty := [str(group) for group, lacks in zip(groups, lacking, strict=True) if lacks]:
        message = _(
            "There are no deaths by cause at ages {groups}, so the causes have equal shares there.",
            groups=empty,
        )
        run.warn(message, sex, advice=_("Give ages with wider groups."))
