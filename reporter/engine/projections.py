"""The kinds of result that look ahead, with what the review and the report must agree on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from reporter.demography.types import Sex, Span
from reporter.engine.kinds import ProjectedTables

# The model explains little; its drift may be chance; mortality does not fall; the rates of some
# ages rise; some date has no interval; the back-test is no better than no change, or its
# intervals miss more often than they hold.
Flaw = Literal["noisy", "level", "rising", "mixed", "unbounded", "failed", "narrow"]


@dataclass(frozen=True, kw_only=True)
class JudgedProjection(ProjectedTables):
    """`used` are the spans that it rests on; it sets out from the last. `tested` are a back-test's.

    `flaws` has the sexes that show each. Those `unsound` have too many for it to be used.
    """

    sexes: Sequence[Sex]
    used: Sequence[Span]
    tested: Sequence[Span]
    flaws: Mapping[Flaw, Sequence[Sex]]
    unsound: Sequence[Sex]


@dataclass(frozen=True, kw_only=True)
class ProjectedPopulation:
    """Its figures go under the labels of its `steps`, and under the `years` at their ends."""

    steps: Sequence[Span]

    @property
    def years(self) -> list[str]:
        return [self.steps[0].label[:4], *(step.label[-4:] for step in self.steps)]
