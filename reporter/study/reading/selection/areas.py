"""The areas of a table, and the choice of one, or of several to add up."""

import difflib
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cached_property

from reporter.demography.types import TWO_SEXES
from reporter.errors import InputError, Place
from reporter.messages import Message, _
from reporter.study.reading.advice import nothing_kept, setting
from reporter.study.reading.by_age import SEX_COLUMNS
from reporter.study.reading.cells.words import (
    fold,
    is_code,
    is_code_or_name,
    is_sex_head,
    is_whole,
    meaning,
    sex_and_year,
    with_accents,
)
from reporter.study.reading.layout.runs import Label
from reporter.study.reading.selection.dimensions import Dimensions
from reporter.study.reading.selection.series import (
    HEAD,
    Area,
    Series,
    labels_of,
    name_of,
    shared_by,
)
from reporter.study.reading.wording import echo, quoted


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

    @property
    def every(self) -> list[Series]:
        return [one for own in self.series.values() for one in own]

    def name(self, area: Area) -> str:
        return name_of(area, self._shared)

    def has(self, head: str, label: str) -> bool:
        areas = self._by_label.get(fold(label), [])[:1]
        return any(fold(label_under(area, head) or "") == fold(label) for area in areas)

    def within(self, head: str, label: str) -> "Areas":
        """Return the areas that have a label in the column so headed."""
        areas = self._by_label.get(fold(label), ())
        own = [area for area in areas if fold(label_under(area, head) or "") == fold(label)]
        own = [
            x for x in own if with_accents(label_under(x, head) or "") == with_accents(label)
        ] or own
        if not own:
            cause = _('the table has no area "{name}".', name=label)
            raise InputError(self._place, cause, _("Add its rows, or exclude it in [series]."))
        return Areas(self._place, (series for area in own for series in self.series[area]))

    def narrowed(self, kept: Mapping[str, Collection[str]], summed: Collection[str]) -> "Areas":
        series = self.every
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
                    raise may_be_total(self._place.file, total)
                raise self.undecided(best, adding)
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
        others = self.every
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

    def undecided(self, areas: list[Area], adding: bool) -> InputError:
        shared = shared_by(areas)
        names = list(map(self.name, areas))
        return InputError(
            self._place,
            _(
                "there are {count} sets of figures, by {heads}: {names}. None is called the total.",
                count=len(names),
                heads=quoted(x.dimension for area in areas for x in area if x not in shared),
                names=quoted(names),
            ),
            _how_to_choose(dict(zip(areas, names, strict=True)), adding),
        )


def totals_among(areas: Sequence[Area]) -> list[Area]:
    """Return the areas whose own labels all say "total", whatever codes go with them."""
    shared = shared_by(areas)

    def is_total(area: Area) -> bool:
        own = [label.text for label in area if label not in shared]
        worded = [text for text in own if not is_code(text)]
        return all(map(is_whole, worded)) and (bool(worded) or not own)

    return list(filter(is_total, areas))


def label_under(area: Area, head: str) -> str | None:
    """With no head, it is the last of the labels whose dimension the table does not name."""
    fitting = (
        x for x in reversed(area) if fold(x.dimension) == fold(head) or not (head or x.headed)
    )
    return next((label.text for label in fitting), None)


def _how_to_choose(areas: Mapping[Area, str], adding: bool) -> Message:
    """`areas` has the name of each. Only counts allow `adding`."""
    table = Dimensions("", map(labels_of, areas))
    for name, labels in table.labels.items():
        codes = likely_sexes(labels) if is_sex_head(name) and len(labels) > 1 else {}
        if codes and all(len(code) < 20 for code in codes):
            return _(
                "Look up in the source what each code of sex means, and say it like this: {key}.",
                key=setting("codes", {name: codes}),
            )
        if heads := _with_letters_as_sexes(labels):
            key = setting("columns", heads)
            return _("If the letters stand for the sexes, write {key}.", key=key)
    first = {name: table.labels[name][0] or "total" for name in table.telling()}
    where = setting("where", first)
    one, other, *_rest = (name or "total" for name in areas.values())
    if HEAD in first and adding:
        return _(
            "Choose one with {where}, or add them all with {sum_over}. If they are sexes or"
            " measures, say which with columns.",
            where=where,
            sum_over=setting("sum_over", list(first)),
        )
    if not adding:
        return _("Choose one with {where} or {area}.", where=where, area=setting("area", one))
    return _(
        "Choose one with {where} or {area}; add several with {areas}, or all with {sum_over}.",
        where=where,
        area=setting("area", one),
        areas=setting("area", [one, other]),
        sum_over=setting("sum_over", list(first)),
    )


def _with_letters_as_sexes(labels: list[str]) -> dict[str, str]:
    """Return words for heads like `M_2019` and `F_2019`."""
    found = {label: parts for label in labels if (parts := sex_and_year(label))}
    letters = {letter for letter, _year in found.values()}
    if len(letters) != 2 or letters == {"h", "v"}:
        return {}
    female = "f" if "f" in letters else "m"
    return {x: f"{'mujeres' if y == female else 'hombres'} {z}" for x, (y, z) in found.items()}


def likely_sexes(labels: Collection[str]) -> dict[str, str]:
    """Return what the codes in a column of sex most often stand for, as an example to correct."""
    known = {meaning(label).sex for label in labels}
    lacking = [SEX_COLUMNS[sex] for sex in TWO_SEXES if sex not in known]["m" in known :]
    codes = [x for x in labels if not meaning(x).sex and meaning(x).rest]
    codes.sort(key=lambda code: (code.lstrip("0") not in ("1", "2"), code))
    sexes = iter(lacking)
    return {x: "ambos sexos" if fold(x) == "t" else next(sexes, "ignorado") for x in codes}


def may_be_total(file: str, label: Label, remedy: Message | None = None) -> InputError:
    return InputError(
        Place(file),
        _(
            'under "{name}", "{label}" equals the sum of the others, so it may be their total.',
            name=label.dimension,
            label=label.text,
        ),
        remedy
        or _(
            "If it is their total, choose it with {where}. If not, list there the labels to add.",
            where=setting("where", {label.dimension: label.text}),
        ),
    )
