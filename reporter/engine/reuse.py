"""Recall an estimate of an earlier build, if nothing that it could have read has changed."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from reporter.engine.linker import table_key
from reporter.engine.plan import Plan, Step, inherited
from reporter.engine.run import Estimate, Run
from reporter.study.memory import recall

# What only the report reads. Whatever is not named here counts for every estimate.
_FOR_THE_PAGES: dict[str, Any] = {
    **dict.fromkeys(("text", "chapter", "bibliography", "review", "audit"), True),
    "report": {"title", "subtitle", "authors", "institution", "city", "logo", "stylesheet"},
}


def estimated(plan: Plan, step: Step, done: Mapping[str, Estimate[Any, Any]]) -> Estimate[Any, Any]:
    def make() -> tuple[Estimate[Any, Any], Mapping[str, bytes]]:
        apart = replace(plan, constants=plan.constants.afresh())
        return Run(apart, step, done).execute(), apart.constants.used

    estimate, constants = recall(partial(_key, plan, step), make)
    plan.constants.count_as_used(constants)
    return estimate


def _key(plan: Plan, step: Step) -> Hashable:
    study, entries = plan.study, plan.study.entries
    names = plan.lineage(step.name)
    if any(plan.steps[x].options.reruns() for x in names if x in plan.steps):
        names = {*entries.estimate, *entries.data}  # A variant may take any other input.
    return (
        step.name,
        repr(entries.model_dump(exclude=_FOR_THE_PAGES | {"estimate": True, "data": True})),
        repr([(x, inherited(study, x)) for x in entries.estimate if x in names]),
        tuple(table_key(study, x) for x in entries.data if x in names),
    )
