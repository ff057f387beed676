"""Check that each name in an option gives the kind asked of it, and read tables as that kind."""

from collections.abc import Hashable, Mapping, Sequence

from reporter.constants import Constants
from reporter.engine.inputs import Input
from reporter.engine.kinds import (
    Completeness,
    LifeTables,
    MadePopulation,
    SurvivalPoints,
    TablesThroughTime,
)
from reporter.engine.standards import Standard, examples, is_published
from reporter.errors import InputError, Place, suggest
from reporter.messages import Message, _
from reporter.study.files import StudyFiles
from reporter.study.memory import recall
from reporter.study.reading import Reader
from reporter.study.tables import Population, Survivors, Table
from reporter.study.tables.over_time import YearlyCompleteness
from reporter.study.workload import Workload

# A reader with more cells is not kept for another kind of table: many would fill the memory.
_LARGE = 100_000

# The kind of result that serves where a standard or a table is asked for.
_MADE_BY: dict[type, type] = {
    Standard: SurvivalPoints,
    Population: MadePopulation,
    YearlyCompleteness: Completeness,
}


class Linker:
    """`results` has the kind of result of each estimate whose own keys are right."""

    def __init__(
        self,
        study: StudyFiles,
        constants: Constants,
        results: Mapping[str, type],
    ) -> None:
        self._study = study
        self._constants = constants
        self._results = results
        self._broken = {*study.broken, *(study.entries.estimate.keys() - results.keys())}
        self._readers: dict[str, Reader] = {}
        self._workload = Workload(study)
        self.notes: dict[str, Sequence[Message]] = {}
        self.tables: dict[tuple[str, type[Table]], Table] = {}

    def link(self, name: Input, place: Place) -> None:
        if name in self._broken:
            return
        data = self._study.entries.data
        ours = name in self._results or name in data
        if name.kind is Standard and is_published(name, self._constants, place, ours):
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
            remedy = suggest("" if ours else name, suitable)
            is_series = issubclass(self._results.get(name, object), TablesThroughTime)
            if is_series and issubclass(LifeTables, _MADE_BY.get(name.kind, name.kind)):
                remedy = _('Name one of its years, as "{name}:YEAR".', name=name)
            raise InputError(place, cause, remedy)
        elif name in data and (kind := table_for(name.kind)) and (name, kind) not in self.tables:
            self._read(str(name), kind)

    def _read(self, name: str, kind: type[Table]) -> None:
        """A table's notes depend on every kind that it has been read as."""
        earlier = [x for table, x in self.tables if table == name]

        def read() -> tuple[Table, Sequence[Message]]:
            kept = self._readers.get(name)
            reader = kept or self._study.reader(name)
            with self._workload.counting(name, reader):
                for recalled in () if kept else earlier:
                    recalled.read(reader)
                table = kind.read(reader)
            if reader.parsed.cells <= _LARGE:
                self._readers[name] = reader
            return table, reader.notes

        self.tables[name, kind], self.notes[name] = recall(
            lambda: (table_key(self._study, name), *earlier, kind), read
        )

    def _suitable(self, kind: type) -> list[str]:
        wanted = _MADE_BY.get(kind, kind)
        names = [name for name, result in self._results.items() if issubclass(result, wanted)]
        if table_for(kind):
            names += self._study.entries.data
        if kind is Standard:
            names += examples(self._constants)
        return names


def table_for(kind: type) -> type[Table] | None:
    if kind in (SurvivalPoints, Standard):
        return Survivors
    return kind if issubclass(kind, Table) else None


def table_key(study: StudyFiles, name: str) -> Hashable:
    entry = study.entries.data[name]
    return name, repr(entry), frozenset(entry.model_fields_set), study.files.get(entry.file)
