"""Print HTML with WeasyPrint: its own assets only, its own font only, and no warning ignored."""

import contextlib
import datetime
import logging
import re
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from reporter.archive.packing import Archive
from reporter.errors import BuildError, InputError, Place, ReporterError
from reporter.messages import _
from reporter.publish.attachments import attachments_of, complete_attachments
from reporter.publish.conformance import conform
from reporter.publish.libraries import load_weasyprint, typesetting_versions, with_variable
from reporter.publish.page import ASSET_SCHEME, Page
from reporter.study.decoding import DataFile
from reporter.study.files import STUDY_FILE

PDF_OPTIONS = {
    "pdf_variant": "pdf/a-3u",
    "pdf_tags": True,
    # Whole fonts give the same bytes with or without the system's HarfBuzz-Subset.
    "full_fonts": True,
}
# HTML does without them, and they are a third of what there is to parse.
_END_TAGS = re.compile(r"</t[dr]>(?=</?t[dr]\b)")


def print_pdf(
    page: Page,
    archive: Archive | None = None,
    date: datetime.date | None = None,
    stylesheet: DataFile | None = None,
) -> bytes:
    """`stylesheet` is the office's, to which any fault in CSS is put down."""
    weasyprint = load_weasyprint()
    from weasyprint.urls import FatalURLFetchingError

    from reporter.publish.proof import HiddenFigureError, Proofreader
    from reporter.publish.streams import compressing, identified

    def finish(document: Any, pdf: Any) -> None:
        document.pages.clear()  # They are painted, and what follows can use their memory.
        conform(pdf)
        with compressing(pdf):
            if archive and not warnings:
                proof = reader.read(pdf)
                whole = archive.with_pages(proof.pages, proof.figures, typesetting_versions())
                whole.require_room(STUDY_FILE)
                complete_attachments(pdf, whole.files)

    reader = Proofreader(_spaces_inside(page.html), restyled=stylesheet is not None)
    with _warnings() as warnings:
        try:
            html = weasyprint.HTML(
                string=_END_TAGS.sub("", reader.html), url_fetcher=_fetcher(page)
            )
            document = html.render(font_config=_no_system_fonts(), **PDF_OPTIONS)
            reader.take_anchors(document.pages)
            attachments = attachments_of(archive, date) if archive else []
            pdf: bytes = document.write_pdf(
                attachments=attachments, finisher=finish, pdf_identifier=False, **PDF_OPTIONS
            )
        except FatalURLFetchingError as error:
            page.drawings.finished()  # If it was they that failed, their own error comes out.
            warnings.append(str(error))
        except HiddenFigureError as error:
            raise _hidden(str(error), stylesheet) from None
    if stylesheet and warnings and (found := re.search(r" at (\d+):\d+", warnings[0])):
        raise InputError(
            Place(stylesheet.name, int(found[1])),
            _("this CSS cannot be printed: {detail}", detail=warnings[0]),
            _("Correct the rule, or remove it."),
        )
    if warnings:
        raise BuildError(
            None,
            _("the pages would not come out right: {detail}", detail=warnings[0]),
            _("If this names a character of your text, replace it. If not, report it as a bug."),
        )
    return identified(pdf)


def _hidden(figure: str, stylesheet: DataFile | None) -> ReporterError:
    cause = _('"{figure}" would not be legible on its page.', figure=figure)
    if stylesheet is None:
        return BuildError(None, cause, _("Report it as a bug."))
    remedy = _("Remove the rule that hides, covers or moves it.")
    return InputError(Place(stylesheet.name), cause, remedy)


def _spaces_inside(html: str) -> str:
    """Move the space before an inline element into it.

    When such a space is all that overflows a line, WeasyPrint sends the whole run of text before
    it to the next line, and stretches what is left.
    """
    html = re.sub(r'(?<=[^\s>]) (<span class="m">.*?</span>)', r"<span> \1</span>", html)
    return re.sub(r"(?<=[^\s>]) (<(?:a|b|i|data)\b[^>]*>)", r"\1 ", html)


def _fetcher(page: Page) -> Any:
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class AssetFetcher(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: object = None) -> Any:
            name = url.removeprefix(ASSET_SCHEME)
            if name == url or not (name in page.assets or name in page.drawings.names):
                raise ValueError(f"{url} is not an asset of the report")
            asset = page.asset(name)
            return URLFetcherResponse(url, asset.content, {"Content-Type": asset.media_type})

    return AssetFetcher(fail_on_errors=True)


def _no_system_fonts() -> Any:
    """Return a font set that is empty, so that a missing glyph is logged and never borrowed."""
    from weasyprint.text.fonts import FontConfiguration

    with tempfile.TemporaryDirectory() as folder:
        empty = Path(folder, "fonts.conf")
        empty.write_text("<fontconfig/>", encoding="ascii")
        with with_variable("FONTCONFIG_FILE", str(empty)):
            return FontConfiguration()


class _Collector(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.messages: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.messages.append(record.getMessage())


@contextlib.contextmanager
def _warnings() -> Iterator[list[str]]:
    """Collect what WeasyPrint only logs: a broken link, a failed picture, a missing glyph."""
    logger, collector = logging.getLogger("weasyprint"), _Collector()
    level, propagate, logger.propagate = logger.level, logger.propagate, False
    logger.setLevel(min(logger.getEffectiveLevel(), logging.WARNING))
    logger.addHandler(collector)
    try:
        yield collector.messages
    finally:
        logger.removeHandler(collector)
        logger.setLevel(level)
        logger.propagate = propagate
