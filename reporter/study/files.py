"""Read a study from its folder. Nothing after this step touches the user's files."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from reporter.errors import InputError, Place, suggest
from reporter.messages import _
from reporter.study.schema import FORMAT, StudyFile
from reporter.study.source import Source
from reporter.study.validation import validate

STUDY_FILE = "study.toml"


@dataclass(frozen=True)
class DataFile:
    """`name` is the file as messages call it."""

    name: str
    content: bytes


@dataclass(frozen=True)
class StudyFiles:
    """A checked study file and the bytes of its tables, by their names in the study."""

    name: str
    source: Source
    entries: StudyFile
    data: Mapping[str, DataFile]


def read_study(path: Path) -> StudyFiles:
    """Read a study file, or the `study.toml` of a folder."""
    file = path / STUDY_FILE if os.path.isdir(path) else path  # noqa: PTH112 (never raises)
    try:
        content = file.read_bytes()
    except OSError as error:
        raise InputError(
            Place(str(file)),
            _("the study cannot be read ({reason}).", reason=error.strerror),
            _("Give the path of a study file, or of a folder that holds study.toml."),
        ) from None
    source = Source(str(file), decode(DataFile(str(file), content)))
    values = source.parse()
    if values.get("format", FORMAT) != FORMAT:
        raise InputError(
            source.place("format"),
            _("this version reads studies of format {known} only.", known=FORMAT),
            _("Write format = {known}, or upgrade mortality-reporter.", known=FORMAT),
        )
    entries = validate(StudyFile, values, source)
    data = {
        name: _read_table(file.parent, entry.file, source.place("data", name, "file"))
        for name, entry in entries.data.items()
    }
    return StudyFiles(file.parent.resolve().name, source, entries, data)


def decode(file: DataFile) -> str:
    try:
        return file.content.decode("utf-8-sig")
    except UnicodeDecodeError as error:
        raise InputError(
            Place(file.name, line=file.content.count(b"\n", 0, error.start) + 1),
            _("the file is not text in UTF-8."),
            _('Save it again with that encoding (in a spreadsheet, as "CSV UTF-8").'),
        ) from None


def _read_table(folder: Path, relative: str, place: Place) -> DataFile:
    path = folder / relative
    try:
        if not Path(os.path.realpath(path)).is_relative_to(folder.resolve()):
            raise InputError(
                place,
                _('"{file}" lies outside the folder of the study.', file=relative),
                _("Copy it into that folder, and give its path from there."),
            )
        return DataFile(str(path), path.read_bytes())
    except FileNotFoundError:
        others = sorted(other.relative_to(folder).as_posix() for other in path.parent.glob("*.*"))
        remedy = suggest(relative, others) if others else _("Give its path from the study file.")
        raise InputError(place, _('there is no file "{file}".', file=relative), remedy) from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise InputError(
            place,
            _('"{file}" cannot be read ({reason}).', file=relative, reason=reason),
            _("Check that it is a file and that you may read it."),
        ) from None
