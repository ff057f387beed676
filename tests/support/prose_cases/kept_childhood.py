from support.prose_cases import Case
from support.synthetic import survivors_table

CHILD = '[estimate.child]\nmethod = "model-table"\nlevel = 16\n'
FIT = '[estimate.fit]\nmethod = "logit-fit"\nstandard = "west-16"\n'
TABLE = '[estimate.t]\nmethod = "life-table"\nsurvival = "fit"\n'


def cases():
    yield Case(
        "moved by the line",
        f'{CHILD}{FIT}survival = "lx"\nkeep_childhood = "child"\n{TABLE}',
        {"lx": survivors_table(range(5, 85, 5))},
        says=["Aquí daría una probabilidad", "no corrige ningún error de las edades adultas"],
        never=["no reproduce el valor del que partió", "poco fiable para separar"],
    )
    yield Case(
        "left by the line",
        f'{CHILD}{FIT}survival = "child"\nkeep_childhood = true\n',
        says=["Aquí no ocurre"],
        never=["habría dado"],
    )
