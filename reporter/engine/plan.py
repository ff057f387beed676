"""From a study's files to an ordered list of steps whose options and inputs are all checked."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from typing import Any, TypeVar

from reporter.constants import Constants, Work
from reporter.engine.inputs import Input, inputs_in
from reporter.engine.kinds import LifeTables
from reporter.engine.linker import Linker
from reporter.engine.method import Method, Options
from reporter.engine.years import is_year, with_years, years_named
from reporter.errors import InputError, Mistakes, Place, suggest
from reporter.limits import RERUNS
from reporter.messages import Message, _
from reporter.study.files import STUDY_FILE, StudyFiles
from reporter.study.options import KeyPath
from reporter.study.schema import DIVISIONS
from reporter.study.source import Source
from reporter.study.tables import Table
from reporter.study.validation import validate

T = TypeVar("T", bound=Table)
Methods = Mapping[str, Method[Any, Any]]

# What an estimate says of itself, and `like` does not pass on.
_OWN_KEYS = ("title", "label", "note")
_NO_SOURCE = Source(STUDY_FILE, "")


@dataclass(frozen=True)
class Step:
    name: str
    method: Method[Any, Any]
    options: Options

    @cached_property
    def named(self) -> Sequence[tuple[KeyPath, Input]]:
        """Each input, after the key that names it."""
        return list(inputs_in(self.options))

    @cached_property
    def inputs(self) -> Sequence[str]:
        return list(dict.fromkeys(str(name) for _key, name in self.named))


@dataclass(frozen=True)
class Plan:
    """`steps` are in the file's order, but for what must run earlier.

    `notes` has, by table, what was inferred or set aside in reading it.
    """

    study: StudyFiles
    constants: Constants
    steps: Mapping[str, Step]
    tables: Mapping[tuple[str, type[Table]], Table]
    works: Mapping[str, Work]
    notes: Mapping[str, Sequence[Message]]

    def table(self, name: str, kind: type[T]) -> T:
        table = self.tables[name, kind]
        assert isinstance(table, kind)
        return table

    def lineage(self, name: str) -> set[str]:
        """Return a name and all the tables, estimates and standards that it needs to run."""
        return self._behind(name, lambda step: step.inputs)

    def grounds(self, name: str) -> set[str]:
        """Return its lineage less what is only compared with it: all that its result rests on."""
        return self._behind(name, lambda step: set(step.inputs) - {*step.options.only_compared()})

    def _behind(self, name: str, inputs: Callable[[Step], Iterable[str]]) -> set[str]:
        found, pending = set(), [name]
        while pending:
            if (current := pending.pop()) not in found:
                found.add(current)
                pending += inputs(self.steps[current]) if current in self.steps else []
        return found


def make_plan(
    study: StudyFiles,
    methods: Methods,
    constants: Constants,
    known: Mapping[str, Table] | None = None,
) -> Plan:
    """Check all that can be checked without running. `known` tables were read with no notes."""
    constants = constants.afresh()
    mistakes, works = Mistakes(), {}
    for error in study.mistakes:
        mistakes.add(error)
    steps = _written_steps(study, methods, mistakes)
    years = years_named(study, _names_in(study, steps))
    study = with_years(study, years)
    for name in years:
        with mistakes.noting():
            steps[name] = make_step(study, name, methods)
    linker = Linker(study, constants, {x.name: x.method.result for x in steps.values()})
    for step in steps.values():
        for key, name in step.named:
            if known and name in known and type(known[name]) is name.kind:
                linker.tables.setdefault((str(name), name.kind), known[name])
            with mistakes.noting():
                linker.link(name, study.source.place("estimate", step.name, *key))
    with mistakes.noting():
        steps = in_order(study, steps)
    for error in _outline_mistakes(study, steps):
        mistakes.add(error)
    with mistakes.noting():
        works = _works(study, constants)
    mistakes.raise_any()
    notes = {name: linker.notes[name] for name in study.entries.data if name in linker.notes}
    plan = Plan(study, constants, steps, linker.tables, works, notes)
    _require_few_reruns(plan)
    return plan


def _written_steps(study: StudyFiles, methods: Methods, mistakes: Mistakes) -> dict[str, Step]:
    """A mistake that estimates inherit is told once, where it is written."""
    steps, failed = {}, {}
    for name in (x for x in study.entries.estimate if x not in study.set_aside):
        with mistakes.noting():
            inherited(study, name)  # Or a cycle of `like` would have no first mistake.
            try:
                steps[name] = make_step(study, name, methods)
            except InputError as error:
                failed[name] = error
    for name, mistake in failed.items():
        if study.entries.estimate[name].get("like") not in failed:
            mistakes.add(mistake)
    return steps


def _require_few_reruns(plan: Plan) -> None:
    """Each rerun of a chain repeats the reruns of every estimate in it."""
    counts: dict[str, int] = {}
    for name, step in plan.steps.items():
        if own := step.options.reruns():
            counts[name] = own * (1 + sum(counts.get(x, 0) for x in plan.lineage(name)))
            RERUNS.check(sum(counts.values()), plan.study.source.place("estimate", name))


def _names_in(study: StudyFiles, steps: Mapping[str, Step]) -> Iterator[tuple[KeyPath, str]]:
    """Yield each key that names an input or an estimate, with the name."""
    yield ("report", "headline"), study.entries.report.headline or ""
    for step in steps.values():
        yield from ((("estimate", step.name, *key), x) for key, x in step.named)
    for index, chapter in enumerate(study.entries.chapter):
        yield from ((("chapter", index, "estimates"), x) for x in chapter.estimates)


def make_step(study: StudyFiles, name: str, methods: Methods) -> Step:
    values = inherited(study, name)
    if name in study.entries.data:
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


def inherited(study: StudyFiles, name: str) -> dict[str, Any]:
    """Return an estimate's keys, over those of the one it is `like`."""
    return inherit(study.entries.estimate, name, study.source)


def inherit(
    written: Mapping[str, Mapping[str, Any]], name: str, source: Source = _NO_SOURCE
) -> dict[str, Any]:
    values, chain, last = dict(written[name]), {name: None}, name
    while (parent := written[last].get("like")) is not None:
        if not isinstance(parent, str) or parent not in written:
            cause = _('nothing is named "{name}".', name=parent)
            place = source.place("estimate", last, "like")
            raise InputError(place, cause, suggest(str(parent), written))
        if parent in chain:
            raise _cycle_error(source.place("estimate", last, "like"), [*chain, parent])
        chain[last := parent] = None
        values = {k: v for k, v in written[parent].items() if k not in _OWN_KEYS} | values
    return values


def _cycle_error(place: Place, cycle: list[str]) -> InputError:
    return InputError(
        place,
        _("estimates need each other in a cycle: {cycle}.", cycle=" -> ".join(cycle)),
        _("Change an input so that no estimate rests on itself."),
    )


def in_order(study: StudyFiles, steps: Mapping[str, Step]) -> dict[str, Step]:
    needs = {name: [x for x in step.inputs if x in steps] for name, step in steps.items()}
    sorter = TopologicalSorter(needs)
    try:
        sorter.prepare()
    except CycleError as error:
        cycle = error.args[1][::-1]
        raise _cycle_error(study.source.place("estimate", cycle[0]), cycle) from None
    # A year follows its series at once, or it would hold back the estimates that take it.
    written = {name: (not is_year(name), position) for position, name in enumerate(steps)}
    ordered: dict[str, Step] = {}
    ready: list[str] = []
    while sorter.is_active():
        ready = sorted([*ready, *sorter.get_ready()], key=written.__getitem__)
        name = ready.pop(0)
        ordered[name] = steps[name]
        sorter.done(name)
    return ordered


def _outline_mistakes(study: StudyFiles, steps: Mapping[str, Step]) -> Iterator[InputError]:
    placed, written = set(), study.entries.estimate
    for index, chapter in enumerate(study.entries.chapter):
        place = study.source.place("chapter", index, "estimates")
        for name in chapter.estimates:
            if name not in written:
                cause = _('nothing is named "{name}".', name=name)
                yield InputError(place, cause, suggest(name, written))
            elif name in placed:
                cause = _('"{name}" is in the outline twice.', name=name)
                yield InputError(place, cause, _("Remove one."))
            placed.add(name)
    for name in study.entries.text:
        if name not in (known := [*DIVISIONS, *written]):
            cause = _('nothing is named "{name}".', name=name)
            yield InputError(study.source.place("text", name), cause, suggest(name, known))
        elif name in DIVISIONS and name in written:
            cause = _('"{name}" names both a part of the report and an estimate.', name=name)
            yield InputError(study.source.place("text", name), cause, _("Rename the estimate."))
    headline = study.entries.report.headline
    tables = [name for name, step in steps.items() if issubclass(step.method.result, LifeTables)]
    if headline not in (None, *tables, *(written.keys() - steps.keys())):
        yield InputError(
            study.source.place("report", "headline"),
            _('no life table is named "{name}".', name=headline),
            suggest(headline or "", tables),
        )


def _works(study: StudyFiles, constants: Constants) -> dict[str, Work]:
    works = dict(constants.bibliography)
    for key, entry in study.entries.bibliography.items():
        short = entry.short or entry.author.partition(",")[0]
        works[key] = Work(entry.author, short, entry.title, entry.year or "", entry.publisher or "")
    for name, data in study.entries.data.items():
        for key in data.cites:
            if key not in works and key not in study.broken:
                raise InputError(
                    study.source.place("data", name, "cites"),
                    _('the bibliography has no work "{key}".', key=key),
                    suggest(key, works),
                )
    return works
