"""Run the commands, in this process or in a new one."""

import os
import subprocess
import sys
from functools import cache

import pytest
from typer.testing import CliRunner

from reporter import BuildError
from reporter.cli.commands import app
from reporter.publish.libraries import load_weasyprint

NO_PANGO = "Pango is not installed, so no PDF can be made"


@cache
def has_pango():
    try:
        return bool(load_weasyprint())
    except BuildError:
        return False


# For a test that makes its PDF in another process.
needs_pango = pytest.mark.skipif(not has_pango(), reason=NO_PANGO)


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def run_process(*arguments, before="", after="", cwd=None, **environment):
    code = f"{before}\nfrom reporter.cli import main\ntry:\n main()\nfinally:\n pass\n {after}"
    return subprocess.run(
        [sys.executable, "-c", code, *map(str, arguments)],
        cwd=cwd,
        capture_output=True,
        encoding="utf-8",
        env={**os.environ, "PYTHONIOENCODING": "utf-8", **environment},
    )
