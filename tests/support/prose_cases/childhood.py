"""Synthetic answers on children, with the trend and the coherence that each case needs."""

from support.inquiry import Inquiry
from support.prose_cases import Case
from support.studies import table

PARITIES = (0.2, 1.47, 3.0, 4.4, 5.3, 5.9, 6.2)
# Near the proportions dead of one unchanging model table.
STEADY = (0.10, 0.13, 0.145, 0.16, 0.172, 0.186, 0.203)
BRASS = '[estimate.c]\nmethod = "child-mortality"\nchildren = "hijos"\n'
TRUSSELL = '[estimate.t]\nmethod = "trussell"\nchildren = "hijos"\n'
DATED = {"hijos": "date = 2010.5"}


def children(dead=STEADY, parities=PARITIES, **women):
    born = [round(10_000 * parity) for parity in parities[: len(dead)]]
    return table(
        [f"{x}-{x + 4}" for x in range(15, 15 + 5 * len(dead), 5)],
        **{x: [count] * len(dead) for x, count in (women or {"mujeres": 10_000}).items()},
        nacidos_vivos=born,
        sobrevivientes=[round(x * (1 - share)) for x, share in zip(born, dead, strict=True)],
    )


def _brass():
    tables = Inquiry().tables()
    yield Case(
        "by-sex",
        BRASS + 'births = "partos"\nshow_levels = [12, 13]\nlevel = "rounded"\n'
        '[estimate.s]\nmethod = "sex-split"\nchild = "c"\nsmoothed = false\n',
        {"hijos": tables["children"], "partos": tables["births"]},
        says=["nivel entero más próximo", "sin suavizar", "y no una medida de esta población"],
        never=["no distinguen", "Hombres\n15-19"],
    )
    yield Case(
        "steady",
        BRASS + "level_grid = [9, 13, 17]\nradix = 1\nfertility_age = 28\n",
        {"hijos": children(STEADY[:4])},
        says=["una concordancia que respalda la estimación", "1 nacimiento al año"],
        never=["Esa edad la fijó", "La edad central de la fecundidad se fijó"],
    )
    yield Case(
        "discordant",
        BRASS + "fertility_age = 28\nlevel = 15\n",
        {"hijos": children((0.1, 0.08, 0.145, 0.22, 0.23))},
        says=["demasiado para confiar", "el analista adoptó el nivel 15", "Esa edad la fijó"],
        never=["sitúan la mortalidad en la niñez"],
    )
    yield Case(
        "middling",
        BRASS + 'multipliers = "sullivan"\n[estimate.d]\nmethod = "child-mortality"\n'
        'children = "hijos"\nlevel_ages = [1]\n',
        {
            "hijos": children(
                (0.1, 0.115, 0.145, 0.175),
                mujeres_declaran_nacidos_vivos=10_000,
                mujeres_declaran_sobrevivientes=10_001,
            )
        },
        says=[
            "solo mediana",
            "un solo grupo de mujeres",
            "la edad de 1 año, que el método mide mal",
        ],
    )
    yield Case(
        "beyond-the-models",
        BRASS + 'level = 24\n[estimate.d]\nmethod = "child-mortality"\nchildren = "hijos"\n'
        'smoothing = "logit"\nstandard = "west-24"\n'
        '[estimate.e]\nmethod = "child-mortality"\nchildren = "hijos"\nsmoothing = "none"\n',
        {"hijos": children((0.002,) * 4)},
        says=[
            "impide juzgar su concordancia",
            "estándar la tabla modelo de nivel 24 de la familia",
        ],
        never=["indican"],
    )
    yield Case(
        "unsmoothed",
        BRASS + 'smoothing = "none"\n',
        {"hijos": children()},
        says=["con igual supervivencia a los dos años"],
    )


def _trussell():
    for name, dead, options, says, never in (
        (
            "falling",
            (0.1, 0.07, 0.1, 0.13, 0.17, 0.2, 0.25),
            "groups = [15, 20]",
            [", baja de", "suelen elevarla"],
            ["sube"],
        ),
        (
            "rising",
            (0.2, 0.2, 0.18, 0.16, 0.15, 0.14, 0.13),
            'unstated_parity = "included"',
            [", sube de", "puede ser aparente", "se cuentan"],
            ["baja de", "no se cuentan"],
        ),
        (
            "level",
            STEADY,
            'groups = [20]\nunstated_parity = "excluded"',
            ["cambia poco", "la estimación del grupo de 20-24 años"],
            ["El promedio", "el promedio"],
        ),
        (
            "too-low",
            (0.002,) * 7,
            "",
            ["no se puede resumir", "no forman una tendencia", "no permite trazar"],
            ["tendencia de la probabilidad"],
        ),
        ("too-low-at-15", (0.002,) * 3, "groups = [15]", ["antes de cumplir un año"], []),
    ):
        tables = {"hijos": children(dead)}
        yield Case(
            f"trussell-{name}", f"{TRUSSELL}{options}\n", tables, DATED, says=says, never=never
        )


def _separation():
    estimate = '[estimate.f]\nmethod = "infant-separation"\ndeaths = "muertes"\n'
    yield Case(
        "early-deaths",
        estimate,
        {
            "muertes": "edad,unidad,defunciones_2001,defunciones_2002\n"
            "0,mes,70,80\n3,mes,20,10\n9,mes,10,10\n"
        },
        says=["como es habitual", "los dos factores anuales"],
    )
    yield Case(
        "wide-groups-of-days",
        estimate,
        {"muertes": "edad,defunciones\n0 a 6 días,50\n7 a 27 días,20\n28 días a 11 meses,30\n"},
        says=["grupos de edad amplios"],
    )
    yield Case(
        "late-deaths",
        estimate,
        {"muertes": "edad,unidad,defunciones\n0,mes,10\n6,mes,30\n9,mes,30\n"},
        says=["es alto"],
        never=["refleja su concentración"],
    )


def cases():
    return [*_brass(), *_trussell(), *_separation()]
