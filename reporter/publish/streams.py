"""Compress a PDF's streams once. pydyf would do it twice: to write them, and to identify it."""

import zlib
from typing import Any


def compress_streams(pdf: Any) -> None:
    """Call it last. zlib's usual level is far quicker than pydyf's, and nearly as tight."""
    import pydyf

    for item in pdf.objects:
        if isinstance(item, pydyf.Stream) and item.compress:
            whole = pydyf.Stream(item.stream).data
            content = whole.partition(b"\nstream\n")[2].removesuffix(b"\nendstream")
            item.stream, item.compress = [zlib.compress(content)], False
            item.extra["Filter"] = "/FlateDecode"
