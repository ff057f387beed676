"""Series of life tables or populations, too long to print, as flat sheets for the workbook."""

from collections.abc import Iterator, Mapping
from typing import Any

from reporter.demography.life_table import LifeTable
from reporter.demography.types import SEXES, Sex, Span
from reporter.document.exhibits.parts import count_decimals
from reporter.document.model import DataSheet
from reporter.document.spanish import SEX
from reporter.document.view import Context, View
from reporter.engine.kinds import TablesThroughTime
from reporter.engine.projections import ProjectedPopulation
from reporter.methods.steps.life_table_figures import COLUMNS

_KEYS = {"Período": None, "Fecha central": 1, "Sexo": None}
_INDICATORS = {"e0": 2, "e60": 2, "1q0": 5, "5q0": 5, "45q15": 5}
_DECIMALS = {"nMx": 5, "nAx": 3, "nqx": 5, "ex": 2}


def data_sheets(context: Context) -> list[DataSheet]:
    views = (x for x in context.views.values() if isinstance(x.result, TablesThroughTime))
    sheets = [sheet for n, view in enumerate(views, start=1) for sheet in _sheets(view, n)]
    views = (x for x in context.views.values() if isinstance(x.result, ProjectedPopulation))
    return sheets + [_people(view, n) for n, view in enumerate(views, start=1)]


def _origin(view: View[Any, Any]) -> str:
    return f"{view.title} ({view.location.noun} {view.location.number})"


def _people(view: View[Any, Any], number: int) -> DataSheet:
    return DataSheet(
        f"Población {number}",
        f"{_origin(view)}: población de cada fecha",
        {"Año": None, "Edad": 0, **{SEX[sex].head: 0 for sex in SEXES}},
        [
            (year, age, *map(float, view.figs("population", SEXES, age, year)))
            for year in view.result.years
            for age in view.series("population", "both", year)
        ],
    )


def _sheets(view: View[Any, Any], number: int) -> Iterator[DataSheet]:
    by_span: Mapping[Span, Mapping[Sex, LifeTable]] = view.result.by_span
    tables = [
        ((span.label, span.date, SEX[sex].head), table)
        for span, own in by_span.items()
        for sex, table in own.items()
    ]
    origin = _origin(view)
    yield DataSheet(
        f"Serie {number}",
        f"{origin}: indicadores de cada fecha",
        _KEYS | _INDICATORS,
        [(*keys, *_indicators(table)) for keys, table in tables],
    )
    counts = count_decimals(tables[0][1].radix)
    yield DataSheet(
        f"Tablas {number}",
        f"{origin}: tablas de mortalidad de cada fecha",
        {**_KEYS, "Edad": 0, "n": 0, **{name: _DECIMALS.get(name, counts) for name in COLUMNS}},
        [(*keys, *row) for keys, table in tables for row in _rows(table)],
    )


def _indicators(table: LifeTable) -> list[float | None]:
    dying = (table.dying(*ages) for ages in ((0, 1), (0, 5), (15, 60)))
    return [table.expectancy(0), table.expectancy(60), *dying]


def _rows(table: LifeTable) -> Iterator[tuple[float | None, ...]]:
    """The open group has no width."""
    widths = [*(table.ages[1:] - table.ages[:-1]).tolist(), None]
    columns = (getattr(table, name).tolist() for name in COLUMNS)
    return zip(table.ages.tolist(), widths, *columns, strict=True)
