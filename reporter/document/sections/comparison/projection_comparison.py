from collections.abc import Callable, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from reporter.demography.types import SEXES, Sex
from reporter.document.cuadro import Cell, Column, Cuadro, Label, numbers
from reporter.document.exhibits.naming import table_phrase
from reporter.document.figures import Figure, printed
from reporter.document.grafico import Grafico
from reporter.document.sections.comparison.exhibits import ahead, misses, outside, through_time
from reporter.document.sections.comparison.shared.naming import (
    ComparisonView,
    credits,
    entry_title,
    is_the_study,
    our_date,
    our_title,
    party_title,
    scope_of,
    sources_of,
)
from reporter.document.sections.comparison.shared.provenance import source_line
from reporter.document.sections.comparison.shared.rivals import (
    SCALE,
    Rival,
    decimals_of,
    rivals,
    source_of,
)
from reporter.document.spanish import SEX, Phrase, capitalized, listed
from reporter.document.view import Description
from reporter.engine.kinds import working_sexes
from reporter.methods.comparison.steps.parties import Compared, in_order
from reporter.methods.comparison.steps.sources import Source
from reporter.study.outside.figures import Indicator

Row = tuple[Label, Callable[[Sex], Cell]]

_OWN_DECIMALS = {"ex": 2, "xq0": 1, "q_15_60": 1}


def describe(view: ComparisonView) -> Description:
    result, found = view.result, rivals(view)
    quoted = [source for source in sources_of(view) if source.tables]
    is_outside = bool(view.options.quoted or quoted or result.united_nations or result.repeats)
    exhibits: dict[str, Cuadro | Grafico] = {}
    if drawn := through_time.traces(view):
        exhibits["time"] = through_time.grafico(view, drawn)
    if any(item.figures for item in result.compared.values()):
        exhibits["figures"] = _figures(view, is_outside)
    for rival in found:
        missed = {"missed": misses.by_year(view, rival), "ages": misses.by_age(view, rival)}
        exhibits |= {f"{key}-{rival.name}": cuadro for key, cuadro in missed.items() if cuadro}
        if rival.whole and rival.name in result.compared:
            beside = _beside(view, rival, rival.whole)
            exhibits |= outside.exhibits(beside, result.compared[rival.name].by_age)
    pairs = ahead.pairs(view, found)
    for pair in pairs:
        exhibits |= ahead.cuadros(view, pair)
    compared = [rival for rival in found if rival.name in result.compared]
    any_projected = any(point.is_projected for trace in drawn for point in trace.points)
    projected = any_projected or any(x.kind == "projection" or x.verdict for x in found)
    return Description(
        "Otras estimaciones y proyecciones" if projected else "Otras estimaciones",
        exhibits,
        [key for key, exhibit in exhibits.items() if isinstance(exhibit, Cuadro)][:1],
        facts={
            "rivals": compared,
            "parties": found,
            "pairs": pairs,
            # The resumen and the conclusions begin with the projections that can be judged.
            "foremost": sorted(compared, key=lambda rival: rival.verdict is None),
            "table": _table(view),
            "date": our_date(view) if scope_of(view, [our_date(view)]) else "",
            "is_the_study": is_the_study(view),
            "is_outside": is_outside,
            "is_in_shock": any(x.is_shock and x.span == result.own.span for x in result.own.track),
            "has_own_projection": any(source.projection for source in sources_of(view)),
            "any_projected": any_projected,
            "country": _country(view),
            "shown": {name: outside.keys_among(name, exhibits) for name in result.compared},
        },
    )


@dataclass(frozen=True)
class Country:
    """The UN's e0 in the `year` nearest to that of `ours`."""

    name: str
    year: str
    values: list[Figure]
    ours: list[Figure]
    has_pandemic: bool


def _country(view: ComparisonView) -> Country | None:
    track, own = view.result.united_nations, view.result.estimate
    if not (track and own) or view.result.repeats:
        return None
    year = min(track, key=lambda point: abs(point.span.date - own.span.date)).span.label
    values = view.figs("united_nations_ex", working_sexes(own.e0), 0, year)
    has_pandemic = any(point.is_shock for point in track)
    ours = view.figs("estimated_ex", working_sexes(own.e0), 0, own.span.label)
    return Country(through_time.country_name(view), year, values, ours, has_pandemic)


def _table(view: ComparisonView) -> Phrase:
    own = view.result.own
    if own.span is None:
        return table_phrase(view, own.name)
    noun = "tabla proyectada para" if own.is_projected else "tabla de"
    return Phrase(Markup("{} {}").format(noun, own.span.label), feminine=True)


def _figures(view: ComparisonView, is_outside: bool) -> Cuadro:
    compared = view.result.compared
    indicators = in_order({key for item in compared.values() for key in item.main})
    sexes = [
        sex for sex in SEXES if any(key[2] == sex for x in compared.values() for key in x.figures)
    ]
    rows: list[Row] = []
    panels: dict[int, str] = {}
    for indicator, age in indicators:
        for heading, block in _blocks(view, indicator, age):
            if block:
                panels[len(rows)] = heading
                rows += block
    subject = "esperanza de vida al nacer" if indicators == [("ex", 0)] else "mortalidad"
    return Cuadro(
        subject=f"{subject} según "
        + (f"{_ours(view)} y según otras fuentes" if is_outside else "varios cálculos"),
        columns=[
            Column("Estimación", [label for label, _cell in rows]),
            *(Column(SEX[sex].head, [cell(sex) for _label, cell in rows]) for sex in sexes),
        ],
        panels=panels,
        scope=scope_of(view, [our_date(view), *map(_date_of, compared.values())]),
        source=view.source(*credits(view, compared.values())),
    )


def _ours(view: ComparisonView) -> str:
    return our_title(view) if is_the_study(view) else "la tabla estimada"


def _date_of(item: Compared) -> str:
    """A projection's rows are averaged over the estimate's own time."""
    if item.source:
        return item.source.date
    period = item.benchmark.figures[0].period
    return period.span.label if period and item.benchmark.kind != "projection" else ""


def _beside(view: ComparisonView, rival: Rival, source: Source) -> outside.Beside:
    item = view.result.compared[rival.name]
    given = [x.decimals for key, x in item.figures.items() if key[0] == "ex"]
    return outside.Beside(
        view,
        rival.name,
        source,
        capitalized(our_title(view)),
        party_title(view, item),
        rival.phrase.of.striptags(),
        f"{_ours(view)} y según {rival.phrase.the.striptags()}",
        source_line(view, source),
        max(given, default=2),
        scope_of(view, [our_date(view), source.date]),
    )


def _blocks(
    view: ComparisonView, indicator: Indicator, age: int
) -> Sequence[tuple[str, list[Row]]]:
    """Return the values of one indicator, the differences, and the annual gains."""
    scale = SCALE[indicator]

    def row(label: Label, quantity: str, variant: str, decimals: int) -> list[Row]:
        def cell(sex: Sex) -> Cell:
            return numbers([view.fig(quantity, sex, age, variant)], decimals, scale)[0]

        return [(label, cell)] if any(map(cell, SEXES)) else []

    ours = our_title(view)
    dates = {our_date(view), *filter(None, map(_date_of, view.result.compared.values()))}
    dated = ours if len(dates) == 1 or our_date(view) in ours else f"{ours}, {our_date(view)}"
    values = row(Label(capitalized(dated)), indicator, "", _OWN_DECIMALS[indicator])
    differences, gains = [], []
    for name, item in view.result.compared.items():
        decimals = decimals_of(item, indicator, age)
        title = party_title(view, item, dated=True)
        for variant, entry in item.parts.items():
            values += row(Label(entry_title(view, entry)), indicator, variant, decimals)
        values += row(Label(title, _note(view, item)), indicator, name, decimals)
        differences += row(Label(title), f"{indicator}_difference", name, decimals)
        gains += row(Label(title), f"{indicator}_annual_gain", name, 2)
    if indicator != "ex":
        when = "en el primer año" if age == 1 else f"antes de los {age} años"
        when = "entre los 15 y los 60 años" if indicator == "q_15_60" else when
        heading, change = f"Probabilidad de morir {when} (por mil)", "Variación"
    else:
        when = "al nacer" if age == 0 else "al año de edad" if age == 1 else f"a los {age} años"
        heading, change = f"Esperanza de vida {when} (años)", "Ganancia"
    return (
        (heading, values),
        (f"Diferencia: {ours} menos cada estimación", differences),
        (f"{change} media por año transcurrido", gains),
    )


def _note(view: ComparisonView, item: Compared) -> Markup | None:
    weights = (view.fig("weight", variant=variant) for variant in item.parts)
    shares = [printed(weight, 2) for weight in weights if weight is not None]
    if shares:
        text = "Promedio de las filas anteriores, ponderado por el tiempo: {}."
        return Markup(text).format(listed(shares))
    source = source_of(view, item)
    return Markup("Según {}.").format(source) if source else None
