"""CommonMark without HTML, and with footnotes, tables, formulas and our references."""

import difflib
import re
from collections.abc import Callable
from functools import cache, partial

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.rules_inline import StateInline
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.footnote import footnote_plugin

from reporter.document.author.links import KINDS
from reporter.document.author.money import is_currency
from reporter.errors import Place
from reporter.limits import TEXT_BLOCKS
from reporter.study.reading.cells.words import fold

# The parser skips whatever lies this deep. A list takes two levels, so twelve fit in one another.
MOST_LEVELS = 25

_REFERENCE = re.compile(r"\[(\w{1,12}) ?:([^\[\]]{0,300})\](?!\()")
_CLOSING = re.compile(r"\$\$[^\S\n]*+$", re.MULTILINE)
_DISPLAYED = re.compile(r"\$\$(?=[^$]{0,2000}[\\_^=])([^$]{1,2000})\$\$")
_CITATION = re.compile(r"\[((?:[^\[\]@^]{1,60}\s)?@[^\[\]]{1,1000})\](?!\()")


@cache
def parser() -> MarkdownIt:
    options = {"html": False, "maxNesting": MOST_LEVELS, "store_labels": True}
    markdown = MarkdownIt("commonmark", options).enable("table")
    markdown.use(footnote_plugin, move_to_end=False, always_match_refs=True)
    markdown.use(dollarmath_plugin, allow_space=False, allow_digits=False, allow_labels=False)
    markdown.inline.ruler.before("math_inline", "currency", _currency)
    markdown.inline.ruler.before("currency", "displayed", _displayed_in_a_line)
    markdown.inline.ruler.before("link", "reference", _reference)
    blocks = markdown.block.ruler
    formula = blocks.getRules("")[blocks.get_active_rules().index("math_block")]
    blocks.at("math_block", partial(_if_ever_closed, formula))
    blocks.before(blocks.get_active_rules()[0], "limit", _within_limit)
    return markdown


def _within_limit(state: StateBlock, line: int, _end: int, _silent: bool) -> bool:
    """A table's short rows are filled out, so a small file can make millions of cells."""
    # A paragraph or a cell is three tokens.
    TEXT_BLOCKS.check(len(state.tokens) / 3, Place(state.env.get("file", ""), line + 1))
    return False


def _if_ever_closed(
    rule: Callable[[StateBlock, int, int, bool], bool],
    state: StateBlock,
    line: int,
    end: int,
    silent: bool,
) -> bool:
    """Spare the rule a search to the end of the file for each `$$` that nothing closes."""
    if "last $$" not in state.env:
        state.env["last $$"] = max((x.end() for x in _CLOSING.finditer(state.src)), default=0)
    return state.bMarks[line] < state.env["last $$"] and rule(state, line, end, silent)


def _displayed_in_a_line(state: StateInline, silent: bool) -> bool:
    """Set within its line a `$$` formula that has no paragraph of its own."""
    if not (found := _DISPLAYED.match(state.src, state.pos)):
        return False
    if not silent:
        state.push("math_inline", "math", 0).content = found[1]
    state.pos = found.end()
    return True


def _currency(state: StateInline, silent: bool) -> bool:
    if not is_currency(state.src, state.pos):
        return False
    if not silent:
        state.push("text", "", 0).content = "$"
    state.pos += 1
    return True


def _reference(state: StateInline, silent: bool) -> bool:
    """Take `[@work]` and `[kind:target]`. A misspelt kind is taken too, in order to refuse it."""
    found = _REFERENCE.match(state.src, state.pos)
    if found and not difflib.get_close_matches(fold(found[1]), KINDS, cutoff=0.8):
        found = None
    if not (found := found or _CITATION.match(state.src, state.pos)):
        return False
    if not silent:
        token = state.push("reference" if found.re is _REFERENCE else "citation", "", 0)
        token.info, token.content, token.markup = found[1], found.groups()[-1].strip(), found[0]
    state.pos = found.end()
    return True
