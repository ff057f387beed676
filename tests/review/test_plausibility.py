"""The review, on populations whose mortality is known and on the usual slips made with them."""

import csv
import io

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reporter.constants import shipped_constants, united_nations
from reporter.demography.types import Span
from reporter.engine.dates import span_in
from reporter.review.checks.human_range import ADULT_ON_CHILD
from reporter.review.checks.united_nations import yardstick_years
from reporter.review.plausibility import CHECKS, review
from support.branches import estimated
from support.commands import run
from support.inquiry import Inquiry
from support.prose_cases import Case
from support.prose_cases.register import REGISTERED, TRUSSELL
from support.prose_cases.uncertainty import CHAIN
from support.reading import plain, prose
from support.registers import register_tables
from support.studies import ROOT, SHIPPED, groups, table
from support.synthetic import FEMALE, MALE, Mortality, census_table

SOUND = register_tables()
MODERN = {"male": Mortality(-1.1, 1.2), "female": Mortality(-1.35, 1.15), "growth": 0.015}
UN_AGES = ["0", "1-4", *groups(5, 100)]
CLOSED = 'closing = "coale-demeny"'


def found(estimates, tables, severity="grave", **case):
    findings = review(estimated(Case("", estimates, tables, **case))).findings
    return {x.check.name for x in findings if x.doubt.severity == severity}


def changed(text, change):
    """Apply a change to the columns of a table: an array with a row for each."""
    head, *rows = csv.reader(io.StringIO(text))
    columns = change(np.array([row[1:] for row in rows], dtype=float).T.copy())
    return table([row[0] for row in rows], **dict(zip(head[1:], columns, strict=True)))


def un_register(code, year):
    """Return the UN's rates as the deaths of a stationary population."""
    sheet, people, deaths = shipped_constants().coefficients("wpp-2024-rates"), {}, {}
    for sex, name in (("male", "hombres"), ("female", "mujeres")):
        (row,) = sheet.where(code=code, year=str(year), sex=sex).rows
        people[name] = 1e6 * united_nations.life_table(shipped_constants(), code, year, sex).nLx + 1
        deaths[name] = people[name] * [float(x) for x in list(row.values())[4:]]
    return {"p": table(UN_AGES, **people), "d": table(UN_AGES, **deaths)}


@given(st.floats(-1.2, 0), st.floats(0.9, 1.2), st.floats(0.05, 0.25), st.floats(0, 0.03))
def test_a_true_register_is_never_grave(alpha, beta, advantage, growth):
    truth = {"male": Mortality(alpha, beta), "female": Mortality(alpha - advantage, beta)}
    assert found(REGISTERED, register_tables(**truth, growth=growth)) == set()


def test_of_the_uns_140_tables_at_most_3_are_grave():
    countries, years = united_nations.countries(shipped_constants()), range(1950, 2011, 10)
    grave = [
        (code, year)
        for code in countries
        for year in years
        if found(
            REGISTERED,
            un_register(code, year),
            report=f'country = "{code}"',
            edits=[("2000-2010", str(year))],
        )
    ]
    assert len(countries) * len(years) == 140
    assert len(grave) <= 3, grave


def test_the_uns_tables_are_those_of_its_rates_run_as_a_register():
    results = estimated(Case("", REGISTERED, un_register("ARG", 2010))).estimates["t"].result
    for sex in ("male", "female", "both"):
        shipped = united_nations.life_table(shipped_constants(), "ARG", 2010, sex)
        assert shipped.ex == pytest.approx(results.tables[sex].ex)


@pytest.mark.parametrize("sex", ADULT_ON_CHILD)
def test_the_usual_adult_mortality_is_the_line_through_the_uns_tables(sex):
    constants = shipped_constants()
    tables = [
        united_nations.life_table(constants, code, year, sex)
        for code in united_nations.countries(constants)
        for year in range(1950, 2011, 10)
    ]
    x, y = np.log(-np.log1p(-np.array([[t.dying(0, 5), t.dying(15, 60)] for t in tables]).T))
    assert np.polyfit(x, y, 1)[::-1] == pytest.approx(ADULT_ON_CHILD[sex], abs=0.0005)


def swapped(columns):
    return columns[::-1]


def scaled(factor, rows=slice(None), sex=slice(None)):
    def change(columns):
        columns[sex, rows] *= factor
        return columns

    return change


@pytest.mark.parametrize(
    ("people", "deaths", "check", "severity"),
    [
        (swapped, swapped, "sexes-exchanged", "grave"),
        (swapped, None, "sexes-exchanged", "grave"),
        (None, scaled(3), "years-of-deaths", "grave"),
        (None, scaled(0.1), "life-expectancy", "grave"),
        (None, scaled(0.001), "thousands", "grave"),
        (scaled(0.001), scaled(0.001), "small-numbers", "grave"),
        (None, scaled(0.25, slice(13, None)), "old-age", "grave"),
        (None, scaled(0.3, slice(16, 17)), "falling-rates", "caution"),
        (None, scaled(0.02, slice(0, 2)), "child-adult", "grave"),
        (None, scaled(0.05, slice(0, 2)), "childhood-level", "caution"),
        (None, scaled(0, slice(0, 2)), "childhood-level", "grave"),
        (None, scaled(0, slice(0, 1)), "childhood-level", "grave"),
        (None, swapped, "sexes-exchanged", "grave"),
        (scaled(0.1, slice(9, 10), 0), None, "age-curve", "grave"),
        (None, scaled(0.1, slice(12, 13), 1), "age-curve", "grave"),
        (None, scaled(4, slice(7, 8)), "age-curve", "caution"),
        (None, scaled(6, slice(4, 13), 0), "sex-gap", "grave"),
    ],
)
def test_a_slip_is_found(people, deaths, check, severity):
    tables = register_tables(size=0.5, **MODERN)
    assert found(REGISTERED, tables) | found(REGISTERED, tables, "caution") == set()
    tables = {
        x: changed(tables[x], y) if y else tables[x] for x, y in (("p", people), ("d", deaths))
    }
    assert check in found(REGISTERED, tables, severity)


@pytest.mark.parametrize(
    ("completeness", "severity"),
    [(1.09, "caution"), (0.7, "caution"), (0.5, "grave"), (1.4, "grave")],
)
def test_a_completeness_far_from_1(completeness, severity):
    tables = register_tables(registered=completeness)
    assert "completeness" in found(f"{REGISTERED}completeness = {completeness}", tables, severity)


def test_a_completeness_over_1_says_that_deaths_were_reduced(study):
    messages = study(REGISTERED + "completeness = 1.25", **SOUND).estimate().findings()["message"]
    assert any("the registered deaths were reduced by 20.0 per cent" in x for x in messages)


def test_a_second_census_that_misses_people_is_grave():
    tables = {"a": census_table(), "b": census_table(10, open_age=85)}
    assert found(CHAIN, tables) == set()
    assert "childhood-moved" in found(
        CHAIN + CLOSED, tables | {"b": changed(tables["b"], scaled(0.85))}
    )


def test_a_fit_that_moves_e0_is_a_caution():
    censuses = {"a": census_table(), "b": census_table(10, open_age=85)}
    assert "fit-moved" not in found(CHAIN + CLOSED, censuses, "caution")
    adopted = CHAIN.replace("exclude = [0]", "adopted = { alpha = -0.2, beta = 1 }")
    assert "fit-moved" in found(adopted + CLOSED, censuses, "caution")


def test_cohorts_that_grow_between_censuses_are_grave():
    mortara = CHAIN.partition("[estimate.fit]")[0] + (
        '[estimate.m]\nmethod = "model-table"\nlevel = 14\n'
        '[estimate.t]\nmethod = "mortara"\nobserved = "s"\nchildhood = "m"\nlevel = 14'
    )
    second = changed(census_table(10, open_age=85), scaled(1.12))
    assert "survival-ratios" in found(mortara, {"a": census_table(), "b": second})


def test_rival_estimates_of_the_same_study():
    rivals = (
        f'{TRUSSELL}{REGISTERED}completeness = 0.62\n[estimate.u]\nlike = "t"\ncompleteness = 1'
    )
    tables = register_tables(registered=0.62) | {"children": Inquiry().children()}
    cautions = found(rivals, tables, "caution", keys={"children": "date = 2005"})
    assert {"rival-tables", "rival-childhood"} <= cautions


def test_mothers_counted_for_women():
    def mothers_only(columns):
        columns[0] = np.minimum(columns[0], (columns[1] + columns[3]) / np.linspace(1.05, 4, 7))
        return columns

    children = {"children": changed(Inquiry().children(), mothers_only)}
    brass = '[estimate.c]\nmethod = "child-mortality"\nchildren = "children"'
    assert "mothers-only" in found(brass, children)


@pytest.mark.parametrize(("country", "grave"), [("HTI", set()), ("CRI", {"united-nations"})])
def test_ten_years_from_the_uns_figures_is_grave(country, grave):
    tables = register_tables(male=MALE, female=FEMALE)
    assert found(REGISTERED, tables, report=f'country = "{country}"') == grave


@pytest.mark.parametrize(
    ("period", "years"),
    [
        ("1961-1971", [1960, 1970]),
        ("1976", [1970, 1980]),
        ("2007-2017", [2010, 2030]),
        ("2019-2021", [2010, 2020]),
        ("trienio 2009/11", [2000, 2010]),
        ("1950-1970", [1950, 1960, 1970]),
        ("1900", []),
    ],
)
def test_the_yardstick_leaves_out_the_pandemic_unless_the_period_holds_it(period, years):
    assert yardstick_years(span_in(period), range(1950, 2051, 10)) == years


def test_a_period_is_read_as_people_write_it():
    assert span_in("De 2009 a 2011") == span_in("2009-11") == Span(2009, 2012)
    assert span_in("el último decenio") is None


@given(st.integers(0, 10_000))
def test_chance_alone_sets_no_town_far_from_its_country(seed):
    # Some 25,000 person-years, in which two or three children die.
    tables, draw = un_register("CHL", 2010), np.random.default_rng(seed).poisson
    town = {
        "p": changed(tables["p"], lambda people: np.ceil(people / 6000)),
        "d": changed(tables["d"], lambda deaths: draw(deaths / 6000).clip([0] * 21 + [1])),
    }
    options = {"report": 'country = "CHL"', "edits": [("2000-2010", "2010")]}
    assert found(REGISTERED, town, **options) & {"united-nations", "age-curve"} == set()


@pytest.mark.parametrize("method", ["preston-bennett", "ogive"])
def test_an_adult_level_alone_is_set_against_the_uns(method):
    estimate = f'[estimate.e]\nmethod = "{method}"\nfirst = "a"\nsecond = "b"\ninterval = 10'
    censuses = {"a": census_table(open_age=85), "b": census_table(10, open_age=85)}
    # The synthetic population has an e10 of 53 to 56 years, like Haiti's and far from Chile's.
    assert found(estimate, censuses, report='country = "CHL"') == {"united-nations"}
    assert found(estimate, censuses, report='country = "HTI"') == set()


@pytest.mark.parametrize(
    ("parity", "dead", "check"),
    [
        (6, [0.1] * 7, "children"),
        (1, [0.01, 0.3] * 3 + [0.01], "children"),
        (1, [0.003] * 7, "united-nations"),
    ],
)
def test_answers_on_children_that_cannot_be(parity, dead, check):
    born = parity * np.array([1000, 8000, 16_000, 22_000, 26_000, 28_000, 29_000], dtype=float)
    children = table(
        groups(15, 50)[:-1],
        mujeres=[10_000] * 7,
        nacidos=born,
        sobrevivientes=born * (1 - np.array(dead)),
    )
    case = {"keys": {"children": "date = 2010"}, "report": 'country = "BOL"'}
    assert check in found(TRUSSELL, {"children": children}, **case)


def test_a_long_period_asks_for_the_years_of_its_deaths(study):
    folder = study(REGISTERED, **SOUND)
    assert "[data.d] was taken as the deaths of one" in folder.warnings()
    assert "deaths of one" not in folder.edit('"d.csv"', '"d.csv"\nyears = 1').warnings()


@pytest.mark.parametrize(
    ("keys", "told"),
    [
        ("years = 3\ndate = 2005.5", None),
        ("years = 3\ndate = 2007", "are of 2004-2006, and were dated in 2007"),
        ("years = 3\ndate = 2009.5", "far from the middle of the time between"),
    ],
)
def test_dates_that_contradict_one_another(keys, told):
    head, *rows = SOUND["d"].splitlines()
    deaths = "\n".join([f"anio,{head}", *(f"{x},{row}" for x in range(2003, 2008) for row in rows)])
    case = Case(
        "",
        REGISTERED + 'second = "q"',
        {"p": SOUND["p"], "q": SOUND["p"], "d": deaths},
        {
            "p": "date = 2000.5",
            "q": "date = 2010.5",
            "d": f"where.anio = [2004, 2005, 2006]\n{keys}",
        },
    )
    said = [
        x.doubt.facts.text() for x in review(estimated(case)).findings if x.check.name == "dates"
    ]
    assert told in " ".join(said) if told else said == []


def test_an_answer_cannot_cite_a_figure(study):
    answer = '[review.sex-gap]\nreason = "Son [cifra:t,,male,ex,0] años."'
    assert "a reason is plain text" in study(REGISTERED + answer, **SOUND).error()


def test_a_country_without_figures_is_told(study):
    folder = study(REGISTERED, **SOUND).edit("[report]", '[report]\ncountry = "esp"')
    assert 'figures for "ESP" are not shipped' in folder.warnings()
    assert "ISO 3166" in folder.edit('"esp"', '"Perú"').error()


@pytest.fixture
def absurd(study):
    return study(REGISTERED, **register_tables(registered=0.12))


def test_the_commands_tell_findings_first_and_fail_only_when_asked(absurd, tmp_path):
    build = ("build", absurd.path, "--format", "html", "--out", tmp_path)
    told = run("estimate", absurd.path)
    assert (told.exit_code, told.stderr[:7]) == (0, "GRAVE [")
    assert [run(*x).exit_code for x in (build, (*build, "--strict"), ("review", absurd.path))] == [
        0,
        1,
        1,
    ]
    rows = list(csv.DictReader(io.StringIO(run("review", absurd.path, "--csv").stdout)))
    assert list(rows[0]) == ["estimate", "sex", "check", "severity", "message"]
    frame = absurd.estimate().findings()
    assert rows == frame.drop(columns="answered").to_dict("records")


def test_no_text_of_an_author_removes_or_precedes_the_reservation(absurd):
    (absurd.path / "a.md").write_text("Son 80 años.", encoding="utf-8")
    texts = '[text.summary]\ninstead = "a.md"\n[text.assumptions]\ninstead = "a.md"\n'
    html = absurd.edit("[estimate.t]", texts + "[estimate.t]").html()
    assert "INFORME PROVISIONAL" in html.partition("</header>")[0]
    assert prose(html).startswith("Este informe es provisional.")
    assert "Reparo grave: una esperanza de vida ajena" in prose(html)


def test_an_answer_lifts_the_mark_and_is_printed_with_its_finding(absurd):
    frame = absurd.estimate().findings()
    checks = dict.fromkeys(frame[frame["severity"] == "grave"]["check"])
    answers = "".join(f'[review.{x}]\nreason = "Es <un> ejercicio"\n' for x in checks)
    html = absurd.edit("[estimate.t]", answers + "[estimate.t]").html()
    assert "provisional" not in plain(html).lower()
    assert "Respuesta del analista: Es <un> ejercicio." in prose(html)
    assert run("review", absurd.path).exit_code == 0


def test_an_answer_needs_a_check_and_a_finding(study):
    folder = study(REGISTERED + '[review.old-ages]\nreason = "Sí."', **SOUND)
    assert 'Did you mean "old-age"?' in folder.error()
    assert "answers no finding" in folder.edit("old-ages", "old-age").warnings()


@pytest.mark.parametrize("folder", SHIPPED, ids=lambda folder: folder.name)
def test_no_shipped_study_is_provisional(published, folder):
    frame = published(folder).results.findings()
    assert frame[(frame["severity"] == "grave") & ~frame["answered"]].empty


def test_every_check_is_in_the_manual():
    manual = (ROOT / "docs/review.md").read_text(encoding="utf-8")
    assert [name for name in CHECKS if f"| `{name}` |" not in manual] == []
