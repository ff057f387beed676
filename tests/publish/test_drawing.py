"""What makes gráficos quick must not change them."""

import io
from xml.etree.ElementTree import fromstring

import pytest
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from reporter.publish.svg import flattened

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


def drawn(elements):
    svg = flattened(f'<svg xmlns="http://www.w3.org/2000/svg">{elements}</svg>'.encode())
    return [(x.tag.partition("}")[2], x.attrib) for x in fromstring(svg) if len(x) == 0]


def test_ticks_become_one_path_and_filled_marks_stay_apart():
    defined = '<defs><path id="t" d="M 0 0 \nL 0 2.5 \n"/><path id="o" d="M 0 1 L 1 0 z"/></defs>'
    ticks = (f'<use href="#t" x="{x}" y="9" style="stroke: red"/><text>a</text>' for x in (1, 2))
    marks = '<use href="#o" x="1" y="1"/>' * 2 + '<path d="M 0 1 L 1 0 z" style="fill: red"/>' * 2
    (_tag, line), *others = drawn(defined + "".join(ticks) + marks)
    assert " ".join(line["d"].split()) == "M 1 9 l 0 2.5 M 2 9 l 0 2.5"
    assert (line["fill"], line["stroke"]) == ("none", "red")
    assert [tag for tag, _ in others] == ["use", "use", "path", "path", "text", "text"]


@pytest.mark.parametrize(("anchor", "start"), [("middle", 43.75), ("end", 37.5)])
def test_a_numeral_is_placed_by_its_left_end(anchor, start):
    """In this font a digit is half an em wide, and a comma a quarter."""
    style = f"font-size: 10px; font-family: 'STIXGeneral'; text-anchor: {anchor}"
    texts = "".join(f'<text style="{style}" x="50" y="1">{x}</text>' for x in ("0,5", "Edad"))
    (_, numeral), (_, word) = drawn(texts)
    assert (float(numeral["x"]), "text-anchor" in numeral) == (start, False)
    assert (word["x"], word["text-anchor"]) == ("50", anchor)


def test_round_markers_become_circles_and_no_css_is_left():
    figure, svg = Figure(figsize=(1, 1)), io.BytesIO()
    figure.add_artist(Line2D([0.25, 0.5], [0.5, 0.75], marker="o", markersize=4, color="red"))
    figure.savefig(svg, format="svg")
    root = fromstring(flattened(svg.getvalue()))
    circles = [x.attrib for x in root.findall("{*}circle")]
    assert [(x["cx"], x["cy"], x["r"], x["fill"]) for x in circles] == [
        ("18", "36", "2", "#ff0000"),
        ("36", "18", "2", "#ff0000"),
    ]
    assert root.get("stroke-linejoin") == "round"
    assert not root.findall(".//{*}style") + root.findall(".//*[@style]")
