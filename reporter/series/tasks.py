"""What a worker does. A task carries all its files and gives back all of its own."""

import gc
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import Literal

from reporter.archive.manifest import RESULTS
from reporter.archive.program import versions
from reporter.constants import Constants, shipped_constants
from reporter.engine.plan import make_plan
from reporter.engine.runner import Outcome, run_plan
from reporter.errors import BuildError, InputError, ReporterError
from reporter.messages import Language, _
from reporter.methods.registry import METHODS
from reporter.review.plausibility import Review, review
from reporter.series.summary import Summary
from reporter.study.decoding import DataFile
from reporter.study.files import STUDY_FILE, StudyFiles, parse_study
from reporter.study.folder import MemoryFolder
from reporter.study.memory import Memory
from reporter.study.options import Defaults
from reporter.study.tables import Table


class _Tables(threading.local):
    """Those of the last areas, since a region's sums and the shared tables come again."""

    def __init__(self) -> None:
        self.memory = Memory(builds=20)


_TABLES = _Tables()


@dataclass(frozen=True)
class BuildTask:
    study: StudyFiles
    format: Literal["pdf", "html"]
    charts: Sequence[Literal["svg", "png"]]
    language: Language
    versions: Mapping[str, str] = field(default_factory=versions)


@dataclass(frozen=True)
class Built:
    files: dict[str, bytes]
    review: Review
    warnings: list[str]


@dataclass(frozen=True)
class AreaTask:
    """`tables` are some of those in its `files`, already read."""

    area: str
    name: str
    files: Mapping[str, bytes]
    reports: bool
    versions: Mapping[str, str] = field(default_factory=versions)
    tables: Mapping[str, Table] = field(default_factory=dict)


def build_study(task: BuildTask) -> Built | ReporterError:
    from reporter.publish.report import make_outputs

    try:
        with _as_a_worker(task.versions, collects=True):
            outcome = run_plan(make_plan(task.study, METHODS, shipped_constants()))
            judged = review(outcome)
            files = make_outputs(outcome, task.format, task.charts, lambda step: None, judged)
    except ReporterError as error:
        return error
    warnings = [text for _kind, text in outcome.warnings(task.language)]
    warnings += [note.text(task.language) for note in judged.notes]
    return Built(files, judged, warnings)


def estimated(
    name: str,
    files: Mapping[str, bytes],
    constants: Constants,
    defaults: Defaults | None = None,
    tables: Mapping[str, Table] | None = None,
) -> Outcome:
    file = DataFile(STUDY_FILE, files[STUDY_FILE])
    study = parse_study(name, file, MemoryFolder("", files), defaults=defaults)
    with _TABLES.memory.for_a_build():
        plan = make_plan(study, METHODS, constants, tables)
    return run_plan(plan)


def _outcome_of(task: AreaTask) -> Outcome:
    if task.tables:
        with suppress(InputError):  # It is raised again, with its place in the area's own files.
            return estimated(task.name, task.files, shipped_constants(), tables=task.tables)
    return estimated(task.name, task.files, shipped_constants())


def run_area(task: AreaTask) -> tuple[dict[str, bytes], Summary]:
    try:
        with _as_a_worker(task.versions, collects=task.reports):
            outcome = _outcome_of(task)
            judged = review(outcome)
            summary = Summary.of(outcome, judged)  # First, since the text may use more constants.
            if not task.reports:
                return {RESULTS: outcome.csv().encode()}, summary
            from reporter.publish.report import make_outputs

            return make_outputs(outcome, "pdf", (), lambda step: None, judged), summary
    except ReporterError as error:
        return {}, Summary(error=error)


@contextmanager
def _as_a_worker(theirs: Mapping[str, str], collects: bool) -> Iterator[None]:
    if theirs != versions():
        cause = _("a worker has other versions of the program or of its libraries.")
        raise BuildError(None, cause, _("Install the same ones on every machine."))
    try:
        yield
    finally:
        if not gc.isenabled():
            gc.collect(2 if collects else 0)
