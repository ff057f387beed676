"""Every method, by the name that a study file gives it."""

from reporter.methods import (
    child_mortality,
    intercensal_survival,
    life_table,
    logit_fit,
    logit_system,
    model_table,
    projection_check,
    projection_comparison,
    ratio_comparison,
    sex_differentials,
    sex_relation,
    standard_ranking,
)
from reporter.methods.plan import Methods

METHODS: Methods = {
    module.METHOD.name: module.METHOD
    for module in (
        model_table,
        child_mortality,
        intercensal_survival,
        logit_system,
        standard_ranking,
        logit_fit,
        sex_relation,
        sex_differentials,
        life_table,
        ratio_comparison,
        projection_comparison,
        projection_check,
    )
}
