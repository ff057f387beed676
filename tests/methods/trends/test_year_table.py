"""One year of a series: the method "year-table", and "NAME:YEAR" for short."""

import pytest

from reporter.archive.packing import pack
from reporter.constants import shipped_constants
from reporter.engine.plan import make_plan
from reporter.engine.runner import run_plan
from reporter.methods.registry import METHODS
from reporter.study.files import read_study
from support.reading import prose, prose_faults
from support.through_time import COUNTED, register

YEARS = range(2010, 2016)
CHANGE = '[estimate.change]\nmethod = "decomposition"\nfirst = "t:2010"\nsecond = "t:2015"\n'


@pytest.fixture
def series(study):
    return lambda more="": study(COUNTED + more, **register(YEARS, seed=1))


def headed_by(folder, name):
    return folder.edit("[report]", f'[report]\nheadline = "{name}"')


def test_a_year_has_the_figures_of_its_series_by_either_name(series):
    folder = series('[estimate.y]\nmethod = "year-table"\nseries = "t"\nyear = 2012\n')
    results = headed_by(folder, "t:2012").estimate()
    own = results.value("t", "ex", sex="male", age=0, variant="2012")
    assert [results.value(x, "ex", sex="male", age=0) for x in ("y", "t:2012")] == [own, own]


def test_years_are_inputs_and_head_no_report_unasked(series):
    folder = series(CHANGE)
    results, html = folder.estimate(), folder.html()
    first, last = (results.value("t", "ex", sex="male", age=0, variant=x) for x in ("2010", "2015"))
    difference = results.value("change", "ex_difference", sex="male", age=0)
    assert difference == pytest.approx(last - first)
    assert "cifras principales" not in html
    assert "Tablas de mortalidad empleadas" in html
    assert prose_faults(html) == []


def test_a_headline_year_dates_the_resumen_and_what_is_made_of_it(series):
    opened = '[estimate.c]\nmethod = "complete-life-table"\nlife_table = "t:2013"\n'
    text = prose(headed_by(series(opened), "c").html())
    assert "La esperanza de vida al nacer en País sintético, en 2013, se estima" in text
    assert "en 2000-2010, se estima" not in text


def test_a_year_that_the_series_lacks_is_refused_where_it_is_written(series):
    folder = series(CHANGE.replace("2015", "2019"))
    error = folder.error()
    assert f"line {folder.line_of('t:2019')}" in error
    assert 'estimate.change.second: "t" has no table for 2019' in error
    assert "from 2010 to 2015" in error


def test_only_a_series_has_years(series):
    error = headed_by(series('[estimate.m]\nmethod = "model-table"\nlevel = 9\n'), "m:2010").error()
    assert 'report.headline: "m" does not give what this option takes' in error


def test_the_archive_has_the_recipe_of_each_year_named(series):
    plan = make_plan(read_study(series(CHANGE).path), METHODS, shipped_constants())
    recipe = pack(run_plan(plan)).manifest.estimates["t:2010"]
    assert (recipe.method, recipe.options["year"]) == ("year-table", "2010")
