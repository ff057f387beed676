"""Tables over time outside a trend: in `inspect`, and against the key `years`."""

import pytest

from reporter.study.decoding import DataFile
from reporter.study.reading import Reader
from reporter.study.schema import DataEntry
from reporter.study.tables import Deaths
from reporter.study.tables.assumptions import Fertility
from support.commands import run
from support.studies import groups
from support.tables import reader
from support.through_time import register

PERIOD = "periodo,edad,hombres,mujeres\n" + "".join(f"2010-2014,{x},50,40\n" for x in groups(0, 80))


def test_inspect_reads_every_year_and_its_csv_reads_back(tmp_path):
    file = tmp_path / "d.csv"
    file.write_text(register(range(2018, 2021))["d"], encoding="utf-8")
    assert "read by year" in run("inspect", file).output
    tidy = run("inspect", file, "--csv").stdout
    assert {line[:4] for line in tidy.splitlines()} == {"anio", "2018", "2019", "2020"}
    file.write_text(tidy, encoding="utf-8")
    assert run("inspect", file, "--csv").stdout == tidy


@pytest.mark.parametrize(("years", "is_told"), [(None, True), (2, True), (4, False), (5, False)])
def test_the_years_of_a_period_are_counted(years, is_told):
    source = Reader(DataFile("t", PERIOD.encode()), DataEntry(file="t", years=years))
    Deaths.read(source)
    assert any("they have 5" in note.text() for note in source.notes) is is_told


def test_fertility_needs_no_sex():
    source = reader("edad,2020,2021\n" + "".join(f"{x}-{x + 4},0.05,0.04\n" for x in (20, 25, 30)))
    assert len(Fertility.read(source).spans) == 2
    assert not any("No sex" in note.text() for note in source.notes)
