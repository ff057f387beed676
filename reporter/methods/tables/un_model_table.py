"""A model life table of the United Nations, with the e0 or the survival observed in each sex."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from reporter.constants import united_nations
from reporter.demography.childhood_years import mean_survival, with_childhood_years
from reporter.demography.life_table import LifeTable
from reporter.demography.types import Sex
from reporter.demography.un_patterns import AGES, EXPECTANCIES, PatternName
from reporter.engine.kinds import FromModel, has_two_sexes
from reporter.engine.method import Method, Options
from reporter.engine.run import Run
from reporter.messages import _
from reporter.methods.steps import options as shared
from reporter.methods.steps.life_table_figures import record_life_tables, with_both_sexes
from reporter.methods.steps.options import Radix, SexRatio
from reporter.methods.tables.steps.entries import Entries, entries_of
from reporter.study.options import BySex, Positive, option

_ENDS = (EXPECTANCIES[0], EXPECTANCIES[-1])


class UnModelOptions(Options):
    family: PatternName = shared.pattern_option()
    e0: BySex[Positive] = option(_("Observed life expectancy at birth"), None)
    lx: BySex[shared.Probability] = option(_("Observed survival, on 0..1"), None)
    age: int = option(_("Exact age of the observed survival"), 5)
    sex_ratio_at_birth: SexRatio = shared.sex_ratio_option()
    radix: Radix = shared.radix_option()


@dataclass(frozen=True, kw_only=True)
class UnModelTables(FromModel):
    entries: Mapping[Sex, Entries]


def estimate(options: UnModelOptions, run: Run) -> UnModelTables:
    entries = entries_of(options, run, "e0", "lx")
    _check(options, run, entries)
    tables = {sex: _table(options, run, sex, own) for sex, own in entries.items()}
    survival = {sex: with_childhood_years(table) for sex, table in tables.items()}
    if has_two_sexes(survival):
        ratio = options.sex_ratio_at_birth
        survival["both"] = mean_survival(survival["male"], survival["female"], ratio)
    tables = with_both_sexes(run, tables, options.sex_ratio_at_birth)
    record_life_tables(run, tables)
    return UnModelTables(tables=tables, survival=survival, entries=entries)


def _check(options: UnModelOptions, run: Run, entries: Mapping[Sex, Entries]) -> None:
    names = list(next(iter(entries.values())))
    if len(names) != 1:
        cause = _("the level is not fixed, or is fixed twice.")
        raise run.error(cause, _("Give exactly one of e0 and lx."))
    if "both" in entries:
        raise run.error(
            _("these models do not pair the sexes, so they have no table of both together."),
            _("Give a value for each sex, like {{ male = 55, female = 60 }}."),
            names[0],
        )
    if names == ["e0"]:
        run.unused.add("age")
        if "age" in options.model_fields_set:
            raise run.error(_("an age goes only with lx."), _("Remove this key."), "age")
    elif options.age not in AGES[1:]:
        raise run.error(
            _("the model tables have no age {age}.", age=options.age),
            _("Their ages are {ages}.", ages=AGES[1:].tolist()),
            "age",
        )


def _table(options: UnModelOptions, run: Run, sex: Sex, entries: Entries) -> LifeTable:
    pattern = united_nations.pattern(run.constants, options.family, sex)
    ((name, value),) = entries.items()
    ends = [united_nations.model_table(run.constants, options.family, x, sex) for x in _ENDS]
    low, high = _ENDS if name == "e0" else (1 - (x.dying(0, options.age) or 0) for x in ends)
    if not low <= value <= high:
        raise run.error(
            _("the UN's model tables run only from {low:.4g} to {high:.4g}.", low=low, high=high),
            _('Check it. For a lower mortality, use "log-quadratic".'),
            name,
            sex=sex,
        )
    score = (
        pattern.score_of_expectancy(value)
        if name == "e0"
        else pattern.score_of_survival(options.age, value)
    )
    run.record(sex, component_score=score, entry_survival=entries.get("lx", math.nan))
    return pattern.table(score).scaled(options.radix)


METHOD = Method(
    "un-model-table",
    _("A model life table of the United Nations, at each sex's e0 or survival."),
    ("naciones-unidas-1982",),
    UnModelOptions,
    UnModelTables,
    estimate,
)
