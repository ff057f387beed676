"""An archive outlives the code: each test changes the program as a later version might."""

from dataclasses import replace

import pytest
from pydantic import Field, create_model

from reporter.archive import errata
from reporter.constants import Constants, shipped_constants
from reporter.engine.run import Run
from reporter.messages import Message
from reporter.methods.registry import METHODS
from reporter.methods.steps import table_from_survival
from reporter.methods.tables import model_table
from reporter.verification import figures, pages
from support.archives import made_elsewhere, rewritten, verified
from support.commands import run
from support.studies import ROOT

RELEASED = ROOT / "tests/archive/released/0.1.0/minimal.pdf"
SEPARATION = "coefficients/coale-demeny-separation.csv"


@pytest.fixture(scope="module", autouse=True)
def pages_seen_once():
    """No test here changes how pages are read, so the same bytes show the same pages."""
    see, seen = pages.see_pages, {}

    def recalled(opened, printed):
        if opened.content not in seen:
            seen[opened.content] = see(opened, printed)
        return seen[opened.content]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pages, "see_pages", recalled)
        yield


@pytest.fixture(scope="module")
def recent(original, tmp_path_factory):
    copy = tmp_path_factory.mktemp("recent") / "a.pdf"
    return rewritten(original[1].report, copy, edit=made_elsewhere)


@pytest.fixture(params=["0.2", "0.1.0"])
def pdf(request):
    return RELEASED if request.param == "0.1.0" else request.getfixturevalue("recent")


def change_option(monkeypatch, method, **fields):
    options = create_model("Later", __base__=METHODS[method].options, **fields)
    monkeypatch.setitem(METHODS, method, replace(METHODS[method], options=options))


def change_figures(monkeypatch, change):
    """`change` takes the quantities that a method is about to record."""
    record = Run.record
    monkeypatch.setattr(Run, "record", lambda run, *key, **x: record(run, *key, **change(x)))


def change_constant(monkeypatch, change):
    files = shipped_constants().files
    later = Constants({**files, SEPARATION: change(files[SEPARATION].decode()).encode()})
    monkeypatch.setattr(figures, "shipped_constants", lambda: later)


def publish_erratum(monkeypatch, *subjects, **fields):
    erratum = errata.Erratum("9.0", subjects, Message("A slip was mended."), **fields)
    monkeypatch.setattr(errata, "ERRATA", [*errata.ERRATA, erratum])


def is_same(pdf):
    status, said = verified(pdf)
    return status == 0 and "other figures" not in said and "figures recomputed are equal" in said


def test_a_changed_default_moves_nothing_and_compare_names_it(pdf, monkeypatch, tmp_path):
    change_option(monkeypatch, "model-table", family=(str, "south"))
    assert is_same(pdf)
    run("extract", pdf, tmp_path / "x")
    said = run("compare", pdf, tmp_path / "x").stdout
    assert "Options that changed: 1\n" in said
    assert 'estimate.m.family: "west" -> "south" (the default changed)' in said


def test_a_default_that_became_required_or_a_new_option_moves_nothing(pdf, monkeypatch):
    change_option(monkeypatch, "model-table", radix=(int, ...), novelty=(bool, False))
    assert is_same(pdf)


def test_a_choice_that_depends_on_the_data_is_made_as_it_was(recent, monkeypatch, tmp_path):
    def at_80(options, run, last_age):
        return choose(options, run, last_age if options.closing else 80)

    choose = table_from_survival._choose_closing
    monkeypatch.setattr(table_from_survival, "_choose_closing", at_80)
    assert is_same(recent)
    run("extract", recent, tmp_path / "x")
    said = run("compare", recent, tmp_path / "x").stdout
    assert 'estimate.t.closing: "corona" -> "coale-demeny" (chosen from the data)' in said


def test_new_and_renamed_quantities_are_no_alteration(pdf, monkeypatch):
    def change(values):
        renamed = {"separation_years" if key == "nAx" else key: x for key, x in values.items()}
        return renamed | ({"novelty": 2 * values["lx"]} if "lx" in values else {})

    change_figures(monkeypatch, change)
    assert is_same(pdf)


def test_a_quantity_no_longer_computed_is_not_checked(pdf, monkeypatch):
    change_figures(monkeypatch, lambda values: {k: x for k, x in values.items() if k != "nAx"})
    status, said = verified(pdf)
    assert (status, "not checked: This version does not compute nAx." in said) == (0, True)


def test_a_stricter_check_leaves_one_estimate_unchecked_and_the_rest_sound(pdf, monkeypatch):
    change_option(monkeypatch, "model-table", level=(float, Field(ge=24)))
    status, said = verified(pdf)
    assert (status, 'This version does not accept "m"' in said) == (0, True)
    assert "figures recomputed are equal" in said
    assert verified(pdf, "--strict")[0] == 1


def test_a_new_column_of_constants_is_lent_to_the_archive(pdf, monkeypatch):
    def add_column(text):
        lines = text.splitlines()
        head = next(line for line in lines if not line.startswith("#"))
        return "\n".join(x if x[0] == "#" else f"{x},{'new' if x == head else 1}" for x in lines)

    def needing_it(run, level):
        assert run.constants.coefficients("coale-demeny-separation").column("new").all()

    change_constant(monkeypatch, add_column)
    monkeypatch.setattr(model_table, "check_level", needing_it)
    assert is_same(pdf)
    assert "own copy" not in verified(pdf)[1]


def test_a_corrected_formula_is_an_alteration_until_an_erratum_names_it(pdf, monkeypatch):
    change_figures(monkeypatch, lambda x: x | ({"q_15_60": 0.5} if "q_15_60" in x else {}))
    assert verified(pdf)[0] == 1
    publish_erratum(monkeypatch, "life-table", quantities=("q_15_60",))
    status, said = verified(pdf)
    assert (status, "ALTERED: Figures that differ when recomputed: 3." in said) == (1, True)
    publish_erratum(monkeypatch, "model-table", quantities=("q_15_60",))
    status, said = verified(pdf)
    assert (status, "t,,male,q_15_60," in said) == (0, True)
    assert "corrected since: In version 9.0: A slip was mended. Figures that it moves: 3." in said


def test_an_erratum_excuses_only_what_it_touches_and_predates(recent, monkeypatch, tmp_path):
    change_figures(monkeypatch, lambda x: x | ({"level": 1} if "level" in x else {}))
    publish_erratum(monkeypatch, "model-table", touches=lambda x, plan: x.options.family == "east")
    assert verified(recent)[0] == 1
    publish_erratum(monkeypatch, "model-table")
    assert verified(recent, "--strict")[0] == 0
    known = errata.revisions(["model-table"])
    later = rewritten(recent, tmp_path / "b.pdf", edit=lambda x: x["revisions"].update(known))
    assert verified(later)[0] == 1


def test_a_corrected_rule_of_reading_covers_what_reads_tables(pdf, monkeypatch):
    change_figures(monkeypatch, lambda x: x | ({"separation": 0.1} if "separation" in x else {}))
    publish_erratum(monkeypatch, errata.READING)
    status, said = verified(pdf)
    assert (status, "corrected since" in said) == (0, True)


def test_a_corrected_constant_names_the_figures_that_it_moves(pdf, monkeypatch):
    change_constant(monkeypatch, lambda text: text.replace("west,male,0.33", "west,male,0.43"))
    publish_erratum(monkeypatch, SEPARATION)
    status, said = verified(pdf)
    assert (status, "corrected since" in said, "m,,male,ex,0" in said) == (0, True, True)
    assert "other figures" not in said


def test_the_corrections_of_a_later_version_ask_for_an_upgrade(recent, monkeypatch, tmp_path):
    def later(manifest):
        manifest["versions"]["mortality-reporter"] = "99.0.0"
        manifest["revisions"]["model-table"] += 1

    change_figures(monkeypatch, lambda x: x | ({"level": 1} if "level" in x else {}))
    status, said = verified(rewritten(recent, tmp_path / "b.pdf", edit=later))
    assert (status, "Upgrade to check" in said) == (0, True)


def test_every_erratum_is_about_something_that_exists():
    known = {errata.READING, *METHODS, *shipped_constants().files}
    assert {subject for erratum in errata.ERRATA for subject in erratum.subjects} <= known


def test_a_renamed_option_still_verifies_and_builds(pdf, monkeypatch, tmp_path):
    change_option(monkeypatch, "model-table", level=(float | None, Field(None, alias="nivel")))
    monkeypatch.setattr(METHODS["model-table"].options, "renamed", {"level": "nivel"})
    assert is_same(pdf)
    run("extract", pdf, tmp_path / "x")
    assert run("estimate", tmp_path / "x").exit_code == 0
