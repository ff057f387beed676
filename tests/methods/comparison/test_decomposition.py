import csv

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from reporter.demography import decomposition as arriaga
from reporter.demography.life_table import LifeTable
from reporter.study.decoding import DataFile
from reporter.study.reading import Reader
from reporter.study.tables import DeathsByCause
from reporter.study.tables.drawing import Drawing
from support.causes import (
    BY_CAUSE,
    decomposition,
    e0,
    hazards,
    life_table,
    register,
    true_contributions,
)
from support.studies import Folder

BEFORE, AFTER, WOMEN = hazards(2.0, 0.5), hazards(0.8, 2.0, 0.8), hazards(0.7, 0.2, 0.6)
TABLES = register(1, hombres=BEFORE, mujeres=WOMEN) | register(2, hombres=AFTER, mujeres=WOMEN)
AGES = np.array([0, 1, 5, 20, 50, 70])


def study(tmp_path, *keys, more="", **tables):
    estimates = life_table(1) + life_table(2) + decomposition(*keys) + more
    return Folder.write(tmp_path / "s", estimates, **(TABLES | tables))


def figures(folder, name="x"):
    rows = (row for row in csv.reader(folder.estimate().to_csv().splitlines()) if row[0] == name)
    return {(*row[1:4], int(row[4]) if row[4] else None): float(row[5]) for row in rows}


def from_rates(rates):
    lx = np.exp(-np.cumsum(np.append(0, np.diff(AGES) * rates[:-1])))
    return LifeTable(AGES, lx, (lx - np.append(lx[1:], 0)) / rates)


RATES = arrays(float, 6, elements=st.floats(0.0001, 0.1))
DEATHS = arrays(float, (3, 6), elements=st.integers(0, 50))


@settings(max_examples=60, derandomize=True, deadline=None)
@given(RATES, RATES, DEATHS, DEATHS)
def test_causes_add_up_to_ages_and_ages_to_the_difference(rates, others, deaths, other_deaths):
    first, second = from_rates(rates), from_rates(others)
    by_age = arriaga.effects(first, second).sum(axis=0)
    assert by_age.sum() == pytest.approx(second.ex[0] - first.ex[0], abs=1e-7)
    shares = arriaga.shares_of(deaths), arriaga.shares_of(other_deaths)
    assert arriaga.by_cause(first, second, *shares).sum(axis=0) == pytest.approx(by_age, abs=1e-7)
    broad = (arriaga.regrouped(x, AGES[::2]) for x in (first, second))
    assert arriaga.effects(*broad).sum(axis=0) == pytest.approx(
        by_age[::2] + by_age[1::2], abs=1e-7
    )


def test_causes_that_trade_places_offset_each_other_where_the_rates_tie():
    rates = np.array([0.02, 0.002, 0.001, 0.004, 0.02, 0.1])
    table, half = from_rates(rates), np.full((2, 6), 0.5)
    traded = half.copy()
    traded[:, 3] = 0.49, 0.51
    parts = arriaga.by_cause(table, table, half, traded)
    alone = from_rates(rates * (1 - 0.01 * (AGES == 20))).ex[0] - table.ex[0]
    assert parts.sum(axis=1) == pytest.approx([alone, -alone], rel=0.03)


def test_known_hazards_are_recovered(tmp_path):
    found = figures(study(tmp_path, BY_CAUSE, "symmetric = true"))
    for cause, truth in true_contributions(BEFORE, AFTER).items():
        rest = {name: force for name, force in AFTER.items() if name != cause}
        assert found[cause, "male", "contribution", None] == pytest.approx(truth, abs=0.02)
        assert found[cause, "female", "contribution", None] == pytest.approx(0, abs=1e-9)
        gain = found.get((cause, "male", "second_gain", 0))
        assert gain == (
            None if cause == "crónicas" else pytest.approx(e0(rest) - e0(AFTER), abs=0.01)
        )
    assert ("", "female", "contribution_percent", 0) not in found


def test_symmetric_contributions_only_change_sign_with_the_order(tmp_path):
    back = '[estimate.y]\nlike = "x"\nfirst = "t2"\nsecond = "t1"\n'
    back += 'first_causes = "c2"\nsecond_causes = "c1"\n'
    folder = study(tmp_path, BY_CAUSE, "symmetric = true", "ages = [0, 15, 60]", more=back)
    there, again = figures(folder), figures(folder, "y")
    keys = [key for key in there if key[2].endswith(("contribution", "effect"))]
    assert {key[3] for key in keys} == {None, 0, 15, 60}
    assert [again[key] for key in keys] == pytest.approx([-there[key] for key in keys])


def test_between_the_sexes_women_are_set_against_men(tmp_path):
    found = figures(study(tmp_path, 'first_causes = "c1"', "symmetric = true"))
    assert {key[1] for key in found} == {"both"}
    # Averaging the two ends is not quite following the line between them, over a wide gap.
    for cause, truth in true_contributions(BEFORE, WOMEN).items():
        assert found[cause, "both", "contribution", None] == pytest.approx(truth, abs=0.03)


def test_single_years_add_up_to_the_groups_that_they_were_opened_from(tmp_path):
    more = '[estimate.u]\nmethod = "complete-life-table"\nlife_table = "t1"\n'
    more += '[estimate.y]\nmethod = "decomposition"\nfirst = "u"\n'
    more += '[estimate.z]\nlike = "y"\nfirst_causes = "c1"\n'
    folder = study(tmp_path, more=more)
    abridged, single, by_cause = (figures(folder, name) for name in "xyz")
    assert ("", "both", "contribution", 22) in single.keys() - by_cause.keys()
    for key in (key for key in abridged if key[2] == "stage_contribution"):
        assert single[key] == pytest.approx(abridged[key], abs=0.03)
        assert by_cause[key] == pytest.approx(single[key])


def test_a_yearly_relative_change_compounds_to_the_whole(tmp_path):
    found = figures(study(tmp_path, 'second = "t2"', "years = 10", "temporary_ages = [0, 15]"))
    first, second = (found[x, "male", "temporary_ex", 0] for x in ("first", "second"))
    left = (15 - first) * (1 - found["", "male", "annual_relative_change", 0]) ** 10
    assert 15 - left == pytest.approx(second)
    assert first < second < 15


def test_resampling_draws_the_causes(tmp_path):
    more = '[estimate.r]\nmethod = "resampling"\ntarget = "x"\ndraws = 40\n'
    folder = study(tmp_path, 'first_causes = "c1"', more=more)
    found = {key[2]: value for key, value in figures(folder, "r").items()}
    assert found["contribution_lower"] < e0(WOMEN) - e0(BEFORE) < found["contribution_upper"]
    table = DeathsByCause.read(Reader(DataFile("c1.csv", TABLES["c1"].encode())))
    counts, drawn = table.counts["male"], table.drawn(Drawing(np.random.RandomState(1), 1))
    assert 0 < np.abs(drawn.counts["male"] - counts).sum() < 3 * np.sqrt(counts).sum()


@pytest.mark.parametrize(
    ("keys", "tables", "told"),
    [
        ('second = "t2"\nages = [0, 3]', {}, "begins at 3"),
        ('second = "t2"\nages = [5, 10]', {}, "do not begin at birth"),
        ("temporary_ages = [0, 120]", {}, "begins at 120"),
        ('second = "t2"\nsecond_causes = "c2"', {}, "Add the key first_causes"),
        ('second = "t2"\nyears = 0', {}, "years"),
        ("years = 10", {}, "not used between the sexes"),
        (BY_CAUSE, {"c2": TABLES["c2"].replace("violencia", "homicidios")}, 'has "violencia"'),
        (BY_CAUSE, {"c2": "edad,causa,hombres\n0+,a,5\n0+,b,4\n"}, "two age groups"),
        (BY_CAUSE, {"c2": register(2, hombres=AFTER)["c2"]}, "no figures for females"),
        ("", register(1, hombres=BEFORE), "a table for each sex"),
        ('second = "t2"', register(1, hombres=BEFORE) | register(2, mujeres=WOMEN), "no sex in"),
    ],
)
def test_what_cannot_be_decomposed_is_refused(tmp_path, keys, tables, told):
    assert told in study(tmp_path, keys, **tables).error()


def test_slips_that_would_give_plausible_figures_are_warned_of(tmp_path):
    rows = TABLES["c1"].splitlines(keepends=True)
    partial = "".join(x for x in rows if not x.startswith(("5-9,", "75-79,", "80-84,")))
    folder = study(tmp_path, BY_CAUSE, "years = 10", c1=partial, c2=TABLES["c2"].upper())
    assert "10 years apart, but their data bear no date" in folder.warnings()
    folder.edit('"d1.csv"', '"d1.csv"\nperiod = 2010').edit('"d2.csv"', '"d2.csv"\nperiod = 2000')
    warnings = folder.warnings()
    assert "Check that first_causes is of the same years" in warnings
    assert "no deaths by cause at ages 5-9, 75-79 and 80-84" in warnings
    assert "their data give -10.0" in warnings
    assert "second_causes" not in warnings


def test_tables_of_two_places_are_not_reviewed_as_rivals(tmp_path):
    folder = study(tmp_path, 'second = "t2"', **register(2, hombres=hazards(0.3), mujeres=WOMEN))
    assert "rival-tables" not in set(folder.estimate().findings()["check"])
    assert "rival-tables" in set(folder.edit('second = "t2"', "").estimate().findings()["check"])


def test_a_heavy_open_group_is_warned_of(tmp_path):
    folder = study(tmp_path, 'first_causes = "c1"')
    assert "x:" not in folder.warnings()
    warnings = folder.edit('first = "t1"', 'first = "t1"\nages = [0, 5]').warnings()
    assert "5 and over gives more than a third" in warnings
    old = TABLES["c1"].replace("95+,violencia,0,0", "95+,violencia,2000,0")
    (folder.path / "c1.csv").write_text(old, encoding="utf-8")
    assert 'and "crónicas" is overstated' in folder.edit("ages = [0, 5]", "").warnings()


def test_an_instant_gives_no_annual_change(tmp_path):
    assert "0.1 or more" in study(tmp_path, 'second = "t2"', "years = 1e-320").error()


@pytest.mark.parametrize(("axis", "whole", "decimals"), [(0, 100, 0), (0, 1, 3), (1, 100, 1)])
def test_shares_by_cause_are_refused(tmp_path, axis, whole, decimals):
    head, *rows = csv.reader(TABLES["c1"].splitlines())
    counts = np.array([row[2:] for row in rows], float).reshape(3, -1, 2)
    shares = (whole * counts / counts.sum(axis, keepdims=True)).round(decimals).reshape(-1, 2)
    lines = [head, *([*row[:2], *map(str, own)] for row, own in zip(rows, shares, strict=True))]
    folder = study(tmp_path, BY_CAUSE, c1="\n".join(map(",".join, lines)))
    assert "Give numbers of deaths, not percentages" in folder.error()
