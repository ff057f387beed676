"""People enumerated, set against people projected, in the same five-year groups."""

from reporter.demography import projection
from reporter.demography.types import AgeCounts, Sex, ratio_or_nan
from reporter.engine.run import Run
from reporter.messages import Message, _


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


def odd_total(census: AgeCounts, projected: AgeCounts) -> float | None:
    """Return the ratio of the totals, if it is outside 0.95 to 1.05."""
    total = float(census.counts.sum() / projected.counts.sum())
    return None if 0.95 <= total <= 1.05 else total


def odd_groups(census: AgeCounts, projected: AgeCounts) -> list[Message | str]:
    """Name the groups that differ by over 20 per cent."""
    ratios = ratio_or_nan(census.counts, projected.counts)
    return [
        _("{age} and over", age=x) if x == census.open_age else f"{x}-{x + 4}"
        for x in census.ages[(ratios < 0.8) | (ratios > 1.2)].tolist()
    ]
