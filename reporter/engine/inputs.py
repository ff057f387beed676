"""How an option names a table, an estimate or a standard."""

from collections.abc import Iterator
from typing import Self, get_args

from pydantic import AfterValidator

from reporter.study.options import SHORTHAND, KeyPath, Model


class Input(str):
    """The name of a table, estimate or standard, with the kind that an option wants of it."""

    kind: type

    @classmethod
    def of(cls, name: str, kind: type) -> Self:
        self = cls(name)
        self.kind = kind
        return self


class _Takes(AfterValidator):
    pass


def takes(kind: type) -> AfterValidator:
    """Mark a text option as naming an input: `Annotated[str, takes(Population)]`."""
    return _Takes(lambda name: Input.of(name, kind) if isinstance(name, str) else name)


def names_inputs(annotation: object) -> bool:
    """Say whether a type is marked by `takes`, however it is wrapped."""
    return isinstance(annotation, _Takes) or any(map(names_inputs, get_args(annotation)))


_PLAIN = {type(None), bool, int, float, str}


def inputs_in(value: object, key: KeyPath = ()) -> Iterator[tuple[KeyPath, Input]]:
    """Find the inputs that options name, however deep."""
    match value:
        case Input():
            yield key, value
        case Model():
            for name, field in type(value).model_fields.items():
                if type(item := getattr(value, name)) not in _PLAIN:
                    yield from inputs_in(item, key if field.alias == SHORTHAND else (*key, name))
        case dict():
            for name, item in value.items():
                yield from inputs_in(item, (*key, name))
        case list():
            for index, item in enumerate(value):
                yield from inputs_in(item, (*key, index))
