"""A study file in the making: tables of keys with their Spanish comments, some left to the user."""

import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import Any

from reporter.errors import InputError
from reporter.study.marks import MARK
from reporter.study.validation import as_key, as_toml

_WIDTH = 100
_COMMENT_COLUMN = 30
_MOST_CHOICES = 30


@dataclass(frozen=True)
class Key:
    """The `value` of a key that is `asked` only lets the study be tried, and is never written.

    One that is `offered` is written as a comment. `among` are the tables that it may name.
    `otherwise` is the label to try if the labels of a dimension cannot be added up.
    """

    path: tuple[str, ...]
    value: object
    comment: str = ""
    asked: bool = False
    offered: bool = False
    among: Sequence[str] = ()
    otherwise: str | None = None


def given(name: str, value: object, comment: str = "") -> Key:
    return Key((name,), value, comment)


def asked(name: str | tuple[str, ...], stand_in: object, comment: str) -> Key:
    return Key((name,) if isinstance(name, str) else name, stand_in, comment, asked=True)


def one_of(name: str, among: Sequence[str], stand_in: str, comment: str) -> Key:
    return Key((name,), stand_in, f"{comment}: {choices(among)}", asked=True, among=among)


def offered(name: str, value: object, comment: str = "") -> Key:
    return Key((name,), value, comment, offered=True)


@dataclass(frozen=True)
class Block:
    """A table of the study file. It is written as a comment if it has a `fault` or is `aside`.

    An estimate that is `offered` is aside too, and was tried: the user has only to uncomment it.
    """

    name: str
    comment: str
    keys: Sequence[Key] = field(default_factory=list)
    fault: InputError | None = None
    aside: bool = False
    offered: bool = False

    @property
    def is_live(self) -> bool:
        return not (self.fault or self.aside or self.offered)

    @property
    def names(self) -> list[str]:
        """The texts of its keys, among which are the tables that it takes."""
        values = (x for key in self.keys if not key.offered for x in (key.value, *key.among))
        return [value for value in values if isinstance(value, str)]


def values_of(keys: Iterable[Key]) -> dict[str, Any]:
    """Return the keys as they would be parsed, with the stand-in of each that is asked."""
    values: dict[str, Any] = {}
    for key in keys:
        if not key.offered and key.value is not None:
            table = values
            for part in key.path[:-1]:
                table = table.setdefault(part, {})
            table[key.path[-1]] = key.value
    return values


def choices(labels: Sequence[object]) -> str:
    shown = ", ".join(map(as_toml, labels[:_MOST_CHOICES]))
    return f"{shown} y {rest} más" if (rest := len(labels) - _MOST_CHOICES) > 0 else shown


def study_text(report: Block, parts: Mapping[str, Sequence[Block]]) -> str:
    """`parts` has the blocks under each heading."""
    opening = (
        "Un estudio escrito para sus archivos. Sustituya cada marca COMPLETAR, con sus ángulos y"
        " sus comillas, por lo que pide el comentario: los textos van entre comillas; las fechas y"
        " los números, sin ellas. `reporter estimate` enumera las que faltan."
    )
    lines = [*_comment(opening), "", "format = 1", "", *_block(report)]
    for heading, blocks in parts.items():
        lines += ["", f"# ---- {heading} ".ljust(_WIDTH, "-")] if blocks else []
        for block in blocks:
            # Commented tables that have no words of their own go with the one before.
            lines += [
                *([""] if block.comment or block.is_live or block.fault else []),
                *_block(block),
            ]
    return "\n".join(lines) + "\n"


def _block(block: Block) -> Iterator[str]:
    yield from _comment(block.comment)
    if block.fault:
        yield from _comment(f"Queda fuera: {_without_folders(block.fault).text('es')}")
    for line in (f"[{block.name}]", *(line for key in block.keys for line in _key(key))):
        yield f"# {line}" if not (block.is_live or line.startswith("#")) else line


def _without_folders(error: InputError) -> InputError:
    """A report carries its study file, which should not tell where the user keeps things."""
    place = error.place and replace(error.place, file=PurePath(error.place.file).name)
    return InputError(place, error.cause, error.remedy)


def _key(key: Key) -> Iterator[str]:
    name = ".".join(map(as_key, key.path))
    line = f"{'# ' * key.offered}{name} = {as_toml(MARK if key.asked else key.value)}"
    beside = f"{line.ljust(_COMMENT_COLUMN - 1)} # {key.comment}"
    if key.comment and len(beside) <= _WIDTH and beside.isprintable():
        yield beside
    else:
        yield from (*_comment(key.comment), line)


def _comment(text: str) -> list[str]:
    # A label of the user's may hold a line end or a control character, which would end it.
    plain = "".join(x if x.isprintable() else " " for x in text)
    wrapped = textwrap.wrap(plain, _WIDTH - 2, break_on_hyphens=False, break_long_words=False)
    return [f"# {line}" for line in wrapped]
