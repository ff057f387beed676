"""`series`."""

import sys
from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

import typer

from reporter.cli.console import DIFFERS, UNFORESEEN, Console
from reporter.cli.parameters import JobsOption, LangOption, SchedulerOption, StudyArgument, flag
from reporter.errors import ReporterError, UnforeseenError
from reporter.messages import Language, _
from reporter.study.files import read_study
from reporter.study.reading.wording import quoted

_MOST_NAMED = 8


def series(
    context: typer.Context,
    study: StudyArgument,
    out: Annotated[Path | None, flag(_("Where to write; else outputs/<study>."))] = None,
    jobs: JobsOption = None,
    scheduler: SchedulerOption = None,
    no_reports: Annotated[
        bool,
        flag(_("Write the volume and the listings, but no report for each area."), "--no-reports"),
    ] = False,
    lang: LangOption = None,
) -> None:
    from reporter.workers import ahead, opener

    console = Console(context, lang)
    with console.explaining(), ExitStack() as stack:
        files = read_study(study)
        open_pool = stack.enter_context(ahead(opener(jobs, scheduler), "reporter.series.tasks"))
        from reporter.series.running import Series  # Slow, so the workers start first.

        console.tell(_("reading the tables"))
        work = Series(files, out or Path("outputs", files.name), reports=not no_reports)
        if work.shared_tables:
            console.tell(
                _(
                    "These tables are not by area, so every area gets them whole: {names}.",
                    names=work.shared_tables,
                )
            )
        label = _("areas").text(console.language)
        with typer.progressbar(
            length=len(work.areas), label=label, show_pos=True, file=sys.stderr
        ) as bar:
            ended = work.run(open_pool, lambda: bar.update(1))
    summaries = ended.summaries.values()
    failed = {area: x.error for area, x in ended.summaries.items() if x.error}
    for text in _failures(failed, console.language):
        console.tell(_("error: {text}", text=text))
    console.warn(ended.notes)
    console.warn(
        _("{path} is of an area with no result, but has files that are not ours.", path=x)
        for x in ended.kept
    )
    console.tell(
        _(
            "Areas: {count}. Up to date: {kept}. With warnings: {warned}. Failed: {failed}.",
            count=len(summaries),
            kept=ended.up_to_date,
            warned=sum(summary.warns for summary in summaries),
            failed=len(failed),
        )
    )
    if flagged := [area for area, x in ended.summaries.items() if x.flags]:
        console.tell(
            _(
                "Flagged, and left out of rankings: {count} ({names}). See problems.csv.",
                count=len(flagged),
                names=quoted(flagged, _MOST_NAMED),
            )
        )
    console.print(ended.files)
    if any(isinstance(error, UnforeseenError) for error in failed.values()):
        raise typer.Exit(UNFORESEEN)
    if failed:
        raise typer.Exit(DIFFERS)


def _failures(failed: Mapping[str, ReporterError], language: Language) -> Iterator[str]:
    """Tell once what goes wrong in the same way in several areas."""
    alike: dict[tuple[object, ...], list[str]] = {}
    for area, error in failed.items():
        where = error.place and (error.place.file, error.place.key)
        alike.setdefault((where, error.cause.template), []).append(area)
    for first, *others in alike.values():
        more = _(
            "Other areas where it happens: {count} ({names}). See problems.csv.",
            count=len(others),
            names=quoted(others, _MOST_NAMED),
        )
        yield f"{first}: {failed[first].text(language)}" + f"\n{more.text(language)}" * bool(others)
