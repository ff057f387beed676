"""Studies written for synthetic files give back the mortality that made them."""

import pickle
import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st

import reporter
from reporter.starting.draft import Block, asked, offered, study_text
from reporter.study.marks import MARK
from support.inquiry import Inquiry
from support.outside import e0 as outside_e0
from support.outside import life_table, prospects
from support.registers import register_tables
from support.starting import fill_in, marked, methods_of, started
from support.studies import SALVADOR, SYNTHETIC
from support.synthetic import FEMALE, MALE, census_table, deaths_table, survivors_table

ONE_YEAR = {r".*\.date": 2020.5, r".*\.years": 1}
DATES = {r".*2010\.date": 2010.0, r".*(2020|hijos)\.date": 2020.0}
DECADE = DATES | {r".*defunciones\.date": 2015.0, r".*\.years": 1, "report.period": '"2010-2020"'}


def e0(folder, answers):
    fill_in(folder, answers)
    results = reporter.estimate(folder)
    assert "grave" not in results.findings().severity.tolist()
    return [results.value("tabla", "ex", sex=sex, age=0) for sex in ("male", "female")]


def test_one_message_lists_each_mark_with_its_line(tmp_path):
    folder, _said = started(tmp_path, **register_tables())
    assert marked(folder) == [
        *("report.place", "report.period", "data.poblacion.date", "data.poblacion.source"),
        *("data.defunciones.date", "data.defunciones.years", "data.defunciones.source"),
        "estimate.tabla.completeness",
    ]
    lines = (folder / "study.toml").read_text(encoding="utf-8").splitlines()
    numbers = [
        number for number, line in enumerate(lines, start=1) if MARK in line and line[0] != "#"
    ]
    with pytest.raises(reporter.InputError) as raised:
        reporter.build(folder, tmp_path / "out")
    listed = [f"  line {x}: {key}" for x, key in zip(numbers, marked(folder), strict=True)]
    assert str(raised.value).splitlines()[1:-1] == listed
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(("registered", "answer"), [(1, 1), (0.8, '"cobertura"')])
def test_one_census_and_its_deaths(tmp_path, registered, answer):
    made = register_tables(registered)
    # Children are fully registered, as a correction from age 5 assumes.
    made["d"] = "\n".join(register_tables()["d"].split("\n")[:3] + made["d"].split("\n")[3:])
    folder, _said = started(tmp_path, **made)
    found = e0(folder, ONE_YEAR | {".*completeness": answer})
    assert found == pytest.approx([MALE.e0, FEMALE.e0], abs=0.5)


def test_a_population_without_sexes_gives_a_table_of_both(tmp_path):
    made = register_tables()
    rows = (row.split(",") for row in made["p"].splitlines()[1:])
    people = "\n".join(["edad,total", *(f"{x},{float(m) + float(f):.0f}" for x, m, f in rows)])
    folder, _said = started(tmp_path, p=people, d=made["d"])
    fill_in(folder, ONE_YEAR | {".*completeness": 1})
    found = reporter.estimate(folder).value("tabla", "ex", age=0)
    assert found == pytest.approx((1.05 * MALE.e0 + FEMALE.e0) / 2.05, abs=0.5)


def test_a_population_that_is_not_stable_gets_no_balance_of_one_census(tmp_path):
    made = register_tables()
    rows = made["p"].splitlines()
    rows[2:4] = ["1-4,100000,100000", "5-9,200000,200000"]
    folder, _said = started(tmp_path, p="\n".join(rows), d=made["d"])
    assert "growth-balance" not in methods_of(folder).values()
    assert '# method = "growth-balance"' in (folder / "study.toml").read_text(encoding="utf-8")


def test_the_register_is_preferred_to_the_censuses_alone(tmp_path):
    names = ["hijos_2020", "censo_2020", "defunciones", "censo_2010"]
    folder, _said = started(tmp_path, *(SYNTHETIC / f"data/{x}.csv" for x in names))
    assert methods_of(folder)["tabla"] == "registered-deaths"
    assert "intercensal-survival" not in methods_of(folder).values()
    truth = (SYNTHETIC / "data/verdad.csv").read_text(encoding="utf-8").splitlines()[1].split(",")
    found = e0(folder, DECADE | {r".*\.years": 10, r".*\.region": '"Total"'})
    assert found == pytest.approx(list(map(float, truth[1:])), abs=0.5)


def test_the_order_of_undated_censuses_and_a_missing_childhood_are_asked(tmp_path):
    files = {"b": census_table(10, open_age=85), "a": census_table(0, open_age=85)}
    folder, _said = started(tmp_path, **files, d=deaths_table(5, 85, registered=0.7))
    answers = {
        r".*-1\.date": 2020.0,
        r".*-2\.date": 2010.0,
        r".*\.first": '"poblacion-2"',
        r".*\.second": '"poblacion-1"',
        r".*\.note": '"Según una encuesta."',
        r".*\.lx": (1.05 * MALE.survival(5) + FEMALE.survival(5)) / 2.05,
    }
    assert e0(folder, DECADE | answers) == pytest.approx([MALE.e0, FEMALE.e0], abs=1)


def test_deaths_of_the_year_of_one_census_go_with_that_one(tmp_path):
    made = register_tables()
    earlier = register_tables(size=0.78)["p"]
    folder, _said = started(tmp_path, p_2010=earlier, p_2020=made["p"], d_2020=made["d"])
    found = e0(folder, ONE_YEAR | {".*completeness": 1})
    assert found == pytest.approx([MALE.e0, FEMALE.e0], abs=0.5)


def test_two_censuses_in_one_table(tmp_path):
    rows = [f"{2010 + x},{row}" for x in (10, 0) for row in census_table(x).splitlines()[1:]]
    folder, _said = started(tmp_path, censos="\n".join(["año,edad,hombres,mujeres", *rows]))
    fill_in(folder, DATES)
    found = reporter.estimate(folder).value("adultos", "ex", sex="male", age=10)
    assert found == pytest.approx(MALE.person_years(10) / MALE.survival(10), abs=1)


def test_censuses_serve_where_the_register_cannot_and_the_reason_is_told(tmp_path):
    paths = [SALVADOR / f"data/{x}.csv" for x in ("censo_1961", "censo_1971", "hijos_1971")]
    folder, said = started(tmp_path, *paths, defunciones=register_tables()["d"])
    assert "registered-deaths cannot run: " in said
    assert "the table starts at age 10" in said
    assert str(SALVADOR) not in (folder / "study.toml").read_text(encoding="utf-8")
    assert methods_of(folder)["tabla"] == "life-table"
    dates = {r".*1961\.date": "1961-05-02", r".*(1971|hijos)\.date": "1971-06-28"}
    answers = dates | {".*growth_rate": 0.035, "report.period": '"1961-1971"'}
    # Rosero Bixby chose his standard and his points, and here nobody has.
    assert e0(folder, answers) == pytest.approx([53.7, 56.6], abs=2.5)


def test_a_survey_of_relatives(tmp_path):
    inquiry = Inquiry()
    made = inquiry.tables()
    files = {x: made[x] for x in ("children", "births", "mothers", "fathers")}
    folder, _said = started(tmp_path, **files)
    answers = {r"data.*\.period": 2020, ".*shift": 0, r".*age\.male": inquiry.parent_age("male")}
    assert e0(folder, ONE_YEAR | answers) == pytest.approx([MALE.e0, FEMALE.e0], abs=2)


def test_widowhood_asks_for_the_ages_at_marriage_that_no_table_gives(tmp_path):
    inquiry = Inquiry()
    files = {"hombres": inquiry.widowhood("male"), "mujeres": inquiry.widowhood("female")}
    folder, _said = started(tmp_path, hijos=inquiry.children(), **files)
    # In a growing population, those who marry are a little younger than in a cohort.
    answers = {rf".*smam\.{sex}": inquiry.marriage_age(sex) for sex in ("male", "female")}
    answers |= {key.replace("smam", "empm"): age - 0.5 for key, age in answers.items()}
    found = e0(folder, ONE_YEAR | answers | {r"data.*\.period": 2020})
    assert found == pytest.approx([MALE.e0, FEMALE.e0], abs=2)


LABELS = st.text("aé «\"'\\#=[].\n\r\t\x00\x7f\x85\u2028", min_size=1, max_size=150)


@given(LABELS, LABELS)
def test_no_label_escapes_its_comment_or_its_key(comment, name):
    keys = [asked(("where", name), None, comment), offered("title", name, comment)]
    blocks = [Block("data.a", comment, keys), Block("data.b", comment, keys, aside=True)]
    written = tomllib.loads(study_text(Block("report", ""), {"Tablas": blocks}))
    assert written == {"format": 1, "report": {}, "data": {"a": {"where": {name: MARK}}}}


def test_a_download_and_an_official_table_are_compared_with_the_register(tmp_path):
    outside = {"onu": prospects(range(2015, 2025)), "oficial": survivors_table()}
    folder, _said = started(tmp_path, **register_tables(), **outside)
    fill_in(folder, ONE_YEAR | {".*completeness": 1, r"data\..*\.period": '"2020"'})
    results = reporter.estimate(folder)
    gap = results.value("cotejo", "ex_difference", sex="male", age=0, variant="otras-estimaciones")
    assert gap == pytest.approx(MALE.e0 - outside_e0(2020), abs=0.2)
    lx = results.value("cotejo", "xq0_difference", sex="male", age=5, variant="sobrevivientes")
    assert lx == pytest.approx(0, abs=0.003)


def test_the_sex_and_the_area_of_outside_figures_are_marked(tmp_path):
    outside = {
        "oficial": life_table("lx", "ex", female=None).replace("_hombres", ""),
        "areas": "anio,region,e0 hombres\n2020,Total,70.5\n2020,Central,72.5\n",
    }
    folder, _said = started(tmp_path, **register_tables(), **outside)
    assert {"data.sobrevivientes.sex", "data.otras-estimaciones.area"} <= set(marked(folder))
    assert (folder / "study.toml").read_text("utf-8").count("# title = ") == 2
    answers = {".*completeness": 1, ".*period": '"2020"', ".*sex": '"male"', ".*area": '"Central"'}
    fill_in(folder, ONE_YEAR | answers)
    results = reporter.estimate(folder)
    for name, level in (("otras-estimaciones", 72.5), ("sobrevivientes", MALE.e0)):
        found = results.value("cotejo", "ex", sex="male", age=0, variant=name)
        assert found == pytest.approx(level, abs=0.01)


def test_a_table_is_compared_as_of_its_deaths_if_the_report_has_another_period(tmp_path):
    folder, _said = started(tmp_path, **register_tables(), onu=prospects([2021]))
    fill_in(folder, ONE_YEAR | {".*completeness": 1, "report.period": '"2022"'})
    results = reporter.estimate(folder)
    assert "ex_annual_gain" not in set(results.to_frame().quantity)
    assert "compared as of 2020" in " ".join(results.warnings())
