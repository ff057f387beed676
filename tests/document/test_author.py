"""The author's words, and the office's identity."""

import re

import pytest
from PIL import Image

import reporter
from reporter.document.author.syntax import parser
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


def test_an_authors_conclusions_do_not_fall_under_the_other_results(with_text):
    text = plain(with_text("Mío.", '[text.conclusions]\nafter = "t.md"').html())
    assert text.rindex("Otros resultados") < text.index("Consideraciones finales Mío.")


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
        ("[véase @bras-1971, p. 2]", 'Did you mean "brass-1971"?'),
        ("[@brass-1971, @hajnal-1953]", "separated by semicolons"),
        ("|" + " 1234567 |" * 21 + "\n|" + "-|" * 21, "table of 21 columns is too wide"),
        ("- " * 13 + "hondo", "nested too deep"),
        ("> " * 3000 + "hondo", "nested too deep"),
        ("*a **b " * 2000 + "c** d* " * 2000, "nested too deep"),
        ("^[" * 2000 + "a" + "]" * 2000, "has no text"),
        ("![" * 2000 + "a" + "](b)" * 2000, "cannot hold pictures"),
        ("$" + "\\left(" * 16 + "x" + "\\right)" * 16 + "$", "more than 10 levels"),
        ("$$" + "\\frac{1}{" * 16 + "x" + "}" * 16 + "$$", "more than 10 levels"),
        ("[Fuente]: INEC", "would not be printed"),
        ("Nota[^1].\n\n[^1]:", "has no text"),
        ("Nota[^1].\n\n[^1]: " + "Larga. " * 1200, "does not fit on the page"),
    ],
    ids=lambda value: value[:30],
)
def test_a_mistake_is_told_with_its_line(with_text, text, told):
    message = error_of(with_text(f"Uno\ndos.\n\n{text}\n"))
    assert "t.md, line 4: " in message
    assert told in message


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("|a|b|\n|-|-|\n|1|2|3|", "line 3: this row has more cells than the 2"),
        ("> a|b\n> -|-\n> 1|2\n> 1|2|3", "line 4: this row has more cells"),
        ("Sí[^1].\n\n[^1]: Una.\n[^1]: Otra.", "line 4: footnote [^1] is written twice"),
        ("Sí[^1].\n\n[^1]: Una.\n\n    |a|b|\n    |-|-|", "line 5: a footnote cannot hold a table"),
        ("[a]\n\n[a]: https://example.org\n[a]: otra", "line 4: this line defines a link"),
        ("[@brass-1971,\np. 2] y\n[@nadie]", "line 3: the bibliography has no"),
    ],
)
def test_what_markdown_would_drop_is_refused(with_text, text, told):
    assert f"t.md, {told}" in error_of(with_text(text))


def printed(folder):
    """Return the text that stands between two words of the author's, without its spaces."""
    return plain(folder.html().partition("Desde.")[2].partition("Hasta.")[0]).replace(" ", "")


def test_unusual_markdown_loses_no_word(with_text):
    text = (
        "Desde.\n\n"
        + "".join(f"{'  ' * n}- n{n}\n" for n in range(12))
        + """
[uno](https://example.org "dos") [](https://example.org/tres) [cuatro] [^a]

[cuatro]: https://example.org
[//]: # (Un comentario.)

```cinco seis
siete
```

|ocho|nueve|
|-|-|
|diez\\|once|doce||

[^a]: trece

    $$ x = 14 $$

        quince

    16. diecisiete

Hasta."""
    )
    assert printed(with_text(text, '[text.introduction]\nafter = "t.md"')) == (
        "n0 n1 n2 n3 n4 n5 n6 n7 n8 n9 n10 n11 uno (dos) https://example.org/tres"
        " cuatro trece x = 14 quince 16. diecisiete cinco seis siete ocho nueve diez|once doce"
    ).replace(" ", "")


def test_a_list_keeps_its_numbers_and_its_depth(with_text):
    text = "1950. a\n1961. b\n1971.\n\nY:\n\n1) c\n\n   d\n1) - - e"
    blocks = compose(with_text(text).estimate()._outcome).body
    items = [x for x in blocks if getattr(x, "depth", 0) and hasattr(x, "marker")]
    assert [(x.depth, (x.marker or "–").strip(), x.html.strip()) for x in items] == [
        (1, "1950.", "a"),
        (1, "1961.", "b"),
        (1, "1971.", ""),
        (1, "1)", "c"),
        (1, "", "d"),
        (1, "2)", ""),
        (2, "–", ""),
        (3, "–", "e"),
    ]


MONEY = [
    "El gasto por persona subió de $400 a $650, o sea unos US$ 20 más.",
    "De US$5 a C$ 30, de RD$1.200 a R$ 7 y de U$S 4 a u$s 5.",
    "Cuesta $650 (US$ 20), o $30 (C$ 2).",
    "Entre $1.000–$ 2.000, de $5-$10 o de 5$ a 6$.",
    "En pesos ($) y en dólares (US$).",
    "En $/hab. o en US$/hab.",
    "Son $400 o 500$ al mes.",
    "Son $us 20, es decir, R$ 100.",
    "Son $400 en moneda nacional ($) al año.",
]


def test_sums_of_money_are_printed_as_typed(with_text):
    html = with_text("\n\n".join(MONEY)).html()
    assert "\n".join(MONEY) in prose(html)


@pytest.mark.parametrize(
    ("text", "formula"),
    [
        ("$5 por niño ($_5q_0$)", "_5q_0"),
        ("US$5 y $x$", "x"),
        ("l$_x$", "_x"),
        ("Caro ($$), o no ($$). Así, $$ e_x = 1 $$ vale.", " e_x = 1 "),
        *((f"Si ${x}$ 20 veces", x) for x in ("1 - l_x", "2 x + 1", "85+", "a + N", "5^*")),
        (r"$1000 \cdot q \text{ por cada mil}$", r"1000 \cdot q \text{ por cada mil}"),
    ],
)
def test_a_formula_is_not_taken_for_money(text, formula):
    tokens = parser().parseInline(text)[0].children
    assert [token.content for token in tokens if token.type == "math_inline"] == [formula]


def test_a_formula_keeps_its_scripts_and_what_follows_a_percent_sign(with_text):
    html = with_text(r"$₅q₀ 10⁻³$, $\sqrt{5% + x}$ y $\sqrt{5\% + x}$.").html()
    assert "<sub>5</sub><i>q</i><sub>0</sub>\N{NO-BREAK SPACE}10<sup>−3</sup>" in html
    bare, escaped = re.findall(r'<img src="([^"]*)" alt="\\sqrt', html)
    assert bare == escaped


def test_a_citation_takes_a_page_or_another_locator(with_text):
    cases = {
        "[@brass-1971, p. 12]": "(Brass, 1971, p. 12)",
        "[@brass-1971 pp. 3-5; @hajnal-1953]": "(Brass, 1971, pp. 3-5; Hajnal, 1953)",
        "[véase @brass-1971: 12;\ntambién @hajnal-1953, <b>]": (
            "(véase Brass, 1971, 12; también Hajnal, 1953, <b>)"
        ),
        "[autor:brass-1971, cuadro 4]": "Brass (1971, cuadro 4)",
        "[escriba a @oficina]": "[escriba a @oficina]",
    }
    assert "\n".join(cases.values()) in prose(with_text("\n\n".join(cases)).html())


def test_a_footnote_called_again_is_printed_once_and_keeps_its_number(with_text):
    folder = with_text(
        "A[^a] B[^b] A[^a] C[^c] B[^b] C[^c].\n\n[^a]: Una.\n[^b]: Dos.\n[^c]: Tres."
    )
    html = folder.edit("level = 9", 'level = 9\nnote = "La primera."').html()
    assert "A [Una.] B [Dos.] A2/ C [Tres.] B3/ C4/." in prose(html)


def test_the_footnotes_of_a_table_go_under_it(with_text):
    text = "Desde.\n\n|Año[^a]|n|\n|-|-:|\n|1950[^b]|7[^a]|\n\n[^a]: Una.\n[^b]: Dos.\n\nHasta."
    assert printed(with_text(text)) == "Añoa/n1950b/7a/a/Una.b/Dos."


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
