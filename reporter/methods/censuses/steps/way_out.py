"""What to try when the cohorts of two censuses survive unlike the model of their childhood."""

from collections.abc import Mapping

import numpy as np

from reporter.demography.life_table import LifeTable
from reporter.demography.projection import closed_ratios, mean_adult_ratio
from reporter.demography.types import Floats, Ints, Sex
from reporter.engine.run import Run
from reporter.messages import Message, _
from reporter.methods.steps.census_matching import TwoCensuses
from reporter.study.tables import Population
from reporter.study.tables.omission import LEAST_OMISSION, MOST_OMISSION
from reporter.study.validation import as_key, as_toml

_NEGLIGIBLE = 0.003


def way_out(
    options: TwoCensuses,
    run: Run,
    ratios: Mapping[Sex, tuple[Ints, Floats]],
    span: int,
    models: Mapping[Sex, LifeTable],
) -> Message | None:
    """Spell out the omission that would bring the cohorts to the model, unless they are there."""
    excess = {}
    for sex, (ages, seen) in ratios.items():
        means = mean_adult_ratio(ages[:-1], seen[:-1], closed_ratios(models[sex], ages[:-1], span))
        if means is None:
            return None
        excess[sex] = means[0] / means[1]
    if all(abs(x - 1) < _NEGLIGIBLE for x in excess.values()):
        return None
    # A second census that is grouped by cohort cannot be corrected, so the first is lowered.
    later = run.table(options.second, Population).rows
    is_second = np.mean([*excess.values()]) < 1 and max(later) // 5 * 5 in later
    key, census = ("second", options.second) if is_second else ("first", options.first)
    omission = {sex: round(1 - (x if is_second else 1 / x), 3) or 0 for sex, x in excess.items()}
    if not all(LEAST_OMISSION <= x <= MOST_OMISSION for x in omission.values()):
        return _("Check the order, dates, units and area of the censuses: no omission is so large.")
    keys: dict[str, object] = {
        "method": "age-smoothing",
        "population": str(census),
        "smoothing": "none",
        "omission": omission.get("both", omission),
    }
    if run.table(census, Population).rows.keys() >= set(range(6)):
        keys["single_years"] = "keep"
    return _(
        "Two censuses alone cannot tell deaths from migration or unequal coverage, so use"
        " registered deaths if there are any. Otherwise give migration, or correct a census: add"
        " [estimate.{name}] with {keys}, and write {key} = {quoted} in [estimate.{own}]. That"
        " omission only makes adults die as in the model of childhood: put a measured one in its"
        " place if you can.",
        name=as_key(name := f"{census}-corregido"),
        keys=[f"{x} = {as_toml(value)}" for x, value in keys.items()],
        key=key,
        quoted=as_toml(name),
        own=as_key(run.name),
    )
