"""What makes gráficos quick must not change them."""

import subprocess
import sys

import pytest

from reporter.publish.svg import flattened
from reporter.workers import usable_cores

SVG = b"""<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink">
<g id="axes"><g id="patch"><path d="M 0 0" style="fill: none"/></g>
<g clip-path="url(#c)"><use xlink:href="#m"/></g>
<g id="text"><text transform="rotate(-0 1 2)">a &lt; b</text></g>
<g id="label"><text transform="rotate(-90 1 2)">y</text></g></g></svg>"""


def test_flattening_drops_only_what_draws_nothing():
    assert flattened(SVG).decode().replace("\n", "") == (
        '<svg xmlns="http://www.w3.org/2000/svg"><g clip-path="url(#c)"><use href="#m" /></g>'
        '<text>a &lt; b</text><text transform="rotate(-90 1 2)">y</text></svg>'
    )


@pytest.mark.skipif(sys.platform != "linux" or usable_cores() < 2, reason="nothing is forked here")
@pytest.mark.parametrize(
    ("elsewhere", "told"), [("'there'", "there"), ("1 / 0", "here"), ("os._exit(1)", "here")]
)
def test_work_set_aside_is_redone_if_its_process_fails(elsewhere, told):
    script = f"""
import os
from reporter.workers import aside
parent = os.getpid()
with aside(lambda: "here" if os.getpid() == parent else {elsewhere}) as result:
    print(result())
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.stdout.strip(), done.stderr) == (told, "")
