"""Tables by year or period, in the layouts that offices use."""

import pytest

from reporter.errors import InputError
from reporter.study.decoding import DataFile
from reporter.study.inspection import tidy_csv
from reporter.study.reading import Reader
from reporter.study.schema import DataEntry
from reporter.study.tables.over_time import (
    YearlyBirths,
    YearlyCompleteness,
    YearlyDeaths,
    YearlyRates,
)
from support import through_time

AGES = ("0", "1-4", "5-9", "10+")
YEARS = (2018, 2019, 2020)
SEXES = ("hombres", "mujeres")


def count(year, age, sex):
    return 100 * (year - 2017) + 11 * AGES.index(age) + SEXES.index(sex)


def pair(year, age, times=1):
    return ",".join(str(times * count(year, age, sex)) for sex in SEXES)


def lines(head, rows):
    return "\n".join([head, *rows]) + "\n"


def down(head="anio", label=str, years=YEARS):
    rows = (f"{label(y)},{x},{pair(y, x)}" for y in years for x in AGES)
    return lines(f"{head},edad,hombres,mujeres", rows)


def reader(text, **keys):
    return Reader(DataFile("t.csv", text.encode()), DataEntry(file="t.csv", **keys))


def total(age):
    return ",".join(str(sum(count(y, age, sex) for y in YEARS)) for sex in SEXES)


LATE = lines(
    "año de ocurrencia,año de registro,edad,hombres,mujeres",
    (
        f"{y},{y + delay},{x},{figures}"
        for y in YEARS
        for x in AGES
        for delay, figures in enumerate([",".join(str(count(y, x, s) - 2) for s in SEXES), "2,2"])
    ),
)
LAYOUTS = {
    "down": (down(), {}),
    "year": (down("Year", years=YEARS[::-1]), {}),
    "worded": (down("Período", "Año {}".format), {}),
    "with a total": (down() + "".join(f"Total,{x},{total(x)}\n" for x in AGES), {}),
    "across": (
        lines(
            ",2018,,2019,,2020,,Total,\nedad" + ",hombres,mujeres" * 4,
            (f"{x},{','.join(pair(y, x) for y in YEARS)},{total(x)}" for x in AGES),
        ),
        {},
    ),
    "ages across": (
        lines(
            "año,sexo," + ",".join(AGES),
            (
                f"{y},{s},{','.join(str(count(y, x, s)) for x in AGES)}"
                for y in YEARS
                for s in SEXES
            ),
        ),
        {},
    ),
    "panels": (
        "\n".join(
            lines(f"Año {y}\nedad,hombres,mujeres", (f"{x},{pair(y, x)}" for x in AGES))
            for y in YEARS
        ),
        {},
    ),
    "coded": (
        lines(
            "anio,sexo,edad,defunciones",
            (
                f"{y},{n + 1},{x},{count(y, x, s)}"
                for y in YEARS
                for x in AGES
                for n, s in enumerate(SEXES)
            ),
        ),
        {"codes": {"sexo": {"1": "hombres", "2": "mujeres"}}},
    ),
    "areas": (
        lines(
            "zona,anio,edad,hombres,mujeres",
            (
                f"{z},{y},{x},{pair(y, x, n)}"
                for z, n in (("Sur", 5), ("Norte", 1))
                for y in YEARS
                for x in AGES
            ),
        ),
        {"where": {"zona": "Norte"}},
    ),
    "some years": (down(years=(*YEARS, 2021)), {"where": {"anio": list(YEARS)}}),
    "late registration": (LATE, {"sum_over": "año de registro"}),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_deaths_and_so_does_its_tidy_file(layout):
    text, keys = LAYOUTS[layout]
    first = reader(text, **keys)
    for table in (
        YearlyDeaths.read(first),
        YearlyDeaths.read(reader(tidy_csv(first.everything_read()))),
    ):
        assert [(x.start, x.end, x.label) for x in table.spans] == [
            (y, y + 1, str(y)) for y in YEARS
        ]
        assert [[list(x) for x in own.values()] for own in table.by_span.values()] == [
            [[count(y, x, sex) for x in AGES] for sex in SEXES] for y in YEARS
        ]


@pytest.mark.parametrize(
    ("labels", "offset", "ends"),
    [
        (("2010-2015", "2015-2020"), 0, [(2010, 2015), (2015, 2020)]),
        (("2010-2015", "2015-2020"), 0.5, [(2010.5, 2015.5), (2015.5, 2020.5)]),
        (("2010-2014", "2015-2019"), 0, [(2010, 2015), (2015, 2020)]),
        (("2010-2014", "2015"), 0, [(2010, 2015), (2015, 2016)]),
        (("1890-1895", "1900-1905"), 0, [(1890, 1895), (1900, 1905)]),
    ],
)
def test_periods_become_spans(labels, offset, ends):
    text = through_time.by_year(
        labels, lambda _x, sex: through_time.rates(2010, sex), head="periodo"
    )
    table = YearlyRates.read(reader(text, period_offset=offset))
    assert [(x.start, x.end) for x in table.spans] == ends


def test_rates_by_period_read_back_from_their_tidy_file():
    labels = ("2010-2015", "2015-2020")
    first = reader(through_time.by_year(labels, lambda _x, sex: through_time.rates(2010, sex)))
    table = YearlyRates.read(first)
    assert YearlyRates.read(reader(tidy_csv(first.everything_read()))).spans == table.spans


@pytest.mark.parametrize(
    "text",
    [
        "anio,hombres,mujeres\n2010,0.8,0.7\n2020,0.9,0.95\n",
        "sexo,2010,2020\nhombres,0.8,0.9\nmujeres,0.7,0.95\n",
        "periodo;Cobertura hombres;Cobertura mujeres\n2010-2015;0,8;0,7\n2015-2020;0,9;0,95\n",
    ],
)
def test_a_table_with_no_ages_has_a_figure_for_each_span(text):
    table = YearlyCompleteness.read(reader(text))
    assert [list(table.of(sex).values()) for sex in table.sexes] == [[0.8, 0.9], [0.7, 0.95]]


@pytest.mark.parametrize(
    "text",
    [
        "anio,nacimientos\n2010,300\n2011,340\n",
        "anio,edad,nacimientos\n2010,15-29,100\n2010,30-49,200\n2011,15-29,120\n2011,30-49,220\n",
    ],
)
def test_births_are_added_over_the_ages_of_mothers(text):
    table = YearlyBirths.read(reader(text))
    assert [table.at(span).by_sex for span in table.spans] == [{"both": 300}, {"both": 340}]


def test_those_left_out_are_told_once_for_all_the_years():
    own = reader(down() + "".join(f"{y},Ignorada,4,0\n" for y in YEARS) + "Ignorado,0,1,1\n")
    YearlyDeaths.read(own)
    notes = list(map(str, own.notes))
    assert [x for x in notes if "unknown age" in x] == [
        'In "hombres", 12 of unknown age were left out.'
    ]
    assert 'Those of unknown year were left out: "Ignorado".' in notes


def test_ages_with_no_row_in_some_years_may_be_zero():
    text = down().replace(f"2019,5-9,{pair(2019, '5-9')}\n", "")
    table = YearlyDeaths.read(reader(text, absent="zero"))
    assert list(table.by_span[table.spans[1]]["male"]) == [200, 211, 0, 233]


@pytest.mark.parametrize(
    ("text", "keys", "said"),
    [
        (LATE, {}, 'sum_over = \\["año de registro"\\]'),
        (down(label=lambda y: f"{y}-{y + 4}"), {}, "cover some of the same time"),
        (down().replace("2018", "antes"), {}, '"antes" is not a year or a period'),
        ("edad,2010-2014,2015\n0,5,1\n1+,9,2\n", {}, "others of periods"),
        (down(), {"period_offset": 0.5}, "the table has single years"),
        (down(), {"sum_over": "anio"}, "the table has no years"),
        (down().replace("2020,10+", "2020,10-14,1,1\n2020,15+"), {}, "2020 does not have the same"),
    ],
)
def test_what_is_unclear_is_refused(text, keys, said):
    with pytest.raises(InputError, match=said):
        YearlyDeaths.read(reader(text, **keys))
