"""Registered deaths."""

from reporter.engine.method import Family
from reporter.messages import _
from reporter.methods.register import death_completeness, growth_balance, registered_deaths, topals

FAMILY = Family(
    "register",
    _("Registered deaths"),
    (
        growth_balance.METHOD,
        death_completeness.METHOD,
        registered_deaths.METHOD,
        topals.METHOD,
    ),
)
