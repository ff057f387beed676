from reporter.demography.types import Sex
from reporter.document.claims import Direction, change, position
from reporter.document.sections.tables.shared import model_systems
from reporter.document.view import Description, View
from reporter.methods.tables.log_quadratic import (
    ADULT,
    CHILD,
    E0,
    USUAL_K,
    LogQuadraticOptions,
    LogQuadraticTables,
)

_ROWS = {CHILD: model_systems.CHILD, ADULT: model_systems.ADULT, E0: model_systems.E0}
_WORDS = {CHILD: "la niñez", ADULT: "la mortalidad adulta", E0: "la esperanza de vida"}


def describe(view: View[LogQuadraticOptions, LogQuadraticTables]) -> Description:
    sexes = list(view.result.entries)
    entered = list(view.result.entries[sexes[0]])
    adults: dict[Direction, list[Sex]] = {}
    for usual in view.figs("usual_q_15_60", sexes):
        own = view.figs("q_15_60", [usual.key.sex])
        adults.setdefault(change(usual, own, 1, 1000), []).append(usual.key.sex)
    return model_systems.describe_model(
        view,
        "La tabla del modelo log-cuadrático",
        f"modelo log-cuadrático con {' y '.join(_WORDS[name] for name in entered)}",
        "wilmoth-2012",
        [*_ROWS.values(), ("Parámetro $k$", "k", None, 2, 1)],
        [_ROWS[name] for name in entered],
        {
            "entered": entered,
            "adults": adults,
            "is_extreme": position(view.figs("k", sexes), -USUAL_K, USUAL_K, 2) != "within",
        },
    )
