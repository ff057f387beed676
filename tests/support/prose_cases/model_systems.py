"""The log-quadratic model, the UN's model tables, and Palloni and Heligman's method."""

from support.inquiry import Inquiry
from support.prose_cases import Case
from support.prose_cases.childhood import DATED, children

QUADRATIC = '[estimate.m]\nmethod = "log-quadratic"\n'
PATTERN = '[estimate.m]\nmethod = "un-model-table"\n'
PALLONI = '[estimate.c]\nmethod = "palloni-heligman"\nchildren = "hijos"\n'


def _quadratic():
    yield Case(
        "child and adult",
        f"{QUADRATIC}under_five_mortality = {{ male = 0.021, female = 0.017 }}\n"
        "adult_mortality = { male = 0.2, female = 0.07 }\nopen_age = 85",
        says=["El modelo adoptado", "de 200,0 por mil, es mayor", "de 70,0 por mil, es menor"],
        never=["se deja en cero", "combinación muy rara", "la misma entrada"],
    )
    yield Case(
        "every entry",
        f"{QUADRATIC}under_five_mortality = 0.02097\n"
        '[estimate.e]\nmethod = "log-quadratic"\ne0 = { both = 70 }\n'
        '[estimate.level]\nlike = "m"\ne0 = { male = 69.78 }\n'
        '[estimate.odd]\nlike = "m"\nadult_mortality = { female = 0.5 }\n'
        '[estimate.t]\nmethod = "life-table"\nsurvival = "e"\nunder_five = "two-groups"',
        says=["la misma entrada", "coincide con la habitual", "muy rara", "El cálculo se apoya en"],
    )


def _patterns():
    yield Case(
        "pattern by e0",
        f"{PATTERN}e0 = {{ male = 66, female = 72 }}",
        says=["patrón latinoamericano", "es aquí el dato de entrada", "extremo de su experiencia"],
        never=["una sola edad", "el mismo valor"],
    )
    yield Case(
        "patterns by survival",
        f'{PATTERN}family = "south-asian"\nlx = 0.9\nage = 1\n'
        '[estimate.one]\nmethod = "un-model-table"\nfamily = "far-eastern"\nlx = { female = 0.9 }\n'
        '[estimate.t]\nmethod = "life-table"\nsurvival = "m"\n'
        '[estimate.s]\nmethod = "sensitivity"\nlife_table = "t"',
        says=["patrón de Asia del Sur", "del Lejano Oriente", "el mismo valor", "Patrón chileno"],
        never=["extremo de su experiencia", "la familia Patrón"],
    )


def _palloni():
    tables = Inquiry().tables()
    yield Case(
        "palloni linked",
        '[estimate.p]\nmethod = "parents-age"\nmothers = "partos"\n'
        f'{PALLONI}mean_age = "p"\n'
        '[estimate.a]\nmethod = "orphanhood"\nmothers = "madres"\nmean_age = "p"\n'
        '[estimate.t]\nmethod = "logit-linking"\nchild = "c"\nadult = "a"\nstandard = "west-13"',
        {"hijos": tables["children"], "partos": tables["births"], "madres": tables["mothers"]},
        DATED,
        says=["con el método de Palloni y Heligman", "cada patrón que", "valor del que partió"],
        never=["Trussell", "no parte de esas estimaciones"],
    )
    yield Case(
        "palloni twice",
        f'{PALLONI}[estimate.d]\nlike = "c"\nmean_age = 26\nfamily = "chilean"',
        {"hijos": children()},
        DATED,
        says=["se supone de 27,0 años", "la fijó el analista en 26,0", "el patrón chileno"],
    )


def cases():
    yield from _quadratic()
    yield from _patterns()
    yield from _palloni()
