import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reporter.demography.trend import Baseline, dispersion, population_at, slope, student_95

DATES = np.arange(2010.5, 2020)


@pytest.mark.parametrize(
    ("freedom", "printed"), [(1, 12.706), (2, 4.303), (8, 2.306), (30, 2.042), (120, 1.980)]
)
def test_students_t_is_that_of_the_tables(freedom, printed):
    assert student_95(freedom) == pytest.approx(printed, abs=0.0005)


def test_a_slope_and_its_error_are_numpys():
    values = np.random.default_rng(1).normal(70, 1, len(DATES))
    found, covariance = np.polyfit(DATES - 2010, values, 1, cov=True)
    assert slope(DATES, values) == pytest.approx((found[0], covariance[0, 0] ** 0.5))
    assert np.isnan(slope(DATES[:2], values[:2])[1])


@given(st.lists(st.sampled_from([0, 0, 1, 3, 40, 5000]), min_size=10, max_size=10))
def test_a_baseline_keeps_the_deaths_and_their_mean_date(counts):
    """These are the equations of Poisson's likelihood. Too few years give no slope."""
    deaths, exposure = np.array(counts, dtype=float), np.linspace(1e5, 2e5, 10)
    fit = Baseline.of_counts(DATES, deaths[:, None], exposure[:, None], sloped=True)
    fitted = exposure * np.array([fit.rates(date)[0] for date in DATES])
    assert fitted.sum() == pytest.approx(deaths.sum())
    if np.count_nonzero(deaths) < 3:
        assert fit.beta == 0
    else:
        assert fitted @ (DATES - 2010) == pytest.approx(deaths @ (DATES - 2010))


@pytest.mark.parametrize(("wavering", "least"), [(0, 0.97), (0.02, 0.88)])
def test_with_no_shock_the_interval_holds_zero(wavering, least):
    """The limits are those of docs/accuracy.md. Whole years vary by `wavering`."""
    random, held, reach = np.random.default_rng(1), 0, student_95(8)
    exposure, dates = np.full((11, 4), 1e5), np.append(DATES, 2020.5)
    true = exposure * [0.001, 0.004, 0.02, 0.09] * np.exp(-0.02 * (dates - 2010))[:, None]
    for _run in range(300):
        deaths = random.poisson(true * random.normal(1, wavering, (11, 1)))
        fit = Baseline.of_counts(DATES, deaths[:10], exposure[:10], sloped=True)
        expected = exposure * [fit.rates(date) for date in dates]
        phi = dispersion(deaths[:10].sum(axis=1), expected[:10].sum(axis=1), 8)
        error = (phi * fit.variance(2020.5, expected[10])) ** 0.5
        held += abs(deaths[10].sum() - expected[10].sum()) < reach * error
    assert held / 300 >= least


def test_a_population_follows_the_censuses_around_it_or_the_nearest_two():
    dates, censuses = np.array([2000.0, 2010, 2020]), np.array([[100.0], [400], [900]])
    found = [population_at(date, dates, censuses)[0] for date in (1995, 2005, 2010, 2015, 2025)]
    assert found == pytest.approx([50, 200, 400, 600, 1350])
