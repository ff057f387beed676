"""The study file, format 1. Each method declares the options of its own estimates."""

import datetime
import re
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from reporter.demography.types import Sex
from reporter.errors import suggest
from reporter.messages import _
from reporter.study.options import Model, OptionError, Text

FORMAT = 1
MOST_ESTIMATES = 500
PRINTED_FIGURES = "published.csv"
# The parts of a report that belong to no estimate, as `[text.NAME]` calls them.
DIVISIONS = (
    "summary",
    "introduction",
    "conclusions",
    "assumptions",
    "collation",
    "reproducibility",
)

WRITE_A_DATE = _("Write a date like 1971-06-28, without quotes, or a decimal year like 1971.49.")


def _name(name: str) -> str:
    if not re.fullmatch(r"\w[\w-]*", name):
        raise OptionError(
            _('"{name}" cannot be used as a name.', name=name),
            _("Use letters, digits, hyphens and underscores, and do not begin with a hyphen."),
        )
    return name


def _decimal_year(value: object) -> object:
    if isinstance(value, datetime.date):
        days = datetime.date(value.year, 12, 31).timetuple().tm_yday
        return value.year + (value.timetuple().tm_yday - 0.5) / days
    if not isinstance(value, int | float) or not 1000 <= value <= 3000:
        raise OptionError(
            _("this is not a date."),
            WRITE_A_DATE,
        )
    return value


def as_list(value: object) -> object:
    return [value] if type(value) in (str, int) else value


def _encoding(name: str) -> str:
    try:
        b" ".decode(name, errors="ignore")
    except (LookupError, ValueError):
        cause = _('there is no encoding "{name}".', name=name)
        raise OptionError(cause, suggest(name, ("utf-8", "utf-16", "cp1252", "cp850"))) from None
    return name


def _columns(value: object) -> object:
    names = list(value.values()) if isinstance(value, dict) else value
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise OptionError(
            _("these are not names of columns."),
            _('Write columns = {{ M = "mujeres" }}, or columns = ["edad", "hombres", "mujeres"].'),
        )
    return value


def _cells(text: str) -> str:
    found = re.fullmatch(r"([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})", text := text.upper())
    if not found or int(found[2]) > int(found[4]) or found[1].rjust(3) > found[3].rjust(3):
        raise OptionError(
            _('"{text}" is not a block of cells.', text=text),
            _('Give its first cell and its last, like "A5:F30".'),
        )
    return text


def _country(code: str) -> str:
    if not re.fullmatch("[A-Za-z]{3}", code):
        cause = _('"{name}" is not the code of a country.', name=code)
        raise OptionError(cause, _('Write its three letters of ISO 3166, like "PER".'))
    return code.upper()


def _as_text(value: object) -> object:
    return str(value) if type(value) is int else value


Name = Annotated[str, AfterValidator(_name)]
Year = Annotated[float, BeforeValidator(_decimal_year)]
Texts = Annotated[list[Text], BeforeValidator(as_list)]
TextOrYear = Annotated[Text, BeforeValidator(_as_text)]
Labels = Annotated[
    list[Annotated[str, BeforeValidator(_as_text)]], BeforeValidator(as_list), Field(min_length=1)
]


class ReportEntry(Model):
    title: Text
    place: Text
    period: TextOrYear
    subtitle: Text | None = None
    authors: Texts = Field(default_factory=list)
    institution: Text | None = None
    series: Text | None = None
    city: Text | None = None
    date: datetime.date | None = None
    based_on: Text | None = None
    scope: Text | None = None
    paper: Literal["letter", "a4"] = "letter"
    logo: str | None = None
    stylesheet: str | None = None
    headline: str | None = None
    summary_grafico: str | None = None
    country: Annotated[str, AfterValidator(_country)] | None = None
    print_options: bool = False


class ReadingOptions(Model):
    """What settles a table that can be read in more than one way."""

    sheet: TextOrYear | None = None
    range: Annotated[str, AfterValidator(_cells)] | None = None
    area: Annotated[list[TextOrYear], BeforeValidator(as_list)] = Field(default_factory=list)
    where: dict[str, Labels] = Field(default_factory=dict)
    sum_over: Texts = Field(default_factory=list)
    codes: dict[str, dict[str, TextOrYear]] = Field(default_factory=dict)
    columns: Annotated[dict[str, str] | list[str], BeforeValidator(_columns)] = Field(
        default_factory=dict
    )
    encoding: Annotated[str, AfterValidator(_encoding)] | None = None
    decimal: Literal[".", ","] | None = None
    unit: Annotated[float, Field(gt=0, le=1e6)] | None = None
    totals: Literal["check", "ignore"] = "check"
    unknown_ages: Literal["omit", "prorate"] = "omit"
    absent: Literal["refuse", "zero"] = "refuse"
    variant: Text | None = None
    sex: Sex | None = None


class Origin(Model):
    """The file from which one area's rows were taken, and what was noted in reading it.

    `treatments` are those of the notes that a report prints.
    """

    file: Text
    sha256: Annotated[str, Field(min_length=64, max_length=64)]
    notes: Texts = Field(default_factory=list)
    treatments: Texts = Field(default_factory=list)


class DataEntry(ReadingOptions):
    file: str
    title: Text | None = None
    source: Text | None = None
    cites: Texts = Field(default_factory=list)
    note: Text | None = None
    date: Year | None = None
    period: TextOrYear | None = None
    years: Annotated[float, Field(gt=0, le=100)] | None = None
    period_offset: Annotated[float, Field(ge=-1, le=1)] = 0.0
    design_effect: Annotated[float, Field(ge=0.1, le=100)] = 1.0
    confidential: bool = False
    origin: Origin | None = None
    labels: dict[str, Text] = Field(default_factory=dict)


class TextEntry(Model):
    """Files of the author's Markdown, to go around a generated text or in its place."""

    before: str | None = None
    instead: str | None = None
    after: str | None = None

    @property
    def files(self) -> dict[str, str]:
        return {key: file for key in TextEntry.model_fields if (file := getattr(self, key))}


class ChapterEntry(TextEntry):
    estimates: Texts = Field(default_factory=list)
    title: Text | None = None
    part: Text | None = None
    annex: bool = False
    brief: bool = False

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not self.estimates and not (self.title and self.files):
            raise OptionError(
                _("the chapter has nothing in it."),
                _('Give it estimates, or a title and a text: instead = "text/chapter.md".'),
            )
        return self


class WorkEntry(Model):
    author: Text
    title: Text
    short: Text | None = None
    year: TextOrYear | None = None
    publisher: Text | None = None


class CauseEntry(Model):
    kind: Literal["slip", "rounding", "scan", "unprinted", "choice"]
    title: Text
    text: Text


class AuditEntry(Model):
    """`rounding` is by table of the publication, in units of the last printed digit."""

    rounding: dict[str, Annotated[int, Field(ge=0, le=10)]] = Field(default_factory=dict)
    cause: dict[Name, CauseEntry] = Field(default_factory=dict)


class AnswerEntry(Model):
    """The analyst's answer to the findings of one check."""

    reason: Text


class AreaEntry(Model):
    """Keys that replace the study's own for one area."""

    report: dict[str, Any] = Field(default_factory=dict)
    data: dict[str, dict[str, Any]] = Field(default_factory=dict)
    estimate: dict[str, dict[str, Any]] = Field(default_factory=dict)
    review: dict[str, dict[str, Any]] = Field(default_factory=dict)


class SeriesEntry(Model):
    """`column` tells the areas apart, or is "" for titles. `names` is the column to print.

    `region` is the column of the level above, and `map_key` the codes' property in the `map`.
    """

    column: str
    names: Text | None = None
    region: Text | None = None
    map: str | None = None
    map_key: Text | None = None
    exclude: Annotated[list[TextOrYear], BeforeValidator(as_list)] = Field(default_factory=list)
    area: dict[str, AreaEntry] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.map_key and self.map is None:
            remedy = _("Name its file in map, or remove this key.")
            raise OptionError(_("there is a map_key, but no map."), remedy, "map_key")
        return self


class StudyFile(Model):
    format: int
    report: ReportEntry
    data: dict[Name, DataEntry] = Field(default_factory=dict)
    estimate: dict[Name, dict[str, Any]] = Field(min_length=1, max_length=MOST_ESTIMATES)
    text: dict[Name, TextEntry] = Field(default_factory=dict)
    chapter: list[ChapterEntry] = Field(default_factory=list)
    bibliography: dict[Name, WorkEntry] = Field(default_factory=dict)
    review: dict[Name, AnswerEntry] = Field(default_factory=dict)
    audit: AuditEntry | None = None
    series: SeriesEntry | None = None
