"""The choice of one place among those of a download."""

import difflib
from collections.abc import Collection
from typing import NamedTuple

from reporter.errors import InputError, Place
from reporter.messages import _
from reporter.study.reading.advice import setting
from reporter.study.reading.cells.words import spelling
from reporter.study.reading.wording import quoted


class Location(NamedTuple):
    name: str
    code: str = ""
    iso3: str = ""
    iso2: str = ""

    def is_called(self, name: str) -> bool:
        """Any code will do, and so will the name less what it has in brackets."""
        return spelling(name) in {spelling(x) for x in (*self, self.name.partition(" (")[0]) if x}


def choose(file: str, locations: Collection[Location], name: str | None) -> Location:
    found = [x for x in locations if name is None or x.is_called(name)]
    if len(found) == 1:
        return found[0]
    if not locations:
        cause = _("the table has no figures.")
        raise InputError(Place(file), cause, _("Download it again."))
    names = {x.name: x for x in found or locations}
    near = [] if found else difflib.get_close_matches(name or "", names, n=3)
    offered = [names[x] for x in near] or found or list(locations)
    offered.sort(key=lambda x: not x.iso3)  # Countries before groupings.
    shown = quoted(f"{x.name} ({x.iso3 or x.code})".removesuffix(" ()") for x in offered)
    key = setting("area", offered[0].iso3 or offered[0].code or offered[0].name)
    raise InputError(
        Place(file),
        _("the file has figures of {count} places.", count=len(found))
        if found
        else _('the table has no area "{name}".', name=name),
        _("Name one, or give its code, like {key}. There are {names}.", key=key, names=shown),
    )
