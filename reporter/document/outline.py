"""Which estimates go in which chapter, and what each place is called."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from reporter.document.spanish import NBSP, Phrase, letter, listed
from reporter.engine.plan import Plan
from reporter.engine.years import is_year
from reporter.study.schema import ChapterEntry


@dataclass(frozen=True)
class Location:
    """A chapter ("3"), an annex ("A") or a section of either ("3.1")."""

    number: str

    @property
    def anchor(self) -> str:
        return f"s-{self.number.replace('.', '-')}"

    @property
    def is_section(self) -> bool:
        return "." in self.number

    @property
    def is_annex(self) -> bool:
        return not self.number[0].isdigit()

    @property
    def noun(self) -> str:
        return "sección" if self.is_section else "anexo" if self.is_annex else "capítulo"

    @property
    def phrase(self) -> Phrase:
        return phrase_of([self])

    def section(self, number: int) -> "Location":
        return Location(f"{self.number}.{number}")


def phrase_of(places: Sequence[Location]) -> Phrase:
    """Cite places of one kind: "capítulo 3", "secciones 3.1 y 3.2", "secciones 3.1 a 3.6"."""
    if not places:
        return Phrase(Markup())
    noun, plural = places[0].noun, len(places) > 1
    leads = [
        f"{noun}s".replace("óns", "ones") + NBSP if plural else noun + NBSP,
        *[""] * len(places),
    ]
    link = Markup('<a href="#{}">{}{}</a>')
    links = [link.format(x.anchor, lead, x.number) for x, lead in zip(places, leads, strict=False)]
    text = Markup("{} a {}").format(links[0], links[-1]) if _is_run(places) else listed(links)
    return Phrase(text, places[0].is_section, plural)


def _is_run(places: Sequence[Location]) -> bool:
    """Say whether they are four or more sections of one chapter, with none missing between."""
    chapter, _dot, first = places[0].number.partition(".")
    if len(places) < 4 or not first:
        return False
    return all(x.number == f"{chapter}.{n}" for n, x in enumerate(places, start=int(first)))


def phrases_of(places: Iterable[Location]) -> list[Markup]:
    """Cite places of any kind, those of each kind together."""
    by_noun: dict[str, list[Location]] = {}
    for place in sorted(set(places), key=lambda x: [n.zfill(3) for n in x.number.split(".")]):
        by_noun.setdefault(place.noun, []).append(place)
    return [phrase_of(alike).html for alike in by_noun.values()]


@dataclass(frozen=True)
class Chapter:
    location: Location
    entry: ChapterEntry

    @property
    def places(self) -> Iterator[tuple[str, Location]]:
        """Each estimate with its section, or with the chapter itself if that has no sections."""
        names = self.entry.estimates
        for number, name in enumerate(names, start=1):
            alone = len(names) == 1 or self.entry.brief
            yield name, self.location if alone else self.location.section(number)


@dataclass(frozen=True)
class Outline:
    """The study's annexes come after that of assumptions, and before that of supporting tables."""

    chapters: Sequence[Chapter]
    annexes: Sequence[Chapter]

    @property
    def assumptions(self) -> Location:
        return _annex(0)

    @property
    def support(self) -> Location:
        return self.closing(0)

    def closing(self, index: int) -> Location:
        """Return one of the annexes that come after the study's own."""
        return _annex(len(self.annexes) + 1 + index)

    @property
    def locations(self) -> dict[str, Location]:
        return {n: place for c in (*self.chapters, *self.annexes) for n, place in c.places}


def make_outline(plan: Plan) -> Outline:
    """Follow the study's chapters, then give one to each estimate that they leave out.

    The years of a series that only serve other estimates share a brief annex.
    """
    entries = list(plan.study.entries.chapter)
    placed = {name for entry in entries for name in entry.estimates}
    left = [name for name in plan.steps if name not in placed]
    years = sorted(x for x in left if is_year(x) and x != plan.study.entries.report.headline)
    entries += [ChapterEntry(estimates=[name]) for name in left if name not in years]
    if years:
        title = "Tablas de mortalidad empleadas"
        entries.append(ChapterEntry(estimates=years, title=title, annex=True, brief=True))
    chapters = [entry for entry in entries if not entry.annex]
    annexes = [entry for entry in entries if entry.annex]
    return Outline(
        [Chapter(Location(str(number)), entry) for number, entry in enumerate(chapters, start=1)],
        [Chapter(_annex(number), entry) for number, entry in enumerate(annexes, start=1)],
    )


def _annex(index: int) -> Location:
    return Location(letter(index).upper())
