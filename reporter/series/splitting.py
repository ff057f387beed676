"""Make of each area a study of its own, which holds that area's rows alone."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import PurePosixPath
from typing import Any

import tomli_w

from reporter.archive.manifest import sha256
from reporter.constants import shipped_constants
from reporter.engine.inputs import inputs_in
from reporter.engine.linker import table_for
from reporter.engine.plan import Plan, make_plan
from reporter.errors import InputError, Mistakes, suggest
from reporter.messages import _
from reporter.methods.registry import METHODS
from reporter.study.files import STUDY_FILE, StudyFiles
from reporter.study.folder import normal_path
from reporter.study.inspection import tidy_csv
from reporter.study.reading import Reader
from reporter.study.reading.wording import Treatment
from reporter.study.reading.words import fold, is_whole
from reporter.study.schema import PRINTED_FIGURES, AreaEntry, DataEntry, ReadingOptions, SeriesEntry
from reporter.study.tables import Table
from reporter.study.validation import validate

# Where no report is made, a change in another area's rows is no reason to run this one again.
_NO_CHECKSUM = "0" * 64


@dataclass(frozen=True)
class _Divided:
    reader: Reader
    kinds: list[type[Table]]
    checksum: str


class Splitter:
    """Checks the study and reads each table once. `areas` has each area's key and its name."""

    def __init__(self, study: StudyFiles) -> None:
        self._study = study
        self._values = study.source.parse()
        kinds = _kinds(self._plan(set(study.entries.data)))
        if study.entries.series is None:
            raise InputError(
                study.source.place("series"),
                _("the study has no [series] table."),
                _('Add one that names the column of areas: column = "departamento".'),
            )
        self._series: SeriesEntry = study.entries.series
        self._divided: dict[str, _Divided] = {}
        self.areas: dict[str, str] = {}
        heads, mistakes = [], Mistakes()
        for name in (name for name in kinds if any(kind.by_area for kind in kinds[name])):
            with mistakes.noting():
                heads += self._take(name, kinds[name])
        mistakes.raise_any()
        if not self.areas:  # Or reading each table as one area would fail, and mislead.
            raise self._no_areas(heads)
        self.shared = [name for name in kinds if name not in self._divided]
        self._plan(set(self._divided))
        self._choose_areas(heads)

    def _plan(self, unread: set[str]) -> Plan:
        study = replace(self._study, broken={*self._study.broken, *unread})
        return make_plan(study, METHODS, shipped_constants())

    def _take(self, name: str, kinds: list[type[Table]]) -> list[str]:
        reader, series = self._study.reader(name), self._series
        if not any(kind.needs_ages for kind in kinds):
            reader.do_without_ages()
        if found := reader.areas_by(series.column, series.names):
            content = self._study.files[self._study.entries.data[name].file].content
            self._divided[name] = _Divided(reader, kinds, sha256(content))
            self.areas = found | self.areas | {x: y for x, y in found.items() if x != y}
        return reader.label_heads

    def _no_areas(self, heads: list[str]) -> InputError:
        return InputError(
            self._study.source.place("series", "column"),
            _('no table has areas in a column "{name}".', name=self._series.column),
            suggest(self._series.column, dict.fromkeys(heads)),
        )

    def _choose_areas(self, heads: list[str]) -> None:
        series, place = self._series, self._study.source.place
        spelt: dict[str, str] = {}
        for key in self.areas:  # Tables may write one area with and without its accents.
            spelt.setdefault(fold(key), key)
        known = {fold(x): key for key in spelt.values() for x in (self.areas[key], key)}
        for written, where in (
            *((name, ("exclude",)) for name in series.exclude),
            *((name, ("area", name)) for name in series.area),
        ):
            if fold(written) not in known:
                cause = _('the table has no area "{name}".', name=written)
                raise InputError(
                    place("series", *where), cause, suggest(written, list(self.areas)[:50])
                )
        excluded = {known.get(fold(name)) for name in series.exclude}
        self._overrides = {known.get(fold(name)): (name, x) for name, x in series.area.items()}
        self.areas = {
            key: self.areas[key]
            for key in spelt.values()
            if key not in excluded and not is_whole(key) and not is_whole(self.areas[key])
        }
        if not self.areas:
            raise self._no_areas(heads)
        for name, entry in series.area.items():
            self._check_overrides(name, entry)

    def _check_overrides(self, area: str, entry: AreaEntry) -> None:
        source = self._study.source
        for section in ("data", "estimate"):
            for name in getattr(entry, section).keys() - self._values.get(section, {}).keys():
                place = source.place("series", "area", area, section, name)
                cause = _('nothing is named "{name}".', name=name)
                raise InputError(place, cause, suggest(name, self._values.get(section, {})))

    def study_of(self, area: str, reports: bool) -> dict[str, bytes]:
        """Return the files of one area's study, or raise `InputError` if its rows are wrong."""
        study, place = self._study, self._study.source.place()
        written, own = self._overrides.get(area, ("", AreaEntry()))
        values: dict[str, Any] = {
            k: v for k, v in self._values.items() if k not in ("series", "audit")
        }
        values["report"] = values["report"] | {"place": self.areas[area]} | own.report
        for section in ("data", "estimate"):
            changes = getattr(own, section)
            values[section] = {
                x: y | changes.get(x, {}) for x, y in values.get(section, {}).items()
            }
        whole = {study.entries.data[name].file for name in self._divided} | {PRINTED_FIGURES}
        for name in values["data"].keys() - {*self._divided, *self.shared}:
            del values["data"][name]  # Unused, and it may hold every area.
        whole |= {x.file for x in study.entries.data.values()}
        whole -= {study.entries.data[name].file for name in self.shared}
        files = {normal_path(x, place): y.content for x, y in study.files.items() if x not in whole}
        for name, divided in self._divided.items():
            key = ("series", "area", written, "data", name)
            entry = validate(DataEntry, values["data"][name], study.source, *key)
            values["data"][name] = self._extract(name, area, entry, values["data"][name], files)
            values["data"][name]["origin"]["sha256"] = divided.checksum if reports else _NO_CHECKSUM
        return {STUDY_FILE: tomli_w.dumps(values).encode(), **files}

    def _extract(
        self,
        name: str,
        area: str,
        entry: DataEntry,
        written: Mapping[str, Any],
        files: dict[str, bytes],
    ) -> dict[str, Any]:
        """Add an area's rows to its files, and return the entry that names them."""
        divided = self._divided[name]
        reader = divided.reader.for_area(self._series.column, area, entry)
        for kind in divided.kinds:
            kind.read(reader)
        files[path := f"area/{name}.csv"] = tidy_csv(reader.everything_read()).encode()
        notes = [note.text("es") for note in reader.notes]
        kept = {key: x for key, x in written.items() if key not in ReadingOptions.model_fields}
        origin = {"file": PurePosixPath(entry.file).name, "notes": notes}
        if treatments := [x.text("es") for x in reader.notes if isinstance(x, Treatment)]:
            origin["treatments"] = treatments
        return kept | {"file": path, "decimal": ".", "unit": 1, "origin": origin}


def _kinds(plan: Plan) -> dict[str, list[type[Table]]]:
    """Return the kinds of table that the estimates take each of the study's tables for."""
    kinds: dict[str, list[type[Table]]] = {}
    for step in plan.steps.values():
        for _key, name in inputs_in(step.options):
            kind = table_for(name.kind) if name in plan.study.entries.data else None
            if kind and kind not in kinds.setdefault(str(name), []):
                kinds[name].append(kind)
    return kinds
