"""Trends set against projections that miss them by a known amount."""

from support.outside import series
from support.projected import (
    TREND,
    comparison,
    official_e0,
    official_tables,
    old_rates,
    own_projection,
)
from support.prose_cases import Case
from support.through_time import register

YEARS = range(2016, 2021)


def case(name, options, tables, shock=True, more="", **rest):
    estimates = TREND + "shock = 2020\n" * shock + more + comparison(options)
    tables = register(YEARS, {2020: 1.3} if shock else None) | tables
    return Case(name, estimates, tables, edits=[("2000-2010", "2016-2020")], **rest)


def cases():
    yield case(
        "an-optimistic-projection-with-its-tables",
        'trend = "t"\nofficial = "q"\nearlier = "r"',
        {"q": official_tables(range(2017, 2031), 0.3), "r": series((1980, 1990, 2000))},
        keys={"q": 'title = "Proyección oficial"'},
        report='country = "CRI"',
        says=[
            "De 2017 a 2019, sin contar la crisis",
            "Según esa medida, la proyección resultó optimista",
            "es el de las edades de 15 a 44 años",
            "Para Costa Rica en 2020",
            "de este estudio para 2019",
            "País sintético: esperanza de vida por edad",
            "cálculo con las tasas de Naciones Unidas (2024)",
        ],
        never=["pesimista", "No se dibujan"],
    )
    yield case(
        "a-year-of-crisis",
        'life_table = "t:2020"\nofficial = "q"\nagainst.r = { quoted = "r", last_estimate = 2018 }',
        {"q": official_e0([2020, 2021], -6), "r": official_e0(range(2010, 2021), 0.1, -2)},
        says=["Esa tabla es de un tiempo de crisis", "resultó pesimista", "no se apartó por igual"],
    )
    yield case(
        "only-the-crisis-was-projected",
        'life_table = "t:2018"\nofficial = "q"',
        {"q": official_e0([2020, 2025])},
        says=["Solo coincide con tiempos de crisis", "Para 2025, la proyección de referencia da"],
        never=["pone los resultados"],
    )
    yield case(
        "our-own-projection-of-earlier-years",
        'trend = "t"\nprojection = "j"',
        {"old": old_rates(range(2006, 2016))},
        shock=False,
        more=own_projection(to=2022),
        says=["su intervalo del 95 por ciento va de", "contiene 10 de 10", "dentro de su"],
        never=["optimista", "pesimista", "otras fuentes"],
    )
    yield case(
        "misses-that-cancel-and-many-sources",
        'trend = "t"\nofficial = "q"\nquoted = "r"',
        {
            "q": official_e0([2016, 2017], 1) + official_e0([2019, 2020], -1).partition("\n")[2],
            "r": "edad,estimacion,hombres\n" + "".join(f"0,Tabla {x},6{x}\n" for x in range(10)),
        },
        shock=False,
        says=["Hay diferencias de los dos signos", "abarca otras nueve estimaciones", "interpolan"],
    )
    yield case(
        "a-projection-that-begins-after-the-year",
        'life_table = "t:2016"\nofficial = "q"',
        {"q": official_e0([2018, 2019], -2)},
        says=["De 2018 a 2019, la esperanza de vida al nacer estimada es, en promedio"],
        never=["sin contar la crisis"],
    )
    yield case(
        "a-projected-table-against-the-official-one",
        'life_table = "j:2022"\nofficial = "q"',
        {"old": old_rates(range(2006, 2016)), "q": official_e0(range(2020, 2025), 2)},
        more=own_projection(to=2022),
        says=["de la tabla proyectada para 2022 es menor en"],
        never=["optimista"],
    )
    yield case(
        "only-the-country",
        'trend = "t"',
        {},
        shock=False,
        report='country = "CHL"',
        says=["Para Chile en 2020", "Las de 2020 recogen la pandemia"],
    )
    yield case(
        "a-series-of-other-years",
        'trend = "t"\nquoted = "q"',
        {"q": series(range(2000, 2005))},
        shock=False,
        says=["solo se dibujan"],
        never=["proyectadas"],
    )
