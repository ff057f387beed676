"""Wait for a study's folder to change."""

import os
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

_PAUSE = 0.05
# What a build writes, which may lie inside the folder.
_OUTPUTS = ("results.csv", "cuadros.xlsx")
_OUTPUT_TYPES = (".html", ".pdf")

Snapshot = dict[str, tuple[int, int]]


def changes(folder: Path) -> Iterator[None]:
    """Yield at once, and then after each save. A save made while the caller works counts."""
    while True:
        start = time.process_time()
        seen = _snapshot(folder)
        # A folder of many files is looked at less often, so that waiting takes little of a core.
        pause = max(_PAUSE, 20 * (time.process_time() - start))
        yield
        while (now := _snapshot(folder)) == seen:
            time.sleep(pause)
        while now != seen:  # Editors save in several steps.
            time.sleep(pause)
            seen, now = now, _snapshot(folder)


def _snapshot(folder: Path) -> Snapshot:
    found = {}
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith(".")]
        for name in names:
            if (
                name in _OUTPUTS
                or name.endswith(_OUTPUT_TYPES)
                or name.startswith((".", "grafico-"))
            ):
                continue
            with suppress(OSError):
                status = Path(parent, name).stat()
                found[f"{parent}/{name}"] = status.st_mtime_ns, status.st_size
    return found
