"""The separation factor from wide groups, against that of the same deaths in narrow ones."""

import csv

import pytest

from reporter.study.tables import InfantDeaths
from support.tables import FORMS, reader

ESTIMATE = '[estimate.f]\nmethod = "infant-separation"\ndeaths = "d"\n'
NARROW = (FORMS.parents[2] / "inputs/panama-1976/data/defunciones_infantiles.csv").read_text()
GROUPINGS = [
    {"0 a 6 días": 7, "7 a 27 días": 3, "28 días a 11 meses": 11},
    {"Menos de 28 días": 10, "1 a 11 meses": 11},
    {"0 días": 1, "1 a 6 días": 6, "7 a 27 días": 3, "1 a 5 meses": 5, "6 a 11 meses": 6},
]


def regrouped(sizes):
    deaths = (sum(map(int, row[2:])) for row in csv.reader(NARROW.splitlines()[1:]))
    rows = (f"{label},{sum(next(deaths) for _ in range(n))}\n" for label, n in sizes.items())
    return "edad,defunciones\n" + "".join(rows)


@pytest.mark.parametrize("sizes", GROUPINGS)
def test_wide_groups_overstate_the_factor_of_narrow_ones(study, sizes):
    narrow, wide = (
        study(ESTIMATE, d=text).estimate().value("f", "infant_separation")
        for text in (NARROW, regrouped(sizes))
    )
    assert narrow < wide < 1.25 * narrow


def test_deaths_are_put_at_the_middle_of_wide_groups_with_a_warning(study):
    folder = study(ESTIMATE, d="edad,defunciones\n0-6 días,5\n7-27 días,2\n28-364 días,3\n")
    results = folder.estimate()
    days = (5 * 3.5 + 2 * 17.5 + 3 * 196.5) / 10
    assert results.value("f", "infant_separation") == pytest.approx(days / 365)
    assert "probably too high" in " ".join(map(str, results.warnings()))


def test_a_wide_group_is_in_months_only_if_it_begins_and_ends_with_one():
    table = InfantDeaths.read(reader(regrouped(GROUPINGS[2])))
    assert list(zip(table.completed, table.widths, table.units, strict=True)) == [
        (0, 1, "dia"),
        (1, 6, "dia"),
        (7, 21, "dia"),
        (1, 5, "mes"),
        (6, 6, "mes"),
    ]
