"""Censuses alone."""

from reporter.engine.method import Family
from reporter.messages import _
from reporter.methods.censuses import (
    age_quality,
    age_smoothing,
    intercensal_survival,
    mortara,
    ogive,
    preston_bennett,
)

FAMILY = Family(
    "censuses",
    _("Censuses alone"),
    (
        age_quality.METHOD,
        intercensal_survival.METHOD,
        ogive.METHOD,
        mortara.METHOD,
        preston_bennett.METHOD,
        age_smoothing.METHOD,
    ),
)
