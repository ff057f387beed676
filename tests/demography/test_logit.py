import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reporter.demography import logit, sex_relation
from reporter.demography.logit import Line
from reporter.demography.types import Survival

X = np.linspace(-1, 1, 9)
lines = st.builds(Line, st.floats(-1, 1), st.floats(0.5, 1.5))


@pytest.mark.parametrize(
    ("person_years", "printed"), [(405_941, -0.7311), (309_350, -0.2420), (134_715, 0.4988)]
)
def test_logits_match_rosero_bixby_cuadro_7(person_years, printed):
    assert logit.logit(person_years / 500_000) == pytest.approx(printed, abs=0.00005)


@given(st.floats(1e-9, 1 - 1e-9))
def test_the_inverse_undoes_the_logit(survival):
    assert logit.inverse_logit(logit.logit(survival)) == pytest.approx(survival)


@pytest.mark.parametrize("survival", [0, 1, 1.2, math.nan])
def test_a_logit_needs_survival_inside_0_and_1(survival):
    with pytest.raises(ValueError, match="strictly between"):
        logit.logit(survival)


@given(lines)
def test_every_rule_recovers_an_exact_line(line):
    y = line(X)
    for fit in (
        logit.least_squares(X, y),
        logit.two_means(X, y, X < 0),
        logit.fixed_slope(X, y, line.beta),
    ):
        assert (fit.alpha, fit.beta, fit.standard_error) == pytest.approx(
            (line.alpha, line.beta, 0), abs=1e-9
        )
        assert math.isnan(fit.f_statistic)


def test_least_squares_matches_anscombes_first_set():
    x = np.array([10.0, 8, 13, 9, 11, 14, 6, 4, 12, 7, 5])
    y = np.array([8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68])
    fit = logit.least_squares(x, y)
    assert (fit.alpha, fit.beta, fit.r, fit.standard_error) == pytest.approx(
        (3.000, 0.500, 0.816, 1.237), abs=0.0005
    )
    assert fit.f_statistic == pytest.approx(17.99, abs=0.005)


def test_degrees_of_freedom_follow_the_parameters_fitted():
    x, y = np.array([0.0, 1.0]), np.array([0.0, 3.0])
    assert math.isnan(logit.two_means(x, y, x < 1).standard_error)
    assert logit.fixed_slope(x, y, 1).standard_error == pytest.approx(math.sqrt(2))


def test_a_standard_without_age_1_has_no_first_group():
    groups = logit.group_survival(Survival(np.array([5, 10, 15]), np.array([0.9, 0.8, 0.6])))
    assert groups.ages.tolist() == [5, 10]
    assert groups.values == pytest.approx([0.85, 0.7])


@given(lines, lines)
def test_the_implied_relation_takes_female_logits_to_male_ones(male, female):
    assert sex_relation.implied_relation(male, female)(female(X)) == pytest.approx(
        male(X), abs=1e-9
    )


def test_the_sexes_cross_where_their_logits_are_equal():
    relation = Line(0.167, 1.153)
    crossing = logit.logit(sex_relation.intersection(relation))
    assert relation(crossing) == pytest.approx(crossing)


def test_a_slope_at_or_near_1_does_not_overflow():
    assert math.isnan(sex_relation.intersection(Line(0.1, 1)))
    assert sex_relation.intersection(Line(0.1, 1 + 1e-7)) == 1
    assert sex_relation.intersection(Line(0.1, 1 - 1e-7)) == 0


def test_overmortality_is_empty_where_no_woman_dies():
    index = sex_relation.overmortality(np.array([0.8, 0.7]), np.array([0.9, 0.9]))
    assert index[0] == pytest.approx(200)
    assert math.isnan(index[1])
