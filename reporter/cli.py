"""The commands. Results go to standard output, and all else to standard error."""

import gc
import io
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Literal

import typer

from reporter import api, terminal
from reporter.constants import shipped_constants
from reporter.errors import InputError, Place, ReporterError, suggest
from reporter.messages import Language, _, locale_language
from reporter.methods.registry import METHODS
from reporter.version import __version__

BAD_INPUT = 2

app = typer.Typer(add_completion=False, no_args_is_help=True, rich_markup_mode=None)

LangOption = Annotated[
    Literal["en", "es"] | None,
    typer.Option("--lang", help="Language of the messages. [default: the locale's]"),
]


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"mortality-reporter {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    context: typer.Context,
    lang: LangOption = None,
    version: Annotated[
        bool,
        typer.Option(
            "--version", help="Print the version.", callback=_print_version, is_eager=True
        ),
    ] = False,
) -> None:
    """Estimate mortality from censuses and surveys, and publish it in Spanish."""
    context.obj = lang


@app.command()
def build(
    context: typer.Context,
    studies: Annotated[list[Path], typer.Argument(help="Study files, or their folders.")],
    out: Annotated[
        Path | None,
        typer.Option(
            help="Where to write; several studies get a folder each. [default: outputs/<study>]"
        ),
    ] = None,
    format: Annotated[Literal["pdf", "html"], typer.Option(help="Form of the report.")] = "pdf",
    lang: LangOption = None,
) -> None:
    """Write each study's report and results.csv."""
    language = _language(context, lang)
    built: set[str] = set()
    for number, path in enumerate(studies):
        if number:
            gc.collect()  # `main` turns automatic collection off.
        try:
            study = api.load(path)
            if study.name in built:
                raise InputError(
                    Place(str(path)),
                    _('another study is named "{name}" too.', name=study.name),
                    _("Build it apart, to another folder with --out."),
                )
            folder = out / study.name if out and len(studies) > 1 else out
            _build_one(study, folder, format, language)
            built.add(study.name)
        except ReporterError as error:
            _tell_error(error, language)
    if len(built) < len(studies):
        raise typer.Exit(BAD_INPUT)


def _build_one(
    study: api.Study, out: Path | None, format: Literal["pdf", "html"], language: Language
) -> None:
    def progress(step: str) -> None:
        typer.echo(f"{study.name}: {step}", err=True)

    done = api.build(study, out, format=format, progress=progress, language=language)
    _tell_warnings(done.results, language)
    _print(map(str, (done.report, done.results_csv)))


@app.command()
def estimate(
    context: typer.Context,
    study: Annotated[Path, typer.Argument(help="A study file, or its folder.")],
    csv: Annotated[bool, typer.Option("--csv", help="Print results.csv instead.")] = False,
    lang: LangOption = None,
) -> None:
    """Print a study's key figures, and write nothing."""
    language = _language(context, lang)
    with _explaining(language):
        results = api.estimate(study)
    _tell_warnings(results, language)
    if csv:
        typer.echo(results.to_csv().encode(), nl=False)
    else:
        _print(terminal.summary(results._outcome, language))


@app.command()
def methods(
    context: typer.Context,
    name: Annotated[str | None, typer.Argument(help="A method to describe.")] = None,
    lang: LangOption = None,
) -> None:
    """List the methods, or one method's options, defaults and sources."""
    language = _language(context, lang)
    if name is None:
        _print(terminal.method_list(list(METHODS.values()), language))
        return
    with _explaining(language):
        if name not in METHODS:
            cause = _('there is no method "{name}".', name=name)
            raise InputError(None, cause, suggest(name, METHODS))
    _print(terminal.method_help(METHODS[name], shipped_constants(), language))


@app.command()
def standards(context: typer.Context, lang: LangOption = None) -> None:
    """List the standard life tables and the coefficients, with their sources."""
    _print(terminal.standard_list(shipped_constants(), _language(context, lang)))


def _language(context: typer.Context, asked: Language | None) -> Language:
    return asked or context.obj or locale_language()


def _print(lines: Iterable[str]) -> None:
    typer.echo("\n".join(lines))


def _tell_warnings(results: api.Results, language: Language) -> None:
    for warning in results.warnings(language):
        typer.echo(_("warning: {text}", text=warning).text(language), err=True)


def _tell_error(error: ReporterError, language: Language) -> None:
    typer.echo(_("error: {text}", text=error.text(language)).text(language), err=True)


@contextmanager
def _explaining(language: Language) -> Iterator[None]:
    try:
        yield
    except ReporterError as error:
        _tell_error(error, language)
        raise typer.Exit(BAD_INPUT) from None


def main() -> None:
    """Run as a process, which may take liberties that a library may not."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # A narrow code page is no reason to crash.
    # Layout makes millions of objects that live to the end, so collecting only wastes time. What
    # is never collected cannot remove its temporary files: they go in a folder that we remove.
    gc.disable()
    with tempfile.TemporaryDirectory(prefix="reporter-", ignore_cleanup_errors=True) as folder:
        tempfile.tempdir = folder
        try:
            app(prog_name="reporter")
        finally:
            gc.freeze()
