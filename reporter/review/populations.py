"""The populations behind an estimate, alike whether they are tables or were made from one."""

from reporter.engine.kinds import FromRegion, MadePopulation
from reporter.engine.runner import Outcome
from reporter.review.subject import Subject
from reporter.study.tables import Population


def population_named(outcome: Outcome, name: str) -> MadePopulation | None:
    if estimate := outcome.estimates.get(name):
        return estimate.result if isinstance(estimate.result, MadePopulation) else None
    if (name, Population) not in outcome.plan.tables:
        return None
    table, entry = outcome.plan.table(name, Population), outcome.plan.study.entries.data[name]
    return MadePopulation(population=table, date=entry.date, census=name, raised={name: {}})


def populations_of(subject: Subject) -> list[MadePopulation]:
    """Return those that its own options name, but for the population of a region around it."""
    region = area.region if (area := subject.gives(FromRegion)) else ()
    inputs = [x for x in subject.outcome.plan.steps[subject.name].inputs if x not in region]
    return [found for name in inputs if (found := population_named(subject.outcome, name))]
