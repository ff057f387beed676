"""The populations that estimates made, named and dated as the study's own tables are."""

from collections.abc import Mapping
from dataclasses import replace

from markupsafe import Markup

from reporter.document.data_sources import DataSource
from reporter.document.spanish import Phrase
from reporter.engine.kinds import MadePopulation
from reporter.engine.runner import Outcome

_KIND = Phrase(Markup("población ajustada"), feminine=True)


def with_made_populations(
    outcome: Outcome, data: Mapping[str, DataSource]
) -> dict[str, DataSource]:
    found = dict(data)
    for name, estimate in outcome.estimates.items():
        if isinstance(made := estimate.result, MadePopulation):
            census = data[made.census]
            is_moved = made.date != outcome.plan.study.entries.data[made.census].date
            date = str(int(made.date)) if made.date and is_moved else census.date
            found[name] = replace(census, kind=_KIND, date=date, given_title=estimate.options.label)
    return found


def sources_behind(outcome: Outcome, name: str, known: Mapping[str, DataSource]) -> set[str]:
    """Return the tables that an estimate rests on, a made population in place of its own."""
    if name in known:
        return {name}
    if (step := outcome.plan.steps.get(name)) is None:
        return set()
    inputs = set(step.inputs) - {*step.options.only_compared()}
    return {source for x in inputs for source in sources_behind(outcome, x, known)}
