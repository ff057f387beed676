"""The inside of an author's paragraph, as HTML in which all that was typed is escaped."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from markdown_it.tree import SyntaxTreeNode
from markupsafe import Markup

from reporter.document.author.links import Links
from reporter.document.symbols import simple_tex
from reporter.errors import InputError, Mistakes, Place
from reporter.messages import _

_WRAPPERS = {"em": "i", "strong": "b"}


@dataclass
class Inline:
    """`footnotes` are the definitions of one file. `formulas` gathers where each one stands."""

    file: str
    links: Links
    mistakes: Mistakes
    footnotes: Mapping[str, SyntaxTreeNode]
    formulas: dict[str, Place]
    called: set[str] = field(default_factory=set)
    line: int = 1
    _in_footnote: bool = False

    @property
    def place(self) -> Place:
        return Place(self.file, self.line)

    def html(self, node: SyntaxTreeNode) -> Markup:
        if node.type == "inline" and node.map:
            self.line = node.map[0] + 1
        parts = []
        for child in node.children:
            with self.mistakes.noting():
                parts.append(self._part(child))
        return Markup().join(parts)

    def _part(self, node: SyntaxTreeNode) -> Markup:
        match node.type:
            case "text" | "code_inline":
                return Markup.escape(node.content)
            case "softbreak" | "hardbreak":
                self.line += 1
                return Markup(" ")
            case "em" | "strong":
                return Markup("<{0}>{1}</{0}>").format(_WRAPPERS[node.type], self.html(node))
            case "link":
                return self._link(node)
            case "math_inline":
                self.formulas.setdefault(node.content, self.place)
                return simple_tex(node.content) or Markup("<tex>{}</tex>").format(node.content)
            case "reference":
                return self.links.html(node.info, node.content, self.place)
            case "citation":
                keys = [key.strip().removeprefix("@") for key in node.content.split(";")]
                return self.links.aside(keys, self.place)
            case "footnote_ref":
                return self._footnote(node)
            case "image":
                raise InputError(
                    self.place,
                    _("a text cannot hold pictures."),
                    _("Remove it. The office's logo goes in the key logo of [report]."),
                )
        return self.html(node)

    def _link(self, node: SyntaxTreeNode) -> Markup:
        address = str(node.attrs["href"])
        if not re.match(r"https?://|mailto:", address):
            raise InputError(
                self.place,
                _('the link to "{address}" would lead nowhere.', address=address),
                _("Link to an https:// address, or cite a section like [sección:life-table]."),
            )
        return Markup('<a href="{}">{}</a>').format(address, self.html(node))

    def _footnote(self, node: SyntaxTreeNode) -> Markup:
        label = node.meta.get("label", "")
        if label not in self.footnotes or self._in_footnote:
            raise InputError(
                self.place,
                _("this footnote has no text, or is called from another footnote."),
                _("Call it like [^1] in a paragraph, and write it below like [^1]: Its text."),
            )
        self.called.add(label)
        line, self._in_footnote = self.line, True
        texts = [self.html(x) for x in self.footnotes[label].walk() if x.type == "inline"]
        self.line, self._in_footnote = line, False
        return Markup('<span class="footnote">{}</span>').format(Markup(" ").join(texts))
