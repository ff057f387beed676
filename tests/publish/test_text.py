"""Footnotes, lists, tables and scripts, read back from the pages."""

import re

import pytest
from markupsafe import Markup
from pypdf import PdfReader

import reporter
from reporter.document.grafico import Grafico, Panel, Series
from reporter.document.model import Document, Heading, Paragraph, Shown
from reporter.publish.html import render_html
from reporter.publish.pdf import print_pdf
from reporter.publish.scripts import with_case_kept
from reporter.spare_core import SpareCore
from reporter.study.schema import ReportEntry
from support.conformance import broken_rules, needs_verapdf
from support.reading import read_pdf
from support.studies import Folder

LINE = "x" * 70 + " "  # One word fills a line, and is quick to set.
STUDY = """[estimate.low]
method = "model-table"
level = 9
title = "La tabla ₙqₓ"
note = "Del orden de 10⁻⁴."
[text.conclusions]
instead = "t.md"
"""
YEARS = range(2000, 2012)
TEXT = "\n".join(
    [
        "La ₅q₀, *la ₄q₁* y **la ₁q₀**.\n\n|Edad|Centro|Personas|\n|-|:-:|-:|",
        *(f"|{age}|{'c' * (1 + age % 3)}|{10 ** (age % 4)}|" for age in range(60)),
        "\nEntre los dos.\n",
        "|Edad|" + "".join(f"{year}|" for year in YEARS),
        "|-|" + "-:|" * len(YEARS),
        "|0-4|" + "1 234 567|" * len(YEARS),
        "\nDespués.",
    ]
)


def note(name, lines):
    return f'llamada{name}.<span class="footnote">nota{name} {LINE * lines}</span> '


def printed(tmp_path, body):
    """Return the text of each page."""
    report = ReportEntry(title="Prueba", place="Lugar", period="2020")
    summary = [Heading("chapter", 1, "resumen", "Resumen")]
    page = render_html(Document(report, "", summary, body, {}), {}, print, SpareCore(wanted=False))
    (tmp_path / "a.pdf").write_bytes(print_pdf(page))
    return [page.extract_text() for page in PdfReader(tmp_path / "a.pdf").pages]


def page_ends(tmp_path, endings, lines):
    """Set each ending after so many lines of a new page, for it to meet the foot in every way."""
    body = []
    for n, (count, ending) in enumerate((x, y) for x in lines for y in endings):
        body.append(Heading("subsection", 1, f"p{n}", "Otra página", opens_page=True))
        body.append(Paragraph(Markup(note(f"a{n}", 1) + LINE * count)))
        body += ending(n)
    return printed(tmp_path, body)


def test_a_footnote_is_on_the_page_of_its_call_wherever_the_page_ends(tmp_path):
    endings = [
        lambda n: [Paragraph(Markup(LINE * 5))],
        lambda n: [Paragraph(Markup(note(f"b{n}", 2) + LINE * 5))],
        lambda n: [Paragraph(Markup(LINE * 3 + note(f"b{n}", 2)))],
    ]
    pages = page_ends(tmp_path, endings, range(32, 38))
    calls = [re.findall(r"llamada([ab]\d+)", page) for page in pages]
    assert sum(map(len, calls)) == 6 * 5
    assert [re.findall(r"nota([ab]\d+)", page) for page in pages] == calls


def test_a_list_begins_on_the_page_of_its_lead_in(tmp_path):
    def ending(lines):
        item = Paragraph(Markup("primero " + LINE * lines), "item")
        return lambda _: [Paragraph(Markup("Son estos:")), item]

    pages = page_ends(tmp_path, [ending(1), ending(5)], range(35, 39))
    assert sum("Son estos:" in page for page in pages) == 8
    assert all(("Son estos:" in page) == ("primero" in page) for page in pages)


@pytest.fixture(scope="module")
def pdf(tmp_path_factory):
    folder = Folder.write(tmp_path_factory.mktemp("text") / "estudio", STUDY)
    (folder.path / "t.md").write_text(TEXT, encoding="utf-8")
    return reporter.build(folder.path, folder.path / "out").report


@pytest.fixture(scope="module")
def pages(pdf):
    return read_pdf(pdf)


@pytest.fixture(scope="module")
def lines(pages):
    return [line for page in pages for line in page.body]


def test_subscripts_and_superscripts_are_printed_as_typed(pages):
    text = " ".join(page.text for page in pages)
    for part in ("La ₅q₀, la ₄q₁ y la ₁q₀.", "10⁻⁴", "1. La tabla ₙqₓ"):
        assert part in text
    assert any(page.lines[0]["text"].endswith("La tabla ₙqₓ") for page in pages[1:])


@pytest.mark.filterwarnings("ignore:Glyph .* missing from font")
def test_the_labels_of_a_grafico_can_have_them(tmp_path):
    series = [Series(label, "line", [0, 1], [0, 1]) for label in ("la ₅q₀", "la ₁q₀")]
    grafico = Grafico(subject="a", source=Markup(), panels=[Panel(series)], x_label="", y_label="")
    assert "la ₅q₀" in printed(tmp_path, [Shown(grafico, "g", 1, Markup("a"))])[-1]


@needs_verapdf
def test_they_leave_the_pdf_valid(pdf):
    assert broken_rules(pdf) == []


def test_a_symbol_keeps_its_case_in_a_title_of_capitals():
    kept = re.findall('class="m">(.*?)<', with_case_kept("La ₅q₀ y e₀ por km², nota¹ & <ₙq>"))
    assert kept == ["₅q₀", "e₀", "km²", "ₙq"]


def test_a_long_table_goes_on_under_its_heads_before_any_text(lines):
    texts = [" ".join(line["text"].split()) for line in lines]
    table = texts[texts.index("Edad Centro Personas") : texts.index("Entre los dos.")]
    assert [int(x.split()[0]) for x in table if x[0].isdigit()] == list(range(60))
    others = [x for x in table if not x[0].isdigit() and x != "(continuación)"]
    assert set(others) == {"Edad Centro Personas", "(conclusión)"}


def test_columns_are_aligned_as_the_markdown_says(lines):
    rows = [x["chars"] for x in lines if re.fullmatch(r"\d+ c+ 10*", x["text"])]
    centres = [[char for char in row if char["text"] == "c"] for row in rows]
    assert len(rows) == 60
    for edges in (
        [row[0]["x0"] for row in rows],
        [(cell[0]["x0"] + cell[-1]["x1"]) / 2 for cell in centres],
        [row[-1]["x1"] for row in rows],
    ):
        assert max(edges) - min(edges) < 0.1


def test_a_number_is_never_broken(lines):
    assert "0-4" + "1234567" * len(YEARS) in ["".join(x["text"].split()) for x in lines]
