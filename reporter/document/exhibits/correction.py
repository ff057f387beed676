"""The correction of registered deaths: the facts that shared/correction.html needs."""

from collections.abc import Sequence
from typing import Any

from reporter.demography.types import Sex
from reporter.document.claims import change
from reporter.document.view import View


def correction_of(factors: Sequence[float]) -> str:
    """Say what dividing by these does to the deaths. A sex left as it was makes it mixed."""
    names = {"level": "none", "down": "raised", "up": "lowered", "mixed": "mixed"}
    if all(factor == 1 for factor in factors):
        return "none"
    said = names[change([1.0] * len(factors), factors, 3)]
    return "mixed" if said == "none" else said


def correction_facts(
    view: View[Any, Any], sexes: Sequence[Sex], first_age: int = 0
) -> dict[str, object]:
    """Under `first_age` the rates come from elsewhere, whatever `correct_from` says."""
    options, views = view.options, view.context.views
    estimated: dict[str, list[Sex]] = {}
    for sex in sexes:
        if isinstance(name := options.completeness.get(sex), str):
            estimated.setdefault(name, []).append(sex)

    def as_estimated(own: list[Sex]) -> list[float]:
        names = ("uncapped_completeness", "completeness")
        return [next(x for name in names for x in view.figs(name, [sex])) for sex in own]

    return {
        "correction": correction_of(view.figs("completeness", sexes)),
        "estimated": estimated,
        "rebased": [
            name
            for name, own in estimated.items()
            if change(as_estimated(own), views[name].figs("completeness", own), 3) != "level"
        ],
        "capped": [x.key.sex for x in view.figs("uncapped_completeness", sexes)],
        "fixed": [x for x in sexes if isinstance(options.completeness.get(x), float)],
        "corrected_from": max(options.correct_from, first_age),
    }
