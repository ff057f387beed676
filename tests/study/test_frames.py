"""DataFrames in place of a study's tables."""

import io

import numpy as np
import pandas as pd
import pytest

import reporter
from reporter.study.frames import _as_csv
from support.commands import run
from support.registers import register_tables
from support.studies import Folder

ESTIMATE = '[estimate.t]\nmethod = "registered-deaths"\npopulation = "p"\ndeaths = "d"\n'
TABLES = register_tables()


def frame(name):
    return pd.read_csv(io.StringIO(TABLES[name]))


def by_intervals(wide):
    limits = [0, 1, *range(5, 90, 5), np.inf]
    return wide.assign(edad=pd.cut(limits[:-1], limits, right=False)).set_index("edad")


LAYOUTS = {
    "as read": lambda x: x,
    "indexed by age": lambda x: x.set_index("edad"),
    "long": lambda x: x.melt("edad", var_name="sexo", value_name="casos"),
    "grouped": lambda x: x.melt("edad", var_name="sexo").groupby(["sexo", "edad"]).sum(),
    "ages across": lambda x: x.set_index("edad").T.rename_axis("sexo"),
    "two heads": lambda x: pd.concat({"defunciones": x.set_index("edad")}, axis="columns"),
    "shuffled": lambda x: x.sample(frac=1, random_state=1),
    "nullable": lambda x: x.convert_dtypes().assign(nota=pd.NA),
    "intervals": by_intervals,
    "first ages": lambda x: x.assign(edad=[0.0, 1.0, *range(5, 90, 5)]),
}


@pytest.fixture
def folder(study):
    return study(ESTIMATE, **TABLES)


def results(folder, **tables):
    return reporter.estimate(reporter.load(folder.path, tables=tables))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_frame_gives_the_figures_of_its_file(folder, layout):
    expected = folder.estimate().to_csv()
    (folder.path / "d.csv").unlink()
    assert results(folder, d=LAYOUTS[layout](frame("d"))).to_csv() == expected


def test_three_decimals_are_not_thousands_whatever_the_file_had(folder):
    folder.edit('"d.csv"', '"d.xlsx"\nsheet = "Hoja 9"\ndecimal = ","\nrange = "A9:C11"')
    deaths = frame("d").assign(hombres=302.125, mujeres=np.float32(301.375))
    found = results(folder, d=deaths)
    assert [found.value("t", "deaths", sex=x, age=5) for x in ("male", "female")] == [
        302.125,
        301.375,
    ]


def test_the_choice_of_rows_applies_and_an_entry_needs_no_file(folder):
    expected = folder.estimate().to_csv()
    folder.edit('file = "d.csv"', "where = { anio = 2020 }")
    years = pd.concat([frame("d").assign(anio=2020), frame("p").assign(anio=2019)])
    assert results(folder, d=years).to_csv() == expected


def test_tables_written_inline(tmp_path):
    inline = '[data]\np = { file = "p.xls" }\nd = { years = 2 }\n'
    folder = Folder.write(tmp_path / "a", inline + ESTIMATE)
    found = results(folder, p=frame("p"), d=frame("d"))
    rate = frame("d").hombres[2] / frame("p").hombres[2] / 2
    assert found.value("t", "nMx", sex="male", age=5) == pytest.approx(rate)


def test_mistakes_name_the_frame_or_the_line_as_typed(folder):
    with pytest.raises(reporter.InputError, match='Did you mean "d"'):
        results(folder, dd=frame("d"))
    with pytest.raises(TypeError, match="must be a DataFrame, not str"):
        results(folder, d="d.csv")
    gap = frame("d")
    gap.loc[3, "mujeres"] = np.nan
    with pytest.raises(
        reporter.InputError, match=r'DataFrame \(data/d.csv\).*"mujeres", age 10-14'
    ):
        results(folder, d=gap)
    records = pd.DataFrame({"edad": [71, 3, 80, 45] * 9, "sexo": [1, 2] * 18})
    with pytest.raises(reporter.InputError, match="tabulate"):
        results(folder, d=records)
    folder.edit("deaths =", "radics = 1\ndeaths =")
    with pytest.raises(reporter.InputError, match=f"line {folder.line_of('radics')}, "):
        results(folder, d=frame("d"))


def test_the_pdf_carries_the_frame_as_csv_and_verifies(folder, tmp_path):
    folder.edit('"d.csv"', '"d.xlsx"\n# Mi comentario.\nsheet = "Hoja 9"')
    typed = (folder.path / "study.toml").read_text(encoding="utf-8").replace("\n", "\r\n")
    (folder.path / "study.toml").write_bytes(typed := typed.encode("utf-16"))
    deaths = frame("d")
    study = reporter.load(folder.path, tables={"d": deaths})
    deaths["hombres"] = 0  # The study has its own copy.
    built = reporter.build(study, tmp_path / "out")
    assert run("verify", built.report, "--strict").exit_code == 0
    assert run("extract", built.report, tmp_path / "back").exit_code == 0
    back = pd.read_csv(tmp_path / "back/data/d.csv")
    assert back.equals(frame("d"))
    assert reporter.estimate(tmp_path / "back").to_csv() == built.results.to_csv()
    assert "# Mi comentario." in (tmp_path / "back/study.toml").read_text(encoding="utf-8")
    assert (folder.path / "study.toml").read_bytes() == typed
    assert not (folder.path / "data").exists()


def test_an_unnamed_index_is_kept_if_it_has_the_years():
    by_year = pd.DataFrame({"hombres": [71.5, 72], "mujeres": [77, 78]}, index=[2010, 2020])
    assert _as_csv("e0", by_year)[0].decode().split()[:2] == ["año,hombres,mujeres", "2010,71.5,77"]


def test_row_numbers_that_look_like_years_are_not_years(folder):
    deaths = frame("d").rename(index=lambda row: row + 2000)
    assert results(folder, d=deaths).to_csv() == folder.estimate().to_csv()
