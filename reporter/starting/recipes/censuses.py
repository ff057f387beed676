"""The estimates that censuses allow by themselves."""

from reporter.starting.draft import Block, Key, asked, given, offered
from reporter.starting.recipes.estimates import Estimates

# From this level of childhood on, young survival is so near 1 that its logits rule the line.
_LOW_MORTALITY = 18


def age_quality(study: Estimates) -> None:
    """Of the latest census alone, since each would take a chapter."""
    if study.censuses and (len(study.censuses) == 1 or study.has_interval):
        comment = "La calidad de la declaración de la edad."
        if not study.add("edades", "age-quality", comment, given("population", study.censuses[-1])):
            del study.blocks["edades"]  # Nothing rests on it, and nobody asked for it.


def two_censuses(study: Estimates) -> None:
    if not study.has_interval or study.has("tabla"):
        return
    pair = study.pair("first", "second")
    if study.has("ninez") and study.add(
        "cohortes",
        "intercensal-survival",
        "La supervivencia de cada cohorte entre los dos censos.",
        *pair,
        *_growth_rate(study),
        given("childhood", "ninez"),
        given("open_age", 75, "las cohortes de más edad se juntan: el estándar termina en 80"),
        *_chains(study),
        *study.migration("en el primer censo"),
    ):
        _fitted_table(study)
    else:
        comment = (
            "La esperanza de vida adulta. Una tabla entera pide, además, hijos sobrevivientes."
        )
        study.add("adultos", "preston-bennett", comment, *pair)


def _chains(study: Estimates) -> list[Key]:
    """They lose less of e0, but at a low mortality a few children missed lift one above 1."""
    comment = "sin suavizar las relaciones: eso lo hace el ajuste"
    return [given("smoothing", "chains", comment)] if study.level < _LOW_MORTALITY else []


def _fitted_table(study: Estimates) -> None:
    keep = given("keep_childhood", True, "hasta los 5 años vale la niñez, y no la recta")
    exclude = (
        given("exclude", {"from": 0, "to": 20}, "con mortalidad baja, la recta es de los adultos")
        if study.level >= _LOW_MORTALITY
        else offered("exclude", [0, 15], "grupos que se dejan fuera, por su edad inicial")
    )
    keys = given("survival", "cohortes"), study.standard, keep, exclude
    comment = (
        "La tabla de mortalidad. Si un censo cubre un 1 por ciento más que el otro, la esperanza de"
        " vida cambia de 1 a 3 años: prefiera las defunciones registradas, si las hay."
    )
    table = given("survival", "ajuste"), given("under_five", "two-groups")
    if study.add("ajuste", "logit-fit", "El ajuste con el sistema logito.", *keys):
        study.add("tabla", "life-table", comment, *table)
    elif "tabla" not in study.blocks:  # It is there for whoever mends the fit.
        method = given("method", "life-table")
        study.blocks["tabla"] = Block("estimate.tabla", comment, [method, *table], aside=True)


def _growth_rate(study: Estimates) -> list[Key]:
    """It moves the first census to whole years before the second, if the totals cannot."""
    if study.all_begin(study.censuses, 0):
        return []
    comment = "Un censo no tiene todas las edades: ponga la tasa anual de crecimiento, como 0.025."
    return [asked("growth_rate", 0.025, comment)]
