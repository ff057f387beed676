"""Records that hold an age group, and no age."""

import pytest

from support.records import Tabulated, refusal, text_of

CODES = '"0-2" = 0, 3 = "1", 4 = "2-4", 5 = "5-14", "De 15 a 64" = "15-64", 7 = "65+"'


@pytest.fixture
def files(tmp_path):
    def write(rows, codes=CODES, more=""):
        layout = f'{more}\n[age]\ncolumn = "grupo"\nunknown = 9\ncodes = {{ {codes} }}'
        (tmp_path / "l.toml").write_text(layout)
        (tmp_path / "r.csv").write_text(text_of(["grupo", "sexo"], rows))
        return tmp_path / "r.csv", "--layout", tmp_path / "l.toml"

    return write


def test_every_group_is_a_row_and_an_unlisted_code_is_no_age(files):
    rows = [("00", 1), ("02", 1), ("04", 2), ("de 15 a 64", 1), (7, 2), (9, 1), (30, 2)]
    table = Tabulated(*files(rows))
    assert table.text.split() == [
        *("edad,hombres,mujeres", "0,2,0", "1,0,0", "2-4,0,1", "5-14,0,0", "15-64,1,0"),
        *("65+,0,1", "ignorada,1,1"),
    ]
    assert '"30"' in table.told


def test_births_have_only_the_groups_of_mothers(files):
    table = Tabulated(*files([(5, 1), ("De 15 a 64", 2)], more='count = "nacimientos"'))
    assert table.rows == [["5-14", "1"], ["15-64", "1"]]


@pytest.mark.parametrize(
    ("codes", "told"),
    [
        ('1 = "0-4", 2 = "10+"', '"10+" does not begin where "0-4" ends'),
        ('1 = "0-4", 2 = 0', '"0-4" does not begin where "0" ends'),
        ('1 = "5+", 2 = "10+"', '"10+" does not begin where "5+" ends'),
        ('1 = "9-5"', "age.codes.1: this value is not allowed"),
        ("1 = -1", "age.codes.1: this value is not allowed"),
        ('1 = "0+" }\nsubtract = { 2 = 1', "age.subtract: this value is not allowed"),
    ],
)
def test_groups_must_follow_one_another(files, codes, told):
    assert told in refusal(*files([(1, 1)], codes))
