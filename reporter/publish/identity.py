"""The office's logo and stylesheet, checked before they enter a report."""

import io
import re
from xml.etree import ElementTree

from PIL import Image

from reporter.errors import InputError, Place
from reporter.messages import _
from reporter.publish.expansion import require_small_svg
from reporter.publish.page import SVG, Asset
from reporter.publish.stylesheet import check_stylesheet, foreign_colour
from reporter.study.decoding import DataFile
from reporter.study.files import StudyFiles

LOGO, STYLESHEET = "logo", "office.css"

_MOST_PIXELS = 25_000_000
_BOM = b"\xef\xbb\xbf"


def identity_assets(study: StudyFiles) -> dict[str, Asset]:
    report, assets = study.entries.report, {}
    if report.logo is not None:
        assets[LOGO] = _logo(study.files[report.logo])
    if report.stylesheet is not None:
        assets[STYLESHEET] = Asset(
            "text/css", _BOM + check_stylesheet(study.files[report.stylesheet]).encode()
        )
    return assets


def _logo(file: DataFile) -> Asset:
    try:
        if b"<svg" in file.content[:2000] and b"<!ENTITY" not in file.content:
            require_small_svg(file.name, ElementTree.fromstring(file.content))
            if b"device-cmyk" in file.content.lower():
                raise foreign_colour(Place(file.name))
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
