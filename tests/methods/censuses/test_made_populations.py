"""A population that an estimate made, wherever a table of population can stand."""

import pkgutil
import tomllib
from dataclasses import replace
from importlib import import_module
from typing import get_args

import openpyxl
import pytest
import tomli_w
from pydantic import AfterValidator, BaseModel

import reporter
from reporter.document.compose import compose
from reporter.engine.inputs import takes
from reporter.methods.registry import METHODS
from reporter.review.plausibility import review
from reporter.series.splitting import Splitter
from reporter.study.files import read_study
from reporter.study.tables import Population
from support import prose_cases
from support.branches import as_text, estimated, paragraphs_of
from support.prose_cases import Case
from support.reading import prose_faults
from support.registers import ABRIDGED, register_tables
from support.studies import groups, table
from support.synthetic import FEMALE, MALE, census_table, deaths_table

CASES = [
    case
    for module in pkgutil.iter_modules(prose_cases.__path__)
    for case in import_module(f"support.prose_cases.{module.name}").cases()
]
MADE = '[estimate.m]\nmethod = "age-smoothing"\npopulation = "p"\nsmoothing = "none"\n'
TABLE = '[estimate.t]\nmethod = "registered-deaths"\npopulation = "m"\ndeaths = "d"\n'
BALANCE = '[estimate.c]\nmethod = "growth-balance"\npopulation = "p"\ndeaths = "d"\n'
TWO = '[estimate.c]\nmethod = "death-completeness"\nfirst = "p"\nsecond = "q"\ndeaths = "d"\n'
APPLIED = f'{TABLE}completeness = "c"\ncorrect_from = 0\n'
DATES = {"p": "date = 2000", "q": "date = 2010", "d": "date = 2005\nyears = 1"}


def takes_population(hint):
    if isinstance(hint, AfterValidator):
        return (
            hint.func.__qualname__.startswith(takes.__name__) and hint.func("").kind is Population
        )
    if isinstance(hint, type) and issubclass(hint, BaseModel):
        return any(map(is_population, hint.model_fields.values()))
    return any(map(takes_population, get_args(hint)))


def is_population(field):
    return any(map(takes_population, [field.annotation, *field.metadata]))


OPTIONS = [
    (method.name, key)
    for method in METHODS.values()
    for key, field in method.options.model_fields.items()
    if is_population(field)
]


def using(method, key):
    """Yield the prose cases that have an option, the shortest first, with its estimate."""
    cases = (case for case in CASES if f'"{method}"' in case.estimates)
    for case in sorted(cases, key=lambda case: case.estimates.count("[estimate.")):
        study = tomllib.loads(case.contents["study.toml"].decode())
        for name, keys in study["estimate"].items():
            if keys.get("method") == method and key in keys:
                yield case, study, name


def test_the_search_finds_plain_optional_and_listed_options():
    known = {("ogive", "first"), ("registered-deaths", "second"), ("mortality-trend", "censuses")}
    assert known <= set(OPTIONS)


@pytest.mark.parametrize(("method", "key"), OPTIONS)
def test_every_option_that_takes_a_population_takes_a_made_one(method, key):
    found = next(using(method, key), None)
    assert found, f"add a prose case in which {method} has {key}"
    case, study, name = found
    before, given = estimated(case), study["estimate"][name][key]
    for census in given if isinstance(given, list) else [given]:
        copy = {"method": "age-smoothing", "population": census, "smoothing": "none"}
        if census in study["data"] and 2 in before.plan.table(census, Population).rows:
            copy["single_years"] = "keep"
        study["estimate"][f"made-{census}"] = copy
    made = [f"made-{x}" for x in given] if isinstance(given, list) else f"made-{given}"
    study["estimate"][name][key] = made
    after = estimated(replace(case, files={**case.files, "study.toml": tomli_w.dumps(study)}))

    figures = {  # A population that is only compared gives its name to a variant.
        key._replace(variant=key.variant.removeprefix("made-")): value
        for key, value in after.estimates[name].figures
    }
    assert figures == pytest.approx(dict(before.estimates[name].figures))
    checks = ({(x.check.name, x.doubt.sex) for x in review(y).findings} for y in (before, after))
    assert next(checks) == next(checks)
    document = compose(after)
    assert prose_faults(paragraphs_of(document)) == []
    assert "made-" not in as_text(document).rpartition("# Anexo")[0]


def registers(registered=0.8, first_coverage=1.0):
    """Censuses of 2000 and 2010, and the deaths of 2005."""
    limits = [0, 1, *range(5, 90, 5)]
    censuses = {
        name: table(
            ABRIDGED,
            hombres=[coverage * x for x in MALE.census(limits, year)],
            mujeres=[coverage * x for x in FEMALE.census(limits, year)],
        )
        for name, year, coverage in (("p", 0, first_coverage), ("q", 10, 1))
    }
    return censuses | {"d": deaths_table(5, 85, registered)}


def outcome(estimates, tables=None, **keys):
    text = estimates + 'childhood = "child"\n[estimate.child]\nmethod = "model-table"\nlevel = 15\n'
    return estimated(Case("", text, tables or registers(), DATES | keys))


def findings(*given, **keys):
    return {x.check.name: x.doubt.severity for x in review(outcome(*given, **keys)).findings}


@pytest.mark.parametrize(
    ("completeness", "move"),
    [
        (BALANCE, ""),
        (BALANCE, "date = 2005\ngrowth_rate = 0.025\n"),
        (TWO, "date = 2005\ngrowth_rate = 0.025\n"),
        (TWO, 'date = 2005\nother_census = "q"\n'),
    ],
)
def test_a_completeness_follows_its_census_to_the_made_population(completeness, move):
    own = '[estimate.own]\nlike = "t"\npopulation = "p"\n' + 'second = "q"\n' * (
        completeness == TWO
    )
    found = outcome(completeness + own + MADE + move + APPLIED, registers(first_coverage=0.9))
    made, counted = (found.estimates[x].result.tables["female"].ex[0] for x in ("t", "own"))
    assert made == pytest.approx(counted, abs=0.05)


def test_a_completeness_of_another_population_is_grave():
    corrected = f"{MADE}omission = 0.05\n"
    on_made = BALANCE.replace('"p"', '"m"')
    assert findings(BALANCE + corrected + APPLIED)["other-population"] == "grave"
    assert "other-population" in findings(on_made + corrected + APPLIED.replace('"m"', '"p"'))
    assert "other-population" not in findings(on_made + corrected + APPLIED)
    children = registers() | {"o": "edad,total\n0-4,0.1\n5+,0"}
    assert "other-population" not in findings(f'{BALANCE}{MADE}omission = "o"\n{APPLIED}', children)


def test_a_rate_from_a_corrected_census_to_an_uncorrected_one_is_told():
    text = f'{MADE}omission = 0.05\ndate = 2005\nother_census = "q"\n{TABLE}'
    assert "Only one of the two censuses" in outcome(text).notices()[0].text("en")


def test_smoothing_one_side_of_a_shared_heaping_is_a_caution():
    def heaped(text):
        head, *rows = (line.split(",") for line in text.splitlines())
        for row in rows[-13:-3]:
            factor = 0.85 if row[0].split("-")[0].endswith("5") else 1.15
            row[1:] = [str(factor * float(x)) for x in row[1:]]
        return "\n".join(map(",".join, [head, *rows]))

    true, text = registers(1), MADE.replace("none", "arriaga") + TABLE
    census_alone = true | {"p": heaped(true["p"])}
    shared = census_alone | {"d": heaped(true["d"])}
    assert findings(text, shared)["shared-heaping"] == "caution"
    assert "shared-heaping" not in findings(text, census_alone)
    assert "shared-heaping" not in findings(MADE + TABLE, shared)


def test_a_census_moved_away_from_the_deaths_is_a_caution():
    assert "dates" in findings(f"{MADE}date = 2004.5\ngrowth_rate = 0.025\n{TABLE}")
    assert "dates" not in findings(f"{MADE}date = 2005\ngrowth_rate = 0.025\n{TABLE}")


def test_a_complete_table_tells_how_to_get_single_years(study):
    text = MADE + TABLE.replace("registered-deaths", "complete-life-table")
    years = table(groups(0, 90, 1), hombres=[100] * 91, mujeres=[100] * 91)
    assert 'single_years = "keep"' in study(text, p=census_table(0, 0, 90, 1), d=years).error()


def test_sensitivity_resampling_and_the_workbook_reach_through_it(study):
    examiners = (
        '[estimate.s]\nmethod = "sensitivity"\nlife_table = "t"\nfactors = ["coverage"]\n'
        'vary = [{ estimate = "m", option = "omission", values = [0] }]\n'
        '[estimate.r]\nmethod = "resampling"\ntarget = "t"\ndraws = 40\n'
    )
    plain = '[estimate.raw]\nlike = "t"\npopulation = "p"\n'
    text = f"{MADE}omission = {1 - 1 / 1.01}\n{plain}{TABLE}{examiners}"
    folder = study(text, **register_tables())
    results, at = folder.estimate(), {"sex": "male", "age": 0}
    gain = results.value("t", "ex", **at) - results.value("raw", "ex", **at)
    moved = {
        x: results.value("s", "ex_difference", variant=x, **at)
        for x in ("coverage p +1", "m.omission = 0")
    }
    assert list(moved.values()) == pytest.approx([gain, -gain], rel=0.02)
    assert results.value("r", "ex_lower", **at) < results.value("t", "ex", **at)
    reporter.build(folder.path, folder.path / "out", format="html")
    book = openpyxl.load_workbook(next((folder.path / "out").rglob("*.xlsx")))
    assert any("Corregida" in row for sheet in book for row in sheet.values)


def test_each_area_of_a_series_has_its_own_omission(study):
    def by_area(text):
        head, *rows = text.splitlines()
        return "\n".join(
            [f"zona,{head}", *(f"{x},{row}" for x in ("Norte", "Sur") for row in rows)]
        )

    tables = {name: by_area(text) for name, text in register_tables().items()}
    omission = "zona,edad,total\nNorte,0-4,0\nNorte,5+,0\nSur,0-4,0.1\nSur,5+,0.1"
    folder = study(f'{MADE}omission = "o"\n{TABLE}[series]\ncolumn = "zona"', **tables, o=omission)
    splitter, totals = Splitter(read_study(folder.path)), []
    for area in splitter.areas:
        files = {x: y.decode() for x, y in splitter.study_of(area, reports=True).items()}
        made = estimated(Case("", "", files=files)).estimates["m"].result
        totals.append(made.population.by_sex["male"].counts.sum())
    assert totals[0] == pytest.approx(0.9 * totals[1])
