"""Tables of live births, with or without ages."""

import pytest

from reporter.errors import InputError
from reporter.study.inspection import tidy_csv, understand_any
from reporter.study.tables import LiveBirths
from support.tables import reader

BY_SEX, TOTAL = {"male": 2010, "female": 1950}, {"both": 3960}
LONG = "anio,sexo,nacimientos\n2019,H,1000\n2019,M,900\n2020,H,1010\n2020,M,1050\n"
WIDE = "sexo,2019,2020\nHombres,1000,1010\nMujeres,900,1050\n"
YEARS = "año,hombres,mujeres\n2018,5,5\n2019,1000,900\n2020,1010,1050\n"
MOTHERS = "edad de la madre,hombres,mujeres\nMenos de 15,10,50\n15-29,1500,1400\n30 y más,400,450\n"


@pytest.mark.parametrize(
    ("text", "keys", "expected"),
    [
        ("hombres,mujeres\n2010,1950\n", {}, BY_SEX),
        ("hombres,mujeres\n2010,2011\n", {}, {"male": 2010, "female": 2011}),
        ("total,hombres,mujeres\n3960,2010,1950\n", {}, BY_SEX),
        ("sexo,nacimientos\nHombres,2010\nMujeres,1950\nTotal,3960\n", {}, BY_SEX),
        ("Hombres,2010\nMujeres,1950\n", {}, BY_SEX),
        ("Nacidos vivos por sexo\nSexo;Casos\nVarón;2010\nMujer;1950\nFuente: RC\n", {}, BY_SEX),
        ("nacimientos_hombres,nacimientos_mujeres\n2010,1950\n", {}, BY_SEX),
        ("nacimientos\n3960\n", {}, TOTAL),
        ("nacimientos\n2010\n", {}, {"both": 2010}),
        ("3960\n", {}, TOTAL),
        ("anio,nacimientos\n2019,3960\n", {}, TOTAL),
        ("2019,2020\n1900,2060\n", {"where": {"año": [2019, 2020]}}, TOTAL),
        (LONG, {"sum_over": ["anio"]}, BY_SEX),
        (LONG, {"where": {"anio": 2019}}, {"male": 1000, "female": 900}),
        (WIDE, {"sum_over": ["año"]}, BY_SEX),
        (YEARS, {"where": {"año": [2019, 2020]}}, BY_SEX),
        ("area,hombres,mujeres\nNorte,2010,1950\nSur,7,8\n", {"area": "Norte"}, BY_SEX),
        (MOTHERS + "Ignorada,100,50\n", {}, BY_SEX),
        ("edad,mujeres,nacimientos\n15-19,9000,960\n20-24,9000,3000\n", {}, TOTAL),
        ("sexo,15-19,20-24,25-29\nHombres,5,5,2000\nMujeres,20,30,1900\n", {}, BY_SEX),
        ("edad,2019,2020\n15-19,900,60\n20-24,1000,2000\n", {"sum_over": ["año"]}, TOTAL),
    ],
)
def test_births_are_read_in_any_form(text, keys, expected):
    assert LiveBirths.read(reader(text, **keys)).by_sex == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LONG, "where"),
        (WIDE, "where"),
        ("total,hombres,mujeres\n4960,2010,1950\n", "their total says"),
        ("hombres,mujeres\n2010,...\n", "line 2"),
        ("hombres,mujeres\n2010,-5\n", "negative"),
    ],
)
def test_doubtful_births_are_refused(text, message):
    with pytest.raises(InputError, match=message):
        LiveBirths.read(reader(text))


def test_inspect_shows_births_with_no_ages_in_a_form_that_reads_back():
    shown = tidy_csv(understand_any(reader(LONG, sum_over=["anio"])))
    assert LiveBirths.read(reader(shown)).by_sex == BY_SEX
    with pytest.raises(InputError, match="no table of figures by age"):
        understand_any(reader("hombres,mujeres\n2010,1950\n"))
