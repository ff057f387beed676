from reporter.document.cuadro import Column, Cuadro, labels, numbers
from reporter.document.symbols import rich
from reporter.document.view import Description, View
from reporter.engine.kinds import InfantSeparation
from reporter.methods.childhood.infant_separation import SeparationOptions
from reporter.study.tables import InfantDeaths

_UNITS = {"dia": ("día", "días"), "semana": ("semana", "semanas"), "mes": ("mes", "meses")}


def _label(first: int, width: int, unit: str) -> str:
    last = first + width - 1
    return f"{f'{first} a ' if width > 1 else ''}{last} {_UNITS[unit][last != 1 or width > 1]}"


def describe(view: View[SeparationOptions, InfantSeparation]) -> Description:
    table = view.table(view.options.deaths, InfantDeaths)
    rows = zip(table.completed.tolist(), table.widths.tolist(), table.units, strict=True)
    wide = bool(table.widths.max() > 1)
    # Beside "7 a 27 días", the first week reads better in days.
    stub = [
        _label(7 * x, 7, "dia") if wide and y == "semana" else _label(x, n, y) for x, n, y in rows
    ]
    columns = [
        Column(
            year or "Defunciones",
            [
                *numbers([*deaths, view.fig("deaths", variant=year)]),
                *numbers([view.fig("infant_separation", variant=year)], 4),
            ],
        )
        for year, deaths in table.counts.items()
    ]
    cuadro = Cuadro(
        subject="defunciones de menores de un año, por edad",
        columns=[Column("Edad cumplida", labels([*stub, "Total", rich("Factor $f_0$")])), *columns],
        totals=[len(stub)],
        source=view.source(view.options.deaths),
    )
    facts = {"years": list(table.counts), "wide": wide}
    return Description(
        "El factor de separación",
        {"deaths": cuadro},
        ["deaths"],
        facts=facts,
        dated_by={"deaths": view.options.deaths},
    )
