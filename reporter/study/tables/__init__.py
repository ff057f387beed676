"""The kinds of table that a study may bring. Each reads itself from a grid."""

from reporter.study.tables.base import Table
from reporter.study.tables.children import Children
from reporter.study.tables.population import Population
from reporter.study.tables.quoted import QuotedColumns, QuotedFigures
from reporter.study.tables.survivors import Survivors

__all__ = ["Children", "Population", "QuotedColumns", "QuotedFigures", "Survivors", "Table"]
