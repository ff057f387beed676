"""What each estimate is to the headline table, and what kind of study they make together.

The resumen and the conclusions speak without qualification only of the headline's own `chain`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from reporter.engine.inputs import inputs_in
from reporter.engine.kinds import (
    AdultLevel,
    AdultSurvival,
    ChildEstimate,
    ChildSurvival,
    DeathPattern,
    FromModel,
    FromRegion,
    FromRegister,
    LifeTables,
    SurvivalPoints,
    SurvivalRatios,
    TablesThroughTime,
)
from reporter.engine.runner import Outcome

Approach = Literal[
    "direct", "corrected", "smoothed", "indirect", "given", "model", "series", "partial", "none"
]

_INDIRECT = (ChildSurvival, AdultSurvival, AdultLevel, SurvivalRatios, DeathPattern)


@dataclass(frozen=True)
class Roles:
    """Names of estimates, in running order.

    `principal` are the headline and the tables that it selects; `examiners` say something of
    those; and the `aside` end other chains, or are other life tables.
    """

    chain: Sequence[str]
    principal: Sequence[str]
    examiners: Sequence[str]
    aside: Sequence[str]
    approach: Approach


def roles_in(outcome: Outcome) -> Roles:
    plan, headline = outcome.plan, outcome.headline
    grounds = plan.grounds(headline.name) if headline else set()
    chain = [name for name in outcome.estimates if name in grounds]
    own = {id(table) for table in headline.result.tables.values()} if headline else set()
    principal = [name for name in chain if own.intersection(map(id, _tables(outcome, name)))]
    rest = [name for name in outcome.estimates if name not in grounds]
    examiners = [name for name in rest if set(principal).intersection(_examined(outcome, name))]
    feeding = {x for name in rest for x in _feeds(outcome, name)}
    aside = [
        name
        for name in rest
        if name not in examiners and (name not in feeding or _stands_alone(outcome, name))
    ]
    return Roles(chain, principal, examiners, aside, _approach(outcome, chain))


def is_estimated_table(outcome: Outcome, name: str) -> bool:
    result = outcome.estimates[name].result
    return bool(_tables(outcome, name)) and not isinstance(result, FromModel)


def _stands_alone(outcome: Outcome, name: str) -> bool:
    """Say whether a result is worth telling, even if another estimate goes on from it."""
    is_series = isinstance(outcome.estimates[name].result, TablesThroughTime)
    return is_series or is_estimated_table(outcome, name)


def uses_data(outcome: Outcome, name: str) -> bool:
    return not outcome.plan.grounds(name).isdisjoint(outcome.plan.study.entries.data)


def _tables(outcome: Outcome, name: str) -> list[object]:
    result = outcome.estimates[name].result
    return list(result.tables.values()) if isinstance(result, LifeTables) else []


def _examined(outcome: Outcome, name: str) -> Iterator[str]:
    """Yield the tables that an estimate is about, and not those that it sets beside them."""
    for key, other in inputs_in(outcome.plan.steps[name].options):
        is_subject = len(key) == 1 or (len(key) == 2 and isinstance(key[1], int))
        if other.kind in (LifeTables, object) and is_subject:
            yield str(other)


def _feeds(outcome: Outcome, name: str) -> set[str]:
    return set(outcome.plan.steps[name].inputs) - set(_examined(outcome, name))


def _approach(outcome: Outcome, chain: Sequence[str]) -> Approach:
    def from_data(names: Sequence[str], *kinds: type) -> bool:
        results = (outcome.estimates[x].result for x in names if uses_data(outcome, x))
        return any(isinstance(result, kinds) for result in results)

    if from_data(chain or list(outcome.estimates), TablesThroughTime):
        return "series"
    if not outcome.headline:
        estimates = list(outcome.estimates)
        return "partial" if from_data(estimates, *_INDIRECT, SurvivalPoints) else "none"
    results = [outcome.estimates[name].result for name in chain]
    if any(isinstance(result, FromRegion) for result in results):
        return "smoothed"
    if registers := [result for result in results if isinstance(result, FromRegister)]:
        counted = (x for register in registers for x in register.registration.values())
        is_mixed = any(isinstance(result, ChildEstimate) for result in results)
        return "corrected" if is_mixed or any(x.is_corrected for x in counted) else "direct"
    if from_data(chain, *_INDIRECT):
        return "indirect"
    return "given" if uses_data(outcome, outcome.headline.name) else "model"
