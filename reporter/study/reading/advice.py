"""What to do about a table that is refused. An option that is offered is a `Setting`."""

from collections.abc import Iterable, Mapping

from reporter.errors import InputError, Place
from reporter.messages import Message, _
from reporter.study.reading.wording import quoted
from reporter.study.validation import as_toml


class Setting(str):
    """An option as it is pasted into a study file."""

    key: str
    value: object


def setting(key: str, value: object) -> Setting:
    written = Setting(f"{key} = {as_toml(value)}")
    written.key, written.value = key, value
    return written


def offered(remedy: Message) -> list[Setting]:
    """Return the options that a remedy offers, whatever its words."""
    values = (y for x in remedy.values.values() for y in (x if isinstance(x, list) else [x]))
    return [value for value in values if isinstance(value, Setting)]


ABSENT = setting("absent", "zero")
IF_NOBODY = _("If ages that have nobody have no row, write {key}.", key=ABSENT)


class NoTableError(InputError):
    """The file may hold individual records, which never enter a study."""


def cannot_add(file: str) -> InputError:
    cause = _("these figures are not counts, so they cannot be added up.")
    return InputError(Place(file), cause, _("Remove sum_over, and choose one label with where."))


def no_table(file: str) -> InputError:
    return NoTableError(
        Place(file),
        _("no table of figures by age was found."),
        _(
            'Give it a column "edad", with ages like 0, 1-4, 5-9 and 85+, and columns of figures.'
            " If the ages have another head, name it with columns. If the file has a row for each"
            " person or event, make a table of it with reporter tabulate. Births need no ages, if"
            ' the name of the file or a title says "nacimientos".'
        ),
    )


def missing_column(file: str, name: str, found: Iterable[str]) -> InputError:
    return InputError(
        Place(file),
        _(
            'there is no column "{name}"; the table has {columns}.',
            name=name,
            columns=quoted(found, 12),
        ),
        _('Add it, or give the name "{name}" to one of those with the key columns.', name=name),
    )


def nothing_kept(place: Place) -> InputError:
    return InputError(
        place, _("no row has all the labels that where asks for."), _("Change or remove one.")
    )


def not_an_age(place: Place, label: str, likely: str, renamed: Mapping[str, str]) -> InputError:
    """`renamed` is what the study already says in `columns`."""
    return InputError(
        place,
        _('"{text}" is not an age.', text=label),
        _(
            "Say which it is, like {age}, or leave it out with {ignore}.",
            age=setting("columns", {**renamed, label: likely}),
            ignore=setting("columns", {**renamed, label: "ignore"}),
        ),
    )


def unnamed_column(place: Place, has_header: bool = True) -> InputError:
    names = setting("columns", ["edad", "hombres", "mujeres"])
    return InputError(
        place,
        _("the row has figures in a column with no name."),
        _("If a figure holds the separator, put it in quotes.")
        if has_header
        else _("The table has no header. Name its columns, like {key}.", key=names),
    )
