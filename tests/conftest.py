import gc
import os
import sys
from functools import cache
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import reporter
from reporter import spare_core
from reporter.publish import charts, formulas
from support.archives import ESTIMATES
from support.commands import NO_PANGO, has_pango
from support.once import once_for_equal_arguments
from support.reading import Published
from support.studies import SALVADOR, Folder
from support.synthetic import survivors_table

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

# A PDF is millions of objects, and collecting after every 700 can take a third of a test's time.
gc.set_threshold(500_000, 4, 4)

# These start first, so that no worker is left with one when the others have ended.
LONGEST = (
    "publish/test_pages.py",
    "verification/",
    "prose/",
    "archive/",
    "series/",
    "publish/",
    "document/",
    "fuzz/",
    "test_",
)


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    def turn(item):
        name = item.nodeid.removeprefix("tests/")
        return next((n for n, start in enumerate(LONGEST) if name.startswith(start)), len(LONGEST))

    items.sort(key=turn)


def pytest_collection_finish():
    gc.freeze()


@pytest.fixture(scope="session", autouse=True)
def no_spare_core():
    """The other cores have tests of their own. A build in a new process still forks."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(spare_core, "usable_cores", lambda: 1)
        yield


@pytest.fixture(scope="session", autouse=True)
def pictures_drawn_once():
    """Reports repeat formulas and gráficos, which take most of the time of their HTML.

    The tests that compare a build with that of a new process show that they come out the same.
    """
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(formulas, "_typeset", once_for_equal_arguments(formulas._typeset))
        patch.setattr(charts, "draw_chart", once_for_equal_arguments(charts.draw_chart))
        yield


@pytest.fixture(scope="session", autouse=True)
def skip_pdfs_without_pango():
    """Where Pango cannot be loaded, a test skips at the moment that it asks for WeasyPrint."""

    class Skipping:
        def find_spec(self, name, *_):
            if name == "weasyprint":
                pytest.skip(NO_PANGO)

    with pytest.MonkeyPatch.context() as patch:
        if not has_pango():
            patch.setattr(sys, "meta_path", [Skipping(), *sys.meta_path])
        yield


@pytest.fixture(autouse=True)
def english(monkeypatch):
    monkeypatch.setenv("LANGUAGE", "en")


@pytest.fixture
def salvador(tmp_path):
    return Folder.copy(SALVADOR, tmp_path)


@pytest.fixture
def copy(tmp_path):
    return lambda source: Folder.copy(source, tmp_path)


@pytest.fixture
def study(tmp_path_factory):
    def write(estimates, **tables):
        return Folder.write(tmp_path_factory.mktemp("study") / "estudio", estimates, **tables)

    return write


@pytest.fixture(scope="session")
def published(tmp_path_factory):
    """Build a shipped study, once for all the tests that read it."""

    return cache(lambda folder: Published(folder, tmp_path_factory.mktemp("outputs")))


@pytest.fixture(scope="session")
def original(tmp_path_factory):
    """A small study, and its build as a PDF."""
    folder = Folder.write(tmp_path_factory.mktemp("a") / "estudio", ESTIMATES, lx=survivors_table())
    (folder.path / "texto ñ.md").write_bytes("Años: $\\sqrt{x}$.\r\n".encode("cp1252"))
    return folder, reporter.build(folder.path, folder.path.parent / "out")


@pytest.fixture(scope="session")
def reference():
    if not (folder := os.environ.get("REPORTER_REFERENCE")):
        pytest.skip("REPORTER_REFERENCE does not name a folder of reference cases")
    return Path(folder)
