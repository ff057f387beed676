"""`new`, `inspect`, `methods` and `standards`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from reporter.cli.console import Console
from reporter.cli.parameters import LangOption, argument, flag
from reporter.cli.printing import catalogue
from reporter.cli.printing.inspection import inspection
from reporter.cli.printing.proposal import what_was_found
from reporter.constants import shipped_constants
from reporter.demography.types import Sex
from reporter.errors import InputError, Place, suggest
from reporter.messages import _
from reporter.methods.registry import FAMILIES, METHODS
from reporter.publish.output import require_empty, write_new
from reporter.starting.examples import USUAL_EXAMPLE, example_files
from reporter.starting.proposal import propose
from reporter.study.files import STUDY_FILE, TABLE_LIMIT
from reporter.study.folder import DiskFolder
from reporter.study.inspection import ByYear, tidy_csv, understand_any, understand_by_year
from reporter.study.marks import MARK
from reporter.study.outside import is_outside
from reporter.study.outside.figures import Outside
from reporter.study.outside.packed import extract
from reporter.study.reading import ByAge, Reader
from reporter.study.schema import ReadingOptions
from reporter.study.source import Source
from reporter.study.validation import validate


def new(
    context: typer.Context,
    folder: Annotated[Path, argument(_("A folder that is new or empty."))],
    files: Annotated[
        list[Path] | None,
        argument(_("Your tables, for which the study is written; else an example is copied.")),
    ] = None,
    like: Annotated[str | None, flag(_("The example to copy, or the start of its name."))] = None,
    lang: LangOption = None,
) -> None:
    console = Console(context, lang)
    with console.explaining():
        if files and like is not None:
            cause = _("--like copies an example, and takes no files.")
            raise InputError(None, cause, _("Give the files or --like, and not both."))
        if files:
            require_empty(folder)
            proposal = propose(files)
            typer.echo("\n".join(what_was_found(proposal, console.language)), err=True)
            contents = proposal.contents()
            next_step = _(
                'Fill in each {mark} of the study, and then run: reporter build "{folder}"',
                mark=MARK,
                folder=folder,
            )
        else:
            contents = example_files(USUAL_EXAMPLE if like is None else like)
            next_step = _('Edit it, and then run: reporter build "{folder}"', folder=folder)
        write_new(folder, contents)
        console.print([folder / STUDY_FILE])
    console.tell(next_step)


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


def methods(
    context: typer.Context,
    name: Annotated[str | None, argument(_("A method to describe."))] = None,
    lang: LangOption = None,
) -> None:
    console = Console(context, lang)
    if name is None:
        console.print(catalogue.method_list(FAMILIES, console.language))
        return
    with console.explaining():
        if name not in METHODS:
            cause = _('there is no method "{name}".', name=name)
            raise InputError(None, cause, suggest(name, METHODS))
    console.print(catalogue.method_help(METHODS[name], shipped_constants(), console.language))


def standards(context: typer.Context, lang: LangOption = None) -> None:
    console = Console(context, lang)
    console.print(catalogue.standard_list(shipped_constants(), console.language))
