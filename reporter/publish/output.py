"""Replace a build's files all together, or not at all."""

import os
import secrets
import shutil
import signal
import sys
import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from reporter.errors import BuildError, InputError, Place
from reporter.messages import _

STAGING = ".building-"
_LOCK = ".lock"
_ENDINGS = [x for x in signal.Signals if x.name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")]

Files = Mapping[str, bytes | Iterable[bytes]]


def write_together(folder: Path, files: Files) -> None:
    """Write everything aside, then rename it into place. A failure puts the old files back."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        _sweep(folder)
        with _uninterrupted(), _staging(folder) as aside:
            _stage(aside, folder, files)
            _swap(aside, folder, list(files))
    except OSError as error:
        raise unwritable(folder, error) from error


def write_scratch(path: Path, content: bytes) -> None:
    """Replace a file of our own that is checked before it is trusted, and so may be lost."""
    aside = path.with_name(f"{STAGING}{secrets.token_hex(4)}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        aside.write_bytes(content)
        aside.replace(path)
    except OSError as error:
        raise unwritable(path.parent, error) from error


def write_new(folder: Path, files: Mapping[str, bytes]) -> None:
    """Fill a folder that is new or empty. A failure leaves it empty."""
    require_empty(folder)
    with _uninterrupted():
        try:
            for path, content in files.items():
                (folder / path).parent.mkdir(parents=True, exist_ok=True)
                with (folder / path).open("xb") as file:
                    file.write(content)
        except OSError as error:
            for ours in {folder / path.partition("/")[0] for path in files}:
                with suppress(OSError):
                    shutil.rmtree(ours) if ours.is_dir() else ours.unlink()
            raise unwritable(folder, error) from None


def require_empty(folder: Path) -> None:
    try:
        taken = folder.exists() and (not folder.is_dir() or any(folder.iterdir()))
    except OSError as error:
        raise unwritable(folder, error) from None
    if taken:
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


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Put off Ctrl+C and any request to end. Only the main thread can."""
    received: list[int] = []
    is_main = threading.current_thread() is threading.main_thread()
    handlers = {x: own for x in _ENDINGS if is_main and (own := signal.getsignal(x)) is not None}
    try:
        for ending in handlers:
            signal.signal(ending, lambda number, _frame: received.append(number))
        yield
    finally:
        for ending, handler in handlers.items():
            signal.signal(ending, handler)
        for number in dict.fromkeys(received):
            signal.raise_signal(number)


@contextmanager
def _staging(folder: Path) -> Iterator[Path]:
    # Not with tempfile. On Windows its folders are for their owner alone, and so is whatever is
    # moved out of them; and where it may not write, it tries two thousand million names.
    aside = folder / f"{STAGING}{secrets.token_hex(4)}"
    aside.mkdir()
    try:
        with (aside / _LOCK).open("wb") as lock:
            with suppress(OSError):  # Some network disks have no locks.
                _take(lock.fileno())
            yield aside
    finally:
        shutil.rmtree(aside, ignore_errors=True)


def _take(descriptor: int) -> None:
    """Lock a file until it is closed. Windows needs none: it deletes no file that is open."""
    if sys.platform != "win32":
        import fcntl

        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)


def _sweep(folder: Path) -> None:
    """Remove what a build that was killed left behind, and spare one that is still writing."""
    for aside in (x for x in folder.glob(f"{STAGING}*") if not x.is_symlink()):
        with suppress(OSError):
            with (aside / _LOCK).open("ab") as lock:
                _take(lock.fileno())
            (aside / _LOCK).unlink()
            shutil.rmtree(aside)


def _stage(aside: Path, folder: Path, files: Files) -> None:
    for name, content in files.items():
        with (aside / name).open("wb") as file:
            file.writelines([content] if isinstance(content, bytes) else content)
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
