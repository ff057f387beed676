"""What nests or multiplies is refused before the work, and what stays within a limit is done."""

import io
import re
import zipfile
from dataclasses import replace
from types import SimpleNamespace

import pytest
import xlsxwriter
from openpyxl import load_workbook

import reporter
from reporter import limits
from reporter.archive.packing import pack
from reporter.document.compose import compose
from reporter.engine import plan
from reporter.errors import LimitError
from reporter.nesting import load_toml
from reporter.publish.expansion import require_small_css
from reporter.publish.workbook import make_workbook
from reporter.study.decoding import DataFile
from reporter.study.maps import read_map
from reporter.study.reading.grid.extent import lines_to_keep
from reporter.study.reading.grid.workbook import read_workbook
from support.archives import carrying, resealed
from support.commands import run
from support.studies import ROOT, groups, table

MODEL = '[estimate.m]\nmethod = "model-table"\nlevel = 9\n'
BRIEF = MODEL + '[[chapter]]\nestimates = ["m"]\nannex = true\nbrief = true\n'
REGISTER = '[estimate.r0]\nmethod = "registered-deaths"\npopulation = "p"\ndeaths = "d"\n'
AGES = ["0", "1-4", *groups(5, 80)]
TABLES = {"p": table(AGES, total=[9000] * 18), "d": table(AGES, total=[90] * 18)}


def refused(*arguments):
    result = run(*arguments)
    assert result.exit_code == 2
    return result.stderr


def resamplings(*draws):
    return "".join(
        f'[estimate.r{n + 1}]\nmethod = "resampling"\ntarget = "r{n}"\ndraws = {count}\n'
        for n, count in enumerate(draws)
    )


def test_the_manual_states_every_limit():
    manual = (ROOT / "docs/limits.md").read_text(encoding="utf-8")
    stated = set(re.findall(r"\d[\d,]*\d|\d", manual))
    own = [x for x in vars(limits).values() if isinstance(x, limits.Limit)]
    assert {f"{limit.most:,}" for limit in own} <= stated


@pytest.mark.parametrize(
    ("estimates", "told"),
    [
        (resamplings(40, 40, 40, 40), "estimate.r4: there may be at most 500 000 draws"),
        (resamplings(1000, 1000), "estimate.r2: there may be at most 500 000 draws"),
        (
            '[estimate.r1]\nmethod = "sensitivity"\nlife_table = "r0"\n'
            f'vary = [{{ estimate = "r0", option = "radix", values = {[*range(1, 21)]} }}]\n'
            '[estimate.r2]\nmethod = "resampling"\ntarget = "r1"\ndraws = 20000',
            "estimate.r2: there may be at most 500 000 draws",
        ),
        ("a." * 40_000 + "a = 1", "line 14: there may be at most 32 levels"),
        ("[" + '"a" . ' * 40_000 + "a]", "line 14: there may be at most 32 levels"),
        ("x = " + "[" * 40 + "]" * 40, "at most 32 levels"),
        ("x = " + "{a=" * 4000 + "1" + "}" * 4000, "at most 32 levels"),
    ],
    ids=["four deep", "two deep", "variants", "key", "header", "list", "table"],
)
def test_a_study_past_a_limit_is_refused_on_disk_and_inside_a_pdf(study, tmp_path, estimates, told):
    folder = study(REGISTER, **TABLES)
    files = pack(folder.estimate()._outcome).files
    (folder.path / "study.toml").write_bytes(text := files["study.toml"] + estimates.encode())
    pdf = carrying(resealed({**files, "study.toml": text}), tmp_path / "a.pdf")
    assert told in refused("estimate", folder.path)
    assert told in refused("verify", pdf)


def test_a_resampling_of_a_resampling_is_planned_while_it_fits(study):
    assert reporter.load(study(REGISTER + resamplings(1000, 400), **TABLES).path)


def test_dots_and_brackets_in_texts_and_comments_are_not_levels():
    dots = "a." * 99 + "[" * 99
    text = f'a = "\\"{dots}" # {dots}\nb = """\n""{dots}\\\n"""""\nc = \'{dots}\'\n'
    values = load_toml("t", f"{text}d = '''{dots}\n{dots}'''\ne = [{'1.5,' * 99}]")
    assert all(dots in values[key] for key in "abcd")


def test_a_manifest_cannot_nest_without_end(study, tmp_path):
    files = pack(study(MODEL).estimate()._outcome).files
    deep = files["manifest.json"].replace(b'"level": 9', b'"level": ' + b"[" * 600 + b"]" * 600)
    pdf = carrying({**files, "manifest.json": deep}, tmp_path / "a.pdf")
    for command in (("verify", pdf), ("compare", pdf, pdf), ("extract", pdf, tmp_path / "x")):
        assert "at most 32 levels" in refused(*command)


def test_a_mistake_down_a_long_chain_of_like_is_checked_once_an_estimate(study, monkeypatch):
    checked, validate = [], plan.validate
    monkeypatch.setattr(plan, "validate", lambda *x: (checked.append(x), validate(*x))[1])
    chain = "".join(f'[estimate.e{n}]\nlike = "e{n + 1}"\n' for n in range(99))
    told = study(f'{chain}[estimate.e99]\nmethod = "model-table"\nlevl = 9').error()
    assert told.endswith('estimate.e99.levl: unknown key "levl".\nDid you mean "level"?')
    assert len(checked) == 100


def test_a_list_that_is_too_long_is_counted(study):
    folder = study("".join(f"[estimate.e{n}]\n" for n in range(501)))
    assert "there are 501 entries" in folder.error()


@pytest.mark.parametrize("line", ["k{} = 1\n", '[data.d{0}]\nfile = "{0}.csv"\n'])
def test_the_search_for_mistakes_ends(study, line):
    told = study(MODEL + "".join(map(line.format, range(500)))).error()
    assert told.startswith("there are 50 mistakes or more")


def test_one_file_under_many_spellings_counts_each_time(study, monkeypatch):
    few = limits.Limit(1, limits.STUDY_MEGABYTES.what, limits.STUDY_MEGABYTES.remedy)
    monkeypatch.setattr("reporter.study.files.STUDY_MEGABYTES", few)
    tables = "".join(f'[data.d{n}]\nfile = "{"./" * n}a.csv"\n' for n in range(4))
    assert "MB in all the files" in study(MODEL + tables, a="1" * 300_000).error()


SVG = '<svg xmlns="http://www.w3.org/2000/svg">{}</svg>'.format
TENFOLD = "".join(f'<g id="a{n + 1}">' + f'<use href="#a{n}"/>' * 10 + "</g>" for n in range(9))
DOUBLED = "".join(f"--a{n + 1}: var(--a{n}) var(--a{n});" for n in range(20))
PAST_A_LIMIT = {
    "fractions.md": ("$$" + r"\frac{1}{" * 16 + "x" + "}" * 16 + "$$", "10 levels"),
    "after closers.md": ("$$" + r"\right)" * 9 + r"\left(" * 16 + "$$", "10 levels"),
    "deep and long.md": ("$$" + r"\sqrt{" * 9 + "x+" * 30 + "}" * 9 + "$$", "20 000 signs"),
    "formulas.md": (
        "".join("$$" + r"\sqrt{" * 9 + f"{n:030}" + "}" * 9 + "$$\n\n" for n in range(40)),
        "500 000 signs",
    ),
    "quotes.md": (">" * 500 + " x", "too deep"),
    "columns.md": ("|a" * 101 + "|\n" + "|-" * 101 + "|\n", "100 columns"),
    "notes.md": ("|a|\n|-|\n" + "|x[^a]|\n" * 300 + "\n[^a]: " + "voz " * 5000, "5 MB of text"),
    "links.md": ("[a] " * 300 + "\n\n[a]: https://example.org/" + "x" * 20_000, "5 MB of text"),
    "rules.css": ("a{" * 3000 + "}" * 3000, "32 levels"),
    "brackets.css": ("p{width:" + "calc(" * 3000, "32 levels"),
    "selectors.css": ("p,a{" + "& &,& a{" * 12 + "color:red", "10 000 parts"),
    "variables.css": (f":root{{--a0:1px;{DOUBLED}}}", "10 000 parts"),
    "groups.svg": (SVG("<g>" * 3000 + "</g>" * 3000), "100 levels"),
    "copies.svg": (SVG(TENFOLD), "200 000 shapes"),
}


@pytest.mark.parametrize("name", PAST_A_LIMIT)
def test_a_text_a_stylesheet_or_a_logo_past_a_limit_is_refused(study, name):
    content, told = PAST_A_LIMIT[name]
    if name.endswith(".md"):
        folder = study(f'{BRIEF}[text.introduction]\nafter = "{name}"')
    else:
        key = "stylesheet" if name.endswith(".css") else "logo"
        folder = study(BRIEF).edit("period =", f'{key} = "{name}"\nperiod =')
    (folder.path / name).write_text(content)
    with pytest.raises(LimitError, match=f"{name}.*{told}"):
        folder.html()


def test_short_rows_count_as_they_are_filled_out(study, monkeypatch):
    few = limits.Limit(1000, limits.TEXT_BLOCKS.what, limits.TEXT_BLOCKS.remedy)
    monkeypatch.setattr("reporter.document.author.syntax.TEXT_BLOCKS", few)
    folder = study(f'{BRIEF}[text.introduction]\nafter = "t.md"')
    one = "|a" * 50 + "|\n" + "|-" * 50 + "|\n" + "|x\n" * 9
    (folder.path / "t.md").write_text("\n".join([one] * 4))
    with pytest.raises(LimitError, match="paragraphs and cells"):
        folder.html()


def test_a_stylesheet_inside_a_pdf_obeys_the_limits(study, tmp_path):
    folder = study(MODEL).edit("period =", 'stylesheet = "a.css"\nperiod =')
    (folder.path / "a.css").write_text(PAST_A_LIMIT["brackets.css"][0])
    pdf = carrying(pack(folder.estimate()._outcome).files, tmp_path / "a.pdf")
    assert "a.css, line 1: there may be at most 32 levels" in refused("verify", pdf)


def test_our_own_stylesheet_is_far_within_the_limits():
    own = (ROOT / "templates/report.css").read_text(encoding="utf-8")
    assert require_small_css("a.css", f"@media print {{ body {{ {own} }} }}") is None


def xlsx(*cells):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for cell in cells:
            sheet.write(*cell)
    return content.getvalue()


def changed(content, old, new):
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as book, zipfile.ZipFile(copy, "w") as other:
        for name in book.namelist():
            other.writestr(name, book.read(name).replace(old, new))
    return copy.getvalue()


def far_to_the_right(rows):
    """XlsxWriter would take seconds to walk so wide a sheet."""
    return changed(xlsx(*((row, 1, 1) for row in range(rows))), b'<c r="B', b'<c r="XFD')


def ods(*sheets):
    """Each sheet is a list of rows, each a text with how often it repeats down and across."""

    def row(text, down, across):
        value = f'office:value-type="string"><text:p>{text}</text:p>' if text else ">"
        return (
            f'<table:table-row table:number-rows-repeated="{down}"><table:table-cell'
            f' table:number-columns-repeated="{across}" {value}</table:table-cell>'
            "</table:table-row>"
        )

    tables = "".join(
        f'<table:table table:name="s{n}">{"".join(row(*x) for x in rows)}</table:table>'
        for n, rows in enumerate(sheets)
    )
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        book.writestr("content.xml", f"<office:spreadsheet>{tables}</office:spreadsheet>")
    return content.getvalue()


def test_a_stray_cell_in_the_last_row_costs_nothing_and_keeps_its_place():
    content = xlsx(("A2", "edad"), ("B5", 7), ("C5", "=1/0", None, "#DIV/0!"), ("XFD1048576", "z"))
    (sheet,) = read_workbook(DataFile("t", content))
    assert sheet.lines == [2, 5, 1_048_576]
    assert (sheet.rows[1][:3], sheet.rows[2][16_383]) == (("", "7", "#DIV/0!"), "z")


def test_the_empty_rows_that_end_each_sheet_of_an_ods_do_not_count():
    sheet = [("a", 2, 30), ("", 1_048_000, 1024)]
    sheets = read_workbook(DataFile("t", ods(sheet, sheet, sheet)))
    assert [x.rows for x in sheets] == [[("a",) * 30] * 2] * 3


@pytest.mark.parametrize(
    ("make", "told"),
    [
        (lambda: far_to_the_right(3100), "50 000 000 cells"),
        (
            lambda: changed(xlsx(("CA1048576", 1)), b'r="CA1048576"', b"r='ca1048576'"),
            "50 000 000 cells",
        ),
        (
            lambda: changed(xlsx(("A999999", 1)), b'<c r="A999999"', b"<c/>" * 80 + b"<c"),
            "50 000 000 cells",
        ),
        (lambda: ods([("", 999_999, 1), ("x", 1, 80)]), "50 000 000 cells"),
        (lambda: xlsx(*((row, 0, "x" * 32_000) for row in range(16_000))), "500 MB"),
        (lambda: ods([("x", 1_000_000, 19)]), "500 MB"),
        (lambda: ods([("x" * 10_000, 10_000, 100)]), "500 MB"),
    ],
    ids=["wide", "spelling", "no addresses", "far in ods", "shared", "repeated", "long repeated"],
)
def test_a_workbook_is_measured_before_the_library_opens_it(monkeypatch, make, told):
    monkeypatch.delattr("python_calamine.CalamineWorkbook")
    with pytest.raises(LimitError, match=told):
        read_workbook(DataFile("t", make()))


def test_a_sparse_sheet_that_the_first_release_read_is_within_the_limit():
    with zipfile.ZipFile(io.BytesIO(far_to_the_right(3000))) as book:
        assert lines_to_keep("t", book) is None


def test_only_empty_cells_may_lie_past_the_last_column(study):
    def widened(cell):
        return TABLES["p"].replace("\n", cell * 100_000 + "\n", 1)

    assert reporter.load(study(REGISTER, **TABLES | {"p": widened(",")}).path)
    told = study(REGISTER, **TABLES | {"p": widened(",x")}).error()
    assert "p.csv, line 1: there may be at most 100 000 columns" in told


def test_a_file_counts_for_each_entry_as_soon_as_one_has_read_it(study, tmp_path, monkeypatch):
    entries = "".join(f'[data.p{n}]\nfile = "p.csv"\n' for n in range(30))
    folder = study(REGISTER + entries, **TABLES)
    pdf = carrying(pack(folder.estimate()._outcome).files, tmp_path / "a.pdf")
    monkeypatch.setattr(
        "reporter.study.workload.STUDY_CELLS", replace(limits.STUDY_CELLS, most=1000)
    )
    for command in (("estimate", folder.path), ("verify", pdf)):
        assert "data.p: there may be at most 1 000 cells in the tables" in refused(*command)


def test_causes_are_counted_before_they_are_compared(study):
    rows = "".join(f"causa x{n},{age},1,2\n" for n in range(501) for age in ("0", "1-4", "5+"))
    gap = '[estimate.g]\nmethod = "decomposition"\nfirst = "r0"\nfirst_causes = "c"'
    folder = study(REGISTER + gap, **TABLES, c="causa,edad,hombres,mujeres\n" + rows)
    assert "c.csv: there may be at most 500 causes" in folder.error()


def test_a_zipped_map_is_measured_before_it_is_parsed():
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("m.geojson", b"[0,0]," * 10_000_001)
    with pytest.raises(LimitError, match="30 000 000 commas"):
        read_map("m.zip", {"m.zip": DataFile("m.zip", packed.getvalue())})


def test_a_text_that_looks_like_rich_text_stays_text_in_the_workbook(study):
    text = "<r>a & b</r>"
    folder = study(REGISTER, **TABLES).edit('"p.csv"', f'"p.csv"\nsource = "{text}"')
    folder.edit('"Estudio sintético"', f'"{text}"').edit('"País sintético"', f'"{text}"')
    book = load_workbook(io.BytesIO(make_workbook(compose(folder.estimate()._outcome))))
    cells = [x for sheet in book for row in sheet.values for x in row if isinstance(x, str)]
    assert any(x.endswith(text) for x in cells)


@pytest.mark.parametrize("name", ["COM¹", "conout$"])
def test_the_rarer_devices_of_windows_are_not_written_to(study, tmp_path, monkeypatch, name):
    folder = study(f'{MODEL}[data.t]\nfile = "{name}.csv"')
    (folder.path / f"{name}.csv").write_text("x")
    pdf = carrying(pack(folder.estimate()._outcome).files, tmp_path / "a.pdf")
    monkeypatch.setattr("reporter.verification.extract.sys", SimpleNamespace(platform="win32"))
    assert "Windows allows no file" in refused("extract", pdf, tmp_path / "x")
