"""cuadros.xlsx and the exported gráficos."""

import re

import openpyxl
import pytest
from PIL import Image

import reporter
from support.studies import Folder
from support.synthetic import survivors_table


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    table = '[estimate.t]\nmethod = "life-table"\nsurvival = "lx"\n'
    folder = Folder.write(tmp_path_factory.mktemp("reuse") / "estudio", table, lx=survivors_table())
    folder.edit('"País sintético"', '"=1+1 & <b>"')
    return reporter.build(folder.path, folder.path / "out", format="html", charts=["svg", "png"])


def test_the_workbook_has_an_index_and_a_sheet_for_each_cuadro(built):
    book = openpyxl.load_workbook(built.workbook)
    shown = re.findall(r'class="number">(Cuadro \d+)', built.report.read_text(encoding="utf-8"))
    assert book.sheetnames == ["Índice", *shown]
    assert [cell.value for cell in book["Índice"]["A"][3:]] == shown
    assert book["Índice"]["C4"].value == "t/male"


def test_figures_are_unrounded_numbers_and_labels_are_text(built):
    book = openpyxl.load_workbook(built.workbook)
    rows = {row[0].value: row for row in book["Cuadro 1"].iter_rows()}
    assert rows["5-9"][2].value == pytest.approx(built.results.value("t", "nqx", sex="male", age=5))
    assert (rows["5-9"][0].data_type, rows["5-9"][2].number_format) == ("s", "#,##0.00000")
    assert book["Cuadro 1"]["A2"].value.startswith("=1+1 & <b>: tabla")
    assert not [x for sheet in book for row in sheet.iter_rows() for x in row if x.data_type == "f"]


def test_each_grafico_is_exported_and_needs_no_font(built):
    svg, png = built.charts
    assert (svg.name, png.name) == ("grafico-01.svg", "grafico-01.png")
    assert "<text" not in svg.read_text(encoding="utf-8")
    with Image.open(png) as picture:
        assert picture.width == 1900
