"""Tables as offices hand them over.

    bytes -> sheets (text, workbook) -> runs (down, across) -> series
          -> the areas chosen (dimensions, areas, sums) -> columns -> ByAge (tidy)

What a step infers or sets aside goes into the reader's notes; what is ambiguous is refused.
"""

from reporter.study.reading.by_age import ByAge, Shape
from reporter.study.reading.cells.cell import Cell
from reporter.study.reading.reader import Reader
from reporter.study.reading.records import Records

__all__ = ["ByAge", "Cell", "Reader", "Records", "Shape"]
