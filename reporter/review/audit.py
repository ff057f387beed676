"""The figures that an earlier publication printed, against the recomputed ones."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from reporter.demography.types import SEXES
from reporter.engine.figures import Key
from reporter.engine.runner import Outcome
from reporter.errors import InputError, Mistakes, suggest
from reporter.messages import _
from reporter.study.memory import recall
from reporter.study.reading import Cell, Reader
from reporter.study.reading.records import AGE_COLUMN, exact_age
from reporter.study.schema import PRINTED_FIGURES, AuditEntry, ReadingOptions

Verdict = Literal["equal", "rounding", "explained", "unexplained"]
VERDICTS: tuple[Verdict, ...] = ("equal", "rounding", "explained", "unexplained")

# Keeps a figure that lies exactly half-way from failing by the error of floating point.
_HAIR = 1e-6


@dataclass(frozen=True)
class Printed:
    """`table` is where the publication has it. `value` is None if nothing recomputes it."""

    estimate: str
    key: Key
    table: str
    cell: Cell
    value: float | None
    rounding: int
    cause: str

    @property
    def printed(self) -> float:
        return self.cell.number(signed=True)

    @property
    def units(self) -> float:
        """The difference, in units of the last printed digit."""
        if self.value is None:
            return float("inf")
        return abs(self.value - self.printed) * 10.0**self.cell.decimals

    @cached_property
    def verdict(self) -> Verdict:
        if self.units <= 0.5 + _HAIR:
            return "equal"
        if self.units <= self.rounding + 0.5 + _HAIR:
            return "rounding"
        return "explained" if self.cause else "unexplained"


@dataclass(frozen=True)
class Audit:
    entry: AuditEntry
    figures: Sequence[Printed]

    def having(self, verdict: Verdict, cause: str | None = None) -> list[Printed]:
        return [x for x in self.figures if x.verdict == verdict and cause in (None, x.cause)]

    @property
    def counts(self) -> Mapping[str, Counter[Verdict]]:
        """The verdicts of each table of the publication."""
        counts: dict[str, Counter[Verdict]] = {}
        for figure in self.figures:
            counts.setdefault(figure.table, Counter())[figure.verdict] += 1
        return counts


def audit(outcome: Outcome) -> Audit | None:
    """Compare a study's published.csv, if it has one."""
    study = outcome.plan.study
    if PRINTED_FIGURES not in study.files:
        return None
    entry, mistakes = study.entries.audit or AuditEntry(), Mistakes()
    figures = list(_figures(outcome, entry, mistakes))
    tables = dict.fromkeys(figure.table for figure in figures)
    mistakes.raise_any()
    for name in (name for name in entry.rounding if name not in tables):
        cause = _('published.csv has no table "{name}".', name=name)
        raise InputError(
            study.source.place("audit", "rounding", name), cause, suggest(name, tables)
        )
    return Audit(entry, figures)


def _figures(outcome: Outcome, entry: AuditEntry, mistakes: Mistakes) -> Iterator[Printed]:
    file = outcome.plan.study.files[PRINTED_FIGURES]
    records = recall(
        lambda: file, lambda: Reader(file, ReadingOptions()).records(only=("printed",))
    )
    names = ("estimate", "sex", "quantity", AGE_COLUMN, "printed", "table")
    required = [records.column(name) for name in names]
    blank = [Cell("", cell.place) for cell in required[0]]
    optional = [records.column(x) if records.find(x) else blank for x in ("variant", "cause")]
    for name, sex, quantity, age, printed, table, variant, cause in zip(
        *required, *optional, strict=True
    ):
        with mistakes.noting():
            for cell, known in (
                (name, outcome.estimates),
                (sex, SEXES),
                (cause, ["", *entry.cause]),
            ):
                if cell.text not in known:
                    problem = _('nothing is named "{name}".', name=cell.text)
                    raise cell.error(problem, suggest(cell.text, filter(None, known)))
            printed.number(signed=True)
            years = exact_age(age) if age.text else None
            key = Key(variant.text, SEXES[SEXES.index(sex.text)], quantity.text, years)
            value = outcome.estimates[name.text].figures.get(key)
            rounding = entry.rounding.get(table.text, 0)
            yield Printed(name.text, key, table.text, printed, value, rounding, cause.text)
