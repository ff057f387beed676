"""Release 0.1.0, which the targets of speed are set against."""

import io
import subprocess
import sys
import tarfile
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

COMMIT = "bdb6f2ec139568e1f2d9dc4933a05472f5ad5464"


@dataclass(frozen=True)
class Release:
    """It is unpacked and installed in `folder` when first needed, unless it is `installed`."""

    folder: Path
    installed: Path | None

    @cached_property
    def source(self) -> Path:
        checkout = Path(__file__).resolve().parents[1]
        packed = subprocess.check_output(["git", "archive", COMMIT], cwd=checkout)
        with tarfile.open(fileobj=io.BytesIO(packed)) as files:
            files.extractall(self.folder, filter="data")
        return self.folder

    @cached_property
    def reporter(self) -> Path:
        if self.installed:
            return self.installed
        print("installing release 0.1.0", file=sys.stderr)
        python = self.source / ".venv/bin/python"
        install = [python, "-m", "pip", "install", "--quiet"]
        for command in (
            [sys.executable, "-m", "venv", ".venv"],
            [*install, "--require-hashes", "-r", "requirements.lock"],
            [*install, "--no-deps", "--no-build-isolation", "."],
        ):
            subprocess.run(command, cwd=self.source, check=True)
        return python.with_name("reporter")

    def study(self, name: str) -> Path:
        return self.source / "inputs" / name
