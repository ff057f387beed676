"""Quantities that a study estimates more than once, set side by side with why they differ."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from markupsafe import Markup

from reporter.demography.types import SEXES, Sex
from reporter.document.claims import change
from reporter.document.cuadro import Column, Cuadro, Label, labels, numbers
from reporter.document.figures import Figure
from reporter.document.roles import Roles, is_estimated_table, uses_data
from reporter.document.spanish import SEX, capitalized
from reporter.document.view import Context, View
from reporter.engine.dates import span_in
from reporter.engine.kinds import ChildLevel, LifeTables
from reporter.review.subject import Subject

Reason = Literal["smoothed", "fitted", "reworked", "unused", "rivals", "earlier"]


@dataclass(frozen=True)
class _Row:
    view: View[Any, Any]
    figures: Mapping[Sex, Figure]
    remark: str = ""


@dataclass(frozen=True)
class SideBySide:
    cuadros: Mapping[str, Cuadro]
    reasons: Sequence[Reason]


def side_by_side(context: Context, roles: Roles) -> SideBySide:
    tables, cuadros = list(_tables(context, roles)), {}
    expectancies = [_row(view, "ex", 0) for view in tables]
    if _differ(expectancies, 2) and not _are_compared(context, tables):
        subject = "esperanza de vida al nacer, según cada tabla"
        cuadros["expectancies"] = _cuadro(context, expectancies, subject, "Años", 2, 1)
    children = list(_childhoods(context))
    adopted = {
        view: _row(view, "xq0", 5)
        if view in tables or isinstance(view.result, LifeTables)
        else _row(view, "under_five_mortality", None)
        for view in (*children, *tables)
    }
    if not children or not _differ(list(adopted.values()), 0, 1000):
        return SideBySide(cuadros, [])
    raw = {
        view: _row(view, "xq0", 5, "mujeres de 30 a 34 años")
        for view in children
        if not isinstance(view.result, LifeTables)
    }
    rows = [x for view in adopted for x in (raw.get(view), adopted[view]) if x and x.figures]
    subject = "probabilidad de morir antes de los cinco años, según cada estimación"
    cuadros["childhood"] = _cuadro(context, rows, subject, "Por mil", 1, 1000)
    reasons = list(dict.fromkeys(_reasons(context, children, tables, raw, adopted)))
    return SideBySide(cuadros, reasons)


def _tables(context: Context, roles: Roles) -> Iterator[View[Any, Any]]:
    """Yield the headline and its rivals. Those of a long comparison have their own cuadro."""
    date = context.dates.get(context.outcome.headline.name, "") if context.outcome.headline else ""
    for name, view in context.views.items():
        is_rival = name not in roles.chain and not view.letter and not view.brief
        is_rival = is_rival and _are_near(view.date, date, context.study.report.period)
        if is_estimated_table(context.outcome, name) and (view.is_headline or is_rival):
            yield view


def _are_near(one: str, other: str, period: str) -> bool:
    """Tables of different times are no rival estimates of one thing."""
    ours, theirs = span_in(one or period), span_in(other or period)
    return not ours or not theirs or (ours.start < theirs.end and theirs.start < ours.end)


def _are_compared(context: Context, tables: Sequence[View[Any, Any]]) -> bool:
    names, plan = {view.estimate.name for view in tables}, context.outcome.plan
    return any(names <= set(step.inputs) for step in plan.steps.values())


def _childhoods(context: Context) -> Iterator[View[Any, Any]]:
    headline = context.outcome.headline
    started = Subject(context.outcome, headline).childhoods() if headline else {}
    for name, view in context.views.items():
        is_childhood = isinstance(view.result, ChildLevel) and not view.brief
        if is_childhood and (name in started or uses_data(context.outcome, name)):
            yield view


def _row(view: View[Any, Any], quantity: str, age: int | None, remark: str = "") -> _Row:
    found = {sex: view.fig(quantity, sex, age) for sex in SEXES}
    return _Row(view, {sex: x for sex, x in found.items() if x is not None}, remark)


def _differ(rows: Sequence[_Row], decimals: int, per: int = 1) -> bool:
    by_sex = ([row.figures[sex] for row in rows if sex in row.figures] for sex in SEXES)
    return any(change(min(x), max(x), decimals, per) != "level" for x in by_sex if x)


def _reasons(
    context: Context,
    children: Sequence[View[Any, Any]],
    tables: Sequence[View[Any, Any]],
    raw: Mapping[View[Any, Any], _Row],
    adopted: Mapping[View[Any, Any], _Row],
) -> Iterator[Reason]:
    if any(_differ([row, adopted[view]], 1, 1000) for view, row in raw.items()):
        yield "smoothed"
    if _differ([adopted[view] for view in children], 1, 1000):
        yield "rivals"
    for table in tables:
        subject = Subject(context.outcome, table.estimate)
        started = [view for view in children if view.estimate.name in subject.childhoods()]
        if any(_differ([adopted[view], adopted[table]], 1, 1000) for view in started):
            results = (table.result, *(x for _name, x in subject.resting_on(LifeTables)))
            yield "fitted" if any(x.derivations for x in results) else "reworked"
        if not started:
            yield "unused"
    if raw:
        yield "earlier"


def _cuadro(
    context: Context, rows: Sequence[_Row], subject: str, unit: str, decimals: int, per: int
) -> Cuadro:
    def name(row: _Row) -> Label:
        is_adopted = not row.remark and sum(x.view is row.view for x in rows) > 1
        remark = (
            "tabla principal" if row.view.is_headline else row.remark or "adoptada" * is_adopted
        )
        # A selection among tables has no name of its own.
        is_named = row.view.description.label or row.view.options.label or not row.view.is_headline
        parts = filter(None, (row.view.label if is_named else "", remark))
        return Label(capitalized(Markup(": ").join(parts)))

    columns = [
        Column("Estimación", [name(row) for row in rows]),
        Column("Lugar", labels(row.view.section.html for row in rows)),
        *(
            Column(SEX[sex].head, numbers((row.figures.get(sex) for row in rows), decimals, per))
            for sex in SEXES
            if any(sex in row.figures for row in rows)
        ),
    ]
    source = rows[0].view.source(*(row.view.location for row in rows))
    return Cuadro(subject=subject, unit=unit, columns=columns, source=source)
