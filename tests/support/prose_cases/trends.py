import numpy as np

from support.projections import (
    COMPONENTS,
    PEOPLE,
    PROJECTION,
    RATES,
    falling,
    fertility,
    migration,
    population,
    walking,
)
from support.prose_cases import Case
from support.synthetic import survivors_table
from support.through_time import COUNTED, register

QUIET = f"{RATES}print_years = []\n"
PATH = f'{PROJECTION}model = "e0-path"\n'
DECADES = {1980: 0.6, 1990: 0.41, 2000: 0.19, 2010: 0, 2019: -0.18}
OLD_FIRST = np.where(np.arange(19) < 9, 1.0, -0.15)


def cases():
    yield Case(
        "a steady fall",
        f"{QUIET}{PROJECTION}to = 2035\nbacktest_from = 2010",
        {"r": walking(DECADES)},
        says=[
            "Las tasas bajan en todas las edades",
            "menos que si se hubiera supuesto que nada cambia",
            "la prueba contiene 4 de 4",
            "demasiado estrechos",
            "fechas escogidas",
        ],
        never=["no es fiable", "pusieron a prueba", "menos de veinte años", "provisional"],
    )
    yield Case(
        "chance alone",
        f"{COUNTED}print_years = []\nshock = [2016]\n{PROJECTION}to = 2030\nstep = 5\n"
        f'adjust = "none"\n{COMPONENTS}mortality = "m"\nto = 2025',
        register(range(2012, 2020), fall=0, size=0.05, seed=3)
        | {"b": population(), "f": fertility()},
        {"b": "date = 2020.0"},
        says=[
            "Esta proyección no es fiable, y no debe usarse",
            "no se distingue del azar",
            "Ni la proyección ni sus intervalos se pusieron a prueba",
            "Este informe es provisional",
            "sin contar 2016",
            "en que se apoya no es fiable",
            "que no incluyen migración",
        ],
        never=["recoge solo una parte"],
    )
    stalled = {2000: 0.3, 2002: 0.24, 2004: 0.181, 2006: 0.12, 2008: 0.125}
    yield Case(
        "progress that stops",
        f"{QUIET}{PROJECTION}to = 2010\nbacktest_from = 2008\ncoherent = true\n"
        'jump_off = "fitted"\nintervals = "simulated"\ndraws = 100\nlabel = "común"',
        {"r": walking(stalled)},
        report='headline = "m:2010"',
        says=[
            "no mejora el supuesto de que nada cambia",
            "habrían fallado la mayoría de las veces",
            "la prueba contiene 0 de 2",
            "Los dos sexos comparten",
            "100 trayectorias",
        ],
        never=["no es fiable"],
    )
    years = range(2012, 2017)
    yield Case(
        "men overtake women",
        f"{COUNTED}print_years = []\nshock = [2016]\n{PROJECTION}to = 2025\nstep = 5\n"
        'exclude = []\nadjust = "deaths"\nprint_years = [2018]\n'
        '[estimate.n]\nlike = "m"\nadjust = "none"',
        register(years, {2016: 1.03}, fall={"hombres": 0.04, "mujeres": -0.01}),
        says=[
            "los hombres vivirían más que las mujeres",
            "El índice no baja en las mujeres",
            "afectado por una crisis",
            "sus fórmulas se exponen en",
        ],
    )
    wandering = {2000: 0, 2001: -0.5, 2002: 0.3, 2003: -0.1}
    yield Case(
        "ages at odds",
        f'{QUIET}{PROJECTION}to = 2008\nadjust = "none"',
        {"r": walking({"hombres": falling(wandering), "mujeres": wandering}, OLD_FIRST)},
        says=[
            "Hay fechas sin intervalo",
            "las edades 40",
            "proyección de las mujeres no es fiable",
        ],
        never=["explica solo"],
    )
    yield Case(
        "ages at odds, in noise",
        f'{QUIET}{PROJECTION}to = 2008\nadjust = "none"',
        {"r": walking(wandering, OLD_FIRST, noise=0.22, seed=2)},
        report='headline = "m:2008"',
        says=["no llega a dar un intervalo"],
    )
    yield Case(
        "no sure trend",
        f'{QUIET}{PROJECTION}to = 2004\nadjust = "none"',
        {"r": walking(wandering, sexes=["hombres"])},
        says=["La tendencia que prolonga no se distingue del azar"],
        never=["no es fiable", "las mujeres"],
    )
    yield Case(
        "a clear fall in noise",
        f'{QUIET}{PROJECTION}to = 2016\nadjust = "none"',
        {"r": walking(falling(range(2008, 2016), 0.03), noise=0.08, sexes=["ambos_sexos"])},
        says=["El modelo explica poco de la variación"],
        never=["no es fiable"],
    )
    yield Case(
        "a projected year drawn again",
        f'{COUNTED}print_years = []\n{PROJECTION}to = 2020\nadjust = "none"\n'
        '[estimate.b]\nmethod = "resampling"\ntarget = "m:2020"\ndraws = 40',
        register(range(2017, 2020), seed=1, sexes=["hombres"]),
        says=["deja fuera la incertidumbre sobre el futuro"],
    )
    yield Case(
        "three paths",
        f"{QUIET}{PATH}to = 2025\nstep = 5\nbacktest_from = 2010\n"
        '[estimate.n]\nlike = "m"\npath = "given"\ne0 = "e"\n'
        '[estimate.o]\nlike = "m"\npath = "logistic"\ne0_upper = 95\n'
        "fit_years = [1990, 2000, 2019]",
        {"r": walking(DECADES), "e": "anio,hombres,mujeres\n2030,78,82\n"},
        says=[
            "no son las propias de esta población",
            "juzga solo el reparto por edad",
            "30 y 95 años",
            "un supuesto, y no un pronóstico",
        ],
        never=["Lee", "Inferior"],
    )
    table = '[estimate.l]\nmethod = "life-table"\nsurvival = "s"\nunder_five = "two-groups"\n'
    periods = ["2000-2005", "2005-2010"]
    yield Case(
        "from one table",
        f'{table}[estimate.m]\nmethod = "mortality-projection"\nlife_table = "l"\nperiod = 1999\n'
        'model = "e0-path"\ngains = "g"\nto = 2010\nstep = 5\n'
        f'{COMPONENTS}mortality = "m"\nto = 2010\nmigration = "i"\ncompare = ["b", "x"]\n'
        '[estimate.d]\nlike = "c"\nmortality = "l"\nmigration_timing = "end"\ncompare = ["y"]\n'
        'label = "mortalidad fija"\nfertility = "h"\nto = 2060',
        {
            "s": survivors_table(),
            "g": "e0,hombres,mujeres\n50,2.5,2.5\n",
            "b": population(),
            "x": population(np.append(PEOPLE[:-1], 9 * PEOPLE[-1])),
            "y": population(
                PEOPLE + np.append([-30_000, 15_000, 15_000], np.zeros(15)), ["mujeres"]
            ),
            "f": fertility(3.5),
            "h": fertility(2.2),
            "i": migration(periods, 0.05),
        },
        {"b": "date = 2000.0", "x": "date = 2001.0", "y": "date = 2000.0"},
        says=[
            "Las ganancias son las que fijó el analista",
            "En 2000, ningún grupo de edad",
            "en el grupo de 85 años y más, que es un",
            "en el grupo de 0-4 años, que es un",
            "es prácticamente igual",
            "tras un máximo hacia",
            "la población de las mujeres que otra fuente",
            "Se mantuvo fija la mortalidad",
            "al final como al comienzo, de 3,50",
        ],
    )
