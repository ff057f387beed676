"""The commands, by name."""

from typing import Annotated

import typer

from reporter.cli import (
    archives,
    building,
    inspecting,
    listing,
    reviewing,
    series,
    starting,
    tabulating,
)
from reporter.cli.parameters import LangOption, flag, said
from reporter.messages import _
from reporter.version import __version__

app = typer.Typer(add_completion=False, no_args_is_help=True, rich_markup_mode=None)

for command, purpose in (
    (starting.new, _("Start a commented study, for your files or from an example.")),
    (inspecting.inspect, _("Show how a table is understood.")),
    (tabulating.tabulate, _("Turn one row a death, birth or person into a table by age.")),
    (building.estimate, _("Print a study's key figures, and write nothing.")),
    (reviewing.review, _("Judge whether a study's results are plausible.")),
    (building.build, _("Write each study's report, results.csv and cuadros.xlsx.")),
    (series.series, _("Run one study over many areas.")),
    (reviewing.audit, _("Set the figures of an earlier publication against the recomputed ones.")),
    (archives.verify, _("Recompute a report from its PDF alone.")),
    (archives.extract, _("Give back the study that a PDF carries.")),
    (archives.compare, _("Show what changed between two editions.")),
    (listing.methods, _("List the methods, or one method's options, defaults and sources.")),
    (listing.standards, _("List the standard life tables and the coefficients.")),
):
    app.command(help=said(purpose), short_help=said(purpose))(command)


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"mortality-reporter {__version__}")
        raise typer.Exit


@app.callback(
    help=said(_("Estimate mortality from censuses and surveys, and publish it in Spanish."))
)
def _options(
    context: typer.Context,
    lang: LangOption = None,
    version: Annotated[
        bool, flag(_("Print the version."), "--version", callback=_print_version, is_eager=True)
    ] = False,
) -> None:
    context.obj = lang
