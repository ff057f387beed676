"""`inspect`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from reporter.cli.console import Console
from reporter.cli.parameters import LangOption, argument, flag
from reporter.cli.printing.inspection import inspection
from reporter.demography.types import Sex
from reporter.errors import InputError, Place
from reporter.messages import _
from reporter.study.files import TABLE_LIMIT
from reporter.study.folder import DiskFolder
from reporter.study.inspection import ByYear, tidy_csv, understand_any, understand_by_year
from reporter.study.outside import is_outside
from reporter.study.outside.figures import Outside
from reporter.study.outside.packed import extract
from reporter.study.reading import ByAge, Reader
from reporter.study.schema import ReadingOptions
from reporter.study.source import Source
from reporter.study.validation import validate


def inspect(
    context: typer.Context,
    file: Annotated[Path, argument(_("A table: CSV, text, xlsx, xls or ods."))],
    csv: Annotated[bool, flag(_("Print it as a tidy CSV."), "--csv")] = False,
    sheet: Annotated[str | None, flag(_("The sheet to read."))] = None,
    cells: Annotated[
        str | None, flag(_("The block of cells to read, like A5:F30."), "--range")
    ] = None,
    where: Annotated[
        list[str] | None, flag(_("Keep the rows with a label, like anio=2019; may be repeated."))
    ] = None,
    sum_over: Annotated[
        list[str] | None, flag(_("A column whose labels are added up; may be repeated."))
    ] = None,
    codes: Annotated[
        list[str] | None,
        flag(_("What the codes of a column mean, like Sexo:1=hombres,2=mujeres; may be repeated.")),
    ] = None,
    area: Annotated[list[str] | None, flag(_("The area to read; several are added up."))] = None,
    columns: Annotated[
        list[str] | None, flag(_("What a label means, like M=mujeres; may be repeated."))
    ] = None,
    encoding: Annotated[str | None, flag(_("The encoding of a text file."))] = None,
    decimal: Annotated[Literal[".", ","] | None, flag(_("The decimal mark."))] = None,
    unit: Annotated[float | None, flag(_("1000 if the figures are thousands."))] = None,
    totals: Annotated[Literal["check", "ignore"], flag(_("What to do with totals."))] = "check",
    unknown_ages: Annotated[
        Literal["omit", "prorate"], flag(_("What to do with unknown ages."))
    ] = "omit",
    absent: Annotated[
        Literal["refuse", "zero"], flag(_("What to do with ages that have no row."))
    ] = "refuse",
    variant: Annotated[str | None, flag(_("The variant of a projection."))] = None,
    sex: Annotated[Sex | None, flag(_("The sex of a life table that names none."))] = None,
    lang: LangOption = None,
) -> None:
    console = Console(context, lang)
    pairs = [column.rpartition("=")[::2] for column in columns or ()]
    given: dict[str, object] = {
        "sheet": sheet,
        "range": cells,
        "sum_over": sum_over or [],
        "absent": absent,
        "variant": variant,
        "sex": sex,
        "area": area or [],
        "columns": dict(pairs) if all(old for old, _new in pairs) else columns,
        "encoding": encoding,
        "decimal": decimal,
        "unit": unit,
        "totals": totals,
        "unknown_ages": unknown_ages,
    }
    with console.explaining():
        given |= {"where": _where(where or []), "codes": _codes(codes or [])}
        options = validate(ReadingOptions, given, Source("reporter inspect", ""))
        real = file.resolve() if file.is_symlink() else file
        folder, place = DiskFolder(real.parent), Place(str(file))
        with folder.open(real.name, place) as source:
            cut = extract(source, [*options.area] or [None])
        content = cut or folder.read(real.name, TABLE_LIMIT, place)
        table: ByAge | ByYear | Outside
        try:
            table = understand_any(reader := Reader(content, options))
        except InputError:
            # No one year was chosen, so it may be a table for a trend.
            reader = Reader(content, options)
            if options.area or is_outside(reader) or not (years := understand_by_year(reader)):
                raise
            table = years
    if csv:
        console.warn(reader.notes)
        typer.echo(tidy_csv(table).encode(), nl=False)
    else:
        console.print(inspection(table, reader, console.language))


def _where(flags: list[str]) -> dict[str, list[str]]:
    where: dict[str, list[str]] = {}
    for text in flags:
        name, label = _parted(text, "=", "--where anio=2019")
        where.setdefault(name, []).append(label)
    return where


def _codes(flags: list[str]) -> dict[str, dict[str, str]]:
    codes: dict[str, dict[str, str]] = {}
    example = "--codes Sexo:1=hombres,2=mujeres"
    for text in flags:
        name, pairs = _parted(text, ":", example)
        codes.setdefault(name, {}).update(_parted(x, "=", example) for x in pairs.split(","))
    return codes


def _parted(text: str, sign: str, example: str) -> tuple[str, str]:
    before, found, after = text.partition(sign)
    if not found:
        cause = _('"{text}" has no "{sign}".', text=text, sign=sign)
        raise InputError(None, cause, _("Write it like {example}.", example=example))
    return before.strip(), after.strip()
