"""A population and its deaths, in the finest groups that both have."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from reporter.demography.topals import LAST_AGE, Counts
from reporter.demography.types import Ints, Sex, abridged_rows
from reporter.engine.kinds import working_sexes
from reporter.engine.run import Run
from reporter.errors import InputError
from reporter.messages import Message, _
from reporter.methods.steps import age_groups
from reporter.study.tables import Deaths, Population

_LOWEST_OPEN_AGE = 60


@dataclass(frozen=True)
class Pair:
    """`options` are the two keys that give the tables, and `names` their values."""

    options: tuple[str, str]
    names: tuple[str, str]
    people: Population
    deaths: Deaths
    ages: Ints
    years: float

    @classmethod
    def of(cls, run: Run, people_key: str, people: str, deaths_key: str, deaths: str) -> Self:
        tables = run.table(people, Population), run.table(deaths, Deaths)
        age_groups.require_from_birth(tables)
        ages = sorted(x for x in tables[0].rows.keys() & tables[1].rows.keys() if x <= LAST_AGE)
        if ages[-1] < _LOWEST_OPEN_AGE:
            raise InputError(
                min(tables, key=lambda table: max(table.rows)).place(ages[-1]),
                _("population and deaths have groups in common only to age {age}.", age=ages[-1]),
                _("Give both the same groups, up to age 60 at least."),
            )
        names, years = (str(people), str(deaths)), age_groups.years_covered(run, deaths)
        return cls((people_key, deaths_key), names, *tables, np.array(ages), years)

    @property
    def open_age(self) -> int:
        return int(self.ages[-1])

    @property
    def all_deaths(self) -> float:
        by_sex = self.deaths.by_sex
        return sum(float(by_sex[sex].counts.sum()) for sex in working_sexes(by_sex))

    def counts(self, run: Run, sex: Sex) -> Counts:
        people = age_groups.grouped(run, self.options[0], self.people, sex, self.ages)
        deaths = age_groups.grouped(run, self.options[1], self.deaths, sex, self.ages)
        if not people.any():
            cause, remedy = _("nobody is counted at any age."), _("Check the population.")
            raise run.error(cause, remedy, self.options[0], sex=sex)
        return Counts(self.ages, deaths, self.years * people)

    def require_deaths(self, run: Run, sex: Sex, remedy: Message) -> None:
        counts = self.counts(run, sex)
        if not counts.deaths[counts.exposure > 0].any():
            raise run.error(_("there are no deaths at any age."), remedy, self.options[1], sex=sex)

    def require_survivors(self, run: Run, sex: Sex) -> None:
        counts = self.counts(run, sex)
        if counts.deaths.sum() > counts.exposure.sum():
            raise run.error(
                _("there are more deaths in a year than people."),
                _(
                    "See whether {people} and {deaths}, or their files, have changed places.",
                    people=self.options[0],
                    deaths=self.options[1],
                ),
                self.options[1],
                sex=sex,
            )


def abridged(counts: Counts) -> Counts:
    """Add up in groups 0, 1-4, 5-9 ..., joining any that has nobody to the one before it."""
    starts = abridged_rows(counts.ages)
    starts = np.append(0, starts[np.add.reduceat(counts.exposure, starts) > 0][1:])
    deaths, exposure = (np.add.reduceat(x, starts) for x in (counts.deaths, counts.exposure))
    return Counts(counts.ages[starts], deaths, exposure)
