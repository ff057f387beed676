"""areas.csv and problems.csv."""

import csv
import io
from collections.abc import Iterable, Sequence

from reporter.document.model import DataSheet
from reporter.document.volume.model import Problem, Volume

_DECIMALS = {
    "population": 0,
    "deaths": 0,
    "e0": 2,
    "e0_lower": 2,
    "e0_upper": 2,
    "1q0": 5,
    "5q0": 5,
    "e60": 2,
}
_FAILED = "error"


def as_text(cell: str) -> str:
    """A spreadsheet would run a cell of a CSV that begins like a formula."""
    return "'" * cell.startswith(tuple("=+-@")) + cell


def areas_sheet(volume: Volume) -> DataSheet:
    """An area that failed has rows with no figures, so that none goes missing unseen."""
    rows = [
        [
            area.key,
            area.name,
            area.region,
            sex,
            *map(area.figures.get(sex, {}).get, _DECIMALS),
            flag,
        ]
        for area in volume.areas
        for flag in [_FAILED if area.has_failed else " ".join(area.flags)]
        for sex in list(area.figures) or volume.sexes or ["both"]
    ]
    heads = dict.fromkeys(("area", "name", "region", "sex")) | _DECIMALS | {"flag": None}
    return DataSheet("areas", "", heads, rows)


def as_csv(heads: Iterable[str], rows: Iterable[Sequence[str | float | None]]) -> bytes:
    def plain(cell: str | float | None) -> object:
        if isinstance(cell, float):
            return int(cell) if cell.is_integer() else cell
        return cell and as_text(str(cell))

    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([heads, *(map(plain, row) for row in rows)])
    return text.getvalue().encode()


def problems_csv(volume: Volume) -> bytes:
    def row(key: str, name: str, problem: Problem) -> list[str]:
        return [key, name, problem.severity, problem.check, problem.detail]

    rows = [row("", x.name, problem) for x in volume.sums for problem in x.problems]
    rows += [row(x.key, x.name, problem) for x in volume.areas for problem in x.problems]
    rows += [row(code, "", problem) for code, problem in volume.strays]
    return as_csv(("area", "name", "severity", "check", "message"), rows)
