"""What an office's stylesheet may not do. `build` refuses it, and `verify` reports it."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import tinycss2

from reporter.errors import InputError, Place
from reporter.messages import _
from reporter.publish.expansion import require_small_css, tokens_in
from reporter.study.decoding import DataFile, decode

_LOADING = {"url", "src", "image", "image-set", "-webkit-image-set", "import", "font-face"}
_FOREIGN_COLOUR = {"device-cmyk", "color-profile"}
# Properties that take strings and never print them.
_SILENT = {"font", "font-family", "font-feature-settings", "bookmark-label", "grid-template-areas"}
_PRINTING = {"content", "list-style", "list-style-type", "quotes"}
_LIKE_A_RESULT = r"\d,\d\d|\d[,.]\d+ ?(años|por mil|por ciento|%)"
_HIDING = re.compile(
    r"display:none|visibility:(hidden|collapse)|(opacity|font-size):0+(\.0+)?[a-z%]*"
)
_FIGURE_HOLDERS = re.compile(
    r"(\*|html|body|main|section|figure|table|tbody|tr|td|p|data|img|:root)(?![\w-]|\.)"
    r"|\w*(\.(text|item|subitem|front|total|chart|footnote|i\d+|rows-\d+)(?![\w-])|\[)"
)
_TABLE_PARTS = re.compile(r"(table|thead|tbody|tr|th|td|\.head|\.stub|\.span|\.l)(?![\w-])")
_COVER = re.compile(
    r"\w*\.(cover|publisher|logo|institution|titles|place|main-title|period|subtitle|authors|foot"
    r"|based-on|imprint)(?![\w-])[^+~]*"
)


@dataclass(frozen=True)
class _Declaration:
    """`selectors` are those of its own rule."""

    selectors: list[str]
    name: str
    value: list[Any]
    line: int

    @property
    def targets(self) -> list[str]:
        """The last part of each selector."""
        return [re.split(r"[\s>+~]+", selector)[-1] for selector in self.selectors]

    @property
    def subjects(self) -> list[str]:
        """The targets that are elements, and not something added to one."""
        return [x for x in self.targets if not re.search(r":(before|after|marker)$", x)]


def check_stylesheet(file: DataFile) -> str:
    """Return the text of a stylesheet that loads nothing, suits PDF/A and leaves figures alone."""
    text = decode(file)[0]
    for token in _tokens(tinycss2.parse_component_value_list(text)):
        name = getattr(token, "lower_name", None) if token.type == "function" else token.type
        name = token.lower_value if token.type == "at-keyword" else name
        place = Place(file.name, token.source_line)
        if name in _LOADING:
            raise InputError(
                place,
                _("a stylesheet cannot load other files or fonts."),
                _("Remove url(), @import and @font-face. A logo goes in the key logo of [report]."),
            )
        if name in _FOREIGN_COLOUR:
            raise foreign_colour(place)
    for error in tampering(file):
        raise error
    for found in _declarations(text):
        keeps_table = "table" in tinycss2.serialize(found.value).lower()
        if (
            found.name == "display"
            and not keeps_table
            and any(map(_TABLE_PARTS.match, found.subjects))
        ):
            raise InputError(
                Place(file.name, found.line),
                _("a cuadro has to keep its rows and columns, for PDF/UA and for its readers."),
                _("Remove it."),
            )
    return text


def foreign_colour(place: Place) -> InputError:
    return InputError(
        place,
        _("a report is PDF/A in sRGB, which allows no CMYK or other colour profile."),
        _("Write the colour like #1a3c6e, or with rgb()."),
    )


def tampering(file: DataFile) -> Iterator[InputError]:
    """Find the rules that hide figures or print their own. Others show only on the page."""
    require_small_css(file.name, text := decode(file)[0])
    for found in _declarations(text):
        setting = re.sub(r"\s", "", f"{found.name}:{tinycss2.serialize(found.value)}").lower()
        holds = any(map(_FIGURE_HOLDERS.match, found.subjects))
        on_cover = bool(found.selectors) and all(map(_COVER.fullmatch, found.selectors))
        place = Place(file.name, found.line)
        if holds and not on_cover and _HIDING.fullmatch(setting):
            yield InputError(place, _("this rule hides figures."), _("Remove it."))
        # A heading or a footer may well name a year, a street or the number of a series.
        among_figures = any(map(_FIGURE_HOLDERS.match, found.targets)) and not on_cover
        if found.name not in _SILENT and re.search(
            r"\d" if among_figures and found.name in _PRINTING else _LIKE_A_RESULT, _printed(found)
        ):
            yield InputError(
                place,
                _("this rule prints a figure of its own."),
                _("Remove it. Figures and words belong in the study's texts."),
            )


def _printed(found: _Declaration) -> str:
    """Return the text that a value may print, with a digit for each counter or attribute."""
    computed = "0" if found.name in _PRINTING else ""
    return "".join(
        token.value if token.type == "string" else computed * (token.type == "function")
        for token in _tokens(found.value)
    )


def _declarations(text: str) -> Iterator[_Declaration]:
    pending: list[tuple[Any, list[str]]] = [(text, [])]
    while pending:
        content, selectors = pending.pop(0)
        for item in tinycss2.parse_blocks_contents(content, True, True):
            if item.type == "declaration":
                yield _Declaration(selectors, item.lower_name, item.value, item.source_line)
            elif item.type == "qualified-rule":
                own = tinycss2.serialize(item.prelude).lower().split(",")
                pending.append((item.content, [x.strip() for x in own]))
            elif item.type == "at-rule" and item.content:
                pending.append((item.content, selectors))


def _tokens(tokens: Iterable[Any]) -> Iterator[Any]:
    return (token for token, _depth in tokens_in(tokens))
