"""What holds for a life table of any method."""

import tempfile
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import reporter
from support.inquiry import Inquiry
from support.invariants import check_life_tables
from support.studies import SHIPPED, Folder
from support.synthetic import census_table


@pytest.mark.parametrize("folder", SHIPPED, ids=lambda folder: folder.name)
def test_every_shipped_life_table_keeps_its_invariants(published, folder):
    assert check_life_tables(published(folder).results) > 0


CHAINS = {
    "life-table": 'method = "life-table"\nsurvival = "m"',
    "complete-life-table": 'method = "complete-life-table"\nlife_table = "m"',
    "logit-linking": 'method = "logit-linking"\nchild = "m"\nadult = "a"\n'
    'standard = "west-{other}"',
    "mortara": 'method = "mortara"\nobserved = "s"\nchildhood = "m"\nlevel = {other}',
    "definitive-pattern": 'method = "definitive-pattern"\npattern = "p"',
}
INPUTS = """[estimate]
m = {{ method = "model-table", family = "{family}", level = {level} }}
a = {{ method = "orphanhood", mothers = "mothers", mean_age = 27 }}
s = {{ method = "intercensal-survival", first = "c1", second = "c2", childhood = "m" }}
x = {{ method = "two-entry-models", published = "mexico-partida" }}
p = {{ method = "model-pattern", models = "x", entry_values = [{young}, 0.5] }}
[estimate.t]
"""
TABLES = {"mothers": Inquiry().orphanhood("female"), "c1": census_table(), "c2": census_table(10)}


@given(
    st.sampled_from(list(CHAINS)),
    st.sampled_from(["west", "north", "east", "south"]),
    st.floats(1, 25),
    st.integers(1, 25),
    st.floats(0.02, 0.3),
)
def test_a_table_of_any_method_keeps_its_invariants(method, family, level, other, young):
    text = (INPUTS + CHAINS[method]).format(family=family, level=level, other=other, young=young)
    with tempfile.TemporaryDirectory() as parent:
        try:
            assert check_life_tables(Folder.write(Path(parent, "s"), text, **TABLES).estimate()) > 3
        except reporter.InputError as error:
            assert "impossible calculation" not in str(error)
