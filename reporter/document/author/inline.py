"""The inside of an author's paragraph, as HTML in which all that was typed is escaped."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from markdown_it.tree import SyntaxTreeNode
from markupsafe import Markup

from reporter.document.author.links import Links
from reporter.document.symbols import scripts_as_tex, simple_tex
from reporter.errors import InputError, Mistakes, Place
from reporter.limits import TEXT_MEGABYTES
from reporter.messages import _
from reporter.study.folder import MEGABYTE

_WRAPPERS = {"em": "i", "strong": "b"}
_GROUPED = re.compile(r"(?<!\d)\d{1,3}(?: \d{3})+(?!\d)(?: [%‰])?|\d [%‰]|\$ \d")


@dataclass
class Volume:
    """How much the texts of one report have written. A file, a note or a link can be repeated."""

    letters: int = 0

    def add(self, letters: int, place: Place) -> None:
        self.letters += letters
        TEXT_MEGABYTES.check(self.letters / MEGABYTE, place)


@dataclass
class Inline:
    """`formulas` gathers where each one stands. `footnote` gives the call of a label."""

    file: str
    links: Links
    mistakes: Mistakes
    formulas: dict[str, Place]
    volume: Volume
    footnote: Callable[[str], Markup]
    line: int = 1

    @property
    def place(self) -> Place:
        return Place(self.file, self.line)

    def move_to(self, node: SyntaxTreeNode) -> Place:
        self.line = node.map[0] + 1 if node.map else self.line
        return self.place

    def formula(self, tex: str) -> Markup:
        self.formulas.setdefault(tex, self.place)
        return simple_tex(tex) or Markup("<tex>{}</tex>").format(tex)

    def html(self, node: SyntaxTreeNode) -> Markup:
        self.move_to(node)
        parts = []
        for child in node.children:
            with self.mistakes.noting():
                parts.append(self._part(child))
            if child.type in ("reference", "citation", "math_inline"):
                self.line += child.content.count("\n")
        return Markup().join(parts)

    def _part(self, node: SyntaxTreeNode) -> Markup:
        match node.type:
            case "text":
                return Markup.escape(_GROUPED.sub(_unbroken, node.content))
            case "code_inline":
                return Markup.escape(node.content)
            case "softbreak" | "hardbreak":
                self.line += 1
                return Markup(" ")
            case "em" | "strong":
                return Markup("<{0}>{1}</{0}>").format(_WRAPPERS[node.type], self.html(node))
            case "link":
                return self._link(node)
            case "math_inline":
                return self.formula(scripts_as_tex(node.content))
            case "reference":
                return self.links.html(node.info, node.content, self.place)
            case "citation":
                return self.links.aside(node.content, self.place) or Markup.escape(node.markup)
            case "footnote_ref":
                return self.footnote(node.meta.get("label", ""))
            case "image":
                raise InputError(
                    self.place,
                    _("a text cannot hold pictures."),
                    _("Remove it. The office's logo goes in the key logo of [report]."),
                )
        return self.html(node)

    def _link(self, node: SyntaxTreeNode) -> Markup:
        address, title = str(node.attrs["href"]), str(node.attrs.get("title", ""))
        self.volume.add(len(address) + len(title), self.place)
        if not re.match(r"https?://|mailto:", address):
            raise InputError(
                self.place,
                _('the link to "{address}" would lead nowhere.', address=address),
                _("Link to an https:// address, or cite a section like [sección:life-table]."),
            )
        link = Markup('<a href="{}">{}</a>').format(address, self.html(node) or address)
        # Paper has no tooltips.
        return Markup("{} ({})").format(link, title) if title else link


def _unbroken(number: re.Match[str]) -> str:
    return number[0].replace(" ", "\N{NO-BREAK SPACE}")
