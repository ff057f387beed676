"""Totals and subtotals are checked, and never added in."""

from collections.abc import Mapping, Sequence

from reporter.messages import Message, _
from reporter.study.ages import AgeGroup
from reporter.study.reading.advice import setting
from reporter.study.reading.cells.ages import AgeLabel
from reporter.study.reading.cells.cell import Cell
from reporter.study.reading.notices import set_aside
from reporter.study.reading.tidying.partition import parts_of

Figures = Mapping[AgeLabel, Cell]


def check_ages(figures: Figures, partition: Sequence[AgeGroup], unit: float) -> list[Message]:
    """Check a column against its total and subtotals, and return what there is to tell."""
    notes = []
    for label, total in figures.items():
        groups = partition if label == "total" else []
        if isinstance(label, AgeGroup) and label not in partition:
            groups = parts_of(label, partition)
        parts = [figures[group] for group in groups if group in figures]
        if not parts or len(parts) < len(groups):
            continue
        if total.value is None:
            notes += set_aside([total.place])
        # A total may or may not count those of unknown age.
        unknown = figures.get("unknown") if label == "total" else None
        if unknown and abs(_gap(total, [*parts, unknown])) < abs(_gap(total, parts)):
            parts.append(unknown)
        notes += _check(total, parts, unit)
    return notes


def check_sexes(both: Figures, sexes: Sequence[Figures], unit: float) -> list[Message]:
    shared = (label for label in both if all(label in figures for figures in sexes))
    return [x for age in shared for x in _check(both[age], [y[age] for y in sexes], unit)]


def _gap(total: Cell, parts: Sequence[Cell]) -> float:
    if any(cell.value is None for cell in (total, *parts)):
        return 0
    return sum(cell.value or 0 for cell in parts) - (total.value or 0)


def agrees(total: Cell, parts: Sequence[Cell], unit: float) -> bool:
    """Each figure may be off by half of its last digit."""
    digit = unit * 10.0 ** -max(cell.decimals for cell in (total, *parts))
    return abs(_gap(total, parts)) <= digit * (len(parts) + 1) / 2 + 1e-9 * abs(total.value or 0)


def _check(total: Cell, parts: Sequence[Cell], unit: float) -> list[Message]:
    gap = _gap(total, parts)
    if not agrees(total, parts, unit):
        raise total.error(
            _(
                "the figures add up to {sum:,.12g}, but their total says {total:,.12g}:"
                " {gap:,.12g} apart.",
                sum=round((total.value or 0) + gap, 6),
                total=total.value,
                gap=round(abs(gap), 6),
            ),
            _remedy(total.value or 0, (total.value or 0) + gap, len(parts)),
        )
    return [_("Some totals differ from their sums, within rounding.")] if abs(gap) > 1e-4 else []


def _remedy(total: float, added: float, count: int) -> Message:
    if count > 3 and abs(added - 100) <= 0.5 and total > 2 * added:
        return _("They seem to be percentages of it. Give the counts themselves.")
    ignore = setting("totals", "ignore")
    if count > 3 and added > 2 * total:
        return _(
            "If that row is an age group, say which with columns. Only if it is a mistyped total,"
            " write {key}.",
            key=ignore,
        )
    return _("Look for a mistyped figure or a missing row, or write {key}.", key=ignore)
