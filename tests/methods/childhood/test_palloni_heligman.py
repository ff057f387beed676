"""Palloni and Heligman's method, where the truth is known."""

from dataclasses import dataclass

import numpy as np
import pytest

from reporter.constants import shipped_constants, united_nations
from support.inquiry import Inquiry
from support.prose_cases.childhood import STEADY, children
from support.synthetic import FEMALE, MALE

PALLONI = '[estimate.c]\nmethod = "palloni-heligman"\nchildren = "c0"\n'


@dataclass(frozen=True)
class OfPattern:
    sex: str
    e0: float

    def survival(self, age):
        curve = united_nations.model_survival(shipped_constants(), "general", self.e0, self.sex)
        # On the root of age, so that infant deaths come early in their year.
        logs = np.interp(np.sqrt(age), np.sqrt([0, *curve.ages]), np.log([1, *curve.values]))
        return np.exp(logs)


def dated(study, keys, table):
    return study(PALLONI + keys, c0=table).edit('"c0.csv"', '"c0.csv"\ndate = 2000')


def test_a_population_of_the_pattern_gets_back_its_childhood(study):
    inquiry = Inquiry(OfPattern("male", 55), OfPattern("female", 59))
    keys = f'family = "general"\nmean_age = {inquiry.parent_age("female")}'
    results = dated(study, keys, inquiry.children()).estimate()
    for sex in ("male", "female"):
        truth = getattr(inquiry, sex)
        found = [
            results.value("c", x, sex=sex) for x in ("infant_mortality", "under_five_mortality")
        ]
        assert found == pytest.approx(1 - truth.survival(np.array([1, 5])), rel=0.02)
        assert results.value("c", "implied_e0", sex=sex) == pytest.approx(truth.e0, abs=0.4)
        dates = [results.value("c", "reference_date", sex=sex, age=x) for x in range(15, 50, 5)]
        assert dates == sorted(dates, reverse=True)


def test_q5_is_near_the_truth_in_a_population_of_another_pattern(study):
    results = dated(study, "", Inquiry().children()).estimate()
    for sex, truth in (("male", MALE), ("female", FEMALE)):
        found = results.value("c", "xq0", sex=sex, age=5)
        assert found == pytest.approx(1 - truth.survival(5), rel=0.02)
    assert "taken to be 27" in "".join(results.warnings())


def test_a_mortality_below_the_patterns_is_not_translated(study):
    results = dated(study, "mean_age = 35", children([x / 20 for x in STEADY])).estimate()
    assert "implied_5q0" not in set(results.to_frame().dropna(subset="value")["quantity"])
    told = "".join(results.warnings())
    assert "No model level" in told
    assert "outside the usual 23 to 32" in told


def test_it_gives_no_childhood(study):
    table = '[estimate.t]\nmethod = "life-table"\nsurvival = "west-15"\nchildhood = "c"'
    assert "does not give what this option takes" in dated(study, table, children()).error()


def test_the_review_sets_it_against_the_uns_figures_for_its_date(study):
    folder = dated(study, "mean_age = 27", children()).edit("period", 'country = "CHL"\nperiod')
    (finding,) = folder.estimate().findings().itertuples()
    assert (finding.check, finding.severity) == ("united-nations", "grave")
    assert "1990 and 2000" in finding.message


def test_resampling_gives_it_an_interval(study):
    chance = '[estimate.r]\nmethod = "resampling"\ntarget = "c"\ndraws = 40'
    results = dated(study, chance, children()).estimate()
    low, q, high = (
        results.value("r", f"under_five_mortality{x}", sex="both") for x in ("_lower", "", "_upper")
    )
    assert q - 0.01 < low < q < high < q + 0.01
