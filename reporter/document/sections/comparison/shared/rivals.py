"""The estimates that a life table is compared with, as the prose tells of them."""

from collections import Counter
from dataclasses import dataclass, replace

from markupsafe import Markup

from reporter.demography.types import SEXES, Sex
from reporter.document.claims import as_printed, position
from reporter.document.exhibits.naming import table_phrase
from reporter.document.figures import Figure
from reporter.document.sections.comparison.shared.naming import ComparisonView, sources_of
from reporter.document.sections.comparison.shared.provenance import (
    Provenance,
    given_title,
    noun_of,
    provenance,
    source_phrase,
)
from reporter.document.sections.comparison.shared.verdicts import (
    Outlook,
    Record,
    Verdict,
    outlook,
    record,
    verdict,
)
from reporter.document.spanish import Phrase, group_label
from reporter.engine.kinds import working_sexes
from reporter.methods.comparison.steps.parties import Compared
from reporter.methods.comparison.steps.sources import Source
from reporter.study.outside.figures import Indicator

SCALE = {"ex": 1, "xq0": 1000, "q_15_60": 1000}
# Years of life expectancy gained in each calendar year. The usual pace was about half a year.
_FAST_GAIN = 0.6
_CHILDHOOD = 5
# A title that begins with one of these nouns is a phrase already.
_FEMININE = "tabla proyección estimación medición encuesta revisión cifra serie"
_FEMININE_PLURAL = "tablas proyecciones estimaciones mediciones estadísticas cifras"
_MASCULINE = "valor sistema método modelo censo registro cálculo estudio anuario"


@dataclass(frozen=True)
class Measure:
    """One indicator of a rival, in the sexes for which the life table has it too."""

    indicator: Indicator
    age: int
    decimals: int
    theirs: list[Figure]
    differences: list[Figure]

    @property
    def per(self) -> int:
        return SCALE[self.indicator]


@dataclass(frozen=True)
class Tally:
    """In how many age groups of one sex our mortality is above the rival's, and below it."""

    sex: Sex
    higher: int
    lower: int
    groups: int

    @property
    def level(self) -> int:
        return self.groups - self.higher - self.lower

    @property
    def way(self) -> str:
        """The side on which every group lies, if there is one."""
        ways = {(self.groups, 0): "up", (0, self.groups): "down", (0, 0): "level"}
        return ways.get((self.higher, self.lower), "")


@dataclass(frozen=True)
class AgePattern:
    """`widest` is the ratio farthest from 1, with its group, unless all print as 1."""

    of_rates: bool
    groups: int
    tallies: list[Tally]
    widest: tuple[Figure, str] | None

    @property
    def is_uniform(self) -> bool:
        """Whether every group of every sex lies on the same side."""
        ways = {tally.way for tally in self.tallies}
        return len(ways) == 1 and all(ways)


@dataclass(frozen=True)
class Rival:
    """The first of `measures` is the main one. `fast` are the sexes that gain e0 unusually fast.

    A source that was read `whole` has an `origin`. One of rates alone has no measures, nor has
    one that is only drawn. `series` names it with no date.
    """

    name: str
    kind: str
    phrase: Phrase
    source: str
    averaged: bool
    measures: list[Measure]
    gains: list[Figure]
    fast: list[Sex]
    whole: Source | None
    origin: Provenance | None
    by_age: AgePattern | None
    series: Phrase
    outlook: Outlook | None
    verdict: Verdict | None
    record: Record | None


def rivals(view: ComparisonView) -> list[Rival]:
    found = []
    for name, item in view.result.parties.items():
        gains = _by_sex(view, "ex_annual_gain", 0, name)
        source = source_of(view, item)
        phrase = _phrase(view, item)
        found.append(
            Rival(
                name,
                item.benchmark.kind,
                phrase,
                "" if Markup.escape(source) in phrase.html else source,
                bool(item.parts),
                _measures(view, name),
                gains,
                [gain.key.sex for gain in gains if as_printed(gain, 2) > _FAST_GAIN],
                item.source,
                _provenance(view, item, item.source) if item.source else None,
                _age_pattern(view, name),
                _undated(view, item, item.source, sources_of(view)) if item.source else phrase,
                outlook(view, name, item),
                verdict(view, name, item, decimals_of(item, "ex", 0)),
                record(view, name, item),
            )
        )
    return found


def source_of(view: ComparisonView, item: Compared) -> str:
    return "" if item.source else view.result.cited.get(item.benchmark.figures[0].row or "", "")


def decimals_of(item: Compared, indicator: Indicator, age: int) -> int:
    """Return the decimals that a rival gave, on the scale at which they are printed."""
    given = [x.decimals for key, x in item.figures.items() if key[:2] == (indicator, age)]
    return max(0, max(given, default=0) - (0 if indicator == "ex" else 3))


def _by_sex(view: ComparisonView, quantity: str, age: int, name: str) -> list[Figure]:
    """Leave the total to the cuadro where there is a figure for each sex."""
    sexes = [figure.key.sex for figure in view.figs(quantity, SEXES, age, name)]
    return view.figs(quantity, working_sexes(sexes), age, name)


def _measures(view: ComparisonView, name: str) -> list[Measure]:
    """Return the first indicator that both have, and those of childhood."""
    item = view.result.parties[name]
    measures: list[Measure] = []
    for indicator, age in item.main:
        differences = _by_sex(view, f"{indicator}_difference", age, name)
        if differences and (not measures or (indicator == "xq0" and age <= _CHILDHOOD)):
            theirs = view.figs(indicator, [x.key.sex for x in differences], age, name)
            decimals = decimals_of(item, indicator, age)
            measures.append(Measure(indicator, age, decimals, theirs, differences))
    # Of a whole table, one age of childhood says enough.
    return [measures[0], measures[-1]] if item.source and len(measures) > 2 else measures


def _age_pattern(view: ComparisonView, name: str) -> AgePattern | None:
    if (by_age := view.result.parties[name].by_age) is None:
        return None
    tallies, apart = [], []
    groups = {group.start: group_label(group) for group in by_age.groups}
    for sex in working_sexes(by_age.sexes):
        ratios = view.series(f"{by_age.quantity}_ratio", sex, name)
        sides = {age: position(ratio, 1, 1, 2) for age, ratio in ratios.items()}
        counts = Counter(sides.values())
        # With no deaths in the rival's group there is no ratio, and ours can only be higher.
        ours = view.series(f"estimated_{by_age.quantity}", sex, name)
        unmatched = sum(as_printed(ours[x], 2, 1000) > 0 for x in groups if x not in ratios)
        tallies.append(Tally(sex, counts["above"] + unmatched, counts["below"], len(groups)))
        apart += [(ratios[age], groups[age]) for age in ratios if sides[age] != "within"]
    widest = max(apart, key=lambda found: abs(as_printed(found[0], 2) - 1), default=None)
    return AgePattern(by_age.quantity == "nMx", len(groups), tallies, widest)


def _provenance(view: ComparisonView, item: Compared, source: Source) -> Provenance:
    """What tells one download from another is about to be said, so its name leaves that out."""
    others = [source] if source.edition else sources_of(view)
    return provenance(source, _undated(view, item, source, others))


def _undated(view: ComparisonView, item: Compared, source: Source, others: list[Source]) -> Phrase:
    if title := given_title(view, item):
        return titled(title, noun_of(source))
    return source_phrase(view, source, others)


def _phrase(view: ComparisonView, item: Compared) -> Phrase:
    if source := item.source:
        phrase = _undated(view, item, source, sources_of(view))
        is_told = source.timing == "same" or source.date in phrase.html
        return phrase if is_told else replace(phrase, html=phrase.html + f" para {source.date}")
    benchmark, entry = item.benchmark, item.benchmark.figures[0]
    if entry.life_table and not benchmark.title:
        return table_phrase(view, entry.life_table)
    if item.parts and not benchmark.title:
        return Phrase(Markup("proyección"), feminine=True)
    title = benchmark.title or entry.row or ""
    if benchmark.kind == "earlier" and entry.period and not any(map(str.isdigit, title[1:])):
        title += f" de {entry.period.span.label}"
    return titled(title, "proyección" if benchmark.kind == "projection" else "estimación")


def titled(title: str, noun: str) -> Phrase:
    """Make a phrase of a title: "tablas de vida de 1970", "estimación de Naciones Unidas"."""
    first = title.split()[0].lower().rstrip(",")
    if first not in f"{_FEMININE} {_FEMININE_PLURAL} {_MASCULINE}".split():
        return Phrase(Markup("{} de {}").format(noun, title), feminine=True)
    return Phrase(
        Markup.escape(first + title[len(first) :]),
        feminine=first not in _MASCULINE.split(),
        plural=first in _FEMININE_PLURAL.split(),
    )
