from support.prose_cases import Case
from support.through_time import COUNTED, register

YEARS = range(2010, 2018)
PROJECTED = '[estimate.q]\nmethod = "mortality-projection"\ntrend = "t"\nto = 2020\n'


def cases():
    yield Case(
        "a year of crisis, and a pool beside it",
        f"{COUNTED}shock = [2017]\nprint_years = []\n"
        '[estimate.u]\nlike = "t"\npool = 3\n'
        '[estimate.y]\nmethod = "year-table"\nseries = "u"\nyear = 2012\n',
        register(YEARS, {2017: 1.3}),
        report='headline = "t:2017"',
        says=[
            "en 2017, se estima en",
            "La mortalidad de 2017 está afectada por una crisis",
            "La mortalidad de 2012 se calcula con las defunciones de 2011 a 2013.",
        ],
    )
    yield Case(
        "a projected year as the headline",
        f'{COUNTED}sexes = ["female"]\nprint_years = []\n{PROJECTED}',
        register(YEARS, seed=2),
        report='headline = "q:2020"\nsummary_grafico = "q:2020/dying"',
        says=["La proyección da para País sintético, en 2020,", "no se ha observado"],
        never=["se estima en"],
    )
