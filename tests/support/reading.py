"""Read a built report back, as a reader would."""

import html
import re
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter

import pdfplumber
from pdfminer.layout import LTChar, LTContainer, LTLine, LTRect
from pdfplumber.utils import chars_to_textmap

import reporter
from reporter.study.memory import Memory

PROSE_FAULTS = (
    r" [,.;:)»]",
    r"[(«] ",
    r",[,.;]|;[,.;]|\.\.(?!\.)",
    r"\b(nan|inf|None|True|False|Markup)\b",
    r"\b(de el|a el|de de|en en|y y|la la|el el)\b",
    r"(?<![\d,])1 años\b|\bun años\b",
    r"[${}]|<number",
    r"[a-zó]\. [a-z]{3}",
)


def plain(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", "", markup)).split())


def paragraphs(page):
    """Return the HTML of each paragraph of prose."""
    return re.findall(r'<p class="(?:text|item)">(.*?)</p>', page, re.DOTALL)


def prose(page):
    """Return the running text, with each footnote in square brackets."""
    footnote = r'<span class="footnote">((?:<span.*?</span>|.)*?)</span>'
    return "\n".join(plain(re.sub(footnote, r" [\1]", text)) for text in paragraphs(page))


def prose_faults(page):
    text = prose(page)
    found = (match for fault in PROSE_FAULTS for match in re.finditer(fault, text))
    faults = [text[max(0, match.start() - 30) : match.end() + 30] for match in found]
    return faults + [
        line for line in text.split("\n") if line[-1] not in ".:" and line[-2:] != " a"
    ]


def number(text):
    return float(re.sub(r"\s", "", text).replace(",", ".").replace("−", "-"))


@dataclass
class Page:
    number: int
    width: float
    height: float
    chars: list
    lines: list
    shapes: list
    links: list

    @cached_property
    def body(self):
        """The lines between the running head and the page number."""
        return [x for x in self.lines if x["top"] > 70 and x["bottom"] < self.height - 66]

    @cached_property
    def text(self):
        return " ".join(" ".join(line["text"] for line in self.body).split())

    @cached_property
    def bold_lines(self):
        bold = (x for x in self.body if all("Bold" in char["fontname"] for char in x["chars"]))
        return [" ".join(line["text"].split()) for line in bold]


def read_pdf(path):
    with pdfplumber.open(path) as pdf:
        return [_read_page(page) for page in pdf.pages]


def _read_page(page):
    """Take from the layout only what tests look at: `page.chars` works out much more, slowly."""
    chars, shapes, height = [], [], page.height
    for item in _drawn(page.layout):
        box = {"x0": item.x0, "x1": item.x1, "top": height - item.y1, "bottom": height - item.y0}
        if isinstance(item, LTChar):
            box.update(text=item.get_text(), fontname=item.fontname, size=item.size)
            box.update(upright=item.upright, doctop=box["top"])
            chars.append(box)
        elif isinstance(item, LTRect | LTLine):
            shapes.append(box)
    lines = chars_to_textmap(chars, x_tolerance=1.2, y_tolerance=4.5).extract_text_lines()
    lines.sort(key=itemgetter("bottom"))
    links = [annotation["data"] for annotation in page.annots]
    page.close()
    return Page(page.page_number, page.width, height, chars, lines, shapes, links)


def _drawn(container):
    for item in container:
        yield from _drawn(item) if isinstance(item, LTContainer) else (item,)


class Published:
    """A study's outputs, each made when it is first asked for, of the same estimates."""

    def __init__(self, folder, out):
        self._folder, self._out, self._memory = folder, out, Memory(builds=100)

    def remembered(self):
        """Within this, whatever was estimated or drawn for the study is not done again."""
        return self._memory.for_a_build()

    def _build(self, format):
        with self.remembered():
            return reporter.build(self._folder, self._out, format=format)

    @cached_property
    def results(self):
        with self.remembered():
            return reporter.estimate(self._folder)

    @cached_property
    def _html(self):
        return self._build("html")

    @cached_property
    def html(self):
        return self._html.report.read_text(encoding="utf-8")

    @property
    def csv(self):
        return self._html.results_csv

    @cached_property
    def pdf(self):
        return self._build("pdf").report

    @cached_property
    def pages(self):
        return read_pdf(self.pdf)
