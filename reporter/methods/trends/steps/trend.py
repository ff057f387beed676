"""What a trend gives to the other methods of its family."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from reporter.demography import period_table
from reporter.demography.life_table import LifeTable
from reporter.demography.types import Floats, Ints, Sex, Span
from reporter.engine.kinds import TablesThroughTime
from reporter.engine.run import Run
from reporter.methods.steps.table_from_rates import RateOptions, table_from_rates

ByAge = Mapping[Span, Mapping[Sex, Floats]]


@dataclass(frozen=True)
class TableRules:
    """How a trend makes a table from rates at its `ages`. Its `run` keeps no figure or warning."""

    options: RateOptions
    run: Run
    ages: Ints

    def table(self, sex: Sex, rates: Floats) -> LifeTable:
        return self.closed(self.whole(sex, rates))

    def whole(self, sex: Sex, rates: Floats) -> LifeTable:
        table = table_from_rates(self.options, self.run, sex, self.ages, rates, None)
        return table.scaled(self.options.radix)

    def closed(self, whole: LifeTable) -> LifeTable:
        open_age = min(self.options.open_age or int(self.ages[-1]), whole.open_age)
        return period_table.closed_at(whole, open_age)


@dataclass(frozen=True, kw_only=True)
class Trend(TablesThroughTime):
    """`sexes` were estimated apart. The figures are never pooled, and are at the rules' ages.

    A list of life tables has no `rules` or `rates`, and only counts have `deaths` and `exposure`.
    The exposure is that of the registered deaths: `rates` are their quotient.
    """

    sexes: list[Sex]
    sex_ratio_at_birth: float
    rules: TableRules | None = None
    rates: ByAge = field(default_factory=dict)
    deaths: ByAge = field(default_factory=dict)
    exposure: ByAge = field(default_factory=dict)
