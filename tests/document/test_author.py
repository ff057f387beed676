"""The author's words, and the office's identity."""

import re

import pytest
from PIL import Image

import reporter
from reporter.document.compose import compose
from support.reading import plain, prose, read_pdf

MODELS = """[estimate.low]
method = "model-table"
level = 9
[estimate.high]
method = "model-table"
level = 17
"""


@pytest.fixture
def with_text(study):
    def write(text, where='[text.high]\nafter = "t.md"', report=""):
        folder = study(MODELS + where).edit("period =", f"{report}\nperiod =")
        (folder.path / "t.md").write_text(text, encoding="utf-8")
        return folder

    return write


def error_of(folder):
    with pytest.raises(reporter.InputError) as raised:
        reporter.build(folder.path, folder.path / "out")
    return str(raised.value)


def test_figures_and_references_follow_the_study(with_text):
    folder = with_text(
        "Vale [cifra:high,,female,ex,0|1] en el [cuadro:high/female] ([sección:high])."
    )
    assert "Vale 60,0 en el cuadro 5 (capítulo 2)." in prose(folder.html())
    folder.edit("level = 17", "level = 19").edit(
        "[text", '[[chapter]]\nestimates = ["high"]\n[text'
    )
    assert "Vale 65,0 en el cuadro 2 (capítulo 1)." in prose(folder.html())


def test_a_text_goes_before_after_or_instead(with_text):
    generated = "Una tabla de mortalidad resume"
    before = prose(with_text("Mío.", '[text.introduction]\nbefore = "t.md"').html())
    after = prose(with_text("Mío.", '[text.introduction]\nafter = "t.md"').html())
    instead = prose(with_text("Mío.", '[text.introduction]\ninstead = "t.md"').html())
    assert before.index("Mío.") < before.index(generated)
    assert after.index("Mío.") > after.index(generated)
    assert "Mío." in instead
    assert generated not in instead


def test_a_replaced_section_keeps_its_exhibits_where_they_are_cited(with_text):
    folder = with_text("Uno, [cuadro:low/male].\n\nDos.", '[text.low]\ninstead = "t.md"')
    blocks = compose(folder.estimate()._outcome).body
    names = [getattr(x, "key", None) or getattr(x, "html", "")[:4] for x in blocks]
    assert names[names.index("Uno,") :][:4] == ["Uno,", "low/male", "Dos.", "low/female"]


def test_a_chapter_of_ones_own_prints_everything_that_markdown_has(with_text):
    text = """# Antecedentes
Como dice [autor:hajnal-1953][^n], *así* y **asá** [@brass-1971], con $_5q_0$ y $\\frac{a}{b}$.

$$ \\sum_x d_x = l_0 $$

1. primero
   - dentro
2. segundo

> Una cita.

| Año | Censo |
|---|---|
| 1950 | sí |

[^n]: Una [nota](https://example.org).
"""
    folder = with_text(text, '[[chapter]]\ntitle = "Historia"\ninstead = "t.md"', 'paper = "a4"')
    pages = read_pdf(reporter.build(folder.path, folder.path / "out").report)
    printed = " ".join(page.text for page in pages)
    for part in ("1.1 Antecedentes", "Hajnal (1953)", "(Brass, 1971)", "1/ Una nota.", "1950 sí"):
        assert part in printed
    assert "1. primero – dentro 2. segundo" in printed
    assert "Hajnal, J." in printed
    assert round(pages[0].width) == 595


def test_the_text_is_never_html_or_a_template(with_text):
    text = (
        '<script>x()</script> {{ 7*7 }} {% raw %} <img src="a"> US$ 5 y US$ 6 [sic: 3] <tex>a</tex>'
    )
    html = with_text(text).html()
    assert text in prose(html)
    assert "<script>" not in html


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("[cifra:high,,female,ex,3]", "has no figure"),
        ("[cifra:high]", "not the key of a figure"),
        ("[cuadro:high/mujeres]", '"high/female"'),
        ("[gráfico:high/female]", "no gráfico"),
        ("[cuadros:high/female]", 'Did you mean "cuadro"?'),
        ("[sección:alta]", "nothing is named"),
        ("[@bras-1971]", 'Did you mean "brass-1971"?'),
        ("Nota[^1].", "has no text"),
        ("[^1]: Suelta.", "never called"),
        ("![foto](a.png)", "cannot hold pictures"),
        ("[aquí](otro.md)", "would lead nowhere"),
        ("$$ \\frak{a $$", "cannot be set"),
        ("$\\noexiste x$", "cannot be set"),
        ("漢", "has no"),
    ],
)
def test_a_mistake_is_told_with_its_line(with_text, text, told):
    message = error_of(with_text(f"Uno\ndos.\n\n{text}\n"))
    assert "t.md, line 4: " in message
    assert told in message


def test_the_logo_and_the_stylesheet_reach_the_pdf(with_text):
    keys = 'logo = "logo.jpg"\nstylesheet = "office.css"\ninstitution = "Oficina <b>"'
    folder = with_text("Texto.", report=keys)
    Image.new("CMYK", (60, 20)).save(folder.path / "logo.jpg")
    css = ".main-title { font-size: 33pt } /* </style><script> */"
    (folder.path / "office.css").write_text(css, encoding="utf-8")
    cover = read_pdf(reporter.build(folder.path, folder.path / "out").report)[0]
    assert round(max(char["size"] for char in cover.chars)) == 33
    assert "OFICINA <B>" in cover.text
    assert re.search(r'<img class="logo" src="data:image/png', html := folder.html())
    assert "<script>" not in plain(html) + html


@pytest.mark.parametrize(
    ("file", "content", "told"),
    [
        ("a.css", "p {}\np { background: URL(b.png) }", "a.css, line 2: a stylesheet cannot load"),
        ("a.css", '@import "b.css";', "cannot load"),
        ("a.css", "\np { colour: red }", "a.css, line 2: this CSS cannot be printed"),
        ("a.png", "no picture", "not a picture"),
        (
            "a.svg",
            '<svg xmlns="http://www.w3.org/2000/svg"><image href="b.png"/></svg>',
            "not a picture",
        ),
    ],
)
def test_a_bad_logo_or_stylesheet_is_refused(with_text, file, content, told):
    folder = with_text("Texto.", report=f'{"stylesheet" if "css" in file else "logo"} = "{file}"')
    (folder.path / file).write_text(content, encoding="utf-8")
    assert told in error_of(folder)
