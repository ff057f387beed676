"""Take the function and the date out of each run's labels, which then name a sex and an area."""

from dataclasses import dataclass, replace

from reporter.errors import InputError
from reporter.messages import Message, _
from reporter.study.outside.figures import Function
from reporter.study.outside.headings import (
    Heading,
    as_years,
    heading,
    is_per_thousand,
    is_provisional,
    is_qualified,
    without_years,
    years_in,
)
from reporter.study.outside.unnamed import is_of_another_subject, labels_of, unnamed_function
from reporter.study.reading.by_age import SEX_COLUMNS
from reporter.study.reading.cells import words
from reporter.study.reading.layout.runs import Label, Run
from reporter.study.reading.selection.series import YEAR
from reporter.study.reading.wording import not_used, treatment

_SEX_WORDS = {str(sex): word for sex, word in SEX_COLUMNS.items()} | {"m": "M"}


@dataclass(frozen=True)
class Column:
    """`run` has lost the labels that told its function, and has its `date` among its keys."""

    run: Run
    label: str
    function: Function
    age: int | None
    per: int
    date: Label | None
    dated_by_title: bool


def columns_of(runs: list[Run], by_year: bool, notes: list[Message]) -> list[Column]:
    said = [_heading_of(run, by_year) for run in runs]
    if not any(x and x.function for x in said):
        if not runs or (guess := unnamed_function(runs, by_year, notes)) is None:
            return []
        said = [Heading(guess, "")] * len(runs)
    functions: dict[str, set[Function | None]] = {}
    for run, own in zip(runs, said, strict=True):
        for text in labels_of(run):
            functions.setdefault(text, set()).add(own and own.function)
    # A label found with only one of several functions, such as its unit, is part of its name.
    several = len({x.function for x in said if x and x.function}) > 1
    naming = {text for text, own in functions.items() if several and len(own) == 1}
    columns, unused = [], []
    for run, own in zip(runs, said, strict=True):
        named = (key.text for key in run.keys if any(map(as_years, run.heads)) and by_year)
        label = " / ".join([*named, *run.heads])
        if own is None or own.function is None:
            unused.append(label)
            continue
        per = 1000 if own.function != "ex" and any(map(is_per_thousand, labels_of(run))) else 1
        plain, date = _plain(run, naming, by_year)
        by_title = bool(date) and not any(as_years(x) or years_in(x) for x in labels_of(run))
        columns.append(Column(plain, label, own.function, own.age, per, date, by_title))
    used = {column.label for column in columns}
    if unused := [label for label in unused if label not in used]:
        notes.append(not_used(unused))
    marked = {as_years(x) for run in runs for x in labels_of(run) if is_provisional(x)}
    if marked:
        years = ", ".join(sorted(map(str, marked)))
        notes.append(treatment(_("Provisional figures in the source: {years}.", years=years)))
    return columns


def _heading_of(run: Run, by_year: bool) -> Heading | None:
    """The lowest head decides. A table by year has no functions of an age group."""
    texts = labels_of(run)
    titles = run.titles if by_year and not is_of_another_subject(texts) else ()
    naming = [x for x in (*titles, *texts) if heading(x) or is_qualified(x)]
    said = heading(naming[-1]) if naming and not any(map(is_qualified, texts)) else None
    return None if by_year and said and said.function in ("lx", "nqx", "nMx") else said


def dated(columns: list[Column], notes: list[Message]) -> list[Column]:
    """Beside the years a column may hold a total or a change. A row among them must be one."""
    dimensions = {x.date.dimension for x in columns if x.date}
    for column in (column for column in columns if not column.date):
        for key in (key for key in column.run.keys if key.dimension in dimensions):
            raise InputError(
                column.run.sheet.place(column.run.rows[0], key.dimension),
                _('"{text}" is not a year.', text=key.text),
                _("Write it like 2010 or 2010-2015, or leave the row out with range."),
            )
        notes.append(not_used([column.label]))
    return [column for column in columns if column.date]


def _plain(run: Run, naming: set[str], by_year: bool) -> tuple[Run, Label | None]:
    """Leave of a run's labels what tells its sex and its area."""

    def rest(text: str) -> str:
        if as_years(text):
            return ""
        # Beside a column of dates, the year in a head is part of a name: "Revisión 2024".
        said, bare = heading(text), without_years(text) if years_in(text) and not written else text
        if not said and text not in naming:
            return bare
        sex = words.meaning(without_years(said.rest) if said else bare).sex
        return _SEX_WORDS.get(sex or "", "")

    written = next((key for key in run.keys if as_years(key.text)), None)
    date = written._replace(text=str(as_years(written.text))) if written else None
    keys = [x._replace(text=rest(x.text)) if heading(x.text) else x for x in run.keys]
    keys = [date if date and key == written else key for key in keys]
    keys = [key for key in keys if (key.text and key.text not in naming) or key == date]
    titles = tuple(filter(None, (rest(x) if heading(x) else x for x in run.titles)))
    for text in () if date else reversed([*(() if by_year else run.titles), *run.heads]):
        if years := as_years(text) or years_in(text):
            keys.append(date := Label(YEAR, str(years)))
            if text in run.titles:
                titles = tuple(filter(None, map(without_years, titles)))
            break
    heads = tuple(filter(None, map(rest, run.heads)))
    return replace(run, keys=tuple(keys), heads=heads, titles=titles), date
