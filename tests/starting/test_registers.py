"""Studies written for a register with its births, and what they offer as comments."""

import re

import pytest

import reporter
from support.registers import register_tables
from support.starting import fill_in, marked, methods_of, started
from support.studies import ROOT

STARTER, PANDEMIC = (ROOT / f"inputs/{x}/data" for x in ("registro", "pandemia-sintetica"))
CENSUS, DEATHS, BIRTHS = (STARTER / f"{x}.csv" for x in ("censo", "defunciones", "nacimientos"))
ANSWERS = {
    r".*\.date": 2024.5,
    r".*\.anio": 2024,
    r".*\.years": 1,
    r".*\.completeness": 1,
    r".*\.omission": 0.2,
    r".*\.growth_rate": 0.01,
    "report.period": '"2024"',
    "report.country": '"CRI"',
}
AN_OFFER = re.compile(r"^# (?=\[[\w.-]+\]$|[\w.]+ = (\[.*\]|\S+)( +#.*)?$)", re.MULTILINE)
GROUPED = register_tables()


def uncomment(folder):
    """Take up every line that is offered."""
    path = folder / "study.toml"
    path.write_text(AN_OFFER.sub("", path.read_text(encoding="utf-8")), encoding="utf-8")


def estimated(folder, answers=()):
    fill_in(folder, ANSWERS | dict(answers))
    return reporter.estimate(folder)


def rows_of(path, year):
    return [x.split(",")[1:] for x in path.read_text("utf-8").splitlines() if x[:4] == str(year)]


def test_the_starter_files_give_a_complete_table_and_every_offer_works(tmp_path):
    folder, said = started(tmp_path, CENSUS, DEATHS, BIRTHS)
    assert methods_of(folder)["tabla"] == "complete-life-table"
    assert "Offered as comments: age-smoothing" in said
    assert {f"data.nacimientos.{x}" for x in ("where.anio", "date", "years")} < set(marked(folder))
    uncomment(folder)
    path = folder / "study.toml"
    before, following = path.read_text("utf-8").split("growth_rate")
    following = following.replace('population = "poblacion"', 'population = "corregida"')
    path.write_text(f"{before}growth_rate{following}", "utf-8")
    results = estimated(folder, {r".*\.anio": [2023, 2024, 2025], ".*years": 3})
    counted = int(CENSUS.read_text("utf-8").splitlines()[31].split(",")[1])
    assert results.value("tabla", "population", sex="male", age=30) == pytest.approx(counted / 0.8)
    dead, born = (
        sum(int(rows_of(x, y)[0][-2]) for y in (2023, 2024, 2025)) for x in (DEATHS, BIRTHS)
    )
    assert results.value("tabla", "nqx", sex="male", age=0) == pytest.approx(
        dead / 0.9 / (born / 0.95)
    )
    e0 = [results.value(x, "ex", sex="male", age=0) for x in ("tabla", "abierta")]
    assert e0[0] == pytest.approx(e0[1], abs=0.5)
    assert not [x for x in results.warnings() if "added up" in x or "Chosen" in x]


@pytest.mark.parametrize(
    "births",
    [
        "hombres,mujeres\n42000,40000",
        "nacimientos\n82000",
        "anio,nacimientos\n2023,70000\n2024,82000",
        "edad de la madre,nacimientos\n15-19,12000\n20-24,40000\n25-29,29000\nIgnorada,1000",
        "edad,2023,2024\n15-19,9000,12000\n20-24,30000,40000\n25-29,30000,30000",
    ],
)
def test_births_in_any_form_give_infant_mortality(tmp_path, births):
    folder, _said = started(tmp_path, **GROUPED, nacimientos=births)
    results = estimated(folder, {r".*\.año": 2024})
    assert results.value("tabla", "births", sex="male") == pytest.approx(42000)


def test_births_that_give_no_table_are_told_of_and_left_out(tmp_path):
    folder, said = started(tmp_path, **GROUPED, nacimientos="hombres,mujeres\n42,40")
    assert "leave no survivor" in said
    assert "births" not in set(estimated(folder).to_frame().quantity)


def test_few_deaths_open_the_abridged_table(tmp_path):
    rows = (f"{age},{int(m) // 600},{int(f) // 600}" for age, m, f in rows_of(DEATHS, 2024))
    people = (row.split(",") for row in CENSUS.read_text("utf-8").splitlines()[1:])
    small = (f"{age},{int(m) // 600 + 1},{int(f) // 600 + 1}" for age, m, f in people)
    texts = ("\n".join(["edad,hombres,mujeres", *x]) for x in (small, rows))
    folder, said = started(tmp_path, **dict(zip(("censo", "defunciones"), texts, strict=True)))
    assert "too few for single years" in said
    methods = methods_of(folder)
    assert (methods["abreviada"], methods["tabla"]) == ("registered-deaths", "complete-life-table")
    assert len(estimated(folder).life_table("tabla", "male")) == 101


def test_grouped_tables_offer_their_opening_and_a_correction(tmp_path):
    folder, _said = started(tmp_path, **GROUPED)
    uncomment(folder)
    results = estimated(folder)
    e0 = [results.value(x, "ex", sex="female", age=0) for x in ("tabla", "abierta")]
    assert e0[0] == pytest.approx(e0[1], abs=0.2)


@pytest.mark.parametrize("by_censuses", [False, True])
def test_deaths_of_several_years_offer_a_trend(tmp_path, by_censuses):
    def text(name, years):
        rows = (f"{x},{','.join(y)}" for x in years for y in rows_of(PANDEMIC / f"{name}.csv", x))
        return "\n".join(["anio,edad,hombres,mujeres", *rows])

    years = range(2010, 2016)
    people = text("poblacion", (2010, 2015) if by_censuses else years)
    births = "\n".join(["anio,nacimientos", *(f"{x},86000" for x in years)])
    folder, _said = started(
        tmp_path, poblacion=people, defunciones=text("defunciones", years), nacimientos=births
    )
    uncomment(folder)
    dates = {r".*\.date": 2012.5, r".*2010\.date": 2010.5, r".*2015\.date": 2015.5}
    results = estimated(folder, dates | {r".*\.anio": 2012, "report.period": '"2012"'})
    truth = float(rows_of(PANDEMIC / "verdad.csv", 2013)[0][1])
    assert results.value("tendencia", "ex", sex="male", age=0, variant="2013") == pytest.approx(
        truth, abs=0.4
    )
    assert results.value("tendencia", "births", sex="male", variant="2013") > 0


@pytest.mark.parametrize("apart", [False, True])
def test_deaths_by_cause_offer_a_decomposition(tmp_path, apart):
    rows = [row.split(",") for row in GROUPED["d"].splitlines()[1:]]
    shares = {"Tumores": 0.25, "Otras": 0.75}
    parts = (
        f"{x},{age},{y * float(m)},{y * float(f)}" for x, y in shares.items() for age, m, f in rows
    )
    causes = "\n".join(["causa,edad,hombres,mujeres", *parts])
    files = GROUPED if apart else {"p": GROUPED["p"]}
    folder, said = started(tmp_path, **files, defunciones_por_causa=causes)
    assert "No estimate uses it" not in said
    uncomment(folder)
    results = estimated(folder, {r"data.*\.period": 2024})
    male, female = (results.value("tabla", "ex", sex=sex, age=0) for sex in ("male", "female"))
    found = results.value("brecha", "contribution", variant="Tumores")
    assert found == pytest.approx(0.25 * (female - male))


def test_the_correction_that_is_offered_takes_a_table_of_omission(tmp_path):
    people, deaths = GROUPED.values()
    omission = "edad,hombres,mujeres\n0-4,0.1,0.1\n5+,0.04,0.02\n"
    folder, said = started(tmp_path, poblacion=people, defunciones=deaths, omision=omission)
    assert "rates" not in said
    uncomment(folder)
    results = estimated(folder, {r"data\..*\.period": '"2024"'})
    assert results.value("corregida", "omission", sex="male", age=30) == pytest.approx(0.04)


def test_cases_of_a_disease_are_no_population(tmp_path):
    people, deaths = GROUPED.values()
    cases = f"Casos confirmados de COVID-19\n{people}"
    both = "edad,casos_confirmados,fallecidos\n0-4,90,1\n5-9,80,0\n10+,900,30\n"
    _folder, said = started(tmp_path, poblacion_covid=people, d=deaths, casos=cases, parte=both)
    assert re.findall(r"(\w+)\.csv seems to hold a population", said) == ["poblacion_covid"]
    assert "it counts cases or patients" in said


@pytest.mark.parametrize("has_deaths", [True, False])
def test_births_that_go_unused_are_told_why(tmp_path, has_deaths):
    people, deaths = (re.sub(r"\n0,.*\n1(-4)?,", "\n0-4,", x) for x in GROUPED.values())
    births = "edad,nacimientos\n15-19,100\n20-29,300\n30-49,250\n"
    files = {"defunciones": deaths} if has_deaths else {}
    _folder, said = started(tmp_path, poblacion=people, nacimientos=births, **files)
    reason = 'childhood from the estimate "ninez"' if has_deaths else "Births serve beside"
    assert reason in said.partition("No estimate uses it.")[2]
