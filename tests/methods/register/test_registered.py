"""The completeness of a register, and tables from registered deaths."""

import csv
import tempfile
from pathlib import Path

import numpy as np
import pytest
import synthetic_country
from hypothesis import given
from hypothesis import strategies as st

import reporter
from support.invariants import check_life_tables
from support.reading import prose, prose_faults
from support.registers import register_tables
from support.studies import SYNTHETIC, Folder, groups, table
from support.synthetic import FEMALE, MALE, census_table, deaths_table

TRUTHS = {"male": MALE, "female": FEMALE}
REGISTERED = '[estimate.t]\nmethod = "registered-deaths"\npopulation = "p"\ndeaths = "d"\n'
TWO_CENSUSES = 'first = "a"\nsecond = "b"\ninterval = 10\n'


def abridged(open_age):
    return ["0", "1-4", *groups(5, open_age)]


def test_the_synthetic_country_recovers_its_true_e0():
    results = reporter.estimate(SYNTHETIC)
    with (SYNTHETIC / "data/verdad.csv").open(encoding="utf-8") as file:
        truth = next(csv.DictReader(file))
    for sex, column in (("male", "hombres"), ("female", "mujeres")):
        e0 = results.value("life-table", "ex", sex=sex, age=0)
        assert e0 == pytest.approx(float(truth[column]), abs=0.5)
        found = [
            results.value("completeness", x, sex=sex)
            for x in ("ggb_coverage_ratio", "ggbseg_completeness")
        ]
        assert found == pytest.approx([0.96 / 0.98, 0.8 / 0.98], abs=0.01)


def test_the_script_writes_the_committed_tables(tmp_path):
    synthetic_country.write_country(tmp_path)
    for file in (SYNTHETIC / "data").iterdir():
        assert (tmp_path / file.name).read_bytes() == file.read_bytes(), file.name


def test_each_method_of_completeness_recovers_70_per_cent(study):
    estimates = f"""[estimate.one]
    method = "growth-balance"
    population = "mid"
    deaths = "d"
    [estimate.two]
    method = "death-completeness"
    {TWO_CENSUSES}deaths = "d"
    """
    censuses = {x: census_table(year, open_age=85) for x, year in (("a", 0), ("mid", 5), ("b", 10))}
    results = study(estimates, d=deaths_table(5, 85, 0.7), **censuses).estimate()
    for sex in TRUTHS:
        found = [results.value("one", "completeness", sex=sex)]
        found += [
            results.value("two", f"{x}_completeness", sex=sex) for x in ("ggb", "seg", "ggbseg")
        ]
        assert found == pytest.approx([0.7] * 4, abs=0.02)


def test_a_completeness_and_a_dated_childhood_correct_the_register():
    results = reporter.estimate(SYNTHETIC)

    def male(name, quantity, age=None):
        return results.value(name, quantity, sex="male", age=age)

    assert male("life-table", "nqx", 0) == pytest.approx(male("child", "infant_mortality"))
    assert male("life-table", "xq0", 5) == pytest.approx(male("child", "under_five_mortality"))
    corrected = male("life-table", "registered_rate", 40) / male("completeness", "completeness")
    assert male("life-table", "nMx", 40) == pytest.approx(corrected)


def test_the_report_gives_the_date_of_the_childhood(published):
    assert "estimación del capítulo 2, que se refiere a 2015." in prose(published(SYNTHETIC).html)


def test_a_constant_rate_gives_its_inverse_as_life_expectancy(study):
    folder = study(
        REGISTERED, p=table(abridged(60), total=[1000] * 14), d=table(abridged(60), total=[20] * 14)
    )
    assert folder.estimate().value("t", "ex", age=0) == pytest.approx(50)
    assert prose_faults(folder.html()) == []


@given(
    st.sampled_from([20, 60, 85, 100]),
    st.lists(st.sampled_from([1, 3, 50, 10**6]), min_size=22, max_size=22),
    st.lists(st.sampled_from([0, 0, 1e-4, 0.003, 0.05, 0.4, 0.9, 3]), min_size=22, max_size=22),
    st.sampled_from(
        ["", 'closing = "kannisto"', 'adult_rule = "midpoint"', 'infant_rule = "coale-demeny"']
    ),
)
def test_any_counts_give_a_sound_table_or_name_the_cause(open_age, people, rates, option):
    ages = abridged(open_age)
    people, deaths = people[: len(ages)], np.multiply(people, rates)[: len(ages)].tolist()
    with tempfile.TemporaryDirectory() as parent:
        tables = {"p": table(ages, mujeres=people), "d": table(ages, mujeres=deaths)}
        try:
            results = Folder.write(Path(parent, "s"), REGISTERED + option, **tables).estimate()
        except reporter.InputError as error:
            assert any(
                x in str(error) for x in ("no deaths in the open", "Kannisto", "nobody lives")
            )
        else:
            assert check_life_tables(results) == 1


@pytest.mark.parametrize(
    ("ages", "told"),
    [
        (groups(20, 80), "starts at age 20"),
        (groups(0, 80), "first year of life is not apart"),
        (["0", "1-4", "5-14", *groups(15, 80)], "ages 5-14 are in one group"),
        (["0", "1-4", "5-7", "8-14", *groups(15, 80)], "needs them divided at 10"),
        (["0", "1-9", *groups(10, 80)], "with reporter tabulate"),
        (["0", "1-4", "5-7", "8-11", "12-14", *groups(15, 80)], "no age group begins at 10"),
    ],
)
def test_groups_that_give_no_table_are_named(study, ages, told):
    tables = {"p": table(ages, total=[1000] * len(ages)), "d": table(ages, total=[9] * len(ages))}
    assert told in study(REGISTERED, **tables).error()


def test_a_first_group_of_0_4_serves_once_childhood_is_given(study):
    estimates = REGISTERED + 'childhood = "m"\n[estimate.m]\nmethod = "model-table"\nlevel = 13'
    results = study(estimates, p=census_table(open_age=85), d=deaths_table(0, 85)).estimate()
    for sex, truth in TRUTHS.items():
        e5 = truth.person_years(5) / truth.survival(5)
        assert results.value("t", "ex", sex=sex, age=5) == pytest.approx(e5, abs=0.2)


def test_a_rate_too_high_for_the_midpoint_is_kept(study):
    deaths = [20] * 12 + [600, 700]
    tables = {"p": table(abridged(60), total=[1000] * 14), "d": table(abridged(60), total=deaths)}
    folder = study(REGISTERED + 'adult_rule = "midpoint"', **tables)
    results = folder.estimate()
    assert results.value("t", "nMx", age=55) == pytest.approx(0.6)
    assert results.value("t", "nqx", age=55) == pytest.approx(1 - np.exp(-3))
    assert "At age 55 the rate is too high for the rule" in folder.warnings()


def test_the_lower_limit_of_an_expectancy_stops_at_0(study):
    deaths = [20] * 13 + [1]
    tables = {"p": table(abridged(60), total=[1000] * 14), "d": table(abridged(60), total=deaths)}
    folder = study(REGISTERED, **tables)
    assert folder.estimate().value("t", "ex_lower", age=60) == 0
    assert "was cut at 0" in folder.warnings()


@pytest.mark.parametrize("rule", ["andreev-kingkade", "coale-demeny"])
def test_an_own_infant_separation_replaces_the_rule(study, rule):
    options = f'infant_rule = "{rule}"\ninfant_separation = {{ male = 0.2 }}'
    results = study(REGISTERED + options, **register_tables()).estimate()
    rate = results.value("t", "registered_rate", sex="male", age=0)
    assert results.value("t", "nAx", sex="male", age=0) == pytest.approx(0.2)
    assert results.value("t", "nqx", sex="male", age=0) == pytest.approx(rate / (1 + 0.8 * rate))
    assert results.value("t", "nAx", sex="female", age=0) > 0.25


def test_the_uncorrected_expectancy_is_that_of_the_register_as_it_is(study):
    estimates = REGISTERED + '[estimate.u]\nlike = "t"\ncompleteness = 0.8'
    results = study(estimates, **register_tables(registered=0.8)).estimate()
    plain, without = (
        results.value(name, quantity, sex="male", age=0)
        for name, quantity in (("t", "ex"), ("u", "ex_uncorrected"))
    )
    assert without == plain
