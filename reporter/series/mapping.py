"""Match the shapes of a map with the areas of a series."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from reporter.document.volume.model import Atlas, Problem
from reporter.errors import InputError, suggest
from reporter.messages import Message, _
from reporter.series.roster import Roster
from reporter.study.files import StudyFiles
from reporter.study.maps import Feature, read_map
from reporter.study.reading.cells.words import fold, with_accents
from reporter.study.reading.wording import quoted

_NO_SHAPE = _("The area is not on the map.")
_NO_AREA = _("A code of the map is that of no area.")


@dataclass(frozen=True)
class Matched:
    """`undrawn` are the areas with no shape, and `strays` the map's codes that no area has."""

    atlas: Atlas
    undrawn: Mapping[str, str]
    strays: Sequence[str]

    def problems_of(self, area: str) -> list[Problem]:
        return [_problem(_NO_SHAPE)] * (area in self.undrawn)

    def problems(self) -> list[tuple[str, Problem]]:
        return [(code, _problem(_NO_AREA)) for code in self.strays]

    def notes(self) -> list[Message]:
        told = (
            _("Areas that the map lacks: {codes}.", codes=quoted(self.undrawn)),
            _("Codes of the map that no area has: {codes}.", codes=quoted(self.strays)),
        )
        return [x for x, codes in zip(told, (self.undrawn, self.strays), strict=True) if codes]


def _problem(message: Message) -> Problem:
    return Problem("map", message.template, message.text("es"), message.text("es"))


def match_map(study: StudyFiles, roster: Roster) -> Matched | None:
    series, place = study.entries.series, study.source.place("series", "map_key")
    if series is None or series.map is None:
        return None
    features = read_map(series.map, study.files)
    known = list(dict.fromkeys(name for x in features for name in x.properties))
    asked = series.map_key or series.column
    key = asked if asked in known else next((x for x in known if fold(x) == fold(asked)), None)
    if key is None:
        cause = _('the shapes of the map have no property "{name}".', name=asked)
        remedy = _("Give map_key one of these: {names}.", names=quoted(known, 30))
        raise InputError(place, cause, remedy if known else _("Export it with its codes."))
    codes = [feature.properties.get(key, "") for feature in features]
    found = _areas_of(codes, roster.names | roster.left_out)
    if roster.names.keys().isdisjoint(found.values()):
        cause = _(
            "no code of the map ({theirs}) is that of an area ({ours}).",
            theirs=quoted(codes, 3),
            ours=quoted(roster.names, 3),
        )
        raise InputError(place, cause, suggest("", _fitting(features, known, roster) or known))
    shapes = tuple((found.get(x, ""), y.rings) for x, y in zip(codes, features, strict=True))
    drawn = {area for area, rings in shapes if rings}
    undrawn = {area: name for area, name in roster.names.items() if area not in drawn}
    return Matched(Atlas(shapes), undrawn, [x for x in dict.fromkeys(codes) if x not in found])


def _fitting(features: Sequence[Feature], known: list[str], roster: Roster) -> list[str]:
    return [
        x for x in known if _areas_of((y.properties.get(x, "") for y in features), roster.names)
    ]


def _areas_of(codes: Iterable[str], names: Mapping[str, str]) -> dict[str, str]:
    """Match by key and then by name, ever more loosely, but only where there is no doubt."""
    pending, free, found = set(filter(None, codes)), dict(names), {}
    ways: list[Callable[[str], Hashable]] = [str, with_accents, _loosely]
    for by_name, way in ((x, y) for x in (False, True) for y in ways):
        ours = _lone((way(name if by_name else area), area) for area, name in free.items())
        for form, code in _lone((way(code), code) for code in pending).items():
            if form in ours:
                found[code] = ours[form]
                pending.remove(code)
                del free[ours[form]]
    return found


def _loosely(code: str) -> str:
    """A program that took a code for a number has dropped its first zeros."""
    return fold(code).lstrip("0") if code.isdigit() else fold(code)


def _lone(pairs: Iterable[tuple[Hashable, str]]) -> dict[Hashable, str]:
    found: dict[Hashable, list[str]] = {}
    for form, text in pairs:
        found.setdefault(form, []).append(text)
    return {form: texts[0] for form, texts in found.items() if len(texts) == 1}
