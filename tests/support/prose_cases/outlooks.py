from support.projected import comparison, official_e0, official_tables, old_rates, own_projection
from support.prose_cases import Case
from support.through_time import TREND, by_year, rates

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
