from collections.abc import Sequence

from reporter.demography.types import SEXES, Sex
from reporter.document.claims import change
from reporter.document.cuadro import Cell, Column, Cuadro, labels, noted, numbers
from reporter.document.exhibits.life_tables import life_table_cuadro, subject_of
from reporter.document.exhibits.naming import table_phrase, table_title
from reporter.document.exhibits.parts import extremes, log_grafico
from reporter.document.figures import Figure
from reporter.document.grafico import Grafico, Panel, Series, Style
from reporter.document.outline import Location
from reporter.document.sections.comparison.exhibits import head_to_head
from reporter.document.sections.comparison.exhibits.head_to_head import TablesView
from reporter.document.spanish import SEX, Phrase, capitalized
from reporter.document.symbols import rich
from reporter.document.view import Description
from reporter.engine.kinds import SurvivalPoints
from reporter.methods.comparison.life_table_comparison import (
    Entry,
    Pair,
)

_FACTORS = {"standard": "el estándar", "sex": "el sexo", "method": "el método"}
# One choice weighs more than another if it moves life expectancy this many times as much.
_DOMINANT = 1.2


def describe(view: TablesView) -> Description:
    result, options = view.result, view.options
    sexes = [sex for sex in SEXES if any(entry.sex == sex for entry in result.entries)]
    exhibits: dict[str, Cuadro | Grafico] = {"tables": _tables(view)}
    many = len(result.entries) > 2 * len(result.head_to_head)
    differences = {}
    for factor in _FACTORS if many else ():
        if pairs := getattr(result, f"by_{factor}"):
            exhibits[factor] = _differences(view, factor, pairs)
            differences[factor] = [
                x for _, second in pairs if (x := _difference(view, factor, second)) is not None
            ]
    if many:
        exhibits["curves"] = _curves(view, sexes)
    standards = _standards(view)
    if len(standards) > 1:
        exhibits["standards"] = _standards_cuadro(view, standards)
    if not many:
        exhibits |= head_to_head.pair_exhibits(view)
    own_total = "both" in result.tables and not any(
        "both" in view.context.views[name].result.tables for name in options.selected
    )
    if own_total:
        subject = subject_of(result.tables["both"], "both")
        source = view.source(*options.selected)
        exhibits["both"] = life_table_cuadro(view, "both", result.tables["both"], subject, source)
    return Description(
        "La comparación de las tablas",
        exhibits,
        principal=["tables"],
        passed_on=[*options.selected, *([view.own_source("both")] if own_total else [])],
        facts={
            "sexes": sexes,
            "many": many,
            "differences": {x: extremes(found) for x, found in differences.items()},
            "pairs": {factor: len(found) for factor, found in differences.items()},
            "largest": {x: max(found, key=abs) for x, found in differences.items()},
            "dominant": _dominant(view),
            "ranges": [_extremes(view, sex) for sex in sexes],
            "rivalled": len(result.entries) > len(sexes),
            "standards": standards,
            "nearest": _nearest_standards(view, standards),
            "own_total": own_total,
            "phrases": {name: table_phrase(view, name) for name in options.tables},
            **_selection(view),
            **head_to_head.pair_facts(view),
        },
    )


def _dominant(view: TablesView) -> str | None:
    method, standard = (view.fig(f"mean_difference_by_{x}") for x in ("method", "standard"))
    if method is None or standard is None or change(method, standard, 2) == "level":
        return None
    if method > _DOMINANT * standard:
        return "method"
    return "standard" if standard > _DOMINANT * method else None


def _selection(view: TablesView) -> dict[str, object]:
    """`standing` has the sexes whose selected table gives the highest or the lowest e0 of all."""
    entries = view.result.entries
    chosen = [entry for entry in entries if entry.name in view.options.selected]
    standing: dict[str, list[Sex]] = {}
    for entry in chosen:
        others = [x.e0 for x in entries if x.sex == entry.sex and x is not entry]
        if others and (way := change(others, [entry.e0] * len(others), 2)) in ("up", "down"):
            standing.setdefault(way, []).append(entry.sex)
    derived = {(entry.basis, entry.standard) for entry in chosen if entry.derivation}
    return {
        "chosen": [_e0(view, entry) for entry in chosen],
        "standing": standing,
        "mixed": len(derived) > 1,
    }


def _name(view: TablesView, entry: Entry) -> str:
    other = view.context.views[entry.name]
    return other.letter or capitalized(other.label)


def _basis(view: TablesView, entry: Entry) -> str:
    return table_title(view, entry.basis)


def _standard(view: TablesView, entry: Entry) -> str:
    return table_title(view, entry.standard) if entry.standard else ""


def _e0(view: TablesView, entry: Entry) -> Figure:
    figure = view.fig("ex", entry.sex, 0, entry.name)
    assert figure is not None
    return figure


def _difference(view: TablesView, factor: str, entry: Entry) -> Figure | None:
    return view.fig(f"ex_difference_by_{factor}", entry.sex, 0, entry.name)


def _extremes(view: TablesView, sex: Sex) -> tuple[Figure, Figure]:
    return extremes(_e0(view, entry) for entry in view.result.entries if entry.sex == sex)


def _tables(view: TablesView) -> Cuadro:
    entries = view.result.entries
    chosen = [row for row, entry in enumerate(entries) if entry.name in view.options.selected]
    stub = noted(labels(_name(view, x) for x in entries), chosen, rich("Tabla seleccionada."))
    columns = [Column("Tabla", stub)]
    if any(view.context.views[entry.name].letter for entry in entries):
        columns.append(Column("Información", labels(_basis(view, x) for x in entries)))
    if any(entry.standard for entry in entries):
        columns.append(Column("Estándar", labels(_standard(view, x) for x in entries)))
    columns.append(Column("Sexo", labels(SEX[entry.sex].head for entry in entries)))
    for head, quantity, decimals, span in (
        ("$α$", "alpha", 3, ""),
        ("$β$", "beta", 3, ""),
        ("Mín.", "lowest_slope", 2, "Pendientes"),
        ("Máx.", "highest_slope", 2, "Pendientes"),
    ):
        cells = numbers((view.fig(quantity, x.sex, None, x.name) for x in entries), decimals)
        columns += [Column(rich(head), cells, span)] if any(cells) else []
    columns.append(Column(rich("$e_0$"), numbers((_e0(view, entry) for entry in entries), 2)))
    return Cuadro(
        subject="parámetros y esperanza de vida al nacer de las tablas comparadas",
        columns=columns,
        source=view.source(*_places(view, *_fits(view))),
    )


def _places(view: TablesView, *others: str) -> list[Location]:
    """Return where the tables and some other estimates stand, in the order of the report."""
    names = {*view.options.tables, *others}
    return [other.location for name, other in view.context.views.items() if name in names]


def _fits(view: TablesView) -> list[str]:
    """Return the estimates that fitted the lines of the tables which took them ready-made."""
    steps, estimates = view.context.outcome.plan.steps, view.context.outcome.estimates
    inputs = (x for name in view.options.tables for x in steps[name].inputs if x in estimates)
    results = {name: estimates[name].result for name in inputs}
    return [name for name, x in results.items() if isinstance(x, SurvivalPoints) and x.derivations]


def _differences(view: TablesView, factor: str, pairs: Sequence[Pair]) -> Cuadro:
    def e0(side: int) -> list[Cell]:
        return numbers((_e0(view, pair[side]) for pair in pairs), 2)

    compared = [second for _first, second in pairs]
    traits = {
        "Información": [_basis(view, entry) for entry in compared],
        "Estándar": [_standard(view, entry) for entry in compared],
        "Sexo": [SEX[entry.sex].head for entry in compared if factor != "sex"],
    }
    columns = [Column(head, labels(texts)) for head, texts in traits.items() if any(texts)]
    spans = ("Hombres", "Mujeres") if factor == "sex" else ("Referencia", "Comparada")
    for side, span in enumerate(spans):
        names = labels(_name(view, pair[side]) for pair in pairs)
        columns += [Column("Tabla", names, span), Column(rich("$e_0$"), e0(side), span)]
    changes = numbers((_difference(view, factor, second) for _first, second in pairs), 2)
    return Cuadro(
        subject=f"diferencias en la esperanza de vida al nacer según {_FACTORS[factor]}",
        unit="En años"
        + ("" if factor == "sex" else "; las primeras columnas describen la tabla comparada"),
        columns=[*columns, Column("Diferencia", changes)],
        source=view.source(view.own_source("tables")),
    )


def _standards(view: TablesView) -> list[Figure]:
    """Return 4q1 / 1q0 of each standard that has it."""
    derivations = filter(None, (entry.derivation for entry in view.result.entries))
    used = dict.fromkeys((x.standard, x.standard_sex) for x in derivations)
    return [ratio for name, sex in used for ratio in view.figs("child_ratio", [sex], None, name)]


def _nearest_standards(view: TablesView, standards: list[Figure]) -> list[tuple[Phrase, Figure]]:
    """Order the standards by their distance from the population's own ratio, if that is given."""
    if (own := view.fig("child_ratio")) is None:
        return []
    ordered = sorted(standards, key=lambda ratio: abs(ratio - own))
    return [(table_phrase(view, x.key.variant, x.key.sex), x) for x in ordered]


def _standards_cuadro(view: TablesView, standards: list[Figure]) -> Cuadro:
    own = view.figs("child_ratio", ["both"])
    names = [table_title(view, ratio.key.variant, ratio.key.sex) for ratio in standards]
    return Cuadro(
        scope="Tablas estándar",
        subject="razón entre la mortalidad de 1 a 4 años y la infantil",
        columns=[
            Column("Población", labels([*names, *[view.context.study.report.place] * len(own)])),
            Column(rich("$_4q_1/_1q_0$"), numbers([*standards, *own], 3)),
        ],
        totals=[len(standards)] if own else [],
        source=view.source(
            *(ratio.key.variant for ratio in standards),
            *([rich("dato del analista")] if own else []),
        ),
    )


def _curves(view: TablesView, sexes: list[Sex]) -> Grafico:
    panels = []
    for sex in sexes:
        entries = sorted((x for x in view.result.entries if x.sex == sex), key=lambda x: x.e0)
        chosen = [entry for entry in entries if entry.name in view.options.selected]
        roles: list[tuple[str, Style, list[Entry]]] = [
            ("Otras tablas", "faint", [x for x in entries[1:-1] if x not in chosen]),
            ("Única tabla de su sexo", "pale", entries if len(entries) == 1 else []),
            ("Menor esperanza de vida", "dashed", entries[:-1][:1]),
            ("Mayor esperanza de vida", "dotted", entries[1:][-1:]),
            ("Seleccionada", "line", chosen),
        ]
        series = [
            Series.by_age(label, style, view.series("5qx", sex, entry.name), scale=1000)
            for label, style, group in roles
            for entry in group
        ]
        panels.append(Panel(series, SEX[sex].head))
    subject = "probabilidades de morir de las tablas comparadas, por grupos quinquenales"
    return log_grafico(subject, panels, view.source(*_places(view)))
