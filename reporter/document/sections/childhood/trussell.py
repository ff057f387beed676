from reporter.document.sections.childhood.shared.dated import Variant, describe_dated
from reporter.document.spanish import FAMILY
from reporter.document.view import Description, View
from reporter.methods.childhood.trussell import Trussell, TrussellOptions

_VARIANT = Variant(
    "método de Trussell", "level", "Nivel", "familia", dict(FAMILY.items()), ("coale-demeny-1966",)
)


def describe(view: View[TrussellOptions, Trussell]) -> Description:
    return describe_dated(view, _VARIANT)
