"""The kinds of table that a study may bring."""

from reporter.study.tables.answers import (
    Answers,
    FathersAlive,
    MenNotWidowed,
    MothersAlive,
    ParentsAlive,
    Proportions,
    Singles,
    WomenNotWidowed,
)
from reporter.study.tables.base import Table
from reporter.study.tables.causes import DeathsByCause
from reporter.study.tables.children import Children
from reporter.study.tables.events import Births, InfantDeaths, LiveBirths, Marriages
from reporter.study.tables.mortality import DeathProbabilities, DeathRates, Ratios
from reporter.study.tables.omission import Omission
from reporter.study.tables.population import Deaths, Migration, Population
from reporter.study.tables.quoted import QuotedColumns, QuotedFigures
from reporter.study.tables.survivors import Survivors

__all__ = [
    "Answers",
    "Births",
    "Children",
    "DeathProbabilities",
    "DeathRates",
    "Deaths",
    "DeathsByCause",
    "FathersAlive",
    "InfantDeaths",
    "LiveBirths",
    "Marriages",
    "MenNotWidowed",
    "Migration",
    "MothersAlive",
    "Omission",
    "ParentsAlive",
    "Population",
    "Proportions",
    "QuotedColumns",
    "QuotedFigures",
    "Ratios",
    "Singles",
    "Survivors",
    "Table",
    "WomenNotWidowed",
]
