"""Tables of people and events, brought into the same age groups."""

from collections.abc import Iterable, Sequence

import numpy as np

from reporter.demography.types import AgeCounts, Floats, Ints, Sex, both_or_own
from reporter.engine.run import Run
from reporter.errors import InputError
from reporter.messages import Message, _
from reporter.study.ages import AgeGroup
from reporter.study.schema import WRITE_A_DATE
from reporter.study.tables import Population


def require_limits(table: Population, starts: Ints, limits: Ints) -> None:
    for age in sorted(set(limits.tolist()) - set(starts.tolist())):
        first, end = starts[starts < age][-1:].tolist(), starts[starts > age][:1].tolist()
        if first and end and end[0] - first[0] > 5:
            raise _too_wide(table, first[0], age, end[0])
        raise InputError(
            table.place(age),
            _("no age group begins at {age}, and the estimate needs one.", age=age),
            _(
                "Give groups of five years or less, from age {first} to {last} at least.",
                first=int(limits[0]),
                last=int(limits[-1]),
            ),
        )


def _too_wide(table: Population, first: int, age: int, end: int) -> InputError:
    return InputError(
        table.place(age),
        _(
            "ages {group} are in one group, and the estimate needs them divided at {age}.",
            group=AgeGroup(first, end),
            age=age,
        ),
        _(
            "No option divides a group. Ask the source for five-year groups, or count them from"
            " its individual records with reporter tabulate. Failing that, divide the row in the"
            " file as a like population divides, and say so in the table's note."
        ),
    )


def require_from_birth(tables: Iterable[Population]) -> None:
    for table in tables:
        if 0 not in table.rows:
            cause = _(
                "the table starts at age {age}, and a life table starts at birth.",
                age=min(table.rows),
            )
            raise InputError(table.place(0), cause, _("Add the other ages."))


def require_first_year(tables: Iterable[Population], remedy: Message) -> None:
    for table in tables:
        if not {0, 1} <= table.rows.keys():
            cause = _("the first year of life is not apart from the next ones.")
            raise InputError(table.place(0), cause, remedy)


def five_year_limits(tables: Sequence[Population], lowest: int, highest: int = 130) -> Ints:
    """Return 0, 5 ... up to the lowest open age of the tables, which has to reach `lowest`."""
    open_age = min(highest, *(max(table.rows) for table in tables))
    return np.arange(0, max(open_age, lowest) + 1, 5)


def grouped(run: Run, option: str, table: Population, sex: Sex, limits: Ints) -> Floats:
    """Return the counts from each limit to the next, and above the last."""
    counts = run.of_sex(both_or_own(table.by_sex), sex, str(run.value_of(option)), option)
    require_limits(table, counts.ages, limits)
    return counts.summed(limits).counts


def people(run: Run, option: str, table: Population, sex: Sex, limits: Ints) -> Floats:
    """Like `grouped`, for a population, which needs somebody in every group."""
    counts = grouped(run, option, table, sex, limits)
    require_people(table, AgeCounts(limits, counts), sex)
    return counts


def require_people(table: Population, census: AgeCounts, sex: Sex) -> None:
    for age in census.ages[census.counts <= 0].tolist():
        raise InputError(
            table.place(age, sex),
            _("nobody is counted in the group that begins at age {age}.", age=age),
            _("Check the count. If it is right, end the table in a lower open group."),
        )


def years_covered(run: Run, name: str) -> float:
    return run.plan.study.entries.data[name].years or 1.0


def required_date(run: Run, name: str, reason: Message) -> float:
    """Return the date of a table or of a made population, which is needed for that `reason`."""
    if (date := run.date_of(name)) is None:
        place = run.plan.study.source.place("data", run.census_of(name), "date")
        raise InputError(place, reason, WRITE_A_DATE)
    return date


def inquiry_date(run: Run, name: str) -> float:
    reason = _("the estimates are dated back from the inquiry, whose date is not given.")
    return required_date(run, name, reason)
