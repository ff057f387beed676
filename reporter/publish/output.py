"""Replace a build's files all together, or not at all."""

import os
import shutil
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path

from reporter.errors import BuildError, InputError, Place
from reporter.messages import _

STAGING = ".building-"

Files = Mapping[str, bytes | Iterable[bytes]]


def write_together(folder: Path, files: Files, durable: bool = True) -> None:
    """Write everything aside, then rename it into place. A failure puts the old files back.

    Files that will be checked before they are trusted need not be `durable` against a power cut.
    """
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=STAGING, dir=folder) as aside:
            _stage(Path(aside), folder, files, durable)
            _swap(Path(aside), folder, list(files))
    except OSError as error:
        raise unwritable(folder, error) from error


def require_empty(folder: Path) -> None:
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(
            Place(str(folder)),
            _("this already exists, and nothing is ever overwritten."),
            _("Name a folder that is new or empty."),
        )


def unwritable(folder: Path, error: OSError) -> BuildError:
    return BuildError(
        Place(str(folder)),
        _("the outputs cannot be written ({reason}).", reason=error.strerror),
        _("Close any of them that is open, free some space, or choose another folder."),
    )


def _stage(aside: Path, folder: Path, files: Files, durable: bool) -> None:
    for name, content in files.items():
        with (aside / name).open("wb") as file:
            file.writelines([content] if isinstance(content, bytes) else content)
            if durable:
                file.flush()
                os.fsync(file.fileno())
        if len(files) > 1 and (folder / name).exists():
            shutil.copy2(folder / name, aside / f"{name}.old")


def _swap(aside: Path, folder: Path, names: list[str]) -> None:
    try:
        for name in names:
            (aside / name).replace(folder / name)
    except BaseException:  # An interruption too.
        for name in names:
            if (aside / name).exists():
                continue
            if (old := aside / f"{name}.old").exists():
                old.replace(folder / name)
            elif len(names) > 1:
                (folder / name).unlink()
        raise
