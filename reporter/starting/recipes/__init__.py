"""The estimates that some tables allow. One life table is made, from the register if it can be."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from reporter.starting.draft import Block, given, offered
from reporter.starting.holdings import Holding
from reporter.starting.recipes import censuses, further, register, relatives
from reporter.starting.recipes.estimates import Estimates
from reporter.starting.trial import Trial
from reporter.study import tables

LIFE_TABLE = "estimate.tabla"


def estimates_for(holdings: Mapping[str, Holding], trial: Trial) -> list[Block]:
    study = Estimates(holdings, trial)
    for recipe in (
        censuses.age_quality,
        _childhood,
        _infants,
        register.from_register,
        censuses.two_censuses,
        relatives.orphanhood,
        relatives.widowhood,
        relatives.from_relatives,
        _from_survivors,
        _comparison,
        further.decomposition,
        further.trend,
    ):
        recipe(study)
    return list(study.blocks.values())


def compared_in(estimates: Sequence[Block]) -> list[str]:
    keys = (key for block in estimates for key in block.keys if key.path == ("quoted",))
    return [name for key in keys for name in key.among]


def _childhood(study: Estimates) -> None:
    if children := study.one("children", tables.Children):
        comment = "La mortalidad en la niñez, según los hijos sobrevivientes."
        family = offered("family", "south", 'otra familia de tablas modelo; si no, "west"')
        if not study.add("ninez", "trussell", comment, *children, family):
            study.add("ninez", "child-mortality", comment, *children, family)


def _infants(study: Estimates) -> None:
    if deaths := study.one("deaths", tables.InfantDeaths):
        comment = "La edad media al morir de los menores de un año."
        study.add("separacion", "infant-separation", comment, *deaths)


def _from_survivors(study: Estimates) -> None:
    # Beside raw data, a life table is somebody else's.
    if not study.blocks and (survival := study.one("survival", tables.Survivors)):
        study.add("tabla", "life-table", "La tabla de mortalidad.", *survival)


def _comparison(study: Estimates) -> None:
    own = [key.value for block in study.blocks.values() for key in block.keys]
    others = [
        x for x in (*study.of(tables.QuotedFigures), *study.of(tables.Survivors)) if x not in own
    ]
    if study.has("tabla") and others:
        keys = [
            given("method", "projection-comparison"),
            given("life_table", "tabla"),
            replace(given("quoted", others if len(others) > 1 else others[0]), among=others),
        ]
        # It is not tried: whether a source covers the period depends on dates yet to be given.
        study.blocks["cotejo"] = Block("estimate.cotejo", "Frente a otras estimaciones.", keys)
