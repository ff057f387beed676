"""Mortality through time, and projections."""

from reporter.engine.method import Family
from reporter.messages import _
from reporter.methods.trends import mortality_trend, year_table

FAMILY = Family(
    "trends",
    _("Mortality through time, and projections"),
    (
        year_table.METHOD,
        mortality_trend.METHOD,
    ),
)
