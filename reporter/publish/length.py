"""Refuse a report that is too long to lay out: WeasyPrint holds all its pages in memory at once."""

import ctypes
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from reporter.errors import LimitError, Place
from reporter.messages import _

# In bytes, fitted to the peaks of reports of 19 to 244 pages. Most elements are cells.
_TO_BEGIN, _AN_ELEMENT = 185e6, 33e3
# Libraries reserve addresses that they never fill.
_RESERVED = 300e6
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def require_memory(html: str, study: str) -> None:
    needed = _TO_BEGIN + _AN_ELEMENT * (html.count("<") - html.count("</"))
    if needed > (most := min(_ceilings(), default=needed)):
        raise LimitError(
            Place(study),
            _(
                "this report is too long for a PDF here: its pages would take about"
                " {needed:.1f} GB of memory, and there are {most:.1f}.",
                needed=needed / 1e9,
                most=most / 1e9,
            ),
            _("Build it with --format html, give chapters brief = true, or divide the study."),
        )


def _ceilings() -> Iterator[float]:
    """Yield the machine's memory, and each limit on this process's, in bytes."""
    if sys.platform == "win32":
        kilobytes = ctypes.c_ulonglong()
        if ctypes.windll.kernel32.GetPhysicallyInstalledSystemMemory(ctypes.byref(kilobytes)):
            yield 1024 * kilobytes.value
    else:
        import resource

        with suppress(OSError, ValueError):
            if (pages := os.sysconf("SC_PHYS_PAGES")) > 0:
                yield pages * os.sysconf("SC_PAGE_SIZE")
        if (addresses := resource.getrlimit(resource.RLIMIT_AS)[0]) != resource.RLIM_INFINITY:
            yield addresses - _RESERVED
        for path in _CONTAINER_LIMITS:
            with suppress(OSError, ValueError):  # With no limit, it says "max".
                yield int(Path(path).read_bytes())
