"""Run the commands, in this process or in a new one."""

import os
import subprocess
import sys

from typer.testing import CliRunner

from reporter.cli import app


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
