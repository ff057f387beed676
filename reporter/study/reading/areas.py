"""The areas of a table, and the choice of one, or of several to add up."""

import difflib
from collections.abc import Iterable, Sequence
from functools import cached_property

from reporter.errors import InputError, Place
from reporter.messages import Message, _
from reporter.study.reading.series import Area, Series
from reporter.study.reading.words import fold, is_whole

_LISTED = 8


class Areas:
    """An area is whatever tells series apart besides sex and measure: a region, or a year."""

    def __init__(self, place: Place, series: Iterable[Series]) -> None:
        self._place = place
        self.series: dict[Area, list[Series]] = {}
        for one in series:
            self.series.setdefault(one.area, []).append(one)

    @cached_property
    def _by_label(self) -> dict[str, list[Area]]:
        index: dict[str, list[Area]] = {}
        for area in self.series:
            for label in dict.fromkeys(fold(text) for _head, text in area):
                index.setdefault(label, []).append(area)
        return index

    def has(self, head: str, label: str) -> bool:
        areas = self._by_label.get(fold(label), [])[:1]
        return any(fold(label_under(area, head) or "") == fold(label) for area in areas)

    def within(self, head: str, label: str) -> "Areas":
        """Return the areas that have a label in the column so headed."""
        areas = self._by_label.get(fold(label), ())
        own = [area for area in areas if fold(label_under(area, head) or "") == fold(label)]
        if not own:
            cause = _('the table has no area "{name}".', name=label)
            raise InputError(self._place, cause, _("Add its rows, or exclude it in [series]."))
        return Areas(self._place, (series for area in own for series in self.series[area]))

    def choose(self, names: Sequence[str], notes: list[Message]) -> list[Area]:
        chosen = [self._named(name) for name in names] or [self._whole(list(self.series))]
        if len(set(chosen)) < len(chosen):
            raise InputError(self._place, _("an area is named twice."), _("Remove one."))
        if len(chosen) > 1:
            notes.append(_("The figures of {names} were added up.", names=_quoted(names)))
        elif not names and len(self.series) > 1 and self.name(chosen[0]):
            name = self.name(chosen[0])
            notes.append(_('Of the areas in the table, "{name}" was read.', name=name))
        return chosen

    @cached_property
    def _shared(self) -> set[tuple[str, str]]:
        return set.intersection(*map(set, self.series))

    def name(self, area: Area) -> str:
        return " / ".join(text for head, text in area if text and (head, text) not in self._shared)

    def _named(self, name: str) -> Area:
        parts = [fold(name)] if fold(name) in self._by_label else map(fold, name.split(" / "))
        rarest, *others = sorted(parts, key=lambda part: len(self._by_label.get(part, ())))
        matching = [
            area
            for area in self._by_label.get(rarest, ())
            if set(others) <= {fold(text) for _head, text in area}
        ]
        if not matching and is_whole(name):
            return self._whole(list(self.series))
        if not matching:
            known = list(filter(None, map(self.name, self.series)))
            near = difflib.get_close_matches(name, known[:10_000], n=1)
            raise InputError(
                self._place,
                _('the table has no area "{name}".', name=name),
                _("The choices are {names}.", names=_quoted(near or known))
                if known
                else _("It has only one: remove the key area."),
            )
        return self._whole(matching)

    def _whole(self, areas: list[Area]) -> Area:
        """Return the one area that stands for all of these."""
        # A column that names neither sex nor measure is no rival to those that do.
        areas = [x for x in areas if any(s.sex or s.measure for s in self.series[x])] or areas
        shared = set.intersection(*map(set, areas))

        def stands_for_all(area: Area) -> bool:
            own = [text for head, text in area if (head, text) not in shared]
            worded = [text for text in own if not text.isdigit() or len(text) == 4]
            return all(map(is_whole, worded)) and (bool(worded) or not own)

        whole = list(filter(stands_for_all, areas))
        if len(whole) == 1:
            return whole[0]
        names = [self.name(area) for area in whole or areas]
        heads = dict.fromkeys(x[0] for area in areas[:_LISTED] for x in area if x not in shared)
        raise InputError(
            self._place,
            _(
                "every age appears {count} times, by {heads}: {names}. No one of them is the"
                " total.",
                count=len(names),
                heads=_quoted(filter(None, heads)) or _("title or column"),
                names=_quoted(names),
            ),
            _(
                'Choose one with area = "{first}", or add several with area = ["{first}",'
                ' "{second}"]. If they are not areas, say what they are with columns.',
                first=names[0],
                second=names[1],
            ),
        )


def label_under(area: Area, head: str) -> str | None:
    return next((text for own, text in reversed(area) if fold(own) == fold(head)), None)


def _quoted(names: Iterable[str]) -> list[object]:
    quoted: list[object] = [_('"{name}"', name=name) for name in names]
    if len(quoted) > _LISTED:
        return [*quoted[: _LISTED - 1], _("{count} more", count=len(quoted) - _LISTED + 1)]
    return quoted
