"""What a reader would check in the PDF of every shipped study."""

import csv
import html
import re
from itertools import pairwise

import pytest

from support.conformance import broken_rules, needs_verapdf
from support.reading import number, paragraphs, plain, prose_faults
from support.studies import SHIPPED

SIDE_MARGIN, TOP_MARGIN, BOTTOM_MARGIN = 78, 78, 72


@pytest.fixture(params=SHIPPED, ids=lambda folder: folder.name)
def report(request, published):
    return published(request.param)


def squeezed(text):
    return re.sub(r"\s", "", text).casefold()


def first_body_page(pages):
    return next(page for page in pages[2:] if page.bold_lines[:1] == ["Introducción"]).number


def index_entries(pages):
    """Yield the list, the text and the page number of each entry, joining wrapped lines."""
    listing, pending = None, ""
    for page in pages[2 : first_body_page(pages) - 1]:
        for printed in page.body:
            line = " ".join(printed["text"].split())
            # A title may fill its line, and leave no room for dots before the number.
            dots = "*" if printed["x1"] > page.width - SIDE_MARGIN - 0.6 else "+"
            if line.startswith("Índice") or line in ("Cuadros", "Gráficos"):
                listing = line
            elif found := re.fullmatch(rf"(.*?)(?: ?\.){dots} (\d{{1,3}})", line):
                yield listing, f"{pending} {found[1]}".strip(), int(found[2])
                pending = ""
            else:
                pending += f" {line}"


def captions(pages, noun):
    found = ((re.fullmatch(rf"{noun} (\d+)", x), page) for page in pages for x in page.bold_lines)
    return [(int(match[1]), page.number) for match, page in found if match]


def results(report):
    with report.csv.open(encoding="utf-8") as file:
        return {",".join(row[:5]): float(row[5]) for row in list(csv.reader(file))[1:]}


@needs_verapdf
def test_every_report_is_valid_pdf_a_and_pdf_ua(published):
    assert broken_rules(*(published(folder).pdf for folder in SHIPPED)) == []


def test_the_resumen_takes_one_page_and_the_indice_follows(report):
    assert report.pages[1].bold_lines[0] == "Resumen"
    assert report.pages[2].bold_lines[0] == "Índice"


def test_every_page_but_the_cover_prints_its_number_and_a_running_head(report):
    for page in report.pages[1:]:
        assert page.lines[-1]["text"] == str(page.number)
        assert page.lines[0]["bottom"] < TOP_MARGIN


def test_each_heading_is_on_the_page_that_the_indice_gives(report):
    entries = [entry for entry in index_entries(report.pages) if entry[0] == "Índice"]
    assert {"Introducción", "Conclusiones", "Bibliografía"} <= {entry[1] for entry in entries}
    for _, title, number_printed in entries:
        page = report.pages[number_printed - 1]
        title = re.sub(r"^\w+ PARTE\. ", "", title)
        assert squeezed(title) in squeezed("".join(page.bold_lines)), title


@pytest.mark.parametrize("noun", ["Cuadro", "Gráfico"])
def test_exhibits_are_numbered_without_gaps_and_listed_on_their_page(report, noun):
    shown = captions(report.pages, noun)
    assert [shown_number for shown_number, _ in shown] == list(range(1, len(shown) + 1))
    entries = [entry for entry in index_entries(report.pages) if entry[0] == f"{noun}s"]
    assert [(int(text.split(".")[0]), page) for _, text, page in entries] == shown
    for _, text, page in entries:
        # Only the índice tells two of one title apart by where they are.
        title = re.sub(r" \((capítulo|sección|anexo) [\w.]+\)$", "", text.partition(".")[2])
        assert squeezed(title) in squeezed(report.pages[page - 1].text)


def test_chapters_and_footnotes_are_numbered_without_gaps(report):
    entries = (text for listing, text, _ in index_entries(report.pages) if listing == "Índice")
    chapters = [int(found[1]) for text in entries if (found := re.match(r"(\d+)\. ", text))]
    assert chapters == list(range(1, len(chapters) + 1))
    lines = (line["text"] for page in report.pages for line in page.body)
    notes = [int(found[1]) for line in lines if (found := re.match(r"(\d+)/ [A-ZÁÉ]", line))]
    assert notes == list(range(1, report.html.count('class="footnote"') + 1))


def test_every_reference_names_what_its_link_leads_to(report):
    targets = dict(
        re.findall(r'<figure id="(.+?)">\s*<figcaption>\s*<p class="number">(.+?)<', report.html)
    )
    targets |= dict(
        re.findall(r'<h\d id="(.+?)"[^>]*data-name="(?:Anexo )?([\w.]+?)\.? ', report.html)
    )
    body = report.html[report.html.index("<main>") :]
    links = re.findall(r'<a href="#(.+?)">(.+?)</a>', body)
    for anchor, text in links:
        *noun, label = plain(text).split()
        *target_noun, target_label = targets[anchor].split()
        assert label == target_label
        assert not (noun and target_noun) or noun[0].lower().startswith(target_noun[0].lower())
    in_pdf = sum(len(page.links) for page in report.pages[first_body_page(report.pages) - 1 :])
    assert in_pdf >= len(links) > 0


def test_every_numbered_exhibit_is_cited_in_the_text(report):
    cited = " ".join(paragraphs(report.html))
    numbered = re.findall(r'<figure id="(.+?)">\s*<figcaption>\s*<p class="number">', report.html)
    for first, last in re.findall(r'href="#([^"]+)">[^<]*</a> a <a href="#([^"]+)"', cited):
        if first in numbered:  # Or it is a run of sections.
            run = numbered[numbered.index(first) : numbered.index(last)]
            cited += "".join(f'"#{x}"' for x in run)
    assert [anchor for anchor in numbered if f'"#{anchor}"' not in cited] == []


def test_figures_in_the_text_equal_results_csv(report):
    values, text = results(report), squeezed(" ".join(page.text for page in report.pages))
    quoted = re.findall(r'([^<>]{0,12})<data value="(.*?)">(.*?)</data>', report.html)
    assert len(quoted) > 20
    for before, key, printed in quoted:
        half_digit = 0.5 * 10 ** -len(printed.partition(",")[2]) + 1e-9
        shown, value = number(printed), values[html.unescape(key)]
        scaled = [per * (value if shown < 0 else abs(value)) for per in (1, 100, 1000)]
        assert min(abs(shown - x) for x in scaled) <= half_digit, key
        assert squeezed(printed) in text, before + printed


def test_the_rows_of_each_life_table_are_those_of_results_csv(report):
    values = results(report)
    columns = {"nqx": 5, "lx": 0, "ndx": 0, "nLx": 0, "Tx": 0, "ex": 2}
    lines = [squeezed(line["text"]) for page in report.pages for line in page.body]
    rows = [key.replace(",Tx,", ",{},") for key in values if re.search(r",Tx,\d+$", key)]
    # A series prints only some of its years, and of a year that it lends, each sex alone.
    optional = re.compile(r",\d{4}[,-]|:\d{4},,both")
    rows = [x for x in rows if not optional.search(x) or x.format("Tx") in report.html]
    assert rows
    for row in rows:
        cells = (f"{values[row.format(name)]:.{digits}f}" for name, digits in columns.items())
        expected = "".join(cells).replace(".", ",")
        assert any(expected in line for line in lines), row


def test_the_prose_has_no_sign_of_a_template(report):
    assert prose_faults(report.html) == []


def test_only_the_bundled_font_is_used(report):
    fonts = {char["fontname"].partition("+")[2] for page in report.pages for char in page.chars}
    assert fonts
    assert all(font.startswith("STIXGeneral") for font in fonts), fonts


def test_nothing_runs_past_the_margins(report):
    for page in report.pages:
        for item in [char for char in page.chars if char["text"].strip()] + page.shapes:
            if item["x1"] - item["x0"] < page.width - 1:
                assert item["x0"] >= SIDE_MARGIN - 0.6, (page.number, item)
                assert item["x1"] <= page.width - SIDE_MARGIN + 0.6, (page.number, item)
        below = [x for x in page.lines if x["bottom"] > page.height - BOTTOM_MARGIN + 3]
        assert len(below) <= 1, page.number


def test_no_text_is_printed_over_other_text(report):
    for page in report.pages:
        for line in page.lines:
            chars = [char for char in line["chars"] if char["upright"] and char["size"] > 7]
            for left, right in pairwise(chars):
                if abs(left["top"] - right["top"]) < 3:
                    assert right["x0"] > left["x1"] - 2, (page.number, line["text"])


def test_no_justified_line_is_stretched(report):
    for page in report.pages[first_body_page(report.pages) - 1 :]:
        for line in page.body:
            chars = [char for char in line["chars"] if char["text"].strip()]
            if all(11.4 < char["size"] < 11.6 for char in chars):
                gaps = (right["x0"] - left["x1"] for left, right in pairwise(chars))
                assert max(gaps, default=0) < 12, (page.number, line["text"])


def test_no_page_is_nearly_empty(report):
    for page in report.pages[1:-1]:
        lines = [x for x in page.body if not re.match(r"\d+/ ", x["text"])]
        filled = (lines[-1]["bottom"] - TOP_MARGIN) / (page.height - TOP_MARGIN - BOTTOM_MARGIN)
        assert filled > 0.4, page.number


def test_every_cuadro_keeps_its_title_and_source_with_it(report):
    for page in report.pages[first_body_page(report.pages) - 1 :]:
        lines = [line["text"] for line in page.body]
        opened = sum(
            bool(re.fullmatch(r"(Cuadro|Gráfico) \d+( \(conclusión\))?", x)) for x in lines
        )
        closed = sum(line.startswith("Fuente:") for line in lines)
        following = report.pages[page.number : page.number + 1]
        continues = any(re.match(r"Cuadro \d+ \(con", x.text) for x in following)
        assert opened - closed in ((0, 1) if continues else (0,)), page.number


def test_the_bibliography_has_each_work_that_the_text_cites(report):
    works = [plain(work) for work in re.findall(r'<p class="work">(.*?)</p>', report.html)]
    text = " ".join(map(plain, paragraphs(report.html)))
    cited = set(re.findall(r"([A-ZÁ]\w+)(?: y otros)?(?: \(|, )((?:19|20)\d\d)[);]", text))
    assert cited
    for name, year in cited:
        assert any(name in work and f"({year})" in work for work in works), (name, year)
