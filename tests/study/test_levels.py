"""A sum over a dimension that has two levels counts nobody twice. The figures are synthetic."""

import io
import tomllib

import numpy as np
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from reporter import InputError
from reporter.study.tables import Deaths
from reporter.study.tables.causes import DeathsByCause
from support.tables import counts, reader, refusal, told

AGES = [*(f"{x}-{x + 4}" for x in range(0, 80, 5)), "80+"]
A, B, C, D, E, F = np.random.default_rng(1).integers(5, 90, (6, len(AGES)))
# Two chapters with some of their causes, and one with none.
SOME = [A + B, A, C + D + E, C, D, F]
ALL = {"male": (A + B + C + D + E + F).tolist()}
NAMES = ["Tumores", "Estómago", "Circulatorias", "Infarto", "Derrame", "Externas"]
DEPTHS = [0, 1, 0, 1, 1, 0]


def table(labels, figures, head="causa"):
    pairs = zip(labels, figures, strict=True)
    rows = (f"{x},{age},{n}\n" for x, own in pairs for age, n in zip(AGES, own, strict=True))
    return f"{head},edad,hombres\n{''.join(rows)}"


def styled(**options):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, options) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["causa", "sexo", *AGES])
        for row, (name, depth, own) in enumerate(zip(NAMES, DEPTHS, SOME, strict=True), start=1):
            sheet.write(row, 0, name, book.add_format({"indent": depth}))
            sheet.write_row(row, 1, ["hombres", *own.tolist()])
    return content.getvalue()


def offer(message):
    return tomllib.loads(message[message.index("where = ") : message.index("] }") + 3])


CODED = table(["C00-D48", "C16", "I00-I99", "Infarto (I21.9)", "I60 a I69", "V01-Y98"], SOME)
LEVELS = {
    "codes": (CODED, "codes"),
    "outline": (table(["1 a", "1.1 b", "2 c", "2.1 d", "2.2 e", "10 f"], SOME), "codes"),
    "spaces": (table(["  " * n + x for n, x in zip(DEPTHS, NAMES, strict=True)], SOME), "indent"),
    "style": (styled(), "indent"),
    "style of inline texts": (styled(constant_memory=True), "indent"),
}


@pytest.mark.parametrize("name", LEVELS)
def test_chapters_with_some_of_their_causes_are_refused_and_the_offer_counts_once(name):
    content, sign = LEVELS[name]
    message = refusal(reader(content, sum_over=["causa"]), Deaths)
    assert f"by their {sign}" in message
    assert counts(reader(content, sum_over=["causa"], **offer(message)), Deaths) == ALL


def test_deaths_by_cause_have_one_level_too():
    message = refusal(reader(CODED), DeathsByCause)
    assert '"C00-D48" seems to include "C16"' in message
    assert counts(reader(CODED, **offer(message)), Deaths) == ALL


@settings(max_examples=15)
@given(st.permutations([A + B, A, B, C + D + E, C, D, E, F, F]), st.booleans())
def test_regions_and_districts_in_any_order_are_counted_once(figures, by_year):
    labels, options = [f"Lugar {x}" for x in "bcdfgjklp"], {"sum_over": ["lugar"]}
    text = table(labels, figures, "lugar")
    if by_year:
        labels = [f"{x},{year}" for x in labels for year in (2019, 2020)]
        text = table(labels, [y for x in figures for y in (x, 0 * x)], "lugar,anio")
        options["sum_over"].append("anio")
    try:
        read = counts(reader(text, **options), Deaths)
    except InputError as error:
        read = counts(reader(text, **options, **offer(str(error))), Deaths)
    assert read == ALL


def test_levels_that_the_study_lists_are_added_with_a_warning():
    source = reader(CODED, where={"causa": ["C00-D48", "C16"]})
    assert counts(source, Deaths) == {"male": (2 * A + B).tolist()}
    assert "counts those twice" in told(source)


@pytest.mark.parametrize(
    ("labels", "figures"),
    [
        (["Resto de C00-D48", "C16", "I21"], [A + B + C, D // 9, E]),
        (["Otros tumores (C00-D48)", "C16", "I21"], [A, B, C]),
        (["Cochabamba", "     Oruro", "      Beni"], [A + B + C, A, D]),
        (["1", "10", "11"], [A + B + C, A, B]),
    ],
    ids=["a remainder", "more than its chapter", "aligned right", "plain numbers"],
)
def test_what_only_looks_like_levels_is_added(labels, figures):
    source = reader(table(labels, figures), sum_over=["causa"])
    assert counts(source, Deaths) == {"male": sum(figures).tolist()}
