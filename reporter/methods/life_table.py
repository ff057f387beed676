"""Abridged life tables, by sex and for both, from survival at exact ages."""

from dataclasses import dataclass
from typing import Annotated

from reporter.messages import _
from reporter.methods.base import Method, takes
from reporter.methods.common.table_rules import Closing, TableOptions, make_tables
from reporter.methods.kinds import LifeTables, SurvivalPoints, survival_of
from reporter.methods.run import Run
from reporter.study.options import option


class LifeTableOptions(TableOptions):
    survival: Annotated[str, takes(SurvivalPoints)] = option(_("Survival at exact ages"))


@dataclass(frozen=True, kw_only=True)
class AbridgedTables(LifeTables):
    closing: Closing


def estimate(options: LifeTableOptions, run: Run) -> AbridgedTables:
    tables, closing = make_tables(options, run, run.standard(options.survival).exact)
    return AbridgedTables(tables=tables, survival=survival_of(tables), closing=closing)


METHOD = Method(
    "life-table",
    _("Abridged life tables, by sex and for both sexes."),
    ("corona-1972", "coale-demeny-1966"),
    LifeTableOptions,
    AbridgedTables,
    estimate,
)
