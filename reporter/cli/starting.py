"""`new`."""

from pathlib import Path
from typing import Annotated

import typer

from reporter.cli.console import Console
from reporter.cli.parameters import LangOption, argument, flag
from reporter.cli.printing.proposal import what_was_found
from reporter.errors import InputError
from reporter.messages import _
from reporter.publish.output import require_empty, write_new
from reporter.starting.examples import USUAL_EXAMPLE, example_files
from reporter.starting.proposal import propose
from reporter.study.files import STUDY_FILE
from reporter.study.marks import MARK


def new(
    context: typer.Context,
    folder: Annotated[Path, argument(_("A folder that is new or empty."))],
    files: Annotated[
        list[Path] | None,
        argument(_("Your tables, for which the study is written; else an example is copied.")),
    ] = None,
    like: Annotated[str | None, flag(_("The example to copy, or the start of its name."))] = None,
    lang: LangOption = None,
) -> None:
    console = Console(context, lang)
    with console.explaining():
        if files and like is not None:
            cause = _("--like copies an example, and takes no files.")
            raise InputError(None, cause, _("Give the files or --like, and not both."))
        if files:
            require_empty(folder)
            proposal = propose(files)
            typer.echo("\n".join(what_was_found(proposal, console.language)), err=True)
            contents = proposal.contents()
            next_step = _(
                'Fill in each {mark} of the study, and then run: reporter build "{folder}"',
                mark=MARK,
                folder=folder,
            )
        else:
            contents = example_files(USUAL_EXAMPLE if like is None else like)
            next_step = _('Edit it, and then run: reporter build "{folder}"', folder=folder)
        write_new(folder, contents)
        console.print([folder / STUDY_FILE])
    console.tell(next_step)
