"""What `tabulate` prints: the table, and what became of the rows."""

from collections.abc import Iterator, Sequence
from itertools import islice

from reporter.cli.printing.columns import printable
from reporter.csv_text import csv_text
from reporter.messages import Language, Message, _
from reporter.records.account import Account, Loss, Reason
from reporter.records.table import UNKNOWN_AGE

_REASONS: dict[Reason, Message] = {
    "deleted": _("marked as deleted in {subject}"),
    "unwanted": _('with another value in "{subject}": {examples}'),
    "excluded": _('excluded by the layout, for "{subject}": {examples}'),
    "men": _('men, in a table of women, by "{subject}": {examples}'),
    "broken": _("with more or fewer fields than the header, in {subject}, lines {examples}"),
    "unknown sex": _('of unknown sex, left out; "{subject}": {examples}'),
    "strange sex": _('with a sex that is not understood, left out; "{subject}": {examples}'),
    "no figure": _('with no usable figure, left out; "{subject}": {examples}'),
    "excess": _('with more children than were born, left out; "{subject}": {examples}'),
    "unknown age": _('of unknown age, in the row "{row}"; "{subject}": {examples}'),
    "strange age": _(
        'with an age that is not understood, in the row "{row}"; "{subject}": {examples}'
    ),
}
_MOST_SKIPPED = 5
_LONGEST_EXAMPLE = 30
_ROWS_AT_ONCE = 10_000


def csv_blocks(rows: Iterator[Sequence[str]]) -> Iterator[bytes]:
    while block := list(islice(rows, _ROWS_AT_ONCE)):
        yield csv_text(block).encode()


def account_lines(account: Account, language: Language) -> Iterator[str]:
    for message in _messages(account):
        yield printable(message.text(language).replace("\N{NO-BREAK SPACE}", " "))


def _messages(account: Account) -> Iterator[Message]:
    yield from account.notes
    if names := account.skipped:
        listed = _listed(names[:_MOST_SKIPPED], len(names) > _MOST_SKIPPED)
        yield _(
            "Files not read, as they hold no records with ages ({count}): {names}",
            count=len(names),
            names=listed,
        )
    yield _("Rows read: {count:,}", count=account.read)
    if len(account.files) > 1 or names:
        for name, rows in account.files.items():
            yield _detail(rows, _("in {file}", file=name))
    yield _("Filtered out: {count:,}", count=sum(loss.rows for loss in account.filtered))
    yield from map(_explained, account.filtered)
    yield _("Unclassified: {count:,}", count=sum(loss.rows for loss in account.unclassified))
    yield from map(_explained, account.unclassified)
    yield _("Classified: {count:,}", count=account.classified)
    for warning in account.warnings:
        yield _("warning: {text}", text=warning)


def _explained(loss: Loss) -> Message:
    examples = [
        x if loss.reason == "broken" else f'"{x[:_LONGEST_EXAMPLE]}"' for x in loss.examples
    ]
    values = {
        "subject": loss.subject,
        "examples": _listed(examples, loss.has_more),
        "row": UNKNOWN_AGE,
    }
    return _detail(loss.rows, Message(_REASONS[loss.reason].template, values))


def _detail(rows: int, what: Message) -> Message:
    return Message("  {rows:,} {what}", {"rows": rows, "what": what})


def _listed(names: Sequence[str], has_more: bool) -> str:
    return ", ".join(names) + ", ..." * has_more
