"""Run a study's estimates, and list their figures as results.csv does."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

from reporter.csv_text import csv_text
from reporter.engine.cautions import Notice, merge
from reporter.engine.kinds import FromModel, LifeTables
from reporter.engine.plan import Plan
from reporter.engine.reuse import estimated
from reporter.engine.run import Estimate
from reporter.engine.years import is_year
from reporter.errors import Mistakes
from reporter.messages import Language
from reporter.study.reading.wording import Echo

RESULT_COLUMNS = ("estimate", "variant", "sex", "quantity", "age", "value")


@dataclass(frozen=True)
class Outcome:
    plan: Plan
    estimates: Mapping[str, Estimate[Any, Any]]

    @cached_property
    def headline(self) -> Estimate[Any, LifeTables] | None:
        """The life table that the study names, or else its last own one, models aside."""
        found = (e for e in self.estimates.values() if isinstance(e.result, LifeTables))
        tables = [estimate for estimate in found if estimate.result.tables]
        named = [e for e in tables if e.name == self.plan.study.entries.report.headline]
        tables = [e for e in tables if not is_year(e.name)]
        estimated = [e for e in tables if not isinstance(e.result, FromModel)]
        return next(reversed(named or estimated or tables), None)

    def warnings(self, language: Language) -> Iterator[tuple[str, str]]:
        """Yield the tables' notes and the methods' warnings, each after a key for its kind."""
        for name, notes in self.plan.notes.items():
            unasked = (note for note in notes if not isinstance(note, Echo))
            yield from ((f"{name} {x.template}", f"{name}: {x.text(language)}") for x in unasked)
        for notice in self.notices():
            yield f"{notice.estimates[0]} {notice.message.template}", notice.text(language)

    def notices(self) -> list[Notice]:
        return merge({name: estimate.cautions for name, estimate in self.estimates.items()})

    def rows(self) -> Iterator[tuple[str, str, str, str, int | None, float]]:
        for name, estimate in self.estimates.items():
            for key, value in estimate.figures:
                yield name, *key, value

    def csv(self) -> str:
        """Return results.csv. Each value has the digits that read back as the same double."""
        return self._csv

    @cached_property
    def _csv(self) -> str:
        lines = [_cells(*RESULT_COLUMNS) + "\n"]
        for name, estimate in self.estimates.items():
            for series, values in estimate.figures.by_series():
                start = _cells(name, *series)
                lines += [f"{start},{'' if x is None else x},{y!s}\n" for x, y in values.items()]
        return "".join(lines)


@lru_cache(maxsize=4096)
def _cells(*texts: str) -> str:
    """Quote texts for a CSV. They are the same at every age, and in every area of a series."""
    return csv_text([texts]).removesuffix("\n")


def run_plan(plan: Plan) -> Outcome:
    """Run every estimate whose inputs stand, so that independent errors are told together."""
    done: dict[str, Estimate[Any, Any]] = {}
    mistakes, broken = Mistakes(), plan.study.broken
    for name, step in plan.steps.items():
        needed = (x for x in step.inputs if x in plan.study.entries.estimate or x in broken)
        if all(x in done for x in needed):
            with mistakes.noting():
                done[name] = estimated(plan, step, done)
    mistakes.raise_any()
    return Outcome(plan, done)
