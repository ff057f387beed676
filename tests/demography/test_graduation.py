import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reporter.demography import banded, graduation

AGES = np.arange(90)
LIMITS = np.array([0, 1, *range(5, 95, 5)])
GOMPERTZ = 0.0001 * np.exp(0.08 * AGES)


def survivors(hazards):
    return np.exp(-np.append(0, np.cumsum(hazards)))


@pytest.mark.parametrize("reach", [0, 2, 4])
def test_a_banded_system_is_solved_as_numpy_does(reach):
    random = np.random.default_rng(1)
    root = np.triu(np.tril(random.normal(size=(12, 12)), reach)) + 4 * np.eye(12)
    for right in (random.normal(size=12), random.normal(size=(12, 3))):
        expected = np.linalg.solve(root.T @ root, right)
        assert banded.solve(root.T @ root, right, reach) == pytest.approx(expected)


def test_a_gompertz_curve_has_no_roughness_and_is_opened_exactly():
    lx = survivors(GOMPERTZ)
    assert graduation.single_year_survivors(LIMITS, lx[LIMITS]) == pytest.approx(lx, rel=1e-8)


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.lists(st.floats(0.4, 2.5), min_size=19, max_size=19), st.integers(1, 6))
def test_opening_keeps_the_limits_and_a_group_without_deaths(factors, empty):
    by_group = np.add.reduceat(GOMPERTZ + 0.03 * np.exp(-1.5 * AGES), LIMITS[:-1]) * factors
    by_group[empty] = 0
    lx = graduation.single_year_survivors(LIMITS, survivors(by_group))
    assert lx[LIMITS] == pytest.approx(survivors(by_group), rel=1e-12)
    assert (np.diff(lx) == 0).tolist() == [LIMITS[empty] <= x < LIMITS[empty + 1] for x in AGES]


@settings(max_examples=10, derandomize=True, deadline=None)
@given(st.integers(0, 1000), st.sampled_from([500, 20_000, 1_000_000]))
def test_graduation_keeps_the_number_of_deaths_and_their_mean_age(seed, people):
    exposure = people * survivors(GOMPERTZ)[:-1]
    deaths = np.random.default_rng(seed).poisson(exposure * GOMPERTZ).astype(float)
    fitted = exposure * graduation.graduate(deaths, exposure).rates
    assert [fitted.sum(), fitted @ AGES] == pytest.approx([deaths.sum(), deaths @ AGES])


def test_deaths_at_the_last_age_alone_have_no_curve():
    with pytest.raises(graduation.ConvergenceError):
        graduation.graduate(np.where(AGES == 89, 200.0, 0), np.full(90, 1000.0))
