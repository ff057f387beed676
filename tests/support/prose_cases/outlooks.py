from support.projected import comparison, official_e0, official_tables, old_rates, own_projection
from support.projections import COMPONENTS, fertility, population
from support.prose_cases import Case
from support.studies import ROOT
from support.through_time import COUNTED, TREND, by_year, rates, register

OLD = {"old": old_rates(range(2005, 2015))}
BOTH = own_projection(to=2020) + comparison('trend = "j-base"\nprojection = "j"\nofficial = "q"')


def cases():
    yield Case(
        "two projections part among young adults",
        BOTH,
        OLD | {"q": official_tables([2016, 2020], 3)},
        says=[
            "Para 2020, frente a la proyección de referencia",
            "es más optimista que la proyección de referencia",
            "pesa sobre todo el aporte de las edades de 15 a 44 años",
            "y no dice cuál acertará",
        ],
        never=["resultó"],
    )
    yield Case(
        "two projections agree",
        BOTH,
        OLD | {"q": official_e0([2020])},
        says=["no se aparta más de medio año", "su intervalo abarca la cifra"],
        never=["La distancia entre las dos", "reparte entre las edades"],
    )
    yield Case(
        "two projections part in one sex",
        BOTH,
        OLD | {"q": official_e0([2016, 2020], 0, women=3)},
        says=["no se aparta por igual", "deja fuera la cifra de esa fuente para las mujeres"],
    )
    yield Case(
        "two projections draw together",
        BOTH.replace("to = 2020", 'to = 2020\nmodel = "e0-path"\nlabel = "media"')
        + f'{COMPONENTS}mortality = "j"\nto = 2020'.replace("estimate.c", "estimate.p"),
        OLD
        | {
            "q": official_e0([2016], 4) + official_e0([2020], 2).partition("\n")[2],
            "b": population(),
            "f": fertility(),
        },
        {"b": "date = 2010.0"},
        says=["es más pesimista que", "es menor entonces que en 2016", "los años ya observados"],
        never=["su intervalo"],
    )
    yield Case(
        "a bad projection is no rival",
        f'{COUNTED}[estimate.j]\nmethod = "mortality-projection"\ntrend = "t"\nto = 2022\n'
        + 'adjust = "none"\n'
        + comparison('trend = "t"\nprojection = "j"\nofficial = "q"'),
        register(range(2012, 2020), fall=0, size=0.05, seed=3) | {"q": official_e0([2022])},
        says=["Esa proyección no es fiable", "no dice nada en contra de esa fuente"],
        never=["más optimista", "más pesimista"],
    )
    yield Case(
        "a projection that meets no other",
        own_projection(to=2016) + comparison('trend = "j-base"\nprojection = "j"'),
        {
            "old": by_year(
                range(2005, 2015), lambda year, sex: rates(year, sex, -0.02 - year % 2 / 1e3)
            )
        },
        says=["Lo proyectado no se cotejó", "El descenso de la esperanza de vida al nacer"],
    )
    chile = {"r": (ROOT / "inputs/chile-1950-2050/data/tasas.csv").read_text(encoding="utf-8")}
    yield Case(
        "a trend of the UN's own rates",
        f'{TREND}rates = "r"\nprint_years = []\n' + comparison('trend = "t"'),
        chile,
        {"r": "where = { anio = [1950, 1960, 1970] }"},
        'country = "CHL"',
        says=["de modo que no se coteja con ellas", "La serie coincide con las estimaciones"],
        never=["las tasas de las Naciones Unidas dan", "se toma solo la proyección"],
    )
    yield Case(
        "a projection against the UN's",
        own_projection("r", 2040) + comparison('trend = "j-base"\nprojection = "j"'),
        chile,
        {"r": "where = { anio = [1990, 2000, 2010] }"},
        'country = "CHL"',
        says=["se toma solo la proyección", "Para 2040, frente a la proyección de las Naciones"],
    )
    yield Case(
        "a later projection alone",
        f'{TREND}rates = "old"\n' + comparison('trend = "t"\nofficial = "q"'),
        OLD | {"q": official_e0([2020, 2030])},
        says=["Para 2030, la proyección de referencia da"],
    )
    yield Case(
        "rates of future years",
        f'{TREND}rates = "r"',
        {"r": by_year(range(2030, 2070, 10), rates)},
        says=["al nacer aumentaría", "son un supuesto", "entre 2030 y 2060, en cuatro fechas"],
        never=["aumentó", "edad declarada"],
    )
    yield Case(
        "a year that is no headline",
        f'{TREND}rates = "old"\n[estimate.d]\nmethod = "decomposition"\nfirst = "t:2010"',
        OLD,
        says=["contienen la mortalidad por edad de 2010", "es claro en los dos sexos"],
        never=["no construye una tabla", "sin más comentario", "Las tablas del anexo"],
    )
