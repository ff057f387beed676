"""Which areas a series has: their names, their regions, and what each table calls them."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from reporter.errors import InputError, Place, suggest
from reporter.messages import Message, _
from reporter.study.reading import Reader
from reporter.study.reading.cells.words import fold, is_whole, with_accents
from reporter.study.reading.selection.areas import label_under
from reporter.study.schema import SeriesEntry
from reporter.study.source import Source

_PLAINLY_TOTAL = re.compile(r"tot|tod[oa]|pais|na[ct]ional|ambas")


@dataclass(frozen=True)
class Listed:
    """One table's areas, each with its name."""

    reader: Reader
    names: Mapping[str, str]


class Roster:
    """`names` and `regions` are by the areas' keys, in the order of the tables. `notes` warn.

    Two tables may write one area with and without its accents. But labels that one table tells
    apart, like Peña and Pena, are different areas in all of them.
    """

    def __init__(self, series: SeriesEntry, source: Source, tables: Mapping[str, Listed]) -> None:
        self._source = source
        self._rivals = {x for table in tables.values() for x in _told_apart(table.names)}
        self._keys: dict[object, str] = {}
        self._labels: dict[str, dict[str, str]] = {name: {} for name in tables}
        self.names: dict[str, str] = {}
        for table, listed in tables.items():
            for label, name in listed.names.items():
                key = self._keys.setdefault(self._identity(label), label)
                self._labels[table].setdefault(key, label)
                if name != label or key not in self.names:
                    self.names[key] = name
        self._all = dict(self.names)
        excluded = {self.find(name, "exclude") for name in series.exclude}
        declared = {self.find(name, "area", name) for name in series.area}
        totals = {
            key: name
            for key, name in self._all.items()
            if (is_whole(key) or is_whole(name)) and key not in declared and key not in excluded
        }
        self.names = {
            key: name
            for key, name in self._all.items()
            if key not in excluded and key not in totals
        }
        self.left_out = {key: name for key, name in self._all.items() if key not in self.names}
        self.notes = [*_doubtful_totals(totals), *self._unnamed(series, tables)]
        self.regions = self._regions(series, tables) if series.region and self.names else {}

    def _unnamed(self, series: SeriesEntry, tables: Mapping[str, Listed]) -> Iterator[Message]:
        areas = (one.area for x in tables.values() for one in x.reader.parsed.found.series)
        if series.names and not any(label_under(labels, series.names) for labels in areas):
            yield _(
                'No table has names in a column "{name}", so the areas go by their codes.',
                name=series.names,
            )

    def _identity(self, label: str) -> object:
        return with_accents(label) if fold(label) in self._rivals else fold(label)

    def label_in(self, table: str, area: str) -> str | None:
        """Return an area as a table writes it, if the table has rows of it."""
        return self._labels[table].get(area)

    def find(self, written: str, *key: str) -> str:
        """Return the area that a key of [series] names, by its code or by its name."""
        if (area := self._keys.get(self._identity(written))) is not None:
            return area
        place = self._source.place("series", *key)
        for same in (with_accents, fold):
            found = [area for area, name in self._all.items() if same(name) == same(written)]
            if len(found) == 1:
                return found[0]
            if found:
                cause = _('several areas are called "{name}".', name=written)
                raise InputError(place, cause, suggest("", found))
        cause = _('the table has no area "{name}".', name=written)
        raise InputError(place, cause, suggest(written, list(self._all)[:50]))

    def _regions(self, series: SeriesEntry, tables: Mapping[str, Listed]) -> dict[str, str]:
        found: dict[str, str] = {}
        spelt: dict[str, str] = {}
        for reader in (table.reader for table in tables.values()):
            for labels in dict.fromkeys(one.area for one in reader.parsed.found.series):
                area = self._keys.get(self._identity(label_under(labels, series.column) or ""), "")
                region = label_under(labels, series.region or "")
                if area not in self.names or not region or is_whole(region):
                    continue
                region = spelt.setdefault(fold(region), region)
                if found.setdefault(area, region) != region:
                    cause = _(
                        'the area "{name}" is in two regions, "{one}" and "{other}".',
                        name=area,
                        one=found[area],
                        other=region,
                    )
                    remedy = _("Correct its rows or, if they are two areas, tell them by a code.")
                    raise InputError(Place(reader.file), cause, remedy)
        if not found:
            heads = (head for table in tables.values() for head in table.reader.label_heads)
            raise InputError(
                self._source.place("series", "region"),
                _('no table has regions in a column "{name}".', name=series.region),
                suggest(series.region or "", dict.fromkeys(heads)),
            )
        return found


def _doubtful_totals(totals: Mapping[str, str]) -> Iterator[Message]:
    """Tell of each area left out for a name that a town could have, like Suma."""
    for key, name in totals.items():
        if not _PLAINLY_TOTAL.search(fold(f"{key} {name}")):
            yield _(
                '"{name}" was taken for a total, and left out. If it is an area, add the line'
                ' [series.area."{key}"]; if not, list it in exclude.',
                name=name,
                key=key,
            )


def _told_apart(labels: Iterable[str]) -> set[str]:
    first: dict[str, object] = {}
    return {
        fold(x) for x in labels if first.setdefault(fold(x), with_accents(x)) != with_accents(x)
    }
