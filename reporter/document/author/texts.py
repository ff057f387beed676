"""An author's files as pieces of the report, around a generated text or in its place."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from markdown_it.tree import SyntaxTreeNode
from markupsafe import Markup

from reporter.document.author.inline import Inline
from reporter.document.author.links import Links
from reporter.document.author.syntax import parser
from reporter.document.cuadro import Column, Cuadro, labels
from reporter.document.model import Formula, Paragraph, ParagraphStyle
from reporter.document.prose import Piece, Show, Subheading
from reporter.document.view import Context
from reporter.errors import InputError, Mistakes, Place
from reporter.messages import _
from reporter.study.decoding import decode
from reporter.study.options import plain_spaces
from reporter.study.schema import TextEntry


class Author:
    """Mistakes are gathered, and `finish` raises them. `formulas` says where each one stands."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._links = Links(context)
        self._mistakes = Mistakes()
        self.formulas: dict[str, Place] = {}

    def around(
        self,
        entry: TextEntry | None,
        generated: Iterable[Piece],
        anchor: Callable[[str], str] = str,
    ) -> list[Piece]:
        """Add an entry's texts. A replaced text keeps its exhibits, since others cite them."""
        pieces, entry = list(generated), entry or TextEntry()
        if entry.instead:
            shows = [piece for piece in pieces if isinstance(piece, Show)]
            pieces = list(_interleaved(self.read(entry.instead), shows, anchor))
        return [*self.read(entry.before), *pieces, *self.read(entry.after)]

    def read(self, path: str | None) -> list[Piece]:
        if path is None:
            return []
        file = self._context.outcome.plan.study.files[path]
        lines = unicodedata.normalize("NFC", decode(file)[0]).splitlines()
        text = "\n".join(plain_spaces(line.expandtabs(4)) for line in lines)
        tree = SyntaxTreeNode(parser().parse(text))
        notes = {x.meta["label"]: x for x in tree.walk() if x.type == "footnote_reference"}
        inline = Inline(file.name, self._links, self._mistakes, notes, self.formulas)
        top = min((node.tag for node in tree.children if node.type == "heading"), default="")
        pieces = list(self._blocks(tree, inline, top, "text"))
        for label in (label for label in notes if label not in inline.called):
            place = Place(file.name, (notes[label].map or [0])[0] + 1)
            cause = _("footnote [^{label}] is never called.", label=label)
            self._mistakes.add(InputError(place, cause, _("Call it in the text, or remove it.")))
        return pieces

    def finish(self) -> None:
        for anchor, (name, place) in self._links.cited.items():
            if anchor not in self._context.numbering:
                cause = _('the report does not show "{name}".', name=name)
                remedy = _("Cite another, or take its estimate out of the brief chapter.")
                self._mistakes.add(InputError(place, cause, remedy))
        self._mistakes.raise_any()

    def _blocks(
        self, parent: SyntaxTreeNode, inline: Inline, top: str, style: ParagraphStyle
    ) -> Iterator[Piece]:
        for node in parent.children:
            inline.line = node.map[0] + 1 if node.map else inline.line
            match node.type:
                case "paragraph":
                    yield Paragraph(inline.html(node), style, "")
                case "heading":
                    yield Subheading(self._heading(node, inline), minor=node.tag != top)
                case "math_block":
                    tex = " ".join(node.content.split())
                    self.formulas.setdefault(tex, inline.place)
                    yield Formula(tex, f"Fórmula: {tex}")
                case "bullet_list" | "ordered_list":
                    yield from self._list(node, inline, "item" if style == "text" else "subitem")
                case "blockquote":
                    yield from self._blocks(node, inline, top, "quote")
                case "fence" | "code_block":
                    lines = filter(str.strip, node.content.split("\n"))
                    yield from (Paragraph(Markup.escape(line), "quote") for line in lines)
                case "table":
                    yield _table(node, inline)

    def _list(self, node: SyntaxTreeNode, inline: Inline, style: ParagraphStyle) -> Iterator[Piece]:
        for number, item in enumerate(node.children, start=int(node.attrs.get("start", 1))):
            for position, piece in enumerate(self._blocks(item, inline, "", style)):
                is_first = position == 0 and isinstance(piece, Paragraph)
                marker = f"{number}." if node.type == "ordered_list" else None
                yield (
                    replace(piece, marker=marker)
                    if is_first and isinstance(piece, Paragraph)
                    else piece
                )

    def _heading(self, node: SyntaxTreeNode, inline: Inline) -> Markup:
        title = inline.html(node)
        if not title or re.search('<a |<tex>|class="footnote"', title):
            cause = _("a heading must have words, and no footnote, link or long formula.")
            self._mistakes.add(InputError(inline.place, cause, _("Move that into a paragraph.")))
        return title


def _table(node: SyntaxTreeNode, inline: Inline) -> Cuadro:
    rows = [[inline.html(cell) for cell in x.children] for x in node.walk() if x.type == "tr"]
    columns = [Column(head, labels(cells)) for head, *cells in zip(*rows, strict=True)]
    return Cuadro(subject="", source=Markup(), columns=columns)


def _interleaved(
    pieces: list[Piece], shows: list[Show], anchor: Callable[[str], str]
) -> Iterator[Piece]:
    """Show each exhibit, in its order, once a paragraph has cited it or a later one."""
    for piece in pieces:
        yield piece
        html = piece.html if isinstance(piece, Paragraph) else ""
        cited = [n for n, show in enumerate(shows, start=1) if f'"#{anchor(show.key)}"' in html]
        yield from shows[: max(cited, default=0)]
        shows = shows[max(cited, default=0) :]
    yield from shows
