import re
from dataclasses import replace

from markupsafe import Markup

from reporter.demography.types import Sex
from reporter.document.claims import direction, position
from reporter.document.exhibits.naming import table_phrase, table_title
from reporter.document.figures import Figure
from reporter.document.sections.comparison.exhibits import contributions
from reporter.document.sections.comparison.exhibits.contributions import (
    MOST_GROUPS,
    Contrast,
    DecompositionView,
)
from reporter.document.sections.comparison.shared.largest import (
    Largest,
    Named,
    by_stage,
    contrary,
    largest,
    runners_up,
)
from reporter.document.spanish import Phrase
from reporter.document.view import Description
from reporter.engine.dates import calendar_years
from reporter.methods.comparison.steps.own_time import span_of_data

# The names of what is left over or unknown, which is no cause that a sentence could lead with.
_RESIDUAL = re.compile(
    r"«(todas |todos )?(las |los |el )?(causas )?"
    r"(otr[ao]s?|dem[aá]s|resto|restantes|mal definidas|desconocidas?|ignoradas?"
    r"|no especificadas?|sin especificar|others?)( de)?( las)?( causas| causes)?( de muerte)?»",
    re.IGNORECASE,
)


def describe(view: DecompositionView) -> Description:
    result, (contrast, first, second) = view.result, _contrast(view)
    found = {
        "stages": contributions.stages(contrast),
        "bars": contributions.bars(contrast),
        "effects": contributions.effects(contrast),
        "causes": contributions.causes(contrast) if result.causes else None,
        "gains": contributions.gains(contrast),
        "temporary": contributions.temporary(contrast),
    }
    exhibits = {key: exhibit for key, exhibit in found.items() if exhibit}
    sexes = contrast.sexes
    stages = by_stage(view, sexes)
    causes, differences = _causes(view, sexes, "contribution"), view.figs("ex_difference", sexes, 0)
    # Between dates or areas, the second table's gains say enough.
    sides = [(first, "first_gain"), (second, "second_gain")][bool(view.options.second) :]
    gains = [(side, _causes(view, sexes, quantity, 0)) for side, quantity in sides]
    gained = [(side, _specific(own)) for side, own in gains]
    against = largest(contrary(causes, differences))
    specific = _specific(causes)
    following = largest(runners_up(specific))
    return Description(
        _title(view, contrast),
        exhibits,
        ["stages"],
        annexed=["effects"] if len(result.ages) > MOST_GROUPS else [],
        essential=[key for key in ("stages", "causes") if key in exhibits],
        facts={
            "first": first,
            "second": second,
            "differences": differences,
            "all_differ": all(direction(x, 2) != "level" for x in differences),
            "main_stage": largest(stages),
            "main_shares": _shares(view, largest(stages)),
            "contrary_stage": largest(contrary(stages, differences)),
            "main_cause": largest(specific),
            "residual": [x for x in causes[sexes[0]] if x not in specific[sexes[0]]],
            "next_cause": following if following != against else [],
            "contrary_cause": against,
            "main_gains": [(side, main) for side, own in gained if (main := largest(own))],
            "gains_are_specific": gained != gains,
            "gains_lack": any(len(x) < len(result.causes) for _, y in gains for x in y.values()),
            "whole_span": view.figs("relative_change", sexes),
            "shown": exhibits.keys(),
        },
    )


def _specific(causes: Named) -> Named:
    """Leave out the residual groups, unless a sex would have no cause left that counts."""
    kept = {
        sex: {name: x for name, x in own.items() if not _RESIDUAL.fullmatch(name)}
        for sex, own in causes.items()
    }
    return kept if all(largest({sex: own}) for sex, own in kept.items()) else causes


def _shares(view: DecompositionView, main: list[Largest]) -> list[Figure]:
    """Return the per cent of the difference that the largest stage gives, if all sexes share it."""
    if len(main) != 1 or len(main[0].names) > 1:
        return []
    own = main[0].figures
    shares = [y for x in own for y in view.figs("stage_percent", [x.key.sex], x.key.age)]
    return shares if len(shares) == len(own) and position(shares, 0, 100, 1) == "within" else []


def _title(view: DecompositionView, contrast: Contrast) -> str:
    by = "por edad y causa" if view.result.causes else "por edad"
    if not view.options.second:
        return f"La diferencia entre los sexos, {by}"
    what = "El cambio" if contrast.scope or view.options.years else "La diferencia"
    return f"{what} de la esperanza de vida, {by}"


def _contrast(view: DecompositionView) -> tuple[Contrast, Phrase, Phrase]:
    """Name the two sides by their sexes, by their dates or by their labels, or else in order."""
    o, place = view.options, view.context.study.report.place
    difference = "diferencia de esperanza de vida al nacer"
    plan = view.context.outcome.plan
    spans = [span_of_data(plan, name) for name in filter(None, (o.first, o.second))]
    dates = [calendar_years(span) for span in spans if span]
    if not o.second:
        key = Markup("La diferencia es la cifra de las mujeres menos la de los hombres.")
        contrast = Contrast(
            view, ("Hombres", "Mujeres"), f"{difference} entre los sexos", key, None
        )
        men, women = Phrase(Markup("hombres"), plural=True), Phrase(Markup("mujeres"), True, True)
        is_other_time = dates and not view.context.views[o.first].is_headline
        return (
            replace(contrast, scope=f"{place}, {dates[0]}" if is_other_time else None),
            men,
            women,
        )
    names = o.first, o.second
    given = [x.options.label for x in map(view.context.views.get, names) if x and x.options.label]
    are_dated, which = len(set(dates)) == 2, Markup()
    first, second = (table_phrase(view, name) for name in names)
    if len(set(given)) == 2:
        heads = table_title(view, o.first), table_title(view, o.second)
        first, second = (Phrase(Markup("tabla «{}»").format(x), feminine=True) for x in given)
        key = Markup("La diferencia es la cifra {} menos la {}.").format(second.of, first.of)
    elif are_dated:
        heads = dates[0], dates[1]
        first, second = (Phrase(Markup("tabla de {}").format(x), feminine=True) for x in dates)
        key = Markup("La diferencia es la cifra de {1} menos la de {0}.").format(*dates)
    else:
        heads = "Primera tabla", "Segunda tabla"
        key = Markup("La diferencia es la cifra de la segunda tabla menos la de la primera.")
        which = Markup("La primera es {}, y la segunda, {}.").format(first.the, second.the)
    scope = f"{place}, {' y '.join(sorted(dates))}" if are_dated else None
    return Contrast(view, heads, difference, key, scope, which), first, second


def _causes(
    view: DecompositionView, sexes: list[Sex], quantity: str, age: int | None = None
) -> Named:
    def own(sex: Sex) -> dict[str, Figure]:
        found = {f"«{x}»": view.fig(quantity, sex, age, x) for x in view.result.causes}
        return {name: figure for name, figure in found.items() if figure is not None}

    return {sex: own(sex) for sex in sexes}
