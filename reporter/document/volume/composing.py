"""Put a volume together. Each of its chapters is a macro of volume.html."""

from collections.abc import Iterator, Mapping
from itertools import count

from markupsafe import Markup

from reporter.document.citations import Citations
from reporter.document.claims import change, position
from reporter.document.compose import imprint
from reporter.document.cuadro import Cuadro
from reporter.document.data_sources import by_kind, data_sources
from reporter.document.grafico import Grafico
from reporter.document.model import Block, Document, Heading, Shown
from reporter.document.prose import Show, Subheading, pieces, run_template
from reporter.document.references import Numbering, refer
from reporter.document.spanish import letter
from reporter.document.volume import graficos
from reporter.document.volume.cuadros import MOST_FLAGGED, Cuadros
from reporter.document.volume.model import Area, Volume
from reporter.engine.kinds import FromRegion, FromRegister, working_sexes
from reporter.methods.register.topals import TopalsOptions
from reporter.version import __version__

Exhibits = dict[str, Cuadro | Grafico]

_CHAPTERS = {
    "method": "Los datos y el método",
    "whole": "La mortalidad del conjunto",
    "by_region": "Las regiones",
    "inequality": "La desigualdad entre las áreas",
    "problems": "La revisión de los resultados",
}
_ANNEXES = {
    "regional_tables": "Tablas de mortalidad de las regiones",
    "by_area": "Resultados por área",
    "reproducibility": "Reproducibilidad",
}


def compose_volume(volume: Volume) -> Document:
    plan = volume.outcome.plan
    report, citations, numbering = plan.study.entries.report, Citations(plan.works), Numbering()
    exhibits = _exhibits(volume, _source(volume, citations))
    variables = {
        "v": volume,
        "report": report,
        "cite": citations.cite,
        "aside": citations.aside,
        "has": exhibits,
        "ref": lambda *keys: refer([(key, exhibits[key]) for key in keys]),
        "regional": [key for key in exhibits if key.startswith("region-")],
        "version": __version__,
        **_method_facts(volume),
        **_facts(volume),
    }
    macros, subheadings = vars(run_template("volume.html", variables)), count(1)

    def blocks(heading: Heading, html: object) -> Iterator[Block]:
        yield heading
        for piece in pieces(html):
            if isinstance(piece, Subheading):
                yield Heading("subsection", 2, f"h-{next(subheadings)}", piece.title)
            elif isinstance(piece, Show):
                yield shown(piece.key, exhibits[piece.key])
            elif not isinstance(piece, Cuadro):
                yield piece

    def shown(key: str, exhibit: Cuadro | Grafico) -> Shown:
        title = Markup("{}: {}").format(exhibit.scope or report.place, exhibit.subject)
        title += "" if exhibit.scope else f", {report.period}"
        number = None if key == "headline" else numbering.assign(key, exhibit)
        return Shown(exhibit, key, number, title, is_local=exhibit.scope is None)

    def written(titles: Mapping[str, str]) -> Iterator[tuple[int, tuple[str, str, object]]]:
        texts = ((macro, title, macros[macro]()) for macro, title in titles.items())
        return enumerate(x for x in texts if x[2].strip())

    summary = list(blocks(Heading("chapter", 1, "resumen", "Resumen"), macros["summary"]()))
    body: list[Block] = []
    for index, (macro, title, html) in written(_CHAPTERS):
        body += blocks(Heading("chapter", 1, f"s-{macro}", title, str(index + 1), not index), html)
    body += blocks(Heading("chapter", 1, "conclusiones", "Conclusiones"), macros["conclusions"]())
    for index, (macro, title, html) in written(_ANNEXES):
        label, opens = f"Anexo {letter(index).upper()}", macro != "reproducibility" and not index
        body += blocks(Heading("chapter", 1, f"s-{macro}", title, label, opens), html)
    if works := citations.bibliography():
        body += [Heading("chapter", 1, "bibliografia", "Bibliografía"), *works]
    return Document(
        report.model_copy(update={"subtitle": report.subtitle or "Resultados por área"}),
        imprint(report),
        numbering.resolve(summary),
        numbering.resolve(body),
        {},
        is_provisional=bool(volume.whole.flags),
    )


def _grounds(volume: Volume) -> list[str]:
    """Return the study's tables and estimates that the figures rest on, in order."""
    outcome, entries = volume.outcome, volume.outcome.plan.study.entries
    names = [*entries.data, *outcome.plan.steps]
    grounds = outcome.plan.grounds(outcome.headline.name) if outcome.headline else names
    return [name for name in names if name in grounds]


def _source(volume: Volume, citations: Citations) -> Markup:
    data = volume.outcome.plan.study.entries.data
    entries = (data[name] for name in _grounds(volume) if name in data)
    named = (x.source or "; ".join(map(citations.cite, x.cites)) for x in entries)
    sources = dict.fromkeys(source.removesuffix(".") for source in named if source)
    return Markup("; ").join(sources or ["datos básicos del estudio"]) + "."


def _exhibits(volume: Volume, source: Markup) -> Exhibits:
    cuadros, period = Cuadros(volume, source), volume.outcome.plan.study.entries.report.period
    found: Exhibits = {sex: cuadros.life_table(sex) for sex in volume.whole.tables}
    if volume.whole.tables:
        found["headline"] = cuadros.headline()
    if tabled := [region for region in volume.regions if region.tables]:
        found["regions"] = cuadros.regions()
        found |= {f"region-{n}": cuadros.regional_table(x, period) for n, x in enumerate(tabled)}
    if volume.sexes:
        found["areas"] = cuadros.areas()
    if len(volume.ranked) > 1:
        found["spread"] = cuadros.inequality()
        found["extremes"] = cuadros.extremes()
        found["order"] = graficos.in_order(volume, source)
        if volume.atlas:
            found["map"] = graficos.map_of(volume, volume.atlas, source)
    if flagged := [area for area in volume.areas if area.flags]:
        found["flagged"] = cuadros.flagged(flagged)
    if volume.strays or any(area.problems for area in volume.areas):
        found["kinds"] = cuadros.problems()
    return found


def _method_facts(volume: Volume) -> dict[str, object]:
    plan, grounds = volume.outcome.plan, _grounds(volume)
    steps = [plan.steps[name] for name in grounds if name in plan.steps]
    results = [x.result for x in volume.outcome.estimates.values() if x.name in grounds]
    counted = (y for x in results if isinstance(x, FromRegister) for y in x.registration.values())
    topals = [step.options for step in steps if isinstance(step.options, TopalsOptions)]
    sources = data_sources(plan) if volume.sample else {}
    series = plan.study.entries.series
    return {
        "raw_data": by_kind(sources[name] for name in grounds if name in sources),
        "methods": list(
            {x.method.name: x.method for x in steps if x.options not in topals}.values()
        ),
        "o": topals[-1] if topals else None,
        "is_summed": bool(topals and topals[-1].of_region()),
        "is_pulled": any(isinstance(x, FromRegion) for x in results)
        and bool(topals[-1].prior_deaths),
        "is_register": any(isinstance(x, FromRegister) for x in results),
        "is_corrected": any(x.is_corrected for x in counted),
        "has_own_options": bool(series and any(x.estimate or x.data for x in series.area.values())),
        "withheld": any(x.confidential for x in plan.study.entries.data.values()),
    }


def _facts(volume: Volume) -> dict[str, object]:
    ranked, regions = volume.ranked, volume.in_rank(volume.regions)
    weights = (volume.of(area, "own_weight") for area in ranked)
    lower = volume.among("e0_spread_lower")
    flagged = [area for area in volume.areas if area.flags]
    return {
        "whole_sexes": working_sexes(volume.whole.tables),
        "flagged": flagged,
        "lists_all_flagged": len(flagged) <= MOST_FLAGGED,
        "failed": [area for area in volume.areas if area.has_failed],
        "undrawn": [x for x in volume.areas if any(y.severity == "map" for y in x.problems)],
        "borrowing": [x for x in weights if x and position(x, 50, 100, 0, 100) == "below"],
        "regions_in_rank": regions,
        "area_ends": _ends(volume, ranked),
        "region_ends": _ends(volume, regions),
        "is_unequal": lower is not None and change(0.0, lower, 1) == "up",
        "has_deciles": volume.among("e0_last_decile") is not None,
    }


def _ends(volume: Volume, ranked: list[Area]) -> str:
    """Say how the first and the last differ: "level", "apart", "overlapping" or "unknown"."""
    if len(ranked) < 2:
        return ""
    first, last = (area.figures[volume.main] for area in (ranked[0], ranked[-1]))
    if change(last["e0"], first["e0"], 1) == "level":
        return "level"
    if "e0_lower" not in first or "e0_upper" not in last:
        return "unknown"
    return "apart" if change(last["e0_upper"], first["e0_lower"], 1) == "up" else "overlapping"
