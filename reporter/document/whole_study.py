"""What the parts about the whole study need: resumen, introducción, conclusions and annex."""

from collections import Counter
from collections.abc import Container, Iterable, Iterator, Mapping

from markupsafe import Markup

from reporter.document import remarks
from reporter.document.cuadro import Column, Cuadro, labels, numbers
from reporter.document.data_sources import by_kind
from reporter.document.outline import Chapter, phrase_of
from reporter.document.roles import Roles, is_estimated_table, uses_data
from reporter.document.spanish import SEX
from reporter.document.view import Context
from reporter.document.writer import Writer
from reporter.engine.dates import span_in
from reporter.engine.kinds import (
    Completeness,
    DataQuality,
    LifeTables,
    MadePopulation,
    ProjectedTables,
    TableOfSpan,
    TablesThroughTime,
    working_sexes,
)
from reporter.engine.years import is_year
from reporter.study.reading.wording import Treatment
from reporter.study.schema import ReportEntry
from reporter.version import RELEASE_YEAR

# Label, quantity, age, decimals and scale of each row of the resumen.
_HEADLINES = (
    ("Esperanza de vida al nacer (años)", "ex", 0, 2, 1),
    ("Esperanza de vida a los 15 años (años)", "ex", 15, 2, 1),
    ("Esperanza de vida a los 60 años (años)", "ex", 60, 2, 1),
    ("Probabilidad de morir en el primer año (por mil)", "xq0", 1, 1, 1000),
    ("Probabilidad de morir antes de los 5 años (por mil)", "xq0", 5, 1, 1000),
    ("Probabilidad de morir entre los 15 y los 60 años (por mil)", "q_15_60", None, 1, 1000),
)
# Letters that fit on the resumen's page below its opening, with a cuadro and without one.
_ROOM = {True: 1500, False: 2600}
# The letters that a gráfico displaces, and the fewest that it can be lowered to.
_GRAFICO, _LOW_GRAFICO = 1000, 680


def variables(context: Context, writers: Mapping[str, Writer], roles: Roles) -> dict[str, object]:
    outcome, report = context.outcome, context.study.report
    headline = context.views[outcome.headline.name] if outcome.headline else None
    period = headline.period if headline else report.period
    reserves = remarks.reserves(context)

    def said(macro: str) -> list[remarks.Remark]:
        texts = ((writer.view, writer.say(macro)) for writer in writers.values())
        return remarks.grouped(("", text, view) for view, text in texts if text)

    shown = {name: writer for name, writer in writers.items() if not writer.view.brief}
    aside = [name for name in roles.aside if name in shown and not shown[name].view.letter]
    # Beside a result, what merely illustrates a method concludes nothing.
    telling = (
        x
        for x in shown
        if x in aside
        and (not headline or uses_data(outcome, x) or isinstance(shown[x].view.result, LifeTables))
    )
    concluding = {*roles.chain, *roles.examiners, *aside}
    of_the_data = (
        x for x in writers.values() if isinstance(x.view.result, Completeness | DataQuality)
    )
    methods = Counter(estimate.method.name for estimate in outcome.estimates.values())
    recurring = {name for name, x in outcome.estimates.items() if methods[x.method.name] > 1}
    abstract, room = _abstract(context, writers, roles, aside, recurring)
    annexes = context.outline.annexes
    return {
        "report": report,
        "outline": context.outline,
        "writers": list(writers.values()),
        "approach": roles.approach,
        "has_made_population": any(
            isinstance(outcome.estimates[name].result, MadePopulation) for name in roles.chain
        ),
        "period": period,
        "is_projected": any(
            isinstance(outcome.estimates[name].result, ProjectedTables) for name in roles.chain
        ),
        "is_future": is_future(period, report),
        "headline": headline,
        "headline_sexes": working_sexes(headline.result.tables) if headline else [],
        "has_rivals": _has_rivals(context, roles),
        "abstract": abstract,
        "summary_grafico": report.summary_grafico
        or (room >= _LOW_GRAFICO and _through_time(context)),
        "has_counts": not all(x.is_derived or x.is_quoted for x in context.data.values()),
        "annexed_years": years_in(context, annexes[0]) if len(annexes) == 1 else [],
        "raw_data": by_kind(context.data.values()),
        "has_sources": all(x.source or x.cites for x in context.study.data.values()),
        "quality": _placed(of_the_data, "result", recurring),
        "conclusions": _sentences(
            writer.say("conclusion")
            for name, writer in writers.items()
            if name in concluding - {*aside}
        ),
        "other_conclusions": [
            (shown[x].view, text) for x in telling if (text := shown[x].say("conclusion"))
        ],
        "annexes": phrase_of([annex.location for annex in context.outline.annexes]),
        "assumptions": said("assumptions"),
        "decisions": said("decisions"),
        "reserves": reserves,
        "open_topics": [x.topic for x in reserves if x.is_grave and x.answer is None],
        "answered_topics": [x.topic for x in reserves if x.is_grave and x.answer is not None],
        "headline_topics": _topics(context, roles, reserves),
        "yardstick": _yardstick(context),
        "notices": remarks.grouped(remarks.warnings(context)),
        "readings": list(_readings(context)),
        "has_support": context.has_support,
    }


def is_future(period: str, report: ReportEntry) -> bool:
    span = span_in(period)
    return span is not None and span.start > (report.date.year if report.date else RELEASE_YEAR)


def years_in(context: Context, chapter: Chapter) -> list[str]:
    """Return the dates of a chapter's tables, if it has nothing but years of a series."""
    results = [context.views[name].result for name in chapter.entry.estimates]
    years = [result.span.label for result in results if isinstance(result, TableOfSpan)]
    return sorted(set(years)) if len(years) == len(results) else []


def _through_time(context: Context) -> str | None:
    """Return the key of the fullest gráfico of e0 through time, for a study of a series alone."""
    views = {x: y for x, y in context.views.items() if not y.brief}
    series = [x for x, y in views.items() if isinstance(y.result, TablesThroughTime)]
    if context.outcome.headline or not series:
        return None
    compared = (f"{x}/time" for x, y in views.items() if "time" in y.description.exhibits)
    observed = (x for x in series if not isinstance(views[x].result, ProjectedTables))
    return next(compared, f"{next(observed, series[0])}/expectancy")


def _sentences(texts: Iterable[Markup]) -> list[Markup]:
    return list(dict.fromkeys(filter(None, texts)))


def _placed(
    writers: Iterable[Writer], macro: str, unclear: Container[str], said: Container[Markup] = ()
) -> list[Markup]:
    """Return each new sentence, with its section where the reader could not tell whose it is."""
    found: dict[Markup, Markup] = {}
    for writer in writers:
        view, text = writer.view, writer.say(macro)
        if text and text not in said:
            is_clear = view.estimate.name not in unclear or view.section.html in text
            placed = Markup("{} ({}).").format(text.removesuffix("."), view.section)
            found.setdefault(text, text if is_clear else placed)
    return list(found.values())


def _abstract(
    context: Context,
    writers: Mapping[str, Writer],
    roles: Roles,
    aside: list[str],
    recurring: set[str],
) -> tuple[dict[str, list[Markup]], int]:
    """Choose the resumen's sentences, the most needed first, and return the room left on its page.

    With no headline, the results then take the order of their chapters.
    """
    outcome = context.outcome
    told = [name for name in (*roles.chain, *roles.examiners) if not writers[name].view.brief]
    # Tables before all else; then what tells of this place, before what explains a method.
    results = sorted(aside, key=lambda x: not is_estimated_table(outcome, x))
    results += [] if outcome.headline else [x for x in reversed(list(writers)) if x not in aside]
    results = [x for x in results if not (is_year(x) and writers[x].view.brief)]
    own = [name for name in results if uses_data(outcome, name)]
    others = (writers[x] for x in (own if own or outcome.headline else results))
    summaries = {writers[name].say("summary") for name in told}
    wanted = {
        "basis": _sentences(writers[name].say("basis") for name in roles.chain),
        "summary": _placed((writers[name] for name in told), "summary", recurring),
        "results": _placed(others, "result", aside if outcome.headline else recurring, summaries),
    }
    room = _ROOM[outcome.headline is not None] - len(context.study.report.scope or "")
    has_grafico = context.study.report.summary_grafico is not None
    room -= _GRAFICO * has_grafico
    room -= 350 * any(x.doubt.severity == "grave" for x in context.review.findings)
    chosen: dict[str, list[Markup]] = {part: [] for part in wanted}
    # How the headline was made is never left out, and a gráfico is lowered for what it rests on.
    needed = {writers[name].say("basis") for name in roles.principal} & {*wanted["basis"]}
    room -= sum(len(sentence.striptags()) for sentence in needed)
    for part, sentences in wanted.items():
        spare = (_GRAFICO - _LOW_GRAFICO) * (has_grafico and part == "basis")
        for sentence in sentences:
            is_needed = part == "basis" and sentence in needed
            length = 0 if is_needed else len(sentence.striptags())
            if is_needed or length <= room + spare or not (needed or any(chosen.values())):
                chosen[part].append(sentence)
                room -= length
    if not outcome.headline:
        openings = [writer.say("result").removesuffix(".") for writer in writers.values()]
        chosen["results"].sort(
            key=lambda text: next(n for n, x in enumerate(openings) if x and text.startswith(x))
        )
    return chosen, room


def _topics(context: Context, roles: Roles, reserves: Iterable[remarks.Reserve]) -> list[str]:
    """Return what the review found in the headline's chain or, if there is none, anywhere."""
    views = ((x.topic, view) for x in reserves for view in x.views)
    own = (x for x, view in views if view.estimate.name in roles.chain or not roles.chain)
    return list(dict.fromkeys(own))


def _yardstick(context: Context) -> str:
    """Cite the UN's figures, if the review set anything beside them."""
    return context.citations.cite("wpp-2024") if context.review.used_united_nations else ""


def _readings(context: Context) -> Iterator[tuple[str, str]]:
    """Yield what was done to each table's figures and, for an archive on paper, every note."""
    whole = context.study.report.print_options
    for name, data in context.study.data.items():
        earlier = (data.origin.notes if whole else data.origin.treatments) if data.origin else []
        own = context.outcome.plan.notes.get(name, ())
        notes = [*earlier, *(x.text("es") for x in own if whole or isinstance(x, Treatment))]
        if notes:
            yield context.data[name].title, " ".join(dict.fromkeys(notes))


def _has_rivals(context: Context, roles: Roles) -> bool:
    """Say whether the headline is one of several estimated tables, and no selection among them."""
    others = (name for name in context.views if name not in roles.principal)
    return len(roles.principal) == 1 and any(is_estimated_table(context.outcome, x) for x in others)


def headline_cuadro(context: Context) -> Cuadro:
    assert context.outcome.headline is not None
    view = context.views[context.outcome.headline.name]
    sexes = list(view.result.tables)
    rows = [row for row in _HEADLINES if view.fig(row[1], sexes[0], row[2]) is not None]
    columns = [Column("Indicador", labels(row[0] for row in rows))]
    for sex in sexes:
        cells = [
            numbers([view.fig(quantity, sex, age)], decimals, scale)[0]
            for _label, quantity, age, decimals, scale in rows
        ]
        columns.append(Column(SEX[sex].head, cells))
    source = view.source(view.estimate.name)
    return Cuadro(subject="cifras principales", columns=columns, source=source)
