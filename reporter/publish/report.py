"""From estimates to the bytes of a report."""

import warnings
from collections.abc import Callable
from typing import Literal

from reporter.document.compose import compose
from reporter.messages import Message, _
from reporter.methods.runner import Outcome
from reporter.publish.glyphs import check_glyphs
from reporter.publish.html import render_html
from reporter.publish.pdf import load_weasyprint, print_pdf

Format = Literal["pdf", "html"]


def make_report(outcome: Outcome, format: Format, progress: Callable[[Message], None]) -> bytes:
    if format == "pdf":
        load_weasyprint()  # Fail before the long work, not after it.
    progress(_("writing the text"))
    with warnings.catch_warnings():
        # The check below says the same, and where in the study the character is.
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        page = render_html(compose(outcome), progress)
    drawings = (x.content.decode() for name, x in page.assets.items() if name.endswith(".svg"))
    check_glyphs([page.html, *drawings], outcome.plan.study)
    if format == "html":
        return page.self_contained().encode()
    progress(_("laying out the pages"))
    return print_pdf(page)
