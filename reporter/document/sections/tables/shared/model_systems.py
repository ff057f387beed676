"""What the chapters on the log-quadratic model and on the UN's patterns share."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from markupsafe import Markup

from reporter.document.cuadro import Column, Cuadro, labels, noted, numbers
from reporter.document.exhibits import life_tables
from reporter.document.grafico import Grafico
from reporter.document.spanish import SEX
from reporter.document.symbols import rich
from reporter.document.view import Description, View

# A head, a quantity, its age, its decimals and its scale.
Row = tuple[str, str, int | None, int, int]

CHILD: Row = ("Probabilidad de morir antes de los 5 años (por mil)", "xq0", 5, 2, 1000)
ADULT: Row = (
    "Probabilidad de morir entre los 15 y los 60 años (por mil)",
    "q_15_60",
    None,
    2,
    1000,
)
E0: Row = ("Esperanza de vida al nacer (años)", "ex", 0, 2, 1)


def describe_model(
    view: View[Any, Any],
    title: str,
    label: str,
    work: str,
    rows: Sequence[Row],
    given: Sequence[Row],
    facts: Mapping[str, object],
) -> Description:
    """`rows` go in the cuadro of entries and parameters, where those `given` are marked."""
    result, source = view.result, Markup.escape(view.context.citations.cite(work))
    named = Markup(" ({})").format(view.qualified(label))
    exhibits: dict[str, Cuadro | Grafico] = {"entries": _entries(view, rows, given, named, source)}
    for sex, table in result.tables.items():
        subject = f"tabla de mortalidad {SEX[sex].feminine}" + named
        own = view.source(view.own_source("entries"), source)
        exhibits[sex] = life_tables.life_table_cuadro(view, sex, table, subject, own)
    dying = life_tables.dying_grafico(view, label)
    plain = dying.subject.removesuffix(life_tables.distinction(view, label))
    exhibits["dying"] = replace(dying, subject=plain + named)
    entries = list(result.entries.values())
    others = (x.method for x in view.context.outcome.estimates.values() if x is not view.estimate)
    # Several of one model are told apart by their labels, which then name the model.
    is_alone = view.estimate.method not in others
    return Description(
        title if is_alone else "La tabla modelo",
        exhibits,
        principal=list(result.tables),
        essential=list(result.tables),
        facts={
            **life_tables.life_table_facts(view),
            "is_alone": is_alone,
            "same_entries": len(entries) > 1 and entries[0] == entries[1],
            **facts,
        },
        label=label,
        topic=title,
    )


def _entries(
    view: View[Any, Any], rows: Sequence[Row], given: Sequence[Row], named: Markup, work: Markup
) -> Cuadro:
    note = Markup("Valor de entrada, que dio el analista; los demás resultan del modelo.")
    columns = [
        Column("Concepto", noted(labels(rich(x[0]) for x in rows), map(rows.index, given), note))
    ]
    for sex in view.result.entries:
        cells = (numbers([view.fig(x, sex, age)], *scale)[0] for _head, x, age, *scale in rows)
        columns.append(Column(SEX[sex].head, list(cells)))
    subject = "valores de entrada y parámetros de la tabla" + named
    return Cuadro(
        subject=subject,
        columns=columns,
        source=view.source(Markup("valores de entrada del estudio"), work),
    )
