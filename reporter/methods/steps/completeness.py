"""The completeness by which registered deaths are corrected: given, or estimated and capped."""

from collections.abc import Mapping
from typing import Annotated

from pydantic import Field

from reporter.demography.life_table import LifeTable
from reporter.demography.types import SEXES, Sex
from reporter.engine.inputs import takes
from reporter.engine.kinds import Completeness, MadePopulation
from reporter.engine.method import Options
from reporter.engine.run import Run
from reporter.messages import _
from reporter.methods.steps.options import Coverage, either, not_percentage
from reporter.study.options import BySex, option


class CorrectionOptions(Options):
    completeness: BySex[
        Annotated[
            Annotated[str, takes(Completeness)] | Coverage,
            either(_("Name an estimate of completeness, or write a proportion like 0.85.")),
            not_percentage,
        ]
    ] = option(_("Share of the deaths that is registered, or its estimate"), 1.0)
    max_completeness: Coverage | None = option(
        _("Highest value at which an estimated completeness is taken (none)"), None
    )
    correct_from: Annotated[int, Field(ge=0, le=60, multiple_of=5)] = option(
        _("Age from which the deaths are corrected"), 5
    )


def completeness_of(options: CorrectionOptions, run: Run, sex: Sex, census: str | None) -> float:
    """Record and return what divides the rates made with a `census`, or with the mean of two."""
    given, cap = options.completeness.or_default(sex, 1.0), options.max_completeness
    if cap and not any(isinstance(options.completeness.get(x), str) for x in SEXES):
        raise run.error(
            _("only an estimated completeness can be capped."),
            _("Name its estimate in completeness, or remove this key."),
            "max_completeness",
        )
    if isinstance(given, str):
        own = _as_it_applies(run, run.result(given, Completeness), census)
        given = run.of_sex(own, sex, given, "completeness")
        if cap and given > cap:
            run.record(sex, uncapped_completeness=given)
            given = cap
    run.record(sex, completeness=given)
    return given


def _as_it_applies(run: Run, found: Completeness, population: str | None) -> Mapping[Sex, float]:
    """A made population has the coverage of its census, unless it was moved towards another."""
    if population is None or population in found.by_census:
        return found.by_census.get(population or "", found.completeness)
    made = run.result(population, MadePopulation) if population in run.plan.steps else None
    for name, own in found.by_census.items():
        if run.census_of(name) == run.census_of(population):
            # The figure for a lone census also makes up for its date, which a move has changed.
            is_one_of_two = len(found.by_census) > 1 and (made is None or len(made.raised) == 1)
            if is_one_of_two or run.date_of(name) == run.date_of(population):
                return own
    return found.completeness


def record_correction(run: Run, sex: Sex, corrected: LifeTable, uncorrected_e0: float) -> None:
    """Record the e0 that a complete register would give, and how far the correction moved it."""
    moved = corrected.ex[0] - uncorrected_e0
    run.record(sex, [0], ex_uncorrected=uncorrected_e0, ex_correction=moved)
