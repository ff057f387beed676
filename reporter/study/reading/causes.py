"""Deaths by cause: which labels of a table are its causes, and their tables side by side."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

from reporter.errors import InputError, Place
from reporter.limits import CAUSES
from reporter.messages import Message, _
from reporter.study.reading.advice import setting
from reporter.study.reading.by_age import ByAge, Head, Shape
from reporter.study.reading.cells import words
from reporter.study.reading.cells.ages import is_age
from reporter.study.reading.cells.cell import Cell, added
from reporter.study.reading.cells.words import spelling
from reporter.study.reading.selection.areas import Areas, may_be_total
from reporter.study.reading.selection.choice import Addends, Choice
from reporter.study.reading.selection.dimensions import Dimensions
from reporter.study.reading.selection.series import Series, labels_of
from reporter.study.reading.tidying.partition import parts_of, shared_groups
from reporter.study.reading.tidying.tidier import Tidier
from reporter.study.reading.tidying.totals import agrees
from reporter.study.reading.wording import quoted
from reporter.study.schema import ReadingOptions

DEATHS = "defunciones"
# Across the top, "Muertes violentas" names a measure and "Tumores" does not, so all are taken.
_MEASURES = (DEATHS, "fallecidos", words.COUNT)
SHAPE = Shape(tuple((x,) for x in _MEASURES), open_ended=True, sparse=True)
_CAUSE_HEAD = r"causas?|causes?|capitulos?|chapter|cie|cid|icd|diagnostic[oa]s?|enfermedad(es)?"
_ALL_DEATHS = rf"^({words.TOTAL})( (de|las|os|as|of))* (defunciones|obitos|deaths)$"


@dataclass(frozen=True)
class ByCause:
    """A table for each cause, all with the same groups and sexes."""

    tables: Mapping[str, ByAge]

    @classmethod
    def of(cls, read: Mapping[str, ByAge], absent: Sequence[str], notes: list[Message]) -> Self:
        """Put the tables `read` in the groups that they share. `absent` causes killed nobody."""
        own = dict(zip(read, _aligned(read.values()), strict=True))
        some = next(iter(own.values()))
        if len(own) + len(absent) < 2:
            raise too_few_causes(some.file)
        if absent:
            notes.append(_("With no rows, {names} have no deaths.", names=quoted(absent)))
        zeros = [Cell("0", place, 0.0) for place in some.places]
        nobody = replace(some, columns=dict.fromkeys(some.columns, zeros))
        return cls(own | dict.fromkeys(absent, nobody))

    @property
    def total(self) -> ByAge:
        tables = list(self.tables.values())
        columns = {
            head: list(map(added, zip(*(table.columns[head] for table in tables), strict=True)))
            for head in tables[0].columns
        }
        return replace(tables[0], columns=columns)

    def check(self, total: ByAge, options: ReadingOptions) -> None:
        """Refuse causes that do not add up to a table of them all."""
        total, *parts = _aligned([total, *self.tables.values()])
        for sex in total.sexes(DEATHS):
            rows = zip(*(table.cells(DEATHS, sex) for table in (total, *parts)), strict=True)
            if options.unknown_ages == "prorate":  # Each cause's went to its own ages.
                rows = zip(*([added(x.cells(DEATHS, sex))] for x in (total, *parts)), strict=True)
            for whole, *cells in (x for x in rows if not agrees(x[0], x[1:], options.unit or 1)):
                raise whole.error(
                    _(
                        "the causes add up to {sum:,.12g}, but their total says {total:,.12g}.",
                        sum=round(sum(cell.number() for cell in cells), 6),
                        total=whole.number(),
                    ),
                    _(
                        "Each death must have one cause: add one for the rest, and leave out with"
                        " where those that are part of another."
                    ),
                )


@dataclass(frozen=True)
class CauseLabels:
    """The causes are the labels under `head`. `dimensions` has it, its codes and its chapters."""

    head: str
    dimensions: frozenset[str]

    @classmethod
    def find(cls, choice: Choice) -> Self:
        """Take the dimension that is called cause, or else the one that nothing else explains."""
        file, summed = choice.found.file, choice.request.summed
        rows = [labels_of(area) for area in choice.left().series]
        table = Dimensions(file, rows)
        varied = [x for x, y in table.labels.items() if len(y) > 1 and not table.is_of_years(x)]
        chosen = {words.fold(part) for area in choice.options.area for part in area.split(" / ")}
        called = [x for x in table.labels if is_cause_head(x)]
        others = [
            name
            for name in varied
            if not words.is_key_head(name)
            and chosen.isdisjoint(map(words.fold, table.labels[name]))
        ]
        # A table that is added over its causes, for a life table, may give them here as well.
        candidates = called or [x for x in others if x not in summed] or others
        if not candidates:
            raise too_few_causes(file)
        finest = max(candidates, key=lambda name: len(table.labels[name]))
        parts = Dimensions(file, (x for x in rows if not _is_total(x.get(finest, ""))))
        along = {finest} | {
            name
            for name in varied
            if {name, finest} <= parts.labels.keys()
            and (parts.follows(name, finest) or len(parts.labels[name]) == 1)
        }
        if not called and not along.issuperset(candidates):
            raise InputError(
                Place(file),
                _("the causes may be under any of {names}.", names=quoted(candidates)),
                _(
                    "Choose among the others with where or sum_over, or name the right one, like"
                    " {key}.",
                    key=setting("columns", {finest: "causa"}),
                ),
            )
        # Of a code and its name, the name is the longer.
        twins = [x for x in varied if x in along and table.follows(finest, x)] or [finest]
        head = max(twins, key=lambda x: len("".join(table.labels[x])))
        if not called:
            names = quoted(x for x in table.labels[head] if not _is_total(x))
            choice.notes.append(_("These were read as causes of death: {names}.", names=names))
        return cls(head, frozenset(along))

    def split(self, choice: Choice, series: Sequence[Series]) -> tuple[Addends, dict[str, Addends]]:
        """Return what makes up the total, and each cause. Sums of other causes are left out."""
        file, sums = choice.found.file, choice.sums(choice.around)
        by_key: dict[str, list[Series]] = {}
        for one in series:
            text = self._written(one)
            by_key.setdefault("" if _is_total(text) else spelling(text), []).append(one)
        CAUSES.check(len(by_key.keys() - {""}), Place(file))
        areas = {key: Areas(Place(file), _deaths(own)).series for key, own in by_key.items()}
        totals = areas.pop("", {})
        every = [area for own in areas.values() for area in own]
        if not every:
            raise too_few_causes(file)
        unlisted = [self.head, *choice.summed]
        kept = dict.fromkeys(sums.addends(every, unlisted))
        if not totals and (label := sums.sum_of_the_rest(list(kept), unlisted)):
            key = setting("codes", {label.dimension: {label.text: "Total"}})
            remedy = _("If it is, write {key}. If not, add a total of all the causes.", key=key)
            raise may_be_total(file, label, remedy)
        choice.check_levels(sums, list(kept), {*self.dimensions, *choice.summed})
        parts = {
            self._written(by_key[key][0]): addends
            for key, own in areas.items()
            if (addends := [series for area, series in own.items() if area in kept])
        }
        return [totals[x] for x in sums.addends(list(totals), ())] if totals else [], parts

    def absent(self, choice: Choice, series: Sequence[Series]) -> list[str]:
        """Return the causes that have rows only for other years or places."""
        if self.dimensions & choice.request.kept.keys():
            return []
        own = {spelling(one.labels.get(self.head, "")) for one in series}
        every = choice.found.dimensions.labels[self.head]
        others = {spelling(x): x for x in every if not _is_total(x)}
        return [text for key, text in others.items() if key not in own]

    def _written(self, series: Series) -> str:
        text = series.labels.get(self.head, "")
        # A head lost the words that say "deaths", which are part of a cause's name.
        heads = (x for x in series.run.heads if text in x and " " in x and not words.meaning(x).sex)
        is_head = text and all(key.dimension != self.head for key in series.run.keys)
        return next(heads, text) if is_head else text


def read_causes(choice: Choice, read: Callable[[Tidier, list[Addends]], ByAge]) -> ByCause:
    """Read a table of deaths for each cause. That of all causes is only checked."""
    labels, tidier = CauseLabels.find(choice), Tidier(choice)
    areas = choice.left(choice.request.summed | labels.dimensions)
    chosen = areas.choose(choice.names, True, choice.notes)
    series = [one for area in chosen for one in areas.series[area]]
    total, parts = labels.split(choice, series)

    def deaths(own: Addends) -> ByAge:
        table, measure = read(tidier, [own]), own[0][0].measure
        columns = {Head(DEATHS, sex): table.cells(measure, sex) for sex in table.sexes(measure)}
        return replace(table, columns=columns)

    tables = {name: deaths(own) for name, own in parts.items()}
    by_cause = ByCause.of(tables, labels.absent(choice, series), choice.notes)
    if total and choice.options.totals == "check":
        tidier.sexed = []  # The total of causes by sex need not be by sex itself.
        by_cause.check(deaths(total), choice.options)
    return by_cause


def is_cause_head(text: str) -> bool:
    return words.has(_CAUSE_HEAD, words.fold(text))


def _deaths(series: Sequence[Series]) -> list[Series]:
    """Keep one cause's deaths by age: beside them, a plain count is of something else."""
    by_age = [one for one in series if any(map(is_age, one.run.ages))]
    measure = min((one.measure for one in by_age), key=_MEASURES.index, default=None)
    return [one for one in series if one.measure == measure]


def too_few_causes(file: str) -> InputError:
    return InputError(
        Place(file),
        _("the table does not have two causes of death."),
        _('Name them in a column "causa", or over a column each, with one for all the rest.'),
    )


def _is_total(text: str) -> bool:
    return words.is_whole(text) or words.has(_ALL_DEATHS, words.fold(text))


def _aligned(tables: Collection[ByAge]) -> list[ByAge]:
    groups = shared_groups(table.groups for table in tables)
    return [
        x
        if x.groups == groups
        else x.merged({y: [*map(x.groups.index, parts_of(y, x.groups))] for y in groups})
        for x in tables
    ]
