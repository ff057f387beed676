"""Parse an author's file, and refuse whatever Markdown would leave out without a word."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from markdown_it.token import Token
from markdown_it.tree import SyntaxTreeNode

from reporter.document.author.syntax import MOST_LEVELS, parser
from reporter.errors import InputError, LimitError, Mistakes, Place
from reporter.limits import TEXT_COLUMNS
from reporter.messages import Message, _
from reporter.study.decoding import DataFile, decode
from reporter.study.options import plain_spaces

_Loss = tuple[int, Message, Message]


def parse(file: DataFile, mistakes: Mistakes) -> SyntaxTreeNode:
    text = unicodedata.normalize("NFC", decode(file)[0])
    lines = [plain_spaces(line.expandtabs(4)) for line in text.splitlines()]
    definitions: dict[str, Any] = {"file": file.name}
    tokens = parser().parse("\n".join(lines), definitions)
    _require_shallow(file.name, tokens)
    losses = [*_surplus_cells(file.name, tokens, lines), *_repeated_footnotes(tokens)]
    losses += _unused_definitions(tokens, definitions)
    for index, cause, remedy in losses:
        mistakes.add(InputError(Place(file.name, index + 1), cause, remedy))
    return SyntaxTreeNode(tokens)


def _require_shallow(file: str, tokens: Sequence[Token]) -> None:
    for token in tokens:
        holds_blocks = token.type.startswith(("list_item", "blockquote", "footnote_reference"))
        levels = [token.level + 1] if holds_blocks else [x.level for x in token.children or ()]
        if token.map and max(levels, default=0) >= MOST_LEVELS:
            raise LimitError(
                Place(file, token.map[0] + 1),
                _("lists, quotations or emphasis are nested too deep here."),
                _("Use at most {count} levels.", count=MOST_LEVELS // 2),
            )


def _surplus_cells(file: str, tokens: Sequence[Token], lines: Sequence[str]) -> Iterator[_Loss]:
    columns, in_body, place = 0, False, Place(file)
    for token in tokens:
        if token.type == "table_open" and token.map:
            columns, in_body, place = 0, False, Place(file, token.map[0] + 1)
        columns += token.type == "th_open"
        TEXT_COLUMNS.check(columns, place)
        in_body |= token.type == "tbody_open"
        if token.type == "tr_open" and in_body and token.map:
            row = lines[token.map[0]].lstrip("> ").removeprefix("|")
            if "".join(re.split(r"(?<!\\)\|", row)[columns:]).strip():
                yield (
                    token.map[0],
                    _("this row has more cells than the {count} of its head.", count=columns),
                    _("Add a column, or write \\| for a bar inside a cell."),
                )


def _repeated_footnotes(tokens: Sequence[Token]) -> Iterator[_Loss]:
    seen = set()
    for token in tokens:
        if token.type == "footnote_reference_open" and token.map:
            if (label := token.meta["label"]) in seen:
                cause = _("footnote [^{label}] is written twice.", label=label)
                yield token.map[0], cause, _("Give each footnote a label of its own.")
            seen.add(label)


def _unused_definitions(tokens: Sequence[Token], found: Mapping[str, Any]) -> Iterator[_Loss]:
    """`[Fuente]: INEC` defines a link. `[//]: # (...)` is the usual way to write a comment."""
    links = (x for token in tokens for x in token.children or () if x.type != "footnote_ref")
    used = {link.meta.get("label") for link in links}
    unused = [x for label, x in found.get("references", {}).items() if label not in used]
    for definition in (*unused, *found.get("duplicate_refs", ())):
        if definition["href"] not in ("#", ""):
            yield (
                definition["map"][0],
                _("this line defines a link that is never used, and would not be printed."),
                _("To print it, begin it with a backslash. Otherwise remove it."),
            )
