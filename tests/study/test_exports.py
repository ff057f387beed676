"""Synthetic tables in the layouts that query systems and statistical programs export."""

import pytest

from reporter.study.inspection import tidy_csv, understand
from reporter.study.tables import Deaths, Survivors
from support.tables import counts, reader, refusal, told


def tidy(content, **options):
    return tidy_csv(understand(reader(content, **options))).split()


CONSOLE = """. tab edad sexo

           |         sexo
      edad |    Hombre      Mujer |     Total
-----------+----------------------+----------
       0-4 |    12,010     11,020 |    23,030
       5-9 |       {men}         40 |        {both}
       10+ |         5          6 |        11
-----------+----------------------+----------
"""


@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_columns_between_two_bars_are_parted(end):
    text = CONSOLE.format(men=" 30", both=70).replace("\n", end)
    assert counts(reader(text)) == {"male": [12010, 30, 5], "female": [11020, 40, 6]}


def test_an_empty_cell_between_two_bars_moves_no_figure():
    refused = refusal(reader(CONSOLE.format(men="   ", both=40)))
    assert 'line 7, column "sexo / Hombre"' in refused
    assert "the cell is empty" in refused


def test_a_consoles_percentages_are_not_counts():
    text = """   edad |  Freq.   Percent    Cum.
--------+--------------------------
    0-4 |     10     25.00   25.00
    5-9 |     10     25.00   50.00
    10+ |     20     50.00  100.00
--------+--------------------------
  Total |     40    100.00
"""
    assert counts(reader(text)) == {"both": [10, 10, 20]}


@pytest.mark.parametrize(
    "table", ["edad,total\n0-4,1\n5-9,2\n10+,3\n", "zona,0-4,5-9,10+\nNorte,1,2,3\n"]
)
def test_a_filter_under_a_table_gives_its_sex(table):
    source = reader(f"{table}Zona: Norte\nSexo: Feminino\nPeríodo: 2019\n")
    assert counts(source, Deaths) == {"female": [1, 2, 3]}
    assert 'taken from "Sexo: Feminino"' in told(source)


@pytest.mark.parametrize(
    "foot", ["Sexo: Masc, Fem", "Nota: excluye a las mujeres", "Sexo: Masc\nSexo: Fem"]
)
def test_other_notes_give_no_sex(foot):
    assert counts(reader(f"edad;total\n0-4;1\n5+;2\n{foot}\n")) == {"both": [1, 2]}


def test_the_two_ages_of_childhood_may_run_across():
    text = "Ano;Menor 1 ano;1 a 4 anos;Total\n2018;40;7;47\n2019;30;5;35\nTotal;70;12;82\n"
    assert tidy(text, where={"Ano": 2019}) == ["edad,ambos_sexos", "0,30", "1-4,5"]


def test_a_title_that_spaces_part_is_no_head():
    text = "Norte, by age,  Modified: May 2017;  Protocol: v6\n\n"
    text += "Year   Age   Female   Male\n1990   0-4   1   2\n1990   5+   3   4\n"
    assert counts(source := reader(text)) == {"male": [2, 4], "female": [1, 3]}
    assert "Line 1 was taken as a title" in told(source)


def test_years_may_be_spelt_without_their_tilde():
    text = "grupo,hombres\n01.De a 0  a 14 anios,1\n02.De 15 a 34 anios,2\n03.De 35 anios y mas,3\n"
    assert tidy(text)[1:] == ["0-14,1", "15-34,2", "35+,3"]


def test_a_head_x_is_no_withheld_figure():
    rows = [("0", 0, "1e+05"), ("1-4", 1, 98000), ("5-9", 5, 97000), ("10-14", 10, 96000)]
    text = '"","classe","x","lx"\n' + "".join(
        f'"{n}","{group}",{x},{lx}\n' for n, (group, x, lx) in enumerate(rows, start=1)
    )
    source = reader(text)
    Survivors.read(source)
    assert "despite an age" not in told(source)
    assert tidy(text)[1:] == ["0,100000", "1-4,98000", "5-9,97000", "10-14,96000"]


def test_zeros_are_not_offered_for_ages_that_the_total_counts():
    text = "edad,hombres\n0-4,100\n5-9,100\n65+,100\nTotal,{}\n"
    refused = refusal(reader(text.format(900)))
    assert "the total has 600 more" in refused
    assert "absent" not in refused
    assert 'absent = "zero"' in refusal(reader(text.format(300)))


def test_a_sex_with_no_rows_does_not_take_the_others_name():
    text = "sexo,edad,n\nhombres,0-4,1\nhombres,5+,2\nmujeres,5+,3\n"
    text = "".join(
        f"{zone},{row}\n" for zone, row in zip(["zona", *"aab"], text.split(), strict=True)
    )
    table = understand(reader(text, sum_over=["zona"], absent="zero"))
    for head, cells in table.columns.items():
        assert head.name in (cells[0].place.column or head.name)


def test_person_years_alone_are_not_offered_as_people():
    text = "Indicator,Age,Male,Female\nnLx,<1 year,98,99\nnLx,1-4 years,390,394\nnLx,5+,600,700\n"
    assert "only rates or other derived figures" in refusal(reader(text))


def test_codes_of_causes_are_not_ages():
    causes = [f"{letter}{number}" for letter in "YCIJ" for number in range(10, 16)]
    rows = (f"{cause},{age},1\n" for cause in causes for age in ("01_0 a 4", "02_5 y más"))
    source = reader("CAUSA,GRUPEDAD,CUENTA\n" + "".join(rows), sum_over=["CAUSA"])
    assert counts(source, Deaths) == {"both": [24, 24]}


def test_the_name_of_a_panel_may_be_a_number():
    text = "".join(
        f"AREA # 0201{n},{n},\n,,\nEdad,Casos,%\n0 - 14,{n},25\n15 y más,{3 * n},75\n"
        f"Total,{4 * n},100\n,,\nNSA :,247,\n,,\n"
        for n in (1, 2, 4)
    )
    assert counts(reader(text, area="AREA # 02012")) == {"both": [2, 6]}
    assert counts(reader(text, sum_over=["título"])) == {"both": [7, 21]}


def flagged(blank):
    rows = [("A", "", blank), ("B", "", blank), ("B", "M1", 2), ("C", "T1", 4)]
    return "causa,marca,edad,n\n" + "".join(
        f"{cause},{flag},{age},{count}\n" for cause, flag, count in rows for age in ("0-4", "5+")
    )


@pytest.mark.parametrize("blank", [1, 50])
def test_an_empty_flag_is_no_total(blank):
    refused = refusal(reader(flagged(blank), sum_over=["causa"]), Deaths)
    assert 'sum_over = ["causa", "marca"]' in refused
    every = reader(flagged(blank), sum_over=["causa", "marca"])
    assert counts(every, Deaths) == {"both": [2 * blank + 6] * 2}
    unflagged = reader(flagged(blank), sum_over=["causa"], where={"marca": "total"})
    assert counts(unflagged, Deaths) == {"both": [2 * blank] * 2}


def test_an_empty_label_that_the_others_add_up_to_is_their_total():
    assert counts(reader(flagged(3), sum_over=["causa"]), Deaths) == {"both": [6, 6]}
