"""Run the chain behind an estimate again, with other options or other counts."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from reporter.engine.inputs import inputs_in
from reporter.engine.linker import Linker
from reporter.engine.plan import Plan, in_order, inherited, make_step
from reporter.engine.run import Estimate, Run

# By estimate, the keys to write. None removes a key.
Changes = Mapping[str, Mapping[str, object]]


def chain(plan: Plan, name: str) -> Plan:
    """Return the plan of one estimate and of those that it rests on."""
    lineage = plan.lineage(name)
    return replace(
        plan,
        steps={key: step for key, step in plan.steps.items() if key in lineage},
        tables={key: table for key, table in plan.tables.items() if key[0] in lineage},
    )


def changed(plan: Plan, changes: Changes) -> Plan:
    """Return the plan that the study would have with those keys, checked in the same way."""
    written = {}
    for name, keys in changes.items():
        values = inherited(plan.study, name) | dict(keys) | {"like": None}
        written[name] = {key: value for key, value in values.items() if value is not None}
    entries = plan.study.entries.model_copy(
        update={"estimate": plan.study.entries.estimate | written}
    )
    study = replace(plan.study, entries=entries)
    methods = {step.method.name: step.method for step in plan.steps.values()}
    steps = {**plan.steps, **{name: make_step(study, name, methods) for name in changes}}
    linker = Linker(study, plan.constants, {x.name: x.method.result for x in steps.values()})
    linker.tables |= plan.tables
    for name in changes:
        for key, wanted in inputs_in(steps[name].options):
            linker.link(wanted, study.source.place("estimate", name, *key))
    return replace(plan, study=study, steps=in_order(study, steps), tables=linker.tables)


def for_draws(plan: Plan) -> Plan:
    """Return the plan with the values that the data gave to options which a draw must keep."""
    changes = {}
    for name, step in plan.steps.items():
        if held := step.options.held_in_draws:
            settled = rerun(chain(plan, name), name).settled
            changes[name] = {key: settled[key] for key in held if key in settled}
    return changed(plan, changes) if changes else plan


def rerun(plan: Plan, name: str, rounds: bool = True, figures: bool = False) -> Estimate[Any, Any]:
    """Run a chain, and keep no `figures` unless asked, and then only the last estimate's."""
    done: dict[str, Estimate[Any, Any]] = {}
    for step in plan.steps.values():
        run = Run(plan, step, done, rounds=rounds, records=figures and step.name == name)
        done[step.name] = run.execute()
    return done[name]
