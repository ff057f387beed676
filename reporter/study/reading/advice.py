"""The options to offer where a table has several areas. Each includes what is already given."""

from collections.abc import Mapping

from reporter.errors import InputError, Place
from reporter.messages import Message, _
from reporter.study.reading.dimensions import Dimensions
from reporter.study.reading.layout import Label
from reporter.study.reading.series import Area, labels_of
from reporter.study.reading.wording import Setting, setting
from reporter.study.reading.words import is_sex_head, meaning, sex_and_year
from reporter.study.schema import ReadingOptions


def how_to_choose(areas: Mapping[Area, str], options: ReadingOptions, adding: bool) -> Message:
    """`areas` has the name of each. Only counts allow `adding`."""
    table = Dimensions("", map(labels_of, areas))
    labels = table.labels
    for name, found in labels.items():
        codes = sorted(x for x in found if x and not meaning(x).sex and meaning(x).rest)
        if is_sex_head(name) and codes and len(found) > 1 and all(len(x) < 20 for x in codes):
            return _how_to_decode(name, codes, found, options)
        if remedy := _how_to_name_sexes(found, options):
            return remedy
    # Of a name and its code, or of a district and its province, one is enough.
    varying = [name for name in labels if len(labels[name]) > 1]
    for name in sorted(varying, key=lambda x: labels[x][0].isdigit())[::-1]:
        if any(table.follows(name, other) for other in varying if other != name):
            varying.remove(name)
    first = {name: labels[name][0] or "total" for name in varying}
    where = _where(first, options)
    one, other, *_rest = (name or "total" for name in areas.values())
    if not adding:
        return _("Choose one with {where} or {area}.", where=where, area=setting("area", one))
    return _(
        "Choose one with {where} or {area}; add several with {areas}, or all with {sum_over}."
        " If they are not areas, say what they are with columns.",
        where=where,
        area=setting("area", one),
        areas=setting("area", [one, other]),
        sum_over=setting("sum_over", [*options.sum_over, *first]),
    )


def may_count_twice(file: str, total: Label, options: ReadingOptions) -> InputError:
    return InputError(
        Place(file),
        _(
            'under "{name}", "{label}" equals the sum of the others, so adding them all may count'
            " everybody twice.",
            name=total.dimension,
            label=total.text,
        ),
        _(
            "If it is their total, choose it with {where}. If not, list there the labels to add.",
            where=_where({total.dimension: total.text}, options),
        ),
    )


def _where(labels: Mapping[str, str], options: ReadingOptions) -> Setting:
    given = {name: x[0] if len(x) == 1 else x for name, x in options.where.items()}
    return setting("where", {**given, **labels})


def _how_to_name_sexes(labels: list[str], options: ReadingOptions) -> Message | None:
    """Offer words for heads like `M_2019` and `F_2019`."""
    found = {label: parts for label in labels if (parts := sex_and_year(label))}
    letters = {letter for letter, _year in found.values()}
    if len(letters) != 2 or letters == {"h", "v"} or isinstance(options.columns, list):
        return None
    female = "f" if "f" in letters else "m"
    names = {x: f"{'mujeres' if y == female else 'hombres'} {z}" for x, (y, z) in found.items()}
    key = setting("columns", {**(options.columns or {}), **names})
    return _("If the letters stand for the sexes, write {key}.", key=key)


def _how_to_decode(
    name: str, codes: list[str], found: list[str], options: ReadingOptions
) -> Message:
    known = {meaning(label).sex for label in found}
    lacking = [x for sex, x in (("male", "hombres"), ("female", "mujeres")) if sex not in known]
    usual = sorted(codes, key=lambda code: code.lstrip("0") not in ("1", "2"))
    lacking = lacking[1:] if "m" in known else lacking
    words = {code: "ambos sexos" for code in usual if code.strip("_").upper() == "T"}
    others = [code for code in usual if code not in words]
    words |= zip(others, [*lacking, *["ignorado"] * len(codes)], strict=False)
    given = options.codes | {name: options.codes.get(name, {}) | words}
    return _(
        "Look up in the source what each code of sex means, and say it like this: {key}.",
        key=setting("codes", given),
    )
