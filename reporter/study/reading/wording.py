"""How the reader's messages list labels and lines, and write the options that they offer."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from reporter.messages import Message, _

_MOST_STRETCHES = 12


def quoted(names: Iterable[str], most: int = 8) -> list[object]:
    listed: list[object] = [_('"{name}"', name=name) for name in dict.fromkeys(names)]
    if len(listed) > most:
        return [*listed[: most - 1], _("{count} more", count=len(listed) - most + 1)]
    return listed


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
