import gzip
import hashlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import reporter
from reporter.demography.projection import bridging_weights
from reporter.demography.rates import pooled_rate
from reporter.study.files import TABLE_LIMIT, read_study
from support.commands import run
from support.outside import PROSPECTS, download, e0, functions, life_table, prospects, series
from support.studies import Folder
from support.synthetic import FEMALE, MALE, Mortality, survivors_table
from support.tables import CASES

STUDY = """[estimate.t]
method = "life-table"
survival = "l"
under_five = "two-groups"
[estimate.c]
method = "projection-comparison"
life_table = "t"
"""


@pytest.fixture
def compare(study):
    def write(options='quoted = "q"', period="2000-2010", keys="", **tables):
        folder = study(f"{STUDY}{options}\n", l=survivors_table(), **tables)
        folder.edit('"2000-2010"', f'"{period}"')
        return folder.edit('"q.csv"\n', f'"q.csv"\n{keys}\n') if keys else folder

    return write


def theirs(results, quantity="ex", age=0, sex="male", variant="q"):
    return results.value("c", quantity, sex=sex, age=age, variant=variant)


def test_an_official_table_is_compared_as_it_is():
    folder = Folder(CASES / "life-table-as-quoted")
    results = folder.estimate()
    for sex, level, dying in (("male", 70.1, 0.019), ("female", 76.2, 0.015)):
        key = {"sex": sex, "variant": "oficial"}
        own = results.value("life-table", "ex", sex=sex, age=0)
        assert results.value("comparison", "ex", age=0, **key) == level
        assert results.value("comparison", "ex_difference", age=0, **key) == own - level
        assert results.value("comparison", "xq0", age=5, **key) == pytest.approx(dying)
    assert "has no date" in folder.warnings()


@pytest.mark.parametrize(
    "ages", [(0, 1, *range(5, 105, 5)), range(101)], ids=["abridged", "single"]
)
@pytest.mark.parametrize("column", ["lx", "qx"])
def test_ratios_by_age_are_those_of_the_two_populations(compare, column, ages):
    other = Mortality(-0.5, 1.1)
    results = compare(q=life_table(column, male=other, ages=ages)).estimate()
    for start, end in ((1, 5), (20, 25), (80, 85)):
        ours, others = (1 - x.survival(end) / x.survival(start) for x in (MALE, other))
        assert theirs(results, "nqx_ratio", start) == pytest.approx(ours / others, rel=0.001)
        assert theirs(results, "nqx_ratio", start, "female") == pytest.approx(1, rel=0.001)


def test_rates_of_single_years_are_pooled_into_the_groups_of_the_table(compare):
    results = compare(q=life_table("mx", ages=range(101))).estimate()
    true = functions(FEMALE)["mx"]
    for row, age in ((0, 0), (1, 1), (13, 60)):
        assert theirs(results, "nMx", age, "female") == pytest.approx(true[row], rel=0.001)


@pytest.mark.parametrize(
    ("period", "years", "middle", "interpolated"),
    [
        ("2004", range(1990, 2020), 2004, False),
        ("2009-2011", range(1990, 2020), 2010, False),
        ("2003", (2000, 2005, 2010), 2003, True),
        ("2001-2008", (2000, 2005, 2010), 2004.5, True),
    ],
)
def test_a_straight_series_gives_its_value_at_the_middle_of_the_period(
    compare, period, years, middle, interpolated
):
    folder = compare(period=period, q=series(years))
    assert theirs(folder.estimate()) == pytest.approx(e0(middle))
    assert ("interpolated" in folder.warnings()) == interpolated


@pytest.mark.parametrize(
    ("labels", "period", "options", "mean"),
    [
        (("2000-2005", "2005-2010"), "2000-2010", "", 65),
        (("2000-2005", "2005-2010"), "2005", "", 65),
        (("2000-2005", "2005-2010"), "2003-2008", "", 66),
        (("2000-2005", "2005-2010"), "2005", "period = { from = 2000, to = 2005 }", 60),
        (("2000-2004", "2005-2009"), "2005", "", 70),
    ],
)
def test_periods_weigh_by_the_time_that_they_share(compare, labels, period, options, mean):
    table = f"periodo,hombres\n{labels[0]},60\n{labels[1]},70\n"
    results = compare(f'quoted = "q"\n{options}', period, q=table).estimate()
    assert theirs(results) == pytest.approx(mean)


@given(st.sets(st.integers(1950, 2050), min_size=2), st.floats(0, 0.99), st.floats(0.01, 1))
def test_weights_are_shares_of_a_whole(years, begins, lasts):
    periods = [(year, year + 1) for year in sorted(years)]
    start = min(years) + begins * (max(years) + 1 - min(years))
    weights = bridging_weights(periods, start, start + lasts * (max(years) + 1 - start))
    assert weights.min() >= 0
    assert weights.sum() == pytest.approx(1)


@given(st.floats(0.0001, 1), st.lists(st.integers(1, 5), min_size=1, max_size=5))
def test_a_constant_rate_pools_to_itself(rate, widths):
    assert pooled_rate(np.array(widths, float), np.full(len(widths), rate)) == pytest.approx(rate)


def test_nothing_is_extrapolated_and_the_advice_works(compare):
    advice = 'where = { anio = "1999" }'
    assert advice in compare(q=series(range(1990, 2000))).error()
    results = compare(keys=advice, q=series(range(1990, 2000))).estimate()
    assert theirs(results) == e0(1999)
    assert theirs(results, "ex_annual_gain") == pytest.approx(theirs(results, "ex_difference") / 6)


def test_one_series_serves_for_the_period_and_for_an_earlier_date(compare):
    options = 'against.now.quoted = "q"\n'
    options += 'against.then = { quoted = "q", period = { from = 1990, to = 1991 } }'
    results = compare(options, q=series(range(1990, 2020))).estimate()
    assert theirs(results, variant="now") == pytest.approx(e0(2005))
    assert theirs(results, variant="then") == e0(1990)
    assert theirs(results, "years_earlier", None, "both", "then") == 15


def test_the_files_of_one_download_are_joined_and_other_tables_stay_apart(compare):
    tables = {"q": download(7).read_text("utf-8"), "r": download(8).read_text("utf-8")}
    folder = compare('quoted = ["q", "r", "s"]', "2022", 'area = "XFA"', **tables, s=series([2022]))
    results = folder.edit('"r.csv"\n', '"r.csv"\narea = "XFA"\n').estimate()
    assert theirs(results, sex="female") == 79.436
    assert theirs(results, "xq0", 1, "both") == pytest.approx(0.0157)
    assert theirs(results, variant="s") == e0(2022)


def test_another_country_and_missing_years_are_warned_of(compare):
    folder = compare(q=prospects(range(2000, 2011)).replace(",2005,61.25", ",2005,"))
    warnings = folder.edit("[report]", '[report]\ncountry = "BOL"').warnings()
    assert 'write area = "BOL"' in warnings
    assert "missing in some of the years" in warnings


LISTED = "edad,estimacion,hombres\n0,Otra,60\n"


@pytest.mark.parametrize(
    ("options", "tables", "said"),
    [
        (
            'against.x.quoted = ["q", "r"]',
            (series([2005]), "anio,hombres\n2005,50\n"),
            "other figures",
        ),
        ('against.x.quoted = ["q", "r"]', (series([2005]), life_table("lx")), "only some have"),
        ('against.x.quoted = "q"', (LISTED,), "names its estimates"),
        ('quoted = ["q", "r"]', (LISTED, LISTED), "in one table"),
        ('against.x = { quoted = "q", kind = "earlier" }', (series([2015]),), "not earlier"),
        ('against.x = { quoted = "q", kind = "earlier" }', (life_table("lx"),), "has no date"),
        ('quoted = "q"\nagainst.x.figures = [{ row = "2005" }]', (series([2005]),), "with quoted"),
        ('against.x.title = "Otra"', (), "Give one of quoted, projection and figures"),
        ('quoted = "q"', ("periodo,hombres\n2000-2010,60\n2005,61\n",), "overlap"),
        ('quoted = "q"', ("edad,ex_hombres\n97,2.1\n98,2.0\n",), "no figure of a sex and age"),
    ],
)
def test_errors(compare, options, tables, said):
    assert said in compare(options, **dict(zip("qr", tables, strict=False))).error()


def test_the_method_lists_its_nested_options():
    told = run("methods", "projection-comparison").stdout
    assert 'against.NAME.kind: default "other"; one of "earlier"' in told
    assert "against.NAME.figures[].period.from: required" in told


def whole_world(places, padding):
    """A download of many places, in which the one of code 7 has the series of `e0`."""
    rows = (
        f'{code},X{code},,"Place, {code}",Medium,{year},{e0(year) + code - 7},{"0" * padding}\n'
        for code in range(places)
        for year in range(2000, 2011)
    )
    return f"{PROSPECTS},LEx,Notes\n{''.join(rows)}".encode()


def test_a_download_over_every_limit_builds_and_verifies(compare, tmp_path):
    folder = compare(keys="area = 7", q="")
    (folder.path / "q.csv").write_bytes(content := whole_world(80, 90_000))
    assert len(content) > 1.5 * TABLE_LIMIT
    built = reporter.build(folder.path, tmp_path / "out")
    assert built.report.stat().st_size < 2_000_000
    assert run("verify", built.report).exit_code == 0
    assert run("extract", built.report, tmp_path / "again").exit_code == 0
    assert hashlib.sha256(content).hexdigest() in (tmp_path / "again/q.csv").read_text()
    assert theirs(reporter.estimate(tmp_path / "again"), sex="both") == pytest.approx(e0(2005))


@pytest.mark.parametrize("pack", [bytes, lambda x: gzip.compress(x, 0)], ids=["plain", "gzip"])
def test_an_extract_has_every_area_of_the_study_and_the_lines_of_the_whole(compare, pack):
    folder = compare('quoted = ["q", "r"]', keys="area = 7", q="", r="")
    folder.edit('"r.csv"', '"./q.csv"\narea = "Place, 9"')
    (file := folder.path / "q.csv").write_bytes(pack(content := whole_world(100, 1000)))
    assert len(read_study(folder.path).files["q.csv"].content) < 30_000
    assert theirs(folder.estimate(), sex="both", variant="r") == pytest.approx(e0(2005) + 2)
    assert "carries only the rows" in folder.warnings()
    file.write_bytes(pack(content.replace(b'9",Medium,2000,62.0', b'9",Medium,2000,620')))
    assert f'line {2 + 9 * 11}, column "LEx"' in folder.error()
    assert "has figures of 100 places" in folder.edit("area = 7", "").error()


def test_the_date_of_a_title_is_told_only_as_it_is_used(compare):
    table = "Tabla de vida 2022\n" + life_table("lx", "ex")
    assert "dated 2022 by its title" in compare(q=table).warnings()
    said = compare(q=table, keys='period = "2010"').warnings()
    assert "of 2010, though it mentions 2022" in said
    assert "by its title" not in said


def test_the_terminal_leaves_the_yearly_values_to_the_results(compare):
    folder = compare(q=series(range(2000, 2011)))
    assert theirs(folder.estimate(), "period_ex", variant="q 2004") == e0(2004)
    assert "q 2004" not in run("estimate", folder.path).stdout
