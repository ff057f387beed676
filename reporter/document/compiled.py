"""Keep compiled templates where Python keeps compiled modules, if that folder may be written."""

import io
import os
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from jinja2.bccache import Bucket, BytecodeCache

from reporter.archive.program import source_digest, versions

_FOLDER = Path(__file__).with_name("__pycache__")


@dataclass(frozen=True)
class CompiledTemplates(BytecodeCache):
    """Jinja's own would try for a temporary file almost without end where Windows denies it."""

    folder: Path = _FOLDER

    def get_source_checksum(self, source: str) -> str:
        # Our code rewrites a template before it is compiled.
        return super().get_source_checksum(source + source_digest() + versions()["jinja2"])

    def load_bytecode(self, bucket: Bucket) -> None:
        try:
            bucket.load_bytecode(io.BytesIO(self._file(bucket).read_bytes()))
        except Exception:  # A damaged file raises many classes, and is simply made again.
            bucket.reset()

    def dump_bytecode(self, bucket: Bucket) -> None:
        file = self._file(bucket)
        with suppress(OSError):
            self.folder.mkdir(exist_ok=True)
            (aside := file.with_suffix(f".{os.getpid()}")).write_bytes(bucket.bytecode_to_string())
            aside.replace(file)

    def _file(self, bucket: Bucket) -> Path:
        return self.folder / f"{bucket.key}.template"
