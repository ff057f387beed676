"""How the program ends, and what it prints on any system."""

import ctypes
import gc
import io
import locale
import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path
from types import SimpleNamespace

import pytest

from reporter import api
from reporter.cli import main
from reporter.messages import locale_language

MODEL = '[estimate.m]\nmethod = "model-table"\nlevel = 15\n'


@pytest.fixture
def process(monkeypatch):
    """Run `main` here, with its output in a code page, and undo the liberties that it takes."""

    def run(*arguments, encoding="utf-8"):
        streams = [io.TextIOWrapper(io.BytesIO(), encoding, write_through=True) for _ in range(2)]
        handler = signal.signal(signal.SIGTERM, signal.SIG_DFL)
        with monkeypatch.context() as patch, pytest.raises(SystemExit) as ending:
            patch.setattr(sys, "argv", ["reporter", *map(str, arguments)])
            patch.setattr(sys, "stdout", streams[0])
            patch.setattr(sys, "stderr", streams[1])
            patch.setattr(sys, "excepthook", sys.excepthook)
            patch.setattr(tempfile, "tempdir", tempfile.tempdir)
            patch.setattr(os, "environ", dict(os.environ))
            patch.setattr(gc, "disable", lambda: None)
            patch.setattr(gc, "freeze", lambda: None)
            main()
        signal.signal(signal.SIGTERM, handler)
        return ending.value.code, *(x.buffer.getvalue().decode(encoding) for x in streams)

    monkeypatch.delenv("REPORTER_TRACEBACK", raising=False)
    return run


@pytest.fixture
def failing(monkeypatch):
    def fail_with(error):
        def estimate(_study):
            raise error

        monkeypatch.setattr(api, "estimate", estimate)

    return fail_with


@pytest.mark.parametrize(
    ("error", "told"),
    [
        (ZeroDivisionError("by zero"), "unforeseen went wrong (ZeroDivisionError('by zero'))"),
        (EOFError(), "EOFError"),
        (BaseException("a panic"), "a panic"),
        (MemoryError(), "not enough memory"),
    ],
)
def test_the_unforeseen_takes_two_lines_and_a_status_of_its_own(process, failing, error, told):
    failing(error)
    status, _out, said = process("estimate", "x")
    assert status == 3
    assert told in said.splitlines()[-2]
    assert "Traceback" not in said


def test_the_traceback_is_given_on_request_and_the_language_is_kept(process, failing, monkeypatch):
    failing(KeyError("k"))
    assert "variable de entorno REPORTER_TRACEBACK" in process("estimate", "x", "--lang=es")[2]
    monkeypatch.setenv("REPORTER_TRACEBACK", "1")
    status, _out, said = process("estimate", "x")
    assert status == 3
    assert "in estimate\n    raise error" in said


@pytest.mark.parametrize(
    ("error", "status"), [(BrokenPipeError(32, "closed"), 141), (KeyboardInterrupt(), 130)]
)
def test_a_closed_pipe_and_ctrl_c_end_quietly_and_never_with_1(process, failing, error, status):
    failing(error)
    assert process("estimate", "x") == (status, "", "")


def test_sigterm_leaves_no_temporary_files(process, monkeypatch):
    folders = []

    def estimate(_study):
        folders.append(Path(tempfile.mkdtemp()))
        assert callable(signal.getsignal(signal.SIGTERM))
        signal.raise_signal(signal.SIGTERM)

    monkeypatch.setattr(api, "estimate", estimate)
    assert process("estimate", "x")[0] == 143
    assert not folders[0].parent.exists()


@pytest.mark.parametrize("encoding", ["cp1252", "cp850"])
def test_a_code_page_loses_no_sign(process, study, encoding):
    folder = study(f'{MODEL}"Peña −1,5 ₅q₀ α ≥ Čech 漢" = 1')
    status, _out, said = process("estimate", folder.path, encoding=encoding)
    assert status == 2
    assert '"Peña -1,5 5q0 alpha >= Cech \\u6f22"' in said


def test_windows_is_asked_for_its_language_unless_a_variable_names_one(monkeypatch):
    def on_windows(identifier):
        kernel = SimpleNamespace(GetUserDefaultUILanguage=lambda: identifier)
        with monkeypatch.context() as patch:
            patch.setattr(sys, "platform", "win32")
            patch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
            return locale_language()

    assert on_windows(0x080A) == "en"
    for variable in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        monkeypatch.delenv(variable, raising=False)
    for identifier, name in locale.windows_locale.items():
        assert on_windows(identifier) == ("es" if name.split("_")[0] == "es" else "en"), name


AS_NUMPY_LOADS = """
import os, sys
def tell(event, arguments):
    if event == "import" and arguments[0] == "numpy":
        print(os.environ.get("OPENBLAS_NUM_THREADS"), flush=True)
        os._exit(0)
sys.addaudithook(tell)
"""


@pytest.mark.parametrize(
    ("code", "chosen", "threads"),
    [
        ("from reporter.cli import main; main()", {}, "1"),
        ("from reporter.cli import main; main()", {"OPENBLAS_NUM_THREADS": "3"}, "3"),
        ("from reporter.cli import main; main()", {"OMP_NUM_THREADS": "3"}, "None"),
        ("import reporter; reporter.load", {}, "None"),
    ],
)
def test_only_the_command_gives_numpy_one_thread_unless_the_user_chose(code, chosen, threads):
    environment = {x: y for x, y in os.environ.items() if not x.endswith("_THREADS")} | chosen
    told = subprocess.check_output([sys.executable, "-c", AS_NUMPY_LOADS + code], env=environment)
    assert told.decode().strip() == threads
