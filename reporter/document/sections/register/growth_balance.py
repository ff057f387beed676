from reporter.document.cuadro import Cuadro
from reporter.document.exhibits.by_age import by_age
from reporter.document.grafico import Grafico
from reporter.document.sections.register.exhibits import completeness
from reporter.document.view import Description, View
from reporter.methods.register.growth_balance import BalanceOptions, GrowthBalance

_BY_AGE = (
    ("Población", "population", 0),
    ("Defunciones anuales", "annual_deaths", 0),
    ("$d(x^+)$", "death_rate", 5),
    ("$b(x^+)$", "entry_rate", 5),
)
_SUMMARY = (
    ("Tasa de crecimiento, $r$", "r", 4),
    ("Pendiente", "slope", 4),
    ("Cobertura, $c$", "completeness", 3),
)


def describe(view: View[BalanceOptions, GrowthBalance]) -> Description:
    left_out, source = (
        view.result.left_out,
        view.source(view.options.population, view.options.deaths),
    )
    sexes = list(left_out)
    exhibits: dict[str, Cuadro | Grafico] = {
        sex: by_age(view, sex, "balance del crecimiento", _BY_AGE, source) for sex in sexes
    }
    exhibits["completeness"] = completeness.by_sex(
        view, sexes, _SUMMARY, view.source(view.own_source(*sexes))
    )
    names = ("death_rate", "entry_rate", "fitted_entry_rate")
    exhibits["line"] = completeness.line_grafico(view, left_out, names, "Tasa de entrada")
    return Description(
        "La cobertura del registro según el balance de Brass",
        exhibits,
        principal=["completeness"],
        facts={"sexes": sexes, "counted": completeness.counted(view, view.options.population)},
        label="balance de Brass",
    )
