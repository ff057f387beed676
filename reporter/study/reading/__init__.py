"""Tables as offices hand them over.

A table goes through four stages, each a package that knows only those before it:

    grid        a file -> a `Sheet` of text for each of its pages
    layout      a sheet -> `Run`s: figures by age, with the titles, keys and heads around them
    selection   runs -> `Series`, with a sex, a measure and named dimensions -> those asked for
    tidying     the chosen series -> `ByAge`: numbers in groups that follow one another, checked

All of them ask `cells` what a text means. `Parsed` keeps what does not depend on the area, so that
a series of areas parses its file once. A kind of table gives a `Shape` to a `Reader`, which runs
the rest. `causes` reads one table for each cause, and `records` a plain list with no ages.

What a stage infers or sets aside goes into the reader's notes (`wording`). What is ambiguous is
refused, with the option that settles it (`advice`).
"""

from reporter.study.reading.by_age import ByAge, Shape
from reporter.study.reading.cells.cell import Cell
from reporter.study.reading.reader import Reader
from reporter.study.reading.records import Records

__all__ = ["ByAge", "Cell", "Reader", "Records", "Shape"]
