"""What an author's text may point at: figures, cuadros, gráficos, sections and works."""

import difflib
import re
from dataclasses import dataclass, field
from typing import Any

from markupsafe import Markup

from reporter.demography.types import SEXES
from reporter.document import figures
from reporter.document.citations import Mention
from reporter.document.cuadro import Cuadro
from reporter.document.spanish import capitalized
from reporter.document.view import Context, View
from reporter.engine.figures import key_text
from reporter.errors import InputError, Place, suggest
from reporter.messages import _
from reporter.study.reading.cells.words import fold

KINDS = ("cifra", "cuadro", "grafico", "seccion", "autor")

_FIGURE = re.compile(r"([^|]*)(?:\|\s*(\d)\s*(?:\|\s*(1|100|1000)\s*)?)?")
_USUAL_DECIMALS = 2
_MENTION = re.compile(r"(?:(?P<lead>[^@]*)@)?(?P<key>[^\s,:]*)(?P<locator>.*)")


@dataclass
class Links:
    """`cited` keeps each exhibit's anchor, to check at the end that the report shows it."""

    context: Context
    cited: dict[str, tuple[str, Place]] = field(default_factory=dict)

    def html(self, kind: str, target: str, place: Place) -> Markup:
        """Write `[kind:target]`. A capital in the kind gives one in the text."""
        match fold(kind):
            case "cifra":
                html = self._figure(target, place)
            case "cuadro" | "grafico" as noun:
                html = self._exhibit(target, noun == "cuadro", place)
            case "seccion":
                html = self._section(target, place)
            case "autor":
                work = self._known(self._mention(target), place)
                html = Markup.escape(self.context.citations.cite(work.key, work.locator))
            case _:
                cause = _('"{name}" is not a kind of reference.', name=kind)
                raise InputError(place, cause, suggest(kind, KINDS))
        return Markup(capitalized(html)) if kind[0].isupper() else html

    def aside(self, text: str, place: Place) -> Markup | None:
        """Write `[véase @a, p. 12; @b]`. Other words around an @ are no citation, and give None."""
        mentions = [self._mention(part) for part in text.split(";")]
        first, works = mentions[0], self.context.outcome.plan.works
        if first.lead and not difflib.get_close_matches(first.key, works, cutoff=0.8):
            return None
        known = [self._known(mention, place) for mention in mentions]
        return Markup.escape(self.context.citations.aside(*known))

    def _mention(self, text: str) -> Mention:
        text = " ".join(text.split())
        found = _MENTION.fullmatch(text)
        if not found or text.removeprefix("@") in self.context.outcome.plan.works:
            return Mention(text.removeprefix("@"))
        return Mention(found["key"], found["locator"].lstrip(",: "), (found["lead"] or "").strip())

    def _known(self, mention: Mention, place: Place) -> Mention:
        if mention.key not in (works := self.context.outcome.plan.works):
            cause = _('the bibliography has no work "{key}".', key=mention.key)
            raise InputError(place, cause, suggest(mention.key, works))
        if "@" in mention.locator:
            cause = _("the works of a citation are separated by semicolons.")
            raise InputError(place, cause, _("Write it like [@one, p. 12; @another]."))
        return mention

    def _section(self, name: str, place: Place) -> Markup:
        if name not in (views := self.context.views):
            raise InputError(
                place, _('nothing is named "{name}".', name=name), suggest(name, views)
            )
        return views[name].section.html

    def _exhibit(self, target: str, is_cuadro: bool, place: Place) -> Markup:
        view, key = self.find(target, is_cuadro, place)
        self.cited[view.anchor(key)] = target, place
        return view.ref(key).html

    def find(self, target: str, is_cuadro: bool, place: Place) -> tuple[View[Any, Any], str]:
        """Return the view and the key of the exhibit "estimate/key"."""
        known = {
            f"{name}/{key}": (view, key)
            for name, view in self.context.views.items()
            for key, exhibit in view.description.exhibits.items()
            if isinstance(exhibit, Cuadro) == is_cuadro
        }
        if target not in known:
            own = [name for name in known if name.partition("/")[0] == target.partition("/")[0]]
            cause = (
                _('there is no cuadro "{name}".', name=target)
                if is_cuadro
                else _('there is no gráfico "{name}".', name=target)
            )
            raise InputError(place, cause, suggest("", own) if own else suggest(target, known))
        return known[target]

    def _figure(self, target: str, place: Place) -> Markup:
        found = _FIGURE.fullmatch(target)
        parts = [part.strip() for part in found[1].split(",")] if found else []
        if not found or len(parts) != 5 or not re.fullmatch("[0-9]{0,3}", parts[4]):
            raise InputError(
                place,
                _('"{text}" is not the key of a figure.', text=target),
                _(
                    "Copy the first five fields of its row in results.csv, and add the decimals"
                    " and a scale if you wish: [cifra:life-table,,male,nqx,0|1|1000]."
                ),
            )
        name, variant, sex, quantity, age = parts
        view, figure = self.context.views.get(name), None
        if view and sex in SEXES:
            figure = view.fig(quantity, SEXES[SEXES.index(sex)], int(age) if age else None, variant)
        if figure is None:
            rows = (row[:5] for row in self.context.outcome.rows() if not view or row[0] == name)
            keys = [key_text(row) for row in rows]
            cause = _('results.csv has no figure "{key}".', key=found[1])
            raise InputError(place, cause, suggest(found[1], keys[:5000]))
        return figures.printed(figure, int(found[2] or _USUAL_DECIMALS), int(found[3] or 1))
