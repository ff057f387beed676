"""What makes a PDF an archive: attached files, and the entries that WeasyPrint leaves out."""

import datetime
from pathlib import PurePosixPath
from typing import Any

from reporter.archive.manifest import MANIFEST, Role
from reporter.archive.packing import Archive

# PDF/A wants a date for each file, and the clock never enters a report.
_NO_DATE = datetime.date(1970, 1, 1)
_KINDS: dict[Role, tuple[str, str]] = {
    "study": ("Source", "Archivo del estudio"),
    "input": ("Source", "Insumo del estudio"),
    "constant": ("Source", "Estándar o coeficientes"),
    "results": ("Data", "Resultados sin redondear"),
}
_MEDIA_TYPES = {
    ".css": "text/css",
    ".csv": "text/csv",
    ".jpeg": "image/jpeg",
    ".jpg": "image/jpeg",
    ".json": "application/json",
    ".md": "text/markdown",
    ".ods": "application/vnd.oasis.opendocument.spreadsheet",
    ".png": "image/png",
    ".svg": "image/svg+xml",
    ".toml": "application/toml",
    ".txt": "text/plain",
    ".xls": "application/vnd.ms-excel",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def attachments_of(archive: Archive, date: datetime.date | None) -> list[Any]:
    from weasyprint import Attachment

    moment = datetime.datetime.combine(date or _NO_DATE, datetime.time())
    manifest = archive.manifest.model_dump_json(indent=1).encode()
    files = [(MANIFEST, manifest, "Data", "Sumas de verificación y versiones")]
    for entry in archive.manifest.files:
        if entry.attachment:
            relationship, description = _KINDS[entry.role]
            content = archive.attachments[entry.attachment]
            files.append((entry.attachment, content, relationship, f"{description}: {entry.path}"))
    return [
        Attachment(
            string=content,
            name=name,
            description=description,
            relationship=relationship,
            created=moment,
            modified=moment,
        )
        for name, content, relationship, description in sorted(files)  # As a name tree must be.
    ]


def finish(_document: object, pdf: Any) -> None:
    """Label the pages, and give attachments media types that no system's own table can change."""
    import pydyf

    cover = pydyf.Dictionary({"P": pydyf.String("Portada")})
    numbered = pydyf.Dictionary({"S": "/D", "St": 2})
    pdf.catalog["PageLabels"] = pydyf.Dictionary({"Nums": pydyf.Array([0, cover, 1, numbered])})
    if "AF" in pdf.catalog:  # WeasyPrint lists each file twice.
        pdf.catalog["AF"] = pydyf.Array(dict.fromkeys(pdf.catalog["AF"]))
    for item in pdf.objects:
        if isinstance(item, dict) and item.get("Type") == "/Filespec":
            suffix = PurePosixPath(item["UF"].string).suffix.lower()
            media_type = _MEDIA_TYPES.get(suffix, "application/octet-stream")
            stream = pdf.objects[int(item["EF"]["F"].split()[0])]
            stream.extra["Subtype"] = "/" + media_type.replace("/", "#2f")
