"""Give back to a census the people that it missed."""

from typing import Annotated

import numpy as np
from pydantic import Field

from reporter.demography.types import AgeCounts, Floats, Sex
from reporter.engine.inputs import takes
from reporter.engine.run import Run
from reporter.messages import _
from reporter.methods.steps.options import either
from reporter.study.tables.omission import LEAST_OMISSION, MOST_OMISSION, Omission

GivenOmission = Annotated[
    Annotated[str, takes(Omission)] | Annotated[float, Field(ge=LEAST_OMISSION, le=MOST_OMISSION)],
    either(_("Name a table, or write a share from -0.2 to 0.5: 0.03 for 3 per cent.")),
]

_OPEN_WIDTH = 10


def corrected(run: Run, sex: Sex, census: AgeCounts, given: str | float) -> AgeCounts:
    """Return P / (1 - omission), in the census's own groups."""
    missed = _by_age(run, sex, census, given) if isinstance(given, str) else given
    return AgeCounts(census.ages, census.counts / (1 - missed))


def _by_age(run: Run, sex: Sex, census: AgeCounts, name: str) -> Floats:
    table = run.table(name, Omission)
    column = "both" if sex not in table.by_sex and "both" in table.by_sex else sex
    shares = run.of_sex(table.by_sex, column, name, "omission")
    years = np.arange(max(census.open_age + _OPEN_WIDTH, table.ages[-1] + 1))
    yearly = shares[np.searchsorted(table.ages, years, side="right") - 1]
    groups = np.split(yearly, census.ages)[1:]
    if uneven := [int(age) for age, x in zip(census.ages, groups, strict=True) if np.ptp(x)]:
        message = _(
            "The omission varies within the census's groups that begin at age {ages}, so its mean"
            " over their years was taken.",
            ages=uneven,
        )
        run.warn(message, sex, advice=_("Give the omission in the groups of the census."))
    groups[-1] = groups[-1][:_OPEN_WIDTH]
    return np.array([x.mean() for x in groups])
