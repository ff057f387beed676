"""Mortality through time, and projections."""

from reporter.engine.method import Family
from reporter.messages import _
from reporter.methods.trends import (
    mortality_projection,
    mortality_trend,
    population_projection,
    year_table,
)

FAMILY = Family(
    "trends",
    _("Mortality through time, and projections"),
    (
        year_table.METHOD,
        mortality_trend.METHOD,
        mortality_projection.METHOD,
        population_projection.METHOD,
    ),
)
