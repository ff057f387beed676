from reporter.document.cuadro import Cuadro
from reporter.document.exhibits.by_age import by_age
from reporter.document.exhibits.parts import panel_title
from reporter.document.grafico import Grafico, Panel, Series
from reporter.document.sections.register.exhibits import completeness
from reporter.document.view import Description, View
from reporter.methods.register.death_completeness import CompletenessOptions, TwoCensusCompleteness

CompletenessView = View[CompletenessOptions, TwoCensusCompleteness]

_BY_AGE = (
    ("Primer censo", "first_census", 0),
    ("Segundo censo", "second_census", 0),
    ("Defunciones anuales", "annual_deaths", 0),
    ("Migración anual", "annual_migration", 0),
    ("$d(x^+)$", "ggb_death_rate", 5),
    ("$b(x^+) - r(x^+)$", "ggb_entry_minus_growth", 5),
    ("$c(x)$, simple", "seg_completeness_by_age", 3),
    ("$c(x)$, combinado", "ggbseg_completeness_by_age", 3),
)
_SUMMARY = (
    ("Ordenada de la recta", "ggb_intercept", 5),
    ("Pendiente de la recta", "ggb_slope", 4),
    ("Cobertura del primer censo respecto del segundo, $k_1/k_2$", "ggb_coverage_ratio", 3),
    (
        "Balance general, respecto de los censos tal como se dieron",
        "ggb_relative_completeness",
        3,
    ),
    ("Balance general, respecto del censo más completo", "ggb_completeness", 3),
    ("Generaciones extintas", "seg_completeness", 3),
    ("Método combinado, respecto del segundo censo", "ggbseg_completeness", 3),
    ("Cobertura adoptada, respecto de los censos tal como se dieron", "completeness", 3),
)


def describe(view: CompletenessView) -> Description:
    options, left_out = view.options, view.result.ggb_left_out
    sexes = list(left_out)
    source = view.source(
        *filter(None, (options.first, options.second, options.deaths, options.migration))
    )
    exhibits: dict[str, Cuadro | Grafico] = {
        x: by_age(view, x, "censos, defunciones y cobertura", _BY_AGE, source) for x in sexes
    }
    exhibits["completeness"] = completeness.by_sex(
        view, sexes, _SUMMARY, view.source(view.own_source(*sexes))
    )
    names = ("ggb_death_rate", "ggb_entry_minus_growth", "ggb_fitted")
    exhibits["line"] = completeness.line_grafico(view, left_out, names, "Entrada menos crecimiento")
    exhibits["ages"] = _by_age(view)
    return Description(
        "La cobertura del registro de defunciones",
        exhibits,
        principal=["completeness"],
        facts={
            "sexes": sexes,
            "counted": completeness.counted(view, options.first, options.second),
        },
        label="cobertura entre dos censos",
    )


def _by_age(view: CompletenessView) -> Grafico:
    panels, left_out = [], view.result.seg_left_out
    for sex, hollow in left_out.items():
        combined = view.series("ggbseg_completeness_by_age", sex)
        used, rest = (
            {x: y for x, y in combined.items() if (x in hollow) == out} for out in (False, True)
        )
        series = [
            Series.by_age("Método combinado", "joined", used, 2.5),
            Series.by_age("Fuera del promedio", "hollow", rest, 2.5),
            Series.by_age(
                "Sin corregir los censos",
                "dashed",
                view.series("seg_completeness_by_age", sex),
                2.5,
            ),
        ]
        panels.append(Panel(series, panel_title(sex, left_out), level=1))
    return Grafico(
        subject="cobertura del registro según las generaciones extintas, por edad",
        panels=panels,
        x_label="Edad (años)",
        y_label="Cobertura",
        source=view.source(view.own_source(*left_out)),
    )
