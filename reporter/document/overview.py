"""What the chapters about the whole study need: resumen, introducción, conclusions and annex."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from markupsafe import Markup

from reporter.document.cuadro import Cell, Column, Cuadro, Label, labels, numbers
from reporter.document.outline import Location
from reporter.document.references import refer
from reporter.document.spanish import SEX, Phrase
from reporter.document.symbols import rich
from reporter.document.view import Context, View
from reporter.document.writer import Writer
from reporter.study.options import BySex
from reporter.study.validation import as_toml

# Label, quantity, age, decimals and scale of each row of the resumen.
_HEADLINES = (
    ("Esperanza de vida al nacer (años)", "ex", 0, 2, 1),
    ("Esperanza de vida a los 15 años (años)", "ex", 15, 2, 1),
    ("Esperanza de vida a los 60 años (años)", "ex", 60, 2, 1),
    ("Probabilidad de morir en el primer año (por mil)", "xq0", 1, 1, 1000),
    ("Probabilidad de morir antes de los 5 años (por mil)", "xq0", 5, 1, 1000),
    ("Probabilidad de morir entre los 15 y los 60 años (por mil)", "q_15_60", None, 1, 1000),
)


@dataclass(frozen=True)
class Notice:
    """A warning, said once for all the estimates that gave it."""

    about: str
    text: str
    places: list[Phrase]


def variables(context: Context, writers: Mapping[str, Writer]) -> dict[str, object]:
    headline = context.outcome.headline
    leading = _leading(context, writers)
    return {
        "report": context.study.report,
        "outline": context.outline,
        "writers": list(writers.values()),
        "leading": leading,
        "methods": list({w.view.estimate.method.name: w for w in writers.values()}.values()),
        "headline": writers[headline.name] if headline else None,
        "notices": _notices(context),
        "has_support": any(view.description.annexed for view in context.views.values()),
    }


def _leading(context: Context, writers: Mapping[str, Writer]) -> list[Writer]:
    """Return one estimate for each method, preferring those tied to the headline table."""
    plan, headline = context.outcome.plan, context.outcome.headline

    def is_tied(name: str) -> bool:
        return bool(
            headline
            and (name in plan.lineage(headline.name) or headline.name in plan.lineage(name))
        )

    chosen = {plan.steps[name].method.name: name for name in sorted(plan.steps, key=is_tied)}
    if headline:
        chosen[headline.method.name] = headline.name
    return [writer for name, writer in writers.items() if name in chosen.values()]


def _notices(context: Context) -> list[Notice]:
    found: dict[tuple[str, str], list[Phrase]] = {}
    for view in context.views.values():
        for caution in view.estimate.cautions:
            variant = view.input_title(caution.variant) if caution.variant else ""
            about = ", ".join(filter(None, (variant, SEX[caution.sex].noun if caution.sex else "")))
            found.setdefault((about, caution.message.text("es")), []).append(view.section)
    return [Notice(about, text, places) for (about, text), places in found.items()]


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


def options_cuadro(context: Context) -> Cuadro:
    """List the value that each option took, written as a study file would have it."""
    panels: dict[int, str] = {}
    rows: list[tuple[Cell, ...]] = []
    for view in context.views.values():
        panels[len(rows)] = rich(
            "{}. {} ({})", view.location.number, view.title, view.estimate.method.name
        )
        rows += filter(None, (_option_row(view, name) for name in view.options.own_fields()))
    heads = ("Concepto", "Opción", "Valor", "Origen")
    return Cuadro(
        subject="opciones empleadas en cada estimación",
        columns=[Column(head, [row[i] for row in rows]) for i, head in enumerate(heads)],
        panels=panels,
        remark=Markup(
            "El origen es «estudio» si el valor lo fijó el analista, «programa» si es el"
            " predeterminado y «datos» si se dedujo de ellos. No figuran las opciones sin uso."
        ),
        source=Markup("archivo del estudio."),
    )


def _option_row(view: View[Any, Any], name: str) -> tuple[Cell, ...] | None:
    value, settled = getattr(view.options, name), view.estimate.settled.get(name)
    written = name in view.options.model_fields_set
    if settled is not None and (not written or (isinstance(value, BySex) and value.every is None)):
        value = settled
    text = as_toml(value)
    if value is None or text == "{  }":
        return None
    origin = "estudio" if written else "programa" if settled is None else "datos"
    # The brackets in a meaning tell of the default, and here the value is known.
    meaning = view.options.meaning(name).text("es").partition(" (")[0]
    return Label(meaning), Label(name), Label(text), Label(origin)


def refer_to(location: Location, exhibits: Mapping[str, Cuadro]) -> Phrase:
    return refer([(f"{location.anchor}-{key}", cuadro) for key, cuadro in exhibits.items()])
