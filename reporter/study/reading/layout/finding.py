"""Which layout a sheet has, and the runs of all the sheets that have one."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from reporter.errors import InputError, Place
from reporter.messages import Message, _
from reporter.study.reading.advice import setting
from reporter.study.reading.by_age import SEX_COLUMNS
from reporter.study.reading.cells import words
from reporter.study.reading.grid.sheet import Sheet
from reporter.study.reading.layout.across import read_across
from reporter.study.reading.layout.down import read_down
from reporter.study.reading.layout.panels import numbering
from reporter.study.reading.layout.preparing import IGNORE
from reporter.study.reading.layout.runs import Label, Layout, Run, row_text
from reporter.study.reading.wording import (
    DOUBTFUL_ROWS,
    NUMBERS_AS_CODES,
    lines_of,
    not_used,
    notice,
    quoted,
    skipped_lines,
)

# The name of the dimension that the sheets make.
SHEET = "hoja"
_SEX_WORDS: dict[str | None, str] = dict(SEX_COLUMNS.items())


def layout_of(sheet: Sheet, dimensions: Collection[str]) -> Layout | None:
    """The columns named in `dimensions` hold labels, whatever they look like."""
    if (column := numbering(sheet)) is not None and (layout := read_across(sheet)):
        note = notice(NUMBERS_AS_CODES, column=sheet.letters(column))
        return replace(layout, notes=[note, *layout.notes])
    return read_down(sheet, dimensions) or read_across(sheet)


def runs_in(
    tables: Sequence[tuple[Sheet, Layout]], notes: list[Message], by_sheet: bool = False
) -> list[Run]:
    """Join the tables of some sheets, which are a dimension if read `by_sheet`."""
    for sheet, layout in tables:
        notes += [*sheet.notes, *_what_was_skipped(sheet, layout), *layout.notes]
    runs = _joined(list(tables), by_sheet and len(tables) > 1) if tables else []
    return [run for run in runs if IGNORE not in run.heads]


def _what_was_skipped(sheet: Sheet, layout: Layout) -> Iterator[Message]:
    if titles := sorted(set(layout.skipped) - set(layout.doubtful)):
        yield skipped_lines([sheet.lines[row] for row in titles])
    if layout.doubtful:
        yield notice(DOUBTFUL_ROWS, lines=lines_of(sheet.lines[row] for row in layout.doubtful))
    if ignored := [x for x in layout.ignored if IGNORE not in x.split(" / ")]:
        yield not_used(ignored)


def _joined(tables: list[tuple[Sheet, Layout]], as_dimension: bool) -> list[Run]:
    """Several sheets are one table if each is of a sex, or if the study says so."""
    names = [sheet.name or "" for sheet, _layout in tables]
    layouts = [layout for _sheet, layout in tables]
    if as_dimension:
        return [
            replace(run, keys=(Label(SHEET, name), *run.keys), titles=_own(run, layout))
            for name, layout in zip(names, layouts, strict=True)
            for run in layout.runs
        ]
    if len(tables) == 1:
        return _with_sex_at_foot(*tables[0])
    if not (sexes := _sexes_of_sheets(names, layouts)):
        raise several_sheets([sheet for sheet, _layout in tables])
    return [
        replace(x, titles=(sex,)) for sex, y in zip(sexes, layouts, strict=True) for x in y.runs
    ]


def several_sheets(sheets: list[Sheet]) -> InputError:
    names = [sheet.name or "" for sheet in sheets]
    return InputError(
        Place(sheets[0].file),
        _("sheets {names} all hold tables.", names=quoted(names, 12)),
        _("Choose one: {key}.", key=setting("sheet", names[0].strip())),
    )


def _with_sex_at_foot(sheet: Sheet, layout: Layout) -> list[Run]:
    """The filters of a query, like `Sexo: Feminino`, may stand under its table."""
    last = max(run.rows[-1] for run in layout.runs)
    notes = (row_text(sheet.rows[index]) for index in layout.skipped if index > last)
    filters = [x for x in notes if words.is_sex_head(x.partition(":")[0]) and ":" in x]
    said = [words.meaning(text) for text in filters]
    titles = {title for run in layout.runs for title in run.titles}
    if len(said) != 1 or said[0].rest or any(words.meaning(title).sex for title in titles):
        return layout.runs
    return [replace(run, titles=(*run.titles, *filters)) for run in layout.runs]


def _own(run: Run, layout: Layout) -> tuple[str, ...]:
    """Return the titles that tell a run from others of its sheet, or that give its sex."""
    if run.titles != layout.runs[0].titles or run.titles != layout.runs[-1].titles:
        return run.titles
    return tuple(filter(None, (_SEX_WORDS.get(words.meaning(x).sex) for x in run.titles)))


def _sexes_of_sheets(names: list[str], layouts: list[Layout]) -> list[str]:
    """Return the words for the sexes, where the names of the sheets differ in nothing else."""
    if not any(words.meaning(name).rest for name in names):
        return names
    parted = [words.fold(name).split() for name in names]
    own = [" ".join(x for x in y if not all(x in z for z in parted)) for y in parted]
    own = ["ambos sexos" if text in ("t", "total", "") else text for text in own]
    if len(set(own)) == len(own) and not any(words.meaning(text).rest for text in own):
        return [text.upper() if len(text) == 1 else text for text in own]
    # Or their titles do.
    titles = [" ".join(layout.runs[0].titles) for layout in layouts]
    said = list(map(words.meaning, titles))
    sexes = [x.sex for x in said]
    one_panel = all(x.runs[0].titles == x.runs[-1].titles for x in layouts)
    differ = {"male", "female"} <= set(sexes) and len(set(sexes)) == len(sexes)
    if one_panel and differ and len({(x.rest, x.measure) for x in said}) == 1:
        return [_SEX_WORDS.get(sex, "ambos sexos") for sex in sexes]
    return []
