"""A projection against the estimates: year by year, and by the ages at which it missed."""

from markupsafe import Markup

from reporter.demography.types import SEXES, Sex
from reporter.document.cuadro import Column, Cuadro, Label, labels, numbers
from reporter.document.exhibits.parts import age_stub
from reporter.document.sections.comparison.shared.naming import (
    ComparisonView,
    credits,
    our_date,
    scope_of,
)
from reporter.document.sections.comparison.shared.rivals import Rival
from reporter.document.spanish import SEX
from reporter.engine.kinds import working_sexes

_SIGN = "La diferencia es la cifra estimada menos la proyectada."
_SHOCK = Markup("Tiempo de crisis, que no entra en los promedios.")
_MEANS = {"mean_miss": "Promedio", "absolute_miss": "Promedio sin signo"}


def by_year(view: ComparisonView, rival: Rival) -> Cuadro | None:
    item = view.result.parties[rival.name]
    if not rival.record:
        return None
    years = [point.span.label for point in item.judged]
    variants = [f"{rival.name} {year}" for year in years]
    means = _MEANS if rival.record.means else {}
    rows = [Label(x.span.label, _SHOCK if x.is_shock else None) for x in item.judged]
    are_years = all(point.span.years <= 1 for point in item.judged)
    columns = [Column("Año" if are_years else "Período", [*rows, *labels(means.values())])]
    for sex in rival.record.sexes:
        blank = [None] * len(means)
        figures = {
            "Estimada": [*(view.fig("estimated_ex", sex, 0, x) for x in years), *blank],
            "Proyectada": [*(view.fig("projected_ex", sex, 0, x) for x in variants), *blank],
            "Diferencia": [
                *(view.fig("projected_ex_miss", sex, 0, x) for x in variants),
                *(view.fig(x, sex, 0, rival.name) for x in means),
            ],
        }
        columns += [Column(head, numbers(own, 2), SEX[sex].head) for head, own in figures.items()]
    remark = _SIGN
    if not {x.span for x in item.judged} <= {x.span for x in item.track}:
        remark += " Donde la proyección da otras fechas o períodos, se promedian o se interpolan."
    return Cuadro(
        subject=f"esperanza de vida al nacer estimada y según {rival.series.the.striptags()}",
        scope=scope_of(view, years),
        unit="Años",
        columns=columns,
        totals=range(len(rows), len(rows) + len(means))[:1],
        remark=Markup(remark),
        source=view.source(*credits(view, [item], view.result.own.trend)),
    )


def by_age(view: ComparisonView, rival: Rival) -> Cuadro | None:
    parts = {sex: view.series("stage_contribution", sex, rival.name) for sex in SEXES}
    sexes: list[Sex] = working_sexes([sex for sex in SEXES if parts[sex]])
    if not (sexes and rival.verdict):
        return None
    starts = list(parts[sexes[0]])
    columns = [age_stub(starts, "Diferencia total")]
    for sex in sexes:
        figures = [*parts[sex].values(), view.fig("ex_difference", sex, 0, rival.name)]
        columns.append(Column(SEX[sex].head, numbers(figures, 2)))
    return Cuadro(
        subject="aporte de cada edad a la diferencia de esperanza de vida al nacer con"
        f" {rival.series.the.striptags()}",
        scope=scope_of(view, [our_date(view)]),
        unit="Años",
        columns=columns,
        totals=[len(starts)],
        remark=Markup(f"{_SIGN} Un aporte negativo indica más mortalidad que la proyectada."),
        source=view.source(*credits(view, [view.result.parties[rival.name]])),
    )
