from support.prose_cases import Case
from support.single_years import MEN, Law, by_age, single_year_tables
from support.synthetic import survivors_table

GRADUATED = (
    '[estimate.t]\nmethod = "complete-life-table"\npopulation = "p"\ndeaths = "d"\nopen_age = 80\n'
)
OPENED = '[estimate.t]\nmethod = "complete-life-table"\nlife_table = "a"\nopen_age = 80\n'
ABRIDGED = '[estimate.a]\nmethod = "registered-deaths"\npopulation = "p"\ndeaths = "d"\n'
BIRTHS = "sexo,nacimientos\nhombres,100000\nmujeres,100000\n"


def cases():
    yield Case(
        "heaped, with births",
        f'{GRADUATED}births = "b"\ninfant_completeness = {{ male = 0.4 }}\ncompleteness = 0.8\n'
        "smoothing_parameter = { male = 5000 }\ninfant_separation = { male = 0.15 }",
        single_year_tables(heaping=(0.15, 0), deaths=0.8) | {"b": BIRTHS},
        says=[
            "en los hombres irregularidades que",
            "1 a 4 años no se ajustan",
            "máxima en el primer año",
        ],
        never=["La tasa del primer año no se gradúa", "Se supuso que el registro es completo"],
    )
    women = {"mujeres": Law(slope=0.045, at_80=0.05)}
    yield Case(
        "few women",
        f"{GRADUATED}extend_from = 75\nkannisto_ages = [60, 62, 64, 66, 70]\n"
        'smoothing_parameter = 0.5\ninfant_rule = "coale-demeny"',
        single_year_tables(700, seed=3, laws=women, deaths=by_age({0: 0})),
        says=["ninguna defunción de menores", "Una pendiente tan baja", "La tasa baja al llegar"],
        never=["los hombres", "sin interrupción", "Es el promedio"],
    )
    alike = {"hombres": Law(slope=0.19), "mujeres": Law(slope=0.19)}
    yield Case(
        "sexes alike",
        f"{GRADUATED}infant_separation = 0.2\ncompleteness = 1.1",
        single_year_tables(laws=alike),
        says=["los dos sexos tienen la misma mortalidad", "Una pendiente tan alta"],
        never=["demasiado bajas", "sobremortalidad masculina es máxima", "se acercan hasta"],
    )
    reversed_sexes = {"hombres": MEN, "mujeres": Law(0.022, 0.0012, 0.083)}
    yield Case(
        "graduated, and closed again",
        f'{GRADUATED.replace(".t]", ".a]")}{OPENED}[estimate.chance]\nmethod = "resampling"\n'
        'target = "t"\ndraws = 40',
        single_year_tables(laws=reversed_sexes),
        says=["ya está por edades simples", "son las descritas en", "el parámetro de suavización"],
        never=["se divide antes en dos", "no son, pues, intercambiables", "interpola"],
    )
    yield Case(
        "narrow draws, far apart",
        f'{ABRIDGED}[estimate.chance]\nmethod = "resampling"\ntarget = "a"\ndraws = 40',
        single_year_tables(),
        says=["(Esperanza de vida al nacer, en años)"],
    )
    yield Case(
        "women opened",
        f'{ABRIDGED}closing = "kannisto"\nsexes = ["female"]\n{OPENED}',
        single_year_tables(),
        says=["prácticamente la misma mortalidad", "se obtiene de la tabla abreviada del capítulo"],
        never=["se divide antes en dos", "los hombres"],
    )
    yield Case(
        "opened from one first group",
        '[estimate.a]\nmethod = "life-table"\nsurvival = "s"\nclosing = "given"\n'
        f"open_age = 70\nopen_expectancy = 15\n{OPENED}",
        {"s": survivors_table()},
        says=["se divide antes en dos", "no son, pues, intercambiables", "tiende a exagerar"],
        never=["prácticamente la misma", "desvianza"],
    )
