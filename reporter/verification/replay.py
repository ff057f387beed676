"""Run an archived study with today's code, and the defaults and constants of its own day."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from reporter.archive.opening import Opened
from reporter.archive.options import models_of, plain
from reporter.constants import Constants
from reporter.document.volume.model import Volume
from reporter.engine.plan import make_plan
from reporter.engine.runner import Outcome, run_plan
from reporter.errors import InputError, LimitError, each_mistake
from reporter.messages import Message, _
from reporter.methods.registry import METHODS
from reporter.series.recomputing import recompute
from reporter.series.splitting import unread_plan
from reporter.study.defaults import to_restore
from reporter.study.files import StudyFiles
from reporter.verification.results import Figures, read_results


@dataclass(frozen=True)
class Replay:
    """`refused` has the tables and estimates that this version does not accept, with the reason.

    That of a series has its `volume`, unless it rests on a table that is withheld.
    """

    outcome: Outcome
    refused: Mapping[str, Message]
    volume: Volume | None = None

    @property
    def figures(self) -> Figures:
        return read_results(self.outcome.csv().encode())


def archived_study(opened: Opened) -> StudyFiles:
    return opened.study(to_restore(opened.manifest.defaults, models_of(METHODS.values())))


def replay(study: StudyFiles, constants: Constants) -> Replay:
    """Run all that can be run: a check that is stricter today costs only what it refuses."""
    refused: dict[str, Message] = {}
    # What concerns the text alone has no bearing on a figure.
    entries = study.entries.model_copy(update={"chapter": [], "text": {}})
    study = replace(study, entries=entries, mistakes=[x for x in study.mistakes if _in_data(x)])
    while True:
        try:
            return Replay(run_plan(make_plan(study, METHODS, constants)), refused)
        except LimitError:
            raise
        except InputError as error:
            blamed = {x: _cause(one) for one in each_mistake(error) for x in _blamed(study, one)}
            if blamed.keys() <= refused.keys():
                raise
            refused |= blamed
            broken = {*study.broken, *refused}
            study = replace(study, mistakes=(), broken=broken, set_aside=list(refused))


def replay_series(study: StudyFiles, constants: Constants) -> Replay:
    plan = unread_plan(study, constants, set(study.entries.data))
    if any(name in study.broken for step in plan.steps.values() for name in step.inputs):
        return Replay(Outcome(plan, {}), {})
    volume = recompute(study, constants)
    return Replay(volume.outcome, {}, volume)


def _cause(error: InputError) -> Message:
    key = error.place and error.place.key
    return _("{key}: {cause}", key=key, cause=error.cause) if key else error.cause


def _in_data(error: InputError) -> bool:
    return any(x.place and (x.place.key or "").startswith("data.") for x in each_mistake(error))


def _blamed(study: StudyFiles, error: InputError) -> Iterator[str]:
    if error.place is None:
        return
    section, *inside = (error.place.key or "").replace("[", ".").split(".")
    if section in ("data", "estimate"):
        yield from inside[:1]
    for name, data in study.entries.data.items():
        if data.file in study.files and study.files[data.file].name == error.place.file:
            yield name


def as_settled(opened: Opened, outcome: Outcome) -> StudyFiles | None:
    """Return the study with the choices that the data then led to, if they lead to others today."""
    study, changed = outcome.plan.study, {}
    for name, estimate in outcome.estimates.items():
        recipe, today = opened.manifest.estimates.get(name), plain(estimate.settled)
        open_ones = set(estimate.options.own_fields()) - estimate.options.model_fields_set
        then = choices(recipe.settled) if recipe else {}
        if own := {k: v for k, v in then.items() if k in open_ones and v != today.get(k)}:
            changed[name] = study.entries.estimate[name] | own
    entries = study.entries.model_copy(update={"estimate": study.entries.estimate | changed})
    return replace(study, entries=entries) if changed else None


def choices(settled: Mapping[str, Any]) -> dict[str, Any]:
    """Keep the rules, ages and sexes. A settled value with decimals is a result, not a choice."""

    def is_choice(value: Any) -> bool:
        parts = list(value.values()) if isinstance(value, dict) else value
        return all(map(is_choice, parts)) if isinstance(parts, list) else type(value) is not float

    return {option: value for option, value in settled.items() if is_choice(value)}
