"""The years of each life table, in a study whose tables are of different times."""

from collections.abc import Mapping

from reporter.document.data_sources import DataSource
from reporter.engine.dates import periods_taken, span_in
from reporter.engine.kinds import FromRegister, LifeTables, Restated
from reporter.engine.runner import Outcome


def dates_apart(outcome: Outcome, data: Mapping[str, DataSource]) -> dict[str, str]:
    """Return the date of its deaths for each table that the report's period would misdate."""
    period = outcome.plan.study.entries.report.period
    dates = {name: date for name in outcome.estimates if (date := _of_deaths(outcome, data, name))}
    principal = dates.get(outcome.headline.name, period) if outcome.headline else period
    if set(dates.values()) <= {principal}:
        return {}
    return {name: date for name, date in dates.items() if not _covers(date, period)}


def _of_deaths(outcome: Outcome, data: Mapping[str, DataSource], name: str) -> str:
    result = outcome.estimates[name].result
    if not isinstance(result, LifeTables) or periods_taken(outcome.plan, name):
        return ""
    if isinstance(result, Restated):
        return _of_deaths(outcome, data, result.original)
    return data[result.deaths].date if isinstance(result, FromRegister) else ""


def _covers(date: str, period: str) -> bool:
    """Deaths of 2009-2011 give the table of 2010."""
    own, told = span_in(date), span_in(period)
    return not own or not told or (own.start <= told.start and told.end <= own.end)
