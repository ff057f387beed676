"""One estimate's prose: its template, run with what that template may know."""

from dataclasses import replace
from importlib import import_module
from typing import Any

from markupsafe import Markup

from reporter.demography.types import TWO_SEXES
from reporter.document.citations import Citations
from reporter.document.prose import one_line, pieces, run_template
from reporter.document.references import of_one_sex
from reporter.document.spanish import SEX, Phrase
from reporter.document.view import Context, Description, View
from reporter.engine.kinds import LifeTables
from reporter.methods.registry import FAMILY_OF


def describe_all(context: Context) -> None:
    """Describe the estimates in running order, since a source line cites its inputs' cuadros."""
    views = [context.views[name] for name in context.outcome.estimates]
    for view in views:
        view.description = describe(view)
    if _tell_apart(views):
        for view in views:
            view.description = describe(view)


def _tell_apart(views: list[View[Any, Any]]) -> bool:
    """Qualify the life tables that share a label, by what differs or else by their places."""
    by_label: dict[str, list[View[Any, Any]]] = {}
    for view in views:
        if isinstance(view.result, LifeTables) and view.result.tables and not view.letter:
            by_label.setdefault(view.label, []).append(view)
    twins = [group for group in by_label.values() if len(group) > 1]
    for group in twins:
        ways = (map(way, group) for way in (_sexes, _standards, _date, _place))
        usable = (x for x in map(list, ways) if all(x) and len(set(x)) == len(group))
        numbered = [f"variante {number}" for number in range(1, len(group) + 1)]
        for view, qualifier in zip(group, next(usable, numbered), strict=True):
            view.qualifier = qualifier
    return bool(twins)


def _sexes(view: View[Any, Any]) -> str:
    return SEX[next(iter(view.result.tables))].noun if len(view.result.tables) == 1 else ""


def _standards(view: View[Any, Any]) -> str:
    titles = {view.input_title(x.standard) for x in view.result.derivations.values()}
    title = titles.pop().removeprefix("Estándar ") if len(titles) == 1 else ""
    return title and f"estándar {title}"


def _date(view: View[Any, Any]) -> str:
    return view.period


def _place(view: View[Any, Any]) -> str:
    return view.section.html.striptags()


def describe(view: View[Any, Any]) -> Description:
    """Find a method's exhibits by its name, so that the method is registered only once."""
    name = view.estimate.method.name
    module = import_module(f"{__package__}.sections.{FAMILY_OF[name]}.{name.replace('-', '_')}")
    description: Description = module.describe(view)
    exhibits = dict(description.exhibits)
    for key, exhibit in description.exhibits.items():
        for sex in (x for x in TWO_SEXES if key.split("-")[-1] == x):
            exhibits[key] = replace(exhibit, source=of_one_sex(Markup.escape(exhibit.source), sex))
    return replace(description, exhibits=exhibits)


class Writer:
    """`body` is the estimate's own section; `say` gives its lines for the other chapters."""

    def __init__(self, view: View[Any, Any]) -> None:
        self.view = view
        self._note = view.options.note
        # Text that is not printed cites nothing, and the notes have to go elsewhere.
        unprinted = view.brief or view.estimate.name in view.context.replaced
        self._citations = (
            Citations(view.context.outcome.plan.works) if unprinted else view.context.citations
        )
        headline = view.context.outcome.headline
        variables = {
            "view": view,
            "o": view.options,
            "r": view.result,
            "headline": view.other(headline.name) if headline else None,
            "report": view.context.study.report,
            "annex": view.context.outline.assumptions.phrase,
            "support": view.context.outline.support.phrase,
            "fig": view.fig,
            "figs": view.figs,
            "series": view.series,
            "ref": view.ref,
            "cite": lambda key: self._citations.cite(key),
            "aside": lambda *keys: self._citations.aside(*keys),
            "explained": (lambda topic: view.section) if view.brief else self._explained,
            "note": str if unprinted else self._take_note,
            "data_notes": (lambda *names: "") if unprinted else self._data_notes,
            **view.description.facts,
        }
        method = view.estimate.method.name
        self._module = run_template(f"methods/{FAMILY_OF[method]}/{method}.html", variables)
        # A note that the template found no place for closes the section.
        inputs = view.context.outcome.plan.steps[view.estimate.name].inputs
        notes = Markup("<p>{}</p><p>{}</p>").format(self._data_notes(*inputs), self._take_note())
        self.notes = list(pieces(notes))
        self.body = [] if view.brief else list(pieces(self._module))
        if not view.brief:
            self._citations = view.context.citations

    def say(self, macro: str) -> Markup:
        """Run one of the macros that docs/architecture.md lists, if the template has it."""
        return Markup(one_line(getattr(self._module, macro, Markup)()))

    def _explained(self, topic: str) -> Phrase | None:
        """Return where a topic was explained. The first to ask is to explain it, and gets None."""
        explained = self.view.context.explained
        if topic in explained:
            return explained[topic].phrase
        explained[topic] = self.view.location
        return None

    def _take_note(self) -> str:
        note, self._note = self._note, None
        return note or ""

    def _data_notes(self, *names: str | None) -> str:
        data = self.view.context.study.data
        notes = ((name, data[name].note) for name in names if name in data)
        return " ".join(
            note for name, note in notes if note and not self._explained(f"data {name}")
        )
