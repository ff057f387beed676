import numpy as np

from support.inquiry import Inquiry
from support.prose_cases import Case
from support.prose_cases.tables import INFANTS, MEASURED
from support.registers import ABRIDGED, register_tables
from support.studies import groups, table
from support.synthetic import census_table, deaths_table

REGISTERED = '[estimate.t]\nmethod = "registered-deaths"\npopulation = "p"\ndeaths = "d"\n'
BALANCE = '[estimate.c]\nmethod = "growth-balance"\npopulation = "p"\ndeaths = "d"\n'
TWO = '[estimate.c]\nmethod = "death-completeness"\nfirst = "a"\nsecond = "b"\ndeaths = "d"\n'
TRUSSELL = '[estimate.child]\nmethod = "trussell"\nchildren = "children"\n'
DATES = {"a": "date = 2000", "b": "date = 2010", "d": "date = 2005\nyears = 1"}


def censuses(registered):
    tables = {"a": census_table(0, open_age=85), "b": census_table(10, open_age=85)}
    return tables | {"d": deaths_table(5, 85, registered)}


def cases():
    yield Case(
        "complete",
        REGISTERED,
        register_tables(),
        says=["Se calcula de manera directa", "que se suponen completas", "se estima en"],
        never=["indirect", "omisión, y", "provisional", "Reserva:"],
    )
    yield Case(
        "raised",
        f'{BALANCE}{REGISTERED}completeness = "c"\nclosing = "kannisto"',
        register_tables(registered=0.8),
        {"p": "date = 2004", "d": "date = 2005"},
        says=["corregidas por su omisión", "Tras llevar el censo", "pesa, pues, más que el azar"],
    )
    yield Case(
        "lowered",
        f'{BALANCE}line = "least-squares"\nages = {{ from = 15, to = 40 }}\n'
        f'{REGISTERED}completeness = "c"\ninfant_rule = "coale-demeny"',
        register_tables(registered=1.15),
        says=["A falta de fechas", "el ajuste reduce las tasas", "Un valor superior a 100"],
        never=["corregidas por su omisión", "demasiado bajas", "Tras llevar el censo"],
    )
    yield Case(
        "estimate unused",
        f"{BALANCE}{REGISTERED}completeness = {{ male = 0.6, female = 1.05 }}\ncorrect_from = 0\n"
        "infant_separation = { male = 0.2 }",
        register_tables(registered=0.5),
        {"p": "date = 2005", "d": "date = 2005"},
        says=["ajustadas en cada sexo", "resultados que no intervienen", "una cobertura tan baja"],
        never=["corregidas por su omisión", "Tras llevar el censo"],
    )
    yield Case(
        "one sex estimated",
        f'{MEASURED}{BALANCE}{REGISTERED}completeness = {{ male = "c", female = 1.1 }}\n'
        'infant_separation = "f"',
        register_tables(registered=(0.9, 1.1)) | {"infants": INFANTS},
        says=["La de los hombres se estimó", "La de las mujeres la fijó", "Donde pasa de 100"],
    )
    yield Case(
        "mothers' childhood",
        f'{TWO}{TRUSSELL}{REGISTERED}second = "b"\ncompleteness = "c"\nchildhood = "child"',
        censuses(0.7) | {"children": Inquiry().children()},
        DATES | {"children": "date = 2010"},
        edits=[('population = "p"', 'population = "a"')],
        says=["una estimación indirecta para la niñez", "la población (2000 y 2010)"],
    )
    yield Case(
        "births",
        f'{BALANCE}{REGISTERED}births = "b"\ncompleteness = "c"\nmax_completeness = 1',
        register_tables(registered=1.15) | {"b": "hombres,mujeres\n105000,80000\n"},
        says=["no admitir una mayor que 1", "En las mujeres, la población queda más de un 10"],
        never=["corregidas por su omisión", "ajustada por cobertura", "se reparten a razón"],
    )
    yield Case(
        "births corrected",
        f'{REGISTERED}births = "b"\ncompleteness = 0.9\ncorrect_from = 0\n'
        "infant_completeness = { male = 0.8, female = 0.7 }\nbirths_completeness = 0.95",
        register_tables(registered=0.8) | {"b": "nacimientos\n700000\n"},
        {"b": "years = 3"},
        says=["Pasado el primer año, las tasas", "por debajo: omite", "se reparten a razón"],
        never=["En todas las edades, las tasas", "quedan sin corregir"],
    )
    yield Case(
        "capped on one census",
        f'{TWO}{TRUSSELL}{REGISTERED}childhood = "child"\ncompleteness = "c"\n'
        "max_completeness = 0.6",
        censuses(0.9) | {"children": Inquiry().children()},
        DATES | {"children": "date = 2010"},
        edits=[('population = "p"', 'population = "a"')],
        says=["referida a la población de esta tabla, era de", "se limitó a 0,6"],
    )
    migrants = table(groups(0, 85), hombres=[-500] * 18, mujeres=[-400] * 18)
    yield Case(
        "model childhood",
        f'{TWO}migration = "m"\nadopt = "ggb"\nopen_expectancy = 4\n'
        f"ggb_ages = {{ from = 5, to = 65 }}\n"
        f'[estimate.again]\nlike = "c"\n[estimate.model]\nmethod = "model-table"\nlevel = 14\n'
        f'{REGISTERED}completeness = "c"\nchildhood = "model"\nsexes = ["female"]',
        censuses(0.7) | {"m": migrants},
        DATES,
        edits=[('population = "p"', 'population = "a"')],
        says=["una tabla modelo para la niñez", "se refiere aquí a la población de esta tabla"],
        never=["estimación indirecta"],
    )
    yield Case(
        "completeness alone",
        TWO,
        censuses(0.7),
        DATES,
        says=["no presenta una tabla de mortalidad", "Según el método combinado"],
    )
    few = [1, 0, 0, 0, 0, 1, 1, 1, 2, 2, 3, 4, 6, 9, 14, 20, 30, 240, 90]
    people = table(ABRIDGED, hombres=[400] * 19, mujeres=[400] * 19)
    yield Case(
        "small area",
        REGISTERED + 'adult_rule = "midpoint"',
        {"p": people, "d": table(ABRIDGED, hombres=few, mujeres=np.maximum(np.array(few) - 1, 0))},
        says=["tres grupos comparten", "riesgo constante dentro del grupo", "en ninguno"],
        never=["en todas las edades", "sin interrupción"],
    )
    yield Case(
        "two tables",
        f'{TRUSSELL}{REGISTERED}[estimate.u]\nlike = "t"\ncompleteness = 0.7\n'
        '[estimate.chance]\nmethod = "resampling"\ntarget = "t"\ndraws = 40',
        register_tables(registered=0.7) | {"children": Inquiry().children()},
        {"children": "date = 2010"},
        says=["que se obtiene en el capítulo 2 va", "según cada tabla", "de sus propios datos"],
        never=[
            "Si se atiende solo al azar, el intervalo de confianza del 95 por ciento de la "
            "esperanza de vida al nacer va"
        ],
    )
