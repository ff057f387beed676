"""The manifest, format 2. `migration` brings earlier formats to it."""

import hashlib
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict

FORMAT = 2
MANIFEST = "manifest.json"
RESULTS = "results.csv"
PRINTED = "printed.csv"

Role = Literal["study", "input", "constant", "results"]


class _Record(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)


class Entry(_Record):
    """`path` is in the study's folder or in `standards/`. A withheld file has no `attachment`."""

    role: Role
    path: str
    attachment: str | None
    size: int
    sha256: str


class Recipe(_Record):
    """How an estimate was made.

    `options` include those inherited and the defaults; `settled` are the values taken where the
    default depends on the data. `quantities` are those that it may give in results.csv.
    """

    method: str
    options: dict[str, Any]
    settled: dict[str, Any] = {}
    quantities: list[str]


class PageDigest(_Record):
    text: str
    drawing: str


class Manifest(_Record):
    """`source` digests the program's own files, and `study` is all but the estimates, resolved.

    `defaults` are as `study.defaults` records them. `revisions` count the errata of each subject.
    An archive of format 1 has no `pages`. One that `is_volume` has the figures of a whole series.
    """

    format: int
    versions: dict[str, str]
    source: str
    revisions: dict[str, int]
    files: list[Entry]
    study: dict[str, Any]
    estimates: dict[str, Recipe]
    defaults: dict[str, dict[str, Any]]
    pages: list[PageDigest] = []
    is_volume: bool = False


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
