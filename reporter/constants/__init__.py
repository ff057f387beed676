"""The published constants under `standards/`: coefficients, standard tables, bibliography."""

from reporter.constants.catalogue import Constants, shipped_constants
from reporter.constants.sheet import Sheet
from reporter.constants.works import Work

__all__ = ["Constants", "Sheet", "Work", "shipped_constants"]
