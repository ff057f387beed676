"""Gather what a report's PDF will carry."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import PurePosixPath

from reporter.archive.manifest import (
    FORMAT,
    MANIFEST,
    RESULTS,
    Entry,
    Manifest,
    Role,
    sha256,
    versions,
)
from reporter.errors import Place
from reporter.methods.runner import Outcome
from reporter.study.files import STUDY_FILE
from reporter.study.folder import normal_path
from reporter.study.reading.words import unaccented


@dataclass(frozen=True)
class Archive:
    """`attachments` are by their names in the PDF, and do not include the manifest."""

    manifest: Manifest
    attachments: Mapping[str, bytes]


def pack(outcome: Outcome) -> Archive:
    """Call it once the text is written, since that may use more constants."""
    study = outcome.plan.study
    secret = {_path(data.file) for data in study.entries.data.values() if data.confidential}
    entries, attachments = [], {MANIFEST: b""}
    for role, path, content in _files(outcome):
        name = None
        if not (role == "input" and path in secret):
            attachments[name := _free_name(path, attachments)] = content
        entries.append(
            Entry(role=role, path=path, attachment=name, size=len(content), sha256=sha256(content))
        )
    del attachments[MANIFEST]
    return Archive(Manifest(format=FORMAT, versions=versions(), files=entries), attachments)


def _files(outcome: Outcome) -> Iterator[tuple[Role, str, bytes]]:
    study = outcome.plan.study
    yield "study", STUDY_FILE, study.file.content
    yield "results", RESULTS, outcome.csv().encode()
    for path, content in {_path(path): x.content for path, x in study.files.items()}.items():
        yield "input", path, content
    for path, content in outcome.plan.constants.used.items():
        yield "constant", path, content


def _path(written: str) -> str:
    return normal_path(written, Place(STUDY_FILE))


def _free_name(path: str, taken: Mapping[str, bytes]) -> str:
    """Return a plain name with no folder, which any PDF viewer can save on any system."""
    name = first = re.sub(r"[^A-Za-z0-9._-]", "_", unaccented(PurePosixPath(path).name))
    number = 1
    while name.lower() in map(str.lower, taken):
        number += 1
        name = f"{number}-{first}"
    return name
