"""The UN's tables as standards."""

from support.inquiry import Inquiry
from support.prose_cases import Case


def cases():
    tables = Inquiry().tables()
    yield Case(
        "UN standards",
        '[estimate.c]\nmethod = "child-mortality"\nchildren = "hijos"\n'
        '[estimate.a]\nmethod = "orphanhood"\nmothers = "madres"\nmean_age = 27\n'
        '[estimate.t]\nmethod = "logit-linking"\nchild = "c"\nadult = "a"\n'
        'standard = "wpp-per-1970"\n'
        '[estimate.f]\nmethod = "logit-fit"\nsurvival = "t"\n'
        'standard = "un-far-eastern-female-62.5"\n'
        '[estimate.g]\nlike = "f"\nstandard = "wpp-mex-2020"',
        {"hijos": tables["children"], "madres": tables["mothers"]},
        says=[
            "tabla femenina de las Naciones Unidas para Perú en 1970",
            "del patrón del Lejano Oriente de las Naciones Unidas con 62,5 años",
            "tablas previas a 1982",
            "un año de pandemia",
            "Perú en 1970 es una estimación para un solo año",
            "World Population Prospects 2024",
        ],
        never=["wpp-", "un-far"],
    )
