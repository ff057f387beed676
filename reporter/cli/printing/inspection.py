"""What `inspect` prints."""

from collections.abc import Iterator

from reporter.cli.printing.columns import aligned, printable
from reporter.messages import Language, _
from reporter.study.inspection import ByYear, tidy_rows
from reporter.study.outside.figures import Outside
from reporter.study.outside.tidy import outside_rows
from reporter.study.reading import ByAge, Reader
from reporter.study.reading.wording import quoted


def inspection(
    table: ByAge | ByYear | Outside, reader: Reader, language: Language
) -> Iterator[str]:
    if isinstance(table, ByAge):
        yield from _by_age(table, reader, language)
        yield from ("", *aligned(tidy_rows(table), figures_from=1))
        return
    if isinstance(table, ByYear):
        yield from _by_age(next(iter(table.tables.values())), reader, language)
        said = _("It was read by year, as a trend takes it. For one year, use --where.")
        yield from (f"  {said.text(language)}", "", *aligned(table.rows(), figures_from=2))
        return
    yield _("{file}: figures to compare a life table with.", file=reader.file).text(language)
    if edition := table.edition:
        parts = edition.author, edition.title, edition.place, edition.variant
        yield "  " + printable(", ".join(filter(None, parts)))
    yield from (f"  {note.text(language)}" for note in reader.notes)
    yield ""
    yield from aligned(outside_rows(table), figures_from=2)


def _by_age(table: ByAge, reader: Reader, language: Language) -> Iterator[str]:
    first, last = table.groups[0], table.groups[-1]
    yield _(
        "{file}: {count} age groups, from {first} to {last}.",
        file=table.file,
        count=len(table.groups),
        first=first,
        last=last,
    ).text(language)
    for head, cells in table.columns.items():
        if column := cells[0].place.column:
            said = _('"{column}" was read as {name}.', column=column, name=head.name)
            yield f"  {said.text(language)}"
    for name, labels in reader.dimensions.items():
        said = _('It is divided by "{name}": {labels}.', name=name, labels=quoted(labels))
        yield f"  {said.text(language)}"
    yield from (f"  {note.text(language)}" for note in reader.notes)
