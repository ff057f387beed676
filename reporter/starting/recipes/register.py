"""A life table from registered deaths."""

from dataclasses import replace

from reporter.demography.types import TWO_SEXES
from reporter.starting.draft import Key, asked, given, offered
from reporter.starting.recipes.estimates import Estimates, estimate, one
from reporter.starting.recognising import may_be_stable
from reporter.study import tables

_SINGLE_YEARS = range(10)
_DATE = 2000  # a stand-in
_ABRIDGED = "La tabla de mortalidad, según las defunciones registradas."
_KNOWN = "1 si el registro es completo, o la proporción que recoge, como 0.9"


def from_register(study: Estimates) -> None:
    if not study.censuses or not (deaths := study.one("deaths", tables.Deaths)):
        return
    deaths += _shared_sexes(study)
    if coeval := _of_the_deaths_time(study):
        population = one("population", coeval)
        _offer_correction(study, population, coeval)
        completeness = _of_one_census(study, coeval, deaths)
    else:
        population = study.pair("population", "second")
        if len(study.censuses) == 2:  # Their mean is the same in either order.
            population = [replace(key, asked=False, comment="") for key in population]
        completeness = _of_two_censuses(study, deaths)
    had_childhood = study.has("ninez")
    keys = [*population, *deaths, completeness]
    childhood = _first_years(study, replacing=not completeness.asked)
    births = _births(study, keys) if all(key.offered for key in childhood) else []
    tables_used = [*coeval, *study.of(tables.Deaths)]
    is_single = coeval and study.all_begin(tables_used, *_SINGLE_YEARS)
    if is_single and not _shared_sexes(study):
        made = _complete_table(study, [*keys, *births], [] if births else childhood)
    else:
        made = False
    made = made or _abridged_table(study, [*keys, *(births or childhood)])
    if not made and not had_childhood and study.has("ninez"):
        study.set_aside("ninez")


def _complete_table(study: Estimates, keys: list[Key], childhood: list[Key]) -> bool:
    """Graduate the single years or, failing that, open the abridged table."""
    comment = "La tabla completa de mortalidad, por años simples de edad."
    method, source = "complete-life-table", given("life_table", "abreviada")
    if study.add("tabla", method, comment, *keys):
        reason = (
            "Si la curva por años simples sale rígida o las defunciones son pocas: la tabla en"
            " grupos de edad, abierta después en años simples. Esa pasa a ser la principal."
        )
        plain = (replace(key, comment="") for key in keys if not key.offered)
        abridged = estimate("abreviada", "registered-deaths", reason, *plain)
        if not study.fault(abridged, opened := estimate("abierta", method, "", source)):
            study.offer(abridged, opened)
        return True
    abridged = estimate("abreviada", "registered-deaths", "", *keys)
    if study.fault(abridged, estimate("tabla", method, "", source)):
        return False
    study.add("abreviada", "registered-deaths", _ABRIDGED, *keys, *childhood)
    return study.add("tabla", method, comment, source)


def _abridged_table(study: Estimates, keys: list[Key]) -> bool:
    closing = offered("closing", "kannisto", "prolonga con una curva las tasas de la vejez")
    if not study.add("tabla", "registered-deaths", _ABRIDGED, *keys, closing):
        return False
    comment = "Esa tabla, abierta en años simples de edad hasta los 100."
    opened = estimate("abierta", "complete-life-table", comment, given("life_table", "tabla"))
    if not study.fault(opened):
        study.offer(opened)
    return True


def _births(study: Estimates, keys: list[Key]) -> list[Key]:
    """Births that give no table are told of, and the table is made without them."""
    if not (births := study.one("births", tables.LiveBirths)):
        return []
    comment = "La tabla, con la mortalidad infantil según los nacimientos."
    block = estimate("con-nacimientos", "registered-deaths", comment, *keys, *births)
    if fault := study.fault(block):
        if not study.fault(estimate("tabla", "registered-deaths", "", *keys)):
            study.offer(block, fault=fault)
        return []
    return [
        replace(births[0], comment=births[0].comment or "la mortalidad infantil no usa el censo"),
        offered("infant_completeness", 0.9, "si el registro omite muertes de menores de un año"),
        offered("births_completeness", 0.95, "si omite nacimientos"),
    ]


def _offer_correction(study: Estimates, population: list[Key], coeval: list[str]) -> None:
    """It does not smooth: heaping that the deaths share with the census cancels in their rates."""
    comment = (
        "Para corregir el censo y llevarlo a la mitad del período de las defunciones: quite los #,"
        ' borre lo que no necesite y ponga population = "corregida" en las estimaciones siguientes.'
    )
    share = asked("omission", 0.03, "la proporción que el censo omitió, como 0.03")
    keys = [
        *population,
        given("smoothing", "none"),
        *([given("single_years", "keep")] if study.all_begin(coeval, *_SINGLE_YEARS) else []),
        *(study.one("omission", tables.Omission) or [share]),
        asked("date", _DATE, "la fecha a la que se lleva, como 2020-07-01"),
        asked("growth_rate", 0.01, "y el crecimiento anual hasta ella, como 0.012"),
    ]
    block = estimate("corregida", "age-smoothing", comment, *keys)
    if not study.fault(block):
        study.offer(block)


def _shared_sexes(study: Estimates) -> list[Key]:
    """Name the sexes that all the tables have, if some table has fewer than another."""
    counts = (study.holdings[x].table for x in (*study.censuses, *study.of(tables.Deaths)))
    own = {frozenset(x.by_sex) for x in counts if isinstance(x, tables.Population)}
    if len(own) == 1:
        return []
    shared = [sex for sex in TWO_SEXES if all(sex in sexes for sexes in own)] or ["both"]
    return [given("sexes", shared, "no todas las tablas distinguen los dos sexos")]


def _of_one_census(study: Estimates, coeval: list[str], deaths: list[Key]) -> Key:
    """One census says too little for its completeness to be adopted unasked."""
    comment = "La cobertura del registro. Supone una población estable y cerrada."
    if not study.add("cobertura", "growth-balance", comment, *one("population", coeval), *deaths):
        return asked("completeness", 1, _KNOWN)
    estimated = f'{_KNOWN}; o "cobertura", para adoptar la estimación de arriba'
    if all(may_be_stable(study.holdings[name].table) for name in coeval):
        return asked("completeness", 1, f"{estimated}.")
    study.set_aside("cobertura", "Esta no lo parece, y por eso queda como comentario.")
    return asked("completeness", 1, f"{estimated} (quítele antes los #).")


def _of_two_censuses(study: Estimates, deaths: list[Key]) -> Key:
    comment = (
        "La cobertura del registro entre los dos censos. Las defunciones deben ser las de ese"
        " intervalo, o las de unos años centrados en él. Si son las de la época de un solo censo,"
        " empiece de nuevo sin el otro."
    )
    keys = [*study.pair("first", "second"), *deaths, *study.migration("al migrar")]
    if study.add("cobertura", "death-completeness", comment, *keys):
        return given("completeness", "cobertura", "o 1, para no corregir")
    return asked("completeness", 1, _KNOWN)


def _of_the_deaths_time(study: Estimates) -> list[str]:
    """Return the populations that may go alone with the deaths, or none if two are needed."""
    if not study.has_interval:
        return study.censuses
    years = {name: study.holdings[name].year or 0 for name in study.censuses}
    near = [
        [name for name, year in years.items() if year and year == study.holdings[x].year]
        for x in study.of(tables.Deaths)
    ]
    return list(dict.fromkeys(name for names in near for name in names)) if all(near) else []


def _first_years(study: Estimates, replacing: bool) -> list[Key]:
    """A completeness corrects the deaths from age 5, and so leaves those of children short."""
    infants_apart = study.all_begin([*study.censuses, *study.of(tables.Deaths)], 1)
    if not infants_apart and not study.has("ninez"):
        study.add(
            "ninez",
            "model-table",
            "Los datos no separan el primer año de vida: la niñez ha de venir de otra fuente.",
            asked("lx", 0.95, "la proporción que llega a los 5 años: 0.975 si mueren 25 por mil"),
            asked("note", "?", "una frase que diga de dónde procede esa cifra; se imprime"),
        )
    if not study.has("ninez"):
        return []
    if replacing or not infants_apart:
        return [given("childhood", "ninez", "sustituye al registro antes de los 5 años")]
    return [offered("childhood", "ninez", "si el registro omite muertes de menores de 5 años")]
