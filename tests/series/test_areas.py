"""What each area's study is given, and what is said when it cannot be."""

import csv
import io
import json
import shutil
import tomllib
from dataclasses import replace

import numpy as np
import pytest

from reporter.errors import InputError
from reporter.series import listings
from reporter.series.splitting import Splitter
from reporter.series.store import Store
from reporter.series.summary import Summary
from reporter.series.tasks import AreaTask, run_area
from reporter.study.files import StudyFiles, read_study
from support.series import AREAS, BY_REGION, SERIES, study, tables, volume_of, without
from support.small_areas import LABELS, TOPALS
from support.studies import ROOT, Folder


def files_of(folder, area):
    return Splitter(read_study(folder.path)).study_of(area, reports=True)


def total(content):
    return sum(
        float(x) for row in list(csv.reader(io.StringIO(content.decode())))[1:] for x in row[1:]
    )


def deaths_of(*codes):
    rows = csv.DictReader(io.StringIO(tables()["d"]))
    return sum(int(x["hombres"]) + int(x["mujeres"]) for x in rows if x["codigo"] in codes)


def rows_of(volume):
    sheet = listings.areas_sheet(volume)
    return list(csv.DictReader(io.StringIO(listings.as_csv(sheet.heads, sheet.rows).decode())))


@pytest.mark.parametrize(
    ("series", "summed"),
    [(BY_REGION, "123"), (SERIES, "123456"), (SERIES + 'exclude = ["Omisa"]', "13456")],
)
def test_the_standard_is_the_sum_of_the_region_and_travels_with_the_area(tmp_path, series, summed):
    files = files_of(study(tmp_path, TOPALS + series), "03")
    own = tomllib.loads(files["study.toml"].decode())
    standard = own["data"][own["estimate"]["t"]["standard_deaths"]]["file"]
    assert total(files[standard]) == deaths_of(*(f"0{x}" for x in summed))
    assert not any(b"Capital" in content for content in files.values())


def test_areas_in_different_groups_are_added_in_those_that_they_share(tmp_path):
    texts = tables()
    rows = [x for x in texts["d"].splitlines() if x.startswith("03,") and ",7" in x[14:16]]
    joined = np.sum([list(map(int, row.split(",")[-2:])) for row in rows], axis=0)
    deaths = without(texts["d"], tuple(rows)) + "03,Aldea,Norte,70-79,{},{}\n".format(*joined)
    files = files_of(study(tmp_path, d=deaths), "01")
    assert b"70-79" in files["region/d-region.csv"]
    assert total(files["region/d-region.csv"]) == deaths_of("01", "02", "03")


def test_an_area_with_no_rows_has_no_deaths_only_if_the_study_says_so(tmp_path):
    folder = study(tmp_path, d=without(tables()["d"], "03,"))
    with pytest.raises(InputError, match='absent = "zero"'):
        files_of(folder, "03")
    village = volume_of(folder.edit('"d.csv"', '"d.csv"\nabsent = "zero"')).areas[2]
    assert (village.figures["both"]["deaths"], village.has_failed) == (0, False)
    assert "no tiene filas" in village.problems[-1].detail


def test_names_that_differ_by_an_accent_are_never_merged(tmp_path):
    texts = tables(
        {"Peña": ("a", "z", 9000, 1), "Pena": ("b", "z", 500, 1), "Río": ("c", "z", 700, 1)}
    )
    deaths = without(texts["d"], "Peña").replace("Río", "RIO")
    folder = study(tmp_path, TOPALS + '[series]\ncolumn = "codigo"', p=texts["p"], d=deaths)
    areas = volume_of(folder).areas
    assert [(x.key, x.has_failed) for x in areas] == [
        ("Peña", True),
        ("Pena", False),
        ("Río", False),
    ]
    assert areas[1].figures["both"]["population"] == pytest.approx(500, abs=9)


def test_infant_deaths_are_split_by_area(tmp_path):
    rows = "zona,edad,defunciones\n" + "".join(
        f"{area},0-27 días,{early}\n{area},1-11 meses,{100 - early}\n"
        for area, early in (("Norte", 90), ("Sur", 10))
    )
    text = '[estimate.f]\nmethod = "infant-separation"\ndeaths = "d"\n[series]\ncolumn = "zona"'
    folder = Folder.write(tmp_path / "s", text, d=rows)
    assert files_of(folder, "Sur")["area/d.csv"].decode().split()[-1].endswith(",90")
    assert not any(area.has_failed for area in volume_of(folder).areas)


def test_an_area_in_two_regions_stops_the_series(tmp_path):
    folder = study(tmp_path, d=tables()["d"].replace("Aldea,Norte", "Aldea,Sur"))
    with pytest.raises(InputError, match=r'd\.csv: the area "03" is in two regions'):
        volume_of(folder)


def test_an_error_names_the_users_file_and_line(tmp_path):
    folder = study(
        tmp_path, TOPALS + 'sexes = ["male"]\ncompleteness = { female = 0.9 }\n' + SERIES
    )
    line = folder.line_of("completeness")
    own = (folder.path / "study.toml").rename(folder.path / "mio.toml")
    (problem,) = {x for area in volume_of(Folder(own)).areas for x in area.problems}
    assert problem.detail.startswith(f"mio.toml, línea {line}, estimate.t.completeness: ")


def test_the_listing_has_every_area_and_sex_and_an_answer_lifts_a_flag(tmp_path):
    folder = study(
        tmp_path, p=tables()["p"].replace("Nube", "=Nube"), d=without(tables()["d"], "06")
    )
    rows = rows_of(volume_of(folder))
    assert ",".join(rows[0]) == (
        "area,name,region,sex,population,deaths,e0,e0_lower,e0_upper,1q0,5q0,e60,flag"
    )
    assert len(rows) == 3 * len(AREAS)
    assert [x["flag"].split()[:1] for x in rows[::3]] == [
        [],
        ["expected-deaths"],
        [],
        [],
        [],
        ["error"],
    ]
    assert (rows[2]["deaths"], rows[-1]["name"], rows[-1]["e0"]) == (
        str(deaths_of("01")),
        "'=Nube",
        "",
    )
    assert all(float(x["e0_lower"]) < float(x["e0"]) < float(x["e0_upper"]) for x in rows[:-3])
    folder.edit('"zona"\n', '"zona"\n[series.area.Omisa.review.expected-deaths]\nreason = "Sí."\n')
    assert "expected-deaths" not in volume_of(folder).areas[1].flags


def test_only_what_was_written_for_an_area_with_no_result_is_removed(tmp_path):
    files = {"a.pdf": b"report", "results.csv": b"figures"}
    for name in ("kept", "gone", "edited", "listed"):
        Store(tmp_path, True).keep(AreaTask(name, name, {}, True), files, Summary())
    Store(tmp_path, False).keep(AreaTask("", "listed", {}, False), {"results.csv": b""}, Summary())
    (tmp_path / "areas/edited/results.csv").write_text("with my notes")
    (tmp_path / "areas/mine").mkdir()
    (tmp_path / ".series/mine.json").write_text(json.dumps({"files": {"../kept/a.pdf": ""}}))
    (tmp_path / "areas/mine/a.pdf").write_bytes(b"report")
    assert [x.name for x in Store(tmp_path, False).remove_all_but({"kept"})] == ["edited", "mine"]
    left = sorted(x.relative_to(tmp_path).as_posix() for x in tmp_path.glob("*/*/*"))
    assert left == [
        "areas/edited/results.csv",
        "areas/kept/a.pdf",
        "areas/kept/results.csv",
        "areas/mine/a.pdf",
    ]
    assert not (tmp_path / "areas/gone").exists()


def test_the_synthetic_municipalities_are_near_their_truth_or_flagged(tmp_path):
    folder = Folder.copy(ROOT / "inputs/pais-sintetico-municipios", tmp_path)
    for table in ("poblacion", "defunciones"):
        folder.edit(
            f'{table}.csv"', f'{table}.csv"\nwhere = {{ region = ["Región 1", "Región 3"] }}'
        )
    with (folder.path / "data/verdad.csv").open(encoding="utf-8") as file:
        truth = {row["codigo"]: row for row in csv.DictReader(file)}
    volume = volume_of(folder)
    assert (
        {x.key for x in volume.areas if x.flags}
        >= {
            x.key
            for x in volume.areas
            if truth[x.key]["cobertura"] != "1" and x.figures["both"]["expected_deaths"] > 50
        }
        != set()
    )
    errors = [x.figures["female"]["e0"] - float(truth[x.key]["mujeres"]) for x in volume.ranked]
    assert np.sqrt(np.mean(np.square(errors))) < 2


def test_the_municipalities_of_santa_catarina(reference, tmp_path):
    folder = study(tmp_path, TOPALS + BY_REGION.replace("nombre", "municipio"))
    for name, file in (("p", "poblacion"), ("d", "defunciones")):
        source = reference / f"studies/areas-santa-catarina-2019/{file}_2019.csv"
        shutil.copyfile(source, folder.path / f"{name}.csv")
    areas = volume_of(folder.edit("zona", "mesorregion").edit('"2010"', '"2019"')).areas
    assert (len(areas), [x.name for x in areas if x.has_failed]) == (295, [])
    assert all(65 < own["e0"] < 92 for x in areas if not x.flags for own in x.figures.values())
    assert "São Lourenço do Oeste" in {x.name for x in areas if x.flags}
    assert sum(bool(x.problems) for x in areas) < len(areas) / 10


def test_a_town_named_like_a_total_is_told_of_and_can_be_kept(tmp_path):
    areas = AREAS | {"07": ("Suma", "Sur", 2000, 1), "00": ("Total", "Total", 8e5, 1)}
    folder = study(tmp_path, **tables(areas))
    roster = Splitter(read_study(folder.path)).roster
    (note,) = roster.notes
    assert list(roster.names) == list(AREAS)
    assert '[series.area."07"]' in note.text()
    volume = volume_of(folder.edit("[series]\n", '[series.area."07"]\n[series]\n'))
    assert volume.areas[-1].figures["both"]["population"] == pytest.approx(2000, abs=9)
    assert volume.whole.figures["both"]["population"] == pytest.approx(761_900, abs=50)


def test_a_column_of_names_that_no_table_has_is_told(tmp_path):
    folder = study(tmp_path)
    assert Splitter(read_study(folder.path)).roster.notes == []
    (note,) = Splitter(read_study(folder.edit('"nombre"', '"nombres"').path)).roster.notes
    assert '"nombres"' in note.text()


def test_a_finding_about_one_sex_says_which(tmp_path):
    text = TOPALS.replace("topals", "registered-deaths") + 'sexes = ["female"]\n' + SERIES
    areas = {"1": ("Omisa", "Una", 5e5, 0.2)}
    (area,) = volume_of(study(tmp_path, text, **tables(areas))).areas
    assert {x.detail.partition(":")[0] for x in area.problems if x.check} == {"t, mujeres"}


def test_the_sums_of_a_region_are_read_once_and_never_serve_another(tmp_path, monkeypatch):
    areas = {f"{n}": (f"A{n}", "Este" if n % 2 else "Oeste", 51_000 + n, n) for n in range(1, 5)}
    splitter = Splitter(read_study(study(tmp_path, **tables(areas)).path))
    read, reader = [], StudyFiles.reader
    monkeypatch.setattr(StudyFiles, "reader", lambda own, x: read.append(x) or reader(own, x))
    tasks = (AreaTask(x, x, splitter.study_of(x, False), False) for x in areas)
    standards = [run_area(x)[1].figures["male"]["standard_e0"] for x in tasks]
    assert (read.count("d"), read.count("d-region")) == (4, 2)
    assert standards[0] == standards[2] > standards[1] == standards[3]


def run_both_ways(folder, area):
    """Return the tables that are handed over, and the results with them and without."""
    splitter = Splitter(read_study(folder.path))
    task = AreaTask(area, area, splitter.study_of(area, False), False)
    known = splitter.take_tables(area)
    return known, run_area(replace(task, tables=known)), run_area(task)


def test_tables_that_are_handed_over_give_what_their_files_do_and_are_not_read(monkeypatch):
    read, reader = [], StudyFiles.reader
    splitter = Splitter(read_study(ROOT / "inputs/pais-sintetico-2010-2020"))
    task = AreaTask("Región 7", "r", splitter.study_of("Región 7", False), False)
    known = splitter.take_tables(task.area)
    monkeypatch.setattr(StudyFiles, "reader", lambda own, x: read.append(x) or reader(own, x))
    files, summary = run_area(replace(task, tables=known))
    assert {"census-2010", "deaths", "children"} <= known.keys() - set(read)
    assert summary.figures
    assert (files, summary) == run_area(task)


@pytest.mark.parametrize("row", ["01,Peña,Norte,ignorada,7,3", "01,Peña,Norte,0,20.1,30.2"])
def test_rows_that_tidying_could_change_are_read_again(tmp_path, row):
    deaths = without(tables()["d"], row.rsplit(",", 2)[0] + ",") + row + "\n"
    known, handed, read = run_both_ways(study(tmp_path, d=deaths), "01")
    assert list(known) == ["p"]
    assert handed[0]
    assert handed == read


def test_an_error_is_the_same_with_tables_handed_over(tmp_path):
    def ended_at_50(text):
        older = tuple(f",{x}," for x in LABELS[LABELS.index("55-59") :])
        kept = (x for x in text.splitlines(True) if not any(age in x for age in older))
        return "".join(kept).replace(",50-54,", ",50+,")

    folder = study(tmp_path, p=ended_at_50(tables()["p"]))
    known, (_files, handed), (_files, read) = run_both_ways(folder, "01")
    assert "p" in known
    assert handed.error.place.file == "area/p.csv"
    assert handed.error.text() == read.error.text()


def test_population_and_deaths_that_changed_places_are_told(tmp_path):
    volume = volume_of(study(tmp_path, p=tables()["d"], d=tables()["p"]))
    assert "más defunciones en un año que habitantes" in volume.areas[0].problems[0].detail


def test_areas_shared_between_two_cores_give_the_same_volume(tmp_path, monkeypatch):
    folder = study(tmp_path, d=without(tables()["d"], "04,"))
    alone = volume_of(folder)
    monkeypatch.setattr("reporter.series.recomputing._FEWEST_TO_SHARE", 2)
    shared = volume_of(folder)
    assert shared.areas == alone.areas
    assert shared.outcome.csv() == alone.outcome.csv()
