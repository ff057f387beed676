"""From death rates to a life table: the separation factors, and the open group."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from reporter.constants.separations import InfantRule, separations
from reporter.demography import period_table
from reporter.demography.coale_demeny import FamilyName
from reporter.demography.life_table import LifeTable
from reporter.demography.period_table import KANNISTO_END
from reporter.demography.types import Floats, Ints, Sex
from reporter.engine.kinds import InfantSeparation, ModelLevel
from reporter.engine.method import Options
from reporter.engine.run import Run
from reporter.errors import InputError
from reporter.messages import _
from reporter.methods.steps import options as shared
from reporter.methods.steps.option_rules import refuse_unused
from reporter.methods.steps.options import Radix, SexRatio
from reporter.study.options import Ages, BySex, option

_USUAL_FITTED = 4
# Under this share of the births, a table has no digits left.
EXTINCT = 1e-100


class SeparationOptions(Options):
    infant_rule: InfantRule = option(
        _("Rule for the separation factor of the first year"), "andreev-kingkade"
    )
    infant_separation: BySex[shared.GivenSeparation] = option(
        _("Years lived by those who die before age 1 (by the rule)"), None
    )
    family: FamilyName = shared.family_option()
    sex_ratio_at_birth: SexRatio = shared.sex_ratio_option()


class RateOptions(SeparationOptions):
    adult_rule: Literal["greville", "midpoint"] = option(
        _("Rule for the separation factors from age 5"), "greville"
    )
    closing: Literal["observed", "kannisto"] = option(
        _("Open group: its own rate, or Kannisto's curve"), "observed"
    )
    kannisto_ages: Ages | None = option(
        _("Groups to which the curve is fitted (the last four)"), None
    )
    open_age: Annotated[int, Field(ge=20, le=125, multiple_of=5)] | None = option(
        _("First age of the open group (that of the data)"), None
    )
    radix: Radix = shared.radix_option()


def table_from_rates(
    options: RateOptions, run: Run, sex: Sex, ages: Ints, rates: Floats, child: ModelLevel | None
) -> LifeTable:
    """Return the table on radix 1, as far as the closing rule takes it."""
    last = options.open_age or ages[-1]
    if options.closing == "kannisto":
        ages, rates = _extended(options, run, sex, ages, rates)
    else:
        refuse_unused(options, run, "closing", "kannisto_ages")
        _require_closable(options, run, sex, ages, rates)
    if child:
        refuse_unused(options, run, "childhood", "infant_separation")
        run.unused.update(("infant_rule", "family"))
    young = child.table.nAx[:2] if child else young_separations(options, run, sex, float(rates[0]))
    older = period_table.greville(rates[1:])
    nAx = np.append(young, older if options.adult_rule == "greville" else np.full(len(older), 2.5))
    table = period_table.from_rates(ages, rates, nAx)
    changed = period_table.too_high(ages, rates, nAx)
    run.record(sex, ages[:-1][changed], constant_risk_rate=rates[:-1][changed])
    if shown := [age for age in ages[:-1][changed].tolist() if age < last]:
        message = _(
            "At age {ages} the rate is too high for the rule of the separation factors, so the risk"
            " was taken as constant within the group.",
            ages=shown,
        )
        run.warn(message, sex)
    if (extinct := ages[table.lx < EXTINCT]).size:
        raise nobody_lives(run, sex, int(extinct[0]))
    return table


def nobody_lives(run: Run, sex: Sex, age: int) -> InputError:
    return run.error(
        _("with these death rates nobody lives to age {age}.", age=age),
        _("Check the years that the deaths cover, and whether the population is in thousands."),
        sex=sex,
    )


def _require_closable(options: RateOptions, run: Run, sex: Sex, ages: Ints, rates: Floats) -> None:
    remedy = _('Use closing = "kannisto", or a lower open_age.')
    if rates[-1] == 0:
        raise run.error(_("there are no deaths in the open group."), remedy, "closing", sex=sex)
    if (options.open_age or 0) > ages[-1]:
        raise run.error(_("the data end at age {age}.", age=int(ages[-1])), remedy, "open_age")


def young_separations(options: SeparationOptions, run: Run, sex: Sex, rate: float) -> Floats:
    """Return 1a0 and 4a1 for a death rate at age 0."""
    given = options.infant_separation.get(sex)
    if isinstance(given, str):
        given = run.result(given, InfantSeparation).infant_separation
    infant = options.infant_rule if given is None else given
    return separations(run.constants, sex, rate, infant, options.family, options.sex_ratio_at_birth)


def _extended(
    options: RateOptions, run: Run, sex: Sex, ages: Ints, rates: Floats
) -> tuple[Ints, Floats]:
    closed = ages[:-1]
    fitted = np.arange(len(closed)) >= len(closed) - _USUAL_FITTED
    if options.kannisto_ages is not None:
        run.check_ages(options.kannisto_ages, closed.tolist(), "kannisto_ages")
        fitted = np.array([age in options.kannisto_ages for age in closed])
    own = rates[:-1][fitted]
    usable = len(own) >= 3 and ((own > 0) & (own < 1)).all()
    c, d = period_table.kannisto(closed[fitted], own) if usable else (0, 0)
    if d <= 0:
        raise run.error(
            _("Kannisto's curve needs three or more rates between 0 and 1 that rise with age."),
            _('Choose other groups, or use closing = "observed".'),
            "kannisto_ages",
            sex=sex,
        )
    run.settle("kannisto_ages", closed[fitted].tolist())
    older = np.arange(ages[-1], KANNISTO_END + 1, 5)
    drawn = np.append(closed[fitted], older[:5])
    run.record(sex, kannisto_c=c, kannisto_d=d)
    run.record(sex, drawn, kannisto_rate=period_table.kannisto_rates(drawn, c, d))
    return np.append(closed, older), np.append(rates[:-1], period_table.kannisto_rates(older, c, d))
