"""What to do about a table that is refused. An option that is offered is a `Setting`."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from reporter.errors import InputError, Place
from reporter.messages import Message, _
from reporter.study.reading.wording import quoted
from reporter.study.schema import ReadingOptions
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


def not_an_age(place: Place, label: str, likely: str | None) -> InputError:
    """The `likely` age is one that the table lacks there."""
    ignore = setting("columns", {label: "ignore"})
    return InputError(
        place,
        _('"{text}" is not an age.', text=label),
        _(
            "Say which it is, like {age}, or leave it out with {ignore}.",
            age=setting("columns", {label: likely}),
            ignore=ignore,
        )
        if likely
        else _("No age is lacking there. If other rows count it, write {key}.", key=ignore),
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


def completed(message: Message, options: ReadingOptions) -> Message:
    """A pasted option replaces the one given, so each offer must include what that says."""
    own = {k: _with_given(x, options) for k, x in message.values.items() if isinstance(x, Setting)}
    return replace(message, values={**message.values, **own}) if own else message


@contextmanager
def advising(options: ReadingOptions) -> Iterator[None]:
    """Complete the offers of a refusal, so that no stage has to know the options for that."""
    try:
        yield
    except InputError as error:
        error.remedy = completed(error.remedy, options)
        if offered(error.remedy):  # It may cross to another process, which goes by its arguments.
            error.args = error.place, error.cause, error.remedy
        raise


def _with_given(offer: Setting, options: ReadingOptions) -> Setting:
    match offer.key, offer.value, options.columns:
        case "where", dict(new), _:
            given = {name: x[0] if len(x) == 1 else x for name, x in options.where.items()}
            return setting("where", given | new)
        case "sum_over", list(names), _:
            return setting("sum_over", list(dict.fromkeys([*options.sum_over, *names])))
        case "codes", dict(new), _:
            merged = {name: options.codes.get(name, {}) | x for name, x in new.items()}
            return setting("codes", options.codes | merged)
        case "columns", dict(new), dict(renamed):
            # A label that was renamed goes by what the file says.
            written = {y: x for x, y in renamed.items() if y not in renamed}
            return setting("columns", renamed | {written.get(x, x): y for x, y in new.items()})
        case "columns", dict(new), list(heads) if new.keys() <= set(heads):
            return setting("columns", [new.get(head, head) for head in heads])
        case "columns", dict(new), list(heads) if "edad" in heads:
            return _with_given(setting("codes", {"edad": new}), options)
    return offer
