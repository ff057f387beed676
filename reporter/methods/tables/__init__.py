"""Life tables from survival or from a model."""

from reporter.engine.method import Family
from reporter.messages import _
from reporter.methods.tables import (
    complete_life_table,
    life_table,
    log_quadratic,
    model_table,
    un_model_table,
)

FAMILY = Family(
    "tables",
    _("Life tables from survival or from a model"),
    (
        life_table.METHOD,
        model_table.METHOD,
        complete_life_table.METHOD,
        un_model_table.METHOD,
        log_quadratic.METHOD,
    ),
)
