"""Synthetic tables where one thing looks like another: a code like an age, a total like a part."""

import pytest

from reporter.study.inspection import tidy_csv, understand
from support.tables import counts, reader, refusal, told, workbook

SEXES = ["Hombres", "Mujeres", "Indeterminado"]
AGES = ["0 a 4", "5 a 9", "10 y más"]


def tidy(content, **options):
    return tidy_csv(understand(reader(content, **options))).split()


@pytest.mark.parametrize("codes", [(1, 2, 3), ("", "05", "08")])
def test_codes_under_a_title_that_speaks_of_ages_are_not_ages(codes):
    heads = [x for age in ("Total", *AGES, "Edad desconocida") for x in (age, "", "")]
    figures = [64, 52, 3, 10, 5, 1, 20, 15, 0, 30, 30, 1, 4, 2, 1]
    places = zip(codes, ("Total", "Norte", "Sur"), (3, 1, 2), strict=True)
    rows = [["Defunciones por edad"], ["Código", "Zona", *heads], ["", "", *SEXES * 5]]
    rows += [[code, name, *(k * x for x in figures)] for code, name, k in places]
    source = reader(workbook(Cuadro=rows))
    assert counts(source) == {"male": [30, 60, 90], "female": [15, 45, 90]}
    assert "column A were taken as codes" in told(source)
    assert "unknown sex were left out: 9." in told(source)
    assert "Not used" not in told(source)


def test_bare_ages_under_such_a_title_are_still_ages():
    text = "Población por edad\nAños,hombres\n0,5\n1,6\n2,7\n3+,8\n"
    assert counts(reader(text)) == {"male": [5, 6, 7, 8]}


@pytest.mark.parametrize("last", ["De 15 a más", "15 a más años", "15 a +"])
def test_a_mas_is_an_open_group(last):
    across = f"Zona,0 a 4,5 a 9,10 a 14,{last}\nNorte,9,8,7,6\n"
    down = f"edad,total\n0 a 4,9\n5 a 9,8\n10 a 14,7\n{last},6\n"
    assert tidy(across)[-1] == tidy(down)[-1] == "15+,6"


@pytest.mark.parametrize("last", ["15 y tantos", "Quince y más", "Pasados los 14 ya"])
def test_a_head_that_goes_on_from_the_ages_must_be_understood(last):
    text = f"Zona,0 a 4,5 a 9,10 a 14,{last}\nNorte,9,8,7,6\n"
    assert f'columns = {{ "{last}" = "15+" }}' in refusal(reader(text))
    assert tidy(text, columns={last: "15+"})[-1] == "15+,6"
    assert tidy(text, columns={last: "ignore"})[-1] == "10-14,7"


def test_another_head_like_an_age_is_warned_of():
    source = reader("Zona,0 a 4,5 a 9,10 y más,Con 3 hijos\nNorte,9,8,7,6\n")
    assert counts(source) == {"both": [9, 8, 7]}
    assert 'not understood as ages: "Con 3 hijos"' in told(source)


def states(code, error=0):
    places = (("Federación", code, 300, error), ("Norte", 1, 100, 0), ("Sur", 2, 200, 0))
    return "entidad,clave,edad,hombres\n" + "".join(
        f"{name},{key},{age},{k * n + off}\n"
        for name, key, k, off in places
        for n, age in enumerate(AGES, 1)
    )


@pytest.mark.parametrize("error", [0, 1])
def test_a_total_under_another_name_is_not_added_to_its_parts(error):
    offer = 'where = { entidad = "Federación" }'
    first = refusal(reader(states(0, error)))
    assert offer in first
    assert "sum_over" not in first
    assert counts(reader(states(0, error), sum_over="entidad")) == {"male": [300, 600, 900]}
    assert offer in refusal(reader(states(9, error), sum_over="entidad"))
    chosen = reader(states(9, error), sum_over="entidad", where={"entidad": "Federación"})
    assert counts(chosen)["male"][0] == 300 + error


def test_labels_that_are_listed_are_added_whatever_their_figures():
    names = ["Federación", "Norte", "Sur"]
    for options in ({"area": names}, {"where": {"entidad": names}}):
        assert counts(reader(states(0), **options)) == {"male": [600, 1200, 1800]}


HOURS = "edad,hombres\nMenor 1 hora,1\nMenor 1 día,20\n1 a 364 días,300\n1-4,4000\n5+,50000\n"


@pytest.mark.parametrize(
    ("total", "infants", "note"),
    [
        ("Total,54321\n", 321, 'does not include "Menor 1 hora" (line 2)'),
        ("Total,54320\n", 320, "Totals were checked"),
        ("", 321, '"Menor 1 hora" (line 2) was added to "Menor 1 día"'),
    ],
)
def test_a_total_says_whether_the_first_day_includes_the_first_hour(total, infants, note):
    source = reader(HOURS + total)
    assert counts(source)["male"][0] == infants
    assert note in told(source)


def test_after_the_first_day_the_first_hour_is_part_of_it():
    source = reader(
        HOURS.replace("Menor 1 hora,1\nMenor 1 día,20", "Menor 1 día,20\nMenor 1 hora,1")
    )
    assert counts(source)["male"][0] == 320
    assert '"Menor 1 hora" (line 3) was not added' in told(source)


def test_either_reading_of_the_first_day_can_be_stated():
    assert counts(reader(HOURS, columns={"Menor 1 hora": "ignore"}))["male"][0] == 320
    assert counts(reader(HOURS, columns={"Menor 1 día": "1 a 23 horas"}))["male"][0] == 321


def test_a_flag_is_no_sex_beside_the_column_of_sex():
    kinds = (("1,A09,", 1), ("2,A09,", 20), ("2,O95,M", 300))
    text = "SEXO,CAUSA,MAT,EDAD,CUENTA\n" + "".join(
        f"{x},{y},{n}\n" for x, n in kinds for y in AGES
    )
    assert "codes = { SEXO" in refusal(reader(text))
    codes = {"SEXO": {"1": "hombres", "2": "mujeres"}}
    source = reader(text, codes=codes, sum_over="CAUSA", absent="zero")
    assert counts(source) == {"male": [1] * 3, "female": [320] * 3}


def test_shares_beside_counts_do_not_keep_them_from_being_added():
    rows = (f"{x},{age},{n},0.25,0.75\n" for x, n in (("A", 5), ("B", 7)) for age in AGES)
    assert tidy("zona,edad,Casos,%,Acumulado %\n" + "".join(rows), sum_over="zona")[1] == "0-4,12"


def test_a_head_may_have_its_age_between_a_prefix_and_a_sex():
    heads = ",".join(f"P_{x}{y}" for x in ("0A4", "5A9", "10YMAS") for y in ("", "_F", "_M"))
    source = reader(f"NOM_ENT,{heads}\nNorte,3,1,2,7,3,4,11,5,6\n")
    assert counts(source) == {"male": [2, 4, 6], "female": [1, 3, 5]}


@pytest.mark.parametrize("area", ["990001", "Vila Um"])
def test_an_area_goes_by_its_code_or_its_name(area):
    text = (
        f"Município,{','.join(AGES)},Ignorada\n990001 Vila Um,1,2,3,1\n990002 Vila Dois,4,5,6,0\n"
    )
    source = reader(text, area=area)
    assert counts(source) == {"both": [1, 2, 3]}
    assert '""' not in told(source)


def test_a_letter_and_a_year_may_be_a_sex():
    text = "edad,M_2019,F_2019\n0-4,2,1\n5+,4,3\n"
    said = refusal(reader(text))
    assert "año" not in said
    assert 'columns = { M_2019 = "hombres 2019", F_2019 = "mujeres 2019" }' in said
    source = reader(text, columns={"M_2019": "hombres 2019", "F_2019": "mujeres 2019"})
    assert counts(source) == {"male": [2, 4], "female": [1, 3]}


def test_a_column_that_the_study_ignores_is_not_told_of():
    source = reader("edad,origen,hombres\n0-4,a,2\n5+,b,4\n", columns={"origen": "ignore"})
    assert counts(source) == {"male": [2, 4]}
    assert "ignore" not in told(source)


def test_a_label_called_total_leaves_the_other_dimensions_to_choose_or_add():
    zones = (("Total", 300), ("Urbana", 200), ("Rural", 100))
    rows = (f"{x},{y},{age},{n}\n" for x in ("A", "B") for y, n in zones for age in AGES)
    assert "sum_over" in refusal(reader("provincia,zona,edad,hombres\n" + "".join(rows)))
