"""Run a prose template, and cut what it writes into blocks.

A template writes a flat run of `<h3>`, `<p>`, `<li>`, `<formula alt="...">TeX</formula>` and
calls of `show`. Symbols and formulas are read in the template's source, before any value enters.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from jinja2.environment import TemplateModule
from jinja2.ext import Extension
from markupsafe import Markup

from reporter.document import claims, figures, spanish
from reporter.document.compiled import CompiledTemplates
from reporter.document.cuadro import Cuadro
from reporter.document.model import Formula, Paragraph
from reporter.document.symbols import with_symbols
from reporter.resources import shipped_folder

_FORMULA = re.compile(r"(<formula .*?</formula>)", re.DOTALL)
_BLOCK = re.compile(r'\s*<(p|li|h3|formula|show)(?: alt="([^"]*)")?>(.*?)</\1>\s*', re.DOTALL)


@dataclass(frozen=True)
class Subheading:
    """A `minor` one is never numbered."""

    title: Markup
    minor: bool = False


@dataclass(frozen=True)
class Show:
    key: str


Piece = Paragraph | Formula | Subheading | Show | Cuadro


def run_template(name: str, variables: Mapping[str, object]) -> TemplateModule:
    """Return a template's text, as `str(module)`, and its macros."""
    return environment().get_template(name).make_module(dict(variables))


def one_line(html: object) -> str:
    """Fold a template's white space, but not its no-break spaces."""
    return " ".join(filter(None, re.split(r"[ \n]", str(html))))


def pieces(html: object) -> Iterator[Piece]:
    text, position = one_line(html), 0
    while position < len(text):
        if not (found := _BLOCK.match(text, position)):
            raise ValueError(f"a template wrote outside any block: {text[position:][:80]!r}")
        tag, alt, content = found[1], found[2], Markup(found[3].strip(" "))
        position = found.end()
        match tag:
            case "formula":
                yield Formula(str(content), alt)
            case "h3":
                yield Subheading(content)
            case "show":
                yield Show(str(content))
            case _ if content:
                yield Paragraph(content, "item" if tag == "li" else "text")


class _Notation(Extension):
    def preprocess(self, source: str, name: str | None, filename: str | None = None) -> str:
        parts = _FORMULA.split(source)
        parts[::2] = map(with_symbols, parts[::2])
        parts[1::2] = (f"{{% raw %}}{formula}{{% endraw %}}" for formula in parts[1::2])
        return "".join(parts)


def _each(items: Iterable[object], caller: Callable[[object], Markup]) -> Markup:
    """Write a call block once for each item, joined with commas and "y"."""
    return spanish.listed(caller(item).strip() for item in items)


def _show(*keys: str) -> Markup:
    return Markup().join(Markup("<show>{}</show>").format(key) for key in keys)


def _footnote(text: str = "", caller: Callable[[], Markup] | None = None) -> Markup:
    note = caller().strip() if caller else text
    return Markup('<span class="footnote">{}</span>').format(note) if note else Markup()


def _printable(value: Any) -> Any:
    if value is None or isinstance(value, float):
        raise TypeError(f"a template printed {value!r} without a filter")
    return value


@cache
def environment() -> Environment:
    made = Environment(
        loader=FileSystemLoader(shipped_folder("templates") / "prose"),
        autoescape=True,
        undefined=StrictUndefined,
        extensions=[_Notation],
        finalize=_printable,
        bytecode_cache=CompiledTemplates(),
        optimized=False,  # Each template runs once or twice, so optimising it does not pay.
    )
    made.globals.update(
        SEX=spanish.SEX,
        FAMILY=spanish.FAMILY,
        PATTERN=spanish.PATTERN,
        ages=spanish.age_phrase,
        abridged=spanish.abridged_group,
        change=claims.change,
        direction=claims.direction,
        position=claims.position,
        each=_each,
        footnote=_footnote,
        show=_show,
    )
    made.filters.update(
        n=figures.printed,
        year=figures.year,
        when=figures.when,
        size=figures.size,
        level=figures.level,
        given=figures.given,
        sign=figures.sign,
        cap=spanish.capitalized,
        sentence=spanish.sentence,
        tally=spanish.tally,
        words=spanish.count,
        listed=spanish.listed,
        ordinal=spanish.ordinal,
        says=lambda writer, macro: writer.say(macro),
    )
    return made
