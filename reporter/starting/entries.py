"""The `[report]` and the `[data.NAME]` of a new study."""

from collections.abc import Iterator, Sequence

from reporter.starting.draft import Block, Key, asked, given, offered
from reporter.starting.holdings import Holding
from reporter.starting.recognising import NAMES
from reporter.study import tables
from reporter.study.marks import MARK
from reporter.study.tables.over_time import OverTime

# Stand-ins for the trial.
_YEAR, _INTERVAL = 2000, 10
_OF_A_PERIOD = (tables.Deaths, tables.LiveBirths, tables.Migration)
_OF_A_DATE = (tables.Population, tables.Children, tables.MothersAlive, tables.FathersAlive)
_UNDATED = (tables.QuotedFigures, OverTime)


def report_block(has_life_table: bool) -> Block:
    title = "Tablas de mortalidad" if has_life_table else "Estimaciones demográficas"
    keys = [
        given("title", title),
        asked("place", "?", "el país o el área a que se refieren los datos"),
        asked("period", _YEAR, 'los años a que se refiere el resultado: "2020" o "2010-2020"'),
        *([given("summary_grafico", "tabla/dying", "va en el resumen")] if has_life_table else []),
        offered("country", MARK, "si es un país, su código ISO, como CRI: se coteja con la ONU"),
        offered("authors", ["Nombre y apellidos"]),
        offered("institution", "Nombre de la oficina"),
        offered("paper", "a4", 'si no, "letter"'),
    ]
    return Block("report", "", keys)


def named(holdings: Sequence[Holding]) -> dict[str, Holding]:
    """Name each table after its kind and, among several, its year or its place in the list."""
    names = {}
    for kind, (key, _noun) in NAMES.items():
        own = [holding for holding in holdings if holding.kind is kind]
        if are_in_order(own):
            own.sort(key=lambda holding: holding.year or 0)
        for number, holding in enumerate(own, start=1):
            suffix = holding.year if are_in_order(own) else number
            names[f"{key}-{suffix}" if len(own) > 1 else key] = holding
    return names


def are_in_order(holdings: Sequence[Holding]) -> bool:
    """Say whether each mentions a year of its own."""
    return len({holding.year for holding in holdings} - {None}) == len(holdings)


def data_blocks(
    holdings: dict[str, Holding], paths: dict[str, str], compared: Sequence[str] = ()
) -> list[Block]:
    """`paths` has the place in the study's folder of each file. Some are only `compared` with."""
    censuses = [x for x in holdings.values() if x.kind is tables.Population]
    blocks = []
    for name, holding in holdings.items():
        year = _YEAR
        if holding.kind is tables.Population:
            position = next(n for n, x in enumerate(censuses) if x is holding)
            year = holding.year or 0 if are_in_order(censuses) else _YEAR + _INTERVAL * position
        comment = (
            f"Parece contener {NAMES[holding.kind].noun.text('es')}, {holding.clue.text('es')}."
        )
        keys = [given("file", paths[holding.file.name]), *holding.keys, *_facts(holding, year)]
        if name in compared:
            keys.append(offered("title", "Estimaciones oficiales", "cómo la llamará el informe"))
        blocks.append(Block(f"data.{name}", comment, keys))
    return blocks


def _facts(holding: Holding, year: int) -> Iterator[Key]:
    if holding.kind in _OF_A_PERIOD:
        yield asked("date", year, "la mitad del período: 2020.5 si es 2020, o si es 2019-2021")
        yield asked("years", 1, "cuántos años suman las cifras; 1 si son un promedio anual")
        if holding.kind is not tables.LiveBirths:
            comment = "si son un promedio, los años que dirán los títulos"
            yield offered("period", "2019-2021", comment)
    elif holding.kind in _OF_A_DATE:
        yield asked("date", year, "su fecha de referencia, como 2020-03-15")
    elif not isinstance(holding.table, _UNDATED):
        yield asked("period", year, 'el año o los años de los datos: "2020" o "2019-2021"')
    yield asked("source", "?", "quién produjo los datos; se imprime al pie de los cuadros")
    if holding.kind in (tables.Population, tables.Deaths):
        yield offered("unknown_ages", "prorate", "reparte la edad ignorada; si no, queda fuera")
