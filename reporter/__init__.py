"""Indirect mortality estimation, from census tables to a finished Spanish publication.

The names in `__all__` are the whole public interface; every submodule is internal.
"""

from reporter.api import Build, Results, Study, build, estimate, load
from reporter.errors import BuildError, InputError, ReporterError
from reporter.version import __version__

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
