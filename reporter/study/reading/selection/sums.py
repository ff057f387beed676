"""Areas that are totals of others: never added to their parts, and checked against them."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from math import isclose, isnan, nan

import numpy as np

from reporter.demography.types import Floats
from reporter.messages import Message, _
from reporter.study.reading.cells import words
from reporter.study.reading.cells.ages import AgeLabel, age_of
from reporter.study.reading.cells.cell import DASHES
from reporter.study.reading.cells.numbers import Mark, parse_number
from reporter.study.reading.cells.words import is_code
from reporter.study.reading.layout.runs import Label
from reporter.study.reading.selection.areas import totals_among
from reporter.study.reading.selection.dimensions import Dimensions
from reporter.study.reading.selection.levels import FEWEST_CASES, FEWEST_CELLS
from reporter.study.reading.selection.series import Area, Series, labels_of, name_of, shared_by
from reporter.study.reading.wording import quoted

# Measure, year, sex and age.
_Key = tuple[str, str, str | None, AgeLabel]
Figures = dict[_Key, float]

# How far a total that was rounded or estimated apart may be from the sum of its parts.
_NEARLY = 0.005


@dataclass(frozen=True)
class Sums:
    """`series` has those of every area, before any is added to another."""

    series: Mapping[Area, Sequence[Series]]
    dimensions: Dimensions
    mark: Mark
    notes: list[Message]
    _known: dict[Area, Figures] = field(default_factory=dict)

    def addends(self, areas: list[Area], unlisted: Collection[str]) -> list[Area]:
        """Return the areas that together count everybody once.

        Nobody picked the labels of the `unlisted` dimensions, so their total may be among them.
        """
        if len(areas) == 1:
            return areas
        totals = [x for x in totals_among(areas) if _is_called_total(x, areas)]
        if len(totals) == 1:
            return totals
        areas = self._uncovered(areas)
        parts = {area: self._figures(area) for area in areas}
        if whole := _sum_of_the_rest(parts, unlisted):
            # Its figures alone may be a coincidence, but no part has the code 0.
            others = {label for area in areas if whole not in area for label in area}
            own = shared_by(area for area in areas if whole in area) - others
            if any(set(label.text) == {"0"} for label in own):
                parts = {area: x for area, x in parts.items() if whole not in area}
        parts = self._without_subtotals(parts)
        if subtotals := [area for area in areas if area not in parts]:
            names = _names(subtotals, areas)
            self.notes.append(
                _("As sums of others, these were not added in: {names}.", names=names)
            )
        return list(parts)

    def sum_of_the_rest(self, areas: list[Area], names: Collection[str]) -> Label | None:
        """Return a label, in one of some dimensions, that has as many as all the others."""
        return _sum_of_the_rest({x: self._figures(x) for x in areas}, names) if names else None

    def by_label(self, areas: list[Area], name: str) -> dict[str, Floats]:
        """Return the same cells for each label of a dimension, added over the other dimensions."""
        parts: dict[str, list[Figures]] = {}
        for area in areas:
            if text := labels_of(area).get(name):
                parts.setdefault(text, []).append(self._figures(area))
        sums = {text: _sum(own) for text, own in parts.items()}
        keys = dict.fromkeys(key for own in sums.values() for key in own)
        return {x: np.nan_to_num([own.get(key, 0.0) for key in keys]) for x, own in sums.items()}

    def is_merely_blank(self, area: Area) -> bool:
        """Say whether an area passes for a total by an empty label, though its figures are not."""
        blank = {label.dimension for label in area if label.headed and not label.text}
        others = [x for x in self.series if any(y.text and y.dimension in blank for y in x)]
        if not others or _is_called_total(area, [area, *others]):
            return False
        own, *rest = (
            sum(x for _key, x, _line in self._cells(one) if not isnan(x)) for one in (area, *others)
        )
        # Each level of areas counts everybody once.
        wholes = (own * levels for levels in range(1, len(blank) + 1))
        return not any(isclose(whole, sum(rest), rel_tol=_NEARLY) for whole in wholes)

    def check(self, total: Area) -> None:
        """Tell whether a total is the sum of its parts. It need not be: some may be left out."""
        for areas in self._divisions(total):
            whole = self._figures(total)
            parts = self._without_subtotals({x: self._figures(x) for x in areas}, quietly=True)
            sums = _sum(list(parts.values()))
            cells = [x for x in whole if x in sums and not isnan(sums[x] + whole[x])]
            if not cells or len(parts) < 2:
                continue
            names, rounding = _names(list(parts), [total, *areas]), (len(parts) + 1) / 2
            # Regions and their provinces, listed apart, count everybody once for each level.
            levels = round(sum(sums[x] for x in cells) / (sum(whole[x] for x in cells) or 1))
            levels = levels if 1 < levels < len(parts) / 2 else 1
            if all(abs(sums[x] - levels * whole[x]) <= rounding for x in cells):
                self.notes.append(_("The total read agrees with the sum of {names}.", names=names))
                continue
            worst = max(cells, key=lambda x: (x[3] != "total", abs(sums[x] - whole[x])))
            self.notes.append(
                _(
                    "The total read is not the sum of {names}: line {line} has {total:,.12g} where"
                    " they add up to {sum:,.12g}.",
                    names=names,
                    line=next(line for key, _x, line in self._cells(total) if key == worst),
                    total=whole[worst],
                    sum=round(sums[worst], 6),
                )
            )

    def _divisions(self, total: Area) -> list[list[Area]]:
        """Return each set of areas that a total stands for, such as its regions and its years."""
        own = _particular(total)
        named = {name for name, text in own.items() if not is_code(text)}
        by_difference: dict[frozenset[str], list[Area]] = {}
        for area in self.series:
            other = _particular(area)
            differing = frozenset(x for x in {*own, *other} if own.get(x) != other.get(x))
            if differing - own.keys() and not differing & named:
                by_difference.setdefault(differing, []).append(area)
        return [y for x, y in by_difference.items() if not any(z < x for z in by_difference)]

    def _uncovered(self, areas: list[Area]) -> list[Area]:
        """Leave out the areas that have a total in some dimension, which is read in their place."""
        labels = list(map(labels_of, areas))
        for name in dict.fromkeys(name for row in labels for name in row):
            along = {x for x in self.dimensions.labels if self.dimensions.follows(name, x)}
            rests = [frozenset(x for x in row.items() if x[0] not in along) for row in labels]
            whole = [row.get(name) != "" and words.is_whole(row.get(name, "")) for row in labels]
            covered = {rest for rest, is_total in zip(rests, whole, strict=True) if is_total}
            kept = [n for n, rest in enumerate(rests) if whole[n] or rest not in covered]
            areas, labels = [areas[n] for n in kept], [labels[n] for n in kept]
        return areas

    def _without_subtotals(
        self, parts: dict[Area, Figures], quietly: bool = False
    ) -> dict[Area, Figures]:
        """Leave out each area that is, cell by cell, the sum of those next to it or of all."""
        everything, fewest = list(parts), 2
        while True:
            areas, figures = list(parts), list(parts.values())
            found = {areas[n] for n in _sums_of_others(figures, fewest)}
            if found and _are_proportional(figures) and not quietly:
                # Shares of one table add up to one another, and that proves nothing.
                names = _names([area for area in areas if area in found], everything)
                self.notes.append(
                    _("Added in, though equal to a sum of others: {names}.", names=names)
                )
                return parts
            if not found and (fewest == 1 or len(parts) == len(everything)):
                return parts
            # Among regions that list their provinces, one may have only one.
            fewest = fewest if found else 1
            parts = {area: x for area, x in parts.items() if area not in found}

    def _figures(self, area: Area) -> Figures:
        if area not in self._known:
            self._known[area] = {key: value for key, value, _line in self._cells(area)}
        return self._known[area]

    def _cells(self, area: Area) -> Iterator[tuple[_Key, float, int]]:
        named = {label.dimension for label in area}
        for series in self.series[area]:
            run = series.run
            year = next((y for x, y in series.labels.items() if x not in named and y.isdigit()), "")
            for label, text, row in zip(run.ages, run.texts, run.rows, strict=True):
                if (age := age_of(label) or "other") != "other":
                    number = parse_number("0" if text in DASHES else text or "0", self.mark)
                    key = series.measure, year, series.sex, age
                    yield key, number[0] if number else nan, run.sheet.lines[row]


def _particular(area: Area) -> dict[str, str]:
    return {x.dimension: x.text for x in area if not words.is_whole(x.text)}


def _is_called_total(area: Area, areas: list[Area]) -> bool:
    """An empty label may be a value that is missing."""
    own = [label.text for label in area if any(label not in other for other in areas)]
    return not own or any(text and not is_code(text) for text in own)


def _names(some: list[Area], areas: list[Area]) -> list[object]:
    shared = shared_by(areas)
    return quoted((name_of(area, shared) for area in some), 5)


def _sum(parts: Sequence[Figures]) -> Figures:
    sums: Figures = {}
    for figures in parts:
        for key, value in figures.items():
            sums[key] = sums.get(key, 0) + value
    return sums


def _size(figures: Figures) -> float:
    return round(sum(x for x in figures.values() if not isnan(x)), 3)


def _sums_of_others(parts: list[Figures], fewest: int) -> set[int]:
    """Return the places of the parts that equal the sum of `fewest` or more others."""
    sizes = list(map(_size, parts))
    reached = [round(x, 3) for x in accumulate(sizes, initial=0.0)]
    places = {x: n for n, x in enumerate(reached)}
    found: set[int] = set()
    for n, size in enumerate(sizes):
        if size < FEWEST_CASES or sum(map(bool, parts[n].values())) < FEWEST_CELLS:
            continue
        after = range(n + 1, places.get(round(reached[n + 1] + size, 3), 0))
        before = range(places.get(round(reached[n] - size, 3), n), n)
        rest = [x for x in range(len(parts)) if x != n] if isclose(2 * size, reached[-1]) else []
        for others in (after, before, rest):
            if sum(sizes[x] > 0 for x in others) >= fewest and found.isdisjoint(others):
                sums = _sum([parts[x] for x in others])
                if not any(abs(sums.get(key, 0) - x) > 1e-6 for key, x in parts[n].items()):
                    found.add(n)
    return found


def _sum_of_the_rest(parts: Mapping[Area, Figures], names: Collection[str]) -> Label | None:
    sizes: dict[str, dict[Label, float]] = {name: {} for name in names}
    for area, figures in parts.items():
        size = _size(figures)
        for label in (label for label in area if label.dimension in sizes):
            sizes[label.dimension][label] = sizes[label.dimension].get(label, 0) + size
    found = []
    for own in (own for own in sizes.values() if sum(map(bool, own.values())) > 2):
        label = max(own, key=own.__getitem__)
        others = sum(own.values()) - own[label]
        if own[label] < FEWEST_CASES or not isclose(own[label], others, rel_tol=_NEARLY):
            continue
        whole = _sum([x for area, x in parts.items() if label in area])
        rest = _sum([x for area, x in parts.items() if label not in area])
        gap = _size({key: abs(rest.get(key, 0) - x) for key, x in whole.items()})
        is_telling = sum(map(bool, whole.values())) >= FEWEST_CELLS
        if is_telling and gap <= _NEARLY * own[label] and not words.is_year(label.text):
            found.append(label)
    return min(found, key=lambda label: label.text.isdigit(), default=None)


def _are_proportional(parts: list[Figures]) -> bool:
    shares = [{k: round(x / size, 9) for k, x in y.items()} for y in parts if (size := _size(y))]
    return all(share == shares[0] for share in shares)
