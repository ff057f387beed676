"""Work on another core gives what it would give on this one."""

import subprocess
import sys

import pytest

from reporter.workers import usable_cores

pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or usable_cores() < 2, reason="nothing is forked here"
)


@pytest.mark.parametrize(
    ("elsewhere", "told"), [("'there'", "there"), ("1 / 0", "here"), ("os._exit(1)", "here")]
)
def test_work_is_redone_here_if_its_process_fails(elsewhere, told):
    script = f"""
import os
from reporter.spare_core import SpareCore
parent, core = os.getpid(), SpareCore()
first = core.start(lambda: "here" if os.getpid() == parent else {elsewhere})
second = core.start(os.getpid)
print("here" if second() == parent else "there", first())
core.close()
print(core.start(os.getpid)() == parent)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.stdout.split(), done.stderr) == ([told, told, "True"], "")
