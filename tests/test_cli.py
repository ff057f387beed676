import pytest

import reporter
from reporter.methods.registry import METHODS
from support.commands import needs_pango, run, run_process
from support.studies import SALVADOR, SYNTHETIC

MODEL = '[estimate.model]\nmethod = "model-table"\nlevel = 15\n'

# What a machine without Pango does: cffi cannot open the library.
WITHOUT_PANGO = """
import cffi
opened = cffi.FFI.dlopen
def dlopen(self, name, *flags):
    if "pango" in name:
        raise OSError(f"cannot load library {name}")
    return opened(self, name, *flags)
cffi.FFI.dlopen = dlopen
"""


def test_version():
    assert run("--version").stdout == f"mortality-reporter {reporter.__version__}\n"


def test_estimate_prints_figures_on_stdout_and_warnings_on_stderr():
    result = run("estimate", SALVADOR)
    assert result.exit_code == 0
    assert "e0 53.69" in result.stdout
    assert "warning" not in result.stdout
    assert "stationary, males and females: Survival ratios exceed 1 at ages 0-4," in result.stderr
    assert "30-34 (males) and 0-4, 10-14 and 25-29 (females)." in result.stderr
    assert result.stderr.count("Survival ratios exceed") == 1


def test_estimate_gives_no_two_figures_one_name():
    lines = run("estimate", SYNTHETIC).stdout.splitlines()
    assert any("q(5)" in line and "5q0" in line for line in lines)
    assert all(line.count("5q0") < 2 for line in lines)


def test_estimate_csv_is_the_results_csv_of_a_build(published):
    assert run("estimate", SALVADOR, "--csv").stdout_bytes == published(SALVADOR).csv.read_bytes()


def test_estimate_imports_no_renderer():
    listing = "import sys; print(*sys.modules, file=sys.stderr)"
    modules = run_process("estimate", SALVADOR, after=listing).stderr.split()
    assert "numpy" in modules
    assert not {"weasyprint", "matplotlib", "jinja2"} & set(modules)


def test_build_tells_its_progress_and_writes_under_outputs(study, tmp_path, monkeypatch):
    folder = study(MODEL)
    monkeypatch.chdir(tmp_path)
    result = run("build", folder.path / "study.toml", "--format", "html")
    written = [tmp_path / line for line in result.stdout.splitlines()]
    assert written == [
        tmp_path / "outputs/estudio" / x for x in ("estudio.html", "results.csv", "cuadros.xlsx")
    ]
    assert "estudio: writing the text" in result.stderr
    assert '"asset:' not in written[0].read_text(encoding="utf-8")


def test_one_bad_study_does_not_stop_the_others(study, tmp_path):
    good, twin = study(MODEL), study(MODEL)
    arguments = (tmp_path / "absent", good.path, twin.path, "--out", tmp_path, "--format", "html")
    result = run("build", *arguments)
    assert result.exit_code == 2
    assert (tmp_path / "estudio" / "estudio.html").exists()
    assert "the study cannot be read" in result.stderr
    assert 'another study is named "estudio"' in result.stderr


@pytest.mark.parametrize("command", ["build", "estimate"])
def test_bad_input_exits_with_2_and_one_message(study, command):
    folder = study(MODEL).edit("level", "levle")
    result = run_process(command, folder.path)
    assert (result.returncode, result.stdout) == (2, "")
    assert result.stderr == (
        f"error: {folder.path / 'study.toml'}, line 8, estimate.model.levle:"
        ' unknown key "levle".\nDid you mean "level"?\n'
    )


def test_messages_follow_the_option_or_the_locale(study, monkeypatch):
    path = study(MODEL).edit("level", "levle").path
    assert "¿Quiso decir «level»?" in run("--lang", "es", "estimate", path).stderr
    assert "¿Quiso decir «level»?" in run("estimate", path, "--lang", "es").stderr
    monkeypatch.setenv("LANGUAGE", "es_MX")
    assert "línea 8" in run("estimate", path).stderr
    assert "line 8" in run("estimate", path, "--lang", "en").stderr


def test_without_pango_only_the_pdf_is_refused(study, tmp_path):
    build = ("build", study(MODEL).path, "--out", tmp_path / "out")
    refused = run_process(*build, before=WITHOUT_PANGO)
    assert (refused.returncode, refused.stdout) == (2, "")
    assert all(word in refused.stderr for word in ("libharfbuzz-subset0", "brew install", "MSYS2"))
    assert "Traceback" not in refused.stderr
    assert not (tmp_path / "out").exists()
    assert run_process(*build, "--format", "html", before=WITHOUT_PANGO).returncode == 0
    assert run_process("estimate", SALVADOR, before=WITHOUT_PANGO).returncode == 0


@needs_pango
def test_harfbuzz_subset_is_not_needed_and_changes_no_byte(study, tmp_path):
    path, without = study(MODEL).path, WITHOUT_PANGO.replace('"pango"', '"harfbuzz-subset"')
    strict = {"PYTHONWARNINGS": "error:HarfBuzz"}
    assert run_process("build", path, "--out", tmp_path, before=without, **strict).returncode == 0
    usual = reporter.build(path, tmp_path / "usual").report
    assert (tmp_path / "estudio.pdf").read_bytes() == usual.read_bytes()


@needs_pango
def test_a_build_leaves_no_temporary_files(study, tmp_path):
    (scratch := tmp_path / "scratch").mkdir()
    result = run_process("build", study(MODEL).path, "--out", tmp_path, TMPDIR=str(scratch))
    assert result.returncode == 0
    assert (tmp_path / "estudio.pdf").exists()
    assert list(scratch.iterdir()) == []


@pytest.mark.parametrize("name", METHODS)
def test_methods_tells_every_option(name):
    assert name in run("methods").stdout
    told = run("methods", name).stdout
    assert all(f"  {option}" in told for option in METHODS[name].options.own_fields())


def test_methods_lists_optional_inputs_first_and_truth_among_the_choices():
    lines = run("methods", "mortality-trend").stdout.splitlines()
    keys = [line.strip() for line in lines if line.startswith("  ") and line[2] != " "]
    assert keys[:3] == ["deaths", "population", "censuses"]
    assert 'one of true, false, "keep"' in run("methods", "age-smoothing").stdout


def test_methods_gives_defaults_choices_and_sources():
    told = " ".join(run("methods", "logit-fit").stdout.split())
    assert 'line: default "least-squares"; one of "least-squares", "two-means"' in told
    assert "Brass, W. (1971)" in told
    assert 'Did you mean "logit-fit"?' in run("methods", "logit-fti").stderr


def test_standards_lists_tables_with_their_reach_and_source():
    told = run("standards").stdout
    assert "chile-1952: Chile, 1952-1953 (males to age 80, females to age 80, both" in told
    assert "Tacla" in told
