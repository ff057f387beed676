"""What an editor would strike from a shipped report."""

import re
from collections import Counter

import pytest

from support.reading import plain, prose
from support.studies import SHIPPED

pytestmark = pytest.mark.parametrize("folder", SHIPPED, ids=lambda folder: folder.name)


def between(page, first, last):
    return prose(page[page.index(f'id="{first}"') : page.index(f'id="{last}"')])


def test_the_conclusions_repeat_no_finding_of_the_resumen(folder, published):
    page = published(folder).html
    conclusions = between(page, "conclusiones", "s-A")
    sentences = re.split(r"(?<=\.)\s", between(page, "resumen", "indice"))
    findings = [re.sub(r"( \([^()]*\))?\.$", "", x) for x in sentences if re.search(r"\d", x)]
    assert findings
    assert [x for x in findings if x in conclusions] == []


def test_the_resumen_names_no_table_by_its_letter(folder, published):
    assert not re.search(r"tabla \([a-z]\)", between(published(folder).html, "resumen", "indice"))


def test_the_indice_lists_no_two_exhibits_alike(folder, published):
    lists = published(folder).html.partition('id="indice-de-cuadros"')[2].partition("</nav>")[0]
    for own in lists.split(">Gráficos<"):
        titles = Counter(map(plain, re.findall(r"<a href[^>]*>(.*?)</a>", own)))
        assert titles
        assert [title for title, times in titles.items() if times > 1] == []
