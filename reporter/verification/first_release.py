"""Check the pages of an archive of format 1, which recorded nothing about them.

All that is here describes how release 0.1.0 printed, and must not follow later changes.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from reporter.archive.opening import Opened, reading
from reporter.archive.pages import PageText
from reporter.archive.printed import shows, unspaced
from reporter.errors import SEX_NAMES
from reporter.messages import Message, _
from reporter.numerals import spanish_number
from reporter.verification.results import Figures
from reporter.verification.verdict import Verdict

Table = Mapping[tuple[str, str], float]

_COLUMNS = {"nMx": 5, "nqx": 5, "lx": None, "ndx": None, "nLx": None, "Tx": None, "ex": 2}
_RATIOS = {"Sx": "birth_survival_ratio", "survival_ratio_10": "birth_survival_ratio_10"}
_HEADLINES = (
    ("al nacer (años)", "ex", "0", 2, 1),
    ("a los 15 años (años)", "ex", "15", 2, 1),
    ("a los 60 años (años)", "ex", "60", 2, 1),
    ("en el primer año (por mil)", "xq0", "1", 1, 1000),
    ("antes de los 5 años (por mil)", "xq0", "5", 1, 1000),
    ("entre los 15 y los 60 años (por mil)", "q_15_60", "", 1, 1000),
)
_PEOPLE = {"male": "loshombres", "female": "lasmujeres", "both": "ambossexos"}
_DECIMAL = re.compile(r"\d+(?: \d{3})*,\d+")


def check_pages(
    opened: Opened, pages: Sequence[PageText], archived: Figures, verdict: Verdict
) -> None:
    tables: dict[str, dict[str, dict[tuple[str, str], float]]] = defaultdict(dict)
    for (name, variant, sex, quantity, age), value in archived.items():
        if not variant and sex in _PEOPLE and (name, "", sex, "Tx", "0") in archived:
            tables[name].setdefault(sex, {})[quantity, age] = value
    faults = [
        *_sequence_faults(opened, pages),
        *_summary_faults(opened, pages, archived, tables),
        *_table_faults(pages, tables),
    ]
    for fault in faults:
        verdict.alter(fault)
    if not verdict.altered:
        verdict.same.append(
            _("No page is missing; the resumen and life tables print the archived results.")
        )
    verdict.unchecked.append(
        _("Release 0.1.0 kept no record of its pages, so the rest of their text was not compared.")
    )


def _setting(opened: Opened, *keys: str) -> str | None:
    """Return a text of the study file, which has any shape at all if it was altered."""
    value: object = opened.manifest.study
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value if isinstance(value, str) else None


def _in_order_drawn(page: PageText) -> str:
    """Cells follow one another as they are drawn, even if a stylesheet shifts their baselines."""
    return "".join(
        letter for _index, letter in sorted(zip(page.indices, page.letters, strict=True))
    )


def _sequence_faults(opened: Opened, pages: Sequence[PageText]) -> Iterator[Message]:
    stylesheet = _setting(opened, "report", "stylesheet")
    own_margins = any(b"@page" in x for x in opened.files("input").values() if stylesheet)
    for number, page in enumerate(() if own_margins else pages[1:], start=2):
        if page.text.rpartition("\n")[2] != str(number):
            yield _("Pages were added or removed: page {page} lacks its number.", page=number)
            return
    listed = (re.findall(r"\. \. \. ?(\d{1,5})$", page.text, re.MULTILINE) for page in pages[1:9])
    last = max((int(number) for found in listed for number in found), default=0)
    made = _tagged_pages(opened)
    if made not in (None, len(pages)) or last > len(pages):
        yield _(
            "It has {count} pages, and it was made with {made}.",
            count=len(pages),
            made=made or last,
        )


def _tagged_pages(opened: Opened) -> int | None:
    with reading(opened.name):
        tree: Any = opened.reader.root_object
        for key in ("/StructTreeRoot", "/ParentTree", "/Nums"):
            if not isinstance(tree, dict) or key not in tree:
                return None
            tree = tree[key]
        return sum(isinstance(item.get_object(), list) for item in tree) or None


def _summary_faults(
    opened: Opened,
    pages: Sequence[PageText],
    archived: Figures,
    tables: Mapping[str, Mapping[str, Table]],
) -> Iterator[Message]:
    index = (n for n, x in enumerate(pages) if n > 1 and re.search(r"(?im)^índice$", x.text))
    summary = pages[1 : next(index, 2)]
    drawn = "".join(map(_in_order_drawn, summary)).casefold()
    is_generated = not _setting(opened, "text", "summary", "instead")
    named = _setting(opened, "report", "headline")
    lacking = [
        [text for text, piece in _headline_pieces(own, is_generated) if piece not in drawn]
        for name, own in tables.items()
        if named == name or named not in tables
    ]
    if fewest := min(lacking, key=len, default=None):
        yield _("The resumen does not show {figures}.", figures="; ".join(dict.fromkeys(fewest)))
        return
    written = b" ".join([*opened.files("study").values(), *opened.files("input").values()])
    for page in summary:
        for numeral in map(unspaced, _DECIMAL.findall(page.text)):
            is_written = (
                numeral.encode() in written or numeral.replace(",", ".").encode() in written
            )
            if not is_written and not any(shows(numeral, x) for x in archived.values()):
                yield _("The resumen shows {figure}, which results.csv lacks.", figure=numeral)


def _headline_pieces(tables: Mapping[str, Table], sentences: bool) -> Iterator[tuple[str, str]]:
    """Yield some figures, and the unspaced text in which the resumen has them."""
    sexes = [sex for sex in _PEOPLE if sex in tables]
    for label, quantity, age, decimals, scale in _HEADLINES:
        values = (tables[sex].get((quantity, age)) for sex in sexes)
        cells = [spanish_number(scale * x, decimals) for x in values if x is not None]
        if (quantity, age) in tables[sexes[0]]:
            yield " / ".join(cells), unspaced(label + "".join(cells))
    if sentences:
        for sex in sexes:
            e0 = spanish_number(tables[sex].get(("ex", "0"), 0), 2)
            years = "" if sex == "both" and len(sexes) == 3 else "años"
            yield e0, f"{e0}{years}para{_PEOPLE[sex]}"
        dead = spanish_number(1000 * tables[sexes[-1]].get(("xq0", "5"), 0))
        yield dead, f",{unspaced(dead)}morían"


def _table_faults(
    pages: Sequence[PageText], tables: Mapping[str, Mapping[str, Table]]
) -> Iterator[Message]:
    drawn = re.sub(r"[a-z]/", "", "".join(map(_in_order_drawn, pages)))  # Less the marks of notes.
    for name, own in tables.items():
        for sex, table in own.items():
            rows = {age: _row(table, age) for quantity, age in table if quantity == "Tx"}
            ages = [age for age, (cells, _ratios) in rows.items() if cells not in drawn]
            births = "Nacimientos" + _cells([table.get((x, "")) for x in _RATIOS.values()], 5)
            # A table in a brief chapter has no survival ratios.
            ratios = {age: "".join(row) in drawn for age, row in rows.items() if row[1]}
            if not ages and any(ratios.values()):
                ages = [age for age, shown in ratios.items() if not shown]
                ages += ["0"] * (births not in drawn and not ages)
            if ages:
                yield _(
                    'The life table of "{name}", {sex}, does not show its figures at age {ages}.',
                    name=name,
                    sex=SEX_NAMES[sex],
                    ages=ages,
                )


def _row(table: Table, age: str) -> tuple[str, str]:
    radix = table.get(("lx", "0"), 1)
    counts = 0 if radix >= 10_000 else 6 - len(str(round(radix)))
    cells = (_cells([table.get((x, age))], digits or counts) for x, digits in _COLUMNS.items())
    return "".join(cells), _cells([table.get((x, age)) for x in _RATIOS], 5)


def _cells(values: Sequence[float | None], decimals: int) -> str:
    return "".join(unspaced(spanish_number(x, decimals)) for x in values if x is not None)
