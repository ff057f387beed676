"""Whatever a PDF carries, `verify`, `compare` and `extract` answer in our own words."""

import json
import shutil
import tomllib
from contextlib import suppress

import pytest
import tomli_w
from hypothesis import assume, given
from hypothesis import strategies as st

from reporter.archive.packing import pack
from support.archives import attached, carrying, resealed
from support.commands import run
from support.fuzzing import ODD_TEXTS, fuzz, respun, spliced
from support.studies import ROOT, Folder
from support.synthetic import survivors_table

STUDY = """[estimate.t]
method = "life-table"
survival = "lx"
[estimate.u]
like = "t"
[[chapter]]
estimates = ["t"]
"""
each_format = st.sampled_from([0, 1])


@pytest.fixture(scope="module")
def archives(tmp_path_factory):
    """The attachments of a PDF of the first format, and of today's."""
    study = Folder.write(tmp_path_factory.mktemp("a") / "estudio", STUDY, lx=survivors_table())
    return [
        attached(ROOT / "tests/archive/released/0.1.0/minimal.pdf"),
        pack(study.estimate()._outcome).files,
    ]


@pytest.fixture(scope="module")
def answered(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pdfs")

    def check(sound, spoiled):
        a, b = carrying(sound, folder / "a.pdf"), carrying(spoiled, folder / "b.pdf")
        assert run("verify", b).exit_code in (1, 2)  # Its pages are blank.
        assert run("compare", a, b).exit_code in (0, 1, 2)
        assert run("extract", b, folder / "x").exit_code in (0, 2)
        assert {x.name for x in folder.iterdir()} <= {"a.pdf", "b.pdf", "x"}
        shutil.rmtree(folder / "x", ignore_errors=True)

    return check


@fuzz(15)
@given(each_format, st.data())
def test_any_manifest(archives, answered, format, data):
    files = archives[format]
    manifest = data.draw(respun(json.loads(files["manifest.json"])))
    answered(files, {**files, "manifest.json": json.dumps(manifest).encode()})


@fuzz(10)
@given(each_format, st.data())
def test_any_study_file(archives, answered, format, data):
    files, written = archives[format], None
    values = data.draw(respun(tomllib.loads(files["study.toml"].decode())))
    with suppress(TypeError, UnicodeError):  # TOML has no null.
        written = tomli_w.dumps(values).encode()
    assume(written)
    answered(files, resealed({**files, "study.toml": written}))


@fuzz(10)
@given(each_format, st.data())
def test_any_results_tables_and_constants(archives, answered, format, data):
    files = archives[format]
    name = data.draw(st.sampled_from(sorted(files.keys() - {"manifest.json"})))
    pieces = st.sampled_from([*ODD_TEXTS, ",", "\n"]).map(str.encode)
    answered(files, resealed({**files, name: data.draw(spliced(files[name], pieces))}))


@pytest.mark.parametrize(
    "text", [b"estimate = true", b"estimate.t = 1", b"data = 1\nestimate.t = {}"]
)
def test_compare_refuses_what_has_not_the_shape_of_a_study(archives, tmp_path, text):
    pdf = carrying(resealed({**archives[1], "study.toml": text}), tmp_path / "a.pdf")
    assert "not one that builds" in run("compare", pdf, pdf).stderr


@pytest.mark.parametrize(
    "changes", [{"report": 1.5}, {"report": {"headline": []}}, {"text": {"summary": 1}}]
)
def test_a_study_file_of_the_first_format_may_have_any_shape(archives, answered, changes):
    written = tomli_w.dumps(tomllib.loads(archives[0]["study.toml"].decode()) | changes)
    answered(archives[0], resealed({**archives[0], "study.toml": written.encode()}))
