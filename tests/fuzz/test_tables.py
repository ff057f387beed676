"""Whatever a table or a file of records holds, it is read or refused in our own words."""

import gzip
import io
import math
import re
import zipfile

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from reporter.study.ages import AgeGroup, InfantAge
from reporter.study.reading.cells.ages import age_of, date_as_age, parse_age, split_age
from reporter.study.reading.cells.numbers import is_figure, parse_number
from support.commands import run
from support.fuzzing import ODD_TEXTS, fuzz, spliced
from support.records import Tabulated, dbf_of, text_of
from support.tables import CASES, FORMS

AGE_WORDS = [
    *("0", "1", "4", "5", "9", "14", "85", "130", "131", " ", " ", "-", " a ", "+", "<", "/", "."),
    *("menos de ", " y más", " años", " meses", " días", " horas", "[", ")", "Y_GE", "may", "2020"),
]
TABLE_WORDS = [
    *("edad", "Total", "hombres", "mujeres", "sexo", "2010", "85+", "0-4", "1 mes", "ignorada"),
    *("nqx", "lx", "año", "causa", "%", ",", ";", "\t", "\n", "\n", "\r", "<table><tr><td>"),
]
TABLES = sorted(
    path
    for folder in (FORMS, CASES)
    for path in folder.glob("*.*")
    if path.suffix != ".md" and path.stat().st_size < 10_000
)
odd_texts = st.sampled_from(ODD_TEXTS)
table_texts = odd_texts | st.sampled_from(TABLE_WORDS)
table_bytes = table_texts.map(str.encode) | st.binary(max_size=3)
labels = st.lists(st.sampled_from(AGE_WORDS) | odd_texts, max_size=5).map("".join)


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return tmp_path_factory.mktemp("tables") / "tabla.csv"


@fuzz(200)
@given(labels | st.text(max_size=8))
@example("-0")
@example("1.2.3" + "9" * 5000)
def test_an_age_is_a_true_span_or_none(text):
    for age in (parse_age(text), date_as_age(text)):
        if isinstance(age, AgeGroup | InfantAge):
            assert 0 <= age.start < (math.inf if age.end is None else age.end)
        if isinstance(age, AgeGroup):
            assert parse_age(str(age)) == age
    if parts := split_age(text):
        assert age_of(parts[0])


@fuzz(200)
@given(st.lists(st.sampled_from("0123456789., -−e'") | odd_texts, max_size=8).map("".join))
def test_a_number_keeps_every_digit(text):
    for mark in ".,":
        if number := parse_number(text, mark):
            assert is_figure(text)
            assert math.isfinite(number[0])
            if re.fullmatch(r"[0-9., '−-]{1,14}", text):
                digits = f"{number[0]:.{number[1]}f}"
                assert int(re.sub(r"\D", "", digits)) == int(re.sub(r"\D", "", text))


def repacked(content, data):
    """Spoil the sheets inside a workbook, and not the zip around them."""
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as book, zipfile.ZipFile(copy, "w") as other:
        parts = [x for x in book.namelist() if re.search("sheet|content.xml|Strings|workbook", x)]
        spoiled = data.draw(st.sampled_from(parts))
        for name in book.namelist():
            part = book.read(name)
            if name == spoiled:
                part = with_cells_changed(part, rb'(?<=>)[^<>]+(?=<)|(?<==")[^"]*', data)
            other.writestr(name, part)
    return copy.getvalue()


def with_cells_changed(content, pattern, data):
    for _ in range(data.draw(st.integers(1, 4))):
        if cells := list(re.finditer(pattern, content)):
            cell = data.draw(st.sampled_from(cells[: data.draw(st.sampled_from([12, None]))]))
            text = data.draw(table_texts | labels).encode()
            content = content[: cell.start()] + text + content[cell.end() :]
    return content


@fuzz(50)
@given(st.sampled_from(TABLES), st.booleans(), st.data())
def test_any_table(file, path, by_cells, data):
    content = path.read_bytes()
    if not by_cells:
        content = data.draw(spliced(content, table_bytes))
    elif zipfile.is_zipfile(path):
        content = repacked(content, data)
    else:
        content = with_cells_changed(content, rb"[^,;\t\r\n]+", data)
    file.write_bytes(content)
    assert run("inspect", file).exit_code in (0, 2)


HEADS = ["edad", "sexo", "peso"]
cells = st.sampled_from(["1", "2", "30", "hombre", "mujer"])
records = st.lists(st.tuples(*[cells | cells | odd_texts | labels] * 3), max_size=6)
SOUND = [(age, sex, 2) for age in range(0, 90, 3) for sex in ("hombre", "mujer")]


@fuzz(30)
@given(records, st.sampled_from(",;\t|"), st.sampled_from([(), ("--weight", "peso")]))
def test_every_record_is_in_the_account(file, rows, separator, flags):
    file.write_bytes(text_of(HEADS, [*SOUND, *rows], delimiter=separator).encode())
    if run("tabulate", file, *flags).exit_code != 2:
        filled = sum(bool("".join(row).strip()) for row in rows)
        assert filled <= Tabulated(file, *flags).account[0] - len(SOUND) <= len(rows)


@fuzz(40)
@given(st.booleans(), st.sampled_from([bytes, gzip.compress]), st.booleans(), st.data())
def test_any_file_of_records(file, is_dbf, pack, outside, data):
    content = dbf_of(HEADS, SOUND) if is_dbf else text_of(HEADS, SOUND).encode()
    if outside:
        file.write_bytes(data.draw(spliced(pack(content), table_bytes)))
    else:
        file.write_bytes(pack(data.draw(spliced(content, table_bytes))))
    assert run("tabulate", file).exit_code in (0, 2)
