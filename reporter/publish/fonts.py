"""The report's one font, STIX General (SIL Open Font License), which comes with matplotlib."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Literal

import matplotlib
from fontTools.ttLib import TTFont

FAMILY = "STIXGeneral"

Face = Literal["regular", "italic", "bold", "bold-italic"]
_SUFFIXES: Mapping[Face, str] = {
    "regular": "",
    "italic": "Italic",
    "bold": "Bol",
    "bold-italic": "BolIta",
}
FACES = tuple(_SUFFIXES)


def font_file(face: Face) -> Path:
    return Path(matplotlib.get_data_path(), "fonts", "ttf", f"{FAMILY}{_SUFFIXES[face]}.ttf")


@cache
def advances(face: Face) -> Mapping[str, float]:
    """Return the width, in ems, of every character that a face has."""
    with TTFont(font_file(face), lazy=True) as font:
        metrics, em = font["hmtx"], font["head"].unitsPerEm
        return {chr(code): metrics[glyph][0] / em for code, glyph in font.getBestCmap().items()}
