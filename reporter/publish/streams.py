"""Turn a PDF's objects into bytes once. pydyf would do it to write them, and to identify it."""

import hashlib
import zlib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any

import pydyf

_LARGE = 30_000
_LAST_DICTIONARY = b"<</Type /XRef"


@contextmanager
def compressing(pdf: Any) -> Iterator[None]:
    """Join the streams, and compress them on leaving. Another thread begins with the large ones.

    zlib's usual level is far quicker than pydyf's, and nearly as tight.
    """
    streams = [x for x in pdf.objects if isinstance(x, pydyf.Stream)]
    for item in streams:
        whole = pydyf.Stream(item.stream).data
        item.stream = [whole.partition(b"\nstream\n")[2].removesuffix(b"\nendstream")]
    large = {x.stream[0] for x in streams if x.compress and len(x.stream[0]) > _LARGE}
    with ThreadPoolExecutor(1) as thread:
        begun = {content: thread.submit(zlib.compress, content) for content in large}
        yield
    for item in (x for x in streams if x.compress):
        (content,) = item.stream
        item.stream = [begun[content].result() if content in begun else zlib.compress(content)]
        item.compress, item.extra["Filter"] = False, "/FlateDecode"


def identified(pdf: bytes) -> bytes:
    """Add the identifier that PDF/A asks for. It goes in the last object, so no other moves."""
    digest = hashlib.md5(pdf, usedforsecurity=False).hexdigest().encode()
    place = pdf.rindex(_LAST_DICTIONARY) + len(_LAST_DICTIONARY)
    return b"".join((pdf[:place], b"/ID [<%s> <%s>]" % (digest, digest), pdf[place:]))
