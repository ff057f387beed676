"""What makes gráficos quick must not change them."""

import subprocess
import sys
from xml.etree.ElementTree import fromstring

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


def drawn(elements):
    svg = flattened(f'<svg xmlns="http://www.w3.org/2000/svg">{elements}</svg>'.encode())
    return [(x.tag.partition("}")[2], x.attrib) for x in fromstring(svg) if len(x) == 0]


def test_ticks_become_one_path_and_filled_marks_stay_apart():
    defined = '<defs><path id="t" d="M 0 0 \nL 0 2.5 \n"/><path id="o" d="M 0 1 L 1 0 z"/></defs>'
    ticks = (f'<use href="#t" x="{x}" y="9" style="stroke: red"/><text>a</text>' for x in (1, 2))
    marks = '<use href="#o" x="1" y="1"/>' * 2 + '<path d="M 0 1 L 1 0 z" style="fill: red"/>' * 2
    (_tag, line), *others = drawn(defined + "".join(ticks) + marks)
    assert " ".join(line["d"].split()) == "M 1 9 l 0 2.5 M 2 9 l 0 2.5"
    assert line["style"] == "fill: none; stroke: red"
    assert [tag for tag, _ in others] == ["use", "use", "path", "path", "text", "text"]


@pytest.mark.parametrize(("anchor", "start"), [("middle", 43.75), ("end", 37.5)])
def test_a_numeral_is_placed_by_its_left_end(anchor, start):
    """In this font a digit is half an em wide, and a comma a quarter."""
    style = f"font-size: 10px; font-family: 'STIXGeneral'; text-anchor: {anchor}"
    texts = "".join(f'<text style="{style}" x="50" y="1">{x}</text>' for x in ("0,5", "Edad"))
    (_, numeral), (_, word) = drawn(texts)
    assert (float(numeral["x"]), "anchor" in numeral["style"]) == (start, False)
    assert (word["x"], word["style"]) == ("50", style)
