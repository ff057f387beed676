"""The manifest, format 1. Every later version must be able to read it."""

import hashlib
import sys
from functools import cache
from importlib.metadata import version
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

from reporter.version import __version__

FORMAT = 1
MANIFEST = "manifest.json"
RESULTS = "results.csv"
PROGRAM = "mortality-reporter"
MOST_FILES = 2000

Role = Literal["study", "input", "constant", "results"]

# The libraries that can change a figure or a page.
_LIBRARIES = (
    "numpy",
    "python-calamine",
    "jinja2",
    "markdown-it-py",
    "matplotlib",
    "ziamath",
    "weasyprint",
    "pydyf",
)


class Entry(BaseModel):
    """`path` is in the study's folder or in `standards/`. A withheld file has no `attachment`."""

    model_config = ConfigDict(frozen=True, defer_build=True)

    role: Role
    path: str
    attachment: str | None
    size: int
    sha256: str


class Manifest(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)

    format: int
    versions: dict[str, str]
    files: list[Entry] = Field(max_length=MOST_FILES)


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


@cache
def versions() -> dict[str, str]:
    python = f"{sys.version_info.major}.{sys.version_info.minor}"
    return {PROGRAM: __version__, "python": python, **{x: version(x) for x in _LIBRARIES}}
