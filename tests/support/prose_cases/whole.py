"""The parts that belong to no method: resumen, introducción, conclusions and annexes."""

from support.inquiry import Inquiry
from support.prose_cases import Case
from support.prose_cases.register import BALANCE, REGISTERED, TRUSSELL
from support.prose_cases.uncertainty import CHAIN
from support.registers import register_tables
from support.synthetic import census_table, first_groups

MODEL = '[estimate.m]\nmethod = "model-table"\nlevel = 15\n'
SYSTEM = '[estimate.system]\nmethod = "logit-system"\n'
PRINTED = "estimate,sex,quantity,age,printed,table,cause\n"
CAUSES = """[audit.cause.sum]
kind = "slip"
title = "Una suma"
text = "Está mal hecha."
[audit.cause.idle]
kind = "scan"
title = "Una mancha"
text = "Tapa una cifra."
"""
CHILDREN = {"children": Inquiry().children()}


def cases():
    absurd = register_tables(registered=0.1)
    yield Case(
        "provisional",
        REGISTERED,
        absurd,
        report='country = "PER"',
        says=["# Resumen\nEste informe es provisional.", "Reparo grave", "El cálculo da para"],
        never=["se estima en"],
    )
    checks = ("life-expectancy", "old-age", "years-of-deaths", "child-adult")
    yield Case(
        "answered",
        REGISTERED + "".join(f'[review.{x}]\nreason = "Es un ejercicio"\n' for x in checks),
        absurd,
        says=["Respuesta del analista: Es un ejercicio.", "la respuesta del analista consta"],
        never=["provisional"],
    )
    yield Case(
        "childhood moved",
        TRUSSELL
        + '[estimate.other]\nlike = "child"\nfamily = "south"\n'
        + CHAIN.replace(first_groups(), 'childhood = "child"\n').replace(
            "brass-general", "west-20"
        ),
        CHILDREN | {"a": census_table(), "b": census_table(10, open_age=85)},
        {"children": "date = 2010"},
        edits=[
            (
                "[estimate.child]",
                '[[chapter]]\ntitle = "Dos"\nestimates = ["fit", "t"]\n[estimate.child]',
            )
        ],
        says=["no reproduce el valor del que partió", "difieren entre sí", "No sale directamente"],
    )
    yield Case(
        "no life table",
        TRUSSELL,
        CHILDREN,
        {"children": "date = 2010"},
        says=[
            "no construye una tabla de mortalidad de todas las edades",
            "hijos nacidos vivos y sobrevivientes (2010)",
        ],
        never=["esperanza de vida al nacer en"],
    )
    yield Case(
        "on paper",
        f'{MODEL}{REGISTERED}[[chapter]]\nestimates = ["m"]\nannex = true\nbrief = true\n'
        '[[chapter]]\ntitle = "Un prólogo"\ninstead = "a.md"',
        register_tables(),
        {"d": "confidential = true"},
        report='print_options = true\nbased_on = "Un trabajo anterior."',
        files={"a.md": "Un texto."},
        says=["Para quien archive el informe en papel", "SHA-256", "datos confidenciales"],
    )
    yield Case(
        "audit",
        MODEL + CAUSES,
        files={"published.csv": PRINTED + "m,female,ex,0,55.0,Uno,\nm,male,ex,0,1,Uno,sum\n"},
        says=["Todas las diferencias tienen una causa", "Otras observaciones"],
    )
    yield Case(
        "outline",
        f'{MODEL}[estimate.n]\nlike = "m"\nlevel = 9\n{TRUSSELL}{REGISTERED}{BALANCE}{SYSTEM}'
        '[[chapter]]\nestimates = ["m", "n"]\nbrief = true\n'
        '[[chapter]]\ntitle = "Tres"\nestimates = ["child", "t", "c"]',
        CHILDREN | register_tables() | {"p": register_tables()["p"] + "ignorada,50,60\n"},
        dict.fromkeys(("children", "p", "d"), 'source = "Datos sintéticos"\ndate = 2010'),
        says=[
            "los resultados de dos estimaciones",
            "se dejaron fuera los casos de edad ignorada",
            "indica su procedencia",
        ],
    )
    yield Case("theory", SYSTEM, says=["no presenta una tabla de mortalidad"])
    for count in (1, 2):
        rows = "m,male,ex,5,1,Uno,\nm,male,ex,10,1,Uno,\n".splitlines(True)[:count]
        yield Case(
            f"audit with {count} unexplained",
            MODEL,
            files={"published.csv": PRINTED + "".join(rows)},
            says=[f"sin explicar {count} cifra"],
        )
