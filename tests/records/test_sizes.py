"""A small file may unpack, or tabulate, into more than there is room for."""

import gzip
from dataclasses import replace

import pytest

from reporter import limits
from support.records import Tabulated, refusal, text_of

START = b"edad,sexo,nota\n" + b"30,1,a\n" * 60


@pytest.fixture
def packed(tmp_path):
    def write(content):
        (tmp_path / "r.gz").write_bytes(gzip.compress(content, 1))
        return tmp_path / "r.gz"

    return write


@pytest.mark.parametrize(
    "piece", [b"x" * 1000, b'"' + b"x" * 1000 + b'\n",'], ids=["line", "record"]
)
def test_a_line_or_a_record_cannot_go_on_without_end(packed, piece):
    assert "1 048 576 characters in a line" in refusal(packed(START + b"30,1," + piece * 4000))


def test_a_long_value_matters_only_in_a_column_that_is_used(packed):
    file = packed(START + b"30,2," + b"x" * 1001)
    assert Tabulated(file).filled == {"30": (60, 1)}
    assert 'column "nota": there may be at most 1 000 characters' in refusal(file, "--by", "nota")


def test_what_is_unpacked_to_disk_has_a_limit(packed, monkeypatch):
    few = replace(limits.UNPACKED_MEGABYTES, most=1)
    monkeypatch.setattr("reporter.records.formats.opening.UNPACKED_MEGABYTES", few)
    assert "at most 1 MB" in refusal(packed(b"PAR1\x15" + bytes(2_000_000)))


def test_a_group_for_each_row_is_refused_before_any_is_printed(packed):
    rows = [(n % 100, 1 + n % 2, n) for n in range(51_000)]
    file = packed(text_of(["edad", "sexo", "folio"], rows).encode())
    assert "at most 20 000 000 cells" in refusal(file, "--by", "folio")
