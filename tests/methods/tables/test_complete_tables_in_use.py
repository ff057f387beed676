"""What takes a life table must take one by single years, and read its ages rightly."""

import numpy as np
import pytest

from reporter.demography import graduation
from support.single_years import MEN, WOMEN, Law, by_age, single_year_tables
from support.studies import Folder, table
from support.synthetic import Mortality, survivors_table

GRADUATED = '[estimate.t]\nmethod = "complete-life-table"\npopulation = "p"\ndeaths = "d"\n'
ABRIDGED = (
    '[estimate.a]\nmethod = "registered-deaths"\npopulation = "p"\ndeaths = "d"\nopen_age = 85\n'
)
OPENED = '[estimate.o]\nmethod = "complete-life-table"\nlife_table = "a"\n'
USERS = """[estimate]
both = { method = "life-table-comparison", tables = ["a", "t"] }
check = { method = "projection-check", life_table = "t", first = "p", second = "q", interval = 10 }
fit = { method = "logit-fit", survival = "s", standard = "t" }
varied = { method = "sensitivity", life_table = "t" }
chance = { method = "resampling", target = "t", draws = 40 }
[estimate.outside]
method = "projection-comparison"
life_table = "t"
against.office = { quoted = "office" }
"""


@pytest.fixture(scope="module")
def used(tmp_path_factory):
    lx = np.round(100_000 * np.cumprod(np.append(1, 1 - MEN.nqx[:100]))).astype(int)
    folder = Folder.write(
        tmp_path_factory.mktemp("used") / "study",
        USERS + ABRIDGED + GRADUATED,
        **single_year_tables(),
        q=single_year_tables(100_000 * np.exp(0.1))["p"],
        s=survivors_table(male=Mortality(-1), female=Mortality(-1.2)),
        office=table(range(101), sexo=["hombres"] * 101, lx=lx),
    )
    return folder.edit('"office.csv"', '"office.csv"\nperiod = "2000-2010"').estimate()


def male(results, estimate, quantity, age=None, variant=""):
    return results.value(estimate, quantity, sex="male", age=age, variant=variant)


def test_comparisons_add_the_single_years_up_in_groups(used):
    true_4q1 = 1 - np.prod(1 - MEN.nqx[1:5])
    assert male(used, "both", "nqx", 1, "t") == pytest.approx(true_4q1, rel=0.01)
    assert male(used, "both", "nqx_change_percent", 60) == pytest.approx(0, abs=0.5)
    assert male(used, "outside", "estimated_nqx", 1, "office") == pytest.approx(true_4q1, rel=0.01)
    assert male(used, "outside", "nqx_ratio", 60, "office") == pytest.approx(1, abs=0.005)


def test_a_census_is_projected_to_the_next(used):
    assert male(used, "check", "ratio") == pytest.approx(1, abs=0.001)


def test_as_a_standard_it_has_the_usual_ages(used):
    rows = used.to_frame().query("estimate == 'fit' and quantity == 'survival' and sex == 'male'")
    assert rows["age"].tolist() == [1, 2, 3, 4, *range(5, 105, 5)]


def test_a_sensitivity_tries_no_family_on_a_register(used):
    variants = set(used.to_frame().query("estimate == 'varied'")["variant"])
    assert variants == {"", "coverage p +1", "coverage p -1"}
    assert not any(x.startswith("varied") for x in used.warnings())


def test_resampling_finds_the_chance_error_of_the_abridged_table(used):
    resampled, chiang = (male(used, x, "ex_standard_error", 0) for x in ("chance", "a"))
    assert resampled == pytest.approx(chiang, rel=0.3)


def test_the_draws_keep_the_smoothing_that_the_data_chose(study, monkeypatch):
    asked, graduate = [], graduation.graduate
    monkeypatch.setattr(graduation, "graduate", lambda *x: asked.append(x[2]) or graduate(*x))
    text = f'{GRADUATED}[estimate.c]\nmethod = "resampling"\ntarget = "t"\ndraws = 40'
    results = study(text, **single_year_tables(seed=1, laws={"hombres": MEN})).estimate()
    assert asked[-40:] == [male(results, "t", "smoothing_parameter")] * 40


def found(study, estimates, **data):
    findings = study(estimates, **single_year_tables(**data)).estimate().findings()
    return set(zip(findings["estimate"], findings["check"], strict=True))


@pytest.mark.parametrize(
    ("data", "check"),
    [
        ({"laws": {"hombres": WOMEN, "mujeres": MEN}}, "sexes-exchanged"),
        ({"deaths": 3}, "years-of-deaths"),
        ({"deaths": by_age({0: 0})}, "childhood-level"),
        ({"deaths": by_age({42: 20})}, "age-curve"),
    ],
)
def test_the_review_finds_the_slips_of_a_register(study, data, check):
    assert ("t", check) in found(study, GRADUATED, **data)


def test_the_review_takes_no_heaping_for_a_slip(study):
    assert found(study, GRADUATED, heaping=0.4, seed=1) == set()


def test_the_review_does_not_repeat_for_an_opened_table_what_it_found_in_its_groups(study):
    violent = {"hombres": Law(infancy=0.003, hump=0.01)}
    assert found(study, ABRIDGED + OPENED, laws=violent) == {("a", "child-adult")}
    rival = f"{GRADUATED}completeness = 0.7\ncorrect_from = 0\n{ABRIDGED}{OPENED}"
    assert ("a", "rival-tables") in found(study, rival)
