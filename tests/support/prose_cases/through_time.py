from support import through_time
from support.prose_cases import Case
from support.registers import register_tables
from support.studies import groups
from support.synthetic import Mortality, survivors_table
from support.through_time import COUNTED, TREND, by_year, census, people, register

YEARS = range(2012, 2020)
RATES = f'{TREND}rates = "r"\n'
BALANCE = '[estimate.c]\nmethod = "growth-balance"\npopulation = "p0"\ndeaths = "d0"\n'


def rates(years, shock=(), fall=0.02, **keys):
    def of(label, sex):
        year = int(str(label)[:4])
        pace = fall(year) if callable(fall) else fall
        return through_time.rates(year, sex, pace) * (1.3 if year in shock else 1)

    return {"r": by_year(years, of, **keys)}


def cases():
    yield Case(
        "a crisis that passes",
        f"{COUNTED}shock = [2017, 2018]",
        register(YEARS, {2017: 1.1, 2018: [*[1] * 13, *[1.6] * 4, 1.2, 1.2]}),
        report='headline = "t:2019"',
        says=[
            "sigue la mortalidad de País sintético",
            "al nacer aumentó",
            "El registro de 2017 y 2018 cuenta",
            "el mayor exceso de ambos sexos es el de 60 a 79 años",
            "que se suponen completas",
            "en 2018 la esperanza de vida al nacer habría sido mayor en",
            "en cada año de la crisis",
            "no se distinguen de las esperadas",
            "sin contar 2017 y 2018",
        ],
        never=["labor previa", "no permiten afirmar", "fechas escogidas"],
    )
    yield Case(
        "pooled censuses under a headline",
        f'{TREND}deaths = "d"\ncensuses = ["a", "b"]\npool = 3\n'
        'shock = [2017, 2018]\nexpected = "mean"\n'
        'completeness = 0.9\ncorrect_from = 0\nclosing = "kannisto"\ntrend_years = [2012, 2016]\n'
        '[estimate.u]\nlike = "t"\npool = 1\nprint_years = []\nannex = true\nsexes = ["female"]',
        {
            "d": register(YEARS, {2018: 1.3, 2019: 1.2}, fall=0)["d"],
            "a": census(2012),
            "b": census(2019),
        },
        {"a": "date = 2012.5", "b": "date = 2019.5"},
        'headline = "t:2018"',
        says=[
            "cada tabla reúne tres años",
            "no varió",
            "Con solo dos fechas",
            "en 2018, pero no en 2017",
            "siguen claramente por encima",
            "La tabla de 2018 está afectada por la crisis",
            "se obtiene de los censos como en",
        ],
        never=["cifras ya elaboradas"],
    )
    yield Case(
        "no crisis after all",
        f'{COUNTED}shock = [2018]\ncompleteness = "c"\nmax_completeness = 0.95\nbirths = "b"\n'
        "births_completeness = 0.9\ninfant_separation = 0.1\n"
        "trend_years = { from = 2012, to = 2017 }\n"
        "annex = true\nprint_years = [2012, 2019]",
        register(
            range(2012, 2020),
            {2018: 0.95, 2019: 0.8},
            fall={"hombres": 0, "mujeres": -0.03},
            size=0.3,
        )
        | {
            "c": "anio,hombres,mujeres\n2012,0.9,0.9\n2019,0.9,0.92\n",
            "b": "anio,nacimientos\n"
            + "".join(f"{x},{1.9 * people(x, 0.3)[0]:.0f}\n" for x in YEARS),
        },
        says=[
            "menos de las esperadas",
            "habría sido menor",
            "No hay un exceso que supere",
            "disminuyó",
            "Con todo, en los hombres, las oscilaciones",
            "claramente por debajo",
            "se interpola entre las fechas",
        ],
        never=["el mayor exceso", "Está calculada con la población", "Si el registro mejoró"],
    )
    yield Case(
        "a pool beside its single years",
        f'{COUNTED}shock = [2016]\nprint_years = []\n[estimate.u]\nlike = "t"\npool = 3',
        register(range(2012, 2017), {2016: 1.3}),
        says=[
            "para cada año de 2013-2015",
            "más de las esperadas (un 30,0 por ciento)",
            "la crisis de 2016 es el que se midió en el capítulo 1",
        ],
        never=["2.3 El ritmo", "2.4 La crisis"],
    )
    stable = register_tables(registered=0.8)
    yield Case(
        "nothing changes",
        f'{BALANCE}{COUNTED}shock = [2016]\ncompleteness = {{ male = "c", female = 1.0 }}',
        register(range(2012, 2017), fall=0) | {"p0": stable["p"], "d0": stable["d"]},
        says=[
            "tantas defunciones como se esperaban",
            "al nacer no varió.",
            "habría sido la misma",
            "igual que en 2012",
            "en ambas fechas",
            "La de los hombres se estimó",
            "No se examina ningún año posterior",
        ],
    )
    yield Case(
        "chance hides the trend",
        COUNTED,
        register(range(2012, 2016), size=0.02, fall=0, seed=1),
        says=["Con todo, las oscilaciones de la serie no permiten"],
    )
    periods = [f"{year}-{year + 5}" for year in range(1965, 2020, 5)]
    yield Case(
        "periods of one sex",
        f"{RATES}shock = [2007]\nbaseline = {{ from = 1970, to = 1995 }}\n"
        'adult_rule = "midpoint"\ninfant_rule = "coale-demeny"',
        rates(
            periods, [2005], lambda year: 0.0004 * (2010 - year), sexes=["mujeres"], head="periodo"
        ),
        says=[
            "para cada período de 1965-2020",
            "al nacer de las mujeres",
            "Si se parte la serie en dos",
            "La ganancia anual fue menor",
            "Sin el número de defunciones",
            "Lo esperado para 2005-2010 es poco seguro",
        ],
        never=["los hombres", "defunciones registradas", "error estándar de 0"],
    )
    yield Case(
        "a quickening",
        RATES,
        rates(
            range(1950, 2030, 10), fall=lambda year: 0.01 + 0.03 * (year > 2010), sexes=["hombres"]
        ),
        says=["La ganancia anual fue mayor en 1990-2020 que en 1950-1980"],
    )
    few = register(range(2012, 2017), size=0.02, sexes=["hombres"])
    *others, last = few["d"].rstrip().split(",")
    yield Case(
        "one death more",
        f"{COUNTED}shock = [2016]",
        few | {"d": ",".join([*others, f"{float(last) + 1:.6f}"])},
        says=["cuenta entre los hombres 1 defunción más", "el mayor exceso es el de 80 años y más"],
    )
    yield Case(
        "a long plateau",
        f'{RATES}shock = [2000]\nexpected = "mean"',
        {"r": by_year(range(1991, 2021), lambda _year, _sex: through_time.rates(2010, "hombres"))},
        report='headline = "t:2020"',
        says=[
            "media geométrica",
            "tasas ya elaboradas",
            "fechas escogidas",
            "El ritmo es el mismo",
            "no aventajan a los hombres",
        ],
    )
    yield Case(
        "one pool",
        f"{COUNTED}pool = 3",
        register(range(2012, 2015), sexes=["ambos_sexos"], ages=["0", "1-4", *groups(5, 55)]),
        never=["60 años", "igual que en"],
    )
    tables = "".join(f'[estimate.{x}]\nmethod = "life-table"\nsurvival = "{x}x"\n' for x in "ab")
    yield Case(
        "tables of the study",
        f'{tables}{TREND}life_tables = [{{ life_table = "a", period = 1971 }},'
        ' { life_table = "b", period = { from = 1980, to = 1990 } }]\n'
        '[estimate.c]\nmethod = "year-table"\nseries = "t"\nyear = 1971',
        {
            "ax": survivors_table(),
            "bx": survivors_table(male=Mortality(-0.4), female=Mortality(-0.6)),
        },
        says=[
            "las tablas de mortalidad de 1971 y 1980-1990",
            "La serie reúne dos tablas",
            "mortalidad masculina, 1980-1990",
            "se amplía",
        ],
    )
