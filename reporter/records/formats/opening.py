"""Tell a file's format from its first bytes, and open what is packed in it."""

import gzip
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath
from typing import IO, cast

from reporter.errors import InputError, Place
from reporter.limits import UNPACKED_MEGABYTES
from reporter.messages import _
from reporter.records.chunks import Source
from reporter.records.formats.dbase import dbase, is_dbase
from reporter.records.formats.delimited import delimited
from reporter.records.formats.libraries import explaining, parquet, statistical

_SAMPLE = 1 << 16
_MEGABYTE = 10**6
_DEEPEST = 4
_SUFFIXES = {".csv", ".tsv", ".txt", ".dat", ".dbf", ".dbc", ".parquet", ".sav", ".zsav", ".dta"}
_PACKED = {".gz", ".zip"}
_DAMAGE = (OSError, EOFError, UnicodeError, zlib.error, zipfile.BadZipFile)
# The entries that make a zip file an xlsx or an ods.
_WORKBOOK = {"[Content_Types].xml", "mimetype"}


@dataclass(frozen=True)
class Opener:
    """Hands each table of a file to `visit`, and says whether it is one of several in a zip file.

    What a zip file has in no format of records goes to `skip`.
    """

    visit: Callable[[Source, bool], None]
    skip: Callable[[str], None]
    encoding: str | None
    depth: int = 0
    among_others: bool = False

    def open(self, name: str, stream: IO[bytes]) -> None:
        if self.depth > _DEEPEST:
            raise InputError(Place(name), _("it is packed too many times."), _("Unpack it first."))
        with explaining(name, *_DAMAGE):
            start = stream.read(_SAMPLE)
            stream.seek(0)
            if start.startswith(b"\x1f\x8b"):
                with gzip.open(stream) as inner:
                    replace(self, depth=self.depth + 1).open(name, cast("IO[bytes]", inner))
            elif start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
                self._members(name, stream)
            else:
                with self._source(name, stream, start) as source:
                    self.visit(source, self.among_others)

    @contextmanager
    def _source(self, name: str, stream: IO[bytes], start: bytes) -> Iterator[Source]:
        if start.startswith(b"PAR1\x15"):
            with self._on_disk(name, stream) as path, parquet(name, path) as source:
                yield source
        elif (spss := start.startswith((b"$FL2", b"$FL3"))) or _is_stata(start):
            with (
                self._on_disk(name, stream) as path,
                statistical(name, path, "sav" if spss else "dta", self.encoding) as source,
            ):
                yield source
        elif name.lower().endswith(".dbc"):
            raise InputError(
                Place(name),
                _("a DBC file is a DBF in a compression that cannot be read."),
                _("Expand it to DBF first, as TabWin does."),
            )
        elif is_dbase(start):
            yield dbase(name, stream, start, self.encoding)
        else:
            with delimited(name, stream, start, self.encoding) as source:
                yield source

    def _members(self, name: str, file: IO[bytes]) -> None:
        with zipfile.ZipFile(file) as archive:
            if _WORKBOOK & set(archive.namelist()):
                raise InputError(
                    Place(name),
                    _("records are not read from a workbook."),
                    _("Save the file as CSV."),
                )
            files = [
                x for x in archive.infolist() if not x.is_dir() and "__MACOSX/" not in x.filename
            ]
            inner = replace(
                self, depth=self.depth + 1, among_others=self.among_others or len(files) > 1
            )
            for member in files:
                path = f"{name}/{member.filename}"
                suffix = PurePosixPath(member.filename).suffix.lower()
                if len(files) > 1 and not (suffix in _SUFFIXES | _PACKED and member.file_size):
                    self.skip(path)
                    continue
                with explaining(path, RuntimeError):  # A password, or a rare compression.
                    stream = archive.open(member)
                with stream:
                    inner.open(path, stream)

    @contextmanager
    def _on_disk(self, name: str, stream: IO[bytes]) -> Iterator[Path]:
        """Unpack a file that is not read from start to end."""
        if self.depth == 0:
            yield Path(stream.name)
            return
        with tempfile.TemporaryDirectory() as folder:
            with (path := Path(folder, "unpacked")).open("wb") as copy:
                while copy.write(stream.read(_MEGABYTE)):
                    UNPACKED_MEGABYTES.check(copy.tell() / _MEGABYTE, Place(name))
            yield path


def _is_stata(start: bytes) -> bool:
    # Before Stata 13: the release, the order of bytes, and a 1.
    old = len(start) > 3 and 104 <= start[0] <= 115 and start[1] in (1, 2) and start[2] == 1
    return old or start.startswith(b"<stata_dta>")
