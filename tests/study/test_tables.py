"""A mistake in a table is told with its file, line and column."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import reporter
from reporter.study.decoding import DataFile
from reporter.study.reading import Reader
from reporter.study.tables import Children, Population, QuotedColumns, QuotedFigures, Survivors
from support.studies import SALVADOR

CENSUS, CHILDREN, SURVIVORS = "censo_1971.csv", "hijos_1971.csv", "tabla_chile_1952.csv"
MISTAKES = [
    (CENSUS, "40-44,73923,75985\n", "", "line 8: age group 40-44 is missing"),
    (CENSUS, "40-44,", "35-39,", "line 8", "is repeated"),
    (CENSUS, "19245", "...", 'line 14, column "mujeres", age 70-74', "not available"),
    (CENSUS, "19245", "-19245", 'line 14, column "mujeres", age 70-74: -19245 is impossible'),
    (CENSUS, "19245", "1e99", "line 14", "is impossible"),
    (CENSUS, "19245", "nan", '"nan" is not a number'),
    (CENSUS, "19245", "0", 'line 14, column "mujeres": nobody is counted'),
    (CENSUS, "19245", "19.245", "line 14", "may mark thousands or decimals"),
    (CENSUS, "19245", "19,245", "line 14: the row has figures in a column with no name"),
    (CENSUS, "85+", "85-89", "line 17", "does not end in an open age group"),
    (CENSUS, "70-74", "setenta", "line 14", "is not an age"),
    (CENSUS, "10-14,238492,227721\n", "", "line 2", "no age group begins at 10"),
    (CENSUS, "70-74,18044,19245\n75-79", "70-79", "line 14", "ages 70-79 are in one group"),
    (CENSUS, "edad,hombres,mujeres", "edad,aa,bb", "say which with columns"),
    (CENSUS, "edad,hombres", "edad,mujeres", "line 2", "the same thing"),
    (CHILDREN, "194071", "294071", "line 3", "more surviving children than children born"),
    (CHILDREN, "30-34,99132,452900,99077,372371\n", "", "age group 30-34 is missing"),
    (CHILDREN, "20-24,144648,227300,144561,194071", "20-24,0,0,0,0", "line 3", "no women"),
    (CHILDREN, "194071", "0", "line 3", "impossible probability of dying"),
    (CHILDREN, "194071", "227100", "line 3", "outside model levels 1 to 25"),
    (CHILDREN, "hijos_sobrevivientes", "otros", 'no column "sobrevivientes"'),
    (SURVIVORS, "0.838539343", "83854", 'line 3, column "hombres"', "survivors are impossible"),
    (SURVIVORS, "\n10,", "\n5,", "line 4", "age group 5 is repeated"),
    ("otras_estimaciones.csv", "44.71", "447.1", "line 2", "not a possible value"),
]


@pytest.mark.parametrize("case", MISTAKES, ids=lambda case: case[-1])
def test_a_mistake_is_told_with_its_place(salvador, case):
    file, old, new, *told = case
    message = salvador.edit(old, new, f"data/{file}").error()
    assert message.startswith(str(salvador.path / "data" / file))
    assert [part for part in told if part not in message] == []


def test_a_byte_order_mark_crlf_and_finer_groups_change_nothing(salvador):
    salvador.edit("0-4,218213,214529", "0,18213,14529\n1-4,200000,200000", "data/censo_1961.csv")
    census = salvador.path / "data/censo_1961.csv"
    census.write_bytes(b"\xef\xbb\xbf" + census.read_bytes().replace(b"\n", b"\r\n") + b",,\r\n")
    assert salvador.estimate().to_csv() == reporter.estimate(SALVADOR).to_csv()


def test_people_of_unknown_age_are_left_out_with_a_warning(salvador):
    results = salvador.edit("85+", "Ignorada,1200,0\n85+", f"data/{CENSUS}").estimate()
    assert results.to_csv() == reporter.estimate(SALVADOR).to_csv()
    assert results.warnings()[0] == 'census-1971: In "hombres", 1 200 of unknown age were left out.'


def test_survivors_may_be_on_any_radix():
    table = Survivors.read(Reader(DataFile("t.csv", b"edad,mujeres\n0,1000\n5,900\n")))
    assert table.by_sex["female"].values.tolist() == [0.9]


PIECES = [
    b"edad",
    b"hombres",
    b"tabla",
    b",",
    b"\n",
    b"0",
    b"5-9",
    b"5+",
    b'"',
    b"\xff",
    b"\0",
    b".",
]


@given(
    st.binary(max_size=40) | st.lists(st.sampled_from(PIECES), max_size=24).map(b"".join),
    st.sampled_from([Population, Children, Survivors, QuotedFigures, QuotedColumns]),
    st.sampled_from([b"", b"edad,hombres\n"]),
)
def test_any_bytes_give_a_table_or_a_message(content, kind, header):
    try:
        assert kind.read(Reader(DataFile("t.csv", header + content))).file == "t.csv"
    except reporter.InputError as error:
        assert str(error).startswith("t.csv")
