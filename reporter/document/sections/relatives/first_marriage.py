from markupsafe import Markup

from reporter.demography.mean_ages import EARLIEST_MARRIAGE
from reporter.demography.types import Sex
from reporter.document.claims import as_printed
from reporter.document.cuadro import Column, Cuadro, labels, noted, numbers
from reporter.document.exhibits.parts import AGE_AXIS, age_stub
from reporter.document.grafico import Grafico, Panel, Series
from reporter.document.spanish import SEX
from reporter.document.view import Description, View
from reporter.methods.relatives.first_marriage import MarriageAges, MarriageOptions
from reporter.numerals import spanish_number
from reporter.study.tables import Singles

MarriageView = View[MarriageOptions, MarriageAges]


def describe(view: MarriageView) -> Description:
    sexes = list(view.result.empm)
    exhibits: dict[str, Cuadro | Grafico] = {
        "singles": _singles(view),
        "marriages": _marriages(view, sexes),
        "curve": _grafico(view, sexes),
    }
    replaced = any(view.result.replaced.values())
    facts = {
        "sexes": sexes,
        "replaced": replaced,
        "irregular": [sex for sex in sexes if _rises(view, sex)],
    }
    return Description("La edad al primer matrimonio", exhibits, ["singles"], facts=facts)


def _rises(view: MarriageView, sex: Sex) -> bool:
    """Say whether the proportions single that were used rise at some age, as printed."""
    used = view.series("adopted_single", sex) or view.series("proportion_single", sex)
    limit = view.fig("limit", sex) or 0
    printed = [as_printed(x, 3) for age, x in used.items() if EARLIEST_MARRIAGE <= age <= limit]
    return printed != sorted(printed, reverse=True)


def _singles(view: MarriageView) -> Cuadro:
    by_sex = view.table(view.options.singles, Singles).by_sex
    ages = next(iter(by_sex.values())).ages.tolist()
    columns = [age_stub(ages, last_width=5)]
    for sex, answers in by_sex.items():
        span = SEX[sex].head
        columns += [
            Column("Total", numbers(answers.asked), span),
            Column("Solteras" if sex == "female" else "Solteros", numbers(answers.yes), span),
            Column("Proporción", view.cells("proportion_single", sex, ages, 3), span),
        ]
        if replaced := view.result.replaced[sex]:
            note = Markup("Valor que el analista puso en lugar del observado.")
            cells = noted(
                view.cells("adopted_single", sex, ages, 3), map(ages.index, replaced), note
            )
            columns.append(Column("Adoptada", cells, span))
    return Cuadro(
        subject="población y proporción que no se ha casado ni unido, por edad",
        columns=columns,
        source=view.source(*filter(None, (view.options.singles, view.options.adjusted))),
    )


def _marriages(view: MarriageView, sexes: list[Sex]) -> Cuadro:
    ages = sorted({age for sex in sexes for age in view.series("first_marriages", sex)})
    limits = ((max(15, age - 2.5), age + 2.5) for age in ages)
    stub = [f"{spanish_number(start, 1)} a {spanish_number(end, 1)}" for start, end in limits]
    columns = [Column(SEX[sex].head, view.cells("first_marriages", sex, ages, 1)) for sex in sexes]
    return Cuadro(
        subject="primeros matrimonios implícitos en las proporciones de solteros",
        columns=[Column("Edad exacta", labels(stub)), *columns],
        source=view.source(view.own_source("singles")),
    )


def _grafico(view: MarriageView, sexes: list[Sex]) -> Grafico:
    panels = [
        Panel(
            [
                Series.by_age("Observada", "zigzag", view.series("proportion_single", sex), 2.5),
                Series.by_age("Adoptada", "line", view.series("adopted_single", sex), 2.5),
            ],
            SEX[sex].head,
        )
        for sex in sexes
    ]
    return Grafico(
        subject="proporción que no se ha casado ni unido, por edad",
        panels=panels,
        x_label=AGE_AXIS,
        y_label="Proporción de solteros",
        from_zero=True,
        source=view.source(view.own_source("singles")),
    )
