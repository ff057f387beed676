"""Mortality through time, and projections."""

from reporter.engine.method import Family
from reporter.messages import _

FAMILY = Family(
    "trends",
    _("Mortality through time, and projections"),
    (),
)
