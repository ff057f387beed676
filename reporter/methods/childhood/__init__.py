"""Mortality in childhood."""

from reporter.engine.method import Family
from reporter.messages import _
from reporter.methods.childhood import (
    child_mortality,
    infant_separation,
    palloni_heligman,
    sex_split,
    trussell,
)

FAMILY = Family(
    "childhood",
    _("Mortality in childhood"),
    (
        child_mortality.METHOD,
        trussell.METHOD,
        sex_split.METHOD,
        infant_separation.METHOD,
        palloni_heligman.METHOD,
    ),
)
