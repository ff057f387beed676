import re
from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reporter.records import tally
from reporter.records.formats import delimited
from support.commands import run, run_process
from support.records import Tabulated, refusal, text_of

RECORD = st.tuples(
    st.sampled_from(["a", "b", "c"]),
    st.sampled_from([2018, 2019, 2020]),
    st.sampled_from([0, 1, 2, 57, 104, "", "?x"]),
    st.sampled_from(["hombre", "MUJER", "mujer", "ignorado"]),
    st.sampled_from([0.5, 1, 12.25, "", -1]),
)


@given(records=st.lists(RECORD, max_size=80), cut=st.integers(0, 80))
def test_every_row_is_counted_once_or_told(tmp_path_factory, records, cut):
    records = [*records, *[("a", 2019, 104, "hombre", 1)] * 80]
    files = [tmp_path_factory.getbasetemp() / name for name in ("a.csv", "b.csv")]
    heads = ["zona", "anio", "edad", "sexo", "peso"]
    files[0].write_text(text_of(heads, records[:cut]))
    files[1].write_text(text_of(heads[::-1], [x[::-1] for x in records[cut:]], delimiter=";"))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(delimited, "BLOCK", 200)
        patch.setattr(tally, "_FEWEST_TO_MERGE", 3)
        result = Tabulated(*files, "--by", "zona", "--where", "anio=2019-2020", "--weight", "peso")
    wanted = [x for x in records if x[1] > 2018]
    usable = [x for x in wanted if x[3] != "ignorado" and x[4] not in ("", -1)]
    expected = Counter()
    for zone, _year, age, sex, weight in usable:
        label = {"": "ignorada", "?x": "ignorada", 104: "104+"}.get(age, age)
        expected[f"{zone} {label}", sex != "hombre"] += weight
    found = {(key, sex): x for key, row in result.filled.items() for sex, x in enumerate(row) if x}
    assert found == expected
    classified = sum(isinstance(x[2], int) for x in usable)
    assert result.account[:2] == (len(records), len(records) - len(wanted))
    assert result.account[3] == classified


def test_groups_come_in_order_with_every_age_and_codes_of_one_number_are_one(write):
    file = write("ent,edad,sexo\n10,1,1\n02,0,2\n2,0,2\n,0,1\n=1+1,0,1\n")
    result = Tabulated(file, "--by", "ent")
    assert result.heads == ["ent", "edad", "hombres", "mujeres"]
    groups, ages = ["02", "10", "en blanco", "'=1+1"], ["0", "1", "2", "3", "4", "5+"]
    assert [row[:2] for row in result.rows] == [[x, age] for x in groups for age in ages]
    assert result.filled["02 0"] == (0, 2)


def test_values_of_one_column_are_alternatives_and_columns_must_all_hold(write):
    file = write("a,b,edad,sexo\n01,x,1,1\n2,X,1,1\n3,x,1,1\n1,y,1,1\n")
    result = Tabulated(file, *(f"--where={x}" for x in ("a=1", "A=2", "a=7", "b=x")))
    assert result.account == (4, 2, 0, 2)
    assert 'No row has "7" in "a"' in result.told


@pytest.mark.parametrize(
    ("sexes", "counts"),
    [("MMH", (1, 2)), ("MMF", (2, 1)), ("1129", (2, 1)), (["Varón", "female"], (1, 1))],
)
def test_sexes_without_a_layout(write, sexes, counts):
    result = Tabulated(write(text_of(["edad", "sexo"], [[3, x] for x in sexes])))
    assert result.filled == {"3": counts}
    assert ("1 was read as men" in result.told) == ("1" in sexes)


@pytest.mark.parametrize("sexes", ["MM", "MHF", "01"])
def test_sexes_that_read_two_ways_are_refused_and_the_advice_works(write, sexes):
    file = write(text_of(["edad", "sexo"], [[3, x] for x in sexes]))
    assert "[sex]" in refusal(file)
    layout = write('[sex]\nmale = ["H", 0]\nfemale = ["M", "F", 1]', "a.toml")
    assert Tabulated(file, "--layout", layout).account[3] == len(sexes)


def test_without_a_column_of_sex_both_are_together(write):
    result = Tabulated(write('anios;f\n"2,9 años";1,5\n2;2\n'), "--age", "anios", "--weight", "f")
    assert result.text.startswith("edad,ambos_sexos\n0,0.0000\n1,0.0000\n2,3.5000\n")
    assert "No column of sex" in result.told


def test_children_are_of_the_women_who_answered_both_and_the_childless_count(write):
    answers = [(2, 3, 2), (2, 0, ""), (2, 2, ""), (2, 99, 99), (2, 1, 2), (1, "", "")]
    file = write(text_of(["edad", "sexo", "hnv", "hs"], [[22, *x] for x in answers]))
    result = Tabulated(file, "--sum", "nacidos_vivos=hnv", "--sum", "sobrevivientes=hs")
    assert result.heads == ["edad", "mujeres", "nacidos_vivos", "sobrevivientes"]
    assert (result.filled, result.account) == ({"22": (2, 3, 2)}, (6, 1, 3, 2))


def test_any_other_sum_is_by_sex_and_what_looks_like_a_code_is_told(write):
    file = write("edad,sexo,dias\n0,1,4\n0,1,99\n0,2,5\n" + "99,1,0\n" * 5)
    result = Tabulated(file, "--sum", "dias")
    assert result.heads[1:] == ["hombres", "mujeres", "dias_hombres", "dias_mujeres"]
    assert result.filled["0"] == (2, 1, 103, 5)
    assert "added as figures: 99" in result.told
    assert "Age 99 is far more frequent" in result.told


@pytest.mark.parametrize(
    ("flags", "told"),
    [
        (["--by", "zoan"], 'no column "zoan".\nIts columns include "zona"'),
        (["--age", "x"], "--age"),
        (["--where", "zona"], "not a filter"),
        (["--where", "zona!=a"], "not a filter"),
        (["--where", "zona=b"], "no row is left"),
        (["--by", "edad"], "two columns"),
        (["--sum", "a=edad", "--sum", "a=sexo"], "two columns"),
        (["--sex", "zona"], "not understood"),
        (["nada.csv"], "no such file"),
    ],
)
def test_bad_flags(write, flags, told):
    assert told in refusal(write("zona,edad,sexo\na,1,1\n"), *flags)


def test_a_file_is_not_counted_twice(write):
    file = write("edad,sexo\n1,1\n")
    assert "named twice" in refusal(file, file)


def test_an_identifier_is_no_group(write, monkeypatch):
    monkeypatch.setattr(tally, "GROUPS", replace(tally.GROUPS, most=1))
    assert "at most 1 groups" in refusal(write("id,edad,sexo\n1,1,1\n2,1,1\n"), "--by", "id")


def test_the_account_in_spanish(write):
    told = run("tabulate", write("edad,sexo\n1,1\n,2\n"), "--lang", "es").stderr
    assert 'Sin clasificar: 1\n  1 de edad desconocida, en la fila "ignorada"' in told


def test_no_other_command_loads_it_and_a_csv_needs_no_heavy_library(write):
    listing = "import sys; print(*sys.modules, file=sys.stderr)"
    assert "reporter.records" not in run_process("--version", after=listing).stderr
    modules = run_process("tabulate", write("edad,sexo\n1,1\n"), after=listing).stderr.split()
    assert "reporter.records" in modules
    assert not {"pandas", "pyarrow", "pyreadstat"} & set(modules)


@pytest.mark.parametrize(
    "head", ["cod_edad", "EDAD_TIPO", "UNIEDAD", "Unidad de medida de la edad"]
)
def test_a_unit_of_age_is_not_passed_over(write, tmp_path, head):
    file = write(f"sexo,{head},edad\nhombre,Días,3\nmujer,Meses,11\nmujer,Años,80\n")
    told = " ".join(refusal(file).split())
    layout = tmp_path / "propio.toml"
    layout.write_text(re.search(r"age = .*\} \}", told)[0], encoding="utf-8")
    assert Tabulated(file, "--layout", layout).filled == {"0": (1, 1), "80+": (0, 1)}
    assert "3" in Tabulated(file, "--layout", "plain").filled


def test_ages_that_may_be_codes_of_groups_are_warned_of(write):
    assert "codes of age groups" in Tabulated(write("sexo,edad\n1,02\n2,24\n")).told
    assert "codes of age groups" not in Tabulated(write("sexo,edad\n1,02\n2,64\n")).told


def test_children_with_no_infant_may_have_their_unit_in_another_column(write):
    rows = [(1, age) for age in (*range(1, 12), 70) for _copy in range(3)]
    assert "days or months" in Tabulated(write(text_of(["sexo", "edad"], rows))).told
    assert "days or months" not in Tabulated(write(text_of(["sexo", "edad"], [*rows, (1, 0)]))).told


def test_an_age_may_have_its_unit_beside_it(write):
    ages = ["1 hora", "4 días", "3 Semanas", "11 meses", "Menor de 1 año", "12 meses", "80"]
    result = Tabulated(write(text_of(["sexo", "edad"], [("mujer", age) for age in ages])))
    assert result.filled == {"0": (0, 5), "1": (0, 1), "80+": (0, 1)}


def test_counts_by_age_group_are_pointed_to_inspect(write):
    file = write("sexo,edad,cuenta\n1,15_70 a 74,8\n2,03_10 a 14,2\n")
    assert "reporter inspect" in " ".join(refusal(file, "--weight", "cuenta").split())
