"""The methods and standards, described from the code."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, get_args, get_origin

from pydantic.fields import FieldInfo

from reporter.cli.printing.columns import aligned, wrapped
from reporter.constants import Constants, united_nations
from reporter.demography.types import SEXES
from reporter.demography.un_patterns import PATTERNS
from reporter.engine.inputs import names_inputs
from reporter.engine.method import Family, Method, Options
from reporter.errors import SEX_NAMES
from reporter.messages import Language, Message, _
from reporter.study.options import SHORTHAND, Model
from reporter.study.validation import as_toml


def method_list(families: Sequence[Family], language: Language) -> Iterator[str]:
    lines = aligned([[x.name, x.summary.text(language)] for f in families for x in f.methods])
    for index, family in enumerate(families):
        yield from [""] * bool(index)
        yield f"{family.name}: {family.title.text(language)}"
        yield from (f"  {next(lines)}" for _method in family.methods)


def method_help(
    method: Method[Any, Any], constants: Constants, language: Language
) -> Iterator[str]:
    yield f"{method.name}: {method.summary.text(language)}"
    yield ""
    yield _("Options. Brackets say what is taken when there is no default.").text(language)
    yield from _options(method.options, _inputs_first(method.options), "", language)
    fields = method.options.model_fields.values()
    if any(step for field in fields for _table, step in _tables_in(field.annotation, language)):
        yield ""
        nesting = _("NAME is a name of your choice, and [] marks a list of tables, each in braces.")
        yield nesting.text(language)
    if method.cites:
        yield ""
        yield _("Sources").text(language)
        for key in method.cites:
            yield from wrapped(str(constants.bibliography[key]), "  ")


def _inputs_first(options: type[Options]) -> list[str]:
    """After the required options come the method's own inputs, and then those that it inherits."""

    def rank(name: str) -> int:
        field = options.model_fields[name]
        if field.is_required():
            return 0
        if not any(map(names_inputs, (field.annotation, *field.metadata))):
            return 3
        return 2 if any(name in getattr(x, "model_fields", ()) for x in options.__bases__) else 1

    return sorted(options.own_fields(), key=rank)


def _options(
    model: type[Model], names: Iterable[str], path: str, language: Language, indent: str = "  "
) -> Iterator[str]:
    """Describe some keys of a table, each followed by those of any table inside it."""
    for name in names:
        field = model.model_fields[name]
        key = path + (field.alias or name)
        told = "; ".join(fact.text(language) for fact in _facts(field))
        yield from wrapped(f"{key}: {told}" if told else key, indent)
        if field.description:
            yield from wrapped(Message(field.description).text(language), f"{indent}    ")
        for inner, step in _tables_in(field.annotation, language):
            yield from _options(inner, inner.model_fields, f"{key}{step}.", language, f"{indent}  ")


def _facts(field: FieldInfo) -> Iterator[Message]:
    if field.is_required():
        yield _("required")
    elif (default := field.get_default(call_default_factory=True)) not in (None, "", [], {}):
        yield _("default {value}", value=as_toml(default))
    choices = _choices(field.annotation)
    if any(isinstance(x, str) for x in choices):
        yield _("one of {choices}", choices=", ".join(map(as_toml, choices)))
    if hasattr(field.annotation, "sexes"):
        yield _("may be given by sex")


def _tables_in(annotation: Any, language: Language) -> Iterator[tuple[type[Model], str]]:
    """Yield each table that a type holds, with the step from its key to the table's keys."""
    if isinstance(annotation, type) and issubclass(annotation, Model):
        if every := annotation.model_fields.get("every"):
            yield from _tables_in(every.annotation, language)
        elif all(field.alias != SHORTHAND for field in annotation.model_fields.values()):
            yield annotation, ""
        return
    steps: dict[object, str] = {dict: f".{_('NAME').text(language)}", list: "[]"}
    for part in get_args(annotation):
        for model, step in _tables_in(part, language):
            yield model, steps.get(get_origin(annotation), "") + step


def _choices(annotation: Any) -> list[str | bool]:
    """Return the words that an option accepts, however its type wraps them."""
    if annotation is bool:
        return [True, False]
    if isinstance(annotation, type) and issubclass(annotation, Model):
        every = annotation.model_fields.get("every")
        return _choices(every.annotation) if every else []
    parts = getattr(annotation, "__args__", ())
    return [
        word for part in parts for word in ([part] if isinstance(part, str) else _choices(part))
    ]


def standard_list(constants: Constants, language: Language) -> Iterator[str]:
    def sources(keys: Sequence[str]) -> Iterator[str]:
        for key in keys:
            yield from wrapped(str(constants.bibliography[key]), "      ")

    yield _("Standard life tables").text(language)
    for name in constants.standard_names:
        sheet = constants.standard(name)
        reach = [
            _("{sex} to age {age}", sex=SEX_NAMES[sex], age=rows[-1]["age"]).text(language)
            for sex in SEXES
            if (rows := sheet.where(sex=sex).rows)
        ]
        if sheet.where(age="2").rows:
            reach.append(_("single years under 5").text(language))
        yield f"  {name}: {sheet.title} ({', '.join(reach)})"
        yield from sources(sheet.cites)
    yield ""
    yield _("Coale-Demeny model tables, to age 80").text(language)
    naming = _(
        "FAMILY-LEVEL or FAMILY-SEX-LEVEL, like west-15 or south-female-12.5. The families are"
        " west, north, east and south, and the levels run from 1 to 25."
    )
    yield from wrapped(naming.text(language), "  ")
    yield ""
    yield _("Model tables of the United Nations, to age 85").text(language)
    naming = _(
        "un-PATTERN-E0 or un-PATTERN-SEX-E0, like un-latin-american-60 or un-chilean-female-62.5."
        " The patterns are {patterns}, and e0 runs from 35 to 75.",
        patterns=list(PATTERNS),
    )
    yield from wrapped(naming.text(language), "  ")
    yield from sources(constants.coefficients(united_nations.PATTERNS).cites)
    yield ""
    yield _("Tables of the United Nations by country, to age 100").text(language)
    naming = _(
        "wpp-CODE-YEAR, like wpp-per-2010. The codes are {codes}, and the years, {years}.",
        codes=[code.lower() for code in united_nations.countries(constants)],
        years=[str(year) for year in united_nations.years(constants)],
    )
    yield from wrapped(naming.text(language), "  ")
    yield from sources(constants.coefficients(united_nations.RATES).cites)
    yield ""
    yield _("Coefficients").text(language)
    for name in constants.coefficient_names:
        sheet = constants.coefficients(name)
        yield f"  {name}: {sheet.title}"
        yield from sources(sheet.cites)
