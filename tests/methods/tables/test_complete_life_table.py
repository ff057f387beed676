import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reporter.demography.complete_table import extended
from support.invariants import check_life_tables
from support.registers import register_tables
from support.single_years import MEN, WOMEN, Law, by_age, single_year_tables
from support.studies import Folder
from support.synthetic import Mortality, survivors_table

COMPLETE = '[estimate.t]\nmethod = "complete-life-table"\n'
GRADUATED = f'{COMPLETE}population = "p"\ndeaths = "d"\n'
ABRIDGED = '[estimate.a]\nmethod = "registered-deaths"\npopulation = "p"\ndeaths = "d"\n'
OPENED = f'{COMPLETE}life_table = "a"\n'
TRUTHS = {"male": MEN, "female": WOMEN}
EXACT = single_year_tables()


def figures(results, quantity, sex, ages, estimate="t", variant=""):
    key = {"sex": sex, "variant": variant}
    return np.array([results.value(estimate, quantity, age=int(x), **key) for x in ages])


@pytest.mark.parametrize(
    ("estimates", "data", "e0", "young", "old"),
    [
        (GRADUATED, {}, 0.01, 0.03, 0.01),
        (GRADUATED, {"seed": 1}, 0.05, 0.2, 0.05),
        (GRADUATED, {"seed": 1, "heaping": 0.1}, 0.05, 0.25, 0.07),
        (GRADUATED, {"seed": 1, "heaping": 0.3}, 0.15, 0.65, 0.15),
        (f"{ABRIDGED}open_age = 85\n{OPENED}", {}, 0.01, 0.3, 0.02),
    ],
    ids=["exact", "by chance", "heaped", "much heaped", "opened"],
)
def test_a_known_mortality_is_recovered(study, estimates, data, e0, young, old):
    results = study(estimates, **single_year_tables(**data)).estimate()
    for sex, truth in TRUTHS.items():
        nqx = figures(results, "nqx", sex, range(100))
        assert results.value("t", "ex", sex=sex, age=0) == pytest.approx(truth.e0, abs=e0)
        assert nqx[:30] == pytest.approx(truth.nqx[:30], rel=young)
        assert nqx[30:] == pytest.approx(truth.nqx[30:100], rel=old)
        assert results.value("t", "kannisto_d", sex=sex) == pytest.approx(0.1, abs=0.003)
    assert any("too stiff" in x for x in results.warnings()) == ("heaping" in data)


@pytest.mark.parametrize("heaping", [0.1, 0.3])
def test_a_curve_that_heaping_stiffens_is_led_to_the_smoothing_that_mends_it(study, heaping):
    folder = study(GRADUATED, **single_year_tables(seed=1, heaping=heaping))
    told = re.search(r"smoothing parameter of (\d+)", folder.warnings())[1]
    results = folder.edit(GRADUATED, f"{GRADUATED}smoothing_parameter = {told}").estimate()
    assert not any("too stiff" in x for x in results.warnings())
    for sex, truth in TRUTHS.items():
        nqx = figures(results, "nqx", sex, range(100))
        assert results.value("t", "ex", sex=sex, age=0) == pytest.approx(truth.e0, abs=0.15)
        assert nqx[:30] == pytest.approx(truth.nqx[:30], rel=0.2)
        assert nqx[30:] == pytest.approx(truth.nqx[30:100], rel=0.08)


def test_a_smoothing_that_the_analyst_set_too_high_is_warned_of(study):
    folder = study(f"{GRADUATED}smoothing_parameter = 100000", **EXACT)
    assert "over a fifth from the registered deaths" in folder.warnings()


def test_a_correction_undoes_the_omission_and_births_that_of_infants(study):
    tables = single_year_tables(people=by_age({0: 0.8}), deaths=0.8)
    options = 'completeness = 0.8\ncorrect_from = 0\nbirths = "b"\ninfant_completeness = 0.8'
    births = "sexo,nacimientos\nhombres,100000\nmujeres,100000\n"
    results = study(GRADUATED + options, **tables, b=births).estimate()
    plain = study(GRADUATED + 'births = "b"\ninfant_completeness = 0.8', **tables, b=births)
    for sex, truth in TRUTHS.items():
        deaths = results.value("t", "deaths", sex=sex, age=0)
        assert results.value("t", "nqx", sex=sex, age=0) == pytest.approx(deaths / 0.8 / 100_000)
        assert results.value("t", "ex", sex=sex, age=0) == pytest.approx(truth.e0, abs=0.02)
        assert results.value("t", "infant_census_ratio", sex=sex) == pytest.approx(0.8, abs=0.01)
    uncorrected = results.value("t", "ex_uncorrected", sex="male", age=0)
    assert uncorrected == pytest.approx(plain.estimate().value("t", "ex", sex="male", age=0))


def test_an_estimated_completeness_is_taken_and_capped(study):
    balance = '[estimate.c]\nmethod = "growth-balance"\npopulation = "p"\ndeaths = "d"\n'
    text = f'{balance}{GRADUATED}completeness = "c"\nmax_completeness = 0.7'
    results = study(text, **single_year_tables(deaths=0.8)).estimate()
    assert results.value("t", "uncapped_completeness", sex="male") == pytest.approx(0.8, abs=0.02)
    assert results.value("t", "completeness", sex="male") == 0.7


@settings(max_examples=6)
@given(st.floats(-1, 0.5), st.sampled_from(["one-group", "two-groups", "single-years"]), st.data())
def test_an_opened_table_keeps_the_survivors_and_every_invariant(
    tmp_path_factory, alpha, under_five, data
):
    start, open_age = (data.draw(st.sampled_from(range(*x, 5))) for x in ((70, 90), (80, 115)))
    text = (
        f'[estimate.a]\nmethod = "life-table"\nsurvival = "s"\nunder_five = "{under_five}"\n'
        f'closing = "logarithmic"\n{OPENED}extend_from = {start}\nopen_age = {open_age}'
    )
    ages = [1, 2, 3, 4, *range(5, 90, 5)]
    survivors = survivors_table(ages, Mortality(alpha), Mortality(alpha - 0.1))
    results = Folder.write(tmp_path_factory.mktemp("x") / "s", text, s=survivors).estimate()
    assert check_life_tables(results) == 6
    limits = range(0, min(start, open_age) + 1, 5)
    for sex in ("male", "female", "both"):
        lx, grouped = (figures(results, "lx", sex, limits, name) for name in "ta")
        assert lx == pytest.approx(grouped, rel=1e-10)


def test_the_groups_added_up_and_the_yearly_ratios_follow_from_the_single_years(study):
    results = study(GRADUATED + "radix = 1000", **EXACT).estimate()
    assert check_life_tables(results) == 3
    lx, nLx = (figures(results, name, "both", range(101)) for name in ("lx", "nLx"))
    assert figures(results, "nqx", "both", [0, 1, 5], variant="abridged") == pytest.approx(
        [1 - lx[1] / 1000, 1 - lx[5] / lx[1], 1 - lx[10] / lx[5]]
    )
    assert figures(results, "survival_ratio_1", "both", [0, 98, 99]) == pytest.approx(
        [nLx[1] / nLx[0], nLx[99] / nLx[98], nLx[100] / nLx[99:].sum()]
    )
    assert results.value("t", "Sx", age=5) == pytest.approx(nLx[10:15].sum() / nLx[5:10].sum())


def test_a_published_table_of_one_first_group_opens_as_computed_apart(salvador):
    with (salvador.path / "study.toml").open("a") as file:
        file.write(f'\n{COMPLETE}life_table = "life-table"\n')
    results = salvador.estimate()
    assert figures(results, "nqx", "male", range(3)) == pytest.approx(
        [0.12974, 0.03905, 0.01471], abs=5e-6
    )
    assert results.value("t", "kannisto_d", sex="male") == pytest.approx(0.08635, abs=5e-6)
    assert results.value("t", "ex", sex="male", age=0) == pytest.approx(53.697, abs=5e-4)


def test_an_age_with_nobody_ends_the_graduation_if_the_curve_has_begun(study):
    tables = single_year_tables(people=by_age({97: 0}))
    results = study(GRADUATED + "extend_from = 90", **tables).estimate()
    assert results.value("t", "ex", sex="male", age=0) == pytest.approx(MEN.e0, abs=0.01)
    oldest = MEN.counts(100_000, 97)[1][-1]
    assert results.value("t", "deaths", sex="male", age=97) == pytest.approx(oldest)


def test_women_who_die_more_at_the_last_age_meet_men_in_ten_years():
    rates = extended({"male": np.full(90, 0.2), "female": np.full(90, 0.25)}, 0.1)
    assert (rates["male"][89:99] < rates["female"][89:99]).all()
    assert rates["male"][99:] == pytest.approx(rates["female"][99:])
    assert len(rates["male"]) == 131


MODEL = '[estimate.a]\nmethod = "model-table"\nlevel = 20\n'
LOW = survivors_table(male=Mortality(-2.5), female=Mortality(-2.5))


@pytest.mark.parametrize(
    ("estimates", "tables", "said"),
    [
        (COMPLETE, {}, "needs a population and its deaths, or an abridged table"),
        (f'{MODEL}{GRADUATED}life_table = "a"', EXACT, "not used when an abridged table is opened"),
        (f"{MODEL}{OPENED}completeness = 0.9", {}, "Corrections belong in the abridged table"),
        (f'{GRADUATED}family = "south"', EXACT, "not used with infant_rule"),
        (GRADUATED, register_tables(), "age 2 has no row of its own"),
        (GRADUATED, single_year_tables(open_age=65), "ends at age 65, and has to reach 70"),
        (f"{GRADUATED}extend_from = 90", single_year_tables(open_age=85), "end before age 85"),
        (GRADUATED, single_year_tables(people=by_age({97: 0})), "extend_from up to that age"),
        (GRADUATED, single_year_tables(100), "too few for single years"),
        (GRADUATED, single_year_tables(people=0.001), "the unit of the population"),
        (f"{GRADUATED}kannisto_ages = [80, 81]", EXACT, "five ages or more, all under 90"),
        (f"{GRADUATED}kannisto_ages = {{ from = 80, to = 90 }}", EXACT, "all under 90"),
        (f"{GRADUATED}kannisto_ages = {{ from = 1, to = 6 }}", EXACT, "do not rise with age"),
        (f"{GRADUATED}smoothing_parameter = {{ both = 500 }}", EXACT, "not made for both sexes"),
        (f"{MODEL}{OPENED}extend_from = 77", {}, "Choose one of 70, 75 and 80"),
        (f"{ABRIDGED}open_age = 60\n{OPENED}", EXACT, "ends at age 60, and has to reach 70"),
        (
            f'[estimate.a]\nmethod = "life-table"\nsurvival = "s"\nseparation = 0.2\n{OPENED}',
            {"s": LOW},
            "no model table has a survival to age 5",
        ),
    ],
    ids=lambda x: x[:30] if isinstance(x, str) and "\n" not in x else "",
)
def test_what_gives_no_complete_table_is_refused(study, estimates, tables, said):
    assert said in study(estimates, **tables).error()


@pytest.mark.parametrize(
    ("estimates", "data", "said"),
    [
        (GRADUATED, {"births": 1000}, "rests on only"),
        (GRADUATED, {"deaths": by_age({47: 10})}, "At age 47 the deaths are over three times"),
        (GRADUATED, {"laws": {"hombres": WOMEN, "mujeres": MEN}}, "higher for women than for men"),
        (GRADUATED, {"laws": {"mujeres": Law(slope=0.05)}}, "outside 0.06 to 0.16"),
        (GRADUATED, {"people": by_age({100: 0}), "deaths": by_age({0: 0})}, "No death under age 1"),
        (
            ABRIDGED + OPENED,
            {"deaths": by_age(dict.fromkeys(range(5, 10), 0))},
            "age 5 have no deaths",
        ),
        (f"{ABRIDGED}open_age = 70\n{OPENED}", {}, "from the original table's"),
    ],
    ids=lambda x: x[:30] if isinstance(x, str) and "\n" not in x else "",
)
def test_a_doubtful_table_is_made_with_a_warning(study, estimates, data, said):
    results = study(estimates, **single_year_tables(**data)).estimate()
    assert any(
        said in x and "t" in x.partition(":")[0].replace(",", " ").split()
        for x in results.warnings()
    )
