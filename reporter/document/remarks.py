"""Findings, warnings, decisions and assumptions, each said once for the estimates that share it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from markupsafe import Markup

from reporter.document.outline import phrases_of
from reporter.document.spanish import SEX, listed
from reporter.document.view import Context, View
from reporter.review.plausibility import Reservation

Said = tuple[str, str, View[Any, Any]]


@dataclass(frozen=True)
class Remark:
    """`about` narrows it to a sex or a standard."""

    about: str
    text: str
    views: list[View[Any, Any]]

    @property
    def places(self) -> Markup:
        letters = sorted((x.letter for x in self.views if x.letter), key=lambda x: (len(x), x))
        places = phrases_of(view.location for view in self.views if not view.letter)
        lettered = [f"tabla{'s' * (len(letters) > 1)} " + listed(letters)] if letters else []
        return listed([*places, *lettered])


@dataclass(frozen=True)
class Reserve:
    """What one check of the review found. Each cause, and the `answer`, are told once."""

    topic: str
    is_grave: bool
    by_cause: dict[str, list[Remark]]
    answer: str | None

    @property
    def views(self) -> list[View[Any, Any]]:
        return [view for own in self.by_cause.values() for remark in own for view in remark.views]


def grouped(said: Iterable[Said]) -> list[Remark]:
    found: dict[tuple[str, str], list[View[Any, Any]]] = {}
    for about, text, view in said:
        found.setdefault((about, text), []).append(view)
    return [Remark(about, text, views) for (about, text), views in found.items()]


def warnings(context: Context) -> Iterator[Said]:
    for notice in context.outcome.notices():
        for view in (context.views[name] for name in notice.estimates):
            variant = view.input_title(notice.variant) if notice.variant else ""
            sexes = [] if view.letter or len(notice.sexes) > 1 else notice.sexes
            about = ", ".join(filter(None, (variant, *(SEX[sex].noun for sex in sexes))))
            yield about, notice.message.text("es"), view


def reserves(context: Context) -> list[Reserve]:
    def said(found: Reservation) -> Said:
        view = context.views[found.first.estimate]
        sex = SEX[found.sexes[0]].noun if len(found.sexes) == 1 else ""
        # A letter stands for one table; a brief chapter holds many.
        about = "" if view.letter else ", ".join(filter(None, (view.label * view.brief, sex)))
        return about, found.facts(place).text("es"), view

    def cause(found: Reservation) -> str:
        return found.first.doubt.cause.text("es")

    def place(name: str) -> str:
        view = context.views[name]
        return f"la tabla {view.letter}" if view.letter else view.section.the.striptags()

    by_check: dict[tuple[str, str], list[Reservation]] = {}
    for found in context.review.reservations:
        by_check.setdefault((found.first.check.name, found.first.doubt.severity), []).append(found)
    return [
        Reserve(
            own[0].first.check.topic.text("es"),
            severity == "grave",
            {text: grouped(said(x) for x in own if cause(x) == text) for text in map(cause, own)},
            own[0].first.answer,
        )
        for (_check, severity), own in by_check.items()
    ]
