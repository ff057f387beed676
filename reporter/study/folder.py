"""Where a study's files come from. Nothing else touches the user's disk."""

import io
import os
import posixpath
import stat
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Protocol

from reporter.errors import InputError, LimitError, Place, suggest
from reporter.messages import _
from reporter.study.decoding import DataFile

MEGABYTE = 1_000_000


class Folder(Protocol):
    def read(self, relative: str, limit: int, place: Place) -> DataFile:
        """Return a file of at most `limit` bytes, which the study names at `place`."""

    def open(self, relative: str, place: Place) -> AbstractContextManager[IO[bytes]]:
        """Return a file of any size, to be read as a stream."""

    def has(self, relative: str) -> bool: ...


def normal_path(written: str, place: Place) -> str:
    """Return a path as every system spells it, and refuse one that leaves the folder."""
    if not is_normal(path := respelt(written)):
        raise _outside(written, place)
    return path


def is_normal(path: str) -> bool:
    """Say whether a path may name a study's file, on a disk or in an archive."""
    leaves = path.startswith("/") or path[1:2] == ":" or path.split("/")[0] in ("..", ".")
    return path == respelt(path) and not leaves and "\0" not in path


def respelt(path: str) -> str:
    return posixpath.normpath(unicodedata.normalize("NFC", path).replace("\\", "/"))


@dataclass(frozen=True)
class DiskFolder:
    path: Path

    def has(self, relative: str) -> bool:
        return (self.path / relative).exists()

    def read(self, relative: str, limit: int, place: Place) -> DataFile:
        with self._finding(relative, place) as path:
            return DataFile(str(path), read_at_most(path, limit))

    @contextmanager
    def open(self, relative: str, place: Place) -> Iterator[IO[bytes]]:
        with self._finding(relative, place) as path, _open_regular(path) as file:
            yield file

    @contextmanager
    def _finding(self, relative: str, place: Place) -> Iterator[Path]:
        path = self.path / relative
        decomposed = self.path / unicodedata.normalize("NFD", relative)  # As macOS writes it.
        try:
            path = decomposed if not path.exists() and decomposed.exists() else path
            if not Path(os.path.realpath(path)).is_relative_to(self.path.resolve()):
                raise _outside(relative, place)
            yield path
        except FileNotFoundError:
            others = sorted(x.relative_to(self.path).as_posix() for x in path.parent.glob("*.*"))
            raise _absent(relative, others, place) from None
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", None) or error
            raise InputError(
                place,
                _('"{file}" cannot be read ({reason}).', file=relative, reason=reason),
                _("Check that it is a file and that you may read it."),
            ) from None


@dataclass(frozen=True)
class MemoryFolder:
    """`name` is what messages put before each path."""

    name: str
    files: Mapping[str, bytes]

    def has(self, relative: str) -> bool:
        return relative in self.files

    def read(self, relative: str, limit: int, place: Place) -> DataFile:
        if relative not in self.files:
            raise _absent(relative, list(self.files), place)
        name = posixpath.join(self.name, relative)
        return DataFile(name, _within(name, self.files[relative], limit))

    def open(self, relative: str, place: Place) -> IO[bytes]:
        if relative not in self.files:
            raise _absent(relative, list(self.files), place)
        stream = io.BytesIO(self.files[relative])
        stream.name = posixpath.join(self.name, relative)
        return stream


def _open_regular(path: Path) -> IO[bytes]:
    if not stat.S_ISREG(path.stat().st_mode):  # Opening a pipe would wait for ever.
        raise OSError(0, "not a regular file")
    return path.open("rb")


def read_at_most(path: Path, limit: int) -> bytes:
    with _open_regular(path) as file:
        return _within(str(path), file.read(min(path.stat().st_size, limit) + 1), limit)


def _within(name: str, content: bytes, limit: int) -> bytes:
    if len(content) > limit:
        raise LimitError(
            Place(name),
            _("the file is larger than the limit of {size} MB.", size=limit // MEGABYTE),
            _(
                "Keep only what the study needs. If it has a row for each person or event, make a"
                " table of it with reporter tabulate."
            ),
        )
    return content


def _outside(relative: str, place: Place) -> InputError:
    return InputError(
        place,
        _('"{file}" lies outside the folder of the study.', file=relative),
        _("Copy it into that folder, and give its path from there."),
    )


def _absent(relative: str, others: list[str], place: Place) -> InputError:
    remedy = suggest(relative, others) if others else _("Give its path from the study file.")
    return InputError(place, _('there is no file "{file}".', file=relative), remedy)
