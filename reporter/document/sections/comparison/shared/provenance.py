"""An outside source as a reader knows it: who made it, of what place, variant and years."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Literal

from babel import Locale
from markupsafe import Markup

from reporter.constants import shipped_constants
from reporter.constants.united_nations import countries
from reporter.document.spanish import Phrase, ordinal
from reporter.document.view import View
from reporter.methods.comparison.steps.parties import Compared
from reporter.methods.comparison.steps.sources import Source
from reporter.study.outside.figures import Edition

_VARIANTS = {
    "Medium": "la variante media",
    "High": "la variante alta",
    "Low": "la variante baja",
    "Constant mortality": "la variante de mortalidad constante",
    "Zero migration": "la variante sin migración",
    "Median PI": "la mediana de la proyección probabilística",
    **{
        f"{english} {level} PI": f"el límite {side} de predicción al {level} por ciento"
        for english, side in (("Lower", "inferior"), ("Upper", "superior"))
        for level in (80, 95)
    },
}


@dataclass(frozen=True)
class Provenance:
    """`years` are the dates that were read. `nature` is empty if the source does not tell it."""

    phrase: Phrase
    work: str
    place: str
    variant: str
    nature: Literal["estimated", "projected", "both", ""]
    last_estimate: str
    years: list[str]


def provenance(source: Source, phrase: Phrase) -> Provenance:
    years = list(map(str, source.weights))
    edition, last = source.edition, source.last_estimate
    projected = {x.last > last for x in source.weights} if last else set()
    return Provenance(
        phrase,
        edition.title if edition else "",
        _place(edition) if edition else "",
        _variant(edition) if edition else "",
        "both"
        if len(projected) > 1
        else "projected"
        if any(projected)
        else "estimated"
        if last
        else "",
        str(last or ""),
        years,
    )


def source_phrase(view: View[Any, Any], source: Source, others: list[Source]) -> Phrase:
    """Name a source that has no title, apart from the `others` of its comparison."""
    if edition := source.edition:
        text = f"cifras {edition.of_author}{_distinction(source, others)}"
        return Phrase(Markup.escape(text), feminine=True, plural=True)
    if source.projection:
        is_lone = sum(bool(x.projection) for x in others) == 1
        where = "propia" if is_lone else view.context.views[source.projection].section.of
        return Phrase(Markup("proyección {}").format(where), feminine=True)
    noun = noun_of(source)
    alike = list(dict.fromkeys(x.tables[0] for x in _untitled(view) if noun_of(x) == noun))
    is_among = len(alike) > 1 and source.tables[0] in alike
    number = alike.index(source.tables[0]) + 1 if is_among else None
    text = f"{ordinal(number, feminine=True)} {noun}" if number else noun
    return Phrase(Markup(f"{text} de referencia"), feminine=True)


def source_label(source: Source, others: list[Source]) -> str:
    """Name a download in a cell or a legend."""
    return source.edition.author + _distinction(source, others) if source.edition else ""


def source_line(view: View[Any, Any], source: Source) -> list[str]:
    """Return what `View.source` takes. A download is its own source, unless the study gives one."""
    if source.projection:
        return [source.projection]
    entries = [view.context.study.data[name] for name in source.tables]
    if source.edition is None or any(entry.source or entry.cites for entry in entries):
        return list(source.tables)
    author, title = source.edition.author, source.edition.title
    work = Markup("{}, <i>{}</i>").format(author, title) if title else Markup.escape(author)
    return [work + f" ({_told(source.edition, (_place, _variant))})"]


def given_title(view: View[Any, Any], item: Compared) -> str | None:
    tables = item.source.tables if item.source else ()
    titles = (view.context.data[name].given_title for name in tables if len(tables) == 1)
    return item.benchmark.title or next(titles, None)


def _untitled(view: View[Any, Any]) -> list[Source]:
    items = (item for item in view.result.parties.values() if not given_title(view, item))
    return [
        item.source
        for item in items
        if item.source and item.source.tables and not item.source.edition
    ]


def noun_of(source: Source) -> str:
    if source.is_projection:
        return "proyección"
    return "serie" if len(source.periods) > 1 else "tabla"


def _distinction(source: Source, others: list[Source]) -> str:
    assert source.edition is not None
    alike = [x.edition for x in others if x.edition and x.edition.author == source.edition.author]
    ways = (way for way in (_place, _variant, _title) if len(set(map(way, alike))) > 1)
    told = _told(source.edition, ways)
    return told and f" ({told})"


def _told(edition: Edition, ways: Iterable[Callable[[Edition], str]]) -> str:
    said = filter(None, (way(edition) for way in ways))
    return ", ".join(text.removeprefix("la ").removeprefix("el ") for text in said)


def _title(edition: Edition) -> str:
    return edition.title


def _place(edition: Edition) -> str:
    if name := Locale("es").territories.get(edition.iso2):
        return str(name)
    return countries(shipped_constants()).get(edition.iso3, edition.place)


def _variant(edition: Edition) -> str:
    return edition.variant and _VARIANTS.get(edition.variant, f"la variante «{edition.variant}»")
