"""From a study's files to an ordered list of steps whose options and inputs are all checked."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from typing import Any, TypeVar

from reporter.constants import Constants, Work
from reporter.errors import InputError, Place, suggest
from reporter.messages import _
from reporter.methods.base import Input, Method, Options, inputs_in
from reporter.methods.kinds import LifeTables, SurvivalPoints
from reporter.methods.standards import ModelName, Standard
from reporter.study.files import StudyFiles
from reporter.study.grid import read_grid
from reporter.study.tables import Survivors, Table
from reporter.study.validation import validate

T = TypeVar("T", bound=Table)
Methods = Mapping[str, Method[Any, Any]]

# What an estimate says of itself, and `like` does not pass on.
_OWN_KEYS = ("title", "label", "note")


@dataclass(frozen=True)
class Step:
    name: str
    method: Method[Any, Any]
    options: Options

    @property
    def inputs(self) -> list[str]:
        return list(dict.fromkeys(str(name) for _key, name in inputs_in(self.options)))


@dataclass(frozen=True)
class Plan:
    """`steps` are in the file's order, but for what must run earlier."""

    study: StudyFiles
    constants: Constants
    steps: Mapping[str, Step]
    tables: Mapping[tuple[str, type[Table]], Table]
    works: Mapping[str, Work]

    def table(self, name: str, kind: type[T]) -> T:
        table = self.tables[name, kind]
        assert isinstance(table, kind)
        return table

    def lineage(self, name: str) -> set[str]:
        """Return a name and all the tables, estimates and standards that it rests on."""
        found, pending = set(), [name]
        while pending:
            if (current := pending.pop()) not in found:
                found.add(current)
                pending += self.steps[current].inputs if current in self.steps else []
        return found


def make_plan(study: StudyFiles, methods: Methods, constants: Constants) -> Plan:
    steps = {name: _step(study, name, methods) for name in study.entries.estimate}
    linker = _Linker(study, constants, steps)
    for step in steps.values():
        for key, name in inputs_in(step.options):
            linker.link(name, study.source.place("estimate", step.name, *key))
    _check_outline(study, steps)
    return Plan(study, constants, _in_order(study, steps), linker.tables, _works(study, constants))


def _step(study: StudyFiles, name: str, methods: Methods) -> Step:
    values = _inherited(study, name)
    if name in study.data:
        raise InputError(
            study.source.place("estimate", name),
            _('"{name}" names both a table and an estimate.', name=name),
            _("Rename one of them."),
        )
    asked = values.get("method")
    if not isinstance(asked, str) or asked not in methods:
        cause = _('there is no method "{name}".', name=asked) if asked else _("no method is named.")
        place = study.source.place("estimate", name, "method")
        raise InputError(place, cause, suggest(str(asked or ""), methods))
    options = validate(methods[asked].options, values, study.source, "estimate", name)
    return Step(name, methods[asked], options)


def _inherited(study: StudyFiles, name: str) -> dict[str, Any]:
    """Return an estimate's keys, over those of the one it is `like`."""
    written = study.entries.estimate
    values, chain = dict(written[name]), [name]
    while (parent := written[chain[-1]].get("like")) is not None:
        place = study.source.place("estimate", chain[-1], "like")
        if not isinstance(parent, str) or parent not in written:
            cause = _('nothing is named "{name}".', name=parent)
            raise InputError(place, cause, suggest(str(parent), written))
        if parent in chain:
            raise _cycle_error(place, [*chain, parent])
        chain.append(parent)
        values = {k: v for k, v in written[parent].items() if k not in _OWN_KEYS} | values
    return values


def _cycle_error(place: Place, cycle: list[str]) -> InputError:
    return InputError(
        place,
        _("estimates need each other in a cycle: {cycle}.", cycle=" -> ".join(cycle)),
        _("Change an input so that no estimate rests on itself."),
    )


@dataclass
class _Linker:
    """Checks that each name gives the kind asked of it, and reads tables as that kind."""

    study: StudyFiles
    constants: Constants
    steps: Mapping[str, Step]
    tables: dict[tuple[str, type[Table]], Table] = field(default_factory=dict)

    def link(self, name: Input, place: Place) -> None:
        ours = name in self.steps or name in self.study.data
        if name.kind is Standard and self._is_published(name, place):
            if ours:
                raise InputError(
                    place,
                    _('"{name}" is both a standard and a name in the study.', name=name),
                    _("Rename the one in the study."),
                )
        elif name not in (suitable := self._suitable(name.kind)):
            cause = (
                _('"{name}" does not give what this option takes.', name=name)
                if ours
                else _('nothing is named "{name}".', name=name)
            )
            raise InputError(place, cause, suggest("" if ours else name, suitable))
        elif name in self.study.data and (table := _table_for(name.kind)):
            self.tables[str(name), table] = table.read(read_grid(self.study.data[name]))

    def _is_published(self, name: str, place: Place) -> bool:
        model = ModelName.parse(name)
        if model and not model.exists:
            raise InputError(
                place,
                _("the model tables have no level {level:g}.", level=model.level),
                _("Choose a level from 1 to 25."),
            )
        return model is not None or name in self.constants.standard_names

    def _suitable(self, kind: type) -> list[str]:
        wanted = SurvivalPoints if kind is Standard else kind
        names = [
            step.name for step in self.steps.values() if issubclass(step.method.result, wanted)
        ]
        if _table_for(kind):
            names += self.study.data
        if kind is Standard:
            names += [*self.constants.standard_names, "west-15"]
        return names


def _table_for(kind: type) -> type[Table] | None:
    if kind in (SurvivalPoints, Standard):
        return Survivors
    return kind if issubclass(kind, Table) else None


def _in_order(study: StudyFiles, steps: Mapping[str, Step]) -> dict[str, Step]:
    needs = {name: [x for x in step.inputs if x in steps] for name, step in steps.items()}
    sorter = TopologicalSorter(needs)
    try:
        sorter.prepare()
    except CycleError as error:
        cycle = error.args[1][::-1]
        raise _cycle_error(study.source.place("estimate", cycle[0]), cycle) from None
    written = {name: position for position, name in enumerate(steps)}
    ordered: dict[str, Step] = {}
    ready: list[str] = []
    while sorter.is_active():
        ready = sorted([*ready, *sorter.get_ready()], key=written.__getitem__)
        name = ready.pop(0)
        ordered[name] = steps[name]
        sorter.done(name)
    return ordered


def _check_outline(study: StudyFiles, steps: Mapping[str, Step]) -> None:
    placed = set()
    for index, chapter in enumerate(study.entries.chapter):
        place = study.source.place("chapter", index, "estimates")
        for name in chapter.estimates:
            if name not in steps:
                cause = _('nothing is named "{name}".', name=name)
                raise InputError(place, cause, suggest(name, steps))
            if name in placed:
                cause = _('"{name}" is in the outline twice.', name=name)
                raise InputError(place, cause, _("Remove one."))
            placed.add(name)
    headline = study.entries.report.headline
    tables = [name for name, step in steps.items() if issubclass(step.method.result, LifeTables)]
    if headline is not None and headline not in tables:
        raise InputError(
            study.source.place("report", "headline"),
            _('no life table is named "{name}".', name=headline),
            suggest(headline, tables),
        )


def _works(study: StudyFiles, constants: Constants) -> dict[str, Work]:
    works = dict(constants.bibliography)
    for key, entry in study.entries.bibliography.items():
        short = entry.short or entry.author.partition(",")[0]
        works[key] = Work(entry.author, short, entry.title, entry.year or "", entry.publisher or "")
    for name, data in study.entries.data.items():
        for key in data.cites:
            if key not in works:
                raise InputError(
                    study.source.place("data", name, "cites"),
                    _('the bibliography has no work "{key}".', key=key),
                    suggest(key, works),
                )
    return works
