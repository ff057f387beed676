"""What the user must settle before a table can be read, as keys of its entry."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from reporter.demography.types import TWO_SEXES
from reporter.errors import InputError
from reporter.starting.draft import Key, asked, choices, values_of
from reporter.study.decoding import DataFile
from reporter.study.reading.advice import offered
from reporter.study.reading.causes import is_cause_head
from reporter.study.reading.cells import words
from reporter.study.reading.selection.areas import likely_sexes
from reporter.study.reading.selection.dimensions import Dimensions
from reporter.study.reading.selection.series import HEAD, Series
from reporter.study.schema import ReadingOptions
from reporter.study.validation import as_toml

T = TypeVar("T")

# What to ask for, by the key that a refusal offers.
_REMEDIES = {
    "sex": asked("sex", "both", 'de quiénes son las cifras: "male", "female" o "both"'),
    "unit": asked("unit", 1, "1 si las cifras son personas; 1000 si son miles"),
    "decimal": asked("decimal", ".", 'el signo decimal: "," o "."'),
    "absent": asked(
        "absent",
        "zero",
        'Faltan filas, o la última edad no es un grupo abierto: "zero" si en las edades sin fila no'
        ' hay nadie; si no, añádalas y ponga "refuse".',
    ),
    "totals": asked(
        "totals",
        "ignore",
        'Un total no cuadra con sus partes: corrija el archivo y ponga "check", o ponga "ignore".',
    ),
}


@dataclass(frozen=True)
class Settled(Generic[T]):
    """What was read with the stand-ins of `keys`. `doubts` are the refusals that they got past."""

    value: T
    keys: list[Key]
    doubts: list[InputError]


def settled(keys: Sequence[Key], read: Callable[[ReadingOptions], T]) -> Settled[T]:
    """Read a file, asking for each key that a refusal offers. Raise one that offers none."""
    keys, doubts = list(keys), list[InputError]()
    while True:
        try:
            return Settled(read(trial_options(keys)), keys, doubts)
        except InputError as error:
            if offers(error, "where") and any(key.otherwise for key in keys):
                keys = [replace(x, value=x.otherwise or x.value, otherwise=None) for x in keys]
                continue
            new = [key for key in _questions(error) if key.path not in (x.path for x in keys)]
            if not new:
                raise
            keys.append(new[0])
            doubts.append(error)


def _questions(error: InputError) -> Iterator[Key]:
    """Of a download's place or variant, and of a lone M, the refusal's example is the stand-in."""
    for offer in offered(error.remedy):
        if offer.key in _REMEDIES:
            yield _REMEDIES[offer.key]
        elif offer.key in ("area", "variant") and isinstance(offer.value, str):
            yield asked(offer.key, offer.value, error.remedy.text("es"))
        elif offer.key == "columns" and isinstance(offer.value, dict):
            for label in (x for x in offer.value if words.meaning(x).sex == "m"):
                yield asked(("columns", label), "mujeres", f'«{label}» son "mujeres" u "hombres"')


def offers(error: InputError, key: str) -> bool:
    return any(offer.key == key for offer in offered(error.remedy))


def trial_options(keys: Sequence[Key]) -> ReadingOptions:
    return ReadingOptions.model_validate(trial_values(keys))


def trial_values(keys: Sequence[Key]) -> dict[str, object]:
    """A dimension with no stand-in is tried as the sum of its labels, which is the least sparse."""
    summed = [key.path[1] for key in keys if key.path[0] == "where" and key.value is None]
    values = values_of(keys)
    return values | ({"sum_over": [*values.get("sum_over", ()), *summed]} if summed else {})


def sex_codes(series: Sequence[Series]) -> Iterator[Key]:
    """Ask what each code in a column of sex stands for."""
    if any(one.sex in TWO_SEXES for one in series):
        return
    rows = ({x.dimension: x.text for x in one.area} for one in series)
    comment = '"hombres", "mujeres", "ambos sexos" o "ignorado"'
    for name, labels in Dimensions("", rows).labels.items():
        for code, sex in likely_sexes(labels).items() if words.is_sex_head(name) else ():
            yield asked(("codes", str(name), str(code)), sex, comment)


def dimensions_of(file: DataFile, series: Sequence[Series], of_people: bool) -> Dimensions:
    """Only a table `of_people` has its figures in the columns that name no measure."""
    read = [one for one in series if one.measure != words.DERIVED]
    own = [one for one in read if bool(one.measure) != of_people] or read
    # A column that names neither sex nor measure is no rival to those that do.
    own = [one for one in own if one.sex or one.measure] or own
    return Dimensions(file.name, ({x.dimension: x.text for x in one.area} for one in own))


def choice_of_labels(dimensions: Dimensions, names: Sequence[str], adding: bool) -> Iterator[Key]:
    """Only counts allow `adding`."""
    dated = False
    for name in names:
        labels = [label or "total" for label in dimensions.labels[name]]
        if name == HEAD and "" in dimensions.labels[name]:
            others = list(filter(None, dimensions.labels[name]))
            comment = f"Se leen las columnas generales. Hay, además: {choices(others)}."
            yield Key(("where", name), others[0], comment, offered=True)
            continue
        comment = f"Por «{name}» hay {choices(labels)}. Ponga lo que quiera estudiar"
        if adding:
            comment += (
                "; varios valores entre corchetes se suman. Para sumarlos todos, ponga en lugar de"
                f" la línea sum_over = {as_toml([name])}"
            )
            is_second = name != names[0] or any(map(is_cause_head, names))
            comment += ", o añádalo a esa lista si ya la hay" if is_second else ""
        is_first_year = dimensions.is_of_years(name) and not dated
        dated |= is_first_year
        parts = [label for label in labels if not words.is_whole(label)] or labels
        stand_in = None if adding and not is_first_year else str(parts[-1])
        key = asked(("where", str(name)), stand_in, f"{comment}.")
        yield key if stand_in else replace(key, otherwise=str(parts[-1]))
