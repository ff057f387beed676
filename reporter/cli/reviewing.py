"""`review` and `audit`."""

from typing import Annotated

import typer

from reporter import api
from reporter.cli.console import DIFFERS, Console
from reporter.cli.parameters import LangOption, StudyArgument, flag
from reporter.cli.printing.audit import audit_report
from reporter.cli.printing.findings import findings
from reporter.csv_text import csv_text
from reporter.errors import InputError, Place
from reporter.messages import _
from reporter.review.audit import audit as audit_outcome
from reporter.review.plausibility import COLUMNS


def review(
    context: typer.Context,
    study: StudyArgument,
    csv: Annotated[bool, flag(_("Print the findings as CSV."), "--csv")] = False,
    lang: LangOption = None,
) -> None:
    console = Console(context, lang)
    with console.explaining():
        judged = api.estimate(study)._review
    console.warn(judged.notes)
    if csv:
        typer.echo(csv_text([COLUMNS, *judged.rows(console.language)]).encode(), nl=False)
    else:
        sound = _("The review found nothing to doubt.").text(console.language)
        console.print(list(findings(judged, console.language)) or [sound])
    if judged.is_provisional:
        raise typer.Exit(DIFFERS)


def audit(context: typer.Context, study: StudyArgument, lang: LangOption = None) -> None:
    console = Console(context, lang)
    with console.explaining():
        if (found := audit_outcome(api.estimate(study)._outcome)) is None:
            raise InputError(
                Place(str(study)),
                _("the study has no published.csv."),
                _("Put beside the study file the figures that the earlier publication printed."),
            )
    console.print(audit_report(found, console.language))
    if found.having("unexplained"):
        raise typer.Exit(DIFFERS)
