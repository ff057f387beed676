"""What a method is made of."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Generic, Self, TypeVar

from pydantic import AfterValidator, Field, ValidationError, WrapValidator
from pydantic_core.core_schema import ValidatorFunctionWrapHandler

from reporter.messages import Message, _
from reporter.study.options import SHORTHAND, KeyPath, Model, OptionError, Text
from reporter.study.validation import as_toml

if TYPE_CHECKING:
    from reporter.methods.run import Run

Level = Annotated[float, Field(ge=1, le=25)]
SexRatio = Annotated[float, Field(gt=0, lt=10)]
AdultAge = Annotated[float, Field(ge=10, le=70)]
Shift = Annotated[float, Field(ge=0, le=5)]
Radix = Annotated[int, Field(ge=1, le=10**9)]


class Options(Model):
    """The keys of every estimate. A method's own options are fields of a subclass."""

    method: str
    like: str | None = None
    title: Text | None = None
    label: Text | None = None
    note: Text | None = None

    @classmethod
    def own_fields(cls) -> list[str]:
        """Return the names of the method's options, the required ones first."""
        names = (name for name in cls.model_fields if name not in Options.model_fields)
        return sorted(names, key=lambda name: not cls.model_fields[name].is_required())

    @classmethod
    def meaning(cls, field: str) -> Message:
        return Message(cls.model_fields[field].description or field)


OptionsT = TypeVar("OptionsT", bound=Options)
ResultT = TypeVar("ResultT")


@dataclass(frozen=True)
class Method(Generic[OptionsT, ResultT]):
    """`cites` are keys of the shipped bibliography."""

    name: str
    summary: Message
    cites: tuple[str, ...]
    options: type[OptionsT]
    result: type[ResultT]
    run: Callable[[OptionsT, "Run"], ResultT]


class Input(str):
    """The name of a table, estimate or standard, with the kind that an option wants of it."""

    kind: type

    @classmethod
    def of(cls, name: str, kind: type) -> Self:
        self = cls(name)
        self.kind = kind
        return self


def takes(kind: type) -> AfterValidator:
    """Mark a text option as naming an input: `Annotated[str, takes(Population)]`."""
    return AfterValidator(lambda name: Input.of(name, kind) if isinstance(name, str) else name)


def inputs_in(value: object, key: KeyPath = ()) -> Iterator[tuple[KeyPath, Input]]:
    """Find the inputs that options name, however deep."""
    match value:
        case Input():
            yield key, value
        case Model():
            for name, field in type(value).model_fields.items():
                deeper = key if field.alias == SHORTHAND else (*key, name)
                yield from inputs_in(getattr(value, name), deeper)
        case dict():
            for name, item in value.items():
                yield from inputs_in(item, (*key, name))
        case list():
            for index, item in enumerate(value):
                yield from inputs_in(item, (*key, index))


def either(remedy: Message) -> WrapValidator:
    """Give an option of several possible types one error, in place of one for each type."""

    def check(value: object, handler: ValidatorFunctionWrapHandler) -> object:
        try:
            return handler(value)
        except ValidationError:
            cause = _("{value} is not allowed here.", value=as_toml(value))
            raise OptionError(cause, remedy) from None

    return WrapValidator(check)


def _distinct(items: list[object]) -> list[object]:
    for item in items:
        if items.count(item) > 1:
            raise OptionError(_("{value} is listed twice.", value=as_toml(item)), _("Remove one."))
    return items


distinct = AfterValidator(_distinct)
