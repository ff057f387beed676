from dataclasses import replace
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st
from markupsafe import Markup

import reporter
from reporter.document.cuadro import Column, Cuadro, labels, numbers
from reporter.document.grafico import Grafico, Panel
from reporter.document.model import Heading, Paragraph, Shown
from reporter.publish.boxes import TableBox
from reporter.publish.columns import size_columns
from reporter.publish.geometry import PAPERS
from reporter.publish.pagination import paginate

PAPER = PAPERS["letter"]


def cuadro(rows, columns=1):
    figures = [Column("Cifra", numbers([1_234_567.0] * rows))] * columns
    stub = Column("Edad", labels(map(str, range(rows))))
    return Cuadro(subject="prueba", columns=[stub, *figures], source=Markup("ninguna."))


def block(kind, size, position=0):
    if kind == "table":
        return Shown(cuadro(size), f"t{position}", position, Markup("prueba"))
    if kind == "author's":
        return Shown(cuadro(size), f"t{position}", None, Markup())
    if kind == "text":
        return Paragraph(Markup(f"Párrafo {position} " + "palabra " * 14 * size))
    return Heading(kind, 1, f"h{position}", "Título")


def test_text_moves_ahead_of_a_cuadro_that_does_not_fit():
    opening, table, closing = block("text", 28), block("table", 25), block("text", 3, 1)
    placed = paginate([opening, table, closing], PAPER, {})
    assert placed[:2] == [opening, closing]
    assert placed[2].shown == table


@given(
    st.lists(
        st.tuples(st.sampled_from(["text", "table", "chapter", "section"]), st.integers(1, 130)),
        max_size=9,
    )
)
def test_nothing_is_lost_and_each_cuadro_stays_in_its_chapter(shapes):
    blocks = [block(kind, size, position) for position, (kind, size) in enumerate(shapes)]
    placed = paginate(blocks, PAPER, {})
    boxes = [item for item in placed if isinstance(item, TableBox)]
    assert [x for x in placed if x not in boxes] == [x for x in blocks if not isinstance(x, Shown)]
    assert [(box.shown.anchor, row) for box in boxes for row in box.rows] == [
        (x.anchor, row)
        for x in blocks
        if isinstance(x, Shown)
        for row in range(len(x.exhibit.rows))
    ]
    assert all(box.height <= PAPER.text_height for box in boxes)

    def chapters_before(sequence, item):
        return sum(getattr(x, "role", "") == "chapter" for x in sequence[: sequence.index(item)])

    for box in boxes:
        assert chapters_before(placed, box) == chapters_before(blocks, box.shown)


@given(
    st.lists(
        st.tuples(st.sampled_from(["text", "table", "author's"]), st.integers(1, 130)), max_size=7
    )
)
def test_nothing_parts_a_cuadro_and_no_text_passes_an_authors_table(shapes):
    blocks = [block(kind, size, position) for position, (kind, size) in enumerate(shapes)]
    placed = paginate(blocks, PAPER, {})
    for item, following in pairwise(placed):
        if isinstance(item, TableBox) and not item.is_last:
            assert (following.shown, following.rows.start) == (item.shown, item.rows.stop)
    order = [getattr(x, "shown", x) for x in placed if getattr(x, "is_first", True)]
    floating = [x for x in blocks if getattr(x, "number", None) is not None]
    assert [x for x in order if x not in floating] == [x for x in blocks if x not in floating]


@pytest.mark.parametrize("lines", range(20, 40))
def test_no_cuadro_comes_between_a_list_and_its_lead_in(lines):
    lead, item = Paragraph(Markup("Son estos:")), Paragraph(Markup("uno " * 40), "item")
    placed = paginate([block("text", lines), block("table", 25), lead, item], PAPER, {})
    assert placed[placed.index(lead) + 1] == item


def test_a_waiting_grafico_opens_the_next_page_before_any_cuadro():
    grafico = Grafico(subject="", source=Markup(), panels=[Panel([])], x_label="", y_label="")
    shown = Shown(grafico, "g", 1, Markup("prueba"))
    placed = paginate([block("text", 34), block("table", 35), shown], PAPER, {})
    assert placed[1].shown == shown


def test_a_wide_cuadro_gets_smaller_type_and_then_an_error():
    assert size_columns(cuadro(3, columns=5), PAPER.text_width).size == 9
    crowded = size_columns(cuadro(3, columns=12), PAPER.text_width)
    assert crowded.size < 9
    assert sum(crowded.widths) == pytest.approx(PAPER.text_width)
    with pytest.raises(reporter.BuildError, match="too wide"):
        size_columns(cuadro(3, columns=20), PAPER.text_width)


def folded(rows, columns):
    long = replace(cuadro(rows, columns), folded=True)
    return paginate([Shown(long, "t", 1, Markup("prueba"))], PAPER, {})


@pytest.mark.parametrize("rows", range(81, 112, 5))
def test_a_folded_cuadro_has_all_its_rows_in_one_piece(rows):
    (box,) = folded(rows, 3)
    ages = [cell.text for column in box.cuadro.columns[::4] for cell in column.cells if cell]
    assert ages == list(map(str, range(rows)))
    assert box.height < PAPER.text_height


def test_a_grafico_that_ends_a_chapter_is_not_left_alone_before_a_folded_cuadro():
    table = Shown(replace(cuadro(101), folded=True), "t", 1, Markup("prueba"))
    picture = Grafico(subject="", source=Markup(), panels=[Panel([])], x_label="", y_label="")
    chart = Shown(picture, "g", 1, Markup("prueba"))
    placed = paginate([block("text", 26), chart, table], PAPER, {})
    assert [box.shown for box in placed[1:]] == [table, chart]


def test_a_section_does_not_begin_ahead_of_pages_of_earlier_cuadros():
    tables = [block("table", 30, n) for n in range(1, 5)]
    heading, text = block("section", 0), block("text", 3, 1)
    assert paginate([block("text", 26), *tables, heading, text], PAPER, {})[-2:] == [heading, text]


def test_a_cuadro_too_wide_to_fold_runs_on_to_another_page():
    pieces = folded(101, 8)
    assert [row for box in pieces for row in box.rows] == list(range(101))
    assert {len(box.cuadro.columns) for box in pieces} == {9}
