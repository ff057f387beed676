"""DataFrames in place of a study's tables. Each becomes a CSV file, and the study names it."""

import tomllib
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

import numpy as np
import tomli_w

from reporter.errors import InputError, Place, suggest
from reporter.messages import _
from reporter.study.decoding import DataFile, decode
from reporter.study.files import StudyFiles, parse_study, read_study_file
from reporter.study.folder import DiskFolder, Folder, MemoryFolder
from reporter.study.outside.headings import YEAR_HEADS
from reporter.study.reading.cells import words
from reporter.study.reading.cells.numbers import is_figure
from reporter.study.source import Source
from reporter.study.statements import statements

if TYPE_CHECKING:
    import pandas as pd

# What an entry says of its file, and is not true of a frame.
_OF_THE_FILE = ("file", "sheet", "range", "encoding", "origin")


@dataclass(frozen=True)
class _WithFrames:
    disk: Folder
    frames: Folder

    def has(self, relative: str) -> bool:
        return self.frames.has(relative) or self.disk.has(relative)

    def open(self, relative: str, place: Place) -> AbstractContextManager[IO[bytes]]:
        return (self.frames if self.frames.has(relative) else self.disk).open(relative, place)

    def read(self, relative: str, limit: int, place: Place) -> DataFile:
        if not self.frames.has(relative):
            return self.disk.read(relative, limit, place)
        content = self.frames.read(relative, limit, place).content
        return DataFile(f"DataFrame ({relative})", content)


def read_study_with(path: Path, frames: Mapping[str, "pd.DataFrame"]) -> StudyFiles:
    """Read a study as if each frame had been saved as CSV, and its entry named that file."""
    file = read_study_file(path)
    typed = Source(file.name, decode(file)[0])
    values, files = typed.parse(), {}
    data = values["data"] if isinstance(values.get("data"), dict) else {}
    for name in frames:
        if not isinstance(data.get(name), dict):
            cause = _('the study has no table "{name}" for that DataFrame.', name=name)
            raise InputError(Place(file.name), cause, suggest(str(name), data))
        data[name] = {key: x for key, x in data[name].items() if key not in _OF_THE_FILE}
    for name, frame in frames.items():
        data[name]["file"] = saved = _free_path(name, values)
        files[saved], has_decimals = _as_csv(name, frame)
        if has_decimals:  # Or 302.125 could be taken for thousands.
            data[name]["decimal"] = "."
    folder = Path(file.name).parent
    return parse_study(
        folder.resolve().name,
        DataFile(file.name, _rewritten(typed.text, values, list(frames)).encode()),
        _WithFrames(DiskFolder(folder), MemoryFolder("", files)),
        typed=typed.text,
    )


def _free_path(name: str, values: dict[str, Any]) -> str:
    written = tomli_w.dumps(values).lower()
    files = (f"{name}-{n}.csv" if n > 1 else f"{name}.csv" for n in count(1))
    return "data/" + next(file for file in files if file.lower() not in written)


def _as_csv(name: str, frame: "pd.DataFrame") -> tuple[bytes, bool]:
    """Return the file, and whether any of its numbers has decimals."""
    import pandas as pd

    if not isinstance(frame, pd.DataFrame):
        raise TypeError(f"tables[{name!r}] must be a DataFrame, not {type(frame).__name__}")
    numbers: list[str] = []

    def text(value: Any) -> Any:
        if isinstance(value, pd.Interval):
            return _age_group(value)
        if isinstance(value, float | np.floating) and not np.isnan(value):
            numbers.append(np.format_float_positional(value, trim="-"))
            return numbers[-1]
        return value

    if _is_by_year(frame):
        frame = frame.rename_axis("año")
    only_numbers_rows = frame.index.name is None and pd.api.types.is_integer_dtype(frame.index)
    cells = frame.astype(object).map(text).rename(index=text, columns=text)
    content = cells.to_csv(index=not only_numbers_rows, lineterminator="\n")
    return content.encode(), any("." in number for number in numbers)


def _is_by_year(frame: "pd.DataFrame") -> bool:
    """Row numbers may pass for years after a filter, but then a column tells the rows apart."""
    heads = [str(head) for head in frame.columns]
    return (
        frame.index.names == [None]
        and all(words.is_year(str(label)) for label in frame.index)
        and not any(words.is_age_head(x) or words.fold(x) in YEAR_HEADS for x in heads)
        and not any(isinstance(x, str) and not is_figure(x) for x in frame.to_numpy().flat)
    )


def _age_group(ages: "pd.Interval[Any]") -> str:
    """Name the completed years in an interval of `pandas.cut`."""
    first = np.ceil(ages.left) if ages.closed_left else np.floor(ages.left) + 1
    last = np.floor(ages.right) if ages.closed_right else np.ceil(ages.right) - 1
    if np.isinf(last):
        return f"{first:g}+"
    return f"{first:g}-{last:g}" if last > first else f"{first:g}"


def _rewritten(study: str, values: dict[str, Any], names: list[str]) -> str:
    """Write `values` with the study's own comments, unless it has those tables inline."""
    text = "".join(_edited(study, {("data", name): values["data"][name] for name in names}))
    return text if tomllib.loads(text) == values else tomli_w.dumps(values)


def _edited(study: str, entries: Mapping[tuple[str, ...], dict[str, Any]]) -> Iterator[str]:
    for statement in statements(study):
        entry = entries.get(statement.table)
        if entry is None or statement.values.keys().isdisjoint((*_OF_THE_FILE, "decimal")):
            yield statement.text
        if entry is not None and statement.is_header:
            yield tomli_w.dumps({key: entry[key] for key in ("file", "decimal") if key in entry})
