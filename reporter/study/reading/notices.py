"""The notes that several stages give, and those that the errata know by name."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from reporter.errors import Place
from reporter.messages import Message, _
from reporter.study.reading.wording import lines_of, quoted

PARTS_OF_AGE_ZERO = _("Ages in days and months were taken as parts of age 0 ({lines}).")
DOUBTFUL_ROWS = _("Taken as titles, heads or notes, despite an age or a figure: {lines}.")
SEX_FROM_TITLE = _('The sex was taken from "{text}".')
OPEN_GROUP_WIDENED = _("The open group was widened to {group}.")
NUMBERS_AS_CODES = _(
    "The numbers in column {column} were taken as codes: the ages are in the header."
)
WORDED_AS_CLOSED = _('The label "{text}" was read as an open group.')
AGE_AND_SEX = _('Heads like "{example}" were read as an age and a sex.')
RAISED_DIGITS = _("Raised digits after a number were read as calls to footnotes.")
FEMALE_WORD = _('"Hembras" was read as mujeres.')
SONS_AND_DAUGHTERS = _("Sons and daughters named together were read as both sexes.")
UNIT_TAKEN = _('Each unit of the figures counts {unit:,.0f}, as "{text}" says.')


def notice(message: Message, **values: object) -> Message:
    return replace(message, values=values)


def skipped_lines(lines: Sequence[int]) -> Message:
    if len(lines) > 8:
        return _("Taken as titles and notes: {lines}.", lines=lines_of(lines))
    if len(lines) == 1:
        return _("Line {line} was taken as a title or a note.", line=lines[0])
    return _("Lines {lines} were taken as titles and notes.", lines=lines)


def not_read(lines: Iterable[int], sheet: str | None = None) -> Message:
    if sheet:
        return _(
            'Other figures of sheet "{sheet}" were not read: {lines}.',
            sheet=sheet,
            lines=lines_of(lines),
        )
    return _("Other figures were not read: {lines}.", lines=lines_of(lines))


def not_used(labels: Iterable[str]) -> Message:
    return _("Not used: {names}.", names=quoted(labels))


def set_aside(places: Sequence[Place]) -> list[Message]:
    names, lines = quoted(x.age or "" for x in places), lines_of(x.line for x in places)
    return [_("Set aside: {names} ({lines}).", names=names, lines=lines)] if places else []
