"""Infant mortality from births, and a cap on an estimated completeness."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reporter.demography.infants import rate_of
from reporter.demography.period_table import infant_probability
from reporter.series.splitting import Splitter
from reporter.study.files import read_study
from support.branches import estimated
from support.invariants import check_life_tables
from support.prose_cases import Case
from support.registers import register_tables
from support.synthetic import FEMALE, MALE

REGISTERED = '[estimate.t]\nmethod = "registered-deaths"\npopulation = "p"\ndeaths = "d"\n'
FROM_BIRTHS = f'{REGISTERED}births = "b"\n'
BIRTHS = "hombres,mujeres\n105000,100000\n"
TRUTHS = {"male": MALE, "female": FEMALE}


def tables(counted=1.0, **keys):
    """A stationary population, whose census finds only a share of the infants."""
    made = register_tables(growth=0, **keys)
    head, infants, *rest = made["p"].split("\n")
    found = (str(counted * float(x)) for x in infants.split(",")[1:])
    return made | {"p": "\n".join([head, ",".join(["0", *found]), *rest]), "b": BIRTHS}


@pytest.mark.parametrize("rule", ["", 'infant_rule = "coale-demeny"', "infant_separation = 0.4"])
def test_births_undo_the_omission_of_infants_by_the_census(study, rule):
    results = study(FROM_BIRTHS + rule, **tables(counted=0.8)).estimate()
    for sex, truth in TRUTHS.items():
        q = results.value("t", "nqx", sex=sex, age=0)
        assert q == pytest.approx(1 - truth.survival(1.0), rel=1e-6)
        assert results.value("t", "infant_census_ratio", sex=sex) == pytest.approx(0.8, abs=0.02)
    assert (results.value("t", "nAx", sex="male", age=0) == pytest.approx(0.4)) == ("0.4" in rule)
    assert "times the one that the births leave" in "".join(results.warnings())
    check_life_tables(results)


def test_each_completeness_and_span_of_years_is_divided_out_once(study):
    keys = "completeness = 0.7\ncorrect_from = 0\ninfant_completeness = 0.7\n"
    folder = study(
        f"{FROM_BIRTHS}{keys}births_completeness = 0.9",
        **tables(registered=0.7) | {"b": f"nacimientos\n{3 * 0.9 * 205_000:.0f}\n"},
    )
    results = folder.edit('"b.csv"', '"b.csv"\nyears = 3').estimate()
    for sex, truth in TRUTHS.items():
        q = results.value("t", "nqx", sex=sex, age=0)
        assert q == pytest.approx(1 - truth.survival(1.0), rel=1e-6)
    assert "births leave" not in "".join(results.warnings())


@given(st.floats(0, 0.9), st.floats(0.01, 0.5), st.floats(-0.3, 0.3))
def test_the_rate_gives_back_its_probability(q, intercept, slope):
    def separation(rate):
        return intercept + slope * min(rate, 0.03)

    rate = rate_of(q, separation)
    assert infant_probability(rate, separation(rate)) == pytest.approx(q, abs=1e-12)


@pytest.mark.parametrize(
    ("keys", "births", "message"),
    [
        ('births = "b"', "hombres,mujeres\n105,100\n", "leave no survivor"),
        ('births = "b"', "hombres,mujeres\n0,0\n", "leave no survivor"),
        ('births = "b"', "hombres\n105000\n", "no figures for"),
        ("infant_completeness = 0.8", BIRTHS, "needs the births"),
        ("completeness = 1.2\nmax_completeness = 1", BIRTHS, "only an estimated"),
        (
            'births = "b"\nchildhood = "m"\n[estimate.m]\nmethod = "model-table"\nlevel = 15',
            BIRTHS,
            "not used with childhood",
        ),
    ],
)
def test_what_cannot_be_done_is_refused(study, keys, births, message):
    assert message in study(REGISTERED + keys, **tables() | {"b": births}).error()


def test_births_of_other_years_are_pointed_out(study):
    folder = study(FROM_BIRTHS, **tables()).edit('"d.csv"', '"d.csv"\nperiod = "2009-2011"')
    assert "births of" not in folder.edit('"b.csv"', '"b.csv"\nperiod = 2010').warnings()
    assert "of 2009-2011, and the births of 2013" in folder.edit("= 2010", "= 2013").warnings()


def test_resampling_draws_the_births(study):
    chance = (
        '[estimate.r]\nmethod = "resampling"\ntarget = "t"\nquantities = ["births"]\ndraws = 60'
    )
    results = study(FROM_BIRTHS + chance, **tables()).estimate()
    error = results.value("r", "births_standard_error", sex="female")
    assert error == pytest.approx(100_000**0.5, rel=0.3)


def test_a_cap_holds_down_only_the_estimates_above_it(study):
    balance = '[estimate.c]\nmethod = "growth-balance"\npopulation = "p"\ndeaths = "d"\n'
    keys = 'completeness = "c"\nmax_completeness = 1'
    results = study(balance + REGISTERED + keys, **register_tables((0.8, 1.2))).estimate()
    assert results.value("t", "completeness", sex="male") == pytest.approx(0.8, abs=0.02)
    assert results.value("t", "completeness", sex="female") == 1
    assert results.value("t", "uncapped_completeness", sex="female") == pytest.approx(1.2, abs=0.03)


@pytest.mark.parametrize(
    ("births", "found"),
    [
        (BIRTHS, set()),
        ("hombres,mujeres\n140000,134000\n", {"caution"}),
        ("hombres,mujeres\n210000,200000\n", {"grave"}),
        ("hombres,mujeres\n52500,50000\n", {"grave"}),
        ("hombres,mujeres\n100000,105000\n", {"grave"}),
    ],
    ids=["sound", "a third more", "two years", "half", "sexes exchanged"],
)
def test_the_review_catches_the_usual_slips_with_births(study, births, found):
    findings = study(FROM_BIRTHS, **tables() | {"b": births}).estimate().findings()
    assert set(findings.query("check == 'births'")["severity"]) == found


def test_each_area_of_a_series_takes_its_own_births(study):
    def twice(text):
        head, *rows = text.splitlines()
        return "\n".join(
            [f"area,{head}", *(f"{x},{row}" for x in ("Norte", "Sur") for row in rows)]
        )

    made = {name: twice(text) for name, text in tables().items()}
    made["b"] = "area,nacimientos\nNorte,205000\nSur,164000\n"
    folder = study(f'{FROM_BIRTHS}[series]\ncolumn = "area"', **made)
    splitter, found = Splitter(read_study(folder.path)), {}
    for area in splitter.areas:
        files = {x: y.decode() for x, y in splitter.study_of(area, reports=False).items()}
        found[area] = estimated(Case("", "", files=files)).headline.result.tables["male"].nqx[0]
    assert found["Norte"] == pytest.approx(1 - MALE.survival(1.0), rel=1e-6)
    assert found["Sur"] == pytest.approx(found["Norte"] / 0.8)
