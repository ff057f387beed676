"""An estimate as the review sees it: by the kinds of result that it gives and rests on."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

from reporter.demography.life_table import LifeTable
from reporter.demography.types import Sex, Span
from reporter.engine.dates import span_of
from reporter.engine.figures import Key
from reporter.engine.kinds import (
    ChildEstimate,
    ChildLevel,
    ChildSurvival,
    FromModel,
    FromRegister,
    LifeTables,
    Registration,
    Restated,
    TableOfSpan,
    working_sexes,
)
from reporter.engine.run import Estimate
from reporter.engine.runner import Outcome
from reporter.study.tables import Table

K = TypeVar("K")
T = TypeVar("T", bound=Table)


def _original(estimate: Estimate[Any, Any]) -> str | None:
    """Name the estimate whose tables it gives in other ages, with much the same e0."""
    result = estimate.result
    return result.original if isinstance(result, Restated) and result.is_faithful else None


@dataclass(frozen=True)
class Subject:
    outcome: Outcome
    estimate: Estimate[Any, Any]

    @property
    def is_headline(self) -> bool:
        """Whether it is the headline, or is reviewed in place of one that only restates it."""
        headline = self.outcome.headline
        while headline and (original := _original(headline)):
            headline = self.outcome.estimates[original]
        return self.estimate is headline

    @property
    def is_model(self) -> bool:
        """Whether its tables are a published model's, taken whole."""
        return isinstance(self.estimate.result, FromModel)

    def gives(self, kind: type[K]) -> K | None:
        return self.estimate.result if isinstance(self.estimate.result, kind) else None

    def figure(
        self, quantity: str, sex: Sex = "both", age: int | None = None, variant: str = ""
    ) -> float | None:
        return self.estimate.figures.get(Key(variant, sex, quantity, age))

    @property
    def registration(self) -> Mapping[Sex, Registration]:
        """The counts behind its tables, if they come from a register."""
        register = self.gives(FromRegister)
        return register.registration if register else {}

    @cached_property
    def all_tables(self) -> Mapping[Sex, LifeTable]:
        """Its tables of the sexes estimated apart.

        A model that only serves others has none, and nor has what only restates another's.
        """
        result, only_serves = self.gives(LifeTables), self.is_model and not self.is_headline
        if not result or only_serves or _original(self.estimate):
            return {}
        return {sex: result.tables[sex] for sex in working_sexes(result.tables)}

    @cached_property
    def tables(self) -> Mapping[Sex, LifeTable]:
        """Those of them that it made, and did not take from an input."""
        inputs = (self.outcome.estimates.get(x) for x in self.outcome.plan.steps[self.name].inputs)
        if self.gives(TableOfSpan):
            return {}
        results = (x.result for x in inputs if x and isinstance(x.result, LifeTables))
        taken = {id(table) for result in results for table in result.tables.values()}
        return {sex: table for sex, table in self.all_tables.items() if id(table) not in taken}

    @property
    def name(self) -> str:
        return self.estimate.name

    @cached_property
    def span(self) -> Span | None:
        return span_of(self.outcome.plan, self.name)

    @cached_property
    def grounds(self) -> set[str]:
        return self.outcome.plan.grounds(self.name)

    def resting_on(self, kind: type[K]) -> Iterator[tuple[str, K]]:
        for name, other in self.outcome.estimates.items():
            if name != self.name and name in self.grounds and isinstance(other.result, kind):
                yield name, other.result

    def childhoods(self) -> dict[str, ChildLevel]:
        """Return the estimates that gave it a childhood. A model used as a standard gave none."""
        steps = (self.outcome.plan.steps.get(name) for name in self.grounds)
        inputs = (name for step in steps if step for _key, name in step.named)
        taken = {str(name) for name in inputs if name.kind in (ChildEstimate, ChildSurvival)}
        return {name: x for name, x in self.resting_on(ChildLevel) if name in taken}

    def others(self) -> Iterator["Subject"]:
        """Yield the estimates that it owes nothing to, and that owe nothing to it."""
        for estimate in self.outcome.estimates.values():
            other = Subject(self.outcome, estimate)
            if other.name not in self.grounds and self.name not in other.grounds:
                yield other

    def data(self, kind: type[T]) -> Iterator[tuple[str, T]]:
        """Yield the tables of exactly one kind that it is the first estimate to read."""
        plan = self.outcome.plan
        for name in plan.steps[self.name].inputs:
            readers = (x.name for x in plan.steps.values() if name in x.inputs)
            if (name, kind) in plan.tables and next(readers) == self.name:
                yield name, plan.table(name, kind)
