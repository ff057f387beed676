from reporter.document.sections.childhood.shared.dated import Variant, describe_dated
from reporter.document.spanish import PATTERN
from reporter.document.view import Description, View
from reporter.methods.childhood.palloni_heligman import PalloniHeligman, PalloniOptions

_VARIANT = Variant(
    "método de Palloni y Heligman",
    "implied_e0",
    "$e_0$",
    "patrón",
    {family: name.removeprefix("de ").removeprefix("del ") for family, name in PATTERN.items()},
    ("palloni-heligman-1985", "naciones-unidas-1982"),
)


def describe(view: View[PalloniOptions, PalloniHeligman]) -> Description:
    return describe_dated(view, _VARIANT)
