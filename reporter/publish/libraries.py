"""The system libraries behind a PDF, which pip cannot supply."""

import contextlib
import ctypes
import io
import os
import sys
import warnings
from collections.abc import Iterator
from functools import cache
from types import ModuleType

from reporter.errors import BuildError
from reporter.messages import _

# Each library's name, and the C function that tells its release.
_TYPESETTING = {
    "pango": ("pango-1.0", "pango_version_string"),
    "harfbuzz": ("harfbuzz", "hb_version_string"),
}


def load_weasyprint() -> ModuleType:
    """Import WeasyPrint, or say how to install the system libraries that it lacks."""
    try:
        # When Pango is missing, WeasyPrint prints advice of its own to standard output.
        with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings(), _no_compiler():
            warnings.filterwarnings("ignore", "HarfBuzz-Subset")  # We embed whole fonts.
            import weasyprint
    except OSError as error:
        raise BuildError(
            None,
            _("a PDF needs the Pango library, which could not be loaded."),
            _(
                "Install it with HarfBuzz-Subset, or build with --format html.\n"
                "  Debian, Ubuntu: sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0"
                " libharfbuzz-subset0\n"
                "  macOS: brew install pango\n"
                "  Windows: install MSYS2, run pacman -S mingw-w64-ucrt-x86_64-pango in it, and\n"
                "    set WEASYPRINT_DLL_DIRECTORIES to C:\\msys64\\ucrt64\\bin"
            ),
        ) from error
    module: ModuleType = weasyprint
    return module


def _no_compiler() -> contextlib.AbstractContextManager[None]:
    """On Linux, Python runs gcc and ld for each name that WeasyPrint tries from other systems."""
    is_sought = sys.platform == "linux" and "weasyprint" not in sys.modules
    return with_variable("PATH", os.devnull) if is_sought else contextlib.nullcontext()


@contextlib.contextmanager
def with_variable(name: str, value: str) -> Iterator[None]:
    previous, os.environ[name] = os.environ.get(name), value
    try:
        yield
    finally:
        if previous is None:
            del os.environ[name]
        else:
            os.environ[name] = previous


@cache
def typesetting_versions() -> dict[str, str]:
    """Return the releases of the libraries that break lines and place letters."""
    load_weasyprint()  # It finds them, so that asking by name gives the ones in use.
    return {name: _release(*library) for name, library in _TYPESETTING.items()}


def _release(name: str, function: str) -> str:
    for file in (".so.0", ".0.dylib", "-0.dll"):
        with contextlib.suppress(OSError, AttributeError):
            tell = getattr(ctypes.CDLL(f"lib{name}{file}"), function)
            tell.restype = ctypes.c_char_p
            return str(tell().decode())
    return "unknown"
