"""An estimate's mortality under age 5, and how far chance may have moved it."""

from collections.abc import Mapping

from reporter.demography.types import SEXES, Sex
from reporter.engine.kinds import (
    ChildLevel,
    Registration,
)
from reporter.review.finding import by_chance
from reporter.review.subject import Subject


def under_five(subject: Subject) -> dict[Sex, float]:
    """Return 5q0 of its own tables, or of the childhood that it estimates."""
    if (child := subject.gives(ChildLevel)) and not subject.is_model:
        if not (levels := child.under_five):
            # No model table fits, which leaves what the women of 30-34 told.
            told = {sex: subject.figure("xq0", sex, 5) for sex in SEXES}
            return {sex: q for sex, q in told.items() if q is not None and sex in _one_set(told)}
        return {sex: levels[sex].probability for sex in _one_set(levels)}
    found = ((sex, table.dying(0, 5)) for sex, table in subject.tables.items())
    return {sex: q for sex, q in found if q is not None}


def _one_set(by_sex: Mapping[Sex, object]) -> list[Sex]:
    return ["both"] if by_sex.get("both") is not None else list(by_sex)


def counted_childhood(subject: Subject, sex: Sex) -> Registration | None:
    """Return the counts behind a table, if its childhood comes from them."""
    counted = subject.registration.get(sex)
    return counted if counted and not subject.childhoods() else None


def childhood_limits(subject: Subject, sex: Sex, q: float) -> tuple[float, float]:
    """Return how low and how high 5q0 could be, for all that the deaths counted can tell."""
    if not (counted := counted_childhood(subject, sex)):
        return q, q
    young = counted.ages < 5
    deaths, births = counted.deaths[young].sum(keepdims=True), counted.exposure[young].sum() / 5
    low, high = (q + float((x - deaths)[0] / births) for x in by_chance(deaths))
    return low, high
