"""The cuadros of the closing annex: sources and, for an archive on paper, options and checksums."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import PurePosixPath
from typing import Any

from markupsafe import Markup

from reporter.archive.manifest import Manifest
from reporter.archive.packing import pack
from reporter.document.cuadro import Column, Cuadro, Label
from reporter.document.spanish import capitalized
from reporter.document.symbols import rich
from reporter.document.view import Context, View
from reporter.study.options import BySex
from reporter.study.schema import ReadingOptions
from reporter.study.validation import as_toml

_WITHHELD = Markup("Archivo confidencial: no se adjunta.")
_WHOLE = Markup("Archivo completo, que no se adjunta; de él proceden las filas de esta área.")
_ROLES = {"study": "Estudio", "input": "Datos y textos", "constant": "Estándares y coeficientes"}
_READING = (*ReadingOptions.model_fields, "date", "years", "design_effect")


def _columns(heads: Iterable[str], rows: Sequence[Sequence[Label]]) -> list[Column]:
    return [Column(head, [row[i] for row in rows]) for i, head in enumerate(heads)]


def sources_cuadro(context: Context) -> Cuadro:
    """Tables of one source, as a set of life tables often is, share a row."""
    by_source: dict[str, list[str]] = {}
    for name, data in context.study.data.items():
        own, cited = context.data[name], "; ".join(map(context.citations.cite, data.cites))
        source = data.source or cited or own.publisher or "No indicada"
        phrase = (own if own.is_quoted else replace(own, number=None)).phrase.html.unescape()
        held = own.given_title if own.is_quoted and own.given_title else phrase
        by_source.setdefault(capitalized(source.rstrip(".")), []).append(held)
    rows = [
        [Label(capitalized("; ".join(dict.fromkeys(held)))), Label(source)]
        for source, held in by_source.items()
    ]
    return Cuadro(
        subject="datos empleados y sus fuentes",
        scope=context.study.report.place,
        columns=_columns(("Datos", "Fuente"), rows),
        source=Markup("archivo del estudio."),
    )


def checksums_cuadro(context: Context, manifest: Manifest) -> Cuadro:
    """results.csv is left out: its last digits, and so its checksum, depend on the processor."""
    panels: dict[int, str] = {}
    rows: list[list[Label]] = []
    for role, title in _ROLES.items():
        own = [
            [
                Label(PurePosixPath(x.path).name, None if x.attachment else _WITHHELD),
                Label(x.sha256),
            ]
            for x in manifest.files
            if x.role == role
        ]
        if role == "input":
            origins = {x.origin.file: x.origin for x in context.study.data.values() if x.origin}
            own += [[Label(x.file, _WHOLE), Label(x.sha256)] for x in origins.values()]
        if own:
            panels[len(rows)] = title
            rows += own
    return Cuadro(
        subject="archivos empleados y sus sumas de verificación",
        columns=_columns(("Archivo", "SHA-256"), rows),
        panels=panels,
        source=Markup("archivo <i>manifest.json</i>, adjunto al PDF."),
    )


def exhibits(context: Context) -> Mapping[str, Cuadro]:
    cuadros = {"sources": sources_cuadro(context)} if context.study.data else {}
    if context.study.report.print_options:
        cuadros["options"] = _options_cuadro(context)
        cuadros["checksums"] = checksums_cuadro(context, pack(context.outcome).manifest)
    return cuadros


def _options_cuadro(context: Context) -> Cuadro:
    """List the value that each option took, written as a study file would have it."""
    panels: dict[int, str] = {}
    rows: list[tuple[Label, ...]] = []
    for name, data in context.study.data.items():
        panels[len(rows)] = f"{context.data[name].title} ({name})"
        written = ("file", *(key for key in _READING if key in data.model_fields_set))
        rows += [tuple(map(Label, ("", x, as_toml(getattr(data, x)), "estudio"))) for x in written]
    for view in context.views.values():
        own = _option_rows(view)
        if (model := view.other(view.options.like or "")) and view.letter and view.brief:
            known = [row[:3] for row in _option_rows(model)]
            changes = "; ".join(f"{x[1].text} = {x[2].text}" for x in own if x[:3] not in known)
            concept = Markup("{}: como {}, salvo").format(capitalized(view.mention), model.mention)
            rows.append((Label(concept), Label("like"), Label(changes), Label("estudio")))
            continue
        title = Markup("{}. {}").format(view.location.number, view.title)
        panels[len(rows)] = rich("{} ({})", title, view.estimate.method.name)
        rows += own
    heads = ("Concepto", "Opción", "Valor", "Origen")
    return Cuadro(
        subject="opciones empleadas en cada tabla y en cada estimación",
        columns=_columns(heads, rows),
        panels=panels,
        remark=Markup(
            "El origen es «estudio» si el valor lo fijó el analista, «programa» si es el"
            " predeterminado y «datos» si se dedujo de ellos. No figuran las opciones sin uso."
        ),
        source=Markup("archivo del estudio."),
    )


def _option_rows(view: View[Any, Any]) -> list[tuple[Label, ...]]:
    return list(filter(None, (_option_row(view, name) for name in view.options.own_fields())))


def _option_row(view: View[Any, Any], name: str) -> tuple[Label, ...] | None:
    value, settled = getattr(view.options, name), view.estimate.settled.get(name)
    written = name in view.options.model_fields_set
    if settled is not None and not written:
        value = settled
    elif isinstance(settled, dict) and isinstance(value, BySex) and value.every is None:
        value = settled | {sex: value.get(sex) for sex in value.sexes}
    text = as_toml(value)
    if value is None or name in view.estimate.unused or text in ("{  }", '""'):
        return None
    origin = "estudio" if written else "programa" if settled is None else "datos"
    # The brackets in a meaning tell of the default, and here the value is known.
    meaning = view.options.meaning(name).text("es").partition(" (")[0]
    return Label(meaning), Label(name), Label(text), Label(origin)
