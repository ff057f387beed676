"""HTML, with the pictures, fonts and styles that it refers to."""

import base64
import re
from collections.abc import Mapping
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
class Page:
    """HTML that names each of its assets as `asset:<name>`."""

    html: str
    assets: Mapping[str, Asset]

    def self_contained(self) -> str:
        def data_url(found: re.Match[str]) -> str:
            asset = self.assets[found[1]]
            return f'"data:{asset.media_type};base64,{base64.b64encode(asset.content).decode()}"'

        return _ASSET_URL.sub(data_url, self.html)
