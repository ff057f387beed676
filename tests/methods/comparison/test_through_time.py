"""`projection-comparison` on a trend: what is drawn, and how far each projection missed."""

import csv

import pytest

from support.outside import prospects, series
from support.projected import (
    TREND,
    comparison,
    expectancies,
    official_e0,
    official_tables,
    old_rates,
    own_projection,
)
from support.studies import Folder
from support.through_time import rates, register

YEARS = range(2015, 2021)


def study(tmp_path, *keys, trend="", **tables):
    tables = register(YEARS, {2020: 1.3}) | tables
    return Folder.write(tmp_path / "s", TREND + trend + comparison(*keys), **tables)


def figures(folder, sex="male"):
    rows = csv.reader(folder.estimate().to_csv().splitlines())
    own = (row for row in rows if (row[0], row[2]) == ("c", sex))
    return {(row[1], row[3], int(row[4])): float(row[5]) for row in own}


def years_of(found, quantity):
    return [key[0][-4:] for key in found if key[1] == quantity]


def test_a_known_miss_is_measured_in_each_year_and_without_the_shock(tmp_path):
    folder = study(
        tmp_path,
        'trend = "t"\nofficial = "q"',
        trend="shock = 2020\n",
        q=official_e0(range(2017, 2031), 1.5),
    )
    found = figures(folder)
    assert years_of(found, "projected_ex_miss") == ["2017", "2018", "2019", "2020"]
    assert found["q", "mean_miss", 0] == pytest.approx(-1.5, abs=0.1)
    assert found["q", "absolute_miss", 0] == -found["q", "mean_miss", 0]
    assert found["q 2020", "projected_ex_miss", 0] < -4
    assert found["q", "ex_difference", 0] == pytest.approx(found["q 2019", "projected_ex_miss", 0])


def test_the_ages_at_which_a_projection_missed_are_found(tmp_path):
    folder = study(tmp_path, 'life_table = "t:2018"\nofficial = "q"', q=official_tables(YEARS, 0.5))
    found = figures(folder)
    parts = {key[2]: value for key, value in found.items() if key[1] == "stage_contribution"}
    whole = found["q", "ex_difference", 0]
    assert sum(parts.values()) == pytest.approx(whole)
    assert whole == pytest.approx(found["q 2018", "projected_ex_miss", 0])
    assert parts.pop(15) == pytest.approx(whole, abs=0.1)
    assert whole < -0.5
    assert list(parts.values()) == pytest.approx([0] * 5, abs=0.05)


@pytest.mark.parametrize("step", [1, 5])
def test_our_own_projection_of_a_steady_fall_holds_until_the_shock(tmp_path, step):
    more = f"shock = 2020\n{own_projection(to=2025)}step = {step}\n"
    folder = study(
        tmp_path, 'trend = "t"\nprojection = "j"', trend=more, old=old_rates(range(2005, 2015))
    )
    found = figures(folder)
    assert found["j", "mean_miss", 0] == pytest.approx(0, abs=0.02)
    assert found["j 2020", "projected_ex_lower", 0] > found["2020", "estimated_ex", 0]
    assert found["j", "ex_lower", 0] < found["", "ex", 0] < found["j", "ex_upper", 0]
    assert found["j", "nqx_ratio", 50] == pytest.approx(1, abs=0.001 if step == 1 else 0.05)
    assert "is a projection" in folder.edit('trend = "t"', 'trend = "j"').error()


def test_only_the_projected_years_of_a_series_are_judged(tmp_path):
    keys = 'trend = "t"\nagainst.q = { quoted = "q", last_estimate = 2018 }'
    found = figures(study(tmp_path, keys, q=official_e0(range(1950, 2101))))
    assert years_of(found, "projected_ex_miss") == ["2019", "2020"]
    assert years_of(found, "period_ex") == [str(year) for year in range(1995, 2071)]


def test_a_projection_of_later_years_is_drawn_and_not_compared(tmp_path):
    found = figures(study(tmp_path, 'trend = "t"\nofficial = "q"', q=official_e0([2025, 2030])))
    assert {key[1] for key in found} == {"estimated_ex", "period_ex"}
    truth = expectancies(rates(2016, "hombres"))[0]
    assert found["2016", "estimated_ex", 0] == pytest.approx(truth, abs=0.1)


def test_the_latest_of_some_earlier_tables_gives_the_annual_gain(tmp_path):
    keys = 'life_table = "t:2018"\nearlier = "q"'
    found = figures(study(tmp_path, keys, q=series((1950, 1980, 2008))))
    assert years_of(found, "period_ex") == ["1950", "1980", "2008"]
    assert found["q", "ex_annual_gain", 0] == pytest.approx((found["", "ex", 0] - 62) / 10)


def test_the_uns_figures_come_with_the_country_unless_its_download_is_quoted(tmp_path):
    folder = study(tmp_path, 'trend = "t"', q=prospects(YEARS))
    assert "nothing to compare with" in folder.error()
    folder.edit("[report]", '[report]\ncountry = "PER"')
    found = figures(folder, "female")
    assert years_of(found, "united_nations_ex") == ["2000", "2010", "2020", "2030", "2040"]
    assert "nothing to" in folder.edit('trend = "t"', 'trend = "t"\nunited_nations = false').error()
    folder.edit("united_nations = false", 'quoted = "q"')
    assert years_of(figures(folder), "united_nations_ex") == []


@pytest.mark.parametrize(
    ("keys", "told"),
    [
        ('official = "q"', "Give life_table, or trend"),
        ('trend = "t"\nofficial = "q"\nperiod = { from = 2010, to = 2011 }', '"t:2020"'),
        ('trend = "t"\nprojection = "t"', "does not give what this option takes"),
        ('trend = "t"\nearlier = "q"', "not earlier than the estimate"),
        ('trend = "t"\nofficial = "r"', "names its estimates"),
        (
            'trend = "t"\nagainst.a = { figures = [{ row = "A" }], last_estimate = 2000 }',
            "only for",
        ),
    ],
)
def test_errors(tmp_path, keys, told):
    rows = "edad,estimacion,hombres\n0,A,70\n"
    assert told in study(tmp_path, keys, q=official_e0([2025, 2030]), r=rows).error()
