"""What a method is made of."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, TypeVar

from reporter.messages import Message
from reporter.study.options import Model, Text


class Options(Model):
    """The keys of every estimate. A method's own options are fields of a subclass."""

    method: str
    like: str | None = None
    title: Text | None = None
    label: Text | None = None
    note: Text | None = None

    # Options that are settled from the data once, and not again in each draw of a resampling.
    held_in_draws: ClassVar[tuple[str, ...]] = ()

    def without_effect(self) -> Mapping[str, Message]:
        """Return the options that the others rule out, each with the reason.

        No variant of a study sets them.
        """
        return {}

    def only_compared(self) -> Collection[str]:
        """Return the inputs that are shown beside the result, which does not rest on them."""
        return ()

    def side_by_side(self) -> Sequence[str]:
        """Return the life tables that it lists together, which a report has to tell apart."""
        return ()

    def reruns(self) -> int:
        """Return about how many times the estimate runs again those that it rests on."""
        return 0

    def period_taken(self) -> str | None:
        """Return the one year or period of a series that the result is of, if it picks one."""
        return None

    def periods_given(self) -> Mapping[str, str]:
        """Return the period in which it places each of some inputs, by their names."""
        return {}

    def moved_to(self) -> float | None:
        """Return the date to which the estimate carries its data, if it does."""
        return None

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
    """`cites` are keys of the shipped bibliography. `run` takes the options and a `Run`."""

    name: str
    summary: Message
    cites: tuple[str, ...]
    options: type[OptionsT]
    result: type[ResultT]
    run: Callable[[OptionsT, Any], ResultT]


@dataclass(frozen=True)
class Family:
    """`name` is that of its folders: of methods, sections, prose and tests."""

    name: str
    title: Message
    methods: tuple[Method[Any, Any], ...]
