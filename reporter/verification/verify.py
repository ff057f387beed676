"""Check a report from its PDF alone."""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from reporter.archive.manifest import RESULTS
from reporter.archive.opening import Opened, open_bytes, open_pdf
from reporter.archive.program import source_digest, versions
from reporter.constants import shipped_constants
from reporter.document.volume.model import Volume
from reporter.engine.plan import make_plan
from reporter.engine.runner import run_plan
from reporter.errors import BuildError, InputError, LimitError, Place, ReporterError
from reporter.messages import Message, _
from reporter.methods.registry import METHODS
from reporter.publish.libraries import typesetting_versions
from reporter.publish.report import make_report
from reporter.publish.stylesheet import tampering
from reporter.publish.volume import print_volume
from reporter.spare_core import SpareCore
from reporter.study.decoding import DataFile, decode
from reporter.study.folder import normal_path
from reporter.verification import first_release, pages
from reporter.verification.figures import check_figures
from reporter.verification.results import read_results
from reporter.verification.verdict import Verdict

Progress = Callable[[Message], None]


def verify(pdf: Path, progress: Progress) -> Verdict:
    opened, verdict = open_pdf(pdf), Verdict()
    for fault in opened.faults():
        verdict.alter(fault)
    if not verdict.altered:
        count = len(opened.attachments)
        verdict.same.append(_("The {count} attached files are unchanged.", count=count))
    if any(x.attachment not in (None, *opened.attachments) for x in opened.manifest.files):
        verdict.unchecked.append(_("Nothing was recomputed, since a file is missing."))
        return verdict
    try:
        archived = read_results(opened.files("results")[RESULTS])
    except ValueError:
        verdict.alter(_("Its results.csv is empty, or cannot be read."))
        return verdict
    progress(_("estimating"))
    with _blaming_the_archive(opened):
        run = check_figures(opened, archived, verdict)
    progress(_("reading the pages"))
    figures = pages.recorded_figures(opened, verdict)
    seen = pages.see_pages(opened, figures)
    _check_stylesheet(opened, verdict)
    pages.check_sight(opened, seen, verdict)
    if opened.manifest.format == 1:
        first_release.check_pages(opened, [page.text for page in seen], archived, verdict)
    else:
        pages.check_record(opened.manifest.pages, figures, seen, archived, verdict)
    if not verdict.altered and _can_rebuild(opened):
        _check_rebuilt(opened, run.volume if run else None, progress, verdict)
    return verdict


def _check_stylesheet(opened: Opened, verdict: Verdict) -> None:
    try:
        path = normal_path(opened.study({}).entries.report.stylesheet or "", Place(opened.name))
        file = DataFile(path, opened.files("input")[path])
        decode(file)
    except (InputError, LookupError, TypeError):
        return
    for error in tampering(file):
        place = error.place and error.place.line
        verdict.alter(_("In line {line} of its stylesheet, {cause}", line=place, cause=error.cause))


def _can_rebuild(opened: Opened) -> bool:
    manifest = opened.manifest
    if opened.withheld or manifest.source != source_digest():
        return False
    try:
        same = manifest.versions == versions() | typesetting_versions()
    except BuildError:
        return False
    return same and not shipped_constants().differing(opened.files("constant"))


def _check_rebuilt(
    opened: Opened, volume: Volume | None, progress: Progress, verdict: Verdict
) -> None:
    """Catch pages that were changed together with their record, which nothing else can."""
    try:
        if volume:
            with closing(SpareCore()) as core:
                rebuilt = print_volume(volume, progress, core)
        else:
            outcome = run_plan(make_plan(opened.study({}), METHODS, shipped_constants()))
            rebuilt = make_report(outcome, "pdf", progress)[1]
    except LimitError:
        raise
    except InputError as error:
        what, cause = _("the study"), error.cause
        verdict.alter(_("No report can have come from {what}: {cause}", what=what, cause=cause))
        return
    if rebuilt == opened.content:
        verdict.same.append(_("Rebuilt, the PDF is the same, byte for byte."))
        return
    theirs, ours = opened.manifest.pages, open_bytes(opened.name, rebuilt).manifest.pages
    differing = [
        n for n, (a, b) in enumerate(zip(theirs, ours, strict=False), 1) if a.text != b.text
    ]
    if differing or len(theirs) != len(ours):
        page = differing[0] if differing else min(len(theirs), len(ours)) + 1
        verdict.alter(_("Page {page} is not the one that its own study gives.", page=page))
    else:
        verdict.same.append(_("Rebuilt, every page has the same text."))


@contextmanager
def _blaming_the_archive(opened: Opened) -> Iterator[None]:
    """Our own constants are trusted to be well formed, and a stranger's may be anything."""
    try:
        yield
    except ReporterError:
        raise
    except Exception as error:
        if opened.files("constant").items() <= shipped_constants().files.items():
            raise
        cause = _("its constants cannot be used ({detail}).", detail=ascii(error)[:80])
        raise InputError(Place(opened.name), cause, _("Do not trust this file.")) from None
