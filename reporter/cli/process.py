"""What the program does as a process, which may take liberties that a library may not."""

import codecs
import gc
import io
import re
import signal
import sys
import tempfile
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

import typer

from reporter.cli.console import UNFORESEEN
from reporter.errors import unforeseen
from reporter.messages import Language, _, locale_language

_BY_SIGNAL = 128  # A shell reports a signal as this plus its number.
_SIGPIPE = 13
_PLAIN_SIGNS = (
    dict.fromkeys("−–—‐‑", "-")
    | dict.fromkeys("‘’′", "'")
    | dict.fromkeys("“”«»", '"')
    | {"≤": "<=", "≥": ">=", "≈": "~", "→": "->", "×": "x", "±": "+/-", "‰": "o/oo", "⁄": "/"}
)


@contextmanager
def as_a_process() -> Iterator[None]:
    codecs.register_error("plain", _in_plain_letters)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="plain")
    if signal.getsignal(signal.SIGTERM) is signal.SIG_DFL:
        signal.signal(signal.SIGTERM, _unwind)
    # What is never collected cannot remove its temporary files: they go in a folder that we remove.
    with (
        _explaining_the_unforeseen(),
        tempfile.TemporaryDirectory(prefix="reporter-", ignore_cleanup_errors=True) as folder,
    ):
        tempfile.tempdir = folder
        try:
            yield
        finally:
            gc.freeze()


def _unwind(number: int, _frame: object) -> NoReturn:
    """End as Ctrl+C does, so that workers are stopped and temporary files removed."""
    signal.signal(number, signal.SIG_DFL)
    sys.exit(_BY_SIGNAL + number)


@contextmanager
def _explaining_the_unforeseen() -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt:
        sys.exit(_BY_SIGNAL + signal.SIGINT)
    except SystemExit as ending:
        # Typer ends a closed pipe and any EOFError with 1, which here means "differs".
        match ending.__context__:
            case BrokenPipeError():
                sys.exit(_BY_SIGNAL + _SIGPIPE)
            case typer.Abort(__cause__=EOFError() as error):
                _fail(error)
        raise
    except BaseException as error:  # A panic in a Rust library is no Exception.
        _fail(error)


def _fail(error: BaseException) -> NoReturn:
    asked: dict[str, Language] = {"en": "en", "es": "es"}
    options = re.findall(r"--lang[ =](e[ns])\b", " ".join(sys.argv))
    language = asked[options[-1]] if options else locale_language()
    typer.echo(_("error: {text}", text=unforeseen(error).text(language)).text(language), err=True)
    sys.exit(UNFORESEEN)


def _in_plain_letters(error: UnicodeError) -> tuple[str, int]:
    """Spell what a code page lacks. Windows uses one for output sent to a file or a pipe."""
    assert isinstance(error, UnicodeEncodeError)
    letters = unicodedata.normalize("NFKD", error.object[error.start : error.end])
    return "".join(_plain(x) for x in letters if not unicodedata.combining(x)), error.end


def _plain(letter: str) -> str:
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(letter, "")):
        return greek[2].lower() if greek[1] == "SMALL" else greek[2].title()
    return _PLAIN_SIGNS.get(letter) or letter.encode("ascii", "backslashreplace").decode()
