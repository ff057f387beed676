"""A log-quadratic model life table, from 5q0 and, if it is known, the mortality of adults."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Annotated

import numpy as np
from pydantic import Field

from reporter.constants.separations import separations
from reporter.demography import period_table
from reporter.demography.life_table import LifeTable
from reporter.demography.log_quadratic import FITTED_RANGE, LogQuadratic
from reporter.demography.roots import root
from reporter.demography.types import Sex
from reporter.engine.kinds import FromModel, survival_of
from reporter.engine.method import Method, Options
from reporter.engine.run import Run
from reporter.errors import InputError
from reporter.messages import _
from reporter.methods.steps import options as shared
from reporter.methods.steps.life_table_figures import record_life_tables, with_both_sexes
from reporter.methods.steps.options import Radix, SexRatio
from reporter.methods.tables.steps.entries import Entries, entries_of
from reporter.study.options import BySex, Positive, option

CHILD, ADULT, E0 = "under_five_mortality", "adult_mortality", "e0"
USUAL_K = 4

_ALLOWED = ([CHILD], [CHILD, ADULT], [CHILD, E0], [E0])
_K_LIMITS, _CHILD_LIMITS = (-10.0, 10.0), (0.001, 0.6)
_MEASURES: Mapping[str, Callable[[LifeTable], float]] = {
    ADULT: lambda table: table.dying(15, 60) or 0.0,
    E0: lambda table: float(table.ex[0]),
}


class LogQuadraticOptions(Options):
    under_five_mortality: BySex[shared.Probability] = option(
        _("Probability of dying before age 5, on 0..1"), None
    )
    adult_mortality: BySex[shared.Probability] = option(
        _("Probability of dying between ages 15 and 60, on 0..1"), None
    )
    e0: BySex[Positive] = option(_("Observed life expectancy at birth"), None)
    open_age: Annotated[int, Field(ge=80, le=110, multiple_of=5)] = option(
        _("First age of the open group"), 100
    )
    sex_ratio_at_birth: SexRatio = shared.sex_ratio_option()
    radix: Radix = shared.radix_option()


@dataclass(frozen=True, kw_only=True)
class LogQuadraticTables(FromModel):
    entries: Mapping[Sex, Entries]


def estimate(options: LogQuadraticOptions, run: Run) -> LogQuadraticTables:
    entries = entries_of(options, run, CHILD, ADULT, E0)
    if any(list(own) not in _ALLOWED for own in entries.values()):
        raise run.error(
            _("these entries do not fix one table of the model."),
            _("Give under_five_mortality, alone or with one of adult_mortality and e0; or e0."),
        )
    tables = {sex: _table(options, run, sex, own) for sex, own in entries.items()}
    tables = with_both_sexes(run, tables, options.sex_ratio_at_birth)
    record_life_tables(run, tables)
    return LogQuadraticTables(tables=tables, survival=survival_of(tables), entries=entries)


def _table(options: LogQuadraticOptions, run: Run, sex: Sex, entries: Entries) -> LifeTable:
    sheet = run.constants.coefficients("log-quadratic").where(sex=sex)
    model = LogQuadratic(
        np.array(sheet.numbers(*"abcv")),
        partial(separations, run.constants, sex, sex_ratio=options.sex_ratio_at_birth),
    )
    child, k = entries.get(CHILD), 0.0
    if child is None:
        child = _solved(run, sex, E0, entries[E0], lambda q: model.table(q, 0), _CHILD_LIMITS)
    elif not _CHILD_LIMITS[0] <= child <= _CHILD_LIMITS[1]:
        raise _out_of_reach(run, sex, CHILD, *_CHILD_LIMITS)
    for name in [*entries][1:]:
        k = _solved(run, sex, name, entries[name], partial(model.table, child), _K_LIMITS)
        run.record(sex, usual_q_15_60=_MEASURES[ADULT](model.table(child, 0)))
    run.record(sex, k=k)
    _warn(run, sex, child, k)
    return period_table.closed_at(model.table(child, k), options.open_age).scaled(options.radix)


def _solved(
    run: Run,
    sex: Sex,
    name: str,
    value: float,
    table: Callable[[float], LifeTable],
    limits: tuple[float, float],
) -> float:
    """Return the parameter whose table has the value of the entry `name`."""
    measure = _MEASURES[name]
    if math.isnan(found := root(lambda x: measure(table(x)) - value, *limits)):
        raise _out_of_reach(run, sex, name, *sorted(measure(table(x)) for x in limits))
    return found


def _out_of_reach(run: Run, sex: Sex, name: str, low: float, high: float) -> InputError:
    return run.error(
        _("the model reaches only from {low:.3g} to {high:.3g} here.", low=low, high=high),
        _("Check this value, and the others of that sex."),
        name,
        sex=sex,
    )


def _warn(run: Run, sex: Sex, child: float, k: float) -> None:
    if abs(round(k, 2)) > USUAL_K:
        message = _(
            "The parameter k is {k:.2f}: adult mortality is far from usual for that childhood.",
            k=k,
        )
        run.warn(message, sex, advice=_("Check that both entries are of one time and sex."))
    if not FITTED_RANGE[0] <= child <= FITTED_RANGE[1]:
        message = _(
            "The probability of dying before age 5, {q:.1f} per thousand, lies outside those of the"
            " tables behind the model.",
            q=1000 * child,
        )
        run.warn(message, sex)


METHOD = Method(
    "log-quadratic",
    _("A log-quadratic model life table, from 5q0 with or without 45q15 or e0, or from e0."),
    ("wilmoth-2012",),
    LogQuadraticOptions,
    LogQuadraticTables,
    estimate,
)
