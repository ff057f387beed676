"""Sensitivity and resampling."""

import numpy as np
import pytest

import reporter
from support.inquiry import Inquiry
from support.reading import prose, prose_faults
from support.studies import COSTA_RICA, SALVADOR, SYNTHETIC, groups, table

SENSITIVITY = '[estimate.s]\nmethod = "sensitivity"\nlife_table = "life-table"\n'
REGISTERED = """[estimate.t]
method = "registered-deaths"
population = "p"
deaths = "d"
[estimate.r]
method = "resampling"
target = "t"
"""
AGES = ["0", "1-4", *groups(5, 80)]
PEOPLE = np.array([800, 3000, *range(3600, 300, -210)])
RATES = np.array([0.04, 0.003, *(0.0008 + 0.00006 * np.exp(0.09 * np.arange(7.5, 85, 5)))])
CHILD = (
    '[estimate.c]\nmethod = "child-mortality"\nchildren = "h"\n{}\n[estimate.r]\n'
    'method = "resampling"\ntarget = "c"\n'
)


def e0(results, name="life-table", quantity="ex", **key):
    return results.value(name, quantity, age=0, **key)


def effect(results, variant):
    return e0(results, "sensitivity", "ex_difference", variant=variant)


def test_a_variant_equals_the_study_rewritten(salvador):
    base = reporter.estimate(SALVADOR)
    salvador.edit('"chile-1952"\nstandard_sex', '"brass-general"\nstandard_sex')
    assert effect(base, "standard brass-general") == pytest.approx(
        e0(salvador.estimate()) - e0(base)
    )


def test_a_standard_that_ends_at_80_is_compared_with_a_baseline_closed_there(salvador):
    at_80 = e0(salvador.edit('"corona"', '"coale-demeny"').estimate())
    other = e0(salvador.edit('"chile-1952"\nstandard_sex', '"west-15"\nstandard_sex').estimate())
    assert effect(reporter.estimate(SALVADOR), "standard west-15") == pytest.approx(other - at_80)


def test_half_a_per_cent_of_coverage_moves_el_salvador_by_0_8_years(salvador):
    results = salvador.edit(
        'method = "sensitivity"', 'method = "sensitivity"\ncoverage = 0.5'
    ).estimate()
    assert effect(results, "coverage census-1971 +0.5") == pytest.approx(0.8, abs=0.05)
    assert effect(results, "coverage census-1961 +0.5") == pytest.approx(-0.8, abs=0.05)


def test_the_resumen_gives_the_range(published):
    assert "Al cambiar uno a uno algunos supuestos" in published(SALVADOR).html.partition("<nav")[0]


@pytest.mark.parametrize("source", [COSTA_RICA, SYNTHETIC], ids=lambda x: x.name)
def test_any_chain_is_varied_and_what_cannot_apply_is_listed(copy, source):
    listed = 'vary = [{ estimate = "life-table", option = "radix", values = [1000, -1] }]\n'
    folder = copy(source).edit(
        "[estimate.comparison]", f"{SENSITIVITY}{listed}[estimate.comparison]"
    )
    unchanged = e0(
        folder.estimate(), "s", "ex_difference", sex="male", variant="life-table.radix = 1000"
    )
    assert unchanged == pytest.approx(0, abs=1e-9)
    html = folder.html()
    assert "el valor −1 (" in prose(html).partition("no da resultado con")[2]
    assert prose_faults(html) == []
    assert "differ in number" in folder.edit("-1] }", '-1], labels = ["Mil"] }').error()
    assert "la opción «Negativa»" in prose(folder.edit('"Mil"', '"Mil", "Negativa"').html())
    assert 'Did you mean "radix"?' in folder.edit('"radix"', '"radiks"').error()


def registered(study, deaths, options=""):
    tables = {"p": table(AGES, total=PEOPLE.tolist()), "d": table(AGES, total=deaths.tolist())}
    return study(REGISTERED + options, **tables)


def test_resampling_agrees_with_chiang_and_follows_the_design_effect(study):
    folder = registered(study, PEOPLE * RATES)
    results = folder.estimate()
    chiang = e0(results, "t", "ex_standard_error")
    assert e0(results, "r", "ex_standard_error") == pytest.approx(chiang, rel=0.07)
    clustered = folder.edit('"d.csv"', '"d.csv"\ndesign_effect = 2.25').estimate()
    assert e0(clustered, "r", "ex_standard_error") == pytest.approx(1.5 * chiang, rel=0.1)


def test_the_same_seed_gives_the_same_intervals(study):
    def text(seed):
        return registered(study, PEOPLE * RATES, f"draws = 50\nseed = {seed}").estimate().to_csv()

    assert text(1) == text(1) != text(2)


def test_95_per_cent_intervals_cover_the_truth_about_95_per_cent_of_the_time(study):
    truth = e0(registered(study, PEOPLE * RATES, "draws = 40").estimate(), "t")
    random, covered = np.random.RandomState(0), []
    for seed in range(150):
        results = registered(
            study, random.poisson(PEOPLE * RATES), f"draws = 120\nseed = {seed}"
        ).estimate()
        covered.append(
            [e0(results, x, "ex_lower") < truth < e0(results, x, "ex_upper") for x in "tr"]
        )
    # Three standard errors of a proportion of 0.95 in 150 trials.
    assert np.mean(covered, axis=0) == pytest.approx([0.95, 0.95], abs=0.053)


def test_survivors_are_binomial(study):
    options = CHILD.format('smoothing = "none"') + 'quantities = ["proportion_dead"]'
    rows = "edad,mujeres,nacidos,sobrevivientes\n20-24,900,1000,900\n25-29,900,2000,1750\n"
    error = study(options, h=rows).estimate().value("r", "proportion_dead_standard_error", age=20)
    assert error == pytest.approx((0.1 * 0.9 / 1000) ** 0.5, rel=0.07)


def test_a_level_is_not_rounded_within_a_draw(study):
    options = CHILD.format('level = "rounded"') + 'quantities = ["level"]\ndraws = 100'
    folder = study(options, h=Inquiry().children())
    results = folder.estimate()
    lower, level, upper = (results.value("r", f"level{x}") for x in ("_lower", "", "_upper"))
    assert level == round(level)
    assert level - 0.5 < lower < level < upper < level + 0.5
    assert prose_faults(folder.html()) == []


def test_failed_draws_are_counted_and_shown(study):
    folder = registered(study, np.append((PEOPLE * RATES)[:-1], 2), "draws = 200")
    failed = folder.estimate().value("r", "failed_draws")
    assert failed == pytest.approx(200 * np.exp(-2), abs=15)
    assert f"{failed:.0f} en total" in prose(folder.html())
    assert "no deaths in the open group" in folder.warnings()


def test_a_chain_with_nothing_to_draw_is_refused(study):
    options = (
        '[estimate.m]\nmethod = "model-table"\nlevel = 9\n[estimate.r]\n'
        'method = "resampling"\ntarget = "m"'
    )
    assert "nothing behind this estimate is drawn" in study(options).error()
