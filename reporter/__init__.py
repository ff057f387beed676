"""Indirect mortality estimation, from census tables to a finished Spanish publication.

The names in `__all__` are the whole public interface; every submodule is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from reporter.errors import BuildError, InputError, ReporterError
from reporter.version import __version__

if TYPE_CHECKING:
    from reporter.api import Build, Results, Study, build, estimate, load

__all__ = [
    "Build",
    "BuildError",
    "InputError",
    "ReporterError",
    "Results",
    "Study",
    "__version__",
    "build",
    "estimate",
    "load",
]


def __getattr__(name: str) -> object:
    """Import the interface when it is first used, so that the command can set numpy up before."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module("reporter.api"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
