"""The formulas of the projections, on random walks of known drift and on identities."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from reporter.demography import cohort_component, e0_path
from reporter.demography.cohort_component import Components
from reporter.demography.lee_carter import Walk, first_factor
from reporter.demography.roots import nearest_root
from reporter.demography.types import TWO_SEXES

DATES = np.array([0, 1, 2, 3, 5, 10, 11, 12, 15, 16, 20, 21, 22, 23, 24, 25, 26, 27, 28, 30.0])


def test_an_exact_model_gives_back_its_b_and_k():
    b, k = np.array([0.5, 0.4, 0.3, -0.2]), np.array([3.0, 1, -4])
    factor = first_factor(np.outer(k, b))
    assert_allclose([*factor.b, *factor.k, factor.explained], [*b, *k, 1])


@pytest.mark.parametrize("b", [[0, 0], [1, -1]])
def test_changes_that_are_nil_or_cancel_out_have_no_factor(b):
    assert first_factor(np.outer([1.0, 0, -1], b)) is None


@pytest.mark.parametrize("dates", [np.arange(31.0), DATES], ids=["even", "uneven"])
def test_walks_give_back_their_drift_and_variance_and_nearly_their_coverage(dates):
    """The interval takes sigma as known, so it covers a little less than it says."""
    gaps = np.diff([*dates, dates[-1] + 15])
    steps = np.random.RandomState(1).normal(-0.4 * gaps, 0.5 * np.sqrt(gaps), (4000, len(gaps)))
    paths = np.cumsum(np.insert(steps, 0, 0, axis=1), axis=1)
    walks = [Walk.through(dates, k[:-1]) for k in paths]
    assert np.mean([x.drift for x in walks]) == pytest.approx(-0.4, abs=0.005)
    assert np.mean([x.sigma**2 for x in walks]) == pytest.approx(0.25, rel=0.02)
    pairs = zip(walks, paths, strict=True)
    inside = [abs(k[-1] - k[-2] - 15 * x.drift) <= x.reach(15, 95) for x, k in pairs]
    assert 0.92 < np.mean(inside) < 0.96


def test_simulated_paths_spread_as_the_formula_says():
    walk, ahead = Walk(-0.4, 0.5, 30), np.array([3.0, 8, 28])
    paths = walk.paths(ahead, 20_000, 1)
    assert_allclose(paths.mean(axis=1), -0.4 * ahead, atol=0.06)
    assert_allclose(1.96 * paths.std(axis=1), [walk.reach(h, 95) for h in ahead], rtol=0.02)


def test_the_nearest_of_two_roots_is_taken():
    assert nearest_root(lambda x: (x + 1.2) * (x - 1.5), 0, 0.5) == pytest.approx(-1.2)
    assert math.isnan(nearest_root(lambda x: x * x + 1, 0, 0.5))


def test_gains_are_added_every_five_years_and_are_level_beyond_their_table():
    levels, gains = np.array([60.0, 62]), np.array([2.0, 1])
    path = e0_path.by_gains(59, np.array([2.5, 5, 10, 15]), levels, gains)
    assert_allclose(path, [60, 61, 62.5, 63.5])


def test_a_logistic_curve_is_continued():
    dates = np.arange(0, 60.0, 10)
    curve = 30 + 55 / (1 + np.exp(-0.03 * dates))
    assert_allclose(e0_path.logistic(dates[:4], curve[:4], np.array([10, 20]), 30, 85), curve[4:])


def lived(random):
    return 5 * np.cumprod(random.uniform(0.7, 1, 18))


@given(st.integers(0, 10**6), st.booleans())
def test_every_step_balances(seed, at_end):
    random = np.random.RandomState(seed)
    people, moved = (
        {x: random.uniform(*ends, 18) for x in TWO_SEXES} for ends in ((50, 900), (-20, 40))
    )
    fertility = np.where(np.isin(np.arange(18), range(2, 11)), random.uniform(0, 0.3, 18), 0)
    assumed = Components({x: lived(random) for x in TWO_SEXES}, fertility, moved, 1.05, at_end)
    step = cohort_component.step(people, assumed)
    for sex in TWO_SEXES:
        change = step.births[sex] - step.deaths[sex] + moved[sex].sum()
        assert step.population[sex].sum() == pytest.approx(people[sex].sum() + change, rel=1e-12)


def test_a_stationary_population_at_replacement_stays_as_it_is():
    nLx, nothing = lived(np.random.RandomState(1)), dict.fromkeys(TWO_SEXES, np.zeros(18))
    fertility = np.where(np.arange(18) == 5, 2.05 / nLx[5], 0)
    people = {"male": 1.05 * nLx, "female": nLx}
    assumed = Components(dict.fromkeys(TWO_SEXES, nLx), fertility, nothing, 1.05)
    step = cohort_component.step(people, assumed)
    for sex in TWO_SEXES:
        assert_allclose(step.population[sex], people[sex])
