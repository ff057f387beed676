"""The blocks of one of an author's files, with its footnotes, as pieces of the report."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import TypeGuard

from markdown_it.tree import SyntaxTreeNode
from markupsafe import Markup

from reporter.document.author.inline import Inline, Volume
from reporter.document.author.links import Links
from reporter.document.cuadro import Alignment, Column, Cuadro, Label
from reporter.document.model import Formula, Paragraph, ParagraphStyle
from reporter.document.prose import Piece, Subheading
from reporter.document.spanish import NBSP
from reporter.document.symbols import scripts_as_tex
from reporter.errors import InputError, Mistakes, Place
from reporter.messages import _

_ALIGNMENTS: Mapping[object, Alignment] = {
    "text-align:center": "center",
    "text-align:right": "right",
}


class Blocks:
    def __init__(
        self,
        tree: SyntaxTreeNode,
        file: str,
        links: Links,
        mistakes: Mistakes,
        formulas: dict[str, Place],
        volume: Volume,
    ) -> None:
        self._tree = tree
        self._mistakes = mistakes
        self._inline = Inline(file, links, mistakes, formulas, volume, self._call)
        self._top = min((x.tag for x in tree.children if x.type == "heading"), default="")
        self._notes = {x.meta["label"]: x for x in tree.walk() if x.type == "footnote_reference"}
        self._called: set[str] = set()
        self._at_foot: list[str] = []
        self._written: dict[str, Markup] = {}
        self._in_footnote = False
        self._cell_notes: list[Markup] | None = None

    def pieces(self) -> list[Piece]:
        pieces = list(self._blocks(self._tree, "text"))
        for label in (label for label in self._notes if label not in self._called):
            self._inline.move_to(self._notes[label])
            cause = _("footnote [^{label}] is never called.", label=label)
            remedy = _("Call it in the text, or remove it.")
            self._mistakes.add(InputError(self._inline.place, cause, remedy))
        return pieces

    def _blocks(
        self, parent: SyntaxTreeNode, style: ParagraphStyle, depth: int = 0
    ) -> Iterator[Piece]:
        """`depth` counts the lists around the blocks."""
        for node in parent.children:
            place = self._inline.move_to(node)
            match node.type:
                case "paragraph":
                    marker = "" if "item" in style else None
                    yield Paragraph(self._inline.html(node), style, marker, depth, place)
                case "heading":
                    yield Subheading(self._heading(node), minor=depth > 0 or node.tag != self._top)
                case "math_block":
                    tex = scripts_as_tex(" ".join(node.content.split()))
                    self._inline.formulas.setdefault(tex, place)
                    yield Formula(tex, f"Fórmula: {tex}")
                case "bullet_list" | "ordered_list":
                    yield from self._list(node, depth + 1)
                case "blockquote":
                    yield from self._blocks(node, "quote", depth)
                case "fence" | "code_block":
                    # One word after the fence names a language; more are the author's text.
                    opening = node.info if len(node.info.split()) > 1 else ""
                    lines = filter(str.strip, [opening, *node.content.split("\n")])
                    yield from (Paragraph(Markup.escape(line), "quote") for line in lines)
                case "table":
                    yield self._table(node, place)

    def _list(self, node: SyntaxTreeNode, depth: int) -> Iterator[Piece]:
        style: ParagraphStyle = "item" if depth == 1 else "subitem"
        for item, marker in zip(node.children, _markers(node), strict=True):
            pieces = list(self._blocks(item, style, depth))
            if not pieces or not _is_unmarked(pieces[0], depth):
                pieces.insert(0, Paragraph(Markup(NBSP), style, "", depth))
            # A blank as long as the marker aligns an item's later paragraphs with its first.
            blank = NBSP * len(marker or "-")
            for index, piece in enumerate(pieces):
                mark = blank if index else marker
                yield replace(piece, marker=mark) if _is_unmarked(piece, depth) else piece

    def _heading(self, node: SyntaxTreeNode) -> Markup:
        title = self._inline.html(node)
        if not title or re.search('<a |<tex>|class="footnote"|data-back="', title):
            cause = _("a heading must have words, and no footnote, link or long formula.")
            remedy = _("Move that into a paragraph.")
            self._mistakes.add(InputError(self._inline.place, cause, remedy))
        return title

    def _table(self, node: SyntaxTreeNode, place: Place) -> Cuadro:
        rows = [row.children for row in node.walk() if row.type == "tr"]
        cells = [[self._cell(cell) for cell in row] for row in rows]
        aligns = [_ALIGNMENTS.get(head.attrs.get("style"), "left") for head in rows[0]]
        columns = [
            Column(head.text, body, note=head.note, align=align)
            for align, head, *body in zip(aligns, *cells, strict=True)
        ]
        return Cuadro(subject="", source=Markup(), columns=columns, place=place)

    def _cell(self, node: SyntaxTreeNode) -> Label:
        """A cell's footnotes go under its table, as the notes of any cuadro do."""
        outer, self._cell_notes = self._cell_notes, []
        text = self._inline.html(node)
        note, self._cell_notes = Markup(" ").join(self._cell_notes), outer
        return Label(text, note or None)

    def _call(self, label: str) -> Markup:
        self._called.add(label)
        if label not in self._notes or not self._notes[label].children or self._in_footnote:
            raise InputError(
                self._inline.place,
                _("this footnote has no text, or is called from another footnote."),
                _("Call it like [^1] in a paragraph, and write it below like [^1]: Its text."),
            )
        if self._cell_notes is not None:
            if label not in self._written:
                self._written[label] = self._note(label)
            self._inline.volume.add(len(self._written[label]), self._inline.place)
            self._cell_notes.append(self._written[label])
            return Markup()
        if label in self._at_foot:
            back = len(self._at_foot) - 1 - self._at_foot.index(label)
            return Markup('<sup data-back="{}">0/</sup>').format(back)
        self._at_foot.append(label)
        return Markup('<span class="footnote">{}</span>').format(self._note(label))

    def _note(self, label: str) -> Markup:
        """Run a footnote's blocks into one paragraph."""
        line, self._in_footnote = self._inline.line, True
        parts: list[str] = []
        for piece in self._blocks(self._notes[label], "text"):
            match piece:
                case Paragraph(html, _style, marker):
                    parts += [marker, html] if marker and marker.strip() else [html]
                case Subheading(title):
                    parts.append(title)
                case Formula(tex):
                    parts.append(self._inline.formula(tex))
                case Cuadro():
                    cause = _("a footnote cannot hold a table.")
                    remedy = _("Move the table into the text.")
                    self._mistakes.add(InputError(piece.place, cause, remedy))
        self._inline.line, self._in_footnote = line, False
        return Markup(" ").join(parts)


def _is_unmarked(piece: Piece, depth: int) -> TypeGuard[Paragraph]:
    return isinstance(piece, Paragraph) and piece.marker == "" and piece.depth == depth


def _markers(node: SyntaxTreeNode) -> list[str | None]:
    """Keep the numbers as typed, since they may be years, unless all are ones or noughts."""
    if node.type == "bullet_list":
        return [None] * len(node.children)
    numbers = [int(item.info) for item in node.children]
    if set(numbers) <= {0} or set(numbers) <= {1}:
        numbers = [numbers[0] + index for index in range(len(numbers))]
    return [f"{number}{node.markup}" for number in numbers]
