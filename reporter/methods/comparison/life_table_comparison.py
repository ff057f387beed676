"""Any set of life tables side by side, and the ones that the analyst selects."""

import statistics
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from reporter.demography.life_table import LifeTable
from reporter.demography.types import SEXES, Sex, ratio_or_nan
from reporter.engine.inputs import takes
from reporter.engine.kinds import Derivation, LifeTables, survival_of, working_sexes
from reporter.engine.method import Method, Options
from reporter.engine.run import Run
from reporter.errors import SEX_NAMES, suggest
from reporter.messages import _
from reporter.methods.steps import options as shared
from reporter.methods.steps.life_table_figures import record_life_tables, with_both_sexes
from reporter.methods.steps.options import SexRatio, distinct
from reporter.study.options import OptionError, Positive, option


class TablesOptions(Options):
    tables: Annotated[list[Annotated[str, takes(LifeTables)]], Field(min_length=2), distinct] = (
        option(_("Life tables to compare"))
    )
    selected: Annotated[list[str], distinct] = option(_("Tables that the analyst selects"), [])
    child_ratio: Positive | None = option(
        _("The population's own 4q1 / 1q0, to judge the standards by"), None
    )
    sex_ratio_at_birth: SexRatio = shared.sex_ratio_option()

    def only_compared(self) -> list[str]:
        return [name for name in self.tables if name not in self.selected]

    def side_by_side(self) -> list[str]:
        return self.tables

    @model_validator(mode="after")
    def _check(self) -> Self:
        for name in self.selected:
            if name not in self.tables:
                cause = _('"{name}" is not among the tables.', name=name)
                raise OptionError(cause, suggest(name, self.tables), "selected")
        return self


@dataclass(frozen=True, eq=False)
class Entry:
    """One sex of one estimate, abridged. A table drawn from no standard is its own basis."""

    name: str
    sex: Sex
    table: LifeTable
    derivation: Derivation | None

    @property
    def basis(self) -> str:
        return self.derivation.basis if self.derivation else self.name

    @property
    def standard(self) -> str | None:
        return self.derivation.standard if self.derivation else None

    @property
    def e0(self) -> float:
        return float(self.table.ex[0])


Pair = tuple[Entry, Entry]


@dataclass(frozen=True, kw_only=True)
class TableComparison(LifeTables):
    """`tables` are the selected ones. Each pair differs in one thing; a difference is second less
    first. `head_to_head` are the sexes that have just two tables, compared function by function."""

    entries: list[Entry]
    by_standard: list[Pair]
    by_sex: list[Pair]
    by_method: list[Pair]
    head_to_head: list[Pair]


def estimate(options: TablesOptions, run: Run) -> TableComparison:
    entries = [entry for name in options.tables for entry in _entries(run, str(name))]
    for entry in entries:
        _record_entry(run, entry)
    derived = [entry for entry in entries if entry.standard]
    by_standard = _pairs(derived, lambda e: (e.basis, e.sex), lambda e: e.standard)
    males_first = sorted(entries, key=lambda entry: SEXES.index(entry.sex))
    by_sex = _pairs(males_first, lambda e: (e.basis, e.standard), lambda e: e.sex)
    by_sex = [pair for pair in by_sex if (pair[0].sex, pair[1].sex) == ("male", "female")]
    by_method = _pairs(entries, lambda e: (e.standard, e.sex), lambda e: e.basis)
    for factor, pairs in (("standard", by_standard), ("sex", by_sex), ("method", by_method)):
        _record_differences(run, factor, pairs)
    head_to_head = []
    for group in _grouped(entries, lambda entry: entry.sex).values():
        e0 = [entry.e0 for entry in group]
        run.record(group[0].sex, ex_range=max(e0) - min(e0))
        if len(group) == 2:
            head_to_head.append((group[0], group[1]))
            _record_functions(run, *group)
    _record_standards(options, run, derived)
    tables = _selected(options, run)
    record_life_tables(run, tables)
    return TableComparison(
        tables=tables,
        survival=survival_of(tables),
        entries=entries,
        by_standard=by_standard,
        by_sex=by_sex,
        by_method=by_method,
        head_to_head=head_to_head,
    )


def _entries(run: Run, name: str) -> list[Entry]:
    sexes, result = working_sexes(run.survival(name)), run.result(name, LifeTables)
    return [
        Entry(name, sex, result.tables[sex].abridged(), result.derivations.get(sex))
        for sex in sexes
    ]


def _grouped(
    entries: Iterable[Entry], key: Callable[[Entry], Hashable]
) -> dict[Hashable, list[Entry]]:
    groups: dict[Hashable, list[Entry]] = {}
    for entry in entries:
        groups.setdefault(key(entry), []).append(entry)
    return groups


def _pairs(
    entries: list[Entry], same: Callable[[Entry], Hashable], other: Callable[[Entry], Hashable]
) -> list[Pair]:
    """Pair each table with the first one that is the `same` but for one `other` thing."""
    return [
        (first, entry)
        for first, *rest in _grouped(entries, same).values()
        for entry in rest
        if other(entry) != other(first)
    ]


def _record_entry(run: Run, entry: Entry) -> None:
    groups = entry.table.in_five_year_groups()
    run.record(entry.sex, [0], entry.name, ex=entry.e0)
    run.record(entry.sex, groups.ages[:-1], entry.name, **{"5qx": groups.nqx[:-1]})
    if derivation := entry.derivation:
        run.record(
            entry.sex, None, entry.name, alpha=derivation.line.alpha, beta=derivation.line.beta
        )
        low, high = derivation.slopes or (np.nan, np.nan)
        run.record(entry.sex, None, entry.name, lowest_slope=low, highest_slope=high)


def _record_differences(run: Run, factor: str, pairs: list[Pair]) -> None:
    for first, second in pairs:
        run.record(
            second.sex, [0], second.name, **{f"ex_difference_by_{factor}": second.e0 - first.e0}
        )
    if pairs:
        mean = statistics.fmean(abs(second.e0 - first.e0) for first, second in pairs)
        run.record("both", **{f"mean_difference_by_{factor}": mean})


def _record_functions(run: Run, first: Entry, second: Entry) -> None:
    """Record both tables' columns, and their differences in the groups that they share.

    A difference is a percentage of the second table, and a change is one of the first.
    """
    dying = []
    for entry in (first, second):
        table = entry.table.scaled(first.table.radix)
        ages, ratios = table.survival_ratios(5)
        run.record(entry.sex, table.ages, entry.name, lx=table.lx, ex=table.ex)
        run.record(entry.sex, table.ages[:-1], entry.name, nqx=table.nqx[:-1])
        run.record(entry.sex, ages[:-1], entry.name, Sx=ratios[:-1])
        limits = zip(table.ages.tolist(), table.ages[1:].tolist(), strict=False)
        dying.append(dict(zip(limits, table.nqx, strict=False)))
    groups = [group for group in dying[0] if group in dying[1]]
    one, other = (np.array([nqx[group] for group in groups]) for nqx in dying)
    percent = 100 * ratio_or_nan(other - one, other)
    run.record(
        first.sex,
        [start for start, _end in groups],
        nqx_difference_percent=percent,
        nqx_change_percent=100 * ratio_or_nan(other - one, one),
    )
    one, other = (entry.table.in_five_year_groups().nqx[:-1] for entry in (first, second))
    count = min(len(one), len(other))
    change = 100 * ratio_or_nan(other[:count] - one[:count], one[:count])
    run.record(first.sex, 5 * np.arange(count), **{"5qx_change_percent": change})
    run.record(first.sex, [0], ex_difference=second.e0 - first.e0)


def _record_standards(options: TablesOptions, run: Run, derived: list[Entry]) -> None:
    used = dict.fromkeys(
        (e.derivation.standard, e.derivation.standard_sex) for e in derived if e.derivation
    )
    for name, sex in used:
        curve = run.standard(name).exact[sex]
        if 1 in curve.ages and 5 in curve.ages:
            l1, l5 = curve.at(np.array([1, 5]))
            run.record(sex, None, name, child_ratio=(1 - l5 / l1) / (1 - l1))
    if options.child_ratio is not None:
        run.record("both", child_ratio=options.child_ratio)


def _selected(options: TablesOptions, run: Run) -> dict[Sex, LifeTable]:
    tables: dict[Sex, LifeTable] = {}
    for name in options.selected:
        for sex, table in run.result(name, LifeTables).tables.items():
            if tables.setdefault(sex, table) is not table:
                cause = _("two tables are selected for {sex}.", sex=SEX_NAMES[sex])
                raise run.error(cause, _("Remove one."), "selected")
    return with_both_sexes(run, tables, options.sex_ratio_at_birth)


METHOD = Method(
    "life-table-comparison",
    _("Life tables side by side, with their differences by standard, sex and method."),
    (),
    TablesOptions,
    TableComparison,
    estimate,
)
