"""HTML, with the pictures, fonts and styles that it refers to."""

import base64
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

ASSET_SCHEME = "asset:"
SVG = "image/svg+xml"

# A user's text has its quotes escaped, so only our own attributes and rules match.
_ASSET_URL = re.compile(f'"{ASSET_SCHEME}([\\w.-]+)"')


@dataclass(frozen=True)
class Asset:
    media_type: str
    content: bytes


@dataclass(frozen=True)
class Drawings:
    """Assets that may still be under way. Their `names` and `words` are known without waiting."""

    names: frozenset[str] = frozenset()
    words: str = ""
    finished: Callable[[], Mapping[str, Asset]] = dict


@dataclass(frozen=True)
class Page:
    """HTML that names each of its assets and drawings as `asset:<name>`."""

    html: str
    assets: Mapping[str, Asset]
    drawings: Drawings = Drawings()

    @property
    def texts(self) -> list[str]:
        """All that needs the report's font, among markup."""
        pictures = (x.content.decode() for name, x in self.assets.items() if name.endswith(".svg"))
        return [self.html, self.drawings.words, *pictures]

    def asset(self, name: str) -> Asset:
        return (self.drawings.finished() if name in self.drawings.names else self.assets)[name]

    def self_contained(self) -> str:
        def data_url(found: re.Match[str]) -> str:
            asset = self.asset(found[1])
            return f'"data:{asset.media_type};base64,{base64.b64encode(asset.content).decode()}"'

        return _ASSET_URL.sub(data_url, self.html)
