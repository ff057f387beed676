"""The UN's patterns and its tables by country, as standards."""

import numpy as np
import pytest

from reporter.constants import shipped_constants, united_nations
from reporter.engine.standards import Standard
from support.commands import run
from support.studies import table

FIT = '[estimate.f]\nmethod = "logit-fit"\nsurvival = "s"\nstandard = "{}"\n'
AGES = [1, 2, 3, 4, *range(5, 90, 5)]
SURVIVORS = table([1, 5, 20, 40, 60], mujeres=[0.95, 0.93, 0.91, 0.86, 0.72])


def published(name):
    return Standard.published(name, shipped_constants())


def test_a_pattern_gives_each_sex_its_e0_and_both_their_mean():
    exact = published("un-latin-american-55").exact
    assert exact["male"].ages.tolist() == AGES
    assert exact["male"].at(np.array([1, 5, 60])) == pytest.approx(
        [0.89865, 0.85020, 0.57137], abs=5e-6
    )
    mean = (1.05 * exact["male"].values + exact["female"].values) / 2.05
    assert exact["both"].values == pytest.approx(mean)
    fixed = published("un-latin-american-male-55.0")
    assert (fixed.fixed_sex, list(fixed.exact)) == ("male", ["male"])
    assert fixed.exact["male"].values == pytest.approx(exact["male"].values)


@pytest.mark.parametrize("name", ["wpp-hti-2010", "wpp-CHL-2050", "wpp-bol-1950", "un-chilean-75"])
def test_deaths_grow_fewer_through_the_first_years(name):
    for curve in published(name).exact.values():
        assert (np.diff(curve.values) < 0).all()
        assert (np.diff(-np.diff([1, *curve.values[:4]])) < 0).all()


def test_a_country_keeps_its_table_at_the_limits_of_the_groups():
    own = united_nations.life_table(shipped_constants(), "PER", 2010, "both")
    assert published("wpp-per-2010").exact["both"].at(own.ages[1:]) == pytest.approx(own.lx[1:])


@pytest.mark.parametrize(
    ("name", "sheet"),
    [("wpp-per-2010", "wpp-2024-rates"), ("un-general-60", "un-1982-patterns")],
)
def test_a_cached_table_still_brings_its_constants_into_the_archive(name, sheet):
    published(name)
    constants = shipped_constants().afresh()
    Standard.published(name, constants)
    assert {f"coefficients/{x}.csv" for x in (sheet, "coale-demeny-separation")} <= {
        *constants.used
    }


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("wpp-esp-2010", "arg, bol"),
        ("wpp-per-2015", "2010, 2020"),
        ("un-latin-american-80", "from 35 to 75"),
        ("un-latinamerican-female-60", "latin-american"),
    ],
)
def test_a_table_that_does_not_exist_is_refused_with_those_that_do(study, name, message):
    assert message in study(FIT.format(name), s=SURVIVORS).error()


@pytest.mark.parametrize("name", ["wpp-per-2010", "wpp-esp-2015", "un-own-2025"])
def test_a_study_may_keep_such_a_name_for_its_own_table(study, name):
    results = study(FIT.format(name), s=SURVIVORS, **{name: SURVIVORS}).estimate()
    assert results.value("f", "beta", sex="female") == pytest.approx(1)


def test_they_are_listed_with_the_other_standards():
    listing = run("standards").stdout
    assert all(x in listing for x in ("un-latin-american-60", "wpp-per-2010", "far-eastern"))
