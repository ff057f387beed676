"""Check a PDF's pages against its archive, with no need to compose them again."""

import difflib
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import Any

import pypdfium2

from reporter.archive.manifest import PRINTED, PageDigest
from reporter.archive.opening import Opened, reading
from reporter.archive.pages import PageText, digests
from reporter.archive.printed import PrintedFigure, read_printed, shows, spans_on
from reporter.archive.visibility import ends_untagged, unseen
from reporter.messages import Message, _
from reporter.publish.rendering import RENDERING
from reporter.verification.results import Figures
from reporter.verification.verdict import Verdict

_COMMENTS = {"/Highlight", "/Popup", "/Squiggly", "/Text", "/Underline"}
_MOST_NAMED = 6
_SHIFT = 60


@dataclass(frozen=True)
class SeenPage:
    """`hidden` are the figures in its text that a reader cannot see."""

    text: PageText
    digest: PageDigest
    hidden: list[str]
    ends_untagged: bool
    marks: set[str]


def recorded_figures(opened: Opened, verdict: Verdict) -> list[PrintedFigure]:
    if opened.manifest.format == 1:
        if PRINTED in opened.files("results"):
            verdict.alter(_("It claims to be of release 0.1.0, and it is of a later one."))
        return []
    try:
        return read_printed(opened.files("results")[PRINTED])
    except (LookupError, ValueError):
        verdict.alter(_("Its list of printed figures cannot be read."))
        return []


def see_pages(opened: Opened, figures: Sequence[PrintedFigure]) -> list[SeenPage]:
    texts, sights = [], []
    with RENDERING, reading(opened.name), closing(pypdfium2.PdfDocument(opened.content)) as pdf:
        for number, page in enumerate(pdf, start=1):
            with closing(page):
                texts.append(text := PageText.read(page))
                untagged = ends_untagged(page)
            own = [x for x in figures if x.page == number and text.has(x.printed, x.position)]
            sights.append((unseen(pdf, number - 1, text, spans_on(number, own)), untagged))
        marks = [set(_marks(page)) for page in opened.reader.pages]
        found = zip(texts, digests(texts, opened.reader), sights, marks, strict=True)
        return [SeenPage(text, digest, *sight, own) for text, digest, sight, own in found]


def _marks(page: Any) -> Iterator[str]:
    """Yield the kind of each annotation but signatures, and links that draw nothing."""
    for annotation in (item.get_object() for item in page.annotations or ()):
        if not isinstance(annotation, dict):
            continue
        field: Any = annotation.get("/Parent", annotation).get_object()
        is_signature = "/Sig" in (annotation.get("/FT"), field.get("/FT"))
        kind = str(annotation.get("/Subtype"))
        if not (kind == "/Widget" and is_signature) and (kind != "/Link" or "/AP" in annotation):
            yield kind


def check_sight(opened: Opened, pages: Sequence[SeenPage], verdict: Verdict) -> None:
    """Look for anything that covers or blanks what was printed."""
    recorded, commented = {x.drawing for x in opened.manifest.pages}, []
    for number, page in enumerate(pages, start=1):
        if page.hidden:
            verdict.alter(
                _(
                    "On page {page}, this is covered or cannot be seen: {figures}",
                    page=number,
                    figures=_figures(page.hidden),
                )
            )
        elif page.marks - _COMMENTS or (page.ends_untagged and page.digest.drawing not in recorded):
            verdict.alter(_("Something was laid over page {page}.", page=number))
        elif page.marks:
            commented.append(number)
    if commented:
        verdict.unchecked.append(_("A reader left comments on page {pages}.", pages=commented))


def check_record(
    record: Sequence[PageDigest],
    figures: Sequence[PrintedFigure],
    pages: Sequence[SeenPage],
    archived: Figures,
    verdict: Verdict,
) -> None:
    """Check the pages against their digests, and each printed figure against results.csv."""
    values = {",".join(key): value for key, value in archived.items()}
    on_page: dict[int, list[PrintedFigure]] = {number: [] for number in range(1, len(record) + 1)}
    for figure in figures:
        on_page.setdefault(figure.page, []).append(figure)
    redrawn, unchanged = [], 0
    for old, new in _paired([x.text for x in record], [x.digest.text for x in pages]):
        if old is None and new and any(x.text == pages[new - 1].digest.text for x in record):
            verdict.alter(_("Page {page} is repeated, or out of its place.", page=new))
        elif new is None and old and any(x.digest.text == record[old - 1].text for x in pages):
            continue  # It was told where it now stands.
        elif old is None:
            verdict.alter(_("Page {page} was added.", page=new))
        elif new is None:
            verdict.alter(_("Page {page} was removed.", page=old))
        elif problem := _page_problem(new, pages[new - 1], record[old - 1], on_page[old], values):
            verdict.alter(problem)
        elif pages[new - 1].digest.drawing != record[old - 1].drawing:
            redrawn.append(new)
        else:
            unchanged += 1
    if len(on_page) > len(record):
        verdict.alter(_("Its list of printed figures cannot be read."))
    if redrawn and unchanged:
        verdict.alter(_("Something was drawn or moved on page {pages}.", pages=_some(redrawn)))
    elif redrawn:
        verdict.unchecked.append(
            _("Another program wrote every page anew, so gráficos and lettering were not compared.")
        )
    if not verdict.altered:
        verdict.same.append(
            _(
                "The {pages} pages have their original text, and print the archived results.",
                pages=len(pages),
            )
        )


def _paired(old: list[str], new: list[str]) -> Iterator[tuple[int | None, int | None]]:
    """Pair page numbers, so that a page added or removed does not put the rest out of step."""
    for _kind, a, b, c, d in difflib.SequenceMatcher(None, old, new, False).get_opcodes():
        for step in range(max(b - a, d - c)):
            yield (a + step + 1 if a + step < b else None, c + step + 1 if c + step < d else None)


def _page_problem(
    number: int,
    page: SeenPage,
    record: PageDigest,
    figures: Sequence[PrintedFigure],
    values: dict[str, float],
) -> Message | None:
    if page.digest.text != record.text:
        letters = page.text.letters  # An edit shifts what follows it, so look around each place.
        around = ((x, letters[max(x.position - _SHIFT, 0) : x.position + _SHIFT]) for x in figures)
        if gone := [figure.printed for figure, near in around if figure.printed not in near]:
            return _("Page {page} no longer shows {figures}.", page=number, figures=_figures(gone))
        return _("The text of page {page} was changed.", page=number)
    for figure in figures:
        if not page.text.has(figure.printed, figure.position):
            return _("Page {page} no longer shows {figures}.", page=number, figures=figure.printed)
        if figure.key not in values:
            return _(
                "Page {page} shows {figure}, which results.csv lacks ({key}).",
                page=number,
                figure=figure.printed,
                key=figure.key,
            )
        if not shows(figure.printed, values[figure.key]):
            return _(
                "Page {page} shows {figure} where results.csv has {value:.6g} ({key}).",
                page=number,
                figure=figure.printed,
                value=values[figure.key],
                key=figure.key,
            )
    return None


def _figures(texts: Sequence[str]) -> str:
    """Semicolons, since figures have commas."""
    distinct = list(dict.fromkeys(texts))
    return "; ".join(distinct[:_MOST_NAMED]) + "; …" * (len(distinct) > _MOST_NAMED)


def _some(items: Sequence[object]) -> list[object]:
    distinct = list(dict.fromkeys(items))
    rest = len(distinct) - _MOST_NAMED
    return [*distinct[:_MOST_NAMED], *[_("{count:,d} more", count=rest)] * (rest > 0)]
