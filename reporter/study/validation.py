"""Check a table of the study file, and put pydantic's findings in the user's terms."""

import difflib
import json
import re
from typing import TYPE_CHECKING, TypeVar

from pydantic import ValidationError

from reporter.errors import MOST_MISTAKES, InputError, InputErrors, suggest
from reporter.messages import Message, _
from reporter.study.options import SHORTHAND, KeyPath, Model, OptionError, UnknownKey
from reporter.study.source import Source

if TYPE_CHECKING:
    from pydantic_core import ErrorDetails

M = TypeVar("M", bound=Model)

_A_TABLE = _("Write a table of keys and values.")
_REMEDIES = {
    "bool_type": _("Write true or false, without quotes."),
    "date_type": _("Write a date like 1971-06-28, without quotes."),
    "dict_type": _A_TABLE,
    "finite_number": _("Write a finite number."),
    "float_type": _("Write a number, without quotes and with a decimal point."),
    "greater_than": _("Write a number above {gt:g}."),
    "greater_than_equal": _("Write a number that is {ge:g} or more."),
    "int_type": _("Write a whole number, without quotes."),
    "less_than": _("Write a number below {lt:g}."),
    "less_than_equal": _("Write a number that is {le:g} or less."),
    "list_type": _("Write a list, in square brackets."),
    "model_type": _A_TABLE,
    "multiple_of": _("Write a multiple of {multiple_of}."),
    "string_pattern_mismatch": _("Use the first age of a group as the key, like 60 = 0.83."),
    "string_type": _("Write a text, in quotes."),
    "too_long": _("Give at most {max_length}."),
    "too_short": _("Give at least {min_length}."),
}


def validate(model: type[M], values: object, source: Source, *key: str | int) -> M:
    """Return `values`, which stand under `key` in the file, as `model`."""
    try:
        return model.model_validate(values, context=source.defaults)
    except ValidationError as failure:
        errors = failure.errors()[: 2 * MOST_MISTAKES]
    # A misspelt key is one mistake, though the right one is then missing too.
    meant = {
        (*error["loc"][:-1], name)
        for error in errors
        if isinstance(error["input"], UnknownKey)
        for name in difflib.get_close_matches(str(error["loc"][-1]).lower(), error["input"], n=1)
    }
    found = [
        _error(error, source, key)
        for error in errors
        if not (error["type"] == "missing" and error["loc"] in meant)
    ]
    raise found[0] if len(found) == 1 else InputErrors(found)


def _error(error: "ErrorDetails", source: Source, key: KeyPath) -> InputError:
    where = [*key, *(part for part in error["loc"] if part not in (SHORTHAND, "[key]"))]
    own = error.get("ctx", {}).get("error")
    if isinstance(own, OptionError):
        return InputError(source.place(*where, *own.key), own.cause, own.remedy)
    return InputError(source.place(*where), *_explain(error))


def _explain(error: "ErrorDetails") -> tuple[Message, Message]:
    context = error.get("ctx", {})
    if isinstance(error["input"], UnknownKey):
        key = str(error["loc"][-1])
        return _('unknown key "{key}".', key=key), suggest(key, error["input"])
    if error["type"] == "missing":
        return _("this key is required."), _("Add it.")
    if error["type"] == "too_long":
        cause = _(
            "there are {actual_length} entries, which is too many.",
            actual_length=len(error["input"]),
        )
        return cause, Message(_REMEDIES["too_long"].template, context)
    cause = _("{value} is not allowed here.", value=as_toml(error["input"]))
    if error["type"] == "literal_error":
        return cause, suggest(str(error["input"]), re.findall(r"'(.*?)'", context["expected"]))
    remedy = _REMEDIES.get(error["type"], _("See docs/study-file.md for what this key takes."))
    return cause, Message(remedy.template, context)


def as_toml(value: object) -> str:
    """Write a value back as a study file would have it."""
    match value:
        case bool():
            return str(value).lower()
        case str():
            return json.dumps(value, ensure_ascii=False).replace("\x7f", r"\u007f")
        case float():
            return f"{value:.10g}"
        case list() | tuple():
            return f"[{', '.join(map(as_toml, value))}]"
        case Model():
            return as_toml(value.model_dump(by_alias=True, exclude_none=True))
        case dict() if SHORTHAND in value:
            return as_toml(value[SHORTHAND])
        case dict():
            pairs = (f"{as_key(str(key))} = {as_toml(item)}" for key, item in value.items())
            return f"{{ {', '.join(pairs)} }}"
    return str(value)


def as_key(key: str) -> str:
    return key if re.fullmatch(r"[\w-]+", key, re.ASCII) else as_toml(key)
