"""Validate PDFs with veraPDF, which `make verapdf` installs."""

import os
import subprocess
from pathlib import Path

import pytest

from support.studies import ROOT

_HOME = ROOT / ".venv" / "verapdf"
_JAXB = ("jaxb-runtime", "jaxb-core", "txw2", "istack-commons-runtime", "javax.activation")

needs_verapdf = pytest.mark.skipif(
    not (_HOME / "Conformance.class").exists(), reason="veraPDF is not installed: make verapdf"
)


def broken_rules(*pdfs):
    """Return the rules of PDF/A-3u and PDF/UA-1 that the files break."""
    jars = [*_HOME.glob("*/jar/*.jar"), *(Path(f"/usr/share/java/{x}.jar") for x in _JAXB)]
    path = os.pathsep.join(map(str, [_HOME, *jars]))
    # On a file or two, the optimising compiler costs more time than it saves.
    brief = ["-XX:TieredStopAtLevel=1"] if len(pdfs) <= 2 else []
    command = ["java", "-XX:+UseSerialGC", *brief, "-cp", path, "Conformance", *pdfs]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
