"""`reporter new`, with files and with examples."""

import tomllib

import pytest

from reporter.starting import examples
from support.commands import run
from support.registers import register_tables
from support.starting import fill_in
from support.studies import ROOT, SHIPPED, Folder

CASES, REFUSED = ROOT / "tests/study/cases", ROOT / "tests/study/forms/refused"


@pytest.fixture
def files(tmp_path):
    paths = [tmp_path / "censo" / "Año #1.csv", tmp_path / "registro" / "año #1.csv"]
    for path, text in zip(paths, register_tables().values(), strict=True):
        path.parent.mkdir()
        path.write_text(text, encoding="utf-16")
    return paths


def test_files_are_copied_as_they_are_and_give_a_report(tmp_path, files):
    result = run("new", folder := tmp_path / "mío", *files, files[0])
    assert result.exit_code == 0
    assert result.stdout == f"{folder / 'study.toml'}\n"
    for said in ("seems to hold a population", "seems to hold deaths", "it is the same as"):
        assert said in result.stderr
    copies = [folder / "data/Año #1.csv", folder / "data/2-año #1.csv"]
    assert [x.read_bytes() for x in copies] == [x.read_bytes() for x in files]
    build = ("build", folder, "--format", "html", "--strict", "--out", tmp_path)
    assert (stopped := run(*build)).exit_code == 2
    assert stopped.stderr.count("error:") == 1
    fill_in(folder, {r".*\.date": "2020-07-01", ".*(years|completeness)": 1})
    assert run(*build).exit_code == 0
    assert "Datos de prueba" in (tmp_path / "mío.html").read_text(encoding="utf-8")


def test_records_stay_out_and_a_refusal_gives_the_readers_reason(tmp_path, files):
    others = CASES / "one-row-per-death.csv", REFUSED / "value-not-available.csv"
    result = run("new", folder := tmp_path / "a", *files, *others)
    assert f'reporter tabulate "{others[0]}"' in result.stderr
    assert run("inspect", others[1]).stderr.split("error: ")[1].split("\n")[0] in result.stderr
    assert [(folder / "data" / path.name).exists() for path in others] == [False, True]
    assert "value-not-available.csv, línea 16" in (folder / "study.toml").read_text("utf-8")


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ([CASES / "one-row-per-death.csv"], "no method can run"),
        ([CASES / "sparse-old-ages.csv"], "no method can run"),
        ([CASES / "no-indicado.csv", "absent.csv"], '"absent.csv" cannot be read'),
        ([CASES], "not a regular file"),
        ([CASES / "no-indicado.csv", "--like", "panama"], "takes no files"),
        (["--like", "marte"], "dos-censos"),
    ],
)
def test_a_failure_writes_nothing(tmp_path, arguments, reason):
    result = run("new", tmp_path / "a", *arguments)
    assert (result.exit_code, reason in result.stderr) == (2, True)
    assert not (tmp_path / "a").exists()


@pytest.mark.parametrize("with_files", [False, True])
def test_nothing_is_overwritten(files, with_files):
    before = files[0].read_bytes()
    for taken in (files[0].parent, files[0]):
        assert "nothing is ever overwritten" in run("new", taken, *files * with_files).stderr
    assert [x.read_bytes() for x in files[0].parent.iterdir()] == [before]


@pytest.mark.parametrize("example", SHIPPED, ids=lambda folder: folder.name)
def test_a_copy_gives_its_examples_results_and_none_of_its_claims(tmp_path, example):
    assert run("new", tmp_path / "mío", "--like", example.name).exit_code == 0
    original = Folder.copy(example, tmp_path).with_few_draws()
    if "\ncountry =" in (example / "study.toml").read_text(encoding="utf-8"):
        original.edit("\ncountry =", "\n# country =")  # It brings in the UN's figures.
    own = Folder(tmp_path / "mío").with_few_draws()
    assert own.estimate().to_csv() == original.estimate().to_csv()
    study = tomllib.loads((tmp_path / "mío/study.toml").read_text(encoding="utf-8"))
    assert study["report"].keys() <= {
        "title",
        "place",
        "period",
        "paper",
        "headline",
        "summary_grafico",
    }
    assert study.keys().isdisjoint({"audit", "review"})
    assert not any("note" in x for part in ("data", "estimate") for x in study[part].values())
    has_text = example.name in ("dos-censos", "registro")
    assert ("text" in study, (tmp_path / "mío/text").exists()) == (has_text, has_text)
    outline = str(study.get("chapter"))
    assert not any(x in outline for x in ("original", ".md", study["report"]["place"]))


def test_a_later_example_takes_no_short_name_from_an_earlier_one(tmp_path):
    assert run("new", tmp_path / "a", "--like", "pan").exit_code == 0
    assert "Panamá" in (tmp_path / "a/study.toml").read_text(encoding="utf-8")
    assert run("new", tmp_path / "b", "--like", "pa").exit_code == 2


def test_an_examples_answer_to_the_review_is_not_the_users(tmp_path, monkeypatch):
    example = Folder.copy(ROOT / "inputs/dos-censos", tmp_path / "inputs")
    example.edit(
        "[estimate.fit]", '[review.sex-gap]\nreason = """Hubo\n[guerra]."""\n[estimate.fit]'
    )
    monkeypatch.setattr(examples, "shipped_folder", lambda name: tmp_path / name)
    assert run("new", tmp_path / "a").exit_code == 0
    shipped = (ROOT / "inputs/dos-censos/study.toml").read_text(encoding="utf-8")
    assert tomllib.loads((tmp_path / "a/study.toml").read_text("utf-8")) == tomllib.loads(shipped)
