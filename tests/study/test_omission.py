"""A table of omission, as shares or as percentages."""

import pytest

from reporter.errors import InputError
from reporter.study.decoding import DataFile
from reporter.study.reading import Reader
from reporter.study.tables.omission import Omission


def read(head, *figures):
    rows = (f"{age};{x}" for age, x in zip(("0-4", "5-64", "65+"), figures, strict=True))
    return Omission.read(Reader(DataFile("a.csv", "\n".join([head, *rows]).encode())))


@pytest.mark.parametrize(
    ("head", "figures"),
    [
        ("edad;omisión", ("10%", "2,5 %", "-0.4%")),
        ("edad;omisión (%)", ("10%", "2.5%", "-0.4%")),
        ("edad;omisión (%)", ("10", "2,5", "-0,4")),
        ("edad;Porcentaje de omisión", ("10", "2.5", "-0.4")),
        ("edad;tasa de omisión", ("0.1", "0.025", "-0.004")),
        ("Omisión censal, en porcentaje\nedad;total", ("10", "2.5", "-0.4")),
    ],
)
def test_percentages_are_read_as_shares(head, figures):
    assert read(head, *figures).by_sex["both"] == pytest.approx([0.1, 0.025, -0.004])


@pytest.mark.parametrize(
    "head", ["edad;hombres (%);mujeres (%)", ";Omisión (%);Omisión (%)\nedad;Hombres;Mujeres"]
)
def test_percentages_by_sex(head):
    table = read(head, "10;8", "3;0.2", "1;0")
    assert table.by_sex["male"] == pytest.approx([0.1, 0.03, 0.01])
    assert table.by_sex["female"] == pytest.approx([0.08, 0.002, 0])


@pytest.mark.parametrize(
    ("head", "figures", "told"),
    [
        ("edad;omisión (%)", ("0.1", "0.025", "0"), "they may be shares"),
        ("edad;tasa de omisión", ("10", "2.5", "1"), "0.03 for 3 per cent"),
        ("edad;cobertura (%)", ("90", "97.5", "99"), "0.9 is not an omission"),
    ],
)
def test_a_scale_in_doubt_is_refused(head, figures, told):
    with pytest.raises(InputError, match=told):
        read(head, *figures)
