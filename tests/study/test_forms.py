"""Tables as offices hand them over."""

import csv
import io
import zipfile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import reporter
from reporter.study.inspection import tidy_csv, understand
from reporter.study.tables import (
    Births,
    Children,
    Deaths,
    FathersAlive,
    MenNotWidowed,
    MothersAlive,
    Population,
    Survivors,
    WomenNotWidowed,
)
from support.commands import run
from support.tables import CLEAN, FORMS, counts, reader, refusal, told, workbook


@pytest.mark.parametrize("file", sorted(FORMS.glob("[0-9]*")), ids=lambda file: file.name)
def test_each_form_adds_up_to_the_clean_table(file):
    printed = run("inspect", file, "--csv")
    assert printed.stdout.startswith("edad,hombres,mujeres\n")
    assert printed.stderr.startswith("warning: ")
    for source in (reader(file), reader(printed.stdout)):
        for sex, found in Population.read(source).by_sex.items():
            starts = np.searchsorted(found.ages, range(0, 90, 5))
            assert np.add.reduceat(found.counts, starts).tolist() == CLEAN[sex]


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        ("missing-group", ["40-44 is missing, between lines 9 and 10"]),
        ("total-disagrees", ['"hombres"', "1 822 176", "1 750 176", "72 000 apart"]),
        ("value-not-available", ['line 16, column "mujeres", age 70-74', "not zero"]),
        ("lone-m-column", ["mujeres or for masculino", 'columns = { M = "mujeres" }']),
        (
            "two-areas-none-chosen",
            ['by "area": "Urbana" and "Rural"', 'area = ["Urbana", "Rural"]'],
        ),
    ],
)
def test_each_refused_form_gets_its_message(name, parts):
    printed = run("inspect", FORMS / "refused" / f"{name}.csv")
    assert printed.exit_code == 2
    assert [part for part in (name, *parts) if part not in printed.stderr] == []


def test_the_option_that_a_refusal_names_settles_it():
    refused = FORMS / "refused"
    assert counts(reader(refused / "two-areas-none-chosen.csv", area=["Urbana", "rural"])) == CLEAN
    lone = reader(refused / "lone-m-column.csv", columns={"M": "mujeres"})
    assert counts(lone)["female"] == CLEAN["female"]
    unchecked = reader(refused / "total-disagrees.csv", totals="ignore")
    assert sum(counts(unchecked)["male"]) == 1_822_176
    assert "not checked" in told(unchecked)


@pytest.mark.parametrize("name", ["08-redatam-area-blocks.xlsx", "10-ine-regions.xlsx"])
def test_an_area_is_chosen_by_its_name(name):
    assert sum(counts(reader(FORMS / name, area="region a"))["male"]) == 700_063
    assert '"Región C"' in refusal(reader(FORMS / name, area="Región C"))


def test_unknown_ages_are_left_out_or_prorated():
    file = FORMS / "09-inegi-ages-across.xlsx"
    prorated = counts(reader(file, unknown_ages="prorate"))["male"]
    assert prorated == pytest.approx(np.array(CLEAN["male"]) * 1_750_588 / 1_750_176)
    assert "412 of unknown age were left out" in run("inspect", file).stdout


TWO = {"male": [10, 30, 50], "female": [20, 40, 60]}
LAYOUTS = {
    "sexes in the stub": "Edad,Población\nAmbos sexos,210\n0-4,30\n5-9,70\n10+,110\n"
    "Hombres,90\n0-4,10\n5-9,30\n10+,50\nMujeres,120\n0-4,20\n5-9,40\n10+,60\n",
    "sexes under each age": "Edad,N\n0-4,30\nHombres,10\nMujeres,20\n5-9,70\nHombres,30\n"
    "Mujeres,40\n10+,110\nHombres,50\nMujeres,60\n",
    "merged ages": "Edad,Sexo,N\n0-4,H,10\n,M,20\n5-9,H,30\n,M,40\n10+,H,50\n,M,60\n",
    "side by side": "Edad,H,M,Edad,H,M\n0-4,10,20,10-14,20,20\n5-9,30,40,15+,30,40\n",
    "percentages": "Edad,Hombres,,Mujeres,\n,Número,%,Número,%\n0-4,10,11.1,20,16.7\n"
    "5-9,30,33.3,40,33.3\n10+,50,55.6,60,50\n",
    "areas across": "Edad,Total,,Urbana,\n,Hombres,Mujeres,Hombres,Mujeres\n0-4,10,20,1,2\n"
    "5-9,30,40,3,4\n10+,50,60,5,6\n",
    "row numbers": '"","age","sex","n"\n1,0-4,male,10\n2,5-9,male,30\n3,10+,male,50\n'
    "4,0-4,female,20\n5,5-9,female,40\n6,10+,female,60\n",
    "a page break": "Edad;Homens;Mulheres\n0 a 4;10;20\n(continuación)\nEdad;Homens;Mulheres\n"
    "5 a 9;30;40\n10 e mais;50;60\n",
    "aligned text": "Edad    Hombres   Mujeres\nDe 0 a 4     10   20\nDe 5 a 9     30   40\n"
    "10 y más     50   60\n",
    "a row for each sex": "Sexo,Total,0-4,5-9,10+\nHombres,90,10,30,50\nMujeres,120,20,40,60\n",
    "a sheet for each sex": workbook(
        Hombres=[["Edad", "N"], ["0-4", 10], ["5-9", 30], ["10+", 50]],
        Mujeres=[["Edad", "N"], ["0-4", 20], ["5-9", 40], ["10+", 60]],
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_other_layouts(layout):
    found = Population.read(reader(LAYOUTS[layout])).by_sex
    assert {sex: x.between(0, 10).counts.tolist() for sex, x in found.items()} == TWO


def test_a_place_named_like_a_sex_is_a_place():
    rows = "".join(f"{x},0-4,1,2\n{x},5+,3,4\n" for x in ("Isla Mujeres", "Cozumel"))
    source = reader(f"municipio,edad,hombres,mujeres\n{rows}", area="Isla Mujeres")
    assert counts(source) == {"male": [1, 3], "female": [2, 4]}


@pytest.mark.parametrize(
    ("content", "option", "settled", "men"),
    [
        ("edad;hombres\n0-4;1.234\n5+;12345\n", "decimal", ",", [1234, 12345]),
        ("edad,hombres\n0-4,302.15\n5+,4.095\n", "unit", 1000, [302150, 4095]),
        ("0-4,10,20\n5+,30,40\n", "columns", ["edad", "hombres", "mujeres"], [10, 30]),
        (
            workbook(
                a=[["edad", "H"], ["0-4", 1], ["5+", 2]], b2=[["edad", "H"], ["0-4", 3], ["5+", 4]]
            ),
            "sheet",
            "b2",
            [3, 4],
        ),
    ],
    ids=["decimal", "unit", "columns", "sheet"],
)
def test_what_is_ambiguous_is_refused_with_its_option(content, option, settled, men):
    assert f"{option} = " in refusal(reader(content))
    assert counts(reader(content, **{option: settled}))["male"] == men


def test_a_title_may_state_thousands():
    source = reader("Población (en miles)\nedad;hombres\n0-4;302,2\n5+;4,1\n")
    assert counts(source) == {"male": [302200, 4100]}
    assert "in thousands" in told(source)


def test_ages_may_be_the_first_of_their_groups():
    table = Population.read(reader("age,males\n0,1\n1,2\n5,3\n10,4\n15,5\n"))
    assert table.by_sex["male"].ages.tolist() == [0, 1, 5, 10, 15]


def test_a_total_may_differ_by_rounding():
    source = reader("edad,hombres\n0-4,10\n5+,20\nTotal,31\n")
    assert counts(source) == {"male": [10, 20]}
    assert "within rounding" in told(source)


def test_deaths_are_told_from_population_in_one_table():
    text = "Edad;Población;;Defunciones;\n;H;M;H;M\n0-4;100;200;1;2\n5+;300;400;3,5;4\n"
    assert counts(reader(text), Deaths) == {"male": [1, 3.5], "female": [2, 4]}
    assert counts(reader(text)) == {"male": [100, 300], "female": [200, 400]}


def test_children_in_single_years_and_as_dead_are_regrouped():
    rows = "".join(f"{age};10;20;2\n" for age in range(12, 25))
    source = reader(f"Idade;Mulheres;Filhos nascidos vivos;Filhos mortos\n{rows}")
    table = Children.read(source)
    assert (table.ages.tolist(), table.surviving["both"].tolist()) == ([15, 20], [90, 90])
    assert "no use for ages 12, 13 and 14" in told(source)


def test_orphanhood_leaves_out_those_who_do_not_know():
    text = (
        "Age,Total,Mother alive,Mother dead,Father alive,Father dead\n5-9,100,90,5,80,20\n"
        "10-14,50,40,10,30,20\n"
    )
    assert MothersAlive.read(reader(text)).asked.tolist() == [95, 50]
    assert FathersAlive.read(reader(text)).yes.tolist() == [80, 30]


def test_widowhood_takes_its_own_sex_of_respondents():
    text = (
        "Edad,Hombres,,Mujeres,\n,Alguna vez casados,Viudos,Alguna vez casadas,Viudas\n"
        "20-24,100,1,200,4\n25-29,100,2,200,6\n"
    )
    assert MenNotWidowed.read(reader(text)).answers.yes.tolist() == [99, 98]
    assert WomenNotWidowed.read(reader(text)).answers.yes.tolist() == [196, 194]


def test_a_whole_life_table_gives_its_survivors():
    text = (
        "Mujeres\nx;n;nqx;lx;nLx;ex\n0;1;0,1;100.000;93.000;60,1\n"
        "1-4;4;0,05;90.000;350.000;65,2\n5-9;5;0,01;85.500;425.000;64\n"
    )
    curve = Survivors.read(reader(text)).by_sex["female"]
    assert (curve.ages.tolist(), curve.values.tolist()) == ([1, 5], [0.9, 0.855])


def test_births_keep_their_years():
    table = Births.read(reader("edad,1972,1973\n15-19,1,2\n20-24,3,4\n"))
    assert {year: x.tolist() for year, x in table.counts.items()} == {
        "1972": [1, 3],
        "1973": [2, 4],
    }


def test_limits_are_refused_before_the_work(tmp_path):
    assert "limit of 2 000 000 rows" in refusal(reader("edad,h\n" + "1,1\n" * 2_000_001))
    packed = io.BytesIO()
    with (
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("a.xml", "w") as part,
    ):
        part.writelines([bytes(10**6)] * 501)
    assert "limit of 500 MB" in refusal(reader(packed.getvalue()))
    with (large := tmp_path / "large.csv").open("wb") as file:
        file.truncate(50_000_001)
    assert "limit of 50 MB" in run("inspect", large).stderr


@st.composite
def written_tables(draw):
    """Return a random table's counts, and its bytes in a random layout."""
    width, groups = draw(st.sampled_from([1, 5])), draw(st.integers(3, 12))
    column = st.lists(st.integers(0, 3_000_000), min_size=groups + 1, max_size=groups + 1)
    truth = {"male": draw(column), "female": draw(column)}
    closed = draw(st.sampled_from(["{}-{}", "De {} a {} años", "{:02} – {:02}", "{} to {}"]))
    last = draw(st.sampled_from(["{}+", "{} y más", "{} anos ou mais", "{} and over"]))
    ages = [
        closed.format(x, x + 4) if width > 1 else str(x) for x in range(0, width * groups, width)
    ]
    ages.append(last.format(width * groups))
    sexes = draw(
        st.sampled_from([("Hombres", "Mujeres"), ("H", "M"), ("M", "F"), ("MALE", "female")])
    )
    columns = dict(zip(sexes, truth.values(), strict=True))
    if draw(st.booleans()):
        columns["Total"] = np.add(*truth.values()).tolist()
    if draw(st.booleans()):
        ages, columns = [*ages, "Total"], {name: [*x, sum(x)] for name, x in columns.items()}
    match draw(st.sampled_from(["wide", "long", "across"])):
        case "wide":
            rows = [["Edad", *columns], *map(list, zip(ages, *columns.values(), strict=True))]
        case "long":
            body = [[x, age, n] for x in columns for age, n in zip(ages, columns[x], strict=True)]
            rows = [["sexo", "grupo de edad", "valor"], *draw(st.permutations(body))]
        case "across":
            rows = [["Sexo", *ages], *([name, *x] for name, x in columns.items())]
    rows = [["Cuadro 3. Población por edad"], []] * draw(st.booleans()) + rows
    rows += [[], ["Fuente: censo, 2010."]] * draw(st.booleans())
    if draw(st.booleans()):
        return truth, workbook(Hoja1=rows)
    mark, text = draw(st.sampled_from(["", ".", ",", " ", "\N{NO-BREAK SPACE}"])), io.StringIO()
    writer = csv.writer(text, delimiter=draw(st.sampled_from(",;\t|")))
    writer.writerows(
        [f"{x:,}".replace(",", mark) if isinstance(x, int) else x for x in row] for row in rows
    )
    return truth, text.getvalue().encode(draw(st.sampled_from(["utf-8-sig", "utf-16", "cp1252"])))


@given(written_tables())
def test_any_table_in_any_layout_reads_back_equal(written):
    truth, content = written
    assert counts(reader(content)) == truth
    assert counts(reader(tidy_csv(understand(reader(content))))) == truth


@given(
    st.sampled_from(sorted(FORMS.glob("[0-9]*"))),
    st.floats(0, 1),
    st.binary(max_size=6),
    st.integers(0, 40),
)
def test_a_damaged_form_gives_a_table_or_a_message(file, where, inserted, removed):
    content = file.read_bytes()
    cut = int(where * len(content))
    try:
        assert understand(reader(content[:cut] + inserted + content[cut + removed :])).groups
    except reporter.InputError as error:
        assert error.text("es").startswith("t")
