"""How far chance may have moved a table that was made from counted deaths."""

import numpy as np

from reporter.demography import period_table
from reporter.demography.life_table import LifeTable
from reporter.demography.types import Z95, Floats, Ints, Sex
from reporter.engine.run import Run
from reporter.messages import _
from reporter.methods.steps.table_from_rates import RateOptions


def record_errors(run: Run, sex: Sex, ages: Ints, ex: Floats, errors: Floats) -> None:
    """Record the standard errors of some e(x), and their limits at 95 per cent."""
    lower, upper = np.maximum(ex - Z95 * errors, 0), ex + Z95 * errors
    run.record(sex, ages, ex_standard_error=errors, ex_lower=lower, ex_upper=upper)


def record_intervals(run: Run, sex: Sex, table: LifeTable, deaths: Floats) -> float:
    """Record the interval of each e(x), and return half the width of e0's."""
    errors = period_table.expectancy_errors(table, deaths)
    record_errors(run, sex, table.ages, table.ex, errors)
    if ages := table.ages[table.ex < Z95 * errors].tolist():
        message = _(
            "The interval of life expectancy at age {ages} rests on so few deaths that it was cut"
            " at 0.",
            ages=ages,
        )
        run.warn(message, sex)
    return Z95 * float(errors[0])


def check_groups(options: RateOptions, run: Run, sex: Sex, table: LifeTable, empty: Ints) -> None:
    """Warn of the `empty` groups, and of an open one that weighs too much."""
    if ages := empty[empty < table.open_age].tolist():
        run.warn(_("The groups that begin at age {ages} have no deaths.", ages=ages), sex)
    if options.closing == "observed" and table.lx[-1] > table.radix / 3:
        message = _("Over a third of those born reach the open group, whose rate weighs heavily.")
        run.warn(message, sex, advice=_('Consider closing = "kannisto".'))
