"""Give back the study that a PDF carries."""

import shutil
from pathlib import Path

from reporter.archive.manifest import MANIFEST, Entry
from reporter.archive.opening import open_pdf
from reporter.publish.output import require_empty, unwritable

# For the record only: a build recomputes these, with the constants of its own version.
_RECORD = "_archive"


def extract(pdf: Path, folder: Path) -> list[Entry]:
    """Write into a new or empty folder, and return the files that the PDF withholds."""
    opened = open_pdf(pdf)
    opened.require_intact()
    files = [
        *opened.files("study").items(),
        *opened.files("input").items(),
        (f"{_RECORD}/{MANIFEST}", opened.manifest.model_dump_json(indent=1).encode()),
        *((f"{_RECORD}/{path}", x) for path, x in opened.files("results").items()),
        *((f"{_RECORD}/standards/{path}", x) for path, x in opened.files("constant").items()),
    ]
    try:
        require_empty(folder)
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise unwritable(folder, error) from None
    try:
        for path, content in files:
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            with (folder / path).open("xb") as file:
                file.write(content)
    except OSError as error:
        for ours in {folder / path.partition("/")[0] for path, _content in files}:
            shutil.rmtree(ours, ignore_errors=True)
            if ours.name in {child.name for child in folder.iterdir()}:
                ours.unlink()
        raise unwritable(folder, error) from None
    return opened.withheld
