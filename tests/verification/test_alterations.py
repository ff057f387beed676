"""What `verify` says of a PDF that was changed, or only saved again, under other versions."""

import shutil
import subprocess

import pytest
from pypdf import PdfReader, PdfWriter
from pypdf.annotations import FreeText, Highlight, Rectangle
from pypdf.generic import (
    ArrayObject,
    DecodedStreamObject,
    DictionaryObject,
    FloatObject,
    NameObject,
    RectangleObject,
)

import reporter
from reporter.archive.opening import open_pdf
from reporter.document import figures
from reporter.publish import identity
from reporter.verification.pages import see_pages
from support.archives import attached, made_elsewhere, redraw, retyped, rewritten, verified
from support.commands import run
from support.studies import ROOT

RELEASED = ROOT / "tests/archive/released/0.1.0/minimal.pdf"
WHITE_BOX = b"\nq 1 g 100 150 400 120 re f Q\n"


@pytest.fixture(params=["today", "0.1.0"])
def pdf(request):
    return RELEASED if request.param == "0.1.0" else request.getfixturevalue("original")[1].report


@pytest.fixture
def forged(pdf, tmp_path):
    def forge(changes=None, pages=None):
        copy = rewritten(pdf, tmp_path / "a.pdf", changes, edit=made_elsewhere, pages=pages)
        return verified(copy)

    return forge


def printed(pdf, key):
    row = next(x for x in attached(pdf)["results.csv"].decode().split() if x.startswith(f"{key},"))
    return f"{float(row.split(',')[-1]):.2f}".replace(".", ",")


def page_with(pdf, text):
    pages = enumerate(PdfReader(pdf).pages)
    return next(n for n, page in pages if n > 2 and text in page.extract_text())


def test_the_report_as_built_is_the_same_byte_for_byte(original):
    status, said = verified(original[1].report, "--strict")
    assert (status, "byte for byte" in said, "The report is sound" in said) == (0, True, True)


def test_other_versions_leave_nothing_unchecked(original, tmp_path):
    copy = rewritten(original[1].report, tmp_path / "a.pdf", edit=made_elsewhere)
    status, said = verified(copy, "--strict")
    assert (status, "pages have their original text" in said) == (0, True)


def test_a_figure_changed_in_the_resumen(pdf, forged):
    e0 = printed(pdf, "t,,male,ex,0")
    status, said = forged(pages=lambda writer: retyped(writer.pages[1], e0, "9" + e0[1:]))
    assert (status, e0 in said, "Do not rely on this copy" in said) == (1, True, True)


def test_a_figure_changed_in_a_life_table(pdf, forged):
    e40 = printed(pdf, "t,,female,ex,40")
    page = page_with(pdf, e40)
    status, said = forged(pages=lambda writer: retyped(writer.pages[page], e40, "9" + e40[1:]))
    assert status == 1
    assert f"Page {page + 1} no longer shows {e40}." in said or "figures at age 40." in said


@pytest.mark.parametrize(
    "change",
    [
        lambda writer: writer.remove_page(5),
        lambda writer: writer.remove_page(len(writer.pages) - 1),
        lambda writer: writer.add_blank_page(),
        lambda writer: writer.insert_page(writer.pages[4], 6),
    ],
    ids=["one removed", "last removed", "blank added", "one repeated"],
)
def test_a_page_added_or_removed(forged, change):
    status, said = forged(pages=change)
    assert status == 1
    assert any(x in said for x in ("was added", "removed", "is repeated", "it was made with"))


@pytest.mark.parametrize("page", [0, 1, 3])
def test_a_box_drawn_over_a_page(forged, page):
    status, said = forged(pages=lambda x: redraw(x.pages[page], lambda old: old + WHITE_BOX))
    assert (status, f"page {page + 1}" in said) == (1, True)


def test_a_tagged_box_over_the_figures_of_every_page(forged):
    box = b"\n/Artifact BMC q 1 g 0 60 612 300 re f Q EMC\n"

    def cover(writer):
        for page in writer.pages:
            redraw(page, lambda old: old + box)

    status, said = forged(pages=cover)
    assert (status, "On page 2, this is covered" in said) == (1, True)


@pytest.mark.parametrize(
    "mark",
    [
        Rectangle(rect=(80, 80, 120, 100), interior_color="ffffff"),
        FreeText(text="62,79", rect=(80, 80, 120, 100)),
    ],
    ids=["box", "text"],
)
def test_an_annotation_laid_over_a_page(forged, mark):
    status, said = forged(pages=lambda writer: writer.add_annotation(1, mark))
    assert (status, "Something was laid over page 2" in said) == (1, True)


def test_a_readers_highlight_is_told_and_is_no_alteration(forged):
    corners = ArrayObject(map(FloatObject, (80, 700, 300, 700, 80, 660, 300, 660)))
    mark = Highlight(rect=(80, 660, 300, 700), quad_points=corners, highlight_color="ffff00")
    status, said = forged(pages=lambda writer: writer.add_annotation(1, mark))
    assert (status, "comments on page 2" in said) == (0, True)


@pytest.mark.parametrize(
    "change",
    [
        lambda rows: [],
        lambda rows: rows[:1],
        lambda rows: [x for x in rows if not x.startswith(b"m,")],
        lambda rows: [x for x in rows if b",nAx," not in x],
        lambda rows: [x for x in rows if not x.startswith(b"t,,male,nAx,40,")],
    ],
    ids=["emptied", "header alone", "an estimate", "an unprinted quantity", "one row"],
)
def test_figures_missing_from_results_csv(forged, change):
    status, said = forged({"results.csv": lambda x: b"".join(change(x.splitlines(True)))})
    assert status == 1
    assert "Figures missing from results.csv" in said or "results.csv is empty" in said


def test_a_figure_changed_in_results_csv_is_listed(forged):
    status, said = forged({"results.csv": lambda x: x.replace(b",lx,0,100000.0", b",lx,0,1.0", 1)})
    assert (status, "t,,male,lx,0 1 100000" in said) == (1, True)


def test_a_changed_constant_is_used_and_told(forged):
    name = "coale-demeny-separation.csv"
    status, said = forged({name: lambda x: x.replace(b"west,male,0.33", b"west,male,0.43")})
    assert (status, "m,,male,ex,0" in said, f"own copy of coefficients/{name}" in said) == (
        1,
        True,
        True,
    )
    status, said = forged({name: lambda x: b"nothing"})
    assert (status, "constants cannot be used" in said) == (2, True)


def test_a_changed_or_added_file_is_caught_by_the_checksums(pdf, tmp_path):
    changes = {"lx.csv": lambda x: x + b"\n", "extra.exe": lambda x: b"x"}
    status, said = verified(copy := rewritten(pdf, tmp_path / "a.pdf", changes, fix_sums=False))
    assert (status, "lx.csv does not have the checksum" in said) == (1, True)
    assert "extra.exe" in said
    assert run("extract", copy, tmp_path / "x").exit_code == 2


def test_a_wrong_figure_is_caught_though_every_digest_agrees(original, tmp_path, monkeypatch):
    right = figures.spanish_number
    with monkeypatch.context() as patch:
        patch.setattr(figures, "spanish_number", lambda x, d=0: right(x + 10 * (d == 2), d))
        pdf = reporter.build(original[0].path, tmp_path).report
    status, said = verified(rewritten(pdf, tmp_path / "a.pdf", edit=made_elsewhere))
    assert (status, "where results.csv has" in said, "(t,,male,ex,0)" in said) == (1, True, True)


def test_a_word_changed_with_its_digest_is_caught_by_rebuilding(original, tmp_path):
    def change(writer):
        retyped(writer.pages[1], "2000", "2001")

    changed = rewritten(original[1].report, tmp_path / "a.pdf", pages=change)
    digest = see_pages(open_pdf(changed), [])[1].digest.model_dump()
    status, said = verified(
        rewritten(changed, tmp_path / "b.pdf", edit=lambda x: x["pages"][1].update(digest))
    )
    assert (status, "Page 2 is not the one that its own study gives" in said) == (1, True)


@pytest.mark.parametrize(
    ("css", "refused", "found"),
    [
        ("data { color: white }", "would not be legible", "cannot be seen"),
        ("td { font-size: 0.5pt }", "would not be legible", "cannot be seen"),
        ('.text::after { content: " Es de 62,79." }', "figure of its own", "figure of its own"),
    ],
)
def test_a_stylesheet_that_hides_figures_or_prints_its_own(
    original, copy, tmp_path, monkeypatch, css, refused, found
):
    folder = copy(original[0].path).edit("[report]", '[report]\nstylesheet = "a.css"')
    (folder.path / "a.css").write_text(css)
    result = run("build", folder.path, "--out", tmp_path)
    assert (result.exit_code, "a.css" in result.stderr, refused in result.stderr) == (2, True, True)
    with monkeypatch.context() as patch:  # As a program without the guards would build it.
        patch.setattr(identity, "check_stylesheet", lambda file: css)
        patch.setattr("reporter.publish.proof.unseen", lambda *arguments: [])
        pdf = reporter.build(folder.path, tmp_path).report
    status, said = verified(rewritten(pdf, tmp_path / "a.pdf", edit=made_elsewhere))
    assert (status, found in said) == (1, True)


def signed(pdf, target, page, box):
    """Add a signature that shows as a white box."""
    writer, look = PdfWriter(pdf, incremental=True), DecodedStreamObject()
    look.set_data(b"1 g 0 0 612 792 re f")
    look.update(
        {NameObject("/Subtype"): NameObject("/Form"), NameObject("/BBox"): RectangleObject(box)}
    )
    field = {
        "/Subtype": NameObject("/Widget"),
        "/FT": NameObject("/Sig"),
        "/Rect": RectangleObject(box),
    }
    field["/AP"] = DictionaryObject({NameObject("/N"): writer._add_object(look)})
    writer.add_annotation(page, DictionaryObject({NameObject(k): v for k, v in field.items()}))
    redraw(writer.pages[page], lambda old: b"q\n" + old + b"\nQ\n")
    writer.write(target)
    return verified(target)


def test_a_signed_copy_is_not_altered(pdf, tmp_path):
    status, said = signed(pdf, tmp_path / "a.pdf", 0, (80, 80, 250, 130))
    assert (status, "comments" in said) == (0, False)


def test_a_signature_that_covers_the_resumen_is_an_alteration(pdf, tmp_path):
    status, said = signed(pdf, tmp_path / "a.pdf", 1, (70, 640, 540, 690))
    assert (status, "On page 2, this is covered" in said) == (1, True)


def test_a_page_cropped_of_its_words(forged):
    def crop(writer):
        writer.pages[3].cropbox = RectangleObject((0, 0, 612, 500))

    status, said = forged(pages=crop)
    assert (status, "On page 4, this is covered" in said) == (1, True)


def test_a_later_archive_cannot_pass_for_one_without_a_record(original, tmp_path):
    copy = rewritten(original[1].report, tmp_path / "a.pdf", edit=lambda x: x.update(format=1))
    assert verified(copy)[0] == 1


@pytest.mark.skipif(not shutil.which("qpdf"), reason="qpdf is not installed")
@pytest.mark.parametrize("how", ["--linearize", "--qdf"])
def test_a_copy_saved_by_another_program_is_not_altered(pdf, tmp_path, how):
    subprocess.run(["qpdf", how, pdf, tmp_path / "a.pdf"], check=True)
    assert verified(tmp_path / "a.pdf", *["--strict"] * (pdf != RELEASED))[0] == 0


def test_pages_all_written_anew_keep_their_text_and_are_not_altered(original, tmp_path):
    def respell(writer):
        for page in writer.pages:
            redraw(page, lambda old: old.replace(b"0.75 0 0 0.75", b".75 0 0 .75"))

    copy = rewritten(original[1].report, tmp_path / "a.pdf", edit=made_elsewhere, pages=respell)
    status, said = verified(copy)
    assert (status, "wrote every page anew" in said) == (0, True)
