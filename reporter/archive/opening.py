"""Open a PDF that may come from anyone. Nothing in it is trusted, or written anywhere."""

import io
import json
import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pypdf import PdfReader, apply_configuration

from reporter.archive import limits
from reporter.archive.manifest import FORMAT, MANIFEST, RESULTS, Entry, Manifest, Role, sha256
from reporter.archive.migration import from_format_1
from reporter.errors import InputError, Place
from reporter.messages import Message, _
from reporter.nesting import require_shallow
from reporter.study.decoding import DataFile, decode
from reporter.study.files import STUDY_FILE, StudyFiles, parse_study
from reporter.study.folder import MemoryFolder, is_normal, read_at_most
from reporter.study.options import Defaults
from reporter.study.source import Source

_ORIGINAL = _("Ask for the original file: one that another program saved may have lost parts.")


@dataclass(frozen=True)
class Opened:
    """`manifest` is in today's format, and `written` is the manifest as it was attached."""

    name: str
    content: bytes
    reader: PdfReader
    manifest: Manifest
    written: bytes
    attachments: Mapping[str, bytes]

    def files(self, role: Role) -> dict[str, bytes]:
        return {
            entry.path: self.attachments[entry.attachment]
            for entry in self.manifest.files
            if entry.role == role and entry.attachment in self.attachments and entry.attachment
        }

    @property
    def withheld(self) -> list[Entry]:
        return [entry for entry in self.manifest.files if entry.attachment is None]

    def faults(self) -> Iterator[Message]:
        """Tell each way in which the attachments are not those of the manifest."""
        for entry in (entry for entry in self.manifest.files if entry.attachment):
            content = self.attachments.get(entry.attachment or "")
            if content is None:
                yield _("{path} is in the manifest, but it is not attached.", path=entry.path)
            elif sha256(content) != entry.sha256:
                yield _("{path} does not have the checksum of the manifest.", path=entry.path)
        listed = {entry.attachment for entry in self.manifest.files}
        for name in (name for name in self.attachments if name not in listed):
            yield _("{path} is attached, but it is not in the manifest.", path=ascii(name))

    def require_intact(self) -> None:
        for fault in self.faults():
            raise InputError(Place(self.name), fault, _ORIGINAL)

    def study(self, defaults: Defaults) -> StudyFiles:
        folder = MemoryFolder(self.name, self.files("input"))
        file = DataFile(f"{self.name}/{STUDY_FILE}", self.files("study")[STUDY_FILE])
        withheld = [entry.path for entry in self.withheld]
        return parse_study(Path(self.name).stem, file, folder, withheld, defaults)


def open_pdf(path: Path) -> Opened:
    name = str(path)
    try:
        content = read_at_most(path, limits.PDF_LIMIT)
    except OSError as error:
        cause = _('"{file}" cannot be read ({reason}).', file=name, reason=error.strerror)
        raise InputError(
            None, cause, _("Check that it is a file and that you may read it.")
        ) from None
    return open_bytes(name, content)


def open_bytes(name: str, content: bytes) -> Opened:
    if not content.startswith(b"%PDF-") or b"%%EOF" not in content:
        raise InputError(Place(name), _("this is not a PDF, or it is cut short."), _ORIGINAL)
    with reading(name):
        reader = PdfReader(io.BytesIO(content))
        limits.require_room(name, pages=len(reader.pages))
        attachments = _attachments(name, reader)
    written = attachments.pop(MANIFEST, b"")
    return Opened(
        name, content, reader, _manifest(name, written, attachments), written, attachments
    )


@contextmanager
def reading(name: str) -> Iterator[None]:
    """Hold the PDF libraries to our limits, and put their failures into words."""
    logger = logging.getLogger("pypdf")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        with apply_configuration(
            embedded_files_maximum_count=4 * limits.MOST_FILES,  # Ours refuses first, and says why.
            zlib_maximum_output_length=limits.FILE_LIMIT + 1,
        ):
            yield
    except InputError:
        raise
    except Exception as error:  # A damaged file can make the parser raise anything.
        cause = _(
            "the PDF is damaged, protected or too large ({detail}).", detail=ascii(str(error)[:80])
        )
        raise InputError(Place(name), cause, _ORIGINAL) from None
    finally:
        logger.setLevel(level)


def _attachments(name: str, reader: PdfReader) -> dict[str, bytes]:
    attachments: dict[str, bytes] = {}
    for attached in reader.attachment_list:
        key = attached.name
        while key in attachments:  # A viewer may show either of two files with one name.
            key += "'"
        attachments[key] = attached.content
        limits.require_room(name, [len(content) for content in attachments.values()])
    return attachments


def _manifest(name: str, content: bytes, attachments: Mapping[str, bytes]) -> Manifest:
    foreign = InputError(
        Place(name), _("this PDF carries no study of mortality-reporter."), _ORIGINAL
    )
    try:
        values = json.loads(content)
        require_shallow(name, values)
        if values["format"] > FORMAT:
            cause = _(
                "its archive is of format {found}, later than this version.", found=values["format"]
            )
            raise InputError(Place(name), cause, _("Upgrade mortality-reporter."))
        if values["format"] < FORMAT:
            values = _migrated(values, attachments)
        manifest = Manifest.model_validate(values)
    except (ValueError, LookupError, TypeError, RecursionError):
        raise foreign from None
    for entry in manifest.files:
        if not is_normal(entry.path):
            cause = _("its manifest has the unsafe path {path}.", path=ascii(entry.path))
            raise InputError(Place(name), cause, _("Do not trust this file."))
    paths = [(entry.role, entry.path) for entry in manifest.files]
    attached = {(entry.role, entry.path) for entry in manifest.files if entry.attachment}
    needed = {("study", STUDY_FILE), ("results", RESULTS)}
    if len(set(paths)) < len(paths) or not needed <= attached:
        raise foreign
    return manifest


def _migrated(values: dict[str, Any], attachments: Mapping[str, bytes]) -> dict[str, Any]:
    try:
        (attachment,) = (x["attachment"] for x in values["files"] if x["role"] == "study")
        text = decode(DataFile(STUDY_FILE, attachments[attachment]))[0]
        return from_format_1(values, Source(STUDY_FILE, text).parse())
    except (InputError, LookupError, TypeError, ValueError, AttributeError):
        # No release built such a study file. What is wrong with it is for `verify` to tell.
        return from_format_1(values, {"estimate": {}})
