"""The notes that several stages give, and how they list labels and lines."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from reporter.errors import Place
from reporter.messages import Message, _

_MOST_STRETCHES = 12


def listed(items: Sequence[object], most: int = 8) -> list[object]:
    more = _("{count} more", count=len(items) - most + 1)
    return [*items[: most - 1], more] if len(items) > most else list(items)


def quoted(names: Iterable[str], most: int = 8) -> list[object]:
    return listed([_('"{name}"', name=name) for name in dict.fromkeys(names)], most)


@dataclass(frozen=True)
class _Lines(Message):
    numbers: Sequence[int] = ()


def condensed(notes: Iterable[Message]) -> list[Message]:
    """Tell once what many areas say alike, with all their lines and the first one's example."""
    alike: dict[tuple[str, str], list[Message]] = {}
    for note in notes:
        own = {k: x for k, x in note.values.items() if k != "example" and not isinstance(x, _Lines)}
        alike.setdefault((note.template, repr(own)), []).append(note)
    merged = []
    for first, *others in alike.values():
        found = (note.values.get("lines") for note in (first, *others))
        numbers = [number for x in found if isinstance(x, _Lines) for number in x.numbers]
        lines = {"lines": lines_of(numbers)} if others and numbers else {}
        merged.append(replace(first, values={**first.values, **lines}))
    return merged


def lines_of(numbers: Iterable[int | None]) -> Message:
    """Return `line 4` or `lines 2-9 and 12`. Where they are many, the last stretch spans gaps."""
    lines = sorted({number for number in numbers if number})
    if len(lines) == 1:
        return _Lines(_("line {line}").template, {"line": lines[0]}, lines)
    stretches: list[list[int]] = []
    for line in lines:
        if stretches and (line == stretches[-1][-1] + 1 or len(stretches) > _MOST_STRETCHES):
            stretches[-1].append(line)
        else:
            stretches.append([line])
    return _Lines(_("lines {lines}").template, {"lines": list(map(_stretch, stretches))}, lines)


def _stretch(lines: list[int]) -> Message | str:
    first, last = lines[0], lines[-1]
    if len(lines) <= last - first:
        return _("{count} more within {first}-{last}", count=len(lines), first=first, last=last)
    return f"{first}-{last}" if last > first else str(first)


class Echo(Message):
    """A note that only repeats what the options asked for, and so is no warning."""


def echo(note: Message) -> Echo:
    return Echo(note.template, note.values)


class Treatment(Message):
    """A note on something done to the figures themselves, which a report's reader should know."""


def treatment(note: Message) -> Treatment:
    return Treatment(note.template, note.values)


# The errata know these by name: each shows that a table needed a rule that was once lacking.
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
