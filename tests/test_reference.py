"""Other people's data and results, read in place from the folder REPORTER_REFERENCE."""

import csv
import shutil

import pytest

from reporter.methods.registry import METHODS
from support.reading import prose_faults
from support.studies import HEADER, Folder

BRAZIL = "interval = 10\nopen_expectancy = { male = 7.5, female = 8.5 }"
SOUTH_AFRICA = """interval = 5.35
open_expectancy = 4.5
ggb_ages = { from = 5, to = 80 }
seg_ages = { from = 25, to = 60 }"""
# For each case: its options, and the file and entry of each table, by the option that takes it.
CASES = {
    "age-quality-argentina-2001": ("", {"population": "censo_2001"}),
    "age-quality-guatemala-1994": ("", {"population": "censo_1994"}),
    "death-completeness-brazil-2000-2010": (
        BRAZIL,
        {"first": "censo_2000", "second": "censo_2010", "deaths": "defunciones"},
    ),
    "death-completeness-south-africa-2001-2007": (
        SOUTH_AFRICA,
        {
            "first": "censo_2001",
            "second": "censo_2007",
            "deaths": "defunciones years = 5.35",
            "migration": "migracion_neta years = 5.35",
        },
    ),
    "growth-balance-el-salvador-1961": (
        "ages = { from = 5, to = 65 }",
        {"population": "censo_1961 date = 1961.33", "deaths": "defunciones_1961 date = 1961.5"},
    ),
    "orphanhood-timaeus-bolivia-1980": (
        "mean_age = { female = 30, male = 33 }",
        {"orphanhood": "orfandad date = 1980.84", "standard": "estandar"},
    ),
    "orphanhood-timaeus-iraq-1997": (
        "mean_age = 28.2807464",
        {"orphanhood": "orfandad date = 1997.79", "standard": "estandar"},
    ),
    "preston-bennett-panama-1960-1970": (
        "interval = 9.41",
        {"first": "censo_1960", "second": "censo_1970"},
    ),
    "registered-deaths-argentina-2010": (
        'closing = "kannisto"',
        {"population": "poblacion_2010", "deaths": "defunciones_2010"},
    ),
    "registered-deaths-ceara-2010": (
        "",
        {"population": "poblacion_2010", "deaths": "defunciones_2010"},
    ),
    "trussell-panama-1976": ("", {"children": "hijos date = 1976.7"}),
}
STUDIES = (
    "age-smoothing-nicaragua-2005",
    "complete-life-table-argentina-2010",
    "decomposition-guanajuato-2010-2020",
    "log-quadratic-brazil-2010",
    "model-systems-mortpak",
    "mortality-projection-costa-rica",
    "mortality-trend-yucatan",
    "population-projection-brazil",
)


def test_every_case_is_listed(reference):
    assert {file.parent.name for file in reference.glob("*/expected.csv")} == set(CASES)
    studies = (file.parent for file in reference.glob("studies/*/expected.csv"))
    assert {x.name for x in studies if (x / "study.toml").exists()} == set(STUDIES)


@pytest.mark.parametrize("case", CASES)
def test_a_case_is_met_within_its_tolerance_and_reads_well(reference, tmp_path, case):
    folder = Folder(shutil.copytree(reference / case, tmp_path / case))
    options, tables = CASES[case]
    method = max((name for name in METHODS if case.startswith(name)), key=len)
    text = HEADER
    for name, entry in tables.items():
        file, _, keys = entry.partition(" ")
        text += f'[data.{name}]\nfile = "{file}.csv"\n{keys}\n'
        options += f'\n{name} = "{name}"'
    text += f'[estimate.e]\nmethod = "{method}"\n{options}\n'
    (folder.path / "study.toml").write_text(text, encoding="utf-8")
    results = folder.estimate()
    with (folder.path / "expected.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert rows
    for row in rows:
        age = int(row["age"]) if row["age"] else None
        value = results.value("e", row["quantity"], sex=row["sex"], age=age)
        assert value == pytest.approx(float(row["expected"]), abs=float(row["tolerance"])), row
    assert prose_faults(folder.html()) == []


@pytest.mark.parametrize("case", STUDIES)
def test_a_study_is_met_within_its_tolerance_and_reads_well(reference, copy, case):
    folder = copy(reference / "studies" / case)
    results = folder.estimate()
    with (folder.path / "expected.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert rows
    for row in rows:
        key = {"sex": row["sex"], "age": int(row["age"]) if row["age"] else None}
        value = results.value(row["estimate"], row["quantity"], variant=row["variant"], **key)
        assert value == pytest.approx(float(row["expected"]), abs=float(row["tolerance"])), row
    assert prose_faults(folder.html()) == []


@pytest.mark.parametrize("country", ["", 'country = "PER"'])
def test_peru_from_two_censuses_is_grave(reference, copy, country):
    folder = copy(reference / "studies/two-censuses-peru-2007-2017")
    (folder.path / "study.toml").chmod(0o644)
    findings = folder.edit("[report]", f"[report]\n{country}").estimate().findings()
    grave = set(findings[findings["severity"] == "grave"]["check"])
    assert grave == {"childhood-moved", *["united-nations"] * bool(country)}


def test_argentina_from_its_register_is_sound(reference, copy):
    folder = copy(reference / "studies/register-argentina-2002-2010")
    (folder.path / "study.toml").chmod(0o644)
    findings = folder.edit("[report]", '[report]\ncountry = "ARG"').estimate().findings()
    assert set(findings["severity"]) == {"caution"}
    assert set(findings["check"]) == {"completeness", "correction"}
