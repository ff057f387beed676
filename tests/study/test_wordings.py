"""Synthetic tables in the wordings and the typography of offices and of statistical programs."""

import io
import pickle

import pytest
import xlsxwriter

import reporter
from reporter.study.ages import AgeGroup, InfantAge
from reporter.study.inspection import tidy_csv, understand, understand_any
from reporter.study.reading.advice import offered
from reporter.study.reading.cells.ages import parse_age
from reporter.study.tables import Deaths, Population, Survivors
from support.tables import counts, lines_named, reader, refusal, told, workbook

ROWS = "0-4,10,20\n5-9,30,40\n10+,50,60\n"
TABLE = "edad,hombres,mujeres\n" + ROWS
TRUE = {"male": [10, 30, 50], "female": [20, 40, 60]}
LABELS = {
    AgeGroup(5, 10): ["[5-9]", "5 |-- 10", "Y5T9", "Y5-9", "05-09a", "5_9", "Escolares (5 a 9)"],
    AgeGroup(85, None): ["[85,Inf)", "[85+]", "85_y_más", "Y_GE85", "85 y más / and over"],
    AgeGroup(0, 1): ["<01a", "Y_LT1", "[0]"],
    InfantAge(7, 28): ["Neonatal tardía (7-27 días)"],
    "unknown": ["(en blanco)"],
    None: ["Mujeres (15-49)", "Población (12 y más)", "Norte (5)", "(0,5]", "Y_OPEN"],
}


@pytest.mark.parametrize(("label", "age"), [(x, age) for age, y in LABELS.items() for x in y])
def test_ages(label, age):
    assert parse_age(label) == age


def test_groups_that_all_share_their_limits_end_before_them():
    source = reader("edad,hombres\n0-1,1\n1-5,2\n5-10,3\n10-15,4\n15+,5\n")
    assert tidy_csv(understand(source)).split()[1:] == ["0,1", "1-4,2", "5-9,3", "10-14,4", "15+,5"]
    assert "ending before the age" in told(source)


@pytest.mark.parametrize(
    ("old", "new", "advice"),
    [
        ("5-9", "Cinco a nueve", {"Cinco a nueve": "5-9"}),
        ("10+", "Ancianos", {"Ancianos": "10+"}),
        ("0-4", "0-5", {"0-5": "0-4"}),
    ],
)
def test_the_first_option_offered_for_an_odd_age_gives_the_table(old, new, advice):
    text = TABLE.replace(old, new)
    with pytest.raises(reporter.InputError) as raised:
        Population.read(reader(text))
    offer = offered(pickle.loads(pickle.dumps(raised.value)).remedy)[0]
    assert (offer.key, offer.value) == ("columns", advice)
    assert counts(reader(text, columns=advice)) == TRUE


@pytest.mark.parametrize(
    ("row", "options"), [("Fetal", {}), ("Otros", {"columns": {"Otros": "ignore"}})]
)
def test_a_row_that_is_no_age_is_set_aside(row, options):
    source = reader(TABLE.replace("0-4", f"{row},7,7\n0-4"), **options)
    assert counts(source) == TRUE
    assert 2 in lines_named(told(source))


def test_rows_that_were_all_set_aside_make_no_table_of_zeros():
    text = "edad,hombres\nPrimeros días,4\nResto del año,5\n1-4,6\n5+,7\n"
    assert "no age in common" in refusal(reader(text, absent="zero"))


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ("0-4,1%,2%\n5+,3%,4%\n", 'percentages, like "1%"'),
        ("g1,1,2\ng2,3,4\ng3,5,6\n", '"g1", "g2" and "g3" are not understood as ages'),
        ("g1,1,2\ng2,3,4\ng3,5,6\n80+,7,8\n85+,7,8\n", "are not understood as ages"),
    ],
)
def test_a_table_that_is_not_read_says_why(rows, said):
    assert said in refusal(reader("edad,hombres,mujeres\n" + rows))


def test_a_raised_digit_does_not_join_its_figure():
    page = "<table>" + "".join(f"<tr><td>{x.replace(',', '<td>')}" for x in TABLE.split())
    assert counts(reader(page.replace(">30", ">30<sup>1</sup>"))) == TRUE
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(TABLE.split()):
            sheet.write_row(number, 0, row.split(","))
        sheet.write_rich_string(2, 1, "30", book.add_format({"font_script": 1}), "1")
    source = reader(content.getvalue())
    assert counts(source) == TRUE
    assert "Raised digits" in told(source)


def test_dots_may_lead_to_the_figures():
    text = "Edad      Hombres  Mujeres\n0-4 ..... 1 000    2 000\n5+ ......   300      400\n"
    assert counts(reader(text)) == {"male": [1000, 300], "female": [2000, 400]}


def test_hembras_are_women():
    assert counts(reader("Edad,Varones,Hembras\n" + ROWS)) == TRUE


def test_the_width_of_a_group_is_no_count():
    text = "x,n,hombres\n0,1,10\n1,4,20\n5,5,30\n10,5,40\n15,,50\n"
    assert counts(reader(text)) == {"male": [10, 20, 30, 40, 50]}


def test_a_tally_under_a_cross_tabulation_is_of_no_sex():
    source = reader(TABLE + "Total,90,120\nIgnorado :,31,\n", unknown_ages="prorate")
    assert counts(source) == TRUE
    assert 6 in lines_named(told(source))


def test_a_row_that_only_repeats_labels_is_no_header():
    rows = [f"Censo,2018,Norte,{x}" for x in ("Age,,", *ROWS.split())]
    source = reader("\n".join(["fuente,año,zona,edad,hombres,mujeres", *rows]))
    assert counts(source) == TRUE
    assert 2 in lines_named(told(source))


GROUPED = [
    ["Edad", "Total", "Población", "", "Total", "Urbana", ""],
    ["", "", "Hombres", "Mujeres", "", "Hombres", "Mujeres"],
    ["0-4", 30, 10, 20, 3, 1, 2],
    ["5-9", 70, 30, 40, 7, 3, 4],
    ["10+", 110, 50, 60, 11, 5, 6],
]


def test_each_bare_total_is_of_the_columns_after_it():
    assert counts(reader(workbook(Cuadro=GROUPED))) == TRUE
    assert counts(reader(workbook(Cuadro=GROUPED), area="Urbana"))["male"] == [1, 3, 5]


def test_columns_takes_the_name_that_messages_give_a_stacked_head():
    swapped = {"Urbana / Hombres": "mujeres", "urbana / mujeres": "hombres"}
    content = workbook(Cuadro=GROUPED)
    assert counts(reader(content, columns=swapped)) == TRUE
    assert counts(reader(content, columns=swapped, area="Urbana"))["male"] == [2, 4, 6]
    assert "does not have" in refusal(reader(content, columns={"Rural / Hombres": "ignore"}))


def test_person_years_with_their_interval_are_not_survivors():
    text = 'Idade,l ( X ),"L (X, N)"\n0,1000,950\n1,900,3500\n5,850,4200\n'
    assert Survivors.read(reader(text)).by_sex["both"].values.tolist() == [0.9, 0.85]


def test_counts_under_the_header_of_a_download_of_rates():
    rows = "".join(f"  2019    {x}    {2 * n}.00    {n}.00    {3 * n}.00\n" for x, n in OLD)
    text = f"Ficticia, Deaths (period 5x1)\n\n  Year    Age    Female    Male    Total\n{rows}"
    assert tidy_csv(understand_any(reader(text))).split()[1] == "0,5,10"
    assert counts(reader(text), Deaths)["male"] == [5, 6, 7]


OLD = (("0", 5), ("1-4", 6), ("5+", 7))


def test_the_code_t_is_offered_as_both_sexes():
    rows = (f"{x},{age},{n}\n" for x, n in (("T", 3), ("M", 1), ("F", 2)) for age in ("0-4", "5+"))
    assert 'T = "ambos sexos"' in refusal(reader("sex,age,value\n" + "".join(rows)))


def test_negative_counts_are_pointed_out():
    source = reader(TABLE.replace(",10,", ",-10,"))
    understand(source)
    assert "negative" in told(source)


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("Población (millones de personas)\nedad,hombres\n0-4,1.25\n5+,2\n", 1_250_000),
        ("edad,unidad,hombres\n0-4,Miles de personas,12\n5+,Miles de personas,20\n", 12_000),
        ("edad,hombres\n0-4,12\n5+,20\nNota: la región tiene 2 millones de hectáreas\n", 12),
    ],
)
def test_a_unit_in_a_title_or_in_a_column(text, first):
    assert counts(reader(text))["male"][0] == first


def test_numbered_groups_are_not_single_years():
    text = "grupo_edad,hombres\n" + "".join(f"{n},{10 * n}\n" for n in range(1, 11))
    assert "codes of groups" in refusal(reader(text, absent="zero"))
    codes = {str(n): f"{5 * n - 5}-{5 * n - 1}" for n in range(1, 10)} | {"10": "45+"}
    assert counts(reader(text, codes={"grupo_edad": codes}))["male"][-1] == 100


def test_percentages_under_a_total_of_people_cannot_be_ignored():
    said = refusal(reader("edad,hombres\nTotal,5000\n0-4,10\n5-9,20\n10-14,30\n15+,40\n"))
    assert "percentages" in said
    assert "ignore" not in said


@pytest.mark.parametrize(
    "text",
    [
        "edad,hombres\nInfantil,9\n1-4,8\n5-9,7\n10-14,6\n15+,5\n",
        "Sexo,Infantil,1-4,5-9,10-14,15+\nHombres,9,8,7,6,5\n",
    ],
)
def test_infants_under_a_word_are_neither_a_total_nor_an_area(text):
    assert "which" in refusal(reader(text))
    assert counts(reader(text, columns={"Infantil": "0"})) == {"male": [9, 8, 7, 6, 5]}


def test_a_provisional_year_is_a_year():
    text = "edad,2020 (p),2021 (p)\n0-4,1,2\n5+,3,4\n"
    assert counts(reader(text, where={"anio": 2021})) == {"both": [2, 4]}


def test_a_mean_population_is_a_count_where_there_is_no_other():
    assert counts(reader("Edad,Población media hombres,Población media mujeres\n" + ROWS)) == TRUE


def test_a_year_before_the_word_heads_figures():
    text = "age,sex,1991 Year,1992 Year\n0-4,male,1,2\n5+,male,3,4\n".replace(
        "male", "Male[Person]"
    )
    assert counts(reader(text, where={"year": 1992})) == {"male": [2, 4]}


@pytest.mark.parametrize("stray", [["5+"], ["", 7], ["", "", "x"], ["", "", "", "", "-"]], ids=str)
@pytest.mark.parametrize("is_across", [False, True])
def test_a_lone_cell_far_below_a_table_is_told_of_and_not_read(stray, is_across):
    rows = [line.split(",") for line in TABLE.split()]
    rows = list(zip(*rows, strict=True)) if is_across else rows
    source = reader(workbook(a=[*rows, *[[]] * (99 - len(rows)), stray]))
    assert counts(source) == TRUE
    assert 100 in lines_named(told(source))
