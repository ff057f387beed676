"""The tables in a user's file, each with the keys that reading it takes."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import PurePath

from reporter.demography.types import TWO_SEXES
from reporter.errors import InputError, Place
from reporter.messages import Message, _
from reporter.starting import recognising
from reporter.starting.doubts import (
    choice_of_labels,
    dimensions_of,
    offers,
    settled,
    sex_codes,
    trial_options,
)
from reporter.starting.draft import Key, asked, choices, given
from reporter.starting.recognising import Kind
from reporter.study import tables
from reporter.study.decoding import DataFile
from reporter.study.inspection import tidy_csv, understand
from reporter.study.outside import is_outside
from reporter.study.reading import Reader
from reporter.study.reading.cells import words
from reporter.study.reading.layout import ageless
from reporter.study.reading.parsed import Parsed
from reporter.study.reading.selection.dimensions import Dimensions
from reporter.study.reading.selection.found import Found
from reporter.study.schema import ReadingOptions
from reporter.study.tables import Table
from reporter.study.tables.survivors import SURVIVORS

# Two populations fewer years apart are taken from a series of estimates, and not from censuses.
_LEAST_INTERVAL = 5
# The first rows of a sheet, among which are its titles and heads.
_HEADING_ROWS = 10
# These keep a column for each year.
_YEARLY = (tables.Births, tables.InfantDeaths)
_QUOTED = ("estimacion", "estimate")
_BY_FIGURES = _("by its figures alone")
_BY_COLUMNS = _("by its columns")


@dataclass(frozen=True)
class Holding:
    """`table` was read with the stand-ins of `keys`, past the reader's `doubts`.

    `tidy` is that, as CSV. `clue` says how its kind was told; `texts` are its titles and names.
    The tidy deaths of one that `has_causes` are by cause.
    """

    file: DataFile
    table: Table
    tidy: bytes | None
    keys: Sequence[Key]
    clue: Message
    texts: Sequence[str]
    doubts: Sequence[InputError] = ()
    has_causes: bool = False

    @property
    def kind(self) -> Kind:
        return type(self.table)

    @property
    def year(self) -> int | None:
        """The year that it mentions. It may order two censuses, and is never taken as a date."""
        return next(filter(None, (recognising.year_in([text]) for text in self.texts)), None)

    @property
    def part(self) -> list[str]:
        """The sheet or the year of the file that it is."""
        chosen = (key for key in self.keys if not key.asked and not key.offered)
        return [str(key.value) for key in chosen if key.path != ("sum_over",)]


def holdings(file: DataFile) -> tuple[list[Holding], list[InputError]]:
    """Return the tables of a file, and why it or any of its sheets is not understood."""
    try:
        return list(_tables(file, [])), []
    except InputError as error:
        if not offers(error, "sheet"):
            return [], [error]
    found: list[Holding] = []
    refused = []
    for sheet in ((x.name or "").strip() for x in Parsed(file, ReadingOptions()).sheets):
        try:
            found += _tables(file, [given("sheet", sheet)])
        except InputError as error:
            place = replace(error.place or Place(file.name), sheet=sheet)
            refused.append(type(error)(place, error.cause, error.remedy))
    kinds = dict.fromkeys(holding.kind for holding in found)
    return [y for kind in kinds for y in _one_sheet([x for x in found if x.kind is kind])], refused


def _one_sheet(alike: list[Holding]) -> list[Holding]:
    """Leave to the user the choice among sheets of one kind, unless they are two censuses."""
    first, sheets = alike[0], list(dict.fromkeys(holding.part[0] for holding in alike))
    if len(sheets) == 1 or _are_two_censuses(first.kind, [holding.year for holding in alike]):
        return alike
    sheet = asked("sheet", sheets[0], f"la hoja que quiere estudiar: {choices(sheets)}")
    return [replace(first, keys=[sheet, *first.keys[1:]], texts=first.texts[1:])]


def _are_two_censuses(kind: Kind, years: Sequence[int | None]) -> bool:
    known = list(filter(None, years))
    are_two = kind is tables.Population and len(known) == len(years) == 2
    return are_two and max(known) - min(known) >= _LEAST_INTERVAL


def _tables(file: DataFile, keys: list[Key]) -> Iterator[Holding]:
    names = [*(str(key.value) for key in keys), PurePath(file.name).stem]
    reader = Reader(file, trial_options(keys))
    if is_outside(reader) or reader.has_heads(*_QUOTED):
        yield _with_area(_holding(file, tables.QuotedFigures, keys, _BY_COLUMNS, names))
        return
    if omission := _omission(reader, keys, names):
        yield omission
        return
    are_births = ageless.are_births(reader.parsed.sheets, file.name)
    first = settled(keys, lambda options: _found(file, options, needs_ages=not are_births))
    keys, found = first.keys, first.value
    if codes := list(sex_codes(found.series)):
        keys += codes
        found = _found(file, trial_options(keys), needs_ages=not are_births)
    titles = [title for title in found.titles if not words.is_note(title)]
    kinds: list[tuple[Kind, Message]] = [(tables.LiveBirths, _("by its name or its heads"))]
    for kind, clue in kinds if are_births else _kinds(file, keys, found, titles, names):
        for chosen, labels in _choices(file, found, kind):
            holding = _holding(file, kind, [*keys, *chosen], clue, [*labels, *names, *titles])
            yield replace(holding, doubts=[*first.doubts, *holding.doubts])


def _omission(reader: Reader, keys: list[Key], names: list[str]) -> Holding | None:
    """It is told before the table is found, since only this kind may have cells like 8%."""
    top = (row for sheet in reader.parsed.sheets for row in sheet.rows[:_HEADING_ROWS])
    if text := recognising.of_omission([*(x for row in top for x in row if x), *names]):
        with suppress(InputError):  # A census may be "corrected for omission".
            clue = _('by the words "{text}"', text=text)
            return _holding(reader.parsed.file, tables.Omission, keys, clue, names)
    return None


def read_as(holding: Holding, kind: Kind, keys: Sequence[Key]) -> Holding | None:
    """Return a table as one of another kind, if those keys let it be read so."""
    try:
        other = _holding(holding.file, kind, [*keys], holding.clue, [*holding.texts])
    except InputError:
        return None
    return replace(other, doubts=[*holding.doubts, *other.doubts])


def dimensions_in(holding: Holding) -> Dimensions:
    options, kind = trial_options(holding.keys), holding.kind
    series = _found(holding.file, options, kind.needs_ages).series
    return dimensions_of(holding.file, series, of_people=kind is tables.Population)


def as_quoted(holding: Holding) -> Holding:
    """Ask also for what it takes to compare with a table of survivors."""
    if holding.kind is tables.QuotedFigures:
        return holding
    with suppress(InputError):  # The study will tell of it, with its remedy.
        quoted = _holding(holding.file, tables.QuotedFigures, [*holding.keys], holding.clue, [])
        return replace(holding, keys=_with_area(quoted).keys)
    return holding


def _with_area(holding: Holding) -> Holding:
    """The reader would take the total, which may not be the place of the study."""
    outside = holding.table.outside if isinstance(holding.table, tables.QuotedFigures) else None
    is_chosen = any(key.path[0] in ("area", "where") and key.asked for key in holding.keys)
    if not outside or not outside.part or is_chosen:
        return holding
    comment = f"el área con la que se compara: {choices(outside.part.names)}"
    return replace(holding, keys=[*holding.keys, asked("area", outside.part.name, comment)])


def _found(file: DataFile, options: ReadingOptions, needs_ages: bool) -> Found:
    parsed = Parsed(file, options, needs_ages)
    if parsed.holds_individuals:
        understand(Reader(file, options))  # Unless it is a table after all, this names the remedy.
    return parsed.found


def _holding(
    file: DataFile, kind: Kind, keys: list[Key], clue: Message, texts: list[str]
) -> Holding:
    def read(options: ReadingOptions) -> tuple[Table, Reader]:
        return kind.read(reader := Reader(file, options)), reader

    done = settled(keys, read)
    table, reader = done.value
    tidy = tidy_csv(reader.everything_read()).encode() if kind.by_area else None
    return Holding(file, table, tidy, done.keys, clue, texts, done.doubts)


def _kinds(
    file: DataFile, keys: list[Key], found: Found, titles: list[str], names: list[str]
) -> list[tuple[Kind, Message]]:
    reader = Reader(file, trial_options(keys))
    measures = reader.measures
    if reader.holds_only_infants:
        return [(tables.InfantDeaths, _("by its ages"))]
    widowed = [one.label for one in found.series if one.measure in ("viudos", "no_viudos")]
    sexes = {one.sex for one in found.series if one.label in widowed}
    respondents = recognising.sexes_in([*titles, *names])
    respondents = [x for x in TWO_SEXES if x in sexes] or respondents[: len(respondents) % 2]
    if widowed and not respondents:
        raise InputError(
            Place(file.name),
            _("it seems to be of widowhood, but does not say whether men or women answered."),
            _('Put "hombres" or "mujeres" in the name of the file.'),
        )
    counted = list(dict.fromkeys(one.label for one in found.series if one.measure == words.COUNT))
    if kinds := recognising.by_columns(measures, respondents):
        if recognising.of_patients(counted) and not recognising.by_words(counted):
            kinds = [kind for kind in kinds if kind is not tables.Population]
        return [(kind, _BY_COLUMNS) for kind in kinds]
    are_counts = measures == [words.COUNT] and not recognising.are_of_rates([*titles, *names])
    if are_counts:
        with suppress(InputError):
            one = trial_options([*keys, *next(_choices(file, found, tables.Survivors))[0]])
            if recognising.are_survivors(Reader(file, one).by_age(SURVIVORS)):
                return [(tables.Survivors, _BY_FIGURES)]
    if not are_counts or reader.holds_fractions:
        raise InputError(
            Place(file.name),
            _("it seems to hold rates or proportions, and a study is written only for counts."),
            _("Add by hand an estimate that takes it: reporter methods lists them."),
        )
    heads = list(dict.fromkeys(name for one in found.series for name in one.labels))
    _refuse_patients(file, [*titles, *counted], names)
    chosen, _labels = next(_choices(file, found, tables.Deaths))
    return [_kind_of_counts(file, [*keys, *chosen], titles, heads, names)]


def _refuse_patients(file: DataFile, texts: list[str], names: list[str]) -> None:
    """Their ages may look like a population's, or like its deaths. The file's name settles it."""
    are_events = any(kind is not tables.Population for kind, _text in recognising.by_words(texts))
    text = recognising.of_patients([*texts, *names])
    if text and not (are_events or recognising.by_words(names)):
        raise InputError(
            Place(file.name),
            _('by the words "{text}", it counts cases or patients.', text=text),
            _('If it is a population or its deaths, put "poblacion" or "defunciones" in its name.'),
        )


def _kind_of_counts(file: DataFile, keys: list[Key], *texts: list[str]) -> tuple[Kind, Message]:
    """Tell what columns named only after the sexes count. Each of `texts` outweighs the next."""
    said = [found for own in texts for found in recognising.by_words(own)]
    try:
        signed = settled(keys, lambda options: tables.Migration.read(Reader(file, options)))
        shown = recognising.by_figures(signed.value)
    except InputError:
        if not said:
            raise
        shown = None
    if said:
        kind, text = said[0]
        if kind in (tables.Population, tables.Deaths) and shown:
            # A population may be "for the rates of deaths": then the figures settle it.
            kind, text = next((found for found in said if found[0] is shown), said[0])
            if kind is not shown:
                clue = _(
                    'by the words "{text}", though its figures look like {other}',
                    text=text,
                    other=recognising.NAMES[shown].noun,
                )
                return kind, clue
        return kind, _('by the words "{text}"', text=text)
    if shown:
        return shown, _BY_FIGURES
    raise InputError(
        Place(file.name),
        _("it has counts by age, but nothing tells what they count."),
        _('Put "poblacion", "defunciones" or "migracion" in the name of the file.'),
    )


def _choices(file: DataFile, found: Found, kind: Kind) -> Iterator[tuple[list[Key], list[str]]]:
    """Yield the keys that choose a table's labels, with those that are given: a census's year."""
    dimensions = dimensions_of(file, found.series, of_people=kind is tables.Population)
    names = dimensions.telling()
    dated = [name for name in names if dimensions.is_of_years(name)]
    adding = kind is not tables.Survivors
    if kind in _YEARLY and len(dated) == 1:
        names.remove(dated[0])
    elif len(dated) == 1:
        labels = [str(x) for x in dimensions.labels[dated[0]] if not words.is_whole(x)]
        if _are_two_censuses(kind, [recognising.year_in([label]) for label in labels]):
            names.remove(dated[0])
            others = list(choice_of_labels(dimensions, names, adding))
            yield from (([Key(("where", str(dated[0])), x), *others], [x]) for x in labels)
            return
    yield list(choice_of_labels(dimensions, names, adding)), []
