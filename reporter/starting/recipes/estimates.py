"""The estimates of a draft, each tried as it is added, and the keys that name their tables."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from statistics import fmean

from reporter.engine.kinds import ChildEstimate
from reporter.engine.runner import Outcome
from reporter.errors import InputError
from reporter.starting.draft import Block, Key, given, one_of
from reporter.starting.entries import are_in_order
from reporter.starting.holdings import Holding
from reporter.starting.recognising import Kind
from reporter.starting.trial import Trial
from reporter.study import tables

_USUAL_LEVEL = 15


class Estimates:
    """`blocks` has those that ran and, with their faults, those that did not."""

    def __init__(self, holdings: Mapping[str, Holding], trial: Trial) -> None:
        self.holdings = holdings
        self.blocks: dict[str, Block] = {}
        self.censuses = self.of(tables.Population)
        self._trial = trial
        self.level = _USUAL_LEVEL

    @property
    def has_interval(self) -> bool:
        """Whether there are several populations that may be of different years."""
        years = {self.holdings[name].year for name in self.censuses}
        return len(self.censuses) > 1 and (None in years or len(years) > 1)

    @property
    def standard(self) -> Key:
        """The West model at the level of childhood, which the fit has least to deform."""
        return given("standard", f"west-{self.level}", "`reporter standards` enumera los demás")

    def of(self, kind: Kind) -> list[str]:
        return [name for name, holding in self.holdings.items() if holding.kind is kind]

    def all_begin(self, names: Sequence[str], *ages: int) -> bool:
        """Say whether some tables of people or deaths all have groups that begin at some ages."""
        counts = (self.holdings[name].table for name in names)
        return all(isinstance(x, tables.Population) and x.rows.keys() >= set(ages) for x in counts)

    def has(self, name: str) -> bool:
        return name in self.blocks and self.blocks[name].is_live

    def add(self, name: str, method: str, comment: str, *keys: Key) -> bool:
        """Say whether it runs."""
        block = estimate(name, method, comment, *keys)
        try:
            result = self._run([block], {}).estimates[name].result
            if isinstance(result, ChildEstimate) and result.childhood:
                self.level = round(fmean(x.level for x in result.childhood.values()))
        except InputError as error:
            block = replace(block, fault=error)
        if failed := self.blocks.pop(name, None):  # An earlier way to the same end.
            renamed = f"{name}-{failed.keys[0].value}"
            self.blocks[renamed] = replace(failed, name=f"estimate.{renamed}")
        self.blocks[name] = block
        return block.is_live

    def fault(self, *blocks: Block, dates: Mapping[str, float] | None = None) -> InputError | None:
        """Return what stops some estimates, without adding them."""
        try:
            self._run(blocks, dates or {})
        except InputError as error:
            return error
        return None

    def offer(self, *blocks: Block, fault: InputError | None = None) -> None:
        for block in blocks:
            name = block.name.removeprefix("estimate.")
            self.blocks[name] = replace(block, offered=not fault, fault=fault)

    def _run(self, blocks: Sequence[Block], dates: Mapping[str, float]) -> Outcome:
        """Run some estimates, with those that they rest on."""
        needed = list(blocks)
        for name, block in reversed(self.blocks.items()):
            if block.is_live and any(name in x.names for x in needed):
                needed.insert(0, block)
        return self._trial.run(needed, dates)

    def set_aside(self, name: str, reason: str = "") -> None:
        block = self.blocks[name]
        self.blocks[name] = replace(block, comment=f"{block.comment} {reason}", aside=True)

    def one(self, option: str, kind: Kind) -> list[Key]:
        return one(option, self.of(kind))

    def pair(self, first: str, second: str) -> list[Key]:
        """Name two censuses, or ask which they are unless their years tell."""
        names = self.censuses
        if len(names) == 2 and are_in_order([self.holdings[name] for name in names]):
            return [given(first, names[0]), given(second, names[1])]
        return [
            one_of(first, names, names[-2], "el censo anterior"),
            one_of(second, names, names[-1], "el posterior"),
        ]

    def migration(self, classified: str) -> list[Key]:
        advice = f"Ha de estar clasificada por la edad {classified}; si no, borre la línea."
        keys = self.one("migration", tables.Migration)
        return [replace(key, comment=f"{advice} {key.comment}".strip()) for key in keys]


def estimate(name: str, method: str, comment: str, *keys: Key) -> Block:
    return Block(f"estimate.{name}", comment, [given("method", method), *keys])


def one(option: str, names: Sequence[str]) -> list[Key]:
    """Return the option that names the only table that suits it, or asks for one of several."""
    if len(names) > 1:
        return [one_of(option, names, names[0], "una de estas tablas (borre arriba las demás)")]
    return [given(option, name) for name in names]
