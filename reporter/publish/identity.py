"""The office's logo and stylesheet, checked before they enter a report."""

import io
import re
from collections.abc import Iterable, Iterator
from typing import Any
from xml.etree import ElementTree

import tinycss2
from PIL import Image

from reporter.errors import InputError, Place
from reporter.messages import _
from reporter.publish.page import SVG, Asset
from reporter.study.decoding import DataFile, decode
from reporter.study.files import StudyFiles

LOGO, STYLESHEET = "logo", "office.css"

_MOST_PIXELS = 25_000_000
_LOADING = {"url", "src", "image", "image-set", "-webkit-image-set", "import", "font-face"}


def identity_assets(study: StudyFiles) -> dict[str, Asset]:
    report, assets = study.entries.report, {}
    if report.logo is not None:
        assets[LOGO] = _logo(study.files[report.logo])
    if report.stylesheet is not None:
        assets[STYLESHEET] = _stylesheet(study.files[report.stylesheet])
    return assets


def _logo(file: DataFile) -> Asset:
    try:
        if b"<svg" in file.content[:2000] and b"<!ENTITY" not in file.content:
            ElementTree.fromstring(file.content)
            if not re.search(rb"""(href\s*=\s*["']|url\(\s*["']?)[^#"'\s]""", file.content):
                return Asset(SVG, file.content)
        with Image.open(io.BytesIO(file.content), formats=("PNG", "JPEG")) as image:
            if image.width * image.height <= _MOST_PIXELS:
                # PDF/A declares sRGB, and a new file carries none of the camera's metadata.
                pixels, png = (
                    image.convert("RGBA" if image.has_transparency_data else "RGB"),
                    io.BytesIO(),
                )
                pixels.thumbnail((1600, 600))
                pixels.save(png, "PNG", icc_profile=None)
                return Asset("image/png", png.getvalue())
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        pass
    raise InputError(
        Place(file.name),
        _("the logo is not a picture that can be used."),
        _("Give a PNG or JPEG of up to 25 megapixels, or an SVG that refers to no other file."),
    )


def _stylesheet(file: DataFile) -> Asset:
    text = decode(file)[0]
    for token in _tokens(tinycss2.parse_component_value_list(text)):
        name = getattr(token, "lower_name", None) if token.type == "function" else token.type
        if (token.lower_value if token.type == "at-keyword" else name) in _LOADING:
            raise InputError(
                Place(file.name, token.source_line),
                _("a stylesheet cannot load other files or fonts."),
                _("Remove url(), @import and @font-face. A logo goes in the key logo of [report]."),
            )
    return Asset("text/css", b"\xef\xbb\xbf" + text.encode())


def _tokens(tokens: Iterable[Any]) -> Iterator[Any]:
    pending = list(tokens)[::-1]
    while pending:
        yield (token := pending.pop())
        pending += getattr(token, "content", getattr(token, "arguments", []))[::-1]
