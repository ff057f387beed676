"""United Nations, World Population Prospects: indicators, and abridged life tables."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import PurePath

from reporter.demography.types import Sex
from reporter.errors import InputError, Place
from reporter.messages import _
from reporter.study.outside.downloads.rows import (
    SEX_OF,
    Download,
    Measure,
    Row,
    functions,
    sex_of_file,
    single,
)
from reporter.study.outside.figures import Edition, Given
from reporter.study.outside.headings import heading
from reporter.study.outside.packed import PLACE_COLUMNS
from reporter.study.outside.places import Location
from reporter.study.reading.advice import setting
from reporter.study.reading.cells.words import same_label
from reporter.study.reading.wording import quoted

_USUAL_VARIANT, _ESTIMATES = "Medium", "Estimates"
# The last year that each revision estimates. Its files of text do not say.
_LAST_ESTIMATE = {"2022": 2021, "2024": 2023}
_RENAMED = {
    "Region, subregion, country or area *": "Location",
    "Location code": "LocID",
    "ISO3 Alpha-code": "ISO3_code",
    "ISO2 Alpha-code": "ISO2_code",
    "Year": "Time",
    "Age (x)": "AgeGrpStart",
}


# A sex follows a short name, and stands before a long one.
_BY_HEAD = {
    r"LEx|Life Expectancy at Birth.*": Measure("ex", 0),
    r"LE15|Life Expectancy at Age 15\b.*": Measure("ex", 15),
    r"LE65|Life Expectancy at Age 65\b.*": Measure("ex", 65),
    r"LE80|Life Expectancy at Age 80\b.*": Measure("ex", 80),
    r"IMR|Infant Mortality Rate.*": Measure("xq0", 1, 1000),
    r"Q5|Under-Five Mortality.*": Measure("xq0", 5, 1000),
    r"Q0040|Mortality before Age 40\b.*": Measure("xq0", 40, 1000),
    r"Q0060|Mortality before Age 60\b.*": Measure("xq0", 60, 1000),
    r"Q1560|Mortality between Age 15 and 60\b.*": Measure("q_15_60", 15, 1000),
}


def header(row: Sequence[str]) -> list[str] | None:
    """A workbook's columns take the names that they have in the files of text."""
    names = [_RENAMED.get(name, name) for name in row]
    return names if {*names} >= {"Location", "LocID", "Variant", "Time"} else None


def has_mortality(names: list[str]) -> bool:
    return any(_indicator_columns(names)) or any(map(heading, names))


def read(own: Download) -> tuple[list[Given], Edition]:
    def location(row: Row) -> Location:
        return Location(*(row.texts.get(name, "") for name in PLACE_COLUMNS))

    names = list(own.rows[0].texts)
    if not has_mortality(names):
        raise InputError(
            Place(own.file),
            _("the table has no figure to compare with."),
            _("Download the demographic indicators, or the life tables."),
        )
    own = replace(own, rows=[row for row in own.rows if row.texts["Time"]])  # Not the separators.
    place, rows = own.of_one_place(location)
    variant = _variant(own, list(dict.fromkeys(row.texts["Variant"] for row in rows)))
    estimated = [x.years("Time").last for x in rows if x.texts["Variant"] == _ESTIMATES]
    taken = {variant, _ESTIMATES} if variant == _USUAL_VARIANT else {variant}
    rows = [row for row in rows if row.texts["Variant"] in taken]
    if "AgeGrpStart" in rows[0].texts:
        sex = None if "Sex" in rows[0].texts else sex_of_file(own)
        given = [x for y in rows for x in functions(y, "AgeGrpStart", sex or _sex_of(y), own)]
    else:
        columns = list(_indicator_columns(names))
        given = [
            single(row, name, row.years("Time"), sex, indicator, own)
            for row in rows
            for name, sex, indicator in columns
        ]
    named = re.search(r"(?:Prospects |WPP)(\d{4})", f"{own.titles} {PurePath(own.file).name}")
    revision = named[1] if named else ""
    return given, Edition(
        "Naciones Unidas",
        "de las Naciones Unidas",
        f"World Population Prospects {revision}".strip(),
        place.name,
        place.iso2,
        place.iso3,
        variant,
        _LAST_ESTIMATE.get(revision, max(estimated, default=None)),
    )


def _variant(own: Download, written: list[str]) -> str:
    known = list(dict.fromkeys(_USUAL_VARIANT if x == _ESTIMATES else x for x in written))
    asked = own.options.variant or (known[0] if len(known) == 1 else _USUAL_VARIANT)
    for variant in (x for x in known if same_label(x, asked)):
        if len(known) > 1 and not own.options.variant:
            own.notes.append(_("Of the variants in the file, the medium one was read."))
        return variant
    raise InputError(
        Place(own.file),
        _('the file has no variant "{name}".', name=asked),
        _(
            "Choose one, like {key}. There are {names}.",
            key=setting("variant", known[0]),
            names=quoted(known, 20),
        ),
    )


def _indicator_columns(names: list[str]) -> Iterator[tuple[str, Sex, Measure]]:
    for name in names:
        for pattern, indicator in _BY_HEAD.items():
            if found := re.fullmatch(f"(?:(Male|Female) )?(?:{pattern})(Male|Female)?", name):
                yield name, SEX_OF[(found[1] or found[2] or "").lower()], indicator


def _sex_of(row: Row) -> Sex:
    if (sex := SEX_OF.get((text := row.texts["Sex"]).lower())) is None:
        cause = _('"{text}" is not a sex.', text=text)
        raise InputError(row.place, cause, _("Download it again, or remove the row."))
    return sex
