"""Turn a PDF's objects into bytes once. pydyf would do it to write them, and to identify it."""

import hashlib
import zlib
from typing import Any

import pydyf

_LAST_DICTIONARY = b"<</Type /XRef"


def join_streams(pdf: Any) -> None:
    """Make one string of each stream's many instructions."""
    for item in pdf.objects:
        if isinstance(item, pydyf.Stream):
            whole = pydyf.Stream(item.stream).data
            item.stream = [whole.partition(b"\nstream\n")[2].removesuffix(b"\nendstream")]


def compress_streams(pdf: Any) -> None:
    """Call it last. zlib's usual level is far quicker than pydyf's, and nearly as tight."""
    for item in pdf.objects:
        if isinstance(item, pydyf.Stream) and item.compress:
            item.stream, item.compress = [zlib.compress(b"\n".join(item.stream))], False
            item.extra["Filter"] = "/FlateDecode"


def identified(pdf: bytes) -> bytes:
    """Add the identifier that PDF/A asks for. It goes in the last object, so no other moves."""
    digest = hashlib.md5(pdf, usedforsecurity=False).hexdigest().encode()
    place = pdf.rindex(_LAST_DICTIONARY) + len(_LAST_DICTIONARY)
    return b"".join((pdf[:place], b"/ID [<%s> <%s>]" % (digest, digest), pdf[place:]))
