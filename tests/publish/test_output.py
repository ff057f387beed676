import os
import signal
import sys
from pathlib import Path

import pytest

import reporter
from reporter.publish.output import STAGING, write_new, write_together

OLD = {"a.pdf": b"old report", "results.csv": b"old figures"}
NEW = {"a.pdf": b"new report", "results.csv": b"new figures"}


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_files_are_replaced_and_others_left_alone(tmp_path):
    write_together(tmp_path, {**OLD, "notes.txt": b"mine"})
    write_together(tmp_path, NEW)
    assert contents(tmp_path) == {**NEW, "notes.txt": b"mine"}


@pytest.mark.parametrize("before", [OLD, {}], ids=["rebuild", "first build"])
@pytest.mark.parametrize(
    ("failure", "raised"),
    [
        (PermissionError(13, "in use"), reporter.BuildError),
        (KeyboardInterrupt(), KeyboardInterrupt),
    ],
)
def test_a_failure_between_two_files_puts_the_first_back(
    tmp_path, monkeypatch, before, failure, raised
):
    write_together(tmp_path, before)
    replace = Path.replace

    def fail_on_second(source, target):
        if source.name == "results.csv":
            raise failure
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", fail_on_second)
    with pytest.raises(raised):
        write_together(tmp_path, NEW)
    assert contents(tmp_path) == before


def test_a_file_in_place_of_the_folder_is_explained(tmp_path):
    (tmp_path / "out").write_text("mine")
    with pytest.raises(reporter.BuildError, match="cannot be written"):
        write_together(tmp_path / "out", NEW)
    assert (tmp_path / "out").read_text() == "mine"


def test_a_failed_build_leaves_the_previous_one(study):
    folder = study('[estimate.model]\nmethod = "model-table"\nlevel = 15\n')
    folder.html()
    before = contents(folder.path / "out")
    with pytest.raises(reporter.InputError):
        folder.edit("level = 15", 'level = 16\nnote = "漢"').html()
    assert contents(folder.path / "out") == before


@pytest.mark.parametrize("write", [write_together, write_new])
@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGINT])
def test_a_request_to_end_waits_until_the_files_are_whole(tmp_path, monkeypatch, write, ending):
    seen = []

    def signalling(step):
        return lambda *given, **named: (step(*given, **named), signal.raise_signal(ending))[0]

    previous = signal.signal(ending, lambda *_: seen.append(sorted(os.listdir(tmp_path))))  # noqa: PTH208
    try:
        with monkeypatch.context() as patch:
            patch.setattr(Path, "replace", signalling(Path.replace))
            patch.setattr(Path, "open", signalling(Path.open))
            write(tmp_path, NEW)
    finally:
        signal.signal(ending, previous)
    assert seen == [sorted(NEW)]
    assert contents(tmp_path) == NEW


def test_the_next_build_removes_what_a_killed_one_left(tmp_path):
    (left := tmp_path / f"{STAGING}x").mkdir()
    (left / "a.pdf").write_bytes(b"half a rep")
    write_together(tmp_path, NEW)
    assert contents(tmp_path) == NEW


def test_a_build_spares_another_that_is_still_writing(tmp_path):
    def slowly():
        yield b"first "
        write_together(tmp_path, NEW)
        yield b"and last"

    write_together(tmp_path, {"a.html": slowly()})
    assert contents(tmp_path) == {**NEW, "a.html": b"first and last"}


def test_on_windows_the_files_take_the_rights_of_their_folder(tmp_path, monkeypatch):
    """There `os.mkdir` ignores every mode but 0o700, which shuts out other users."""
    modes, mkdir = [], os.mkdir
    monkeypatch.setattr(os, "mkdir", lambda path, mode: (modes.append(mode), mkdir(path, mode)))
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setitem(sys.modules, "fcntl", None)
    write_together(tmp_path / "out", NEW)
    assert modes == [0o777, 0o777]
    assert contents(tmp_path / "out") == NEW


def test_on_windows_a_denied_folder_is_tried_once(tmp_path, monkeypatch):
    """There `os.access` calls it writable, so `tempfile` takes a denial for a name in use."""
    tried = []

    def deny(path, _mode):
        tried.append(path)
        assert len(tried) < 3
        raise PermissionError(13, "Access is denied")

    with monkeypatch.context() as patch:
        patch.setattr(os, "mkdir", deny)
        patch.setattr("tempfile._os", type("nt", (), {**vars(os), "name": "nt"}))
        with pytest.raises(reporter.BuildError, match="Access is denied"):
            write_together(tmp_path, NEW)
