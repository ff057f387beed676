"""Unicode's subscripts and superscripts, as in ₅q₀, most of which the report's font lacks.

They come from a small font of their own, made from the ordinary characters when a report needs it.
A font reaches what `<sub>` cannot: running heads and the text of a gráfico.
"""

import io
import re
from collections.abc import Mapping
from functools import cache

from fontTools.misc.timeTools import timestampFromString
from fontTools.ttLib import TTFont
from markupsafe import Markup, escape

from reporter.document.symbols import script_of
from reporter.publish import fonts
from reporter.publish.fonts import FACES, Face
from reporter.publish.page import ASSET_SCHEME, Asset, Page

FAMILY = "ReportScripts"

_BLOCKS = (range(0x1D2C, 0x1DC0), range(0x2070, 0x20A0), [0x2C7C, 0x2C7D])
_SCRIPT = "[¹²³\u1d2c-\u1dbf\u2070-\u209f\u2c7c\u2c7d]"
_TAG_OR_SYMBOL = re.compile(
    rf"<[^>]*>|&\w+;|(?<!\w)({_SCRIPT}*[A-Za-zα-ω]{{1,2}}{_SCRIPT}+|{_SCRIPT}+[A-Za-zα-ω])(?!\w)"
)
_MADE = timestampFromString("Sat Jan  1 00:00:00 2000")
# In ems, to match the font's own ¹, ² and ³.
_SCALE = 0.6
_RISE = {"^": 0.27, "_": -0.15}


@cache
def advances(face: Face) -> Mapping[str, float]:
    """Return the width, in ems, of every character that a face can print."""
    own = fonts.advances(face)
    return {**own, **{x: _SCALE * own[base] for x, (_sign, base) in _lacking(face).items()}}


def with_scripts(page: Page) -> Page:
    """Add the font to a page whose text or drawings need it."""
    text = "".join(page.texts)
    if not any(letter in text for letter in _lacking("italic")):  # The face that lacks most.
        return page
    assets = {f"scripts-{face}.ttf": Asset("font/ttf", _font(face)) for face in FACES}
    rules = "".join(
        f'@font-face {{ font-family: {FAMILY}; src: url("{ASSET_SCHEME}{name}");'
        f" font-weight: {'bold' if 'bold' in face else 'normal'};"
        f" font-style: {'italic' if 'italic' in face else 'normal'} }}\n"
        for face, name in zip(FACES, assets, strict=True)
    )
    html = page.html.replace("</style>", f"{rules}</style>", 1)
    return Page(html, {**page.assets, **assets}, page.drawings)


def with_case_kept(title: str) -> Markup:
    """Mark the symbols of a title that is set in capitals, where ₅q₀ would become ₅Q₀."""
    text = str(escape(title))
    return Markup(
        _TAG_OR_SYMBOL.sub(lambda x: f'<span class="m">{x[1]}</span>' if x[1] else x[0], text)
    )


@cache
def _lacking(face: Face) -> Mapping[str, tuple[str, str]]:
    own = fonts.advances(face)
    scripts = {chr(code): script_of(chr(code)) for block in _BLOCKS for code in block}
    return {
        x: script for x, script in scripts.items() if script and x not in own and script[1] in own
    }


@cache
def _font(face: Face) -> bytes:
    from fontTools.fontBuilder import FontBuilder  # Slow to import, and seldom needed.
    from fontTools.pens.recordingPen import DecomposingRecordingPen
    from fontTools.pens.transformPen import TransformPen
    from fontTools.pens.ttGlyphPen import TTGlyphPen

    names = {ord(letter): f"uni{ord(letter):04X}" for letter in _lacking(face)}
    glyphs, metrics = {".notdef": TTGlyphPen(None).glyph()}, {".notdef": (0, 0)}
    with TTFont(fonts.font_file(face), lazy=True) as source:
        em, outlines, known = source["head"].unitsPerEm, source.getGlyphSet(), source.getBestCmap()
        ascent, descent = source["hhea"].ascent, source["hhea"].descent
        for letter, (sign, base) in _lacking(face).items():
            outline, pen = DecomposingRecordingPen(outlines), TTGlyphPen(None)
            (original := outlines[known[ord(base)]]).draw(outline)
            outline.replay(TransformPen(pen, (_SCALE, 0, 0, _SCALE, 0, _RISE[sign] * em)))
            glyphs[names[ord(letter)]] = pen.glyph()
            metrics[names[ord(letter)]] = (
                round(_SCALE * original.width),
                round(_SCALE * original.lsb),
            )
    builder = FontBuilder(em)
    builder.updateHead(created=_MADE, modified=_MADE)  # The clock never enters a report.
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap(names)
    builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics(metrics)
    builder.setupHorizontalHeader(ascent=ascent, descent=descent)
    builder.setupNameTable({"familyName": FAMILY, "styleName": face, "psName": f"{FAMILY}-{face}"})
    builder.setupOS2(usWinAscent=ascent, usWinDescent=-descent, fsType=0)
    builder.setupPost()
    builder.save(content := io.BytesIO())
    return content.getvalue()
