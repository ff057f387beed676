"""Where the commands speak. Results go to standard output, and all else to standard error."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import typer

from reporter.cli.printing.findings import findings
from reporter.errors import ReporterError, UnforeseenError
from reporter.messages import Language, Message, _, locale_language
from reporter.review.plausibility import Review

DIFFERS = 1
BAD_INPUT = 2
UNFORESEEN = 3


class Console:
    def __init__(self, context: typer.Context, asked: Language | None) -> None:
        self.language: Language = asked or context.obj or locale_language()
        self.status = BAD_INPUT  # What to exit with, once something has failed.

    def print(self, lines: Iterable[object]) -> None:
        typer.echo("\n".join(map(str, lines)))

    def tell(self, message: Message) -> None:
        typer.echo(message.text(self.language), err=True)

    def warn(self, warnings: Iterable[object]) -> None:
        for warning in warnings:
            self.tell(_("warning: {text}", text=warning))

    def findings(self, review: Review, prefix: str = "") -> None:
        for line in findings(review, self.language):
            typer.echo(prefix + line, err=True)

    def fail(self, error: ReporterError) -> None:
        if isinstance(error, UnforeseenError):
            self.status = UNFORESEEN
        self.tell(_("error: {text}", text=error.text(self.language)))

    @contextmanager
    def explaining(self) -> Iterator[None]:
        try:
            yield
        except ReporterError as error:
            self.fail(error)
            raise typer.Exit(self.status) from None
