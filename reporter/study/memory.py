"""What a build of `--watch`, or an area of a series, leaves for the next. Others keep nothing."""

from collections import deque
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

T = TypeVar("T")

_IN_USE: "ContextVar[Memory | None]" = ContextVar("memory", default=None)


class Memory:
    """It keeps what any of the last `builds` used."""

    def __init__(self, builds: int = 1) -> None:
        self._lately: deque[set[Hashable]] = deque(maxlen=builds)
        self._values: dict[Hashable, Any] = {}
        self._used: set[Hashable] = set()

    @contextmanager
    def for_a_build(self) -> Iterator[None]:
        """Forget afterwards what is no longer used, unless the build failed on the way."""
        self._used, token = set(), _IN_USE.set(self)
        try:
            yield
        finally:
            _IN_USE.reset(token)
        self._lately.append(self._used)
        for key in set(self._values).difference(*self._lately):
            del self._values[key]

    def recall(self, key: Hashable, make: Callable[[], T]) -> T:
        if key not in self._values:
            self._values[key] = make()
        self._used.add(key)
        value: T = self._values[key]
        return value


def is_remembering() -> bool:
    return _IN_USE.get() is not None


def recall(key: Callable[[], Hashable], make: Callable[[], T]) -> T:
    """Make a value, unless an earlier build did. `key` must give all that the value depends on."""
    memory = _IN_USE.get()
    return memory.recall(key(), make) if memory else make()
