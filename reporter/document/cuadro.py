"""A cuadro: columns of real numbers and labels, with its notes and source."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from markupsafe import Markup

from reporter.document.figures import key_of
from reporter.document.spanish import letter
from reporter.errors import Place
from reporter.numerals import spanish_number, spanish_year


@dataclass(frozen=True)
class Number:
    """`key` is its row of results.csv, if it has one."""

    value: float
    decimals: int = 0
    note: Markup | None = None
    is_year: bool = False
    key: str = ""

    @property
    def text(self) -> str:
        return (spanish_year if self.is_year else spanish_number)(self.value, self.decimals)


@dataclass(frozen=True)
class Label:
    """`text` is plain unless it is Markup."""

    text: str
    note: Markup | None = None


Cell = Number | Label | None
Alignment = Literal["left", "center", "right"]


@dataclass(frozen=True)
class Column:
    """Neighbours with the same `span` share it as a head above their own. `align` is for labels."""

    head: str
    cells: Sequence[Cell]
    span: str = ""
    note: Markup | None = None
    align: Alignment = "left"

    @property
    def is_text(self) -> bool:
        return not any(isinstance(cell, Number) for cell in self.cells) and any(self.cells)


@dataclass(frozen=True, kw_only=True)
class Exhibit:
    """What cuadros and gráficos share. `scope` replaces the study's place and period."""

    subject: str
    source: Markup
    scope: str | None = None
    unit: str = ""
    remark: Markup | None = None


@dataclass(frozen=True, kw_only=True)
class Cuadro(Exhibit):
    """`panels` puts a heading above a row, and `totals` sets rows apart; both count from 0.

    An author's table has its `place` in the text. A long and narrow one, with neither panels nor
    totals, may be `folded`: printed in two halves side by side, to fit on one page.
    """

    columns: Sequence[Column]
    panels: Mapping[int, str] = field(default_factory=dict)
    totals: Collection[int] = ()
    place: Place | None = None
    folded: bool = False

    @property
    def rows(self) -> list[tuple[Cell, ...]]:
        return list(zip(*(column.cells for column in self.columns), strict=True))

    @property
    def marks(self) -> dict[Markup, str]:
        """Each note with its mark, `a/`, `b/` ..., in reading order."""
        holders = [*self.columns, *(cell for row in self.rows for cell in row if cell)]
        notes = dict.fromkeys(holder.note for holder in holders if holder.note)
        return {note: f"{letter(index)}/" for index, note in enumerate(notes)}


def labels(texts: Iterable[str]) -> list[Cell]:
    return [Label(text) for text in texts]


def numbers(values: Iterable[float | None], decimals: int = 0, scale: float = 1) -> list[Cell]:
    return [None if x is None else Number(x * scale, decimals, key=key_of(x)) for x in values]


def noted(cells: Sequence[Cell], rows: Iterable[int], note: Markup) -> list[Cell]:
    """Return the cells with a note on those of some rows."""
    marked = list(cells)
    for row in rows:
        match marked[row]:
            case Number() | Label() as cell:
                marked[row] = replace(cell, note=note)
    return marked
