"""Open a PDF that may come from anyone. Nothing in it is trusted, or written anywhere."""

import io
import json
import logging
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from pydantic import ValidationError
from pypdf import PdfReader

from reporter.archive.manifest import FORMAT, MANIFEST, MOST_FILES, Entry, Manifest, Role, sha256
from reporter.errors import InputError, Place
from reporter.messages import Message, _
from reporter.study.decoding import DataFile
from reporter.study.files import STUDY_FILE, StudyFiles, parse_study
from reporter.study.folder import MEGABYTE, MemoryFolder, read_at_most

PDF_LIMIT = 500 * MEGABYTE

_MOST_PAGES = 5000
_UNSAFE = re.compile(
    r"[\x00-\x1f\\:]|^/|(^|/)[. ]*(/|$)|(^|/)(con|prn|aux|nul|com\d|lpt\d)(\.|/|$)"
)
_ORIGINAL = _("Ask for the original file: one that another program saved may have lost parts.")


@dataclass(frozen=True)
class Opened:
    name: str
    content: bytes
    manifest: Manifest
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

    def study(self) -> StudyFiles:
        folder = MemoryFolder(self.name, self.files("input"))
        file = DataFile(f"{self.name}/{STUDY_FILE}", self.files("study")[STUDY_FILE])
        return parse_study(Path(self.name).stem, file, folder, [x.path for x in self.withheld])


def open_pdf(path: Path) -> Opened:
    name = str(path)
    try:
        content = read_at_most(path, PDF_LIMIT)
    except OSError as error:
        cause = _('"{file}" cannot be read ({reason}).', file=name, reason=error.strerror)
        raise InputError(
            None, cause, _("Check that it is a file and that you may read it.")
        ) from None
    if not content.startswith(b"%PDF-") or b"%%EOF" not in content[-1024:]:
        raise InputError(Place(name), _("this is not a PDF, or it is cut short."), _ORIGINAL)
    attachments = _attachments(name, content)
    return Opened(name, content, _manifest(name, attachments.pop(MANIFEST, b"")), attachments)


def page_texts(name: str, content: bytes) -> list[str]:
    with _reading(name):
        pages = PdfReader(io.BytesIO(content)).pages
        if len(pages) > _MOST_PAGES:
            raise _too_large(name)
        return [page.extract_text() for page in pages]


def _attachments(name: str, content: bytes) -> dict[str, bytes]:
    attachments: dict[str, bytes] = {}
    with _reading(name):
        for attached in PdfReader(io.BytesIO(content)).attachment_list:
            # A viewer may show either of two files with one name, so each has to be checked.
            key = attached.name + "'" * (attached.name in attachments)
            attachments[key] = attached.content  # pypdf bounds the size of one stream.
            if len(attachments) > MOST_FILES or sum(map(len, attachments.values())) > PDF_LIMIT:
                raise _too_large(name)
    return attachments


def _manifest(name: str, content: bytes) -> Manifest:
    foreign = InputError(
        Place(name), _("this PDF carries no study of mortality-reporter."), _ORIGINAL
    )
    try:
        values = json.loads(content[: 2 * MEGABYTE])
        if isinstance(values["format"], int) and values["format"] > FORMAT:
            cause = _(
                "its archive is of format {found}, later than this version.", found=values["format"]
            )
            raise InputError(Place(name), cause, _("Upgrade mortality-reporter."))
        manifest = Manifest.model_validate(values)
    except (ValueError, ValidationError, LookupError, TypeError, RecursionError):
        raise foreign from None
    for entry in manifest.files:
        if _UNSAFE.search(entry.path.lower()) or not entry.path.isprintable():
            cause = _("its manifest has the unsafe path {path}.", path=ascii(entry.path))
            raise InputError(Place(name), cause, _("Do not trust this file."))
    paths = [(entry.role, entry.path) for entry in manifest.files]
    attached = {(entry.role, entry.path) for entry in manifest.files if entry.attachment}
    needed = {("study", STUDY_FILE), ("results", "results.csv")}
    if len(set(paths)) < len(paths) or not needed <= attached:
        raise foreign
    return manifest


@contextmanager
def _reading(name: str) -> Iterator[None]:
    logger = logging.getLogger("pypdf")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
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


def _too_large(name: str) -> InputError:
    cause = _("it holds more pages or attachments than a report may have.")
    return InputError(Place(name), cause, _("Do not trust this file."))
