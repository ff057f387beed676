"""A small report, and the ways in which a PDF is saved again or forged."""

import hashlib
import io
import json
import re
from functools import lru_cache

from pypdf import PdfReader, PdfWriter
from pypdf.generic import DecodedStreamObject, NameObject

from support.commands import run

ESTIMATES = """[estimate.t]
method = "life-table"
survival = "lx"
[estimate.m]
method = "model-table"
level = 9
[[chapter]]
estimates = ["m"]
annex = true
brief = true
[text.t]
after = "texto ñ.md"
"""


@lru_cache(maxsize=4)
def _parsed(content):
    """Parsing a tagged PDF takes longer than forging it. A writer changes only its own copies."""
    return PdfReader(io.BytesIO(content))


def attached(pdf):
    return {file.name: file.content for file in _parsed(pdf.read_bytes()).attachment_list}


def rewritten(pdf, target, changes=None, fix_sums=True, edit=None, pages=None):
    """Write a copy as a careful forger would: `edit` takes the manifest, and `pages` the writer."""
    files = attached(pdf)
    files |= {name: change(files.get(name)) for name, change in (changes or {}).items()}
    manifest = json.loads(files["manifest.json"])
    for entry in manifest["files"] if fix_sums else ():
        if entry["attachment"]:
            entry["sha256"] = hashlib.sha256(files[entry["attachment"]]).hexdigest()
    writer = PdfWriter()
    for page in _parsed(pdf.read_bytes()).pages:
        writer.add_page(page, excluded_keys=["/Annots"])
    for step, subject in ((edit, manifest), (pages, writer)):
        if step:
            step(subject)
    for name, content in (files | {"manifest.json": json.dumps(manifest).encode()}).items():
        writer.add_attachment(name, content)
    writer.write(target)
    return target


def made_elsewhere(manifest):
    """What a recipient usually has: a PDF from other libraries and another state of the code."""
    manifest["versions"] |= {"weasyprint": "1.0", "python": "3.9"}
    manifest["source"] = "0" * 64


def redraw(page, change):
    stream = DecodedStreamObject()
    stream.set_data(change(page.get_contents().get_data()))
    page[NameObject("/Contents")] = page.indirect_reference.pdf._add_object(stream)


def retyped(page, old, new):
    """Replace a numeral all over a page. In STIX General a digit's glyph is its code - 29."""

    def glyphs(text):
        return [b"%04x" % (ord(letter) - 29) for letter in text]

    def change(content):
        pattern = rb"(>[^<]*<|)".join(glyphs(old))
        assert re.search(pattern, content), old
        return re.sub(pattern, b"".join(glyphs(new)), content)

    redraw(page, change)


def verified(pdf, *flags):
    """Return the exit status of `verify`, and what it said, with plain spaces."""
    result = run("verify", pdf, *flags)
    return result.exit_code, " ".join((result.stdout + result.stderr).split())


def carrying(files, target):
    """Write a PDF of one blank page, with these attachments."""
    writer = PdfWriter()
    writer.add_blank_page(10, 10)
    for name, content in files.items():
        writer.add_attachment(name, content)
    writer.write(target)
    return target


def resealed(files):
    """Return attachments whose manifest has their checksums."""
    manifest = json.loads(files["manifest.json"])
    for entry in manifest["files"]:
        entry["sha256"] = hashlib.sha256(files[entry["attachment"]]).hexdigest()
    return {**files, "manifest.json": json.dumps(manifest).encode()}
