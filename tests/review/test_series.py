"""The review of a series of tables."""

import csv

import pytest

from support import through_time
from support.studies import ROOT, groups
from support.through_time import COUNTED, TREND, by_year, register

YEARS = range(2010, 2018)


def test_one_finding_lists_the_years_in_which_the_sexes_were_exchanged(study):
    swapped = {"hombres": 0.9 / 1.3, "mujeres": 1.3 / 0.9}
    tables = register(YEARS, dict.fromkeys((2011, 2012, 2013, 2016), swapped))
    (finding,) = study(COUNTED, **tables).estimate().findings().itertuples()
    assert (finding.check, finding.severity) == ("sexes-exchanged", "grave")
    assert finding.message.startswith("Table of 2016. Men outlive women")
    assert "The like is found in 2011-2013." in finding.message


def test_the_sexes_far_from_the_un_share_one_sentence(study):
    def worse(year, sex):
        return through_time.rates(year, sex) * ([1] * 5 + [4] * 14)

    folder = study(f'{TREND}rates = "r"', r=by_year([2000, 2010], worse))
    findings = folder.edit("[report]", '[report]\ncountry = "CRI"').estimate().findings()
    (message,) = findings[findings["check"] == "united-nations"]["message"]
    assert message.count("Life expectancy") + message.count("The probability") == 1
    assert "(males) and" in message


def test_a_shock_raises_no_alarm_once_it_is_named(study):
    folder = study(COUNTED, **register(YEARS, {2016: {"hombres": 9, "mujeres": 2}}))
    assert "sex-gap" in set(folder.estimate().findings()["check"])
    assert (
        folder.edit('deaths = "d"', 'deaths = "d"\nshock = [2016]\npool = 3')
        .estimate()
        .findings()
        .empty
    )


def test_a_population_in_thousands_or_a_row_miscopied_is_found(study):
    def miscopied(year, sex):
        own = through_time.deaths(year, sex)
        own[6] *= 10 if (year, sex) == (2014, "mujeres") else 1
        return own

    people = register(YEARS)["p"]
    (finding,) = (
        study(COUNTED, d=by_year(YEARS, miscopied), p=people).estimate().findings().itertuples()
    )
    assert (finding.check, finding.sex) == ("age-curve", "female")
    assert finding.message.startswith("Table of 2014. The death rate at age 25-29")
    findings = study(COUNTED, d=register(YEARS, size=0.001)["d"], p=people).estimate().findings()
    assert "thousands" in set(findings["check"])
    assert findings["check"].is_unique


@pytest.mark.parametrize(
    ("country", "named", "checks"),
    [("CHL", "CHL", []), ("BOL", "BOL", []), ("BOL", "CRI", ["united-nations"])],
)
def test_each_year_is_judged_by_the_figures_of_its_own_time(study, country, named, checks):
    with (ROOT / "standards/coefficients/wpp-2024-rates.csv").open(encoding="utf-8") as file:
        rows = [x for x in csv.reader(file) if x[0] == country]
    rates = {(int(x[2]), x[3]): list(map(float, x[4:])) for x in rows}
    sexes, ages = {"hombres": "male", "mujeres": "female"}, ["0", "1-4", *groups(5, 100)]
    text = by_year(range(1950, 2021, 10), lambda x, sex: rates[x, sexes[sex]], ages=ages)
    folder = study(f'{TREND}rates = "r"', r=text).edit("[report]", f'[report]\ncountry = "{named}"')
    assert list(folder.estimate().findings()["check"]) == checks
