import datetime
from collections.abc import Mapping, Sequence
from dataclasses import replace

from markupsafe import Markup

from reporter.demography.age_smoothing import FORMULAS, REACH_THE_ENDS
from reporter.demography.types import AgeCounts, Sex, both_or_own
from reporter.document.claims import as_printed, change, direction
from reporter.document.cuadro import Column, Cuadro, Label, labels, numbers
from reporter.document.exhibits.parts import AGE_AXIS, AGE_GROUP, extremes, panel_title
from reporter.document.figures import Figure
from reporter.document.grafico import Grafico, Panel, Series, Style
from reporter.document.spanish import SEX, capitalized, group_labels, listed, month_and_year
from reporter.document.view import Description, View
from reporter.methods.censuses.age_smoothing import SmoothedPopulation, SmoothingOptions
from reporter.study.tables import Population

SmoothingView = View[SmoothingOptions, SmoothedPopulation]

_HEADS = {
    "carrier-farrag": "Carrier y Farrag",
    "karup-king-newton": "Karup, King y Newton",
    "arriaga": "Arriaga",
    "united-nations": "Naciones Unidas",
    "strong": "Fuerte",
}
# Each step, with the noun of a title and the participle of the population.
_STEPS = {
    "corrected": ("corrección", "corregida"),
    "smoothed": ("suavizamiento", "suavizada"),
    "moved": ("traslado", "trasladada"),
    "split": ("desagregación", "desagregada"),
}


def describe(view: SmoothingView) -> Description:
    options, sexes = view.options, view.result.sexes
    taken = {
        "corrected": view.fig("omission", sexes[0]) is not None,
        "smoothed": options.smoothing != "none",
        "moved": _is_moved(view),
        "split": options.single_years is True,
    }
    steps = [step for step in _STEPS if taken[step]]
    done = str(listed(_STEPS[x][1] for x in steps)) or "agrupada"
    tables = [x for x in map(options.omission.get, sexes) if isinstance(x, str)]
    source = view.source(options.population, *tables, *filter(None, [options.other_census]))
    exhibits: dict[str, Cuadro | Grafico] = {}
    if taken["smoothed"]:
        exhibits["formulas"] = _formulas(view, view.source(options.population, *tables))
    stages = {f"stages-{sex}": sex for sex in sexes}
    columns = {key: _stage_columns(view, sex, steps) for key, sex in stages.items()}
    if sum(map(len, columns.values())) <= 8:
        columns = {"stages": [column for own in columns.values() for column in own]}
    for key, own in columns.items():
        exhibits[key] = _stages(view, own, steps, source)
    exhibits["curves"] = _curves(view, done, source)
    if options.single_years:
        exhibits["years"] = _years(view, done, source)
    census = view.context.sources[options.population].phrase
    nouns = str(listed(_STEPS[x][0] for x in steps)) or "agrupación"
    return Description(
        f"{capitalized(nouns)} de la población",
        exhibits,
        principal=["years"] if options.single_years else list(columns),
        annexed=[key for key in ("formulas", "years") if key in exhibits],
        essential=list(columns),
        facts={
            "steps": steps,
            "notable_steps": [x for x in steps if x != "moved" or not _barely_moved(view)],
            "done": done,
            "census": census,
            "other": options.other_census and view.context.sources[options.other_census].phrase,
            "new_date": _new_date(view),
            "stages": list(columns),
            "omission_tables": tables,
            "shows_infants": {0, 1} <= {*view.table(options.population, Population).rows},
            **_omission_facts(view),
            **(_smoothing_facts(view) if taken["smoothed"] else {}),
            "rate_ends": _once(
                [extremes(y.values()) for x in sexes if (y := view.series("growth_rate", x))], 2
            ),
        },
        label=f"población {done}",
        topic=f"La preparación {census.of}",
        dated_by={key: options.population for key in exhibits if key != "years"},
    )


def _is_moved(view: SmoothingView) -> bool:
    return bool(view.result.move and view.result.move.years)


def _barely_moved(view: SmoothingView) -> bool:
    return direction(view.figs("years_moved", ["both"]), 2) == "level"


def _largest(figures: Mapping[int, Figure]) -> tuple[Figure, bool]:
    """Return the share that is farthest from 0, and whether another prints as large."""
    sizes = [abs(as_printed(x, 1, 100)) for x in figures.values()]
    return max(figures.values(), key=abs), sizes.count(max(sizes)) > 1


def _once(ranges: list[tuple[Figure, Figure]], decimals: int) -> list[tuple[Figure, Figure]]:
    """Keep one of the sexes' ranges, if they print alike."""
    are_alike = all(change(ranges[0], x, decimals, 100) == "level" for x in ranges)
    return ranges[:1] if are_alike else ranges


def _omission_facts(view: SmoothingView) -> dict[str, object]:
    by_age = [x for sex in view.result.sexes if (x := view.series("omission", sex))]
    shares = [share for own in by_age for share in own.values()]
    ends = [extremes(own.values()) for own in by_age]
    varies = any(change(*x, 1, 100) != "level" for x in ends)
    return {
        "has_excess": any(direction(share, 1, 100) == "down" for share in shares),
        "omission_ends": _once(ends, 1) if varies else [],
    }


def _index(view: SmoothingView, variant: str) -> Figure | None:
    sexes = view.result.sexes
    if sexes[1:]:
        return view.fig("age_sex_accuracy", variant=variant)
    return view.fig("age_ratio_score", sexes[0], variant=variant)


def _smoothing_facts(view: SmoothingView) -> dict[str, object]:
    options, end = view.options, view.result.smooth_to or 0
    reaches = options.smoothing in REACH_THE_ENDS
    main = "both" if view.result.sexes[1:] else view.result.sexes[0]
    largest, is_tied = _largest(view.series("smoothing_change", main))
    before, after = _index(view, "enumerated"), _index(view, "")
    return {
        "main": main,
        "first_smoothed": options.smooth_from if reaches else 10,
        "last_smoothed": end - 1 if reaches else end - 11,
        "largest": largest,
        "largest_is_tied": is_tied,
        "index_before": before,
        "index_after": after,
        "index_change": None if before is None or after is None else change(before, after, 1),
    }


def _formulas(view: SmoothingView, source: Markup) -> Cuadro:
    sexes, ages = view.result.sexes, list(range(0, view.result.smooth_to or 0, 5))
    is_corrected = view.fig("omission", sexes[0]) is not None
    has_index = _index(view, "") is not None
    start = "corrected_population" if is_corrected else "enumerated_population"

    def column(head: str, quantity: str, variant: str = "") -> Column:
        cells = [cell for sex in sexes for cell in view.cells(quantity, sex, ages, 0, variant)]
        cells += numbers([_index(view, variant or "enumerated")] * has_index, 1)
        note = Markup("Fórmula adoptada.") if variant == view.options.smoothing else None
        return Column(head, cells, "Suavizada según cada fórmula" if variant else "", note)

    stub = labels(group_labels(ages, last_width=5) * len(sexes))
    meaning = (
        "Índice de las Naciones Unidas, de los dos sexos"
        if sexes[1:]
        else "Desviación media de las razones de edad"
    )
    stub += [Label("Índice", Markup(f"{meaning}: cuanto menor, más regularidad."))] * has_index
    return Cuadro(
        subject="población suavizada con cinco fórmulas, por grupos de edad",
        columns=[
            Column(AGE_GROUP, stub),
            column("Corregida" if is_corrected else "Censada", start),
            *(column(_HEADS[x], "smoothed_population", x) for x in FORMULAS),
        ],
        panels={i * len(ages): SEX[sex].head for i, sex in enumerate(sexes)},
        totals=[len(stub) - 1] * has_index,
        source=source,
    )


def _stage_columns(view: SmoothingView, sex: Sex, steps: Sequence[str]) -> list[Column]:
    ages = [None, *view.series("enumerated_population", sex)]
    items = (
        ("Censada", "enumerated_population", 0, True),
        ("Omisión (%)", "omission", 1, "corrected" in steps),
        ("Corregida", "corrected_population", 0, "corrected" in steps),
        ("Suavizada", "smoothed_population", 0, "smoothed" in steps),
        ("Crecimiento anual (%)", "growth_rate", 2, view.options.growth == "by-age"),
        ("Trasladada", "moved_population", 0, "moved" in steps),
    )
    return [
        Column(
            head,
            numbers((view.fig(quantity, sex, x) for x in ages), decimals, 100 if decimals else 1),
            SEX[sex].head,
        )
        for head, quantity, decimals, is_shown in items
        if is_shown
    ]


def _stages(
    view: SmoothingView, columns: Sequence[Column], steps: Sequence[str], source: Markup
) -> Cuadro:
    ages = list(view.series("enumerated_population", view.result.sexes[0]))
    stages = listed(["censada", *(_STEPS[x][1] for x in steps if x != "split")])
    spans = {column.span for column in columns}
    whose = ""
    if len(spans) == 1:
        whose, columns = f" ({spans.pop().lower()})", [replace(x, span="") for x in columns]
    return Cuadro(
        subject=f"población {stages}, por grupos de edad{whose}",
        columns=[Column(AGE_GROUP, labels(["Total", *group_labels(ages)])), *columns],
        totals=[0],
        remark=_remark(view),
        source=source,
    )


def _new_date(view: SmoothingView) -> str:
    if (date := view.options.date) is None:
        return ""
    year = datetime.date(int(date), 12, 31)
    days_left = year.timetuple().tm_yday - 1 - int(date % 1 * year.timetuple().tm_yday)
    return month_and_year(year - datetime.timedelta(days_left))


def _remark(view: SmoothingView, *sentences: str) -> Markup | None:
    moved = [f"La población trasladada es la de {_new_date(view)}."] if _is_moved(view) else []
    return Markup(" ").join([*moved, *sentences]) or None


def _per_year(label: str, style: Style, people: AgeCounts) -> Series:
    widths = people.ages[1:] - people.ages[:-1]
    middles, heights = people.ages[:-1] + widths / 2, people.counts[:-1] / widths
    return Series(label, style, middles.tolist(), heights.tolist())


def _curves(view: SmoothingView, done: str, source: Markup) -> Grafico:
    census = view.table(view.options.population, Population)
    panels = []
    for sex in view.result.sexes:
        final = view.result.population.by_sex[sex]
        counted = census.by_sex[sex]
        counted = counted if view.options.single_years else counted.summed(final.ages)
        series = [
            _per_year("Censada", "specks" if view.options.single_years else "points", counted),
            _per_year(capitalized(done), "line", final),
        ]
        panels.append(Panel(series, panel_title(sex, view.result.sexes)))
    return Grafico(
        subject="población censada y población adoptada, por edad",
        panels=panels,
        x_label=AGE_AXIS,
        y_label="Personas por año de edad",
        from_zero=True,
        remark=_remark(view, "No se dibuja el grupo abierto."),
        source=source,
    )


def _years(view: SmoothingView, done: str, source: Markup) -> Cuadro:
    sexes = list(both_or_own(view.result.population.by_sex))
    ages = list(view.series("population", sexes[0]))
    return Cuadro(
        subject=f"población {done}, por edades simples",
        columns=[
            Column("Edad", labels(group_labels(ages))),
            *(Column(SEX[sex].head, view.cells("population", sex, ages, 0)) for sex in sexes),
        ],
        folded=True,
        source=source,
    )
