import csv
import hashlib
import json
import os
import shutil
import subprocess
import sys
import threading
import time

import openpyxl
import pytest
from distributed import Client, LocalCluster
from hypothesis import given
from hypothesis import strategies as st
from pypdf import PdfReader

from reporter.errors import BuildError
from reporter.series.names import file_names
from reporter.workers import opener, run_all
from support.commands import run
from support.reading import read_pdf
from support.studies import SYNTHETIC, Folder, groups

AREAS = {"Norte": 10, "Sur": 20, "Peña/../Alta": 25, "=Este": 40}
STUDY = """[estimate.t]
method = "registered-deaths"
population = "p"
deaths = "d"
[[chapter]]
estimates = ["t"]
brief = true
[series]
column = "Región"
[series.area.Sur.estimate.t]
completeness = 0.5
correct_from = 0
"""


def by_area(counts):
    ages = ["0", "1-4", *groups(5, 60)]
    rows = "".join(f"{area},{age},{count}\n" for area, count in counts.items() for age in ages)
    return f"region,edad,mujeres\n{rows}"


def write(path):
    """Each area has one death rate at all ages, so its e0 is the inverse of that rate."""
    people = by_area({"Total": 4000, **dict.fromkeys(AREAS, 1000)})
    return Folder.write(path / "pais", STUDY, p=people, d=by_area(AREAS))


def outputs(folder):
    files = (x for x in folder.rglob("*") if x.is_file() and ".series" not in x.parts)
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in files}


def expectancies(folder):
    with (folder / "series.csv").open(encoding="utf-8") as file:
        rows = [x for x in csv.DictReader(file) if (x["quantity"], x["age"]) == ("ex", "0")]
    return {row["area"]: float(row["value"]) for row in rows}


@pytest.fixture(scope="module")
def local(tmp_path_factory):
    folder = write(tmp_path_factory.mktemp("series"))
    assert (
        run("series", folder.path, "--out", folder.path.parent / "out", "--jobs", 2).exit_code == 0
    )
    return folder, folder.path.parent / "out"


def test_each_area_gets_its_own_rows_and_options(local):
    expected = {"Norte": 100, "Sur": 25, "Peña/../Alta": 40, "'=Este": 25}
    assert expectancies(local[1]) == pytest.approx(expected)
    assert sorted(x.name for x in (local[1] / "areas").iterdir()) == [
        "este",
        "norte",
        "pena-alta",
        "sur",
    ]


def test_the_volume_lists_the_areas_and_their_warnings(local):
    text = " ".join(page.text for page in read_pdf(local[1] / "volumen.pdf"))
    assert "14 000 140 100,0 (" in " ".join(text.split())
    assert "Más de un tercio de los nacidos" in text


def test_the_volume_is_checked_as_any_report_is(local, tmp_path):
    pdf = local[1] / "volumen.pdf"
    checked = run("verify", pdf, "--strict")
    assert (checked.exit_code, "byte for byte" in checked.stdout) == (0, True)
    assert run("extract", pdf, tmp_path / "pais").exit_code == 0
    assert run("compare", pdf, tmp_path / "pais").exit_code == 0
    Folder(tmp_path / "pais").edit("Norte,5-9,10", "Norte,5-9,11", "d.csv")
    compared = run("compare", pdf, tmp_path / "pais", "--all")
    assert (compared.exit_code, "area:Norte" in compared.stdout) == (1, True)
    assert "area:Sur" not in compared.stdout


def test_the_workbook_has_the_rows_of_the_listing_with_its_names_as_text(local):
    head, *rows = openpyxl.load_workbook(local[1] / "areas.xlsx").active.rows
    with (local[1] / "areas.csv").open(encoding="utf-8") as file:
        listed = list(csv.reader(file))
    assert [cell.value for cell in head] == listed[0]
    assert [row[6].value for row in rows] == pytest.approx([float(x[6]) for x in listed[1:]])
    assert (rows[-1][0].value, rows[-1][0].data_type) == ("=Este", "s")


def test_an_areas_pdf_verifies_alone_and_has_only_its_rows(local):
    pdf = local[1] / "areas/norte/norte.pdf"
    files = {file.name: file.content for file in PdfReader(pdf).attachment_list}
    assert files["d.csv"].decode().splitlines()[1:3] == ["0,10", "1-4,10"]
    assert not any(b"Sur" in files[name] for name in ("study.toml", "p.csv", "d.csv"))
    whole = hashlib.sha256((local[0].path / "d.csv").read_bytes()).hexdigest()
    assert whole in files["study.toml"].decode()
    assert "byte for byte" in run("verify", pdf).stdout


def test_one_bad_area_does_not_stop_the_rest_and_only_it_is_redone(tmp_path):
    folder, out = write(tmp_path), tmp_path / "out"
    folder.edit("Norte,5-9,10", "Norte,5-9,...", "d.csv").edit(
        "=Este,60+,40", "=Este,60+,0", "d.csv"
    )
    command = ("series", folder.path, "--out", out, "--no-reports", "--jobs", 1)
    result = run(*command)
    assert result.exit_code == 1
    assert "error: Norte: d.csv, line 4" in result.stderr
    assert list(expectancies(out)) == ["Sur", "Peña/../Alta"]
    assert sorted(outputs(out)) == [
        "areas.csv",
        "areas.xlsx",
        "problems.csv",
        "series.csv",
        "volumen.pdf",
    ]
    text = " ".join(page.text for page in read_pdf(out / "volumen.pdf"))
    assert "no disponible" in text
    assert "o hay defunciones en el grupo abierto" in text
    assert str(tmp_path) not in text
    folder.edit("5-9,...", "5-9,10", "d.csv").edit("60+,0", "60+,40", "d.csv")
    assert "Up to date: 2." in run(*command).stderr
    folder.edit("completeness = 0.5", "completeness = 0.8")
    record = json.loads((out / ".series/norte.json").read_text())
    (out / ".series/norte.json").write_text(json.dumps(record | {"fingerprint": "another version"}))
    assert "Up to date: 2." in run(*command).stderr
    assert expectancies(out)["Sur"] == pytest.approx(40)


def test_one_mistake_is_told_once_and_the_areas_lose_their_files(local, tmp_path):
    folder = write(tmp_path).edit('deaths = "d"', 'deaths = "d"\nopen_age = 80')
    out = shutil.copytree(local[1], tmp_path / "out")
    result = run("series", folder.path, "--out", out, "--jobs", 1)
    assert (result.exit_code, result.stderr.count("error: ")) == (1, 1)
    assert f"study.toml, line {folder.line_of('open_age')}, estimate.t.open_age" in result.stderr
    assert list((out / "areas").iterdir()) == []


def wait_for_an_area(out, alive):
    while alive() and not list(out.glob(".series/*.json")):
        time.sleep(0.05)


def test_a_killed_run_leaves_whole_files_and_the_next_one_finishes_it(local, tmp_path):
    command = ["series", local[0].path, "--out", tmp_path, "--jobs", "1"]
    with subprocess.Popen(
        [sys.executable, "-m", "reporter", *command], stderr=subprocess.DEVNULL
    ) as process:
        wait_for_an_area(tmp_path, lambda: process.poll() is None)
        process.kill()
    left = {name: x for name, x in outputs(tmp_path).items() if ".building-" not in name}
    assert left.items() < outputs(local[1]).items()
    assert "Up to date: 0." not in run(*command[:-2]).stderr
    assert outputs(tmp_path) == outputs(local[1])


def test_a_cluster_that_loses_a_worker_gives_the_same_bytes(local, tmp_path):
    settings = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": None,
    }
    with LocalCluster(**settings) as cluster, Client(cluster, set_as_default=False) as client:
        victim, ended = next(iter(client.run(os.getpid).values())), threading.Event()

        def end_a_worker():
            wait_for_an_area(tmp_path, lambda: not ended.is_set())
            os.kill(victim, 9)

        killer = threading.Thread(target=end_a_worker)
        killer.start()
        result = run(
            "series", local[0].path, "--out", tmp_path, "--scheduler", cluster.scheduler_address
        )
        ended.set()
        killer.join()
        assert victim not in client.run(os.getpid).values()
    assert result.exit_code == 0
    assert outputs(tmp_path) == outputs(local[1])


def test_a_task_that_ends_its_process_costs_only_itself():
    tasks = ["1", "__import__('os')._exit(1)", "2", "1/0", "3"]
    results = dict(run_all(eval, tasks, opener(2, None)))
    assert [results[task] for task in "123"] == [1, 2, 3]
    assert all(isinstance(results[task], BuildError) for task in tasks[1::2])


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ('"Región"', '"regiones"', 'Did you mean "region"?'),
        ("area.Sur", "area.Surr", 'no area "Surr"'),
        ("Sur.estimate.t", "Sur.estimate.u", 'nothing is named "u"'),
        ("completeness = 0.5", "completenes = 0.5", "series.area.Sur.estimate.t.completenes"),
        ('"Región"', '"Región"\nregion = "zona"', 'no table has regions in a column "zona"'),
        ('deaths = "d"', 'deths = "d"', "unknown key"),
    ],
)
def test_a_mistake_in_the_study_stops_before_any_area(tmp_path, old, new, told):
    result = run("series", write(tmp_path).edit(old, new).path, "--out", tmp_path / "out")
    assert (result.exit_code, told in result.stderr) == (2, True)
    assert not (tmp_path / "out").exists()


@given(
    st.sets(
        st.text(max_size=80) | st.sampled_from(["Peña", "pena", "PEÑA", "..", "CON", "a/b", "a b"])
    )
)
def test_file_names_are_safe_and_never_collide(areas):
    names = list(file_names(areas).values())
    assert len(set(names)) == len(areas)
    assert all(
        name.replace("-", "").replace("_", "").isalnum() and name.isascii() for name in names
    )
    assert all(name == name.lower() != "con" and len(name) < 80 for name in names)


def test_the_regions_of_the_synthetic_country_recover_their_e0(tmp_path):
    assert run("series", SYNTHETIC, "--out", tmp_path, "--no-reports").exit_code == 0
    with (SYNTHETIC / "data/verdad.csv").open(encoding="utf-8") as file:
        truth = {row["region"]: float(row["mujeres"]) for row in list(csv.DictReader(file))[1:]}
    with (tmp_path / "series.csv").open(encoding="utf-8") as file:
        rows = [
            row for row in csv.reader(file) if row[1:6] == ["life-table", "", "female", "ex", "0"]
        ]
    assert {row[0]: float(row[6]) for row in rows} == pytest.approx(truth, abs=1)
