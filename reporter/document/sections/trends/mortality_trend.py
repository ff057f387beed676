from reporter.document.cuadro import Column, Cuadro, labels, numbers
from reporter.document.spanish import SEX
from reporter.document.view import Description, View
from reporter.methods.trends.mortality_trend import MeasuredTrend
from reporter.methods.trends.steps.options import TrendOptions


def describe(view: View[TrendOptions, MeasuredTrend]) -> Description:
    years = [span.label for span in view.result.by_span]
    columns = [Column("Año", labels(years))]
    for sex in view.result.sexes:
        columns.append(
            Column(SEX[sex].head, numbers((view.fig("ex", sex, 0, x) for x in years), 2))
        )
    inputs = view.context.outcome.plan.steps[view.estimate.name].inputs
    cuadro = Cuadro(
        subject="esperanza de vida al nacer", columns=columns, source=view.source(*inputs)
    )
    return Description(
        "La evolución de la mortalidad",
        {"series": cuadro},
        principal=["series"],
        facts={"last": years[-1]},
    )
