"""The `years` of deaths and births, against the calendar years that are added up."""

import pytest

from reporter.errors import InputError
from reporter.study.decoding import DataFile
from reporter.study.reading import Reader
from reporter.study.reading.advice import offered
from reporter.study.reading.wording import Treatment
from reporter.study.schema import DataEntry
from reporter.study.tables import Deaths, LiveBirths

YEARS, AGES = (2019, 2020, 2021), ("0", "1-4", "5-9", "10+")


def table(head="anio", labels=YEARS, ages=AGES):
    rows = (
        f"{x},{age},{300 if x == 'Total' else 100},{270 if x == 'Total' else 90}"
        for x in labels
        for age in ages
    )
    return "\n".join([f"{head},edad,hombres,mujeres", *rows])


BIRTHS = "anio,hombres,mujeres\n2019,510,490\n2020,520,480\n2021,530,495"
ACROSS = "edad,2019,2020,2021\n15-24,50,51,52\n25-49,70,71,73"
LATE = table("ocurrencia,registro", [f"{x},{y}" for x in YEARS for y in (x, x + 1)])


def warnings(kind, text, **keys):
    reader = Reader(DataFile("a.csv", text.encode()), DataEntry(file="a.csv", **keys))
    kind.read(reader)
    return [note.text() for note in reader.notes if isinstance(note, Treatment)]


@pytest.mark.parametrize("years", [{}, {"years": 1}, {"years": 5}])
@pytest.mark.parametrize(
    ("kind", "text", "keys", "count"),
    [
        (Deaths, table(), {"sum_over": "anio"}, 3),
        (Deaths, table(), {"where": {"anio": [2019, 2020]}}, 2),
        (Deaths, table(labels=[*YEARS, "Total"]), {"sum_over": "anio"}, 3),
        (Deaths, LATE, {"sum_over": ["ocurrencia", "registro"]}, 3),
        (LiveBirths, BIRTHS, {"sum_over": "anio"}, 3),
        (LiveBirths, ACROSS, {"where": {"anio": [2020, 2021]}}, 2),
    ],
)
def test_forgotten_or_wrong_years_are_refused_with_the_right_ones(kind, text, keys, count, years):
    with pytest.raises(InputError, match=f"{count} years were added up") as raised:
        warnings(kind, text, **keys, **years)
    (offer,) = offered(raised.value.remedy)
    assert (offer.key, offer.value) == ("years", count)
    assert warnings(kind, text, **keys, years=count) == []


def test_late_registrations_and_part_of_a_year_are_no_contradiction():
    assert warnings(Deaths, LATE, where={"ocurrencia": 2020}, sum_over="registro") == []
    assert warnings(Deaths, table(), sum_over="anio", years=2.5) == []
    assert warnings(Deaths, table(labels=[2020]), years=3) == []


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        (table("anio_registro"), {"sum_over": "anio_registro", "years": 1}),
        (table(), {"where": {"anio": 2020}, "years": 3}),
        (table(), {"area": ["2019", "2020"]}),
        (table(labels=[*YEARS, "Total"]), {}),
    ],
)
def test_years_that_may_be_right_or_that_older_studies_could_give_only_warn(text, keys):
    (warning,) = warnings(Deaths, text, **keys)
    assert "were taken as those of years" in warning
