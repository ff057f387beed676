"""One year of a series of tables, named "trend:2020" wherever a life table is taken.

Such a name is short for an estimate that picks the year, which is added to the study.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from reporter.study.files import StudyFiles
from reporter.study.options import KeyPath

_PICKER = "year-table"


def is_year(name: str) -> bool:
    """No name that a study gives has a colon."""
    return ":" in name


def years_named(study: StudyFiles, names: Iterable[tuple[KeyPath, str]]) -> dict[str, KeyPath]:
    """Return the names that are of a year, each with the first key that has it."""
    found: dict[str, KeyPath] = {}
    for key, name in names:
        if is_year(name) and name.partition(":")[0] in study.entries.estimate:
            found.setdefault(str(name), key)
    return found


def with_years(study: StudyFiles, names: Mapping[str, KeyPath]) -> StudyFiles:
    added = {name: _keys(name) for name in names}
    entries = study.entries.model_copy(update={"estimate": study.entries.estimate | added})
    source = replace(study.source, written_at={("estimate", x): key for x, key in names.items()})
    return replace(study, entries=entries, source=source)


def _keys(name: str) -> dict[str, str]:
    series, _colon, year = name.partition(":")
    return {"method": _PICKER, "series": series, "year": year}
