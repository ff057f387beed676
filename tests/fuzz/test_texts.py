"""Whatever an author types, every word is printed or there is an error of ours."""

import html
import re
from dataclasses import replace

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from reporter.document.author.blocks import Blocks
from reporter.document.author.inline import Volume
from reporter.document.author.links import Links
from reporter.document.author.parsing import parse
from reporter.document.compose import compose
from reporter.document.outline import make_outline
from reporter.document.view import Context
from reporter.document.writer import describe_all
from reporter.errors import Mistakes
from reporter.publish.html import render_html
from reporter.spare_core import SpareCore
from reporter.study.decoding import DataFile
from support.fuzzing import ODD_TEXTS, fuzz, only_our_errors
from support.studies import Folder

STUDY = """[estimate.m]
method = "model-table"
level = 9
[[chapter]]
estimates = ["m"]
annex = true
brief = true
[text.introduction]
after = "t.md"
"""
# Each W becomes a word that no other repeats.
INLINE = [
    *("W", "W", " W ", "*W*", "**W**", "_W_", "`W`", "[W]", "<W>", "&W;", "<!-- W -->", "\\W"),
    *("$W$", "$5 W $6", "$\\frac{W}{W}$", "$_5q_0$", "$\\text{W}$", "$W % W$", "^[W]", "~~W~~"),
    *("[W](https://example.org)", '[W](https://example.org "W")', "[W][r]", "[^n]", "[W: W]"),
    *("[@brass-1971, W]", "[W @brass-1971]", "[W @W]", "[autor:brass-1971, W]", "[sección:m]"),
    *("[cifra:m,,male,ex,0|1]", "[W @brass-1971; W @hajnal-1953: W]", "1 234 567", "₅q₀"),
    *"*_`$[]()|\\#<>!^:@{}",
]
LINES = [
    *("", "", "", "\n", "\n", "# ", "### ", "- ", "  - ", "1. ", "7) ", "> ", ">> ", "    ", "\t"),
    *("$$", "$$ W $$", "```\n", "``` W W", "---", "===", "|", "|W|W|\n|-|-:|\n|", "W|W\n-|-\n"),
    *("[^n]\n\n[^n]: ", "[r]\n\n[r]: https://example.org\n", "[W]: ", "- |W|\n  |-|\n  |"),
]
REFERENCES = [
    *("[cifra:", "[cuadro:", "[Gráfico:", "[sección:", "[autor:", "[@", "[véase @", "]", "]"),
    *("m", "m,,male,ex,", "m,,both,level,", "m/", "m/male", "brass-1971", "0", ",", "|", ";", "@"),
]


@st.composite
def texts(draw):
    line = st.tuples(st.sampled_from(LINES), st.lists(st.sampled_from(INLINE), max_size=4))
    lines = draw(st.lists(line, min_size=1, max_size=6))
    first, *rest = "\n".join(start + "".join(parts) for start, parts in lines).split("W")
    return first + "".join(f"voz{number}z{part}" for number, part in enumerate(rest))


@pytest.fixture(scope="module")
def outcome(tmp_path_factory):
    folder = Folder.write(tmp_path_factory.mktemp("texts") / "estudio", STUDY)
    (folder.path / "t.md").write_text("Texto.")
    return folder.estimate()._outcome


@pytest.fixture(scope="module")
def read(outcome):
    context = Context(outcome, make_outline(outcome.plan))
    describe_all(context)

    def pieces(text):
        mistakes = Mistakes()
        tree = parse(DataFile("t.md", text.encode()), mistakes)
        found = Blocks(tree, "t.md", Links(context), mistakes, {}, Volume()).pieces()
        mistakes.raise_any()
        return found

    return pieces


def lost(text, printed):
    """One word after a fence names a language, and a link defined as `#` is a comment."""
    text = re.sub(r"\[voz\d+z\]:\s*(#|<>)(\s+[(\"].*)?\s*?$", "", text, flags=re.MULTILINE)
    text = re.sub(r"(?m)(```|~~~) *\S+ *$", "", text)
    printed = html.unescape(re.sub(r"</?(i|span)\b[^>]*>", "", printed))
    return [word for word in re.findall(r"voz\d+z", text) if word not in printed]


@fuzz(150)
@given(texts())
@example("[voz0z]: #")
def test_no_word_is_lost_in_reading(read, text):
    with only_our_errors():
        assert not lost(text, repr(read(text)))


@fuzz(4)
@given(texts())
def test_no_word_is_lost_on_the_way_to_the_page(outcome, text):
    study = replace(outcome.plan.study, files={"t.md": DataFile("t.md", text.encode())})
    with only_our_errors():
        document = compose(replace(outcome, plan=replace(outcome.plan, study=study)))
        page = render_html(document, {}, lambda step: None, SpareCore(wanted=False))
        assert not lost(text, page.html)


@fuzz(80)
@given(st.lists(st.sampled_from(REFERENCES) | st.sampled_from(ODD_TEXTS), max_size=6))
def test_any_reference_is_written_or_refused(read, parts):
    for opening in REFERENCES[:7]:
        with only_our_errors():
            assert read(f"Antes {opening}{''.join(parts)}] después.")[0].html.endswith("después.")
