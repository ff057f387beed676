"""`build` and `estimate`."""

import gc
from collections.abc import Iterator
from contextlib import nullcontext
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Literal

import typer

from reporter import api
from reporter.cli.console import DIFFERS, Console
from reporter.cli.parameters import (
    JobsOption,
    LangOption,
    SchedulerOption,
    StudyArgument,
    argument,
    flag,
)
from reporter.cli.printing.key_figures import summary
from reporter.cli.watching import changes
from reporter.errors import InputError, Place, ReporterError
from reporter.messages import _
from reporter.study.files import StudyFiles, read_study, study_file
from reporter.study.memory import Memory


class Picture(StrEnum):
    svg = "svg"
    png = "png"


def build(
    context: typer.Context,
    studies: Annotated[list[Path], argument(_("Study files, or their folders."))],
    out: Annotated[
        Path | None, flag(_("Where to write; else outputs/<study>. Several get a folder each."))
    ] = None,
    format: Annotated[Literal["pdf", "html"], flag(_("Form of the report."))] = "pdf",
    charts: Annotated[
        list[Picture] | None, flag(_("Also write each gráfico; may be given twice."))
    ] = None,
    watch: Annotated[bool, flag(_("Build again at each save, until Ctrl+C."), "--watch")] = False,
    strict: Annotated[
        bool, flag(_("Exit with 1 if a grave finding is unanswered."), "--strict")
    ] = False,
    jobs: JobsOption = None,
    scheduler: SchedulerOption = None,
    lang: LangOption = None,
) -> None:
    console, memory = Console(context, lang), Memory()
    pictures: list[Literal["svg", "png"]] = [x for x in ("svg", "png") if x in (charts or ())]

    def build_one(path: Path, folder: Path | None) -> list[bool]:
        try:
            with memory.for_a_build() if watch else nullcontext():
                study = api.load(path)
                done = api.build(
                    study,
                    folder,
                    format=format,
                    charts=pictures,
                    progress=lambda step: typer.echo(f"{study.name}: {step}", err=True),
                    language=console.language,
                )
        except ReporterError as error:
            console.fail(error)
            return []
        console.findings(done.results._review)
        console.warn(done.results.warnings(console.language))
        console.print([done.report, done.results_csv, done.workbook, *done.charts])
        return [done.results._review.is_provisional]

    if watch:
        with console.explaining():
            if len(studies) > 1:
                raise InputError(None, _("only one study can be watched."), _("Name just one."))
            if not study_file(studies[0]).is_file():
                api.load(studies[0])
        for _saved in changes(study_file(studies[0]).parent):
            build_one(studies[0], out)
            gc.collect()  # `main` turns automatic collection off.
            console.tell(_("Waiting for changes; Ctrl+C ends."))
    if len(studies) == 1 and scheduler is None:
        provisional = build_one(studies[0], out)
    else:
        with console.explaining():
            provisional = _build_many(studies, out, (format, pictures), (jobs, scheduler), console)
    if len(provisional) < len(studies):
        raise typer.Exit(console.status)
    if strict and any(provisional):
        raise typer.Exit(DIFFERS)


def _build_many(
    paths: list[Path],
    out: Path | None,
    forms: tuple[Literal["pdf", "html"], list[Literal["svg", "png"]]],
    workers: tuple[int | None, str | None],
    console: Console,
) -> list[bool]:
    """Build the studies side by side, and say of each that was built whether it is provisional."""
    from reporter.publish.output import write_together
    from reporter.series.tasks import BuildTask, build_study
    from reporter.workers import opener, run_all

    provisional = []
    tasks = (BuildTask(x, *forms, console.language) for x in _distinct(paths, console))
    for task, result in run_all(build_study, tasks, opener(*workers)):
        name = task.study.name
        folder = out if out and len(paths) == 1 else (out or Path("outputs")) / name
        try:
            if isinstance(result, ReporterError):
                raise result
            write_together(folder, result.files)
        except ReporterError as error:
            console.tell(_("{name} was not built.", name=name))
            console.fail(error)
            continue
        console.findings(result.review, f"{name}: ")
        console.warn(f"{name}: {warning}" for warning in result.warnings)
        console.print(folder / file for file in result.files)
        provisional.append(result.review.is_provisional)
    return provisional


def _distinct(paths: list[Path], console: Console) -> Iterator[StudyFiles]:
    names = set()
    for path in paths:
        try:
            study = read_study(path)
            if study.name in names:
                cause = _('another study is named "{name}" too.', name=study.name)
                raise InputError(
                    Place(str(path)), cause, _("Build it apart, to another folder with --out.")
                )
        except InputError as error:
            console.fail(error)
            continue
        names.add(study.name)
        console.tell(_("{name}: building", name=study.name))
        yield study


def estimate(
    context: typer.Context,
    study: StudyArgument,
    csv: Annotated[bool, flag(_("Print results.csv instead."), "--csv")] = False,
    lang: LangOption = None,
) -> None:
    console = Console(context, lang)
    with console.explaining():
        results = api.estimate(study)
    console.findings(results._review)
    console.warn(results.warnings(console.language))
    if csv:
        typer.echo(results.to_csv().encode(), nl=False)
    else:
        console.print(summary(results._outcome, console.language))
