"""The building blocks of a study file's tables: strict models, values by sex, sets of ages."""

import unicodedata
from collections.abc import Collection, Mapping
from typing import Annotated, Any, ClassVar, Generic, Self, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    ModelWrapValidatorHandler,
    ValidationInfo,
    model_validator,
)

from reporter.demography.types import SEXES, Sex
from reporter.messages import Message, _

T = TypeVar("T")
N = TypeVar("N", bound=int)

KeyPath = tuple[str | int, ...]


class OptionError(ValueError):
    """What a validator raises; `key` leads from the value being checked to the wrong one."""

    def __init__(self, cause: Message, remedy: Message, *key: str | int) -> None:
        super().__init__(cause, remedy, *key)
        self.cause = cause
        self.remedy = remedy
        self.key = key


class UnknownKey(tuple[str, ...]):
    """Takes the place of an unknown key's value, to carry the known keys into its error."""

    __slots__ = ()


class Model(BaseModel):
    """A table of the study file. Nothing is coerced, and an unknown key is an error."""

    model_config = ConfigDict(
        frozen=True, strict=True, extra="forbid", allow_inf_nan=False, defer_build=True
    )

    # Keys that a release accepted, each with the name that it has now.
    renamed: ClassVar[Mapping[str, str]] = {}

    @classmethod
    def under_new_names(cls, values: Mapping[str, T]) -> dict[str, T]:
        """An old key beside its new one stays as it is, to be refused."""
        names = {old: new for old, new in cls.renamed.items() if new not in values}
        return {names.get(key, key): value for key, value in values.items()}

    @model_validator(mode="before")
    @classmethod
    def _mark_unknown_keys(cls, value: object) -> object:
        if not isinstance(value := cls._expand(value), dict):
            return value
        known = [field.alias or name for name, field in cls.model_fields.items()]
        offered = UnknownKey(name for name in known if name != SHORTHAND)
        return {key: item if key in known else offered for key, item in value.items()}

    @model_validator(mode="wrap")
    @classmethod
    def _restore_defaults(
        cls, value: object, handler: ModelWrapValidatorHandler[Self], info: ValidationInfo
    ) -> Self:
        """Take the `Defaults` in the context for our own. They do not count as written."""
        value = cls.under_new_names(value) if cls.renamed and isinstance(value, dict) else value
        if not (earlier := (info.context or {}).get(cls)) or not isinstance(value, dict):
            return handler(value)
        model = handler({**earlier, **value})
        model.model_fields_set.difference_update(earlier.keys() - value.keys())
        return model

    @classmethod
    def _expand(cls, value: object) -> object:
        """Turn a short way of writing the value into the full table."""
        return value


# By model, the defaults of the day when a study was archived, where they are not today's.
Defaults = Mapping[type[Model], Mapping[str, object]]


def option(meaning: Message, default: object = ..., **limits: Any) -> Any:
    """Declare an option. `meaning` is what `reporter methods` and the report say of it."""
    return Field(default, description=meaning.template, validate_default=True, **limits)


# The field under which a model keeps a value written without a table around it. No user
# writes it, so it is left out of the places that errors name. Fields spell it out, for mypy.
SHORTHAND = " "


class BySex(Model, Generic[T]):
    """One value for every sex, or a table such as `{ male = 0.179, female = 0.192 }`."""

    every: T | None = Field(None, alias=" ")
    male: T | None = None
    female: T | None = None
    both: T | None = None

    @classmethod
    def _expand(cls, value: object) -> object:
        if value is None:
            return {}
        is_table = isinstance(value, dict) and not any(
            key in _KEYS_OF_VALUES or key.isdigit() for key in value
        )
        return value if is_table else {SHORTHAND: value}

    @property
    def sexes(self) -> list[Sex]:
        """The sexes named one by one."""
        return [sex for sex in SEXES if getattr(self, sex) is not None]

    def get(self, sex: Sex) -> T | None:
        own: T | None = getattr(self, sex)
        return self.every if own is None else own

    def or_default(self, sex: Sex, default: T) -> T:
        value = self.get(sex)
        return default if value is None else value


Age = Annotated[int, Field(ge=0, le=130)]
Positive = Annotated[float, Field(gt=0)]


class Range(Model, Generic[N]):
    """A table of `from` and `to`, or a single number."""

    # The cause and the remedy, if an end is missing or they are out of order.
    disorder: ClassVar[tuple[Message, Message]]

    single: N | None = Field(None, alias=" ")
    start: N | None = Field(None, alias="from")
    end: N | None = Field(None, alias="to")

    @classmethod
    def _expand(cls, value: object) -> object:
        return value if isinstance(value, dict) else {SHORTHAND: value}

    @model_validator(mode="after")
    def _check_ends(self) -> Self:
        if self.single is None and (None in (self.start, self.end) or self.ends[0] > self.ends[1]):
            raise OptionError(*self.disorder)
        return self

    @property
    def ends(self) -> list[int]:
        return [x for x in (self.single, self.start, self.end) if x is not None]


class AgeRange(Range[Age]):
    """`{ from = 15, to = 65 }`, both ends included, or one age."""

    disorder = (
        _("a range of ages needs a first age and a last one, in that order."),
        _("Write it like {{ from = 15, to = 65 }}."),
    )


class Ages(Model):
    """A range of ages, or a list of ages and ranges."""

    parts: list[AgeRange] = Field(alias=" ")

    @classmethod
    def _expand(cls, value: object) -> object:
        return {SHORTHAND: value if isinstance(value, list) else [value]}

    def __contains__(self, age: int) -> bool:
        return any(part.ends[0] <= age <= part.ends[-1] for part in self.parts)

    def missing_from(self, available: Collection[int]) -> list[int]:
        """Return the ages written, alone or as the end of a range, that are not available."""
        return sorted({age for part in self.parts for age in part.ends} - set(available))


class AgeHalves(Model):
    """The two groups of a fit by two means."""

    younger: Ages = option(_("Ages of the younger group"))
    older: Ages = option(_("Ages of the older group"))


class Parameters(Model):
    """A line in logits that an analyst gives."""

    alpha: float = option(_("Intercept of the line"))
    beta: Positive = option(_("Slope of the line"))


# A table with one of these keys, or with ages for keys, is itself a value, not a table by sex.
_KEYS_OF_VALUES = {"from", "to", "younger", "older", "alpha", "beta", "ages", "through"}


def clean_text(text: str) -> str:
    """Compose accents and fold white space, which keeps no-break spaces as they are meant."""
    text = plain_spaces(unicodedata.normalize("NFC", text))
    return " ".join(word for word in text.split(" ") if word)


def plain_spaces(text: str) -> str:
    """Replace control characters, and the spaces that the report's font lacks."""
    return text.translate(_SPACES)


_SPACES = (
    dict.fromkeys([*range(0x20), *range(0x7F, 0xA0), *range(0x2000, 0x2007), 0x2028, 0x2029], " ")
    | dict.fromkeys([0x2007, 0x2009, 0x200A, 0x202F], "\N{NO-BREAK SPACE}")
    | dict.fromkeys([0x200B, 0xFEFF], "")
)


def _filled(text: str) -> str:
    if not (text := clean_text(text)):
        raise OptionError(_("the text is empty."), _("Write something, or remove the key."))
    return text


Text = Annotated[str, AfterValidator(_filled)]
