"""`build` and `estimate`."""

import gc
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Literal

import typer

from reporter import api
from reporter.cli.common import BAD_INPUT, Console, LangOption, StudyArgument, argument, flag
from reporter.errors import InputError, Place, ReporterError
from reporter.messages import _
from reporter.study.files import study_file
from reporter.terminal.summary import summary
from reporter.watching import changes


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
    lang: LangOption = None,
) -> None:
    console = Console(context, lang)
    pictures: list[Literal["svg", "png"]] = [x for x in ("svg", "png") if x in (charts or ())]

    def build_one(path: Path, folder: Path | None) -> bool:
        try:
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
            return False
        console.warn(done.results.warnings(console.language))
        console.print([done.report, done.results_csv, done.workbook, *done.charts])
        return True

    if watch:
        with console.explaining():
            if len(studies) > 1:
                raise InputError(None, _("only one study can be watched."), _("Name just one."))
            if not study_file(studies[0]).is_file():
                api.load(studies[0])
        for _saved in changes(study_file(studies[0]).parent):
            build_one(studies[0], out)
            console.tell(_("Waiting for changes; Ctrl+C ends."))
            gc.collect()  # `main` turns automatic collection off.
    folders = _folders(studies, out, console)
    built = [build_one(path, folder) for path, folder in folders.items()]
    if not all(built) or len(folders) < len(studies):
        raise typer.Exit(BAD_INPUT)


def _folders(studies: list[Path], out: Path | None, console: Console) -> dict[Path, Path | None]:
    """Return where each study goes, leaving out any whose name is taken."""
    if len(studies) == 1:
        return {studies[0]: out}
    named: dict[str, Path] = {}
    for path in studies:
        name = (path if path.suffix != ".toml" else path.parent).resolve().name
        if named.setdefault(name, path) is not path:
            cause = _('another study is named "{name}" too.', name=name)
            remedy = _("Build it apart, to another folder with --out.")
            console.fail(InputError(Place(str(path)), cause, remedy))
    return {path: out / name if out else None for name, path in named.items()}


def estimate(
    context: typer.Context,
    study: StudyArgument,
    csv: Annotated[bool, flag(_("Print results.csv instead."), "--csv")] = False,
    lang: LangOption = None,
) -> None:
    console = Console(context, lang)
    with console.explaining():
        results = api.estimate(study)
    console.warn(results.warnings(console.language))
    if csv:
        typer.echo(results.to_csv().encode(), nl=False)
    else:
        console.print(summary(results._outcome, console.language))
