"""Comparisons with other tables and with projections."""

from reporter.engine.method import Family
from reporter.messages import _
from reporter.methods.comparison import (
    decomposition,
    life_table_comparison,
    projection_check,
    projection_comparison,
    ratio_comparison,
)

FAMILY = Family(
    "comparison",
    _("Comparisons with other tables and with projections"),
    (
        life_table_comparison.METHOD,
        ratio_comparison.METHOD,
        projection_comparison.METHOD,
        projection_check.METHOD,
        decomposition.METHOD,
    ),
)
