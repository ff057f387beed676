"""`methods` and `standards`."""

from typing import Annotated

import typer

from reporter.cli.console import Console
from reporter.cli.parameters import LangOption, argument
from reporter.cli.printing import catalogue
from reporter.constants import shipped_constants
from reporter.errors import InputError, suggest
from reporter.messages import _
from reporter.methods.registry import FAMILIES, METHODS


def methods(
    context: typer.Context,
    name: Annotated[str | None, argument(_("A method to describe."))] = None,
    lang: LangOption = None,
) -> None:
    console = Console(context, lang)
    if name is None:
        console.print(catalogue.method_list(FAMILIES, console.language))
        return
    with console.explaining():
        if name not in METHODS:
            cause = _('there is no method "{name}".', name=name)
            raise InputError(None, cause, suggest(name, METHODS))
    console.print(catalogue.method_help(METHODS[name], shipped_constants(), console.language))


def standards(context: typer.Context, lang: LangOption = None) -> None:
    console = Console(context, lang)
    console.print(catalogue.standard_list(shipped_constants(), console.language))
