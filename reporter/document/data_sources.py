"""A study's tables of data, as a reader knows them: by what they hold, their date and source."""

from collections.abc import Iterable
from dataclasses import dataclass

from markupsafe import Markup

from reporter.document.spanish import Phrase, capitalized, count, listed, ordinal
from reporter.engine.dates import calendar_years, span_of_table
from reporter.engine.plan import Plan
from reporter.study.tables import QuotedFigures, Table
from reporter.study.tables.over_time import OverTime

# By kind of table: its noun, whether that is feminine, and whether it is plural.
_NOUNS = {
    "Population": ("población", True, False),
    "Deaths": ("defunciones registradas", True, True),
    "DeathsByCause": ("defunciones por causa", True, True),
    "Omission": ("omisión censal", True, False),
    "Migration": ("migración neta", True, False),
    "Children": ("hijos nacidos vivos y sobrevivientes", False, True),
    "Births": ("nacimientos", False, True),
    "LiveBirths": ("nacimientos", False, True),
    "YearlyPopulation": ("población", True, False),
    "YearlyDeaths": ("defunciones registradas", True, True),
    "YearlyBirths": ("nacimientos", False, True),
    "YearlyRates": ("tasas de mortalidad", True, True),
    "YearlyCompleteness": ("cobertura del registro", True, False),
    "YearlyExpectancy": ("esperanza de vida supuesta", True, False),
    "Gains": ("ganancias de esperanza de vida", True, True),
    "Fertility": ("fecundidad por edad", True, False),
    "TotalFertility": ("tasa global de fecundidad", True, False),
    "YearlyMigration": ("migración neta", True, False),
    "Marriages": ("matrimonios", False, True),
    "InfantDeaths": ("defunciones infantiles", True, True),
    "MothersAlive": ("orfandad de madre", True, False),
    "FathersAlive": ("orfandad de padre", True, False),
    "ParentsAlive": ("orfandad", True, False),
    "MenNotWidowed": ("viudez de los hombres", True, False),
    "WomenNotWidowed": ("viudez de las mujeres", True, False),
    "Singles": ("población soltera", True, False),
    "Proportions": ("proporciones ajustadas de solteros", True, True),
    "Ratios": ("relaciones de supervivencia", True, True),
    "DeathProbabilities": ("probabilidades de morir", True, True),
    "DeathRates": ("tasas de mortalidad", True, True),
    "Survivors": ("sobrevivientes por edad", False, True),
    "QuotedFigures": ("cifras de otros trabajos", True, True),
    "QuotedColumns": ("cifras de otros trabajos", True, True),
}
_OTHER = ("datos auxiliares", False, True)
_QUOTED = ("Survivors", "QuotedFigures", "QuotedColumns", "Proportions")
# Those whose coverage and declared ages cannot be examined, since they are no counts.
_DERIVED = ("YearlyRates", "YearlyExpectancy", "Gains", "DeathRates", "DeathProbabilities")


@dataclass(frozen=True)
class DataSource:
    """`number` tells apart tables of one kind and date. One that `is_quoted` is no raw data."""

    kind: Phrase
    date: str
    number: int | None
    given_title: str | None
    is_quoted: bool
    publisher: str = ""
    is_derived: bool = False

    @property
    def phrase(self) -> Phrase:
        """What it holds and when: "población de 1971"."""
        text = self.kind.html + (f" de {self.date}" if self.date else "")
        text += f" ({ordinal(self.number, feminine=True)} fuente)" if self.number else ""
        return Phrase(text, self.kind.feminine, self.kind.plural)

    @property
    def title(self) -> str:
        return self.given_title or capitalized(self.phrase.html.unescape())


def data_sources(plan: Plan) -> dict[str, DataSource]:
    entries, kinds = plan.study.entries.data, {name: kind.__name__ for name, kind in plan.tables}
    spans = {name: span_of_table(entry) for name, entry in entries.items()}
    own = {name: x.extent for (name, _kind), x in plan.tables.items() if isinstance(x, OverTime)}
    described = {
        name: (
            _NOUNS.get(kinds.get(name, ""), _OTHER),
            entry.period or (calendar_years(span) if (span := spans[name]) else own.get(name, "")),
        )
        for name, entry in entries.items()
    }
    found = {}
    for name, ((noun, feminine, plural), date) in described.items():
        alike = [other for other in described if described[other] == described[name]]
        found[name] = DataSource(
            Phrase(Markup(noun), feminine, plural),
            date,
            alike.index(name) + 1 if len(alike) > 1 else None,
            entries[name].title,
            kinds.get(name, "Survivors") in _QUOTED,
            _publisher(plan.tables.get((name, QuotedFigures))),
            kinds.get(name) in _DERIVED,
        )
    return found


def _publisher(table: Table | None) -> str:
    """A download tells its own source."""
    outside = table.outside if isinstance(table, QuotedFigures) else None
    edition = outside.edition if outside else None
    return ", ".join(filter(None, (edition.author, edition.title))) if edition else ""


def by_kind(sources: Iterable[DataSource]) -> list[Markup]:
    """Name raw data in few words: "la población (1961 y 1971)"."""
    raw = [source for source in sources if not source.is_quoted]
    dates: dict[Phrase, list[str]] = {source.kind: [] for source in raw}
    for source in raw:
        dates[source.kind].append(source.date)
    return [kind.the + _dated(own) for kind, own in dates.items()]


def _dated(dates: list[str]) -> str:
    if all(dates):
        return Markup(" ({})").format(listed(sorted(set(dates))))
    return f" ({count(len(dates), feminine=True)} fuentes)" if len(dates) > 1 else ""
