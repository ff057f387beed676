from collections.abc import Mapping
from typing import Any

from markupsafe import Markup

from reporter.demography.types import Sex
from reporter.document.claims import change, direction, position
from reporter.document.cuadro import Column, Cuadro, labels, noted, numbers
from reporter.document.exhibits.naming import table_phrase
from reporter.document.exhibits.parts import AGE_AXIS, fit_series, panel_title
from reporter.document.figures import Figure
from reporter.document.grafico import Grafico, Panel, Series
from reporter.document.sections.logits.shared.judging import hollow_points, relation
from reporter.document.spanish import SEX, Phrase
from reporter.document.symbols import rich
from reporter.document.view import Description, View
from reporter.methods.logits.logit_fit import LogitFit, LogitFitOptions
from reporter.methods.logits.standard_ranking import Ranking
from reporter.methods.steps.standard_fitting import USUAL_SLOPES, Pattern

FitView = View[LogitFitOptions, LogitFit]

_LIKE_THE_STANDARD = (0.98, 1.02)
_KEPT = "Hasta los cinco años, los sobrevivientes ajustados son los de la estimación de la niñez."


def describe(view: FitView) -> Description:
    patterns = view.result.patterns
    standards = list(dict.fromkeys(pattern.name for pattern in patterns.values()))
    source = view.source(view.options.survival, *standards)
    free = "_free" if _is_altered(view) else ""
    points = view.result.points
    return Description(
        "El ajuste de cada sexo" if len(patterns) > 1 else "El ajuste con el sistema logito",
        {
            "parameters": _parameters(view, source),
            "lines": _lines(view, source),
            "survivors": _survivors(view, standards),
            "curves": _curves(view),
        },
        principal=["parameters", "survivors"],
        annexed=["survivors"],
        essential=["parameters", "survivors"],
        label="sistema logito",
        topic="El ajuste con el sistema logito",
        facts={
            "sexes": list(patterns),
            "standards": standards,
            "observed": table_phrase(view, view.options.survival),
            "phrases": {sex: table_phrase(view, p.name, p.sex) for sex, p in patterns.items()},
            "one_standard": len({(p.name, p.sex) for p in patterns.values()}) == 1,
            "by_own_sex": _by_own_sex(view, standards),
            "furthest": _furthest(view),
            "grouped": next(iter(points.values())).observed.grouped,
            "excluded": {sex: x.left_out for sex, x in points.items() if x.left_out},
            "hollow": hollow_points(
                (x.left_out, view.series("standard_logit", sex), view.series("logit", sex))
                for sex, x in points.items()
            ),
            "ranking": _ranking(view, standards),
            "free": free,
            "child": view.other(view.result.childhood or ""),
            "childhood_change": _childhood_change(view),
            "free_pair": relation(view.fig("alpha" + free), view.fig("beta" + free), 4),
            "final_pair": relation(view.fig("alpha"), view.fig("beta"), 4),
            "slopes": _slopes(view, *_LIKE_THE_STANDARD),
            "unsuited": [
                beta.key.sex
                for beta in view.figs("beta", patterns)
                if position(beta, *USUAL_SLOPES, 4) != "within"
            ],
        },
    )


def _childhood_change(view: FitView) -> str | None:
    """Say where the line alone would have put 5q0, against the childhood that was kept."""
    if view.result.childhood is None:
        return None
    kept, fitted = (
        view.figs(f"{x}under_five_mortality", view.result.patterns) for x in ("", "fitted_")
    )
    return change(kept, fitted, 1, 1000)


def _by_own_sex(view: FitView, standards: list[str]) -> Phrase | None:
    """Name the standard, if each sex was fitted on its own version of the same one."""
    own = all(pattern.sex == sex for sex, pattern in view.result.patterns.items())
    return table_phrase(view, standards[0]) if own and len(standards) == 1 else None


def _furthest(view: FitView) -> Figure | None:
    """Return the logit, among those fitted, that lies furthest from the line, if any is off it."""
    residuals = []
    for sex, points in view.result.points.items():
        observed, fitted = view.series("logit", sex), view.series("fitted_logit", sex)
        residuals += [(abs(observed[x] - fitted[x]), observed[x]) for x in points.kept_ages]
    distance, logit = max(residuals)
    return logit if direction(distance, 4) == "up" else None


def _slopes(view: FitView, low: float, high: float) -> dict[str, list[Sex]]:
    """Return the sexes whose adopted slope is below a range, within it and above it."""
    sides: dict[str, list[Sex]] = {}
    for beta in view.figs("beta", view.result.patterns):
        sides.setdefault(position(beta, low, high, 4), []).append(beta.key.sex)
    return sides


def _is_altered(view: FitView) -> bool:
    return bool(view.result.refitted or view.result.adopted)


def _ranking(view: FitView, standards: list[str]) -> View[Any, Any] | None:
    """Return the estimate, if any, that ranked this fit's standard for the same survival."""
    for other in view.context.views.values():
        if (
            isinstance(other.result, Ranking)
            and other.options.survival == view.options.survival
            and len(standards) == 1
            and _sexes_of(other.result.patterns.get(standards[0], {}))
            == _sexes_of(view.result.patterns)
        ):
            return other
    return None


def _sexes_of(patterns: Mapping[Sex, Pattern]) -> dict[Sex, Sex]:
    return {sex: pattern.sex for sex, pattern in patterns.items()}


def _parameters(view: FitView, source: Markup) -> Cuadro:
    rows: list[Sex] = list(view.result.patterns)
    stub = labels(SEX[sex].head for sex in rows)
    shared = view.result.coherent is not None
    if shared:
        rows.append("both")
        note = rich("Valores de $α_0$ y $β_0$ que resultan de las dos rectas.")
        stub = noted([*stub, *labels(["Relación entre los sexos"])], [2], note)
    columns = [Column("Recta", stub)]
    stages = {"_free": "Ajuste libre", "": "Ajuste adoptado"} if _is_altered(view) else {"": ""}
    for suffix, span in stages.items():
        for head, quantity in (("$α$", "alpha"), ("$β$", "beta"), ("Error", "standard_error")):
            figures = (view.fig(quantity + suffix, sex) for sex in rows)
            columns.append(Column(rich(head), numbers(figures, 4), span))
    columns.append(Column("Puntos usados", numbers(view.fig("points", sex) for sex in rows)))
    return Cuadro(
        subject="parámetros y error estándar del ajuste en los logitos" + _own_label(view),
        columns=columns,
        totals=[2] if shared else [],
        source=source,
    )


def _lines(view: FitView, source: Markup) -> Grafico:
    panels = []
    for sex, points in view.result.points.items():
        standard = view.series("standard_logit", sex)
        line = Series.paired("Recta adoptada", "line", standard, view.series("fitted_logit", sex))
        series = fit_series(standard, view.series("logit", sex), points.left_out)
        free = Series.paired(
            "Ajuste libre", "dashed", standard, view.series("fitted_logit_free", sex)
        )
        title = panel_title(sex, view.result.points)
        panels.append(Panel([*series, line, free], title))
    return Grafico(
        subject="logitos observados en función de los del estándar y ajuste adoptado",
        panels=panels,
        x_label="Logito del estándar",
        y_label="Logito observado",
        source=source,
    )


def _survivors(view: FitView, standards: list[str]) -> Cuadro:
    sexes = list(view.result.patterns)
    ages = sorted({age for sex in sexes for age in view.series("survival", sex)})
    columns = [Column("Edad exacta", labels(map(str, ages)))]
    if view.result.coherent is None:
        for sex in sexes:
            for head, quantity in (("Estándar", "standard_survival"), ("Ajustados", "survival")):
                columns.append(Column(head, view.cells(quantity, sex, ages, 5), SEX[sex].head))
    else:
        columns.append(Column("Estándar", view.cells("standard_survival", sexes[0], ages, 5)))
        for sex in sexes:
            columns.append(Column(SEX[sex].head, view.cells("survival", sex, ages, 5), "Ajustados"))
    kept = list(filter(None, [view.result.childhood]))
    notes = [*map(view.standard_note, standards), *[_KEPT] * len(kept)]
    remark = " ".join(filter(None, notes))
    return Cuadro(
        subject="sobrevivientes del estándar y sobrevivientes ajustados" + _own_label(view),
        unit="Proporción de los nacidos vivos",
        columns=columns,
        remark=Markup.escape(remark) or None,
        source=view.source(view.own_source("parameters"), *standards, *kept),
    )


def _own_label(view: FitView) -> str:
    return f" ({view.options.label})" if view.options.label else ""


def _curves(view: FitView) -> Grafico:
    panels = []
    for sex, points in view.result.points.items():
        observed = dict(zip(points.observed.ages.tolist(), points.observed.values, strict=True))
        shift = 2.5 * points.observed.grouped
        used, rest = (
            {x: observed[x] for x in ages} for ages in (points.kept_ages, points.left_out)
        )
        series = [
            Series.by_age("Puntos usados", "points", used, shift),
            Series.by_age("Puntos excluidos", "hollow", rest, shift),
            Series.by_age("Curva ajustada", "line", {0: 1.0, **view.series("survival", sex)}),
            Series.by_age("Estándar", "dashed", {0: 1.0, **view.series("standard_survival", sex)}),
        ]
        panels.append(Panel(series, panel_title(sex, view.result.points)))
    return Grafico(
        subject="sobrevivientes observados, ajustados y del estándar, por edad",
        panels=panels,
        x_label=AGE_AXIS,
        y_label="Proporción de sobrevivientes",
        from_zero=True,
        source=view.source(view.options.survival, view.own_source("survivors")),
    )
