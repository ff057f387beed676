"""The figures of any life table, however it was made."""

from collections.abc import Mapping

import numpy as np

from reporter.demography.life_table import LifeTable, gain_under_five, of_both_sexes, sex_gap
from reporter.demography.types import SEXES, Sex, ratio_or_nan
from reporter.engine.kinds import has_two_sexes
from reporter.engine.run import Run
from reporter.methods.steps.cautions import check_expectancies, check_sex_ratio

COLUMNS = ("nMx", "nAx", "nqx", "lx", "ndx", "nLx", "Tx", "ex")


def record_life_tables(run: Run, tables: Mapping[Sex, LifeTable], is_precise: bool = True) -> None:
    if not run.records:
        return
    for sex, table in tables.items():
        _record_table(run, sex, table)
    if has_two_sexes(tables):
        male, female = tables["male"], tables["female"]
        run.record("both", [0], ex_sex_gap=sex_gap(tables))
        run.record("both", [0], ex_sex_gap_under_five=gain_under_five(male, female))
        if np.array_equal(male.ages, female.ages):
            overmortality = 100 * ratio_or_nan(male.nqx, female.nqx)
            run.record("both", male.ages[:-1], overmortality=overmortality[:-1])
    if is_precise:
        check_expectancies(run, {sex: float(table.ex[0]) for sex, table in tables.items()})


def _record_table(run: Run, sex: Sex, table: LifeTable) -> None:
    run.record(sex, table.ages, **{name: getattr(table, name) for name in COLUMNS})
    for span, name in ((5, "Sx"), (10, "survival_ratio_10")):
        ages, ratios = table.survival_ratios(span)
        run.record(sex, ages, **{name: ratios})
    run.record(
        sex,
        birth_survival_ratio=table.birth_survival_ratio(5),
        birth_survival_ratio_10=table.birth_survival_ratio(10),
    )
    childhood = (table.ages > 0) & (table.ages <= 5)
    run.record(sex, table.ages[childhood], xq0=1 - table.lx[childhood] / table.radix)
    if (adult := table.dying(15, 60)) is not None:
        run.record(sex, q_15_60=adult)


def with_both_sexes(
    run: Run, tables: Mapping[Sex, LifeTable], sex_ratio: float
) -> dict[Sex, LifeTable]:
    """Add the table of both sexes, if each sex has one and their ages agree."""
    complete = dict(tables)
    if (
        has_two_sexes(tables)
        and "both" not in tables
        and np.array_equal(tables["male"].ages, tables["female"].ages)
    ):
        check_sex_ratio(run, sex_ratio)
        complete["both"] = of_both_sexes(tables["male"], tables["female"], sex_ratio)
    return {sex: complete[sex] for sex in SEXES if sex in complete}
