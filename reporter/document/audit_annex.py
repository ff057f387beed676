"""The cuadros of the annex that sets a report against the publication that it regenerates."""

from collections.abc import Sequence

from markupsafe import Markup

from reporter.document.cuadro import Cell, Column, Cuadro, Label, labels, numbers
from reporter.document.quantities import quantity_name
from reporter.document.spanish import SEX, capitalized
from reporter.document.view import Context
from reporter.review.audit import VERDICTS, Audit, Printed

_SOURCE = Markup("publicación original y cálculos de este informe.")
_EXAMPLES = 2
_MOST_UNEXPLAINED = 60
_MOST_HEADLINES = 12


def exhibits(context: Context, audit: Audit) -> dict[str, Cuadro]:
    found = {"counts": _counts(audit)}
    if headlines := _headlines(context, audit):
        found["headlines"] = Cuadro(
            subject="esperanza de vida al nacer impresa y recalculada",
            unit="Años",
            columns=_side_by_side(context, headlines, named=False),
            source=_SOURCE,
        )
    if audit.having("explained") or audit.having("unexplained"):
        found["differences"] = _differences(context, audit)
    return found


def _counts(audit: Audit) -> Cuadro:
    counts = audit.counts
    rows = [[own.total(), *(own[verdict] for verdict in VERDICTS)] for own in counts.values()]
    total, equal, near, explained, unexplained = (
        numbers([*column, sum(column)]) for column in zip(*rows, strict=True)
    )
    allowed = numbers([*(audit.entry.rounding.get(table, 0) for table in counts), None])
    note = Markup("En unidades de la última cifra impresa.")
    return Cuadro(
        subject="cifras de la publicación original, según su acuerdo con las recalculadas",
        columns=[
            Column("Lugar en el original", labels([*counts, "Total"])),
            Column("Margen de redondeo", allowed, note=note),
            Column("Cifras cotejadas", total),
            Column("Iguales", equal),
            Column("Dentro del margen", near),
            Column("Con causa", explained, "Distintas"),
            Column("Sin explicar", unexplained, "Distintas"),
        ],
        totals=[len(counts)],
        source=_SOURCE,
    )


def _headlines(context: Context, audit: Audit) -> list[Printed]:
    first: dict[tuple[str, str], Printed] = {}
    for x in audit.figures:
        if (x.key.variant, x.key.quantity, x.key.age) == (
            "",
            "ex",
            0,
        ) and x.estimate not in context.briefs:
            first.setdefault((x.estimate, x.key.sex), x)
    return list(first.values())[:_MOST_HEADLINES]


def _differences(context: Context, audit: Audit) -> Cuadro:
    rows = audit.having("unexplained")[:_MOST_UNEXPLAINED]
    panels = {0: "SIN EXPLICAR"} if rows else {}
    for key, cause in audit.entry.cause.items():
        if own := audit.having("explained", key):
            panels[len(rows)] = cause.title
            # The first is where a difference enters; the largest shows how far it goes.
            largest = max(own, key=lambda x: x.units / 10**x.cell.decimals / (abs(x.printed) or 1))
            rows += list(dict.fromkeys([own[0], largest, *own]))[:_EXAMPLES]
    return Cuadro(
        subject="cifras distintas, por causa",
        columns=_side_by_side(context, rows, named=True),
        panels=panels,
        remark=Markup("De cada causa se muestran la primera cifra afectada y la que más difiere."),
        source=_SOURCE,
    )


def _side_by_side(context: Context, figures: Sequence[Printed], named: bool) -> list[Column]:
    def name(x: Printed) -> Label:
        view = context.views[x.estimate]
        what = quantity_name(x.key.quantity, x.key.age) if named else view.label
        inputs = context.outcome.plan.steps[x.estimate].inputs
        table = f" ({view.input_title(x.key.variant)})" if x.key.variant in inputs else ""
        parts = [what, SEX[x.key.sex].noun if x.key.sex != "both" or not named else ""]
        return Label(Markup(", ").join(filter(None, parts)) + table)

    def cells(values: Sequence[float | None]) -> list[Cell]:
        pairs = zip(values, figures, strict=True)
        return [
            Label("sin cifra") if value is None else numbers([value], x.cell.decimals)[0]
            for value, x in pairs
        ]

    differences = [None if x.value is None else x.value - x.printed for x in figures]
    return [
        Column("Cifra" if named else "Estimación", [_capital(name(x)) for x in figures]),
        Column("En el original", labels(x.table for x in figures)),
        Column("Aquí", labels(context.views[x.estimate].mention for x in figures)),
        Column("Impresa", cells([x.printed for x in figures])),
        Column("Recalculada", cells([x.value for x in figures])),
        Column("Diferencia", cells(differences)),
    ]


def _capital(label: Label) -> Label:
    return label if label.text.startswith(Markup("<")) else Label(capitalized(label.text))
