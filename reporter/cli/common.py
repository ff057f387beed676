"""What the commands share. Results go to standard output, and all else to standard error."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from reporter.errors import ReporterError
from reporter.messages import Language, Message, _, locale_language

DIFFERS = 1
BAD_INPUT = 2


def said(message: Message) -> str:
    """Help is shown before any option is read, so it follows the locale alone."""
    return message.text(locale_language())


def flag(message: Message, *names: str, **settings: Any) -> Any:
    return typer.Option(*names, help=said(message), **settings)


def argument(message: Message) -> Any:
    return typer.Argument(help=said(message))


LangOption = Annotated[
    Literal["en", "es"] | None, flag(_("Language of the messages; else the locale's."), "--lang")
]
StudyArgument = Annotated[Path, argument(_("A study file, or its folder."))]
JobsOption = Annotated[
    int | None, flag(_("Local processes; else one for each core."), min=1, max=512)
]
SchedulerOption = Annotated[str | None, flag(_("Address of a Dask scheduler to run on instead."))]


class Console:
    def __init__(self, context: typer.Context, asked: Language | None) -> None:
        self.language: Language = asked or context.obj or locale_language()

    def print(self, lines: Iterable[object]) -> None:
        typer.echo("\n".join(map(str, lines)))

    def tell(self, message: Message) -> None:
        typer.echo(message.text(self.language), err=True)

    def warn(self, warnings: Iterable[object]) -> None:
        for warning in warnings:
            self.tell(_("warning: {text}", text=warning))

    def fail(self, error: ReporterError) -> None:
        self.tell(_("error: {text}", text=error.text(self.language)))

    @contextmanager
    def explaining(self) -> Iterator[None]:
        try:
            yield
        except ReporterError as error:
            self.fail(error)
            raise typer.Exit(BAD_INPUT) from None
