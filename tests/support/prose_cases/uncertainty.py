from support.inquiry import Inquiry
from support.prose_cases import Case
from support.prose_cases.register import REGISTERED
from support.registers import register_tables
from support.synthetic import census_table, first_groups

CHAIN = f"""[estimate.s]
method = "intercensal-survival"
first = "a"
second = "b"
interval = 10
{first_groups()}
[estimate.fit]
method = "logit-fit"
survival = "s"
standard = "brass-general"
standard_sex = "both"
exclude = [0]
[estimate.t]
method = "life-table"
survival = "fit"
"""
VARIED = '[estimate.v]\nmethod = "sensitivity"\nlife_table = "t"\n'
DRAWN = '[estimate.r]\nmethod = "resampling"\ndraws = 40\n'


def cases():
    yield Case(
        "chain",
        f'{CHAIN}{VARIED}standards = ["west-5", "mexico-1940"]\n'
        'vary = [{ estimate = "s", option = "smoothing", values = ["chains", "wrong"] }]',
        {"a": census_table(), "b": census_table(10, open_age=85)},
        says=["Lo que más influye es", "El cálculo no da resultado con", "Alternativa 1"],
        never=["chains", "smoothing"],
    )
    yield Case(
        "nothing moves",
        f'{REGISTERED}{VARIED}factors = ["family"]\n{DRAWN}target = "t"',
        register_tables(),
        {"d": "design_effect = 2"},
        says=[
            "Con una ley de Poisson",
            "efecto de diseño que se indicó",
            "Si se atiende solo al azar",
        ],
    )
    yield Case(
        "listed",
        f'{REGISTERED}sexes = ["male"]\n{VARIED}factors = ["coverage"]\n'
        'vary = [{ estimate = "t", option = "completeness", values = [0.8] }]',
        register_tables(),
        says=["el valor 0,8 (", "que la reduce en", "Con un aumento de un 1 por ciento"],
    )
    yield Case(
        "no effect",
        f"{REGISTERED}{VARIED}factors = []\n"
        f'vary = [{{ estimate = "t", option = "radix", values = [1] }}]',
        register_tables(),
        says=["Ninguna variante la cambia"],
        never=["Lo que más influye", "queda entre"],
    )
    yield Case(
        "few deaths",
        f'{REGISTERED}{DRAWN.replace("40", "80")}target = "t"',
        register_tables(size=0.006),
        says=["Se dejaron fuera las réplicas"],
    )
    yield Case(
        "childhood",
        '[estimate.c]\nmethod = "child-mortality"\nchildren = "children"\nlevel = "rounded"\n'
        f'{DRAWN}target = "c"',
        {"children": Inquiry().children()},
        says=[
            "ley binomial",
            "no se redondea el nivel",
            "indicador principal (5q0)",
        ],
        never=["Si se atiende solo al azar, el intervalo de confianza del 95 por ciento de la esp"],
    )
