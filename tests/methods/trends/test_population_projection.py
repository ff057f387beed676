"""The method "population-projection", on identities and on the usual slips."""

import numpy as np
import pytest

from reporter.constants import shipped_constants
from reporter.document.compose import compose
from reporter.engine.plan import make_plan
from reporter.engine.runner import run_plan
from reporter.methods.registry import METHODS
from reporter.series.splitting import Splitter
from reporter.series.tasks import AreaTask, run_area
from reporter.study.files import read_study
from support.commands import run
from support.projections import (
    COMPONENTS,
    FIVES,
    PATTERN,
    PEOPLE,
    PROJECTION,
    RATES,
    falling,
    fertility,
    migration,
    population,
    walking,
)
from support.studies import groups, table

ONE_TABLE = 'mortality = "t:2019"\n'
TO_2030 = f"{ONE_TABLE}to = 2030\n"
MOVING = f'{TO_2030}migration = "i"\n'
PERIODS = ["2020-2025", "2025-2030"]


@pytest.fixture
def projected(study):
    def make(keys, date=2020.0, **tables):
        usual = {"r": walking(falling([2010, 2019])), "b": population(), "f": fertility()}
        folder = study(f"{RATES}{COMPONENTS}{keys}", **usual | tables)
        for name, when in {"b": date, "x": 2022.5}.items():
            if when and name in usual | tables:
                folder.edit(f'file = "{name}.csv"', f'file = "{name}.csv"\ndate = {when}')
        return folder

    return make


def figure(results, quantity, variant, sex="both", age=None):
    return results.value("c", quantity, sex=sex, age=age, variant=str(variant))


def test_the_recorded_components_balance_and_spans_are_shared_among_steps(projected):
    keys = f'mortality = "m"\nto = 2029\nmigration = "i"\n{PROJECTION}model = "e0-path"\nto = 2030'
    results = projected(keys, i=migration(["2018-2028"], -0.02)).estimate()
    for step, share in zip(PERIODS, (0.5, 0.3), strict=True):
        for sex in ("male", "female", "both"):
            born, dead, moved = (
                figure(results, x, step, sex) for x in ("births", "deaths", "net_migration")
            )
            before, after = (figure(results, "population", x, sex) for x in step.split("-"))
            assert after == pytest.approx(before + born - dead + moved, rel=1e-9)
        assert moved == pytest.approx(-0.02 * share * 2 * PEOPLE.sum())
    yearly = [
        results.value("m", "ex", sex="male", age=0, variant=str(x)) for x in range(2020, 2025)
    ]
    assert figure(results, "ex", PERIODS[0], "male", 0) == pytest.approx(np.mean(yearly))
    assert "migration do not cover the whole of 2025-2030" in "".join(results.warnings())


def test_migration_may_end_early_only_in_an_empty_group(projected):
    rows = "periodo,edad,hombres,mujeres\n2020-2030,0-4,10,-4\n2020-2030,5+,0,0\n"
    assert figure(projected(MOVING, i=rows).estimate(), "net_migration", PERIODS[0]) == 3
    assert "no age group begins at 10" in projected(MOVING, i=rows.replace("+,0", "+,1")).error()


def test_a_pattern_on_any_scale_with_its_total_is_the_rates(projected):
    pattern = table(groups(15, 50)[:-1], tasa=100 * PATTERN)
    totals = "periodo,tgf\n2020-2030,2.4\n"
    scaled = projected(f'{TO_2030}total_fertility = "g"', f=pattern, g=totals).estimate()
    plain = projected(TO_2030).estimate()
    assert figure(scaled, "population", 2030) == pytest.approx(figure(plain, "population", 2030))
    assert scaled.warnings() == plain.warnings()


def test_a_table_is_compared_at_its_own_date_and_open_age(projected):
    counts = np.append(PEOPLE[:14], PEOPLE[14:].sum())
    results = projected(
        f'{TO_2030}compare = ["x"]', x=population(counts, ages=groups(0, 70))
    ).estimate()
    ends = [
        figure(results, "population", year, "male", age)
        for year in (2020, 2025)
        for age in range(70, 90, 5)
    ]
    assert figure(results, "ratio", "x", "male", 70) == pytest.approx(counts[-1] / (sum(ends) / 2))


def test_a_moved_census_is_a_base_with_its_new_date(projected):
    smoothed = '[estimate.s]\nmethod = "age-smoothing"\npopulation = "b"\nsmoothing = "none"\n'
    folder = projected(f"{TO_2030}{smoothed}date = 2021.5\ngrowth_rate = 0.01")
    results = folder.edit('population = "b"', 'population = "s"').estimate()
    assert figure(results, "population", 2021) == pytest.approx(2 * PEOPLE.sum() * np.exp(0.015))


@pytest.mark.parametrize(
    ("keys", "tables", "said"),
    [
        (TO_2030, {"date": None}, "data.b.date: the projection needs the date"),
        (TO_2030, {"b": population(sexes=["mujeres"])}, "no figures for males"),
        (TO_2030, {"b": population(PEOPLE[:13], ages=groups(0, 60))}, "begins at age 60"),
        (TO_2030, {"b": population(0 * PEOPLE)}, "nobody aged 15 to 64"),
        ('mortality = "t"\nto = 2030', {}, "under four years of the step from 2020.00"),
        (f"{ONE_TABLE}to = 2020", {}, "Write a year from 2021 to 2120"),
        (TO_2030, {"f": fertility(2400)}, "f.csv, line 4"),
        (TO_2030, {"f": fertility(-2)}, "negative"),
        (TO_2030, {"f": "edad,tasa\n15-24,0.1\n25-29,0.1\n"}, "15-24 is not a group"),
        (MOVING, {"i": migration(PERIODS, -3)}, "in 2020-2025, more people leave"),
        (f'{TO_2030}migration_timing = "end"', {}, "there is no migration"),
        (f'{ONE_TABLE}to = 2015\ncompare = ["x"]', {"date": 2010.0, "x": population()}, "outside"),
    ],
)
def test_what_cannot_be_projected_is_refused(projected, keys, tables, said):
    assert said in projected(keys, **tables).error()


@pytest.mark.parametrize(
    ("keys", "tables", "found"),
    [
        (MOVING, {"i": migration(PERIODS)}, None),
        (TO_2030, {"f": fertility(0.24)}, ("projected-fertility", "grave")),
        (TO_2030, {"f": fertility(5)}, ("projected-fertility", "caution")),
        (MOVING, {"i": migration(PERIODS, 10)}, ("projected-migration", "grave")),
        (MOVING, {"i": migration(PERIODS, 1e-5)}, ("projected-migration", "caution")),
        (
            f'{TO_2030}compare = ["x"]',
            {"x": population(PEOPLE / 1000)},
            ("projected-population", "grave"),
        ),
    ],
    ids=["sound", "a tenth", "shares as rates", "base in thousands", "in thousands", "other units"],
)
def test_the_review_finds_wrong_units(projected, keys, tables, found):
    findings = projected(keys, **tables).estimate().findings().query("estimate == 'c'")
    pairs = set(zip(findings["check"], findings["severity"], strict=True))
    assert found in pairs if found else not pairs


def test_a_century_prints_a_few_dates_and_the_workbook_has_them_all(projected):
    folder = projected(f"{ONE_TABLE}to = 2120")
    rows = (
        compose(run_plan(make_plan(read_study(folder.path), METHODS, shipped_constants())))
        .sheets[-1]
        .rows
    )
    assert len(rows) == 21 * len(FIVES)
    assert rows[0][2] == pytest.approx(PEOPLE[0])
    printed = run("estimate", folder.path).stdout
    assert ("2120" in printed, "2115 " in printed, "share_65" in printed) == (True, False, True)


def test_each_area_of_a_series_has_its_own_base(projected):
    areas = {"Norte": population(), "Sur": population(2 * PEOPLE)}
    rows = (f"{name},{row}\n" for name, own in areas.items() for row in own.split()[1:])
    folder = projected(
        f'{TO_2030}[series]\ncolumn = "zona"', b="zona,edad,hombres,mujeres\n" + "".join(rows)
    )
    files = Splitter(read_study(folder.path)).study_of("Sur", reports=False)
    results, _summary = run_area(AreaTask("Sur", "sur", files, reports=False))
    assert results["results.csv"].decode() == projected(TO_2030, b=areas["Sur"]).estimate().to_csv()


def test_figures_that_reach_the_last_year_serve_for_a_step_that_passes_it(projected):
    keys = f'mortality = "m"\nto = 2030\n{PROJECTION}model = "e0-path"\nto = 2030'
    folder = projected(keys, date=2023.5)
    results = folder.estimate()
    yearly = [
        results.value("m", "ex", sex="male", age=0, variant=str(x)) for x in (2028, 2029, 2030)
    ]
    expected = np.average(yearly, weights=[0.5, 1, 1])
    assert figure(results, "ex", "2028-2033", "male", 0) == pytest.approx(expected)
    assert "those of its first 2.5 years stand for all five" in "".join(results.warnings())

    folder.edit('"m"\nto = 2030', '"m"\nto = 2040')
    assert "Extend them to 2040, or write to = 2028 in this estimate" in folder.error()
    assert figure(folder.edit("to = 2040", "to = 2028").estimate(), "population", 2028) > 0
