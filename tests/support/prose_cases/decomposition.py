"""Differences between sexes, dates and areas whose ages and causes are known."""

from support.causes import BY_CAUSE, decomposition, hazards, life_table, register
from support.prose_cases import Case

MEN, WOMEN = hazards(2.0, 0.5), hazards(0.7, 0.2, 0.6)


def case(name, first, second, options, labels=("", ""), more="", **rest):
    tables = register(1, **first) | (register(2, **second) if second else {})
    if "causes" not in options:
        tables = {key: text for key, text in tables.items() if key[0] != "c"}
    estimates = "".join(life_table(n, labels[n - 1]) for n in (1, 2)[: 1 + bool(second)])
    return Case(name, estimates + decomposition(options) + more, tables, **rest)


def split(causes, name, count):
    """Divide one cause into several of the same size."""
    rest = {key: force for key, force in causes.items() if key != name}
    return rest | {f"<i>{name}</i> {n}": causes[name] / count for n in range(count)}


def mostly_unspecified(causes):
    rest = {name: force for name, force in causes.items() if name != "crónicas"}
    return rest | {"Otras causas": 0.7 * causes["crónicas"], "tumores": 0.3 * causes["crónicas"]}


def cases():
    yield case(
        "two-dates-and-then-the-sexes",
        {"hombres": MEN, "mujeres": WOMEN},
        {"hombres": hazards(0.8, 3.0, 0.95), "mujeres": hazards(0.6, 0.2, 0.4)},
        f"{BY_CAUSE}\nyears = 10",
        more='[estimate.y]\nmethod = "decomposition"\nfirst = "t1"\nfirst_causes = "c1"\n'
        "symmetric = true\n",
        keys={"d1": "period = 2000", "d2": "period = 2010"},
        says=[
            "Respecto de la tabla de 2000, la esperanza de vida al nacer de la tabla de 2010 es",
            "Por causas, el mayor es el de «violencia»",
            "En sentido contrario actúa sobre todo el aporte de «infecciosas»",
            "ninguna causa va contra el signo",
            "al nacer entre los sexos, por grandes grupos de edad, 2000",
        ],
        never=["discrepan"],
    )
    yield case(
        "two-areas-and-many-causes",
        {"mujeres": split(MEN, "crónicas", 23)},
        {"mujeres": split(hazards(2.0, 0.5, 1.2), "crónicas", 23)},
        f"{BY_CAUSE}\nsymmetric = true\ntemporary_ages = [15, 60]",
        ('label = "Costa"', 'label = "Sierra"'),
        says=["de la tabla «Sierra» es menor en", "en empate con 22 más", "Entre los 15 y los 60"],
        never=["El cambio", "los hombres"],
    )
    yield case(
        "the-largest-cause-is-a-remainder",
        {"hombres": mostly_unspecified(MEN)},
        {"hombres": mostly_unspecified(hazards(1.9, 0.5, 0.5))},
        BY_CAUSE,
        says=[
            "Entre las causas específicas, el mayor es el de «tumores»",
            "Sin contar «Otras causas», el aporte de mayor tamaño",
        ],
        never=["el de «Otras causas»", "aporte de «Otras causas»", "la de «Otras causas»"],
    )
    yield case(
        "no-difference",
        {"hombres": MEN},
        {"hombres": MEN},
        f"{BY_CAUSE}\nages = [0, 1, 5, 70]",
        says=["es igual para los hombres", "Ninguno de esos aportes llega a la centésima"],
        never=["Por ciento", "va contra"],
    )
    yield case(
        "two-causes-tie",
        {"hombres": split(MEN, "crónicas", 2)},
        {"hombres": split(hazards(2.0, 0.5, 1.2), "crónicas", 2)},
        BY_CAUSE,
        says=["(de igual tamaño que el de «<i>crónicas</i> 1»)", "La ganancia queda exagerada"],
    )
    yield case(
        "single-years",
        {"hombres": MEN, "mujeres": WOMEN},
        None,
        "",
        more='[estimate.u]\nmethod = "complete-life-table"\nlife_table = "t1"\n',
        edits=[('first = "t1"', 'first = "u"')],
        says=["en el anexo", "de las mujeres es mayor en 9,5"],
    )
    yield case(
        "ages-that-pull-both-ways",
        {"hombres": MEN},
        {"hombres": hazards(0.5, 1.0)},
        'second = "t2"',
        says=["actúa sobre todo el aporte de las edades de 15 a 44 años"],
        never=["causa"],
    )
