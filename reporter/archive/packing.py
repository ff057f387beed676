"""Gather what a report's PDF will carry."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePosixPath
from typing import Self

from reporter.archive import errata, limits, options
from reporter.archive.manifest import (
    FORMAT,
    MANIFEST,
    PRINTED,
    RESULTS,
    Entry,
    Manifest,
    PageDigest,
    Recipe,
    Role,
    sha256,
)
from reporter.archive.printed import PrintedFigure, write_printed
from reporter.archive.program import source_digest, versions
from reporter.engine.runner import Outcome
from reporter.errors import Place
from reporter.letters import unaccented
from reporter.study import defaults
from reporter.study.files import STUDY_FILE
from reporter.study.folder import normal_path


@dataclass(frozen=True)
class Archive:
    """`attachments` are by their names in the PDF, and do not include the manifest."""

    manifest: Manifest
    attachments: Mapping[str, bytes]

    def with_pages(
        self,
        pages: Sequence[PageDigest],
        figures: Sequence[PrintedFigure],
        libraries: Mapping[str, str],
    ) -> Self:
        """Add what is known only once the pages are laid out."""
        printed = write_printed(figures)
        changes = {
            "pages": list(pages),
            "versions": {**self.manifest.versions, **libraries},
            "files": [
                _entry(x.role, x.path, PRINTED, printed) if x.attachment == PRINTED else x
                for x in self.manifest.files
            ],
        }
        return replace(
            self,
            manifest=self.manifest.model_copy(update=changes),
            attachments={**self.attachments, PRINTED: printed},
        )

    @property
    def files(self) -> dict[str, bytes]:
        return {MANIFEST: self.manifest.model_dump_json(indent=1).encode(), **self.attachments}

    def require_room(self, name: str) -> None:
        sizes = [len(content) for content in self.files.values()]
        limits.require_room(name, sizes, len(self.manifest.pages))


def pack(outcome: Outcome, is_volume: bool = False) -> Archive:
    """Call it once the text is written, since that may use more constants."""
    study = outcome.plan.study
    secret = {_path(data.file) for data in study.entries.data.values() if data.confidential}
    entries, attachments, taken = [], {}, {MANIFEST}
    for role, path, content in _files(outcome):
        name = None
        if not (role == "input" and path in secret):
            attachments[name := _free_name(path, taken)] = content
        entries.append(_entry(role, path, name, content))
    methods = {step.method.name: step.method for step in outcome.plan.steps.values()}
    written, recorded = study.source.parse(), defaults.record(options.models_of(methods.values()))
    written["estimate"] = study.entries.estimate  # With the years that it only names.
    manifest = Manifest(
        format=FORMAT,
        versions=versions(),
        source=source_digest(),
        revisions=errata.revisions([errata.READING, *methods, *outcome.plan.constants.used]),
        files=entries,
        study=options.resolved_study(written, recorded),
        estimates={
            name: Recipe(
                method=estimate.method.name,
                options=options.resolved_estimate(written, name, recorded),
                settled=options.plain(estimate.settled),
                quantities=sorted({key.quantity for key, _value in estimate.figures}),
            )
            for name, estimate in outcome.estimates.items()
        },
        defaults=recorded,
        is_volume=is_volume,
    )
    return Archive(manifest, attachments)


def _entry(role: Role, path: str, attachment: str | None, content: bytes) -> Entry:
    return Entry(
        role=role, path=path, attachment=attachment, size=len(content), sha256=sha256(content)
    )


def _files(outcome: Outcome) -> Iterator[tuple[Role, str, bytes]]:
    study = outcome.plan.study
    yield "study", STUDY_FILE, study.file.content
    yield "results", RESULTS, outcome.csv().encode()
    yield "results", PRINTED, write_printed(())
    for path, content in {_path(path): x.content for path, x in study.files.items()}.items():
        yield "input", path, content
    for path, content in outcome.plan.constants.used.items():
        yield "constant", path, content


def _path(written: str) -> str:
    return normal_path(written, Place(STUDY_FILE))


def _free_name(path: str, taken: set[str]) -> str:
    """Take a plain name with no folder, which any PDF viewer can save on any system."""
    name = first = re.sub(r"[^A-Za-z0-9._-]", "_", unaccented(PurePosixPath(path).name))
    number = 1
    while name.lower() in taken:
        number += 1
        name = f"{number}-{first}"
    taken.add(name.lower())
    return name
