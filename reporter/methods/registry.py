"""Every method, by the name that a study file gives it."""

from reporter.methods import (
    child_mortality,
    first_marriage,
    infant_separation,
    intercensal_survival,
    life_table,
    life_table_comparison,
    logit_fit,
    logit_linking,
    logit_system,
    model_table,
    orphanhood,
    parents_age,
    projection_check,
    projection_comparison,
    ratio_comparison,
    registered_marriages,
    sex_differentials,
    sex_relation,
    sex_split,
    standard_ranking,
    widowhood,
)
from reporter.methods.plan import Methods

METHODS: Methods = {
    module.METHOD.name: module.METHOD
    for module in (
        model_table,
        child_mortality,
        sex_split,
        first_marriage,
        registered_marriages,
        parents_age,
        infant_separation,
        orphanhood,
        widowhood,
        intercensal_survival,
        logit_system,
        standard_ranking,
        logit_fit,
        sex_relation,
        sex_differentials,
        life_table,
        logit_linking,
        life_table_comparison,
        ratio_comparison,
        projection_comparison,
        projection_check,
    )
}
