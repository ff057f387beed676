"""Rates made with a population that was corrected, smoothed or moved."""

from collections.abc import Iterable, Iterator

import numpy as np

from reporter.demography.types import SEXES, Floats, Sex, both_or_own
from reporter.engine.inputs import inputs_in
from reporter.engine.kinds import Completeness, MadePopulation
from reporter.messages import _
from reporter.review.finding import Check, Doubt, Other, per_cent
from reporter.review.populations import population_named, populations_of
from reporter.review.subject import Subject
from reporter.study.tables import Population

_SAME_COVERAGE = 0.002
_HEAPED_AGES = (20, 75)


def _raised(populations: Iterable[MadePopulation | None], sex: Sex) -> dict[str, float]:
    """Return each census behind some populations, with the factor that corrected its adults."""
    censuses = (item for x in populations if x for item in x.raised.items())
    return {census: by_sex.get(sex, 1.0) for census, by_sex in censuses}


def _other_population(subject: Subject) -> Iterator[Doubt]:
    outcome = subject.outcome
    for key, name in inputs_in(subject.estimate.options):
        found = outcome.estimates[name].result if name in outcome.estimates else None
        if not isinstance(found, Completeness) or not (populations := populations_of(subject)):
            continue
        sexes = subject.registration or found.completeness
        for sex in (x for x in sexes if x == key[-1] or key[-1] not in SEXES):
            theirs = _raised((population_named(outcome, x) for x in found.by_census), sex)
            ours = _raised(populations, sex)
            gaps = [factor / theirs.get(census, 1.0) - 1 for census, factor in ours.items()]
            if abs(gap := max(gaps, key=abs, default=0.0)) <= _SAME_COVERAGE:
                continue
            facts = _(
                "The completeness of deaths, from {other}, is relative to a population that differs"
                " by {gap} from this table's, since they are not corrected alike for omission.",
                other=Other(name),
                gap=per_cent(abs(gap)),
            )
            cause = (
                _("The census's omission is then corrected twice, and the rates are too low.")
                if gap > 0
                else _("The deaths are then raised beyond the population, and the rates too high.")
            )
            remedy = _("Name the same populations here and in [estimate.{name}].", name=name)
            yield Doubt(sex, "grave", facts, cause, remedy)


def _roughness(deaths: Floats, people: Floats) -> float:
    """Return how far a rate lies, typically, from the geometric mean of its two neighbours."""
    return float(np.sqrt(np.mean(np.diff(np.log(deaths / people), 2) ** 2)) / 2)


def _shared_heaping(subject: Subject) -> Iterator[Doubt]:
    made = [x for x in populations_of(subject) if x.is_smoothed]
    for sex, counted in subject.registration.items() if made else ():
        census = both_or_own(subject.outcome.plan.table(made[0].census, Population).by_sex)[sex]
        used = (counted.ages >= _HEAPED_AGES[0]) & (counted.ages < _HEAPED_AGES[1])
        used[-1] = False
        if used.sum() < 5 or not np.isin(counted.ages, census.ages).all():
            continue
        deaths, people = counted.deaths[used], census.summed(counted.ages).counts[used]
        if not (deaths.all() and people.all()):
            continue
        before, after = _roughness(deaths, people), _roughness(deaths, counted.exposure[used])
        if after > max(1.25 * before, before + 0.01):
            facts = _(
                "With the smoothed population, an adult death rate lies about {after} from the mean"
                " of its neighbours; with the census as counted, {before}.",
                after=per_cent(after),
                before=per_cent(before),
            )
            cause = _(
                "Deaths and population share a preference for some ages, which cancels in a rate"
                " unless only one of them is smoothed."
            )
            remedy = _(
                'Write smoothing = "none" for that population; for single years, add'
                ' single_years = "keep" and graduate the rates.'
            )
            yield Doubt(sex, "caution", facts, cause, remedy)


CHECKS = (
    Check(
        "other-population",
        _("a completeness applied to another population than its own"),
        _other_population,
    ),
    Check(
        "shared-heaping",
        _("rates made less regular by smoothing the population alone"),
        _shared_heaping,
    ),
)
