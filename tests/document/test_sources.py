"""Titles and source lines name only what is behind an exhibit."""

import re

from support.registers import register_tables
from support.studies import Folder

OPENED = (
    '[estimate.t]\nmethod = "registered-deaths"\npopulation = "p"\ndeaths = "d"\n'
    '[estimate.c]\nmethod = "complete-life-table"\nlife_table = "t"\n'
)


def test_a_cuadro_of_one_sex_cites_the_cuadro_of_that_sex(tmp_path):
    html = Folder.write(tmp_path / "s", OPENED, **register_tables()).html()

    def cited(sex):
        source = re.search(rf'id="s-2-{sex}".*?Fuente: (.*?)</p>', html, re.DOTALL)[1]
        return re.findall(r'href="#s-1-(\w+)"', source)

    assert [cited("male"), cited("female")] == [["male"], ["female"]]
    assert cited("both") == ["male", "female", "both"]
