import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reporter.demography import projection
from reporter.demography.interpolation import pchip, regroup
from reporter.demography.life_table import LifeTable, corona_expectancy
from reporter.demography.types import AgeCounts


@st.composite
def life_tables(draw):
    nqx = draw(st.lists(st.just(0.0) | st.floats(0.001, 0.8), min_size=5, max_size=18))
    ages = np.array([0, 1, *range(5, 5 * len(nqx), 5)])
    lx = 100_000 * np.cumprod([1, *(1 - q for q in nqx)])
    nAx = np.diff(ages) * draw(st.floats(0.1, 0.9))
    return LifeTable.from_survivors(ages, lx, nAx, draw(st.floats(1, 20)))


def test_the_male_table_of_rosero_bixby_follows_from_its_survivors():
    printed = "100000 81420 80630 79932 78784 77256 75503 73528 71251 68483 65074 60866 55558 48986"
    lx = np.array([*printed.split(), 40761, 31228, 21101, 11846], dtype=float)
    nAx = np.array([5 * 0.17924, *[2.5] * 16])
    table = LifeTable.from_survivors(np.arange(0, 90, 5), lx, nAx, corona_expectancy(0.11846))
    assert table.nLx[[0, 1, -1]] == pytest.approx([423_751, 405_125, 62_128], abs=1)
    assert table.ex[[0, 12]] == pytest.approx([53.64, 16.94], abs=0.005)
    assert table.birth_survival_ratio(10) == pytest.approx(0.81025, abs=0.000005)
    assert table.survival_ratios(5)[1][1] == pytest.approx(0.99082, abs=0.000005)
    assert table.Tx[-2] == pytest.approx(144_496, abs=0.5)
    assert table.survival_ratios(10)[1][-1] == pytest.approx(0.22566, abs=0.000005)


@given(life_tables())
def test_the_columns_agree(table):
    assert ((table.nqx >= 0) & (table.nqx <= 1)).all()
    assert table.ndx.sum() == pytest.approx(table.radix)
    n, m, a = np.diff(table.ages), table.nMx[:-1], table.nAx[:-1]
    assert table.nqx[:-1] == pytest.approx(n * m / (1 + (n - a) * m))
    mean_age_at_death = ((table.ages + table.nAx) * table.ndx).sum() / table.radix
    assert table.ex[0] == pytest.approx(mean_age_at_death)


@given(life_tables())
def test_person_years_above_any_age_fall_through_the_tables_own(table):
    assert table.person_years_above(table.ages.astype(float)) == pytest.approx(table.Tx)
    assert (np.diff(table.person_years_above(np.arange(0, 110, 0.7))) < 0).all()


@given(life_tables(), st.sampled_from([5, 10, 15]))
def test_a_stationary_population_projects_to_itself(table, years):
    groups = table.in_five_year_groups()
    census = AgeCounts(groups.ages, groups.nLx).between(0, groups.open_age - years)
    expected = AgeCounts(groups.ages, groups.nLx).between(years, groups.open_age).counts
    assert projection.project(census, table, years) == pytest.approx(expected)


def test_time_weights_are_the_shares_of_the_period():
    periods = [(1955, 1960), (1960, 1965), (1965, 1970), (1970, 1975)]
    assert projection.time_weights(periods, 1961, 1971) == pytest.approx([0, 0.4, 0.5, 0.1])


def test_pchip_matches_a_case_worked_by_hand():
    # Slopes 0, 1.5 and 4 at the knots: the harmonic mean inside, three-point rules at the ends.
    values = pchip(np.array([0.0, 1, 2]), np.array([0.0, 1, 4]), np.array([0.5, 1.5, 2]))
    assert values == pytest.approx([0.3125, 2.1875, 4])


@given(st.lists(st.integers(0, 10**6), min_size=6, max_size=18), st.integers(1, 4))
def test_regrouping_keeps_people_and_makes_none_negative(counts, shift):
    census = AgeCounts(5 * np.arange(len(counts)), np.array(counts, dtype=float))
    groups = regroup(census, np.append(0.0, census.ages[:-1] + shift))
    assert groups.sum() == pytest.approx(sum(counts))
    assert (groups >= -1e-6).all()
    assert regroup(census, census.ages.astype(float)) == pytest.approx(counts, abs=1e-6)
