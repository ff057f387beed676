"""The method "mortality-trend", on series whose trend and shock are known."""

import csv
import math
import runpy

import numpy as np
import openpyxl
import pytest

import reporter
from reporter.series.splitting import Splitter
from reporter.series.tasks import AreaTask, run_area
from reporter.study.files import read_study
from support import through_time
from support.studies import ROOT, Folder
from support.through_time import COUNTED, GROUPS, TREND, by_year, census, register

PANDEMIC = ROOT / "inputs" / "pandemia-sintetica"
SEXES = {"male": "hombres", "female": "mujeres"}
YEARS = range(2010, 2018)
RATES = f'{TREND}rates = "r"\n'
CENSUSES = f'{TREND}deaths = "d"\ncensuses = ["b", "a"]\n'


def dated(folder, **dates):
    for name, date in dates.items():
        folder.edit(f'file = "{name}.csv"', f'file = "{name}.csv"\ndate = {date}')
    return folder


def rate(results, year, age, sex="male", name="t"):
    return results.value(name, "nMx", sex=sex, age=age, variant=str(year))


def test_the_synthetic_pandemic_is_what_its_script_writes(tmp_path):
    runpy.run_path(ROOT / "scripts/synthetic_pandemic.py")["write_pandemic"](tmp_path)
    for file in (PANDEMIC / "data").iterdir():
        assert file.read_bytes() == (tmp_path / file.name).read_bytes()


def test_the_synthetic_pandemic_gives_back_its_trend_and_its_cost():
    """The limits are those of docs/accuracy.md."""
    results = reporter.estimate(PANDEMIC)
    with (PANDEMIC / "data/verdad.csv").open(encoding="utf-8") as file:
        truth = {(int(x["anio"]), x["sexo"]): x for x in csv.DictReader(file)}
    for sex, column in SEXES.items():

        def found(quantity, year="", age=None, sex=sex):
            return results.value("trend", quantity, sex=sex, age=age, variant=str(year))

        e0 = {year: float(x["e0"]) for (year, own), x in truth.items() if own == column}
        assert max(abs(found("ex", year, 0) - x) for year, x in e0.items()) < 0.25
        gain = np.polyfit(range(2005, 2020), [e0[year] for year in range(2005, 2020)], 1)[0]
        assert found("ex_annual_gain", age=0) == pytest.approx(gain, abs=0.01)
        for year in range(2020, 2024):
            true = truth[year, column]
            lost = float(true["e0_sin_crisis"]) - e0[year]
            assert found("ex_lost", year, 0) == pytest.approx(lost, abs=0.25)
            limits = [found(f"excess_deaths_{end}", year) for end in ("lower", "upper")]
            assert limits[0] < float(true["exceso"]) < limits[1]
    assert results.findings().empty
    assert results.warnings() == []


def test_each_year_has_the_table_of_registered_deaths(study):
    tables = register(range(2010, 2013), seed=1)
    one = "".join(f'[data.{x}1]\nfile = "{x}.csv"\nwhere = {{ anio = 2011 }}\n' for x in ("d", "p"))
    keys = 'completeness = 0.8\nclosing = "kannisto"\nopen_age = 95\nradix = 1000\n'
    alone = (
        f'[estimate.one]\nmethod = "registered-deaths"\ndeaths = "d1"\npopulation = "p1"\n{keys}'
    )
    frame = study(one + COUNTED + keys + alone, **tables).estimate().to_frame().fillna(-1)
    own, theirs = (
        x.set_index(["sex", "quantity", "age"])["value"].to_dict()
        for x in (frame[frame["variant"] == "2011"], frame[frame["estimate"] == "one"])
    )
    assert {key: own[key] for key in theirs} == pytest.approx(theirs)


def test_censuses_give_the_population_of_a_steady_growth(study):
    tables = {"d": register(YEARS)["d"], "a": census(2011), "b": census(2014)}
    folder = dated(study(CENSUSES, **tables), a=2011.5, b=2014.5)
    results = folder.estimate()
    for year in (2010, 2013, 2017):
        assert rate(results, year, 60) == pytest.approx(through_time.rates(year, "hombres")[13])
    assert "population of 2017 is extrapolated" in folder.warnings()
    assert (
        "of 2016 and 2017 is over 10 years"
        in folder.edit("2011.5", "2001.5").edit("2014.5", "2006").error()
    )


def test_a_smoothed_census_serves_as_one(study):
    tables = {"d": register(YEARS)["d"], "a": census(2010), "b": census(2017)}
    lifted = "".join(
        f'[estimate.{x}2]\nmethod = "age-smoothing"\npopulation = "{x}"\n'
        'smoothing = "none"\nomission = 0.2\n'
        for x in "ab"
    )
    estimates = lifted + CENSUSES.replace('"b", "a"', '"a2", "b2"')
    results = dated(study(estimates, **tables), a=2010.5, b=2017.5).estimate()
    assert rate(results, 2013, 60) == pytest.approx(0.8 * through_time.rates(2013, "hombres")[13])


def test_a_pool_changes_the_tables_and_neither_trend_nor_shock(study):
    estimates = f'{COUNTED}shock = [2016]\n[estimate.u]\nlike = "t"\npool = 3\n'
    results = study(estimates, **register(YEARS, {2016: 1.3})).estimate()
    deaths, people = (
        sum(figures(year)[13] for year in (2010, 2011, 2012))
        for figures in (lambda x: through_time.deaths(x, "hombres"), through_time.people)
    )
    assert rate(results, 2011, 60, name="u") == pytest.approx(deaths / people)
    assert [results.value("u", "shock", variant=x) for x in ("2014", "2015", "2016")] == [0, 1, 1]
    for quantity, keys in (("ex_annual_gain", {}), ("ex_lost", {"variant": "2016"})):
        assert results.value("u", quantity, age=0, **keys) == results.value(
            "t", quantity, age=0, **keys
        )


@pytest.mark.parametrize("estimates", [COUNTED, RATES])
def test_an_exact_trend_expects_the_rates_that_the_shock_replaced(study, estimates):
    rates = by_year(YEARS, lambda x, sex: through_time.rates(x, sex) * (1.3 if x == 2016 else 1))
    calm = '[estimate.calm]\nmethod = "mortality-trend"\nrates = "calm_rates"\n'
    tables = register(YEARS, {2016: 1.3}) | {
        "r": rates,
        "calm_rates": by_year(YEARS, through_time.rates),
    }
    results = study(f"{estimates}shock = [2016]\n{calm}", **tables).estimate()
    for sex in ("male", "female", "both"):
        expected = results.value("t", "ex_expected", sex=sex, age=0, variant="2016")
        assert expected == pytest.approx(
            results.value("calm", "ex", sex=sex, age=0, variant="2016"), abs=1e-4
        )
        assert results.value("t", "ex_lost", sex=sex, age=0, variant="2017") == pytest.approx(
            0, abs=1e-4
        )
        assert results.value("t", "xq0_annual_change", sex=sex, age=1) == pytest.approx(
            -0.02, abs=0.001
        )
    if estimates == COUNTED:
        assert results.value("t", "excess_percent", variant="2016") == pytest.approx(30)
        assert results.value("t", "broad_percent", age=80) == pytest.approx(30)


def test_a_completeness_by_year_undoes_a_register_that_improves(study):
    shares = dict(zip(YEARS, (0.7, 0.7, 0.75, 0.8, 0.85, 0.9, 0.9, 0.9), strict=True))
    tables = register(YEARS, shares) | {"c": "anio,cobertura\n2011,0.7\n2015,0.9\n"}
    folder = study(f'{COUNTED}completeness = "c"\n', **tables)
    results = folder.estimate()
    for year, share in shares.items():
        true = through_time.rates(year, "hombres")
        assert [rate(results, year, x) for x in (1, 5)] == pytest.approx([share * true[1], true[2]])
    capped = folder.edit(
        'completeness = "c"', 'completeness = "c"\nmax_completeness = 0.8'
    ).estimate()
    assert capped.value("t", "completeness", sex="male", variant="2016") == 0.8


@pytest.mark.parametrize("pool", [1, 3])
def test_births_give_infant_mortality(study, pool):
    births = "anio,nacimientos\n" + "".join(f"{x},{82_000 + 4100 * (x - 2010)}\n" for x in YEARS)
    keys = f'births = "b"\ninfant_completeness = 0.9\npool = {pool}\n'
    folder = study(COUNTED + keys, b=births, **register(YEARS))
    years = range(2012 - pool // 2, 2013 + pool // 2)
    dead = sum(through_time.deaths(year, "mujeres")[0] for year in years)
    found = folder.estimate().value("t", "xq0", sex="female", age=1, variant="2012")
    assert found == pytest.approx(dead / 0.9 / (44_000 * pool))
    assert folder.warnings().count("over 10 per cent from the one that the births leave") == 1


def test_tables_of_the_study_make_a_trend(study):
    listed = ", ".join(
        f'{{ life_table = "t:{year}", period = {{ from = {start}, to = {start + 10} }} }}'
        for year, start in ((2017, 1981), (2010, 1961))
    )
    estimates = f'{COUNTED}[estimate.u]\nmethod = "mortality-trend"\nlife_tables = [{listed}]\n'
    folder = study(estimates, **register(YEARS))
    results = folder.estimate()
    first, last = (results.value("t", "ex", age=0, variant=x) for x in ("2010", "2017"))
    assert results.value("u", "date", variant="1961-1971") == 1966
    assert results.value("u", "ex_annual_gain", age=0) == pytest.approx((last - first) / 20)
    assert "cover some of the same time" in folder.edit("from = 1981", "from = 1970").error()


def test_a_warning_is_given_once_with_its_years(study):
    def deaths(year, sex):
        own = through_time.deaths(year, sex)
        own[3] *= year not in ((2010, 2011, 2012, 2015) if sex == "hombres" else (2014,))
        return own * (0.8 if year == 2017 else 1)

    said = study(COUNTED, d=by_year(YEARS, deaths), p=register(YEARS)["p"]).estimate().warnings()
    (empty,) = [x for x in said if "no deaths" in x]
    assert "age 10 have" in empty
    assert "2010-2012 and 2015 (males) and 2014 (females)" in empty
    assert any("In 2017, life expectancy at birth is over a year and a half" in x for x in said)
    assert any("deaths of 2017 are 20 per cent fewer" in x for x in said)


def test_the_fall_after_a_shock_is_no_cause_for_warning(study):
    said = study(f"{COUNTED}shock = [2016]", **register(YEARS, {2016: 1.5})).warnings()
    assert "year and a half" not in said
    assert "fewer" not in said


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ("pool = 2", "has no middle year"),
        ("pool = 9", "too few for this pool"),
        ("pool = 3", "gap between 2014 and 2016"),
        ("shock = [2015]", "nothing for 2015.\nThey cover 2010-2014, 2016 and 2017"),
        ("shock = [2013]", "need 4 years or periods without a shock, and the baseline has 3"),
        ("baseline = { from = 2010, to = 2014 }", "there is no shock"),
        ("trend_years = [2010]", "two or more years"),
        ("trend_years = { from = 2016, to = 2010 }", "in that order"),
        ('rates = "d"', "one of deaths, rates and life_tables"),
        ('censuses = ["p", "d"]', "either a population for each year or censuses"),
        ("infant_completeness = 0.9", "needs the births"),
        ('[estimate.s]\nmethod = "sensitivity"\nlife_table = "t"', 'years, as "t:YEAR"'),
        ("print_years = [2030]", "nothing for 2030"),
    ],
)
def test_wrong_options_are_refused(study, keys, said):
    assert said in study(COUNTED + keys, **register([x for x in YEARS if x != 2015])).error()


def test_wrong_tables_are_refused_with_their_year(study):
    def without_oldest(figures):
        return by_year(YEARS, lambda x, sex: figures(x, sex) * ((np.arange(19) < 18) | (x != 2012)))

    def without_children(year, sex):
        return through_time.rates(year, sex) * (np.arange(19) != 3)

    people = register(YEARS)["p"]
    folder = study(COUNTED, d=without_oldest(through_time.deaths), p=people)
    assert "in 2012, there are no deaths in the open group" in folder.error()
    folder = study(COUNTED, d=register(range(2009, 2013))["d"], p=people)
    assert "there are deaths for 2009, which this table lacks" in folder.error()
    folder = study(f"{RATES}shock = [2017]", r=by_year(YEARS, without_children))
    assert 'r.csv, line 5, column "hombres"' in folder.error()
    folder = study(RATES, r=by_year(YEARS, lambda x, sex: 1000 * through_time.rates(x, sex)))
    assert "not per hundred or per thousand" in folder.error()
    folder = study(RATES, r=by_year(YEARS, through_time.rates, ages=["0-4", *GROUPS[2:]]))
    assert "age group 0 is missing" in folder.error()
    folder = study(RATES, r=by_year(YEARS, lambda *key: [*through_time.rates(*key)[:-1], 1]))
    assert "probabilities of dying, not rates" in folder.error()


def test_resampling_and_sensitivity_take_a_trend_or_one_of_its_years(study):
    estimates = f"""{COUNTED}shock = [2017]
[estimate.year]\nmethod = "resampling"\ntarget = "t:2012"\ndraws = 40
[estimate.all]\nmethod = "resampling"\ntarget = "t"\ndraws = 40
[estimate.s]\nmethod = "sensitivity"\nlife_table = "t:2012"\nfactors = []
vary = [{{ estimate = "t", option = "completeness", values = [0.9] }}]"""
    results = study(
        estimates, **register(range(2012, 2018), {2017: 1.2}, sexes=["hombres"])
    ).estimate()
    for name, quantity, age, variant in (
        ("year", "ex", 0, "2012"),
        ("all", "excess_deaths", None, "2017"),
    ):
        keys = {"quantity": f"{quantity}_standard_error", "sex": "male", "age": age}
        drawn, formula = results.value(name, **keys), results.value("t", variant=variant, **keys)
        assert abs(math.log(drawn / formula)) < 0.35  # Three errors of an error from 40 draws.
    assert results.value("s", "ex_low", sex="male", age=0) < results.value(
        "s", "ex", sex="male", age=0
    )


def test_each_area_of_a_series_has_the_trend_of_its_own_rows(study):
    areas = {"Norte": register(YEARS, seed=1), "Sur": register(YEARS, seed=2, fall=0.01)}
    tables = {
        name: "zona,anio,edad,hombres,mujeres\n"
        + "".join(f"{x},{row}\n" for x, own in areas.items() for row in own[name].split()[1:])
        for name in "dp"
    }
    splitter = Splitter(read_study(study(f'{COUNTED}[series]\ncolumn = "zona"', **tables).path))
    files = splitter.study_of("Sur", reports=False)
    results, _summary = run_area(AreaTask("Sur", "sur", files, reports=False))
    assert results["results.csv"].decode() == study(COUNTED, **areas["Sur"]).estimate().to_csv()


def test_thirty_years_print_a_few_and_the_workbook_has_them_all(tmp_path):
    years = range(1991, 2021)
    folder = Folder.write(
        tmp_path / "estudio", RATES, r=by_year(years, through_time.rates, ["mujeres"])
    )
    page = folder.html()
    assert page.count("<table") < 10
    book = openpyxl.load_workbook(folder.path / "out/cuadros.xlsx", read_only=True)
    printed = [row[0] for row in book["Cuadro 1"].values if str(row[0]).isdigit()]
    assert printed == ["1991", *map(str, range(1995, 2021, 5))]
    head, *rows = list(book["Tablas 1"].values)[2:]
    assert len(rows) == len(years) * len(GROUPS)
    found = {(x[0], x[2], x[3]): x[head.index("nMx")] for x in rows}
    assert found["2003", "Mujeres", 60] == pytest.approx(through_time.rates(2003, "mujeres")[13])
