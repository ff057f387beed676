"""A layout: which columns of a file say what, and in which codes."""

import codecs
import math
import re
import tomllib
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import Annotated

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from reporter.errors import InputError, Mistakes, Place, suggest
from reporter.messages import _
from reporter.nesting import load_toml
from reporter.records.codes import Codes, words
from reporter.resources import shipped_folder

OLDEST = 130

Values = Annotated[list[int | str], BeforeValidator(lambda x: x if isinstance(x, list) else [x])]


def _encoding(name: str) -> str:
    try:
        b"a".decode(name, "replace")
    except LookupError:
        raise ValueError(name) from None
    return codecs.lookup(name).name


def span(age: int | str) -> tuple[int, float]:
    """Return the first year of an age, or of a group like `5-9` or `85+`, and the one after it."""
    if found := re.fullmatch(r"([0-9]{1,3})(?:-([0-9]{1,3})|(\+))?", str(age)):
        first, last = int(found[1]), int(found[2] or found[1])
        if first <= last <= OLDEST:
            return first, math.inf if found[3] else last + 1
    raise ValueError(age)


def _age(age: int | str) -> int | str:
    first, end = span(age)
    return first if end == first + 1 else age


class _Part(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, defer_build=True)


class Age(_Part):
    """`codes` gives a code's age or group, and `subtract` what to take from a code to get its age.

    `unit` is the column that says what the age counts, and `per_year` how many make a year.
    """

    column: str | None = None
    unknown: Values = []
    codes: dict[str, Annotated[int | str, AfterValidator(_age)]] = {}
    subtract: dict[str, int] = {}
    unit: str | None = None
    per_year: dict[str, Annotated[float, Field(gt=0)]] = {}

    @property
    def groups(self) -> dict[int, str]:
        """The rows of the table by their first year, if any code is of a group."""
        if all(isinstance(age, int) for age in self.codes.values()):
            return {}
        return {span(age)[0]: str(age) for age in sorted(self.codes.values(), key=span)}


class Sex(_Part):
    column: str | None = None
    male: Values = []
    female: Values = []
    unknown: Values = []


class Sum(_Part):
    """With `one`, the column holds answers and not figures."""

    column: str
    unknown: Values = []
    zero: Values = []
    one: Values = []


class Extract(_Part):
    """A column made of what `pattern` finds in another."""

    column: str
    pattern: re.Pattern[str]


class Layout(_Part):
    recognised_by: list[str] = []
    encoding: Annotated[str, AfterValidator(_encoding)] | None = None
    count: str | None = None
    weight: str | None = None
    age: Age = Field(default_factory=Age)
    sex: Sex = Field(default_factory=Sex)
    where: dict[str, Values] = {}
    exclude: dict[str, Values] = {}
    sums: dict[str, Sum] = {}
    columns: dict[str, Extract] = {}


def shipped_layouts() -> dict[str, Path]:
    return {x.stem: x for x in sorted(shipped_folder("standards").glob("layouts/*.toml"))}


def load_layout(name: str) -> Layout:
    """Read a shipped layout, or the user's file."""
    shipped = shipped_layouts()
    path = shipped.get(name.lower(), Path(name))
    if not (path.suffix or path.is_file()):
        raise InputError(None, _('there is no layout "{name}".', name=name), suggest(name, shipped))
    try:
        layout = Layout.model_validate(load_toml(str(path), path.read_text(encoding="utf-8-sig")))
    except (OSError, UnicodeError, tomllib.TOMLDecodeError) as failure:
        raise InputError(
            Place(name),
            _("the layout cannot be read: {reason}.", reason=failure),
            _("Give a TOML file in UTF-8, like those of docs/records.md."),
        ) from None
    except ValidationError as failure:
        mistakes = Mistakes()
        for error in failure.errors():
            keys = [x for x in error["loc"] if isinstance(x, str) and x not in ("int", "str")]
            mistakes.add(_mistake(name, ".".join(keys), error["type"]))
        mistakes.raise_any()
    if bool(layout.age.unit) != bool(layout.age.per_year):
        raise _mistake(name, "age.per_year" if layout.age.unit else "age.unit", "missing")
    if layout.age.groups:
        _check_groups(name, layout.age)
    if bool(layout.sex.male) != bool(layout.sex.female):
        raise _mistake(name, "sex.female" if layout.sex.male else "sex.male", "missing")
    if any(str(value) in Codes(layout.sex.male) for value in layout.sex.female):
        raise _mistake(name, "sex.female", "repeated")
    return layout


def _check_groups(file: str, age: Age) -> None:
    for key in (key for key in ("subtract", "unit") if getattr(age, key)):
        raise _mistake(file, f"age.{key}", "with groups")
    for younger, older in pairwise(sorted(set(age.codes.values()), key=span)):
        if span(younger)[1] != span(older)[0]:
            raise InputError(
                Place(file, key="age.codes"),
                _(
                    '"{older}" does not begin where "{younger}" ends.',
                    older=str(older),
                    younger=str(younger),
                ),
                _("List every age group, with no gap and no overlap."),
            )


def recognise(heads: Sequence[str]) -> tuple[str, Layout] | None:
    """Return the shipped layout whose telling columns are all among these."""
    found = set(map(words, heads))
    for name in shipped_layouts():
        layout = load_layout(name)
        if layout.recognised_by and found.issuperset(map(words, layout.recognised_by)):
            return name, layout
    return None


def _mistake(file: str, key: str, kind: str) -> InputError:
    causes = {
        "extra_forbidden": _('unknown key "{key}".', key=key),
        "missing": _("this key is required."),
    }
    return InputError(
        Place(file, key=key),
        causes.get(kind, _("this value is not allowed here.")),
        _("See docs/records.md for the keys of a layout."),
    )
