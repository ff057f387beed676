from reporter.document.cuadro import Cuadro
from reporter.document.grafico import Grafico
from reporter.document.sections.common import dying_grafico, highest, life_table_cuadro, lowest
from reporter.document.spanish import SEX
from reporter.document.view import Description, View
from reporter.methods.kinds import has_two_sexes, working_sexes
from reporter.methods.life_table import AbridgedTables, LifeTableOptions


def describe(view: View[LifeTableOptions, AbridgedTables]) -> Description:
    tables, source = view.result.tables, view.source(view.options.survival)
    sexes, two = working_sexes(tables), has_two_sexes(tables)
    exhibits: dict[str, Cuadro | Grafico] = {
        sex: life_table_cuadro(
            view, sex, table, f"tabla abreviada de mortalidad {SEX[sex].feminine}", source
        )
        for sex, table in tables.items()
    }
    subject = f"probabilidades de morir, por {'sexo y ' * two}edad"
    exhibits["dying"] = dying_grafico(view, tables, subject)

    main = list(tables)[-1]
    ages = tables[main].ages.tolist()
    closed = {age: q for age, q in view.series("nqx", main).items() if age in ages[:-1]}
    quinquennial = {age: q for age, q in closed.items() if age >= 5}
    safest = lowest(quinquennial)
    later = [q for age, q in closed.items() if age >= safest]
    excess = view.series("overmortality")
    return Description(
        "Las tablas de mortalidad" if len(tables) > 1 else "La tabla de mortalidad",
        exhibits,
        principal=list(tables),
        facts={
            "sexes": sexes,
            "two": two,
            "main": main,
            "open_age": ages[-1],
            "safest": safest,
            "rises_steadily": len(later) > 1 and later == sorted(later),
            "longest": highest(view.series("ex", main)),
            "excess_range": (excess[lowest(excess)], excess[highest(excess)]) if excess else None,
        },
    )
