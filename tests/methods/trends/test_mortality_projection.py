"""The method "mortality-projection", on series whose future is known."""

import pytest

from reporter.series.splitting import Splitter
from reporter.series.tasks import AreaTask, run_area
from reporter.study.files import read_study
from support import through_time
from support.projections import PROJECTION, RATES, falling, walking
from support.through_time import COUNTED, GROUPS, register

YEARS = [2000, 2003, 2004, 2010, 2019]
STEADY = walking(falling(YEARS))
WALK = walking(dict(zip(YEARS, (0.2, 0.11, 0.13, 0, -0.2), strict=True)))
MODEL = f"{RATES}{PROJECTION}"
PATH = f'{MODEL}model = "e0-path"\n'
RISING = walking(falling(YEARS, -0.02))


def e0(results, year, quantity="ex", sex="male", name="m"):
    return results.value(name, quantity, sex=sex, age=0, variant=str(year))


def findings(results):
    found = results.findings().query("estimate == 'm'")
    return set(zip(found["check"], found["severity"], strict=True))


@pytest.mark.parametrize("keys", ["", 'adjust = "none"\njump_off = "fitted"', "coherent = true"])
def test_a_steady_fall_is_continued_exactly(study, keys):
    results = study(
        f"{MODEL}to = 2025\nstep = 5\nbacktest_from = 2010\n{keys}", r=STEADY
    ).estimate()
    table = results.life_table("m", "female", variant="2020-2025")
    assert table["nMx"].tolist() == pytest.approx(through_time.rates(2022, "mujeres"), rel=1e-4)
    assert results.value("m", "lc_drift", sex="male") == pytest.approx(
        -0.02 * len(GROUPS), rel=1e-4
    )
    assert results.value("m", "backtest_absolute_error", sex="male", age=0) < 1e-3
    assert findings(results) == set()


def test_a_register_with_a_shock_is_projected_near_its_truth(study):
    """The limit is that of docs/accuracy.md."""
    tables = register(range(1995, 2022), {2020: 1.3, 2021: 1.3}, seed=1, size=5)
    truth = '[estimate.u]\nmethod = "mortality-trend"\nrates = "r"\n'
    keys = f'{COUNTED}shock = [2020, 2021]\n{truth}{PROJECTION}to = 2040\nadjust = "deaths"'
    results = study(keys, r=walking(falling([2022, 2040])), **tables).estimate()
    for sex in ("male", "female"):
        for year in (2022, 2040):
            true = e0(results, year, sex=sex, name="u")
            assert e0(results, year, sex=sex) == pytest.approx(true, abs=0.25)
            assert e0(results, year, "ex_lower", sex) < true < e0(results, year, "ex_upper", sex)


def test_simulated_intervals_agree_with_the_formula_and_never_vary(study):
    keys = f'{MODEL}to = 2021\nadjust = "none"\n[estimate.s]\nlike = "m"\n'
    keys += 'intervals = "simulated"\ndraws = 20000'
    folder = study(keys, r=walking({2000: 0.2, 2005: 0.05, 2010: 0, 2019: -0.3}, sexes=["hombres"]))
    results = folder.estimate()
    for end in ("ex_lower", "ex_upper"):
        # With these draws, a limit's own standard error is 1 per cent of its distance.
        formula, drawn = (e0(results, 2021, end, name=x) - e0(results, 2021) for x in "ms")
        assert drawn == pytest.approx(formula, rel=0.03)
    assert folder.estimate().to_csv() == results.to_csv()


def test_a_backtest_is_the_projection_of_the_earlier_years_and_changes_nothing(study):
    others = '[estimate.a]\nlike = "m"\nbacktest_from = 2010\n'
    results = study(f"{MODEL}to = 2020\n{others}", r=WALK).estimate()
    earlier = walking({2000: 0.2, 2003: 0.11, 2004: 0.13})
    alone = study(f"{MODEL}to = 2010", r=earlier).estimate()
    assert e0(results, 2020, name="a") == e0(results, 2020)
    assert e0(results, 2010, "backtest_ex_lower", name="a") == e0(alone, 2010, "ex_lower")
    missed = e0(alone, 2010) - e0(results, 2010, name="t")
    assert e0(results, 2010, "backtest_error", name="a") == pytest.approx(missed)


def test_a_path_has_the_e0_asked_of_it(study):
    keys = f'{PATH}to = 2024\ngains = "g"\n[estimate.n]\nmethod = "mortality-projection"\n'
    keys += 'life_table = "t:2019"\nmodel = "e0-path"\npath = "given"\ne0 = "e"\nto = 2021'
    tables = {"g": "e0;hombres;mujeres\n52,5;1,5;2\n", "e": "anio,hombres,mujeres\n2021,78,81\n"}
    results = study(keys, r=STEADY, **tables).estimate()
    start = e0(results, 2019, name="t")
    assert e0(results, 2024) == pytest.approx(start + 1.5, abs=1e-8)
    assert e0(results, 2020, name="n") == pytest.approx((start + 78) / 2, abs=1e-8)


@pytest.mark.parametrize("model", ["lee-carter", "e0-path"])
def test_the_trends_closing_and_open_age_are_kept(study, model):
    closing = 'closing = "kannisto"\nopen_age = 100\nkannisto_ages = [70, 75, 80]\nradix = 1000\n'
    results = study(
        f'{RATES}{closing}{PROJECTION}to = 2020\nmodel = "{model}"', r=STEADY
    ).estimate()
    table = results.life_table("m", "male", variant="2020")
    assert (table.index[-1], table["lx"].iloc[0]) == (100, 1000)
    assert 0.05 < e0(results, 2020) - e0(results, 2019, name="t") < 0.3


def test_cells_with_no_deaths_count_a_half(study):
    tables = register(range(2015, 2020), size=0.01, seed=1)
    folder = study(f'{COUNTED}{PROJECTION}to = 2020\nadjust = "none"', **tables)
    assert "count as half a death" in folder.warnings()
    assert (folder.estimate().life_table("m", "female", variant="2020")["nMx"] > 0).all()


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ("to = 2019", "Write a year from 2020 to 2119"),
        ("to = 2120", "not within the 100 years"),
        ("to = 2030\nfit_years = [2000, 2019]", "too few dates: 2, and it needs 3"),
        ("to = 2020\nbacktest_from = 2004", "backtest_from: the model is left with too few"),
        ("to = 2020\nbacktest_from = 2020", "no later year"),
        ('to = 2030\nadjust = "deaths"', "has no deaths"),
        ("to = 2030\ndraws = 500", 'not used with intervals = "analytic"'),
        ('to = 2030\nintervals = "simulated"\ndraws = 20001', "20"),
        ('to = 2030\nlife_table = "t:2019"', "and only one"),
        ('to = 2030\nmodel = "e0-path"\npath = "logistic"', "needs a ceiling"),
        ('to = 2030\nmodel = "e0-path"\npath = "logistic"\ne0_upper = 70', "outside the limits"),
        ('to = 2030\nmodel = "e0-path"\npath = "given"', "Add the key e0"),
        ('to = 2030\nmodel = "e0-path"\npath = "given"\ne0 = "e"', "end with 2025"),
    ],
)
def test_what_cannot_be_projected_is_refused(study, keys, said):
    tables = {"e": "anio,hombres,mujeres\n2025,78,81\n"} if '"e"' in keys else {}
    assert said in study(MODEL + keys, r=STEADY, **tables).error()


def test_rates_that_never_change_or_are_zero_or_of_one_sex_are_refused(study):
    assert "no change of level" in study(f"{MODEL}to = 2020", r=walking(falling(YEARS, 0))).error()
    rows = STEADY.splitlines()
    zero = "\n".join([*rows[:4], "2000,10-14,0,0.0004", *rows[5:]])
    assert "a rate of 2000 is zero" in study(f"{MODEL}to = 2020", r=zero).error()
    women = walking(falling(YEARS), sexes=["mujeres"])
    assert "two sexes" in study(f"{MODEL}to = 2020\ncoherent = true", r=women).error()


@pytest.mark.parametrize(
    ("rates", "keys", "found"),
    [
        (walking(falling(YEARS, 0.09)), "to = 2040", ("projected-expectancy", "grave")),
        (RISING, "to = 2025", ("projected-expectancy", "caution")),
        (
            walking({"hombres": falling(YEARS, 0.03), "mujeres": falling(YEARS, 0.01)}),
            "to = 2045",
            ("projected-sexes", "grave"),
        ),
        (
            walking(dict(zip(YEARS, (0.3, 0.21, 0.18, 0.17, 0.17), strict=True))),
            "to = 2025\nbacktest_from = 2010",
            ("backtest", "grave"),
        ),
        (
            walking(falling(range(2010, 2020), 0), noise=0.1),
            "to = 2025",
            ("projection-fit", "grave"),
        ),
    ],
    ids=["too fast", "rising", "crossing", "stalled", "noise"],
)
def test_the_review_finds_what_is_wrong_with_a_projection(study, rates, keys, found):
    results = study(f'{MODEL}step = 5\nadjust = "none"\n{keys}', r=rates).estimate()
    assert found in findings(results)


def test_a_projected_year_can_be_varied_and_drawn_and_the_whole_series_cannot(study):
    keys = (
        f'{COUNTED}{PROJECTION}to = 2020\nadjust = "none"\n[estimate.s]\nmethod = "sensitivity"\n'
    )
    keys += 'life_table = "m:2020"\n'
    keys += 'vary = [{ estimate = "m", option = "jump_off", values = ["fitted"] }]\n'
    keys += '[estimate.b]\nmethod = "resampling"\ntarget = "m:2020"\ndraws = 40'
    folder = study(keys, **register(range(2017, 2020), seed=1, sexes=["hombres"]))
    results = folder.estimate()
    assert e0(results, "", "ex_low", name="s") < e0(results, "", "ex_high", name="s")
    assert (
        e0(results, "", "ex_lower", name="b")
        < e0(results, 2020)
        < e0(results, "", "ex_upper", name="b")
    )
    assert "Name one of its years" in folder.edit('target = "m:2020"', 'target = "m"').error()


def test_each_area_of_a_series_has_the_projection_of_its_own_rows(study):
    areas = {"Norte": STEADY, "Sur": WALK}
    rows = (f"{name},{row}\n" for name, own in areas.items() for row in own.split()[1:])
    keys, gains = f'{PATH}to = 2020\ngains = "g"\n', "e0,hombres,mujeres\n70,1,1\n"
    folder = study(
        f'{keys}[series]\ncolumn = "zona"',
        r="zona,anio,edad,hombres,mujeres\n" + "".join(rows),
        g=gains,
    )
    files = Splitter(read_study(folder.path)).study_of("Sur", reports=False)
    results, _summary = run_area(AreaTask("Sur", "sur", files, reports=False))
    assert results["results.csv"].decode() == study(keys, r=WALK, g=gains).estimate().to_csv()
