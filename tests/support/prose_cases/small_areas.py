from support.prose_cases import Case
from support.small_areas import LABELS, TOPALS, WITH_REGION, area_tables, counts
from support.studies import table


def cases():
    people, _deaths = counts(400, seed=1)
    people["mujeres"][9] = 0
    yield Case(
        "village",
        WITH_REGION,
        area_tables(400, seed=1) | {"p": table(LABELS, **people)},
        says=["no forma parte del método publicado", "más de la región que del área", "contiguo"],
        never=["de manera directa", "Reserva:", "supera a la de la región"],
    )
    yield Case(
        "unlike its region",
        f"{WITH_REGION}prior_deaths = 0\nknots = [0]\ncompleteness = 0.95\n"
        "standard_completeness = 0.98",
        area_tables(300_000, {"male": 1.2, "female": 0.75}),
        says=["de los hombres es inferior", "La de las mujeres supera", "el método publicado, sin"],
        never=["defunciones ficticias", "El peso de los datos"],
    )
    yield Case(
        "omission",
        f'{WITH_REGION}prior_deaths = 60\nsexes = ["female"]',
        area_tables(60_000, 0.3),
        says=["puede deberse a los datos", "provisional", "Se fijó en 60"],
        never=["supera a la de la región"],
    )
    yield Case(
        "one sex borrows, aside",
        WITH_REGION + '[estimate.u]\nlike = "t"\npopulation = "rp"\ndeaths = "rd"\n'
        '[estimate.v]\nlike = "t"\nopen_age = 90',
        area_tables(9_200),
        says=["El resultado de las mujeres dice", "de los propios datos"],
    )
    yield Case(
        "total of a series",
        TOPALS + 'sexes = ["both"]\n[series]\ncolumn = "area"',
        {x: y for x, y in area_tables(1_000_000).items() if x in "pd"},
        says=["no hace más que suavizarlos"],
        never=["región mayor", "defunciones ficticias", "de la región"],
    )
