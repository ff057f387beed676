"""Numbers with any decimal and thousands mark. One convention holds for a whole table."""

import re
from collections.abc import Iterable, Sequence
from typing import Literal

from reporter.errors import InputError, Place
from reporter.messages import Message, _
from reporter.study.reading.advice import setting
from reporter.study.reading.cells.cell import DASHES, NOT_AVAILABLE, WITHHELD, Cell, Fault, Native
from reporter.study.reading.cells.words import unmarked

Mark = Literal[".", ","]
Written = tuple[str, Place]

_OTHER: dict[Mark, Mark] = {".": ",", ",": "."}
_SIGNS = str.maketrans({"−": "-", "–": "-", "\N{NO-BREAK SPACE}": " ", "’": " ", "'": " "})
_FORMS = {
    mark: re.compile(
        rf"([-+]?(?:[1-9]\d{{0,2}}(?:[ {other}]\d{{3}})+|\d*))(?:[{mark}](\d*))?([eE][-+]?\d\d?)?",
        re.ASCII,
    )
    for mark, other in _OTHER.items()
}


def parse_number(text: str, mark: Mark) -> tuple[float, int] | None:
    """Return a number and how many decimals it is written with."""
    if len(text) > 40:
        return None
    if text.isascii() and text.isdigit():
        return float(text), 0
    found = _FORMS["." if isinstance(text, Native) else mark].fullmatch(
        unmarked(text).translate(_SIGNS)
    )
    if not found or not (found[1].strip("+-") or found[2]):
        return None
    whole, fraction, exponent = re.sub("[ .,]", "", found[1]), found[2] or "", found[3] or "e0"
    return float(f"{whole}.{fraction}{exponent}"), max(len(fraction) - int(exponent[1:]), 0)


def is_figure(text: str) -> bool:
    """Say whether a cell holds a number, or a sign that stands for one."""
    if text.isdigit() or text in DASHES or (text and text.lower() in NOT_AVAILABLE - {"x"}):
        return True
    return bool(text) and any(parse_number(text, mark) for mark in _OTHER)


def is_in_place_of_figure(text: str) -> bool:
    """Say whether a cell holds a figure, or shows that one was withheld or went wrong."""
    return is_figure(text) or isinstance(text, Fault) or WITHHELD.fullmatch(text) is not None


def decimal_mark(
    cells: Sequence[Written], others: Iterable[str], whole: bool | None, notes: list[Message]
) -> Mark:
    """Find the mark from the cells that only one reading fits, or else from `others`.

    Where all are like `302.150`, `whole` says whether the figures must be whole, if that is known.
    """
    proofs: dict[Mark, Written] = {}
    doubtful = None
    for text, place in cells:
        if proven := _proof(text):
            proofs.setdefault(proven, (text, place))
        elif doubtful is None and _is_doubtful(text):
            doubtful = text, place
    if len(proofs) > 1:
        (first, _place), (second, place) = proofs.values()
        raise InputError(
            place,
            _('"{text}" and "{other}" use different decimal marks.', text=second, other=first),
            _("Write it with the same decimal and thousands marks as the other figures."),
        )
    if doubtful is None:
        return next(iter(proofs), ".")
    text, place = doubtful
    written: Mark = "." if "." in text else ","
    known = set(proofs) or set(filter(None, map(_proof, others)))
    ungrouped = any(re.fullmatch(r"\d{5,}", other) for other, _place in cells)
    if len(known) == 1:
        mark = known.pop()
    elif whole is False:
        mark = written
    elif whole and not ungrouped:
        mark = _OTHER[written]
    else:
        raise InputError(
            place,
            _('in "{text}", "{mark}" may mark thousands or decimals.', text=text, mark=written),
            _(
                "Correct the cell, or give the decimal mark: {one} or {other}.",
                one=setting("decimal", ","),
                other=setting("decimal", "."),
            ),
        )
    if mark != written:
        notes.append(
            _('In figures like "{example}", "{mark}" marks thousands.', example=text, mark=written)
        )
    return mark


def to_cell(text: str, place: Place, mark: Mark, dash_is_zero: bool = False) -> Cell:
    if dash_is_zero and text in DASHES:
        return Cell(text, place, 0.0)
    number = parse_number(text, mark)
    return Cell(text, place, *number) if number else Cell(text, place)


def _proof(text: str) -> Mark | None:
    if isinstance(text, Native) or not ("." in text or "," in text):
        return None
    fitting = [mark for mark in _OTHER if parse_number(text, mark)]
    return fitting[0] if len(fitting) == 1 else None


def _is_doubtful(text: str) -> bool:
    readings = [parse_number(text, mark) for mark in _OTHER] if not text.isdigit() else []
    return all(readings) and len(set(readings)) > 1
