"""A report too long for the memory at hand is refused before its pages are laid out."""

import ctypes
import sys
from types import SimpleNamespace

import pytest

import reporter
from reporter.publish import length, rendering

CELLS = "<td>1</td>" * 100_000  # Some 3 GB.


def test_the_refusal_comes_before_layout_and_leaves_html(study, monkeypatch):
    monkeypatch.setattr(length, "_ceilings", lambda: [8e9, 1e8])
    monkeypatch.delattr(rendering, "print_pdf")
    folder = study('[estimate.m]\nmethod = "model-table"\nlevel = 15\n')
    with pytest.raises(reporter.InputError, match=r"(?s)0\.2 GB.*are 0\.1.*--format html.*brief"):
        reporter.build(folder.path, folder.path / "out")
    assert not (folder.path / "out").exists()
    assert "Cuadro 1" in folder.html()


@pytest.mark.skipif(sys.platform == "win32", reason="it has no such limits")
def test_a_containers_limit_and_one_on_addresses_count(tmp_path, monkeypatch):
    import resource

    (tmp_path / "none").write_text("max\n")
    (tmp_path / "some").write_text("2000000000\n")
    monkeypatch.setattr(length, "_CONTAINER_LIMITS", [tmp_path / x for x in ("no", "none", "some")])
    monkeypatch.setattr(resource, "getrlimit", lambda _: (3_300_000_000, resource.RLIM_INFINITY))
    machine, *limits = length._ceilings()
    assert machine > 1e8
    assert limits == [3e9, 2e9]


def test_windows_tells_its_memory_in_kilobytes(monkeypatch):
    def installed(kilobytes):
        kilobytes._obj.value = 2 * 2**20
        return 1

    kernel = SimpleNamespace(kernel32=SimpleNamespace(GetPhysicallyInstalledSystemMemory=installed))
    monkeypatch.setattr(ctypes, "windll", kernel, raising=False)
    monkeypatch.setattr(length, "sys", SimpleNamespace(platform="win32"))
    length.require_memory(CELLS[: len(CELLS) // 2], "study.toml")
    with pytest.raises(reporter.InputError, match=r"there are 2\.1"):
        length.require_memory(CELLS, "study.toml")
