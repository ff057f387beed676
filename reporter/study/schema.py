"""The study file, format 1. Each method declares the options of its own estimates."""

import datetime
import re
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from reporter.messages import _
from reporter.study.options import Model, OptionError, Text

FORMAT = 1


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
            _("Write a date like 1971-06-28, without quotes, or a decimal year like 1971.49."),
        )
    return value


def _as_list(value: object) -> object:
    return [value] if isinstance(value, str) else value


def _as_text(value: object) -> object:
    return str(value) if type(value) is int else value


Name = Annotated[str, AfterValidator(_name)]
Year = Annotated[float, BeforeValidator(_decimal_year)]
Texts = Annotated[list[Text], BeforeValidator(_as_list)]
TextOrYear = Annotated[Text, BeforeValidator(_as_text)]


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
    headline: str | None = None


class DataEntry(Model):
    file: str
    title: Text | None = None
    source: Text | None = None
    cites: Texts = Field(default_factory=list)
    note: Text | None = None
    date: Year | None = None
    labels: dict[str, Text] = Field(default_factory=dict)


class ChapterEntry(Model):
    estimates: Texts = Field(min_length=1)
    title: Text | None = None
    part: Text | None = None
    annex: bool = False
    brief: bool = False


class WorkEntry(Model):
    author: Text
    title: Text
    short: Text | None = None
    year: TextOrYear | None = None
    publisher: Text | None = None


class StudyFile(Model):
    format: int
    report: ReportEntry
    data: dict[Name, DataEntry] = Field(default_factory=dict)
    estimate: dict[Name, dict[str, Any]] = Field(min_length=1)
    chapter: list[ChapterEntry] = Field(default_factory=list)
    bibliography: dict[Name, WorkEntry] = Field(default_factory=dict)
