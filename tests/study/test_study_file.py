"""A mistake in the study file is told with its line, key, cause and remedy."""

import tempfile
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import reporter
from support.studies import SALVADOR, Folder

MISTAKES = [
    ('keep = "male"', 'kep = "male"', 'estimate.fit.kep: unknown key "kep".\nDid you mean "keep"?'),
    ('place = "El', 'plase = "El', 'Did you mean "place"?'),
    ('"logit-fit"', '"logit-fitt"', 'no method "logit-fitt".\nDid you mean "logit-fit"?'),
    ('"chile-1952"\n', '"chile-1925"\n', 'Did you mean "chile-1952"?'),
    ('"chile-1952"\n', '"west-26"\n', "no level 26"),
    ('childhood = "child"', 'childhood = "chlid"', 'nothing is named "chlid"'),
    ('childhood = "child"', 'childhood = "census-1961"', 'takes.\nThe choices are "child".'),
    ('"corona"', '"Corona"', 'Did you mean "corona"?'),
    ("interval = 10 ", 'interval = "10" ', "Write a number, without quotes"),
    ("interval = 10 ", "interval = nan ", "Write a finite number"),
    ("interval = 10 ", "interval = 10,2 ", "not valid TOML"),
    (
        "male = 0.179",
        "male = 1.79",
        "separation.male: 1.79 is not allowed here.\nWrite a number below 1",
    ),
    ("male = 0.179", "males = 0.179", 'Did you mean "male"?'),
    ('level = "rounded"', "level = 30", 'Write "mean", "rounded" or a level'),
    ("exclude = [0, 10,", "exclude = [0.5, 10,", "exclude[1]: 0.5 is not allowed"),
    ("exclude = [0, 10,", "exclude = [{ from = 30, to = 10 },", "in that order"),
    ("exclude = { male", "exclude = { both", "not made for both sexes"),
    ("censo_1971.csv", "censo_1917.csv", 'Did you mean "data/censo_1971.csv"?'),
    ('"data/censo_1971.csv"', '"../censo.csv"', "outside the folder"),
    ('"data/censo_1971.csv"', '"data"', "cannot be read"),
    ('cites = ["censo-1961"]', 'cites = ["censo-61"]', 'Did you mean "censo-1961"?'),
    ('estimates = ["sexes"]', 'estimates = ["sexos"]', "chapter[2].estimates: nothing is named"),
    ('estimates = ["sexes"]', 'estimates = ["logit-system", "sexes"]', "in the outline twice"),
    ("[estimate.ratios]", "[estimate.children]", "both a table and an estimate"),
    ("[estimate.ratios]", '[estimate."=1+1"]', "cannot be used as a name"),
    ("format = 1", "format = 2", "upgrade mortality-reporter"),
    ('period = "1961-1971"', 'headline = "fit"\nperiod = 1966', 'no life table is named "fit"'),
]


@pytest.mark.parametrize(("old", "new", "told"), MISTAKES, ids=[case[1] for case in MISTAKES])
def test_a_mistake_is_told_with_its_line(salvador, old, new, told):
    line = salvador.line_of(old)
    message = salvador.edit(old, new).error()
    assert f"{salvador.path / 'study.toml'}, line {line}" in message
    assert told in message


def test_a_missing_key_points_at_its_table(salvador):
    message = salvador.edit('children = "children"\n', "").error()
    assert f"line {salvador.line_of('[estimate.child]')}, estimate.child.children:" in message


def test_a_cycle_is_spelt_out(salvador):
    salvador.edit('"sex-relation"\nsurvival = "stationary"', '"sex-relation"\nsurvival = "fit"')
    assert "fit -> sexes-observed -> fit" in salvador.error()


def test_estimates_run_after_their_inputs_whatever_their_order(study):
    folder = study(
        '[estimate.table]\nmethod = "life-table"\nsurvival = "model"\n'
        '[estimate.model]\nmethod = "model-table"\nlevel = 9\n'
    )
    assert reporter.load(folder.path).estimates == ("model", "table")


def test_a_name_that_is_also_a_shipped_standard_is_refused(salvador):
    assert (
        "both a standard and a name"
        in salvador.edit(
            "[data.expectancies]",
            '[data.chile-1952]\nfile = "data/tabla_chile_1952.csv"\n[data.expectancies]',
        ).error()
    )


def test_a_link_out_of_the_folder_is_refused(salvador, tmp_path):
    census = salvador.path / "data/censo_1961.csv"
    census.symlink_to(census.rename(tmp_path / "elsewhere.csv"))
    assert "outside the folder" in salvador.error()


def test_a_range_of_ages_includes_both_ends(salvador):
    salvador.edit("[0, 10, 15, 20, 25, 30, 35]", "[0, { from = 10, to = 35 }]")
    assert salvador.estimate().to_csv() == reporter.estimate(SALVADOR).to_csv()


LINES = (SALVADOR / "study.toml").read_text(encoding="utf-8").split("\n")
ASSIGNMENTS = [number for number, line in enumerate(LINES) if " = " in line and line[0] != "#"]
ODD_VALUES = [
    "0",
    "-1",
    "1e308",
    "true",
    '""',
    '"fit"',
    "[]",
    "[[1]]",
    "{}",
    "{ male = [] }",
    "1999-01-01",
]


@given(st.sampled_from(ASSIGNMENTS), st.sampled_from(ODD_VALUES))
def test_any_value_anywhere_gives_results_or_a_message(number, value):
    with tempfile.TemporaryDirectory() as parent:
        folder = Folder.copy(SALVADOR, Path(parent))
        lines = [
            *LINES[:number],
            f"{LINES[number].split(' = ')[0]} = {value}",
            *LINES[number + 1 :],
        ]
        (folder.path / "study.toml").write_text("\n".join(lines), encoding="utf-8")
        try:
            assert "nan" not in folder.estimate().to_csv()
        except reporter.InputError as error:
            assert str(folder.path) in error.text("es")


def test_independent_mistakes_are_told_together(salvador):
    salvador.edit('place = "El', 'plase = "El').edit('keep = "male"', 'kep = "male"')
    salvador.edit("male = 0.179", "male = 1.79").edit("censo_1961.csv", "censo_1916.csv")
    message = salvador.edit("19245", "...", "data/censo_1971.csv").error()
    assert message.startswith("there are 5 mistakes.")
    for part in ("plase", "kep", "1.79", "censo_1916", "not available"):
        assert part in message


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
def test_a_study_saved_by_notepad_in_a_folder_with_accents(salvador, tmp_path, encoding):
    folder = salvador.path.rename(tmp_path / "Mis años de censo")
    text = (folder / "study.toml").read_text(encoding="utf-8").replace("data/c", "data\\\\c")
    (folder / "study.toml").write_text(text, encoding=encoding, newline="\r\n")
    assert reporter.estimate(folder).to_csv() == reporter.estimate(SALVADOR).to_csv()
    assert "Una aplicación del sistema" in Folder(folder).html()


def test_the_limits_of_a_study(study):
    models = "".join(f'[estimate.m{x}]\nmethod = "model-table"\nlevel = 9\n' for x in range(501))
    assert "Give at most 500" in study(models).error()
    assert "limit of 1 MB" in study("#" * 1_000_001).error()
