"""How a register's tables are to be read, which depends on the tables that come with them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from reporter.starting.doubts import choice_of_labels
from reporter.starting.draft import Key, given
from reporter.starting.holdings import Holding, dimensions_in, read_as
from reporter.starting.recognising import Kind, of_fathers
from reporter.study import tables
from reporter.study.reading.causes import is_cause_head
from reporter.study.tables import over_time
from reporter.study.tables.causes import DeathsByCause

_YEARLY: dict[Kind, Kind] = {
    tables.Population: over_time.YearlyPopulation,
    tables.Deaths: over_time.YearlyDeaths,
    tables.LiveBirths: over_time.YearlyBirths,
}


def for_the_register(found: Sequence[Holding]) -> Iterator[Holding]:
    """Beside deaths, births are wanted whole, and causes are added up or else kept apart."""
    deaths = [holding for holding in found if holding.kind is tables.Deaths]
    has_plain_deaths = not all(map(_causes_asked, deaths))
    has_parents = any(x.kind in (tables.MothersAlive, tables.FathersAlive) for x in found)
    for holding in found:
        if holding.kind is tables.Deaths and _causes_asked(holding):
            yield _by_cause(holding, has_plain_deaths) or holding
        elif deaths and (whole := _all_births(holding)):
            yield from [whole, holding] if has_parents else [whole]
        else:
            yield holding


def year_by_year(found: Sequence[Holding]) -> list[Holding]:
    """Return the tables that have several years, with all of them, if the deaths are among them."""
    deaths = [_yearly(x) for x in found if x.kind is tables.Deaths]
    others = (_yearly(x) for x in found if x.kind in (tables.Population, tables.LiveBirths))
    return list(filter(None, (*deaths, *others))) if any(deaths) else []


def _chosen(key: Key) -> str:
    """Return the dimension of which a key asks for some labels, if it does."""
    return key.path[1] if key.asked and key.path[0] == "where" else ""


def _causes_asked(holding: Holding) -> list[Key]:
    return [key for key in holding.keys if is_cause_head(_chosen(key))]


def _by_cause(holding: Holding, only: bool) -> Holding | None:
    causes = _causes_asked(holding)
    keys = [key for key in holding.keys if key not in causes]
    by_cause = read_as(holding, DeathsByCause, keys)
    if only or not by_cause:
        return by_cause
    summed = given("sum_over", list(map(_chosen, causes)), "todas las causas")
    whole = read_as(holding, tables.Deaths, [*keys, summed])
    return whole and replace(whole, tidy=by_cause.tidy, has_causes=True)


def _all_births(holding: Holding) -> Holding | None:
    """Those that come with the women asked are of a census or a survey, and not of a register."""
    table = holding.table
    if not isinstance(table, tables.Births) or table.women is not None or of_fathers(holding.texts):
        return None
    dimensions = dimensions_in(holding)
    dated = [name for name in dimensions.telling() if dimensions.is_of_years(name)]
    years = choice_of_labels(dimensions, dated, adding=True) if len(dated) == 1 else ()
    return read_as(holding, tables.LiveBirths, [*holding.keys, *years])


def _yearly(holding: Holding) -> Holding | None:
    if not any(map(_chosen, holding.keys)):
        return None
    dimensions = dimensions_in(holding)
    dated = [x for x in holding.keys if _chosen(x) and dimensions.is_of_years(_chosen(x))]
    keys = [key for key in holding.keys if key not in dated[:1]]
    return read_as(holding, _YEARLY[holding.kind], keys) if dated else None
