"""How wide a piece of our HTML is, and how many lines it takes, from the font's own widths."""

import html
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from markupsafe import escape

from reporter.publish.fonts import Face
from reporter.publish.geometry import SCRIPT_SCALE, TextStyle
from reporter.publish.scripts import advances

_TOKEN = re.compile(r"<(/?)(\w+)([^>]*)>|([^<]+)")
_FACES: Mapping[tuple[bool, bool], Face | None] = {
    (False, False): None,
    (False, True): "italic",
    (True, False): "bold",
    (True, True): "bold-italic",
}


@lru_cache(maxsize=8192, typed=True)  # Markup equals its plain text, and is not as wide.
def word_widths(text: str, style: TextStyle) -> Sequence[float]:
    """Measure the pieces between which a line may break. Plain text is taken as it is."""
    words = [0.0]
    for run, face, scale in _runs(text, style):
        widths = advances(face)
        for index, word in enumerate(run.split(" ")):
            if index:
                words.append(0.0)
            words[-1] += style.size * scale * sum(widths.get(letter, 1.0) for letter in word)
    return words


def width(text: str, style: TextStyle) -> float:
    words = word_widths(text, style)
    return sum(words) + (len(words) - 1) * _space(style)


def line_count(text: str, style: TextStyle, measure: float) -> int:
    lines, space = 1, _space(style)
    used = -space
    for word in word_widths(text, style):
        used += space + word
        if used > measure - style.indent:
            lines, used = lines + 1, word
    return lines


def height(text: str, style: TextStyle, measure: float) -> float:
    return line_count(text, style, measure) * style.leading if text else 0


def _space(style: TextStyle) -> float:
    return advances(style.face)[" "] * style.size


def _runs(text: str, style: TextStyle) -> Iterator[tuple[str, Face, float]]:
    open_tags: list[str] = []
    for closing, tag, _attributes, content in _TOKEN.findall(escape(text)):
        if closing:
            open_tags.pop()
        elif tag:
            open_tags.append(tag)
        else:
            letters, italic = html.unescape(content), "i" in open_tags
            scale = SCRIPT_SCALE if {"sub", "sup"} & set(open_tags) else 1
            face = _FACES["b" in open_tags, italic] or style.face
            yield letters.upper() if style.capitals and not italic else letters, face, scale
