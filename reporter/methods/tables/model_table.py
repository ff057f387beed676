"""A Coale-Demeny model life table, at a given level or at that of an observed value."""

import math
from dataclasses import dataclass
from typing import Self

from pydantic import model_validator

from reporter.demography.coale_demeny import EXACT_AGES, LEVELS, Family, FamilyName
from reporter.demography.types import SEXES, Sex
from reporter.engine.kinds import ChildEstimate, ChildSurvival, FromModel, ModelLevel
from reporter.engine.method import Method, Options
from reporter.engine.run import Run
from reporter.messages import _
from reporter.methods.steps import options as shared
from reporter.methods.steps.cautions import check_level, check_sex_ratio
from reporter.methods.steps.life_table_figures import record_life_tables
from reporter.methods.steps.options import Level, Radix, SexRatio
from reporter.study.options import OptionError, Positive, option


class ModelTableOptions(Options):
    family: FamilyName = shared.family_option()
    level: Level | None = option(_("Level, from 1 to 25 (that of the observed value)"), None)
    e0: Positive | None = option(_("Observed life expectancy at birth"), None)
    lx: shared.Probability | None = option(_("Observed survival, on 0..1"), None)
    age: int = option(_("Exact age of the observed survival"), 5)
    sex: Sex = option(_("Sex of the observed value"), "both")
    level_grid: shared.LevelGrid | None = shared.grid_option()
    sex_ratio_at_birth: SexRatio = shared.sex_ratio_option()
    radix: Radix = shared.radix_option()

    @model_validator(mode="after")
    def _check(self) -> Self:
        if [self.level, self.e0, self.lx].count(None) != 2:
            raise OptionError(
                _("the level is not fixed, or is fixed twice."),
                _("Give exactly one of level, e0 and lx."),
            )
        if self.age not in EXACT_AGES:
            raise OptionError(
                _("the model tables have no age {age}.", age=self.age),
                _("Their ages are {ages}.", ages=EXACT_AGES.tolist()),
                "age",
            )
        return self


@dataclass(frozen=True, kw_only=True)
class ModelTable(FromModel, ChildEstimate, ChildSurvival):
    pass


def estimate(options: ModelTableOptions, run: Run) -> ModelTable:
    family = run.constants.family(options.family)
    level = options.level or run.settle("level", _observed_level(options, run, family))
    check_level(run, level)
    check_sex_ratio(run, options.sex_ratio_at_birth)
    levels = {sex: family.tables(sex, options.sex_ratio_at_birth) for sex in SEXES}
    tables = {sex: levels[sex].life_table(level).scaled(options.radix) for sex in SEXES}
    childhood: dict[Sex, ModelLevel] = {
        sex: ModelLevel(options.family, level, table) for sex, table in tables.items()
    }
    run.record("both", level=level)
    record_life_tables(run, tables)
    survival = {sex: levels[sex].survival(level) for sex in SEXES}
    l2 = {sex: float(curve.values[1]) for sex, curve in survival.items()}
    return ModelTable(
        tables=tables, survival=survival, childhood=childhood, l2=l2, unsmoothed_l2=l2
    )


def _observed_level(options: ModelTableOptions, run: Run, family: Family) -> float:
    tables = family.tables(options.sex, options.sex_ratio_at_birth)
    grid = options.level_grid or LEVELS
    if options.lx is not None:
        level = tables.level_of_survival(options.age, options.lx, grid)
    else:
        level = tables.level_of_expectancy(options.e0 or math.nan, grid)
    if math.isnan(level):
        raise run.error(
            _("no level from {first} to {last} has this value.", first=grid[0], last=grid[-1]),
            _("Check it, or give the level itself."),
            "e0" if options.lx is None else "lx",
        )
    return level


METHOD = Method(
    "model-table",
    _("A Coale-Demeny model life table, at a level or at that of an observed value."),
    ("coale-demeny-1966",),
    ModelTableOptions,
    ModelTable,
    estimate,
)
