"""Give back the study that a PDF carries."""

import re
import sys
from pathlib import Path

from reporter.archive.manifest import MANIFEST, Entry
from reporter.archive.opening import open_pdf
from reporter.errors import InputError, Place
from reporter.messages import _
from reporter.publish.output import write_new

# For the record only: a build recomputes these, with the constants of its own version.
_RECORD = "_archive"
# Devices, streams, and names that Windows would trim into others.
_NOT_ON_WINDOWS = re.compile(
    r'[\x00-\x1f:<>"|?*]|[. ](/|$)'
    r"|(^|/)(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[\d¹²³]) *(\.|/|$)",
    re.IGNORECASE,
)


def extract(pdf: Path, folder: Path) -> list[Entry]:
    """Write into a new or empty folder, and return the files that the PDF withholds."""
    opened = open_pdf(pdf)
    opened.require_intact()
    study = {**opened.files("input"), **opened.files("study")}
    record = _RECORD
    while record in {path.partition("/")[0].lower() for path in study}:
        record += "_"
    files = {
        **study,
        f"{record}/{MANIFEST}": opened.written,
        **{f"{record}/{path}": x for path, x in opened.files("results").items()},
        **{f"{record}/standards/{path}": x for path, x in opened.files("constant").items()},
    }
    for path in files if sys.platform == "win32" else ():
        if _NOT_ON_WINDOWS.search(path):
            cause = _('Windows allows no file named "{path}".', path=path)
            raise InputError(Place(opened.name), cause, _("Extract it on Linux or macOS."))
    write_new(folder, files)
    return opened.withheld
