from pathlib import Path

import pytest

import reporter
from reporter.publish.output import write_together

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
