"""People enumerated, set against people projected, in the same five-year groups."""

from reporter.demography import projection
from reporter.demography.types import AgeCounts, Sex, ratio_or_nan
from reporter.engine.run import Run
from reporter.messages import _


def record_against(run: Run, sex: Sex, census: AgeCounts, projected: AgeCounts) -> None:
    enumerated, expected = census.counts, projected.counts
    if not (enumerated.any() and expected.any()):
        cause = _("one of the censuses counts nobody at the ages compared.")
        raise run.error(cause, _("Check both tables."), sex=sex)
    run.record(
        sex,
        census.ages,
        enumerated=enumerated,
        projected=expected,
        difference=enumerated - expected,
        ratio=ratio_or_nan(enumerated, expected),
        cumulated_ratio=projection.cumulated_ratio(enumerated, expected),
    )
    run.record(
        sex,
        enumerated=enumerated.sum(),
        projected=expected.sum(),
        difference=enumerated.sum() - expected.sum(),
        ratio=enumerated.sum() / expected.sum(),
        absolute_difference_percent=projection.absolute_difference_percent(enumerated, expected),
    )


def check_against(run: Run, sex: Sex, census: AgeCounts, projected: AgeCounts) -> None:
    total = census.counts.sum() / projected.counts.sum()
    if not 0.95 <= total <= 1.05:
        message = _(
            "The enumerated total is {ratio:.3f} times the projected one, outside 0.95 to 1.05.",
            ratio=total,
        )
        run.warn(message, sex)
    ratios = ratio_or_nan(census.counts, projected.counts)
    if far := census.ages[(ratios < 0.8) | (ratios > 1.2)].tolist():
        labels = [
            _("{age} and over", age=x) if x == census.open_age else f"{x}-{x + 4}" for x in far
        ]
        message = _(
            "Enumerated and projected people differ by over 20 per cent at ages {ages}.",
            ages=labels,
        )
        run.warn(message, sex)
