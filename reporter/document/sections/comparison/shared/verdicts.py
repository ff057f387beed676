"""What the prose says of a projection: where it leads, and how it has done so far."""

from collections import Counter
from dataclasses import dataclass

from reporter.demography.types import SEXES, Sex
from reporter.document.claims import Position, as_printed, change, position
from reporter.document.figures import Figure
from reporter.document.sections.comparison.shared.largest import Largest, by_stage, largest
from reporter.document.sections.comparison.shared.naming import ComparisonView, confidence_of
from reporter.engine.kinds import working_sexes
from reporter.engine.projections import JudgedProjection
from reporter.methods.comparison.steps.parties import Compared

# Years of e0 within which a projection is said to have been close.
CLOSE = 0.5


@dataclass(frozen=True)
class Outlook:
    """A projection's e0 in the last year drawn, with the `limits` of each sex if it has them."""

    year: str
    values: list[Figure]
    decimals: int
    limits: list[tuple[Figure, Figure]]
    confidence: str
    is_unsound: bool


@dataclass(frozen=True)
class Verdict:
    """Where our e0 lies: `side` against the projected one, and `band` against its interval."""

    side: Position
    band: Position | None
    confidence: str
    ages: list[Largest]


@dataclass(frozen=True)
class Record:
    """A projection over several of our dates. `years`, means and counts leave out shocks.

    `absolute` means are given if misses of both signs cancel in part.
    `inside` of the `bounded` figures, one for each sex and date, lie within its interval.
    """

    sexes: list[Sex]
    years: list[str]
    has_shock: bool
    means: list[Figure]
    absolute: list[Figure]
    side: Position | None
    inside: int
    bounded: int


def outlook(view: ComparisonView, name: str, item: Compared) -> Outlook | None:
    own = [*view.result.own.track, *filter(None, [view.result.estimate])]
    ahead = [
        x for x in item.track if x.is_projected and x.span.start >= max(y.span.end for y in own)
    ]
    if not ahead:
        return None
    year = ahead[-1].span.label
    variant, sexes = f"{name} {year}", working_sexes(ahead[-1].e0)
    limits = limits_of(view, "period_ex", sexes, variant)
    values = view.figs("period_ex", sexes, 0, variant)
    decimals = 1 if all(as_printed(x, 1) == as_printed(x, 2) for x in values) else 2
    confidence = confidence_of(view, item) if limits else ""
    return Outlook(year, values, decimals, limits, confidence, unsound(view, item))


def unsound(view: ComparisonView, item: Compared) -> bool:
    """Say whether a party is a projection of the study that its own chapter condemns."""
    other = view.other(item.benchmark.projection or "")
    return bool(other and isinstance(other.result, JudgedProjection) and other.result.unsound)


def verdict(view: ComparisonView, name: str, item: Compared, decimals: int) -> Verdict | None:
    """Judge only figures that were projected for the very time of an estimate."""
    source = item.source
    if source and not (source.timing == "same" and all(map(source.is_projected, source.weights))):
        return None
    sexes = working_sexes([x.key.sex for x in view.figs("ex_difference", SEXES, 0, name)])
    if not sexes or view.result.own.is_projected or not (source or item.benchmark.is_projection):
        return None
    limits = limits_of(view, "ex", sexes, name)
    sides = {side_of(view.fig("ex", lower.key.sex, 0), lower, upper) for lower, upper in limits}
    return Verdict(
        position(view.figs("ex_difference", sexes, 0, name), -CLOSE, CLOSE, decimals),
        "mixed" if len(sides) > 1 else next(iter(sides), None),
        confidence_of(view, item) if limits else "",
        largest(by_stage(view, sexes, name)),
    )


def record(view: ComparisonView, name: str, item: Compared) -> Record | None:
    """A single date that is also compared in detail needs no record."""
    years = [point.span.label for point in item.judged]
    point = view.result.estimate
    if not years or (item.figures and point and years == [point.span.label]):
        return None
    misses = view.figs("projected_ex_miss", SEXES, 0, f"{name} {years[0]}")
    sexes = working_sexes([figure.key.sex for figure in misses])
    sides = Counter(
        side_of(view.fig("estimated_ex", lower.key.sex, 0, x.span.label), lower, upper)
        for x in item.judged
        if not x.is_shock
        for lower, upper in limits_of(view, "projected_ex", sexes, f"{name} {x.span.label}")
    )
    means = view.figs("mean_miss", sexes, 0, name)
    absolute = view.figs("absolute_miss", sexes, 0, name)
    cancel = means and change(map(abs, means), absolute, 2) != "level"
    ordinary = [point.span.label for point in item.judged if not point.is_shock]
    return Record(
        sexes,
        ordinary,
        ordinary != years,
        means,
        absolute if cancel else [],
        position(means, -CLOSE, CLOSE, 2) if means else None,
        sides["within"],
        sides.total(),
    )


def limits_of(
    view: ComparisonView, quantity: str, sexes: list[Sex], variant: str
) -> list[tuple[Figure, Figure]]:
    lower, upper = (view.figs(f"{quantity}_{end}", sexes, 0, variant) for end in ("lower", "upper"))
    return list(zip(lower, upper, strict=True)) if len(lower) == len(sexes) else []


def side_of(figure: Figure | None, lower: Figure, upper: Figure) -> Position:
    assert figure is not None
    return position(figure, as_printed(lower, 2), as_printed(upper, 2), 2)
