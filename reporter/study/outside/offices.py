"""A life table, or life expectancies by year, in any layout that the general reader finds."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from reporter.demography.types import SEXES, Sex
from reporter.errors import InputError, Place
from reporter.messages import Message, _
from reporter.study.ages import AgeGroup
from reporter.study.outside.by_year import read_by_year
from reporter.study.outside.figures import Given, Part, Reading, Years
from reporter.study.outside.functions import Column, columns_of, dated
from reporter.study.outside.headings import (
    YEAR_HEADS,
    as_years,
)
from reporter.study.outside.unnamed import no_life_expectancy
from reporter.study.reading.advice import advising, cannot_add, setting
from reporter.study.reading.cells import words
from reporter.study.reading.cells.ages import is_age
from reporter.study.reading.cells.numbers import decimal_mark, to_cell
from reporter.study.reading.grid.sheet import Sheet
from reporter.study.reading.layout.down import read_down
from reporter.study.reading.layout.finding import runs_in
from reporter.study.reading.layout.preparing import find_head
from reporter.study.reading.layout.runs import Layout, Run
from reporter.study.reading.parsed import Parsed
from reporter.study.reading.selection.areas import Areas
from reporter.study.reading.selection.dimensions import Dimensions
from reporter.study.reading.selection.series import Series, interpret
from reporter.study.reading.tidying.columns import entries
from reporter.study.reading.wording import SEX_FROM_TITLE, notice, quoted, set_aside, treatment

_INDICATOR_HEADS = ("indicador", "indicator", "funcion")


def read_office_table(parsed: Parsed) -> Reading | None:
    options, notes = parsed.options, list[Message]()
    runs = _runs(parsed, read_by_year, notes)
    by_year = bool(runs)
    runs = runs or _runs(parsed, _read_by_indicator, notes) or _found(parsed, notes)
    columns = columns_of(runs, by_year, notes)
    if by_year and not (columns := dated(columns, notes)):
        raise no_life_expectancy(runs)
    if not columns:
        return None
    if options.sum_over:
        raise cannot_add(parsed.file.name)
    if options.variant:
        raise InputError(
            Place(parsed.file.name),
            _("variant is for the downloads that have variants, and this is none."),
            _("Remove it, and choose the rows with where."),
        )
    with advising(options):
        chosen, part = _chosen(parsed, columns, notes)
    given = list(_given(parsed, chosen, by_year, notes))
    by_title = any(column.dated_by_title for column, _one in chosen)
    return Reading(given, notes, None, part, by_title)


def _found(parsed: Parsed, notes: list[Message]) -> list[Run]:
    try:
        found = parsed.found
    except InputError:
        if not _has_only_figures(parsed):
            raise
        raise InputError(
            Place(parsed.file.name),
            _("the table has neither years nor ages."),
            _('Add a column of them. The index of a DataFrame needs a name: rename_axis("anio").'),
        ) from None
    notes += found.notes
    return [one.run for one in found.series]


def _has_only_figures(parsed: Parsed) -> bool:
    """A life expectancy that happens to be whole looks like an age."""
    rows = [row for sheet in parsed.sheets for row in sheet.rows]
    is_keyed = any(as_years(x) or words.is_age_head(x) for row in rows for x in row)
    return not is_keyed and 2 * sum(any(map(is_age, row)) for row in rows) < len(rows)


def _read_by_indicator(sheet: Sheet) -> Layout | None:
    """The indicator tells rows apart even where no age is repeated."""
    has_column = any(find_head(sheet, name) for name in _INDICATOR_HEADS)
    return read_down(sheet, (*_INDICATOR_HEADS, *YEAR_HEADS)) if has_column else None


def _runs(
    parsed: Parsed, read: Callable[[Sheet], Layout | None], notes: list[Message]
) -> list[Run]:
    return runs_in([(x, layout) for x in parsed.sheets if (layout := read(x))], notes)


def _chosen(
    parsed: Parsed, columns: list[Column], notes: list[Message]
) -> tuple[list[tuple[Column, Series]], Part | None]:
    """Keep all the dates of one area."""
    options, file = parsed.options, parsed.file.name
    found = interpret([column.run for column in columns], options, notes)
    series = [
        replace(one, measure=words.COUNT, area=tuple(x for x in one.area if x != column.date))
        for one, column in zip(found, columns, strict=True)
    ]
    dates = next((column.date.dimension for column in columns if column.date), None)
    where = {
        dates if dates and words.fold(x) in YEAR_HEADS else x: y for x, y in options.where.items()
    }
    dimensions = Dimensions(file, (one.labels for one in series))
    kept = dimensions.request(options.model_copy(update={"where": where})).kept
    for name, labels in kept.items():
        notes.append(
            _('Chosen under "{name}": {labels}.', name=name, labels=quoted(sorted(labels)))
        )
    every = Areas(Place(file), series)
    areas = every.narrowed(kept, ())
    first, *others = areas.choose(options.area, False, [])
    if others:
        raise one_area_only(file)
    # A column that names no sex, such as a difference, is no area beside those that do.
    rivals = [x for x, own in every.series.items() if any(one.sex for one in own)] or every.series
    names = tuple(every.name(area) or "total" for area in rivals)
    part = Part(every.name(first) or "total", names) if len(names) > 1 else None
    if part:
        note = _('Of the areas in the table, "{name}" was read.', name=part.name)
        notes.append(note if options.area or len(areas.series) == 1 else treatment(note))
    own = set(map(id, areas.series[first]))
    return [(x, one) for x, one in zip(columns, series, strict=True) if id(one) in own], part


def _given(
    parsed: Parsed, chosen: list[tuple[Column, Series]], by_year: bool, notes: list[Message]
) -> Iterator[Given]:
    unnamed = _unnamed_sex(parsed, [one for _column, one in chosen], notes)
    read = [(x, one, list(entries(replace(one, label=x.label), {}, notes))) for x, one in chosen]
    # Survivors may have marks of thousands, and the other columns tell which mark that is.
    cells = [(x.text, x.place) for _column, _one, own in read for x in own]
    whole = all(column.function == "lx" for column, _one in chosen)
    mark = parsed.options.decimal or decimal_mark(cells, (), whole, notes)
    for column, one, own in read:
        sex = next((sex for sex in SEXES if sex == one.sex), unnamed)
        years: Years | None = as_years(column.date.text) if column.date else None
        notes += set_aside([x.place for x in own if not isinstance(x.age, AgeGroup)])
        for age, text, place in own:
            if by_year:
                age = AgeGroup(column.age, column.age + 1) if column.age else age
                place = replace(place, age=None)
            if isinstance(age, AgeGroup):
                cell = to_cell(text, place, mark)
                yield Given(years, column.function, age, sex, cell, column.per)


def _unnamed_sex(parsed: Parsed, series: list[Series], notes: list[Message]) -> Sex:
    """Return the sex of the figures that name none."""
    given, named = parsed.options.sex, {one.sex for one in series} - {None}
    if given and named - {given}:
        raise sex_is_named(parsed.file.name)
    if not given and not named and not any(words.is_whole(x.label) for x in series if x.label):
        raise InputError(
            Place(parsed.file.name),
            _("the table does not say of which sex its figures are."),
            _("Say it with one of {keys}.", keys=[setting("sex", sex) for sex in SEXES]),
        )
    for one in series:
        if one.sex and not words.meaning(one.label).sex:
            titles = (x for x in one.run.titles if words.meaning(x).sex)
            notes += [treatment(notice(SEX_FROM_TITLE, text=x)) for x in titles]
    return given or "both"


def one_area_only(file: str) -> InputError:
    cause = _("these figures are not counts, so they cannot be added up.")
    return InputError(Place(file), cause, _("Name one area."))


def sex_is_named(file: str) -> InputError:
    cause = _("the table itself says of which sex its figures are.")
    return InputError(Place(file), cause, _("Remove the key sex."))
