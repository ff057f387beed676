"""A cuadro of one sex's quantities, by age group."""

from collections.abc import Sequence
from typing import Any

from markupsafe import Markup

from reporter.demography.types import Sex
from reporter.document.cuadro import Column, Cuadro
from reporter.document.exhibits.parts import age_stub
from reporter.document.spanish import SEX
from reporter.document.symbols import rich
from reporter.document.view import View

# A head, a quantity and its decimals.
Item = tuple[str, str, int]


def by_age(
    view: View[Any, Any], sex: Sex, subject: str, items: Sequence[Item], source: Markup
) -> Cuadro:
    ages = list(view.series(items[0][1], sex))
    columns = [
        Column(rich(head), view.cells(quantity, sex, ages, decimals))
        for head, quantity, decimals in items
        if view.series(quantity, sex)
    ]
    return Cuadro(
        subject=f"{subject} de {SEX[sex].people}, por edad",
        columns=[age_stub(ages), *columns],
        source=source,
    )
