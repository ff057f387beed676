from reporter.demography.types import Sex
from reporter.document.claims import as_printed, change, direction
from reporter.document.cuadro import Cuadro
from reporter.document.grafico import Grafico
from reporter.document.sections.trends.exhibits import course, outlook
from reporter.document.sections.trends.exhibits.outlook import ProjectionView
from reporter.document.sections.trends.exhibits.variants import has_rivals, told_apart
from reporter.document.spanish import group_labels, listed
from reporter.document.view import Description
from reporter.engine.kinds import has_two_sexes
from reporter.methods.trends.steps.lee_carter import FEWEST_YEARS
from reporter.methods.trends.steps.projection_options import LOWEST_E0
from reporter.study.spans import extent, stretches

# What follows "proyección".
_PATHS = {
    "gains": "con ganancias quinquenales",
    "given": "según una trayectoria dada",
    "logistic": "con una curva logística",
}


def describe(view: ProjectionView) -> Description:
    result, is_model = view.result, view.options.model == "lee-carter"
    exhibits: dict[str, Cuadro | Grafico] = {"series": outlook.summary(view)}
    exhibits["expectancy"] = outlook.expectancy(view)
    if is_model:
        exhibits |= {"fit": outlook.fit(view), "changes": outlook.changes(view)}
        exhibits["parameters"] = outlook.parameters(view)
    if outlook.is_tested(view):
        exhibits["backtest"] = outlook.backtest(view)
    printed = [span for span in result.printed if span not in course.printed_elsewhere(view)]
    source, remark = outlook.source(view), outlook.reservation(view)
    tables = course.whole_tables(view, printed, source, remark, " proyectada")
    return Description(
        f"La proyección de la mortalidad {_manner(view)}",
        told_apart(view, _manner(view), exhibits | tables),
        principal=["series"],
        annexed=["parameters"] * is_model,
        essential=[key for key in ("series", "backtest") if key in exhibits],
        facts={
            **_of_the_years(view),
            **_of_the_course(view),
            "is_model": is_model,
            "is_behind_headline": _is_behind_headline(view),
            "has_rivals": has_rivals(view),
            "manner": _manner(view),
            "is_tested": outlook.is_tested(view),
            "printed": listed(stretches(printed)),
            "tables": list(tables),
            "lowest_e0": LOWEST_E0,
        },
        topic="El modelo de Lee y Carter" if is_model else "La trayectoria de la esperanza de vida",
    )


def _is_behind_headline(view: ProjectionView) -> bool:
    plan, headline = view.context.outcome.plan, view.context.outcome.headline
    return headline is not None and view.estimate.name in plan.grounds(headline.name)


def _manner(view: ProjectionView) -> str:
    options = view.options
    if options.model == "e0-path":
        return _PATHS[options.path]
    kind = "coherente de Li y Lee" if options.coherent else "de Lee y Carter"
    return f"por el modelo {kind}" + " a partir de las tasas ajustadas" * (
        options.jump_off == "fitted"
    )


def _of_the_years(view: ProjectionView) -> dict[str, object]:
    result = view.result
    first, start, last = result.used[0], result.used[-1], max(result.by_span)
    return {
        "start": start.label,
        "last": last.label,
        "fitted": extent(result.used),
        "skipped": listed(
            stretches(x for x in result.unpooled if first < x < start and x not in result.used)
        ),
        "starts_in_shock": start in result.shocks,
        "is_short": start.date - first.date < FEWEST_YEARS,
        "is_far": last.date - start.date > start.date - first.date,
        "is_abridged": len(outlook.summary_rows(view)) < len(result.by_span),
        "trained": extent(result.trained) if result.tested else "",
        "tested": listed(stretches(result.tested)),
    }


def _of_the_course(view: ProjectionView) -> dict[str, object]:
    result, sexes = view.result, view.result.sexes
    last, gains = max(result.by_span), view.figs("ex_projected_gain", sexes, 0)
    changes = [x for sex in sexes for x in view.series("rate_annual_change", sex).values()]
    gaps = {x.label: view.fig("ex_sex_gap", "both", 0, x.label) or 0 for x in result.by_span}
    return {
        "sexes": sexes,
        "two": has_two_sexes(sexes),
        "bounded": [sex for sex in sexes if sex in result.bounds.get(last, ())],
        "gap_change": change(gains[0], gains[-1], 2),
        "overtaken": next((label for label, gap in gaps.items() if as_printed(gap, 2) < 0), None),
        "rising_ages": {
            sex: ages for sex in result.flaws.get("mixed", ()) if (ages := _rising_ages(view, sex))
        },
        "all_fall": bool(changes) and direction(changes, 2, 100) == "down",
    }


def _rising_ages(view: ProjectionView, sex: Sex) -> list[str]:
    """Name the ages whose rates rise, with neighbouring groups as one."""
    changes = view.series("rate_annual_change", sex)
    ages, rises = list(changes), [as_printed(x, 2, 100) > 0 for x in changes.values()]
    turns = [row for row in range(len(ages)) if row == 0 or rises[row] != rises[row - 1]]
    names = group_labels([ages[row] for row in turns])
    return [name for name, row in zip(names, turns, strict=True) if rises[row]]
