"""The log-quadratic model and the UN's patterns."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reporter.constants import shipped_constants, united_nations
from reporter.demography.roots import root
from reporter.demography.un_patterns import PATTERNS
from reporter.review.plausibility import review
from support.branches import estimated
from support.invariants import check_life_tables
from support.prose_cases import Case
from support.registers import register_tables

QUADRATIC = '[estimate.m]\nmethod = "log-quadratic"\n'
PATTERN = '[estimate.m]\nmethod = "un-model-table"\n'
REGISTERED = '[estimate.t]\nmethod = "registered-deaths"\npopulation = "p"\ndeaths = "d"\n'


@given(st.floats(-4.9, 4.9), st.sampled_from([math.sinh, math.atan, lambda x: -(x**3) - x]))
def test_a_root_is_found_between_limits_of_opposite_sign(where, shape):
    assert root(lambda x: shape(x - where), -5, 5) == pytest.approx(where, abs=1e-9)
    assert math.isnan(root(lambda x: shape(x - where), 5, 6))


@pytest.mark.parametrize("sex", ["male", "female", "both"])
def test_every_kind_of_entry_leads_back_to_the_same_table(study, sex):
    child = f"under_five_mortality = {{ {sex} = 0.04 }}\n"
    folder = study(f"{QUADRATIC}{child}adult_mortality = 0.21\n")
    results = folder.estimate()
    assert results.value("m", "xq0", sex=sex, age=5) == pytest.approx(0.04, abs=1e-12)
    assert results.value("m", "q_15_60", sex=sex) == pytest.approx(0.21, abs=1e-9)
    assert check_life_tables(results) == 1
    e0, k = results.value("m", "ex", sex=sex, age=0), results.value("m", "k", sex=sex)
    again = folder.edit("adult_mortality = 0.21", f"e0 = {e0}").estimate()
    assert again.value("m", "k", sex=sex) == pytest.approx(k, abs=1e-7)
    usual = folder.edit(f"e0 = {e0}", "").estimate().value("m", "ex", sex=sex, age=0)
    alone = folder.edit(child, f"e0 = {{ {sex} = {usual} }}").estimate()
    assert alone.value("m", "xq0", sex=sex, age=5) == pytest.approx(0.04, abs=1e-8)


def test_the_log_quadratic_e0_is_near_that_of_the_uns_tables_of_2010(study):
    constants, text, truths = shipped_constants(), "", {}
    for code in united_nations.countries(constants).keys() - {"HTI"}:  # The year of its earthquake.
        own = {x: united_nations.life_table(constants, code, 2010, x) for x in ("male", "female")}
        child, adult = (
            ", ".join(f"{sex} = {x.dying(*ages)}" for sex, x in own.items())
            for ages in ((0, 5), (15, 60))
        )
        text += f'[estimate.one{code}]\nmethod = "log-quadratic"\n'
        text += f"under_five_mortality = {{ {child} }}\n"
        text += f'[estimate.two{code}]\nlike = "one{code}"\nadult_mortality = {{ {adult} }}\n'
        truths |= {(code, sex): x.ex[0] for sex, x in own.items()}
    results = study(text).estimate()
    one, two = (
        np.array([results.value(n + c, "ex", sex=s, age=0) - e for (c, s), e in truths.items()])
        for n in ("one", "two")
    )
    assert abs(one).max() < 4.6
    assert abs(two).max() < 3.3
    assert two.mean() == pytest.approx(-1.5, abs=0.05)


@settings(max_examples=15)
@given(st.sampled_from(PATTERNS), st.sampled_from(["male", "female"]), st.floats(35, 75))
def test_a_pattern_has_the_e0_asked_for_and_is_found_again_by_its_survival(family, sex, e0):
    constants = shipped_constants()
    table, pattern = (
        united_nations.model_table(constants, family, e0, sex),
        united_nations.pattern(constants, family, sex),
    )
    assert table.ex[0] == pytest.approx(e0, abs=1e-8)
    assert (np.diff(table.lx) < 0).all()
    assert ((table.nAx[:-1] > 0) & (table.nAx[:-1] < np.diff(table.ages))).all()
    found = pattern.table(pattern.score_of_survival(60, 1 - table.dying(0, 60)))
    assert found.ex[0] == pytest.approx(e0, abs=1e-6)


def test_one_e0_for_the_two_sexes_is_no_sign_that_men_outlive_women(study):
    names = "".join(f'[estimate.m{x}]\nlike = "m"\ne0 = {x}\n' for x in (35, 50, 75))
    results = study(f"{PATTERN}e0 = 60\n{names}").estimate()
    assert check_life_tables(results) == 12
    assert not list(results.warnings())


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (QUADRATIC, "do not fix one table"),
        (QUADRATIC + "adult_mortality = 0.2", "do not fix one table"),
        (QUADRATIC + "under_five_mortality = 0.02\nadult_mortality = 0.2\ne0 = 70", "do not fix"),
        (QUADRATIC + "under_five_mortality = 21", "under_five_mortality"),
        (QUADRATIC + "under_five_mortality = 0.98", "only from 0.001 to 0.6"),
        (QUADRATIC + "under_five_mortality = 0.2\ne0 = 80", "reaches only from"),
        (QUADRATIC + "e0 = 99", "reaches only from"),
        (QUADRATIC + "e0 = { male = 70, both = 72 }", "both sexes together"),
        (
            QUADRATIC + "under_five_mortality = { male = 0.02, female = 0.02 }\ne0 = { male = 70 }",
            "no value for",
        ),
        (PATTERN, "exactly one of"),
        (PATTERN + "e0 = 60\nlx = 0.9", "exactly one of"),
        (PATTERN + "e0 = { both = 60 }", "do not pair"),
        (PATTERN + "e0 = 75.5", "only from 35 to 75"),
        (PATTERN + "lx = 0.1", "run only from 0.6"),
        (PATTERN + "lx = 0.9\nage = 2", "no age 2"),
        (PATTERN + "e0 = 60\nage = 5", "only with lx"),
    ],
)
def test_entries_that_fix_no_table_are_refused(study, keys, message):
    assert message in study(keys).error()


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("under_five_mortality = 0.01\nadult_mortality = 0.4", "far from usual"),
        ("under_five_mortality = 0.002", "outside those of the tables"),
        ("e0 = { male = 77, female = 70 }", "higher for males"),
    ],
)
def test_unusual_entries_are_pointed_out(study, keys, message):
    assert message in study(QUADRATIC + keys).warnings()


@pytest.mark.parametrize("model", [QUADRATIC + "e0 = 70", PATTERN + "e0 = 70"])
def test_a_model_is_neither_the_headline_nor_the_rival_of_an_estimated_table(study, model):
    outcome = estimated(Case("", REGISTERED + model, register_tables()))
    assert outcome.headline.name == "t"
    assert not review(outcome).findings


def test_sensitivity_tries_the_other_patterns(study):
    varied = '[estimate.s]\nmethod = "sensitivity"\nlife_table = "m"\n'
    results = study(f"{PATTERN}lx = 0.9\n{varied}").estimate()
    tried = set(results.to_frame().query("estimate == 's'")["variant"]) - {""}
    assert tried == {f"family {x}" for x in PATTERNS[1:]}
    assert not list(results.warnings())
