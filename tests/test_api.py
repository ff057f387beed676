import io
import pickle

import pandas as pd
import pytest

import reporter
from support.studies import SALVADOR


@pytest.fixture(scope="module")
def results():
    return reporter.estimate(reporter.load(str(SALVADOR)))


def test_a_study_is_named_after_its_folder(monkeypatch):
    monkeypatch.chdir(SALVADOR)
    assert reporter.load("study.toml").name == reporter.load(".").name == SALVADOR.name


def test_the_frame_is_results_csv_to_the_last_digit(results):
    frame = results.to_frame()
    assert list(frame.columns) == ["estimate", "variant", "sex", "quantity", "age", "value"]
    read = pd.read_csv(io.StringIO(results.to_csv()), dtype={"value": str})
    assert list(map(float, read["value"])) == frame["value"].tolist()
    assert not frame.duplicated(list(frame.columns[:5])).any()
    assert frame["value"].notna().all()


def test_a_life_table_is_a_frame_by_age(results):
    table = results.life_table("life-table", "female")
    assert list(table.columns) == ["nMx", "nAx", "nqx", "lx", "ndx", "nLx", "Sx", "Tx", "ex"]
    assert table.index.tolist() == list(range(0, 90, 5))
    assert table.loc[0, "ex"] == pytest.approx(56.614, abs=0.0005)


def test_an_absent_figure_is_a_key_error(results):
    with pytest.raises(KeyError):
        results.life_table("fit", "male")
    with pytest.raises(KeyError):
        results.value("life-table", "ex", age=3)


def test_errors_share_a_base_and_cross_processes(tmp_path):
    with pytest.raises(reporter.ReporterError) as raised:
        reporter.load(tmp_path)
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)
