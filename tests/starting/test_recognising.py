"""What a file seems to hold, and what is asked before it is read."""

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from reporter.starting.holdings import holdings
from reporter.study import tables
from reporter.study.decoding import DataFile
from support.outside import download
from support.registers import register_tables
from support.studies import PANAMA, ROOT
from support.synthetic import Mortality, survivors_table

FORMS, CASES = ROOT / "tests/study/forms", ROOT / "tests/study/cases"
PEOPLE, DEATHS = register_tables().values()


def held(path):
    return holdings(DataFile(path.name, path.read_bytes()))


def of_text(text, name="a.csv"):
    return holdings(DataFile(name, text.encode()))


def asked(holding):
    return [".".join(key.path) for key in holding.keys if key.asked]


def workbook(path, sheets):
    with xlsxwriter.Workbook(path) as book:
        for name, text in sheets.items():
            sheet = book.add_worksheet(name)
            for number, line in enumerate(text.splitlines()):
                sheet.write_row(number, 0, line.split(","))
    return path


@pytest.mark.parametrize("path", sorted(FORMS.glob("[01]*")), ids=lambda path: path.name)
def test_a_census_is_known_in_every_form(path):
    (holding,), refused = held(path)
    assert (holding.kind, refused) == (tables.Population, [])
    assert holding.table.by_sex["male"].counts.sum() == 1_750_176
    assert all(key.startswith("where.") for key in asked(holding))


@settings(max_examples=20)
@given(st.floats(-1.6, 0.1), st.floats(-0.005, 0.035))
def test_unnamed_figures_are_never_taken_for_the_other_kind(alpha, growth):
    made = register_tables(male=Mortality(alpha), female=Mortality(alpha - 0.1), growth=growth)
    assert [x.kind for x in of_text(made["p"])[0]] == [tables.Population]
    found, refused = of_text(made["d"])
    assert [x.kind for x in found] == [tables.Deaths] or "nothing tells" in str(refused[0])


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("hijos", tables.Children),
        ("defunciones_infantiles", tables.InfantDeaths),
        ("nacimientos_edad_padre", tables.Births),
        ("orfandad_madre", tables.MothersAlive),
        ("orfandad_padre", tables.FathersAlive),
        ("solteros", tables.Singles),
        ("otras_estimaciones", tables.QuotedFigures),
    ],
)
def test_columns_outweigh_a_misleading_name(name, kind):
    text = (PANAMA / f"data/{name}.csv").read_text(encoding="utf-8")
    (holding,), _refused = of_text(text, "poblacion.csv")
    assert (holding.kind, asked(holding)) == (kind, [])


def test_words_decide_and_a_disagreement_of_the_figures_is_told():
    (holding,), _refused = of_text(f"Defunciones por edad\n{PEOPLE}")
    assert holding.kind is tables.Deaths
    assert "though its figures look like a population" in str(holding.clue)


def test_figures_settle_words_of_two_kinds():
    title = "Defunciones y población\n"
    assert [of_text(title + x)[0][0].kind for x in (PEOPLE, DEATHS)] == [
        tables.Population,
        tables.Deaths,
    ]


def test_survivors_on_a_radix_are_not_a_population():
    ages = [0, 1, *range(5, 90, 5)]
    rows = (f"{x},{100_000 * Mortality(-0.5).survival(x):.0f}" for x in ages)
    assert of_text("\n".join(["edad,hombres", *rows]))[0][0].kind is tables.Survivors
    assert of_text(survivors_table())[0][0].kind is tables.Survivors


def test_whose_widowhood_it_is_is_not_guessed():
    text = (PANAMA / "data/viudez_edad_mujeres.csv").read_text(encoding="utf-8")
    assert of_text(text, "viudez de mujeres.csv")[0][0].kind is tables.WomenNotWidowed
    assert "whether men or women answered" in str(of_text(text, "viudez.csv")[1][0])


@pytest.mark.parametrize(
    ("path", "keys"),
    [
        (CASES / "coded-area-and-sex.csv", "codes.Sexo.1|codes.Sexo.2|where.Area|where.año"),
        (CASES / "occurrence-by-registration.csv", "where.year|where.reg"),
        (CASES / "ages-across-total-per-sex.xlsx", "where.Município"),
        (CASES / "sex-panels-years-across.xlsx", "where.Año de la Defunción"),
        (CASES / "sparse-old-ages.csv", "absent"),
        (FORMS / "10-ine-regions.xlsx", "where.Región"),
        (FORMS / "refused/lone-m-column.csv", "columns.M"),
        (FORMS / "refused/total-disagrees.csv", "totals"),
    ],
    ids=lambda value: getattr(value, "name", ""),
)
def test_what_can_be_read_in_two_ways_is_asked(path, keys):
    assert asked(held(path)[0][0]) == keys.split("|")


def test_people_and_deaths_in_one_table():
    rows = zip(PEOPLE.splitlines()[1:], DEATHS.splitlines()[1:], strict=True)
    head = "edad,hombres,mujeres,defunciones hombres,defunciones mujeres"
    people, deaths = of_text("\n".join([head, *(f"{p},{d.partition(',')[2]}" for p, d in rows)]))[0]
    assert (people.kind, deaths.kind) == (tables.Population, tables.Deaths)
    assert deaths.table.by_sex["male"].counts[0] == float(DEATHS.splitlines()[1].split(",")[1])


def test_sheets_are_tables_of_their_own_or_a_choice(tmp_path):
    sheets = {"Censo 2010": PEOPLE, "Censo 2020": PEOPLE, "Norte": DEATHS, "Sur": DEATHS}
    found, (refused,) = held(workbook(tmp_path / "a.xlsx", sheets | {"Notas": "Léame"}))
    assert [(x.kind, x.year, asked(x)) for x in found] == [
        (tables.Population, 2010, []),
        (tables.Population, 2020, []),
        (tables.Deaths, None, ["sheet"]),
    ]
    assert refused.place.sheet == "Notas"


@pytest.mark.parametrize("number", range(1, 11))
def test_a_download_is_known_and_its_place_is_asked(number):
    (holding,), refused = held(download(number))
    assert (holding.kind, refused) == (tables.QuotedFigures, [])
    # The second and the last two are of one place.
    assert asked(holding) == {2: ["variant"], 9: [], 10: []}.get(number, ["area"])


@pytest.mark.parametrize(
    "title", ["Tasas centrales de mortalidad (por mil)", "Tasa de defunciones"]
)
def test_a_title_of_rates_outweighs_the_figures(title):
    found, (refused,) = of_text(f"{title}\n{DEATHS}")
    assert not found
    assert "rates or proportions" in refused.text("en")


def test_a_population_may_be_for_rates():
    (found,), _refused = of_text(f"Población para el cálculo de tasas\n{PEOPLE}")
    assert found.kind is tables.Population


def test_areas_that_include_their_total_under_another_name_are_a_choice():
    head, *rows = PEOPLE.splitlines()
    areas = {"Norte": 1, "Sur": 2, "Centro": 4, "La República": 7}
    cells = ((name, x, *row.split(",")) for name, x in areas.items() for row in rows)
    lines = (
        f"{name},{age},{x * int(float(m))},{x * int(float(f))}" for name, x, age, m, f in cells
    )
    (holding,), _refused = of_text("\n".join([f"zona,{head}", *lines]), "poblacion.csv")
    assert asked(holding) == ["where.zona"]


OMISSION = "edad,hombres,mujeres\n0-4,{},{}\n5+,{},{}\n"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("omision.csv", OMISSION.format(0.08, 0.06, 0.04, 0.02)),
        ("a.csv", "Porcentaje de omisión censal\n" + OMISSION.format("8%", "6%", "4%", "2%")),
        ("a.csv", "Omisión de la población (%)\n" + OMISSION.format(8, 6, 4, 2)),
    ],
)
def test_what_a_census_missed_is_not_taken_for_rates(name, text):
    (found,), refused = of_text(text, name)
    assert not refused
    assert found.table.by_sex["male"] == pytest.approx([0.08, 0.04])


@pytest.mark.parametrize(
    ("name", "text", "kinds"),
    [
        ("omision_de_defunciones.csv", OMISSION.format(0.08, 0.06, 0.04, 0.02), []),
        ("a.csv", f"Población corregida por omisión\n{PEOPLE}", [tables.Population]),
        ("censo_con_omision.csv", PEOPLE, [tables.Population]),
    ],
)
def test_other_tables_may_speak_of_omission(name, text, kinds):
    assert [holding.kind for holding in of_text(text, name)[0]] == kinds
