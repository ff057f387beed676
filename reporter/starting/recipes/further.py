"""What a register allows besides one life table. It is offered, since each takes a chapter."""

from dataclasses import replace

import numpy as np

from reporter.starting.draft import asked, given
from reporter.starting.entries import are_in_order
from reporter.starting.recipes.estimates import Estimates, estimate, one
from reporter.study.tables.causes import DeathsByCause
from reporter.study.tables.over_time import (
    OverTime,
    YearlyBirths,
    YearlyDeaths,
    YearlyPopulation,
)


def decomposition(study: Estimates) -> None:
    names = [x for x, y in study.holdings.items() if y.has_causes or y.kind is DeathsByCause]
    if names and study.has("tabla"):
        comment = "Las edades y las causas de la diferencia entre mujeres y hombres."
        keys = given("first", "tabla"), *one("first_causes", names), given("symmetric", True)
        block = estimate("brecha", "decomposition", comment, *keys)
        study.offer(block, fault=study.fault(block))


def trend(study: Estimates) -> None:
    deaths, people = study.one("deaths", YearlyDeaths), study.one("population", YearlyPopulation)
    if not people and study.has_interval:
        people = [replace(given("censuses", study.censuses), among=study.censuses)]
    if not deaths or not people:
        return
    comment = "Una tabla para cada año, con la tendencia."
    completeness = asked("completeness", 1, "1, o la proporción que recoge el registro")
    block = estimate("tendencia", "mortality-trend", comment, *deaths, *people, completeness)
    dates = _dates(study, str(deaths[0].value))
    fault = study.fault(block, dates=dates)
    if not fault and (births := study.one("births", YearlyBirths)):
        with_births = replace(block, keys=[*block.keys, *births])
        block = block if study.fault(with_births, dates=dates) else with_births
    study.offer(block, fault=fault)


def _dates(study: Estimates, deaths: str) -> dict[str, float]:
    """Censuses that mention no years are tried as if they were spread over those of the deaths."""
    table = study.holdings[deaths].table
    if not isinstance(table, OverTime) or are_in_order([study.holdings[x] for x in study.censuses]):
        return {}
    dates = np.linspace(table.spans[0].start, table.spans[-1].end, len(study.censuses))
    return dict(zip(study.censuses, dates.tolist(), strict=True))
