from reporter.document.claims import position
from reporter.document.sections.tables.shared import model_systems
from reporter.document.sections.tables.shared.model_systems import ADULT, CHILD, E0, Row
from reporter.document.spanish import PATTERN, age_phrase
from reporter.document.view import Description, View
from reporter.methods.tables.un_model_table import UnModelOptions, UnModelTables

# Above this e0, the UN's later tables leave the formula of 1982.
_CHECKED_TO = 70


def describe(view: View[UnModelOptions, UnModelTables]) -> Description:
    options, sexes = view.options, list(view.result.entries)
    by_survival = "lx" in view.result.entries[sexes[0]]
    head = f"Sobrevivientes a {age_phrase([options.age], False).the.striptags()}"
    entry: Row = (f"{head} (por mil)", "entry_survival", None, 2, 1000) if by_survival else E0
    score: Row = ("Coeficiente $a$", "component_score", None, 3, 1)
    return model_systems.describe_model(
        view,
        "La tabla modelo de las Naciones Unidas",
        f"patrón {PATTERN[options.family]} de las Naciones Unidas",
        "naciones-unidas-1982",
        list(dict.fromkeys([entry, E0, CHILD, ADULT, score])),
        [entry],
        {
            "by_survival": by_survival,
            "is_at_the_edge": position(view.figs("ex", sexes, 0), 0, _CHECKED_TO, 2) != "within",
        },
    )
