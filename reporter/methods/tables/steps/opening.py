"""The single-year rates that lie within the groups of an abridged table."""

import math
from collections.abc import Mapping

import numpy as np

from reporter.demography import complete_table, graduation
from reporter.demography.life_table import LifeTable
from reporter.demography.types import Sex, shared_ages
from reporter.engine.run import Run
from reporter.messages import _
from reporter.methods.tables.steps.complete_options import LOWEST_EXTENSION, CompleteOptions
from reporter.methods.tables.steps.old_ages import Schedule


def opened(
    options: CompleteOptions, run: Run, tables: Mapping[Sex, LifeTable]
) -> dict[Sex, Schedule]:
    end = run.settle("extend_from", _end(options, run, tables))
    if all(1 in table.ages for table in tables.values()):
        run.unused.add("family")
    return {
        sex: _schedule(run, sex, _with_first_year(options, run, sex, table.scaled(1)), end)
        for sex, table in tables.items()
    }


def _end(options: CompleteOptions, run: Run, tables: Mapping[Sex, LifeTable]) -> int:
    shared = shared_ages(table.ages for table in tables.values())
    if not (limits := [age for age in shared if age >= LOWEST_EXTENSION]):
        raise run.error(
            _("the table ends at age {age}, and has to reach 70.", age=max(shared)),
            _("Give that estimate a higher open_age."),
            "life_table",
        )
    if (end := options.extend_from or limits[-1]) not in limits:
        raise run.error(
            _("no group of the abridged table begins at age {age}.", age=end),
            _("Choose one of {ages}.", ages=limits),
            "extend_from",
        )
    return end


def _with_first_year(options: CompleteOptions, run: Run, sex: Sex, table: LifeTable) -> LifeTable:
    """Split a first group of 0-4 as the model table with the same l(5) does."""
    if 1 in table.ages:
        return table
    models = run.constants.family(options.family).tables(sex, options.sex_ratio_at_birth)
    if math.isnan(level := models.level_of_survival(5, table.lx[1])):
        raise run.error(
            _(
                "no model table has a survival to age 5 of {survival:.5f}, by which to split the"
                " first group.",
                survival=table.lx[1],
            ),
            _('Give the abridged table its own first year, as with under_five = "two-groups".'),
            "life_table",
            sex=sex,
        )
    model = models.life_table(level)
    return LifeTable(
        np.insert(table.ages, 1, 1),
        np.insert(table.lx, 1, model.lx[1]),
        np.append(model.nLx[:2], table.nLx[1:]),
    )


def _schedule(run: Run, sex: Sex, table: LifeTable, end: int) -> Schedule:
    limits, lx = table.ages[table.ages <= end], table.lx[table.ages <= end]
    try:
        survivors = graduation.single_year_survivors(limits, lx)
    except graduation.ConvergenceError as error:
        raise run.error(
            _("no smooth curve passes through the groups of this table."),
            _("Look for a group whose mortality is far from that of its neighbours."),
            "life_table",
            sex=sex,
        ) from error
    if empty := limits[:-1][np.diff(lx) >= 0].tolist():
        run.warn(_("The groups that begin at age {ages} have no deaths.", ages=empty), sex)
    infant = float(table.nAx[0])
    return Schedule(complete_table.rates_of(survivors, infant), infant)
