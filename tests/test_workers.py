"""What comes back from a worker, here or on a cluster."""

from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from reporter import workers
from reporter.errors import UnforeseenError
from reporter.workers import opener, run_all
from support.commands import run
from support.studies import groups, table

MODEL = '[estimate.m]\nmethod = "model-table"\nlevel = 15\n'


@pytest.fixture
def pools(monkeypatch):
    """Put threads in place of processes, and list how many were asked for."""
    asked = []

    def executor(jobs, *_context, **_settings):
        asked.append(jobs)
        return ThreadPoolExecutor(1)

    monkeypatch.setattr(workers, "ProcessPoolExecutor", executor)
    return asked


@pytest.mark.parametrize(("platform", "most"), [("win32", 61), ("linux", 128)])
def test_windows_is_never_asked_for_more_processes_than_it_allows(
    pools, monkeypatch, platform, most
):
    monkeypatch.setattr(workers, "sys", SimpleNamespace(platform=platform))
    monkeypatch.setattr(workers, "usable_cores", lambda: 128)
    for jobs in (128, None, 2):
        assert list(run_all(abs, [-1], opener(jobs, None))) == [(-1, 1)]
    assert pools == [most, most, 2]


def test_a_bug_in_a_worker_is_not_bad_input(pools, study, tmp_path, monkeypatch):
    monkeypatch.setattr("reporter.series.tasks.run_plan", lambda plan: 1 / 0)
    result = run("build", study(MODEL).path, tmp_path / "absent", "--out", tmp_path)
    assert result.exit_code == 3
    assert "unforeseen went wrong (ZeroDivisionError" in result.stderr


def test_the_traceback_on_request_is_the_workers_own(monkeypatch):
    monkeypatch.setenv("REPORTER_TRACEBACK", "1")
    ((_task, error),) = run_all(eval, ["1 / 0"], opener(1, None))
    assert isinstance(error, UnforeseenError)
    assert 'File "<string>", line 1' in str(error)


def test_a_cluster_gives_back_each_result():
    distributed = pytest.importorskip("distributed")
    settings = {"n_workers": 1, "processes": False, "protocol": "tcp", "dashboard_address": None}
    with distributed.LocalCluster(host="127.0.0.1", **settings) as cluster:
        found = dict(run_all(abs, [-1, -2], opener(None, cluster.scheduler_address)))
    assert found == {-1: 1, -2: 2}


def test_a_bug_in_an_area_is_not_a_failed_check(pools, study, tmp_path, monkeypatch):
    monkeypatch.setattr("reporter.series.running.run_area", lambda task: 1 / 0)
    monkeypatch.setattr("reporter.publish.rendering.print_pdf", lambda *_page: b"")
    ages = ["0", "1-4", *groups(5, 80)]
    people, deaths = (table(ages, zona=["Sur"] * 18, total=[count] * 18) for count in (9000, 90))
    text = '[estimate.t]\nmethod = "registered-deaths"\npopulation = "p"\ndeaths = "d"\n'
    folder = study(f'{text}[series]\ncolumn = "zona"', p=people, d=deaths)
    result = run("series", folder.path, "--out", tmp_path, "--no-reports")
    assert (result.exit_code, "ZeroDivisionError" in result.stderr) == (3, True)
