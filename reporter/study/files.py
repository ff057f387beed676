"""Read a study: its file, and the bytes of every file that it names."""

import os
from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from reporter.errors import MOST_MISTAKES, InputError, InputErrors, Place, each_mistake
from reporter.limits import STUDY_MEGABYTES
from reporter.messages import _
from reporter.study.decoding import DataFile, decode
from reporter.study.folder import MEGABYTE, DiskFolder, Folder, normal_path, read_at_most, respelt
from reporter.study.maps import companions
from reporter.study.marks import require_filled_in
from reporter.study.memory import recall
from reporter.study.options import Defaults, KeyPath
from reporter.study.outside.packed import extract
from reporter.study.reading import Reader
from reporter.study.schema import FORMAT, PRINTED_FIGURES, SeriesEntry, StudyFile
from reporter.study.source import Source
from reporter.study.validation import validate

STUDY_FILE = "study.toml"
TEXT_LIMIT = MEGABYTE
TABLE_LIMIT = 50 * MEGABYTE
_LOGO_LIMIT = 5 * MEGABYTE
_MAP_LIMIT = 75 * MEGABYTE


@dataclass(frozen=True)
class StudyFiles:
    """`files` are by their paths as the study writes them. A large download is cut to an extract.

    A study with `mistakes` is never run. It lacks its `broken` entries, so that the rest can be
    checked. Estimates that are `set_aside` are neither checked nor run.
    """

    name: str
    file: DataFile
    source: Source
    entries: StudyFile
    files: Mapping[str, DataFile]
    mistakes: Sequence[InputError] = ()
    broken: Collection[str] = ()
    set_aside: Collection[str] = ()

    def reader(self, table: str) -> Reader:
        entry = self.entries.data[table]
        return Reader(self.files[entry.file], entry)


def study_file(path: Path) -> Path:
    return path / STUDY_FILE if os.path.isdir(path) else path  # noqa: PTH112 (never raises)


def read_study(path: Path) -> StudyFiles:
    """Read a study file, or the `study.toml` of a folder."""
    folder = study_file(path).parent
    return parse_study(folder.resolve().name, read_study_file(path), DiskFolder(folder))


def read_study_file(path: Path) -> DataFile:
    file = study_file(path)
    try:
        return DataFile(str(file), read_at_most(file, TEXT_LIMIT))
    except OSError as error:
        raise InputError(
            Place(str(file)),
            _("the study cannot be read ({reason}).", reason=error.strerror),
            _("Give the path of a study file, or of a folder that holds study.toml."),
        ) from None


def parse_study(
    name: str,
    file: DataFile,
    folder: Folder,
    withheld: Collection[str] = (),
    defaults: Defaults | None = None,
    typed: str | None = None,
) -> StudyFiles:
    """The tables whose paths are `withheld` count as broken, but not as mistakes."""
    source = Source(file.name, decode(file)[0], defaults or {}, typed)
    values = source.parse()
    if values.get("format", FORMAT) != FORMAT:
        raise InputError(
            source.place("format"),
            _("this version reads studies of format {known} only.", known=FORMAT),
            _("Write format = {known}, or upgrade mortality-reporter.", known=FORMAT),
        )
    require_filled_in(values, source)
    mistakes: list[InputError] = []
    entries, broken = _entries(values, source, mistakes)
    files: dict[str, DataFile] = {}
    tables: dict[str, list[str]] = {}
    for table, data in entries.data.items():
        tables.setdefault(respelt(data.file), []).append(table)
    size = 0
    for key, written, limit in _named_files(entries, folder):
        place = source.place(*key)
        try:
            if (path := normal_path(written, place)) in withheld and key[0] == "data":
                broken.add(str(key[1]))
            elif written not in files:
                cut = None
                if key[0] == "data":
                    with folder.open(path, place) as download:
                        cut = _extract(download, _areas(entries, tables[path]))
                files[written] = cut or folder.read(path, limit, place)
                size += len(files[written].content)
        except InputError as error:
            mistakes.append(error)
            broken.update(map(str, key[1:2] if key[0] == "data" else ()))
        STUDY_MEGABYTES.check(size / MEGABYTE, Place(file.name))
        if len(mistakes) >= MOST_MISTAKES:
            raise InputErrors([one for error in mistakes for one in each_mistake(error)])
    return StudyFiles(name, file, source, entries, files, mistakes, broken)


def _extract(download: IO[bytes], areas: Sequence[str | None]) -> DataFile | None:
    """A download may take a minute to read, so `--watch` knows it by its times and its size."""

    def key() -> Hashable:
        status = os.fstat(download.fileno())
        return download.name, status.st_mtime_ns, status.st_ctime_ns, status.st_size, *areas

    return recall(key, lambda: extract(download, areas))


def _areas(entries: StudyFile, tables: Sequence[str]) -> list[str | None]:
    """Return every area that the study reads in the tables of one file."""
    areas = [next(iter(entries.data[name].area), None) for name in tables]
    for changes in entries.series.area.values() if entries.series else ():
        own = (changes.data.get(name, {}).get("area") for name in tables)
        areas += [str(area) for area in own if isinstance(area, str | int)]
    return areas


def _entries(
    values: dict[str, Any], source: Source, mistakes: list[InputError]
) -> tuple[StudyFile, set[str]]:
    """Return the study file or, if it has mistakes, what is left without the tables at fault."""
    try:
        return validate(StudyFile, values, source), set()
    except InputError as error:
        mistakes.append(error)
        errors = each_mistake(error)
    keys = [(x.place.key or "").replace("[", ".").split(".") for x in errors if x.place]
    rest = {key: value for key, value in values.items() if key in StudyFile.model_fields}
    broken = set()
    for section, *inside in keys:
        if section == "report":
            rest["report"] = dict.fromkeys(("title", "place", "period"), "?")
        elif section in ("data", "text", "bibliography", "review") and inside:
            rest[section] = {k: v for k, v in rest[section].items() if k != inside[0]}
            broken.add(inside[0])
        elif section in ("chapter", "audit", "series"):
            rest.pop(section, None)
        else:
            raise mistakes[0]
    try:
        return validate(StudyFile, rest, source), broken
    except InputError:
        raise mistakes[0] from None


def map_files(series: SeriesEntry | None) -> list[str]:
    return [series.map, *companions(series.map)] if series and series.map is not None else []


def _named_files(entries: StudyFile, folder: Folder) -> Iterator[tuple[KeyPath, str, int]]:
    """Yield the key, the path and the largest size of each file that a study names."""
    for name, data in entries.data.items():
        yield ("data", name, "file"), data.file, TABLE_LIMIT
    for name, text in entries.text.items():
        yield from ((("text", name, key), x, TEXT_LIMIT) for key, x in text.files.items())
    for index, chapter in enumerate(entries.chapter):
        yield from ((("chapter", index, key), x, TEXT_LIMIT) for key, x in chapter.files.items())
    if entries.report.logo is not None:
        yield ("report", "logo"), entries.report.logo, _LOGO_LIMIT
    if entries.report.stylesheet is not None:
        yield ("report", "stylesheet"), entries.report.stylesheet, TEXT_LIMIT
    if paths := map_files(entries.series):
        yield ("series", "map"), paths[0], _MAP_LIMIT
    # A misspelt shapefile is one mistake, whatever goes with it.
    for path in (x for x in paths[1:] if folder.has(respelt(paths[0]))):
        if not path.lower().endswith(".cpg") or folder.has(respelt(path)):
            yield ("series", "map"), path, _MAP_LIMIT
    if entries.audit or folder.has(PRINTED_FIGURES):
        yield ("audit",), PRINTED_FIGURES, TABLE_LIMIT
