"""A small area against the region that lent it a pattern."""

from collections.abc import Iterator

from reporter.demography.inequality import poisson_deviance
from reporter.engine.kinds import FromRegion
from reporter.messages import _
from reporter.review.finding import Check, Doubt, times_apart, years
from reporter.review.subject import Subject

_TIMES, _DEVIANCE, _YEARS = 1.5, 9, 10


def _expected_deaths(subject: Subject) -> Iterator[Doubt]:
    if not (area := subject.gives(FromRegion)):
        return
    deaths = sum(float(x.deaths.sum()) for x in area.registration.values())
    expected = sum(x.expected for x in area.borrowing.values())
    if times_apart(deaths, expected) > _TIMES and poisson_deviance(deaths, expected) > _DEVIANCE:
        facts = _(
            "The deaths registered are {deaths:,.0f}, where the region's rates give"
            " {expected:,.0f}.",
            deaths=deaths,
            expected=expected,
        )
        cause = (
            _("Most likely deaths are missing or put elsewhere, or the population is overstated.")
            if deaths < expected
            else _("Most likely it has deaths of other places, or the population is understated.")
        )
        remedy = _("Check the place of residence and the years covered, or give completeness.")
        yield Doubt("both", "grave", facts, cause, remedy)


def _far_from_region(subject: Subject) -> Iterator[Doubt]:
    area = subject.gives(FromRegion)
    for sex, lent in area.borrowing.items() if area else ():
        if (
            sex in subject.tables
            and abs((e0 := subject.tables[sex].ex[0]) - lent.standard_e0) > _YEARS
        ):
            facts = _(
                "Life expectancy at birth is {e0}, and that of the region, {theirs}.",
                e0=years(float(e0)),
                theirs=years(lent.standard_e0),
            )
            cause = _("So wide a gap comes more often from the data than from mortality.")
            yield Doubt(sex, "grave", facts, cause, _("Check the area's deaths and population."))


CHECKS = (
    Check("expected-deaths", _("deaths far from those expected in the region"), _expected_deaths),
    Check("far-from-region", _("a life expectancy far from the region's"), _far_from_region),
)
