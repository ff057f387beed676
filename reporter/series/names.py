"""Names of areas as names of files."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterable

from reporter.letters import unaccented

_LONGEST = 60
_DEVICES = re.compile(r"con|prn|aux|nul|com\d|lpt\d|")


def file_names(areas: Iterable[str]) -> dict[str, str]:
    """Return names that are safe on any system, and differ even where case is ignored."""
    plain = {
        area: "-".join(re.findall("[a-z0-9]+", unaccented(area).lower()))[:_LONGEST].rstrip("-")
        for area in areas
    }
    counts = Counter(plain.values())
    # A plain name has no underscore, so one with a digest can equal no other.
    return {
        area: name
        if counts[name] == 1 and not _DEVICES.fullmatch(name)
        else f"{name or 'area'}_{hashlib.sha256(area.encode()).hexdigest()[:12]}"
        for area, name in plain.items()
    }
