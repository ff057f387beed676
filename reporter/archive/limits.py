"""The most that a report may hold. Building and opening one obey the same limits."""

from collections.abc import Collection

from reporter.errors import LimitError, Place
from reporter.messages import _
from reporter.study.folder import MEGABYTE

MOST_FILES = 2000
MOST_PAGES = 5000
FILE_LIMIT = 75 * MEGABYTE
ATTACHED_LIMIT = 500 * MEGABYTE
PDF_LIMIT = 2 * ATTACHED_LIMIT  # Room for the pages, and for another program's way of saving.


def require_room(name: str, sizes: Collection[int] = (), pages: int = 0) -> None:
    """Refuse attachments of these sizes, or so many pages."""
    for found, limit, what in (
        (len(sizes), MOST_FILES, _("attached files")),
        (max(sizes, default=0) / MEGABYTE, FILE_LIMIT // MEGABYTE, _("MB in one attached file")),
        (sum(sizes) / MEGABYTE, ATTACHED_LIMIT // MEGABYTE, _("MB of attached files")),
        (pages, MOST_PAGES, _("pages")),
    ):
        if found > limit:
            raise LimitError(
                Place(name),
                _("a report may have at most {limit:,d} {what}.", limit=limit, what=what),
                _("Divide the study, or keep only what it needs."),
            )
