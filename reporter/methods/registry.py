"""Every method, by the name that a study file gives it."""

from reporter.engine.plan import Methods
from reporter.methods import (
    censuses,
    childhood,
    comparison,
    logits,
    patterns,
    register,
    relatives,
    tables,
    trends,
    uncertainty,
)

FAMILIES = (
    tables.FAMILY,
    logits.FAMILY,
    childhood.FAMILY,
    relatives.FAMILY,
    censuses.FAMILY,
    register.FAMILY,
    patterns.FAMILY,
    trends.FAMILY,
    comparison.FAMILY,
    uncertainty.FAMILY,
)
METHODS: Methods = {method.name: method for family in FAMILIES for method in family.methods}
FAMILY_OF = {method.name: family.name for family in FAMILIES for method in family.methods}
