"""Intervals of chance error for any chain, by drawing its counts again. It knows no method."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np
from pydantic import Field

from reporter.demography.types import Floats
from reporter.engine.figures import Key
from reporter.engine.inputs import takes
from reporter.engine.kinds import LifeTables, TablesThroughTime
from reporter.engine.method import Method, Options
from reporter.engine.plan import Plan
from reporter.engine.reruns import chain, for_draws, rerun
from reporter.engine.run import Run
from reporter.errors import InputError, suggest
from reporter.messages import Message, _
from reporter.methods.steps.options import distinct
from reporter.methods.uncertainty.steps.indicators import indicators
from reporter.study.options import option
from reporter.study.tables.drawing import Drawing, Sampling

_FEWEST_DRAWS = 40
_MANY_FAILURES = 0.05
_USUAL = (("ex", 0), ("under_five_mortality", None), ("xq0", 5))
_OF_A_SERIES = (("ex_annual_gain", 0), ("excess_deaths", None))
_BINS = 20


class ResamplingOptions(Options):
    target: Annotated[str, takes(object)] = option(_("Estimate whose figures get intervals"))
    quantities: Annotated[list[str], Field(min_length=1), distinct] | None = option(
        _("Its quantities (e0, 5q0 and 45q15 of a life table; else those with no age)"), None
    )
    draws: Annotated[int, Field(ge=_FEWEST_DRAWS, le=20_000)] = option(_("Number of draws"), 1000)
    seed: Annotated[int, Field(ge=0, lt=2**32)] = option(_("Seed of the random numbers"), 1)
    confidence: Annotated[float, Field(ge=50, le=99.9)] = option(_("Confidence, per cent"), 95.0)

    def reruns(self) -> int:
        return self.draws


@dataclass(frozen=True, kw_only=True)
class Resampling:
    """`histograms` has the bins' limits and shares for the leading figure of each sex."""

    keys: list[Key]
    sampling: Mapping[str, Sampling]
    failures: list[tuple[Message, int]]
    histograms: Mapping[Key, tuple[list[float], list[float]]]
    recentred: bool


def estimate(options: ResamplingOptions, run: Run) -> Resampling:
    plan = chain(run.plan, options.target)
    sampling = {name: table.sampling for (name, _kind), table in plan.tables.items()}
    if set(sampling.values()) <= {"fixed"}:
        raise run.error(
            _("nothing behind this estimate is drawn: censuses and given rates stay fixed."),
            _('Use a "sensitivity" estimate instead.'),
            "target",
        )
    point, centre = _figures(options, run, plan, rounds=True), _figures(options, run, plan)
    draws, failures = _draws(options, run, for_draws(plan), list(point))
    tail, histograms = (100 - options.confidence) / 2, {}
    leading = _leading(list(point), draws)
    for key, column in zip(point, draws.T, strict=True):
        # A draw rounds no level, so its deviation is measured from the unrounded estimate.
        values = column + (point[key] - centre[key])
        lower, upper = np.percentile(values, [tail, 100 - tail])
        ends = {
            "": point[key],
            "_standard_error": values.std(ddof=1),
            "_lower": lower,
            "_upper": upper,
        }
        ages = None if key.age is None else [key.age]
        run.record(key.sex, ages, **{key.quantity + suffix: x for suffix, x in ends.items()})
        if key[2:] == leading[2:]:
            counts, limits = np.histogram(values, _BINS)
            histograms[key] = limits.tolist(), (100 * counts / len(values)).tolist()
    run.record("both", draws=options.draws, failed_draws=options.draws - len(draws))
    return Resampling(
        keys=list(point),
        sampling=sampling,
        failures=failures,
        histograms=histograms,
        recentred=point != centre,
    )


def _leading(keys: list[Key], draws: Floats) -> Key:
    """Return the figure that the text quotes: e0, or else 5q0, or else the first that varies."""
    varying = [key for key, column in zip(keys, draws.T, strict=True) if np.ptp(column)] or keys
    usual = (key for wanted in _USUAL for key in varying if key[2:] == wanted)
    return next(usual, varying[0])


def _figures(
    options: ResamplingOptions, run: Run, plan: Plan, rounds: bool = False
) -> dict[Key, float]:
    is_table = issubclass(plan.steps[options.target].method.result, LifeTables)
    by_indicators = is_table and options.quantities is None
    target = rerun(plan, options.target, rounds, figures=not by_indicators)
    if by_indicators:
        figures, wanted = indicators(target.result.tables), []
    else:
        figures, wanted = (
            {key: x for key, x in target.figures if not key.variant},
            options.quantities or [],
        )
    known = dict.fromkeys(key.quantity for key in figures)
    for name in (name for name in wanted if name not in known):
        cause = _('"{name}" has no quantity "{quantity}".', name=options.target, quantity=name)
        raise run.error(cause, suggest(name, known), "quantities")
    is_series = isinstance(target.result, TablesThroughTime)

    def is_usual(key: Key) -> bool:
        return key[2:] in _OF_A_SERIES if is_series else key.age is None

    chosen = {
        key: value
        for key, value in figures.items()
        if by_indicators or (key.quantity in wanted if wanted else is_usual(key))
    }
    if is_series and not chosen:
        cause = _("a series of tables has no one table to draw.")
        remedy = _('Name one of its years, as "{name}:YEAR".', name=options.target)
        raise run.error(cause, remedy, "target")
    if not chosen:
        raise run.error(_("this key is required."), suggest("", known), "quantities")
    return chosen


def _draws(
    options: ResamplingOptions, run: Run, plan: Plan, keys: list[Key]
) -> tuple[Floats, list[tuple[Message, int]]]:
    # numpy promises never to change the numbers of this generator, unlike those of its newer ones.
    random, data = np.random.RandomState(options.seed), plan.study.entries.data
    drawings = {name: Drawing(random, data[name].design_effect) for name, _kind in plan.tables}
    rows = []
    causes: dict[str, Message] = {}
    counts: Counter[str] = Counter()
    for _draw in range(options.draws):
        tables = {key: table.drawn(drawings[key[0]]) for key, table in plan.tables.items()}
        try:
            figures = _figures(options, run, replace(plan, tables=tables))
            if not figures.keys() >= set(keys):
                raise run.error(_("a figure has no value."), _("Choose others."))
            rows.append([figures[key] for key in keys])
        except InputError as error:
            counts[error.cause.template] += 1
            causes.setdefault(error.cause.template, error.cause)
    failures = [(causes[template], count) for template, count in counts.most_common()]
    if len(rows) < max(_FEWEST_DRAWS, options.draws / 2):
        cause = _(
            "{count} draws failed, most of them because {cause}",
            count=counts.total(),
            cause=failures[0][0],
        )
        raise run.error(cause, _("The counts are too small for this method."), "target")
    if counts.total() > _MANY_FAILURES * options.draws:
        message = _("{count} draws failed, so the intervals are too narrow.", count=counts.total())
        run.warn(message, advice=_("Most of them because {cause}", cause=failures[0][0]))
    return np.array(rows), failures


METHOD = Method(
    "resampling",
    _("Seeded intervals of chance error for any estimate, by drawing its counts again."),
    (),
    ResamplingOptions,
    Resampling,
    estimate,
)
