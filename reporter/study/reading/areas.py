"""The areas of a table, and the choice of one, or of several to add up."""

import difflib
import unicodedata
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cached_property

from reporter.errors import InputError, Place
from reporter.messages import Message, _
from reporter.study.reading.advice import how_to_choose
from reporter.study.reading.layout import Label
from reporter.study.reading.series import Area, Series, name_of, shared_by
from reporter.study.reading.wording import echo, is_code_or_name, quoted
from reporter.study.reading.words import fold, is_whole, meaning
from reporter.study.schema import ReadingOptions


class Areas:
    """Series by their areas, leaving out of each the dimensions that are `summed`."""

    def __init__(
        self, place: Place, series: Iterable[Series], summed: Collection[str] = ()
    ) -> None:
        self._place = place
        self.series: dict[Area, list[Series]] = {}
        for one in series:
            area = tuple(x for x in one.area if x.dimension not in summed) if summed else one.area
            self.series.setdefault(area, []).append(one)

    @cached_property
    def _by_label(self) -> dict[str, list[Area]]:
        index: dict[str, list[Area]] = {}
        for area in self.series:
            for label in dict.fromkeys(fold(label.text) for label in area):
                index.setdefault(label, []).append(area)
        return index

    @cached_property
    def _shared(self) -> set[Label]:
        return shared_by(self.series)

    def name(self, area: Area) -> str:
        return name_of(area, self._shared)

    def has(self, head: str, label: str) -> bool:
        areas = self._by_label.get(fold(label), [])[:1]
        return any(fold(label_under(area, head) or "") == fold(label) for area in areas)

    def within(self, head: str, label: str) -> "Areas":
        """Return the areas that have a label in the column so headed."""
        areas = self._by_label.get(fold(label), ())
        own = [area for area in areas if fold(label_under(area, head) or "") == fold(label)]
        own = [x for x in own if spelling(label_under(x, head) or "") == spelling(label)] or own
        if not own:
            cause = _('the table has no area "{name}".', name=label)
            raise InputError(self._place, cause, _("Add its rows, or exclude it in [series]."))
        return Areas(self._place, (series for area in own for series in self.series[area]))

    def narrowed(self, kept: Mapping[str, Collection[str]], summed: Collection[str]) -> "Areas":
        series = [one for own in self.series.values() for one in own]
        for name, labels in kept.items():
            # Beside births by year, the women may have no year.
            divided = {one.measure for one in series if name in one.labels}
            series = [
                x for x in series if x.measure not in divided or x.labels.get(name, "") in labels
            ]
        if not series:
            raise nothing_kept(self._place)
        return Areas(self._place, series, summed)

    def choose(
        self,
        names: Sequence[str],
        options: ReadingOptions,
        adding: bool,
        notes: list[Message],
        find_total: Callable[[list[Area]], Label | None] = lambda areas: None,
    ) -> list[Area]:
        """Return the areas so named or, with no names, the one that stands for all.

        For a refusal, `find_total` tells which label has the figures of a total, if any.
        """
        chosen = []
        for rivals in map(self._named, names) if names else [list(self.series)]:
            if len(best := self._standing_for(rivals)) > 1:
                if (total := find_total(best)) and not is_whole(total.text):
                    raise self._with_unnamed_total(best, total, options)
                raise self.undecided(best, options, adding)
            chosen += best
        if len(set(chosen)) < len(chosen):
            raise InputError(self._place, _("an area is named twice."), _("Remove one."))
        if len(chosen) > 1:
            notes.append(echo(_("The figures of {names} were added up.", names=quoted(names))))
        elif not names and len(self.series) > 1 and (name := self.name(chosen[0])):
            notes.append(_('Of the areas in the table, "{name}" was read.', name=name))
        return chosen

    def lacks_labels(self, total: Area, kept: Mapping[str, Collection[str]]) -> bool:
        """Say whether a total lacks some of the labels which are to be added up."""
        read = self.series[total]
        others = [one for own in self.series.values() for one in own]
        return any(
            {x.labels.get(name) for x in others} - {None, *(x.labels.get(name) for x in read)}
            for name, labels in kept.items()
            if len(labels) > 1
        )

    def _key(self, label: str) -> str:
        """A title such as "Población urbana" is known by what it says besides that."""
        said = meaning(label)
        is_known = fold(label) in self._by_label or said.sex or said.rest not in self._by_label
        key = fold(label) if is_known or not said.rest else said.rest
        if key in self._by_label or is_whole(label):
            return key
        coded = [x for x in self._by_label if is_code_or_name(key, x)]
        return coded[0] if len(coded) == 1 else key

    def _named(self, name: str) -> list[Area]:
        parts = [name] if fold(name) in self._by_label else name.split(" / ")
        rarest, *others = sorted(
            map(self._key, parts), key=lambda x: len(self._by_label.get(x, ()))
        )
        matching = [
            area
            for area in self._by_label.get(rarest, ())
            if set(others) <= {fold(label.text) for label in area}
        ]
        if not matching or len(self._standing_for(matching)) > 1:
            # In their order, "1 / 2" is not "2 / 1".
            exact = [x for x in matching or self.series if fold(self.name(x)) == fold(name)]
            matching = exact or matching
        if matching or is_whole(name):
            return matching or list(self.series)
        known = list(filter(None, map(self.name, self.series)))
        near = difflib.get_close_matches(name, known[:10_000], n=1)
        raise InputError(
            self._place,
            _('the table has no area "{name}".', name=name),
            _("The choices are {names}.", names=quoted(near or known))
            if known
            else _("It has only one: remove the key area."),
        )

    def _standing_for(self, areas: list[Area]) -> list[Area]:
        """Return the totals of some areas or, if they have none, themselves."""
        # A column that names neither sex nor measure is no rival to those that do.
        areas = [x for x in areas if any(s.sex or s.measure for s in self.series[x])] or areas
        totals = totals_among(areas)
        # Beside the panels of the two sexes, the one called "Total" is their sum.
        by_sex = [x for x in totals if any(s.sex == "male" for s in self.series[x])]
        return by_sex or totals or areas

    def _with_unnamed_total(
        self, areas: list[Area], total: Label, options: ReadingOptions
    ) -> InputError:
        names = {area: self.name(area) for area in sorted(areas, key=lambda x: total not in x)}
        cause = _(
            'every age appears {count} times: {names}. Under "{name}", "{label}" equals the sum of'
            " the others, so it may be their total.",
            count=len(names),
            names=quoted(names.values()),
            name=total.dimension,
            label=total.text,
        )
        return InputError(self._place, cause, how_to_choose(names, options, adding=False))

    def undecided(self, areas: list[Area], options: ReadingOptions, adding: bool) -> InputError:
        shared = shared_by(areas)
        names = list(map(self.name, areas))
        return InputError(
            self._place,
            _(
                "every age appears {count} times, by {heads}: {names}. No one of them is the"
                " total.",
                count=len(names),
                heads=quoted(x.dimension for area in areas for x in area if x not in shared),
                names=quoted(names),
            ),
            how_to_choose(dict(zip(areas, names, strict=True)), options, adding),
        )


def totals_among(areas: Sequence[Area]) -> list[Area]:
    """Return the areas whose own labels all say "total", whatever codes go with them."""
    shared = shared_by(areas)

    def is_total(area: Area) -> bool:
        own = [label.text for label in area if label not in shared]
        worded = [text for text in own if not is_code(text)]
        return all(map(is_whole, worded)) and (bool(worded) or not own)

    return list(filter(is_total, areas))


def spelling(label: str) -> tuple[str, str]:
    """Like `fold`, but it tells Peña from Pena."""
    letters = unicodedata.normalize("NFC", label).lower()
    return fold(label), "" if label.isascii() else "".join(
        x for x in letters if x.isalpha() and not x.isascii()
    )


def is_code(text: str) -> bool:
    return text.isdigit() and (len(text) != 4 or text == "0000")


def label_under(area: Area, head: str) -> str | None:
    """With no head, it is the last of the labels whose dimension the table does not name."""
    fitting = (
        x for x in reversed(area) if fold(x.dimension) == fold(head) or not (head or x.headed)
    )
    return next((label.text for label in fitting), None)


def nothing_kept(place: Place) -> InputError:
    return InputError(
        place, _("no row has all the labels that where asks for."), _("Change or remove one.")
    )
