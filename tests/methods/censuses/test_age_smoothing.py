import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reporter.constants import shipped_constants
from reporter.demography import sprague
from reporter.demography.age_smoothing import FORMULAS, smoothed
from support.studies import groups, table
from support.synthetic import MALE, census_table

SMOOTH = '[estimate.s]\nmethod = "age-smoothing"\npopulation = "p"\n'
NONE = f'{SMOOTH}smoothing = "none"\n'
SHEET = shipped_constants().coefficients("sprague")
PANELS = sprague.Panels(
    *(
        np.array(SHEET.where(panel=x).numbers("g1", "g2", "g3", "g4", "g5"))
        for x in ("first", "second", "middle")
    )
)
FLAT = table(groups(0, 80), hombres=[1000] * 17)
YEARS = np.array(MALE.census(range(91)))
HEAPED = YEARS * np.resize([1.3, 0.8, 1, 0.95, 0.95], 91)


def dated(folder, **dates):
    for name, date in dates.items():
        folder.edit(f'"{name}.csv"', f'"{name}.csv"\ndate = {date}')
    return folder


def by_age(folder, quantity="population", sex="male"):
    rows = (line.split(",") for line in folder.estimate().to_csv().splitlines())
    return {int(x[4]): float(x[5]) for x in rows if x[:4] == ["s", "", sex, quantity] and x[4]}


@pytest.mark.parametrize(
    ("formula", "printed"),
    [
        ("carrier-farrag", [346290, 287083, 285855, 261082]),
        ("karup-king-newton", [354871, 278502, 285508, 261429]),
        ("arriaga", [345744, 287629, 285919, 261018]),
    ],
)
def test_a_formula_gives_the_example_of_the_census_bureau(formula, printed):
    """The men of the PAS sheet AGESMTH, as DemoTools quotes them."""
    counted = np.array([642367, 515520, 357831, 275542, 268336, 278601, 242515, 198231.0])
    assert smoothed(counted, formula, False).groups[2:6] == pytest.approx(printed, abs=1)


@given(
    st.sampled_from(FORMULAS), st.booleans(), st.lists(st.floats(1, 1e7), min_size=16, max_size=16)
)
def test_smoothing_and_splitting_keep_everybody_and_empty_no_age(formula, first, counts):
    counts = np.array(counts)
    result = smoothed(counts, formula, first).groups
    years, _failed = sprague.single_years(result, PANELS)
    assert years.min() > 0
    assert years.sum(axis=1) == pytest.approx(result)
    assert result.sum() == pytest.approx(counts.sum())
    if formula not in ("strong", "united-nations"):
        assert result[::2] + result[1::2] == pytest.approx(counts[::2] + counts[1::2])


def test_splitting_recovers_a_cubic():
    years = np.polyval([0.01, -1, -40, 9000], np.arange(50))
    split, _failed = sprague.single_years(years.reshape(-1, 5).sum(axis=1), PANELS)
    assert split.ravel() == pytest.approx(years)


@pytest.mark.parametrize("formula", FORMULAS)
def test_smoothing_undoes_a_preference_for_round_ages(formula):
    true = np.array(MALE.census(range(0, 81, 5))[:-1])
    counted = true.copy()
    counted[2::2] += 0.1 * true[3::2]
    counted[3::2] *= 0.9
    error = np.abs(smoothed(counted, formula, False).groups / true - 1)[2:14].max()
    assert error < {"united-nations": 0.04, "strong": 0.03}.get(formula, 0.015)


def test_a_census_keeps_its_own_years_and_the_totals_of_its_groups(study):
    moved = f'{NONE}omission = "o"\ndate = 2011\ngrowth_rate = 0.02\n'
    tables = {
        "p": table(groups(0, 90, 1), hombres=HEAPED.tolist()),
        "o": "edad,omisión\n0,0.1\n1-17,0.04\n18+,-0.01\n",
    }
    kept = by_age(dated(study(f'{moved}single_years = "keep"', **tables), p=2010))
    expected = HEAPED / np.repeat([0.9, 0.96, 1.01], [1, 17, 73]) * math.exp(0.02)
    assert list(kept.values()) == pytest.approx(expected)
    grouped = by_age(dated(study(moved, **tables), p=2010))
    assert list(grouped) == [0, 1, *range(5, 95, 5)]
    assert list(grouped.values()) == pytest.approx(np.add.reduceat(expected, list(grouped)))


def test_infants_keep_their_corrected_share_when_groups_are_split(study):
    tables = {
        "p": table(groups(0, 90, 1), hombres=YEARS.tolist()),
        "o": "edad,hombres\n0,0.2\n1+,0",
    }
    split = by_age(study(f'{NONE}omission = "o"\nsingle_years = true', **tables))
    assert split[0] == pytest.approx(YEARS[0] / 0.8)
    assert [split[x] for x in range(15, 70)] == pytest.approx(YEARS[15:70], rel=0.01)


def test_an_omission_finer_than_the_census_is_averaged_and_told(study):
    folder = study(f'{NONE}omission = "o"', p=FLAT, o="edad,hombres\n0,0.2\n1-4,0.1\n5+,0")
    assert by_age(folder)[0] == pytest.approx(1000 / (1 - 0.12))
    assert "varies within the census's groups that begin at age 0," in folder.warnings()


def test_omission_by_sex_leaves_the_other_as_counted(study):
    folder = study(f"{NONE}omission = {{ female = 0.2 }}", p=census_table())
    for sex, factor in (("male", 1), ("female", 1.25)):
        counted = by_age(folder, "enumerated_population", sex)
        assert by_age(folder, sex=sex) == pytest.approx({x: factor * counted[x] for x in counted})


@pytest.mark.parametrize("growth", ["total", "by-age"])
@pytest.mark.parametrize("date", [1999, 2004, 2011])
def test_a_stable_population_is_moved_to_what_it_was(study, growth, date):
    text = f'{NONE}other_census = "q"\ngrowth = "{growth}"\ndate = {date}'
    folder = dated(study(text, p=census_table(10), q=census_table(0, open_age=70)), p=2010, q=2000)
    assert list(by_age(folder).values()) == pytest.approx(MALE.census(range(0, 75, 5), date - 2000))


def test_a_census_without_its_children_can_be_corrected(study):
    folder = study(f"{NONE}omission = 0.2", p=table(groups(10, 30), hombres=[80] * 5))
    assert by_age(folder) == pytest.approx(dict.fromkeys(range(10, 35, 5), 100))


@pytest.mark.parametrize(
    ("keys", "tables", "told"),
    [
        ("", {"p": table(groups(0, 80, 10), hombres=[9] * 9)}, "ages 0-9 are in one group"),
        ("smooth_to = 90", {}, "smoothing to age 90 needs"),
        ("smooth_to = 30", {}, "smooth_to"),
        ("smooth_from = 5", {}, "smooth_from"),
        ("", {"p": table(groups(0, 35), hombres=[9] * 8)}, "smoothing to age 40 needs"),
        ("", {"p": table(groups(0, 40), hombres=[9, 9, 0, 0, *[9] * 5])}, "from age 10 to 19"),
        ("date = 2001", {}, "growth_rate or other_census"),
        ('date = 2001\ngrowth_rate = 0\nother_census = "q"', {}, "given twice"),
        ("growth_rate = 0.01", {}, "no date to move the population to"),
        ('date = 2001\ngrowth_rate = 0\ngrowth = "by-age"', {}, "only two censuses"),
        ("date = 2001\ngrowth_rate = 2", {}, "growth_rate"),
        ('date = 2001\nother_census = "p"', {}, "the same date"),
        ('date = 2001\nother_census = "o"', {"o": FLAT}, '"o" has no date'),
        ("date = 2001\ngrowth_rate = { male = 0 }", {"p": census_table()}, "this sex has no rate"),
        (
            'date = 2001\nother_census = "q"\ngrowth = "by-age"',
            {"q": FLAT.replace("80+,1000", "80+,0")},
            "q.csv, line 18",
        ),
        ("omission = 3", {}, "0.03 for 3 per cent"),
        ("omission = { female = 0.1 }", {}, "not made for females"),
        ('omission = "o"', {"o": "edad,hombres\n0-4,0.97\n5+,1"}, "o.csv, line 2"),
        ('omission = "o"', {"o": "edad,hombres\n0,0.1\n1-4,0.1"}, "not given for every age"),
        ('omission = "o"', {"o": "edad,mujeres\n0,0.1\n1+,0.1"}, "no figures for males"),
        ('single_years = "keep"', {}, "cannot be smoothed and also keep"),
        ('smoothing = "none"\nsingle_years = "keep"', {}, "no single years to keep"),
        (
            'smoothing = "none"\nsingle_years = true',
            {"p": table(groups(0, 20), hombres=[9] * 5)},
            "up to age 25",
        ),
    ],
)
def test_what_cannot_be_done_is_refused(study, keys, tables, told):
    assert (
        told
        in dated(study(SMOOTH + keys, **{"p": FLAT, "q": FLAT} | tables), p=2000, q=2010).error()
    )


@pytest.mark.parametrize(
    ("keys", "census", "told"),
    [
        ("", FLAT.replace("20-24,1000", "20-24,1500"), "changes ages 20-24 and 25-29 by over 15"),
        ("", FLAT.replace("0-4,1000", "0-4,90000"), "empty a group at ages 10-19"),
        ("single_years = true", FLAT.replace("0-4,1000", "0-4,1"), "geometric progression"),
        ('smoothing = "none"\nsingle_years = true', FLAT.replace("79,1000", "79,1200"), "rise"),
        ("date = 2003\ngrowth_rate = 0", FLAT, "moved 3.0 years at one rate"),
        ('date = 1997\nother_census = "q"', FLAT, "3.0 years beyond"),
        ("date = 2001\ngrowth_rate = -0.06", FLAT, "-6.0 per cent"),
    ],
)
def test_what_is_doubtful_is_told(study, keys, census, told):
    assert told in dated(study(SMOOTH + keys, p=census, q=FLAT), p=2000, q=2010).warnings()
