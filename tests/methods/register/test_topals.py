import csv
import io

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reporter.demography import topals
from support.small_areas import (
    LABELS,
    LIMITS,
    TOPALS,
    WITH_REGION,
    area_tables,
    counts,
    expected,
    simulate,
    true_e0,
)
from support.studies import Folder, table


def study(path, options="", estimates=WITH_REGION, **tables):
    return Folder.write(path / "s", estimates + options, **area_tables() | tables)


def figures(folder):
    frame = folder.estimate().to_frame().query("estimate == 't'")
    ages = (None if np.isnan(x) else int(x) for x in frame.age.astype(float))
    return dict(zip(zip(frame.sex, frame.quantity, ages, strict=True), frame.value, strict=True))


def checks(folder):
    return set(folder.estimate().findings().check)


def in_groups(text):
    rows = np.array([x[1:] for x in list(csv.reader(io.StringIO(text)))[1:]], dtype=int)
    men, women = np.add.reduceat(rows, LIMITS).T
    return table(LABELS, hombres=men, mujeres=women)


@pytest.mark.parametrize(
    ("file", "options", "regroup"),
    [("expected", "", str), ("expected_groups", "prior_deaths = 0", in_groups)],
)
def test_it_gives_the_figures_of_the_authors_program(reference, tmp_path, file, options, regroup):
    case = reference / "studies/topals-urubici-2019"
    names = {
        "p": "poblacion",
        "d": "defunciones",
        "rp": "poblacion_estado",
        "rd": "defunciones_estado",
    }
    tables = {x: regroup((case / f"{y}_2019.csv").read_text()) for x, y in names.items()}
    found = figures(study(tmp_path, options, **tables))
    with (case / f"{file}.csv").open() as opened:
        rows = list(csv.DictReader(opened))
    assert len(rows) > 200
    for row in rows:
        key = row["sex"], row["quantity"], int(row["age"]) if row["age"] else None
        assert found[key] == pytest.approx(float(row["expected"]), abs=float(row["tolerance"])), key


@pytest.mark.parametrize("level", [0.8, 1, 1.3])
def test_a_large_area_recovers_its_own_mortality(tmp_path, level):
    found = figures(study(tmp_path, **area_tables(1_000_000, level)))
    for sex in ("male", "female"):
        assert found[sex, "ex", 0] == pytest.approx(true_e0(sex, level), abs=0.6)
        assert found[sex, "own_weight", None] > 0.98


@pytest.mark.parametrize(("inhabitants", "most"), [(1000, 1.5), (25_000, 1.2)])
def test_the_pull_lowers_the_error_and_the_interval_covers(inhabitants, most):
    (error, covered), (free_error, _covered) = (simulate(inhabitants, k, 150) for k in (40, 0))
    assert error < min(most, free_error)
    assert covered >= 0.92


def test_an_early_open_group_overstates_e0_where_mortality_is_high():
    def excess(limits):
        region, area = (expected("female", 1e7, x, limits)[::-1] for x in (1, 1.4))
        standard = topals.standard_of(topals.Counts(limits, *region), lambda _m: 0.14)
        weights = topals.life_table(standard, lambda _m: 0.14).nLx
        fit = topals.fit(topals.Counts(limits, *area), standard, weights, [0, 1, 10, 20, 40, 70])
        return topals.life_table(fit.log_rates, lambda _m: 0.14).ex[0] - true_e0("female", 1.4)

    assert 0.3 < excess(LIMITS) < 0.6
    assert abs(excess(np.append(LIMITS, [85, 90, 95]))) < 0.2


def test_the_interval_of_a_small_area_unlike_its_region_falls_short():
    assert simulate(1000, 40, 100, level=1.4, years=3)[1] < 0.8


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.floats(0.3, 3), st.floats(100, 1e6), st.floats(0, 200))
def test_proportional_rates_give_one_offset_between_the_area_and_its_region(level, size, prior):
    people, deaths = expected("male", 1e6)
    standard = topals.standard_of(topals.Counts(LIMITS, deaths, people), lambda _m: 0.1)
    weights, exposure = topals.life_table(standard, lambda _m: 0.1).nLx, people * size / 1e6
    usual = topals.fit(topals.Counts(LIMITS, deaths, exposure), standard, weights, [0]).expected
    area = topals.Counts(LIMITS, level * usual, exposure)
    offsets = topals.fit(area, standard, weights, [0, 1, 10, 40], 1, prior).offsets
    own = usual.sum() / (usual.sum() + prior)
    assert np.exp(offsets) == pytest.approx(own * level + 1 - own)


def test_no_deaths_and_empty_ages_are_ordinary_data(tmp_path):
    people, deaths = counts(300, seed=1)
    people["hombres"][[0, 9, -1]] = 0
    none = table(LABELS, **{x: 0 * y for x, y in deaths.items()})
    folder = study(tmp_path, p=table(LABELS, **people), d=none).edit("2000-2010", "2010")
    found = figures(folder)
    assert 0 < found["male", "ex", 0] - found["male", "standard_ex", 0] < 0.5
    assert (folder.warnings(), checks(folder)) == ("", set())
    assert "no deaths at any age" in folder.edit('"topals"', '"topals"\nprior_deaths = 0').error()


def test_a_completeness_undoes_an_omission_and_widens_the_interval(tmp_path):
    options = "completeness = 0.5\ncorrect_from = 0\nstandard_completeness = 1.0\nprior_deaths = 0"
    half = table(LABELS, **{x: y / 2 for x, y in counts(100_000)[1].items()})
    whole = figures(
        Folder.write(tmp_path / "w", WITH_REGION + "prior_deaths = 0", **area_tables(100_000))
    )
    found = figures(study(tmp_path, options, **area_tables(100_000) | {"d": half}))
    assert found["male", "ex", 0] == pytest.approx(whole["male", "ex", 0], abs=0.01)
    ratio = found["male", "ex_standard_error", 0] / whole["male", "ex_standard_error", 0]
    assert ratio == pytest.approx(2**0.5, rel=0.03)


@pytest.mark.parametrize(
    ("people", "deaths", "found"),
    [
        (20_000, 6000, "expected-deaths"),
        (20_000, 60_000, "expected-deaths"),
        (20, 20_000, "thousands"),
        (50_000, 200_000, "far-from-region"),
    ],
)
def test_the_review_catches_deaths_that_are_not_the_populations(tmp_path, people, deaths, found):
    assert found in checks(study(tmp_path, p=area_tables(people)["p"], d=area_tables(deaths)["d"]))


@pytest.mark.parametrize(
    ("options", "tables", "told"),
    [
        ("knots = [1, 10]", {}, "must rise from 0"),
        ("knots = [0, 99]", {}, "must rise from 0"),
        ("penalty = 0", {}, "penalty"),
        ("", {"rd": table(["0-4", *LABELS[2:]], hombres=[9] * 17, mujeres=[9] * 17)}, "not apart"),
        ("", {"rd": table(LABELS, hombres=[0] * 18, mujeres=[9] * 18)}, "no deaths at any age"),
        ("", {"p": table(LABELS, hombres=[0] * 18, mujeres=[9] * 18)}, "nobody is counted"),
        (
            "",
            {"d": table(["0", "1-49", "50+"], hombres=[1] * 3, mujeres=[1] * 3)},
            "only to age 50",
        ),
    ],
)
def test_what_cannot_be_fitted_is_refused(tmp_path, options, tables, told):
    assert told in study(tmp_path, options, **tables).error()


def test_without_a_region_it_points_to_the_series(tmp_path):
    assert "reporter series" in study(tmp_path, estimates=TOPALS).error()


@pytest.mark.parametrize(
    ("emptied", "row", "options"), [("d", -1, ""), ("d", -2, 'closing = "kannisto"'), ("p", 9, "")]
)
def test_the_direct_table_points_here_when_its_numbers_are_too_small(
    tmp_path, emptied, row, options
):
    columns = dict(zip("pd", counts(3000), strict=True))
    columns[emptied]["hombres"][row] = 0
    tables = {name: table(LABELS, **own) for name, own in columns.items()}
    direct = TOPALS.replace("topals", "registered-deaths")
    assert 'method = "topals"' in study(tmp_path, options, direct, **tables).error()


def test_it_warns_of_what_weakens_the_fit(tmp_path):
    ages = ["0-4", "5-39", "40-69", "70+"]
    tables = area_tables(region=50_000) | {
        "p": table(ages, hombres=[0, 900, 600, 100], mujeres=[90, 900, 600, 100]),
        "d": table(ages, hombres=[1, 1, 4, 6], mujeres=[0, 1, 3, 5]),
    }
    told = study(tmp_path, "completeness = 0.9", **tables).warnings()
    for words in ("is not apart", "end at age 70", "rests on only", "as complete", "no population"):
        assert words in told


def test_it_can_be_varied_and_resampled(tmp_path):
    others = """[estimate.v]
method = "sensitivity"
life_table = "t"
vary = [{ estimate = "t", option = "prior_deaths", values = [0, 100] }]
[estimate.r]
method = "resampling"
target = "t"
draws = 50
"""
    frame = study(tmp_path, others, **area_tables(level=1.3, seed=2)).estimate().to_frame()
    assert {"v", "r"} <= set(frame.estimate)
