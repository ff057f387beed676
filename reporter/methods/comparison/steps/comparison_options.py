"""The options of `projection-comparison`, which its steps share."""

from typing import Annotated

from pydantic import BeforeValidator

from reporter.engine.inputs import takes
from reporter.engine.kinds import LifeTables, TablesThroughTime
from reporter.engine.method import Options
from reporter.messages import _
from reporter.methods.comparison.steps.benchmarks import (
    Benchmark,
    Period,
    ProjectionName,
    QuotedNames,
)
from reporter.study.options import option
from reporter.study.schema import Name, as_list


class ComparisonOptions(Options):
    life_table: Annotated[str, takes(LifeTables)] | None = option(
        _("Estimated life table (the latest of the trend that the others cover)"), None
    )
    trend: Annotated[str, takes(TablesThroughTime)] | None = option(
        _("Estimated tables through time (those that life_table is a year of)"), None
    )
    official: QuotedNames | None = option(
        _("A projection published by others: a table, or a list of them"), None
    )
    projection: Annotated[list[ProjectionName], BeforeValidator(as_list)] | None = option(
        _("A projection of the study, or a list of them"), None
    )
    earlier: QuotedNames | None = option(
        _("Earlier tables published by others: a table, or a list of them"), None
    )
    quoted: QuotedNames | None = option(
        _("Figures published by others: a table, or a list of them"), None
    )
    united_nations: bool = option(_("Draw the UN's figures for the report's country"), True)
    period: Period | None = option(_("Period of the estimate (that of the report)"), None)
    against: dict[Name, Benchmark] = option(
        _("Which figures are earlier tables and which are projections"), {}
    )
