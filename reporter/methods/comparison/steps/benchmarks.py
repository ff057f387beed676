"""How a study file names the figures that a life table is compared with."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from reporter.demography.types import Span
from reporter.engine.inputs import takes
from reporter.engine.kinds import LifeTables, ProjectedTables
from reporter.messages import _
from reporter.study.options import Model, OptionError, Text, option
from reporter.study.schema import Year, as_list
from reporter.study.tables import QuotedFigures

Kind = Literal["earlier", "projection", "other"]
QuotedName = Annotated[str, takes(QuotedFigures)]
QuotedNames = Annotated[list[QuotedName], BeforeValidator(as_list), Field(min_length=1)]
ProjectionName = Annotated[str, takes(ProjectedTables)]


class Period(Model):
    start: Year = option(_("Date or decimal year at which it begins"), alias="from")
    end: Year = option(_("Date or decimal year at which it ends"), alias="to")

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        if self.end <= self.start:
            raise OptionError(
                _("the period does not end after it begins."),
                _("Write one year like {{ from = 1970, to = 1971 }}."),
            )
        return self

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2

    @property
    def span(self) -> Span:
        """Its label is written as its ends are, unless it lasts no more than a year."""
        first, last = int(self.start), int(self.end)
        is_long = self.end - self.start > 1
        return Span(self.start, self.end, f"{first}-{last}" if is_long else str(first))


class Entry(Model):
    """The figures of one period: a row of the quoted table, or a life table of the study."""

    row: Text | None = option(_("Name of an estimate in the quoted table"), None)
    life_table: Annotated[str, takes(LifeTables)] | None = option(
        _("Another life table of the study"), None
    )
    period: Period | None = option(_("Period of these figures"), None)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.row is None) == (self.life_table is None):
            raise OptionError(
                _("the figures are not named, or are named twice."),
                _("Give either row or life_table."),
            )
        return self


class Benchmark(Model):
    kind: Kind = option(_("What the figures are; an earlier table gives annual gains"), "other")
    title: Text | None = option(_("What the report calls them"), None)
    quoted: QuotedNames | None = option(
        _("A life table, a series or a download; several files are joined"), None
    )
    projection: ProjectionName | None = option(_("In place of quoted, our own projection"), None)
    last_estimate: Annotated[int, Field(ge=1000, le=2999)] | None = option(
        _("Last year that a quoted series estimates; it projects the later ones"), None
    )
    period: Period | None = option(_("Years to take from it (those of the estimate)"), None)
    figures: list[Entry] = option(_("In place of quoted, the figures of each period"), [])

    @property
    def is_projection(self) -> bool:
        return self.kind == "projection" or bool(self.projection or self.last_estimate)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if sum(map(bool, (self.quoted, self.projection, self.figures))) != 1:
            raise OptionError(
                _("the figures are not named, or are named twice."),
                _("Give one of quoted, projection and figures."),
            )
        if self.last_estimate and not self.quoted:
            raise OptionError(
                _("it is only for a quoted series."), _("Remove this key."), "last_estimate"
            )
        if self.figures and self.period:
            raise OptionError(
                _("these figures need their period."),
                _("Add one to each, like period = {{ from = 1960, to = 1965 }}."),
                "period",
            )
        if self.kind != "projection" and len(self.figures) > 1:
            raise OptionError(
                _("only a projection is averaged over several periods."),
                _('Set kind = "projection", or compare each on its own.'),
                "figures",
            )
        if self.kind != "other" and any(entry.period is None for entry in self.figures):
            raise OptionError(
                _("these figures need their period."),
                _("Add one to each, like period = {{ from = 1960, to = 1965 }}."),
                "figures",
            )
        return self
