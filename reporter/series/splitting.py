"""Make of each area a study of its own, which holds its rows and its region's sums alone."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePosixPath
from typing import Any

import tomli_w

from reporter.archive.manifest import sha256
from reporter.constants import Constants, shipped_constants
from reporter.engine.linker import table_for
from reporter.engine.plan import Plan, make_plan
from reporter.engine.regions import RegionalOptions
from reporter.errors import InputError, Mistakes, Place, ReporterError, suggest
from reporter.messages import Message, _
from reporter.methods.registry import METHODS
from reporter.review.plausibility import require_known_checks
from reporter.series.extracts import Divided, Extract
from reporter.series.roster import Listed, Roster
from reporter.series.sums import Sum
from reporter.study.decoding import DataFile
from reporter.study.files import STUDY_FILE, StudyFiles, map_files, parse_study
from reporter.study.folder import MemoryFolder, normal_path
from reporter.study.reading.wording import Treatment
from reporter.study.schema import PRINTED_FIGURES, AreaEntry, DataEntry, ReadingOptions, SeriesEntry
from reporter.study.tables import Table
from reporter.study.validation import validate
from reporter.study.workload import Workload

Values = dict[str, Any]

# Where no report is made, a change in another area's rows is no reason to run this one again.
_NO_CHECKSUM = "0" * 64
_OWN_FOLDER, _SUMS_FOLDER = "area", "region"
_EXTRACT = re.compile(rf"{_OWN_FOLDER}/(.+)\.csv|{_SUMS_FOLDER}/(.+)-\w+\.csv")


def unread_plan(study: StudyFiles, constants: Constants, unread: set[str]) -> Plan:
    return make_plan(replace(study, broken={*study.broken, *unread}), METHODS, constants)


class Splitter:
    """Checks the study and reads each table once.

    `areas` has each area's key and its name, and `regions` its region. `shared` are the tables
    that are not by area. `plan` is that of the study, with the others unread.
    """

    def __init__(self, study: StudyFiles, constants: Constants | None = None) -> None:
        self._study, self._constants = study, constants or shipped_constants()
        self._values = study.source.parse()
        kinds = _kinds(unread_plan(study, self._constants, set(study.entries.data)))
        require_known_checks(study)
        if study.entries.series is None:
            raise InputError(
                study.source.place("series"),
                _("the study has no [series] table."),
                _('Add one that names the column of areas: column = "departamento".'),
            )
        self._series: SeriesEntry = study.entries.series
        listed, heads = self._list_areas(kinds)
        if not listed:  # Or reading each table as one area would fail, and mislead.
            raise self._no_areas(heads)
        self.shared = [name for name in kinds if name not in listed]
        self.plan = unread_plan(study, self._constants, set(listed))
        self.roster = Roster(self._series, study.source, listed)
        self.areas, self.regions = self.roster.names, self.roster.regions
        if not self.areas:
            raise self._no_areas(heads)
        self._divided = {
            name: Divided(x.reader, kinds[name], self._series.column, x.names)
            for name, x in listed.items()
        }
        self._checksums = {x: sha256(self._file_of(x).content) for x in listed}
        self._overrides = {self.roster.find(x, "area", x): x for x in self._series.area}
        self._wanted = self._wanted_sums()
        for area in self._overrides:
            self._check_overrides(area)
        self._read: dict[str, dict[str, Extract] | InputError] = {}
        self._sums: dict[str | None, Sum] = {}
        self._summed: dict[tuple[str | None, str], Extract] = {}

    def _file_of(self, table: str) -> DataFile:
        return self._study.files[self._study.entries.data[table].file]

    def _list_areas(
        self, kinds: Mapping[str, list[type[Table]]]
    ) -> tuple[dict[str, Listed], list[str]]:
        listed, heads, mistakes = {}, [], Mistakes()
        workload = Workload(self._study)
        for name in (name for name in kinds if any(kind.by_area for kind in kinds[name])):
            reader = self._study.reader(name)
            with mistakes.noting(), workload.counting(name, reader):
                if not any(kind.needs_ages for kind in kinds[name]):
                    reader.do_without_ages()
                if found := reader.areas_by(self._series.column, self._series.names):
                    listed[name] = Listed(reader, found)
                heads += reader.label_heads
        mistakes.raise_any()
        return listed, heads

    def _no_areas(self, heads: list[str]) -> InputError:
        return InputError(
            self._study.source.place("series", "column"),
            _('no table has areas in a column "{name}".', name=self._series.column),
            suggest(self._series.column, dict.fromkeys(heads)),
        )

    def _wanted_sums(self) -> dict[str, Mapping[str, str]]:
        """Return by estimate the options that take a region, with the table to add up for each."""
        steps = self.plan.steps.items()
        wanted = {
            name: step.options.of_region()
            for name, step in steps
            if isinstance(step.options, RegionalOptions)
        }
        for name, tables in wanted.items():
            for option, table in tables.items():
                if table not in self._divided:
                    raise InputError(
                        self._study.source.place("estimate", name, option),
                        _('"{name}" is not a table by area, so it cannot be added up.', name=table),
                        _("Give the region's own population and deaths."),
                    )
        return {name: tables for name, tables in wanted.items() if tables}

    def _check_overrides(self, area: str) -> None:
        """Find a mistake in an area's own keys before any area is run."""
        study, written = self._study, self._overrides[area]
        for section in ("data", "estimate"):
            known = self._values.get(section, {})
            for name in getattr(self._series.area[written], section).keys() - known.keys():
                place = study.source.place("series", "area", written, section, name)
                cause = _('nothing is named "{name}".', name=name)
                raise InputError(place, cause, suggest(name, known))
        file = DataFile(STUDY_FILE, tomli_w.dumps(self._values_of(area)).encode())
        folder = MemoryFolder("", {self._path(x): y.content for x, y in study.files.items()})
        tables = [self._path(x.file) for x in study.entries.data.values()]
        try:
            own = parse_study(study.name, file, folder, tables)
            make_plan(own, METHODS, self._constants)
            require_known_checks(own)
        except InputError as error:
            raise self.relocated(error, area) from None

    def _path(self, written: str) -> str:
        return normal_path(written, self._study.source.place())

    def _values_of(self, area: str | None) -> Values:
        values = {k: v for k, v in self._values.items() if k not in ("series", "audit")}
        own = self._series.area.get(self._overrides.get(area or "", ""), AreaEntry())
        report = dict(values["report"])
        if area is not None:
            report["place"] = self.areas.get(area, area)
            if self._wanted:  # Such an area is judged against its region, and not by the UN's.
                report.pop("country", None)
        values["report"] = report | own.report
        for section in ("data", "estimate"):
            changes = getattr(own, section)
            values[section] = {
                x: y | changes.get(x, {}) for x, y in values.get(section, {}).items()
            }
        if own.review:
            values["review"] = values.get("review", {}) | own.review
        return values

    def _rows_of(self, area: str) -> dict[str, Extract]:
        """Read an area once, and add it to the sums if all its rows are right."""
        if area not in self._read:
            try:
                self._read[area] = self._read_rows(area)
            except InputError as error:
                self._read[area] = error.with_traceback(None)
        if isinstance(rows := self._read[area], InputError):
            raise rows
        return rows

    def _read_rows(self, area: str) -> dict[str, Extract]:
        study, written = self._study, self._overrides.get(area)
        extracts, tallies = {}, {}
        for name, divided in self._divided.items():
            entry = study.entries.data[name]
            if written and name in self._series.area[written].data:
                key = ("series", "area", written, "data", name)
                entry = validate(DataEntry, self._values_of(area)["data"][name], study.source, *key)
            label = self.roster.label_in(name, area)
            extracts[name], tallies[name] = divided.rows(area, label, entry)
        if self._series.region and area not in self.regions:
            raise InputError(
                study.source.place("series", "region"),
                _("no table gives the region of this area."),
                _("Write it in its rows, or exclude the area in [series]."),
            )
        for region in {None, self.regions.get(area)}:
            self._sums.setdefault(region, Sum()).add(tallies)
        return extracts

    def read_all(self) -> None:
        for area in self.areas if len(self._read) < len(self.areas) else ():
            with suppress(InputError):
                self._rows_of(area)

    def _sum_of(self, region: str | None, table: str) -> Extract:
        if (region, table) not in self._summed:
            self.read_all()
            if not (tally := self._sums.get(region, Sum()).tallies.get(table)):
                raise InputError(
                    Place(self._file_of(table).name),
                    _("the rows of the areas cannot be added up."),
                    _("Give counts, with the same columns and ages in every area."),
                )
            self._summed[region, table] = Extract.of(tally)
        return self._summed[region, table]

    def treatments_of(self, area: str) -> list[Message]:
        """Return what was done to an area's rows that its reader should know."""
        notes = (note for extract in self._rows_of(area).values() for note in extract.notes)
        return [note for note in notes if isinstance(note, Treatment)]

    def take_tables(self, area: str) -> dict[str, Table]:
        """Give up, for their memory, those of an area's tables that need not be read again."""
        rows = self._rows_of(area)
        self._read[area] = {name: replace(x, table=None) for name, x in rows.items()}
        return {name: x.table for name, x in rows.items() if x.table}

    def study_of(self, area: str, reports: bool) -> dict[str, bytes]:
        """Return the files of one area's study, or raise `InputError` if its rows are wrong."""
        values, region = self._values_of(area), self.regions.get(area)
        files = self._with_tables(values, self._rows_of(area), reports)
        for estimate, wanted in self._wanted.items():
            if wanted.keys().isdisjoint(values["estimate"][estimate]):
                for option, table in wanted.items():
                    name = self._add_sum(values, files, region, table)
                    values["estimate"][estimate][option] = name
        return {STUDY_FILE: tomli_w.dumps(values).encode(), **files}

    def study_of_sum(self, region: str | None) -> dict[str, bytes]:
        """Return the study of a region's areas together or, with none, of all the areas."""
        values = self._values_of(None)
        sums = {name: self._sum_of(region, name) for name in self._divided}
        files = self._with_tables(values, sums, reports=False)
        if region:
            values["report"].pop("country", None)
        for estimate, wanted in self._wanted.items():
            values["estimate"][estimate] |= wanted
        return {STUDY_FILE: tomli_w.dumps(values).encode(), **files}

    def _with_tables(
        self, values: Values, extracts: Mapping[str, Extract], reports: bool
    ) -> dict[str, bytes]:
        """Point the study at these extracts, and return all the files that it then names."""
        study, data = self._study, self._study.entries.data
        for name in values["data"].keys() - {*self._divided, *self.shared}:
            del values["data"][name]  # Unused, and it may hold every area.
        whole = {x.file for x in data.values()} | {PRINTED_FIGURES, *map_files(self._series)}
        whole -= {data[name].file for name in self.shared}
        files = {self._path(x): y.content for x, y in study.files.items() if x not in whole}
        for name, extract in extracts.items():
            files[path := f"{_OWN_FOLDER}/{name}.csv"] = extract.content
            written = values["data"][name]
            origin = {
                "file": PurePosixPath(written["file"]).name,
                "notes": [note.text("es") for note in extract.notes],
            }
            if treatments := [x.text("es") for x in extract.notes if isinstance(x, Treatment)]:
                origin["treatments"] = treatments
            origin["sha256"] = self._checksums[name] if reports else _NO_CHECKSUM
            values["data"][name] = _tidy_entry(written, path) | {"origin": origin}
        return files

    def _add_sum(self, values: Values, files: dict[str, bytes], region: str | None, of: str) -> str:
        name, written = f"{of}-{_SUMS_FOLDER}", self._values["data"][of]
        while name in self._values["data"] or name in self._values["estimate"]:
            name += "_"
        files[path := f"{_SUMS_FOLDER}/{name}.csv"] = self._sum_of(region, of).content
        kept = {key: x for key, x in written.items() if key not in ("title", "note")}
        where = region or self._study.entries.report.place
        source = f"suma de las áreas de {where}."
        if own := written.get("source"):
            source = f"suma de las áreas de {where}, según {own}"
        values["data"][name] = _tidy_entry(kept, path) | {"source": source}
        return name

    def relocated(self, error: ReporterError, area: str | None) -> InputError:
        """Move an error from an area's own files to those that the user has."""
        place, source = error.place, self._study.source
        if place and place.file == STUDY_FILE:
            parts = re.findall(r"\[(\d+)\]|([^.\[]+)", place.key or "")
            key = [int(index) - 1 if index else name for index, name in parts]
            written = self._overrides.get(area or "")
            if written and _has(self._values["series"]["area"][written], key[:3]):
                key = ["series", "area", written, *key]
            place = source.place(*key, sex=place.sex)
        elif place and (own := _EXTRACT.fullmatch(place.file)):
            table = own[1] or own[2]
            if table in self._divided:
                place = replace(place, file=self._file_of(table).name, line=None)
        return InputError(place, error.cause, error.remedy)


def _has(values: object, key: list[str | int]) -> bool:
    return not key or (
        isinstance(values, dict) and key[0] in values and _has(values[key[0]], key[1:])
    )


def _tidy_entry(written: Mapping[str, Any], path: str) -> Values:
    kept = {key: x for key, x in written.items() if key not in ReadingOptions.model_fields}
    return kept | {"file": path, "decimal": ".", "unit": 1}


def _kinds(plan: Plan) -> dict[str, list[type[Table]]]:
    """Return the kinds of table that the estimates take each of the study's tables for."""
    kinds: dict[str, list[type[Table]]] = {}
    for step in plan.steps.values():
        for _key, name in step.named:
            kind = table_for(name.kind) if name in plan.study.entries.data else None
            if kind and kind not in kinds.setdefault(str(name), []):
                kinds[name].append(kind)
    return kinds
