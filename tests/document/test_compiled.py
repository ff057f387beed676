"""Compiled templates are kept, and never stand in for another source or another program."""

import pytest
from jinja2 import DictLoader, Environment

from reporter.document import compiled


@pytest.fixture
def run(tmp_path):
    def run(source, folder=tmp_path / "kept"):
        """Return a template's text, and whether it had to be compiled."""
        cache, compilations = compiled.CompiledTemplates(folder), []
        environment = Environment(loader=DictLoader({"a": source}), bytecode_cache=cache)
        plain = environment.compile
        environment.compile = lambda *given: compilations.append(1) or plain(*given)
        return environment.get_template("a").render(), bool(compilations)

    return run


def test_a_template_is_compiled_again_only_when_it_or_the_program_changes(run, monkeypatch):
    assert [run("{{ 1 }}"), run("{{ 1 }}")] == [("1", True), ("1", False)]
    assert [run("{{ 2 }}"), run("{{ 2 }}")] == [("2", True), ("2", False)]
    monkeypatch.setattr(compiled, "source_digest", lambda: "another")
    assert run("{{ 2 }}") == ("2", True)


@pytest.mark.parametrize("length", [0, 20, -5])
def test_a_damaged_file_is_made_again(run, tmp_path, length):
    run("{{ 1 }}")
    (file,) = (tmp_path / "kept").iterdir()
    file.write_bytes(file.read_bytes()[:length])
    assert [run("{{ 1 }}"), run("{{ 1 }}")] == [("1", True), ("1", False)]


def test_a_folder_that_cannot_be_written_is_done_without(run, tmp_path):
    (tmp_path / "file").touch()
    assert run("{{ 1 }}", tmp_path / "file/kept") == ("1", True)
