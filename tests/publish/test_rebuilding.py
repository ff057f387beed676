"""A build of `--watch` redoes only what changed, and gives the bytes of a cold one."""

from collections import Counter

import pytest

import reporter
from reporter.archive.packing import pack
from reporter.engine.run import Run
from reporter.publish import charts, formulas
from reporter.study import files
from reporter.study.memory import Memory
from reporter.study.tables import Survivors
from support.studies import Folder, table

AGES = [1, 5, 10, 20, 30, 40, 50, 60, 70, 80]
STUDY = """
[estimate.ajuste]
method = "logit-fit"
survival = "lx"
standard = "west-15"
[estimate.modelo]
method = "model-table"
level = 15
sex = "male"
[text.introduction]
before = "texto.md"
"""
CHANGES = {
    "a text": ("Uno", "Dos", "texto.md", set()),
    "a formula": ("x^2", "x^3", "texto.md", {"formula"}),
    "the title": ("Estudio sintético", "Otro", "study.toml", set()),
    "the lines": ("[data.lx]", "\n# Nota\n[data.lx]", "study.toml", set()),
    "the period": ("2000-2010", "2005", "study.toml", {"ajuste", "modelo"}),
    "an option": ("level = 15", "level = 16", "study.toml", {"modelo", "chart"}),
    "a standard": ("west-15", "south-15", "study.toml", {"ajuste", "chart"}),
    "a cell": ("0.95", "0.96", "lx.csv", {"table", "ajuste", "chart"}),
    "a table's entry": ('.csv"', '.csv"\ntitle = "Otra"', "study.toml", {"table", "ajuste"}),
    "paper": (
        "[report]",
        '[report]\npaper = "a4"',
        "study.toml",
        {"ajuste", "modelo", "chart"},
    ),
}


def built(folder):
    done = reporter.build(folder.path, folder.path / "out", format="html")
    written = [path.read_bytes() for path in (done.report, done.results_csv, done.workbook)]
    return written, done.results.warnings(), pack(done.results._outcome).files


@pytest.fixture(scope="module")
def watched(tmp_path_factory):
    lx = table(AGES, hombres=[0.95, 0.93, 0.92, 0.9, 0.87, 0.82, 0.75, 0.62, 0.42, 0.18])
    folder = Folder.write(tmp_path_factory.mktemp("watched") / "estudio", STUDY, lx=lx)
    (folder.path / "texto.md").write_text("Uno.\n\n$$x^2$$\n", encoding="utf-8")
    with (memory := Memory()).for_a_build():
        built(folder)
    return folder, memory


@pytest.fixture
def redone(monkeypatch):
    names = set()

    def note(owner, function, name):
        original = getattr(owner, function)
        monkeypatch.setattr(owner, function, lambda *x: names.add(name(*x)) or original(*x))

    note(Run, "execute", lambda run: run.name)
    note(Survivors, "read", lambda *_: "table")
    note(charts, "draw_chart", lambda *_: "chart")
    note(formulas, "_typeset", lambda *_: "formula")
    return names


@pytest.mark.parametrize("change", CHANGES)
def test_only_what_changed_is_redone_to_the_same_bytes(watched, redone, change):
    (folder, memory), (old, new, file, expected) = watched, CHANGES[change]
    folder.edit(old, new, file)
    with memory.for_a_build():
        warm = built(folder)
    assert redone == expected
    assert warm == built(folder)


def test_memory_keeps_what_the_last_good_build_used_and_no_more():
    memory, made = Memory(), Counter()

    def build(*keys, fails=False):
        with memory.for_a_build():
            for key in keys:
                memory.recall(key, lambda key=key: made.update(key))
            assert not fails

    build("a", "b")
    with pytest.raises(AssertionError):
        build(fails=True)
    build("a")
    build("a", "b")
    assert made == {"a": 1, "b": 2}


def test_a_download_is_cut_again_only_when_it_changes(study, monkeypatch):
    folder, memory, cut = study(STUDY.partition("[text")[0], lx="edad\n"), Memory(), []
    monkeypatch.setattr(files, "extract", lambda download, _areas: cut.append(download.read()))
    for edit in ((), ("level = 15", "level = 9"), ("edad", "Edades", "lx.csv")):
        with memory.for_a_build():
            files.read_study((folder.edit(*edit) if edit else folder).path)
    assert [x.strip() for x in cut] == [b"edad", b"Edades"]
