"""What a table is divided by besides age, and what `where` and `sum_over` ask of that."""

import difflib
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from reporter.errors import InputError, Place
from reporter.messages import _
from reporter.study.reading.cells.words import (
    fold,
    is_code_or_name,
    is_whole,
    is_year,
    meaning,
    same_label,
)
from reporter.study.reading.wording import quoted
from reporter.study.schema import ReadingOptions

_YEAR_NAMES = ("ano", "anio", "year")


@dataclass(frozen=True)
class Request:
    """By dimension, the labels to keep; and the dimensions to add over."""

    kept: Mapping[str, Collection[str]]
    summed: frozenset[str]


class Dimensions:
    """Made of the labels of each row or series. One that lacks a dimension has "" in it."""

    def __init__(self, file: str, rows: Iterable[Mapping[str, str]]) -> None:
        self._place = Place(file)
        self._rows = [dict(row) for row in dict.fromkeys(tuple(x.items()) for x in rows)]
        names = dict.fromkeys(name for row in self._rows for name in row)
        self.labels = {x: list(dict.fromkeys(row.get(x, "") for row in self._rows)) for x in names}
        self._follows: dict[tuple[str, str], bool] = {}
        self._matches: dict[tuple[str, str], list[str]] = {}

    def request(self, options: ReadingOptions) -> Request:
        kept: dict[str, set[str]] = {}
        summed = {self.named(name) for name in options.sum_over}
        for name, values in options.where.items():
            codes = next((x for key, x in options.codes.items() if fold(key) == fold(name)), {})
            words = (next((y for x, y in codes.items() if same_label(x, v)), v) for v in values)
            dimension = self.named(name)
            kept[dimension] = {label for x in words for label in self._matching(dimension, x)}
        listed = {self.named(name) for name, values in options.where.items() if len(values) > 1}
        # A name goes with its code, and a district with its province, unless `area` names that.
        named = {fold(x) for area in options.area for x in (area, *area.split(" / "))}
        along = {
            other
            for name in summed | listed
            for other, labels in self.labels.items()
            if (self.follows(name, other) or self.follows(other, name))
            and not self.is_of_years(other)
            and not (named and named & set(map(fold, labels)))
        }
        return Request(kept, frozenset(summed | listed | along))

    def named(self, name: str, exactly: bool = False) -> str:
        found = [x for x in self.labels if fold(x) == fold(name)]
        if not (found or exactly) and fold(name) in _YEAR_NAMES:
            found = [x for x in self.labels if fold(x) in _YEAR_NAMES]
            found = found or list(filter(self.is_of_years, self.labels))
        if len(found) == 1 or name in found:
            return name if name in found else found[0]
        names = [x for x, labels in self.labels.items() if any(labels)]
        raise InputError(
            self._place,
            _('the table is not divided by "{name}".', name=name),
            _("The choices are {names}.", names=quoted(names, 20))
            if names
            else _("It has only ages and figures: remove that key."),
        )

    def is_of_years(self, name: str) -> bool:
        """Codes of districts, like 1101, have four digits too."""
        labels = [meaning(x).rest for x in self.labels[name][:51] if not is_whole(x)]
        return 2 * sum(is_year(x) and 1500 <= int(x) <= 2100 for x in labels) >= len(labels) > 0

    def follows(self, name: str, other: str) -> bool:
        """Say whether a dimension varies, and each label of the `other` has only one of its own."""
        if (name, other) not in self._follows:
            pairs = {(row.get(name, ""), row.get(other, "")) for row in self._rows}
            self._follows[name, other] = len(pairs) == len(self.labels[other])
        return len(self.labels[name]) > 1 and self._follows[name, other]

    def telling(self) -> list[str]:
        """Return those that vary. Of a name and its code, or a district and its province, one."""
        names = [name for name, labels in self.labels.items() if len(labels) > 1]
        for name in sorted(names, key=lambda x: not self.labels[x][-1].isdigit()):
            if any(self.follows(name, other) for other in names if other != name):
                names.remove(name)
        return names

    def _matching(self, name: str, value: str) -> list[str]:
        if (name, value) not in self._matches:
            self._matches[name, value] = self._search(name, value)
        return self._matches[name, value]

    def _search(self, name: str, value: str) -> list[str]:
        labels = self.labels[name]
        if same := [x for x in labels if same_label(x, value)]:
            return [x for x in same if x == value and x.isdigit()] or same
        near = [x for x in labels if _stands_for(value, x)]
        if len(near) == 1:
            return near
        known = list(filter(None, labels))
        near = near or difflib.get_close_matches(value, known[:10_000], n=3, cutoff=0.8)
        raise InputError(
            self._place,
            _('there is no "{value}" under "{name}".', value=value, name=name),
            _("The choices are {names}.", names=quoted(near or known, 20)),
        )


def _stands_for(value: str, label: str) -> bool:
    """A label like `110001 Alta Floresta` goes by its code or its name, and `a2011` by its year."""
    if is_code_or_name(value, label):
        return True
    if is_year(value):
        return meaning(label).rest == value
    return fold(value) == fold(label) or (is_whole(value) and is_whole(label))
