"""From estimates to the files of a build. Its slow imports wait until the text is under way."""

import sys
from collections.abc import Callable, Sequence
from contextlib import closing
from functools import partial
from importlib import import_module
from typing import Literal

from reporter.archive.packing import Archive, pack
from reporter.document.model import Document
from reporter.engine.runner import Outcome
from reporter.messages import Message, _
from reporter.publish.libraries import load_weasyprint
from reporter.review.plausibility import Review
from reporter.spare_core import SpareCore
from reporter.study.memory import is_remembering

Format = Literal["pdf", "html"]
ChartFormat = Literal["svg", "png"]
Progress = Callable[[Message], None]


def make_report(
    outcome: Outcome, format: Format, progress: Progress, judged: Review | None = None
) -> tuple[Document, bytes]:
    progress(_("writing the text"))
    write: Callable[[], tuple[Document, Archive | None]] = partial(_write, outcome, format, judged)
    # Another process would take away with it what `--watch` should remember.
    with closing(SpareCore(wanted=not is_remembering())) as core:
        # It writes the text only if there are libraries to load meanwhile.
        if "reporter.publish.rendering" not in sys.modules:
            write = core.start(write)
            core.start(partial(_load, "charts"))
            _load("rendering", "workbook")
            if format == "pdf":
                load_weasyprint()
                _load("proof")
        document, archive = write()

        from reporter.publish.rendering import render

        return document, render(document, outcome.plan.study, format, archive, progress, core)


def _load(*modules: str) -> None:
    for name in modules:
        import_module(f"reporter.publish.{name}")


def _write(
    outcome: Outcome, format: Format, judged: Review | None
) -> tuple[Document, Archive | None]:
    from reporter.document.compose import compose

    document = compose(outcome, judged)
    archive = pack(outcome) if format == "pdf" else None
    if archive:
        archive.require_room(outcome.plan.study.source.name)  # Before the long work.
    return document, archive


def make_outputs(
    outcome: Outcome,
    format: Format,
    charts: Sequence[ChartFormat],
    progress: Progress,
    judged: Review | None = None,
) -> dict[str, bytes]:
    """Return a build's files by name: the report, results.csv, cuadros.xlsx and any gráficos."""
    document, report = make_report(outcome, format, progress, judged)
    from reporter.publish.rendering import exported_charts
    from reporter.publish.workbook import make_workbook

    return {
        f"{outcome.plan.study.name}.{format}": report,
        "results.csv": outcome.csv().encode(),
        "cuadros.xlsx": make_workbook(document),
        **dict(exported_charts(document, charts)),
    }
